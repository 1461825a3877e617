package report

// Needs says what the data at hand ask of a workspace's other inputs and options.
type Needs struct {
	Known   bool     // the main input was understood, so the lists hold
	Missing []string // inputs that must be given
	// IdleInputs and IdleOptions have no bearing on these data.
	IdleInputs, IdleOptions []string
	Fills                   []Fill
}

// Fill is a set of tables that the workspace offers as a starting point for its own inputs.
type Fill struct {
	Label        string
	Inputs       map[string]string // each the whole text of its input
	Illustrative bool              // the numbers are made up
	Answers      FindingKind       // the finding that it is a remedy for
}
