package report

// Cause is the kind of a Problem, for programs that act on it.
type Cause int

// The causes of a Problem.
const (
	// BadInput means that the input or option is wrong.
	BadInput Cause = iota
	// Unmapped means that the reader's guesses need the user's correction.
	Unmapped
	// OverLimit means that the request is larger than one of the limits.
	OverLimit
	// Fault means an internal fault, which is not the user's doing.
	Fault
)
