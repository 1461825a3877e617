package report

// Chart is the data of one chart; drawing it is the front end's job.
type Chart struct {
	ID, Title string
	Kind      ChartKind
	X, Y      Axis
	// Labels name the rows of Intervals and Bars, the rows and columns of a HeatMap, and
	// the points of Pairs.
	Labels []string
	Series []Series
	Marks  []Mark
	Half   bool // small enough to share a row with another
}

// ChartKind selects how the series are read.
type ChartKind int

// The kinds of chart.
const (
	// Lines joins each series' points (X, Y); NaN leaves a gap. Lower and Upper, if given, are a band.
	Lines ChartKind = iota
	// Histogram has bin edges in X and one height fewer in Y.
	Histogram
	// Intervals has a row for each label, with a point X and perhaps Lower and Upper.
	Intervals
	// HeatMap has a series for each row, with Y, Lower and Upper by column.
	HeatMap
	// Pairs scatters the Y of any two series against each other.
	Pairs
	// Bars has a row for each label, with a bar to each series' X.
	Bars
)

// Axis describes one axis.
type Axis struct {
	Title  string
	Format Format
	// Names, if set, label the whole-number positions 0, 1, … such as periods.
	Names []string
	// Log asks for a logarithmic scale on the Y of Lines, with a place of its own for zeros.
	Log bool
}

// Series is one set of values.
type Series struct {
	Name               string
	X, Y, Lower, Upper []float64
	Reference          bool // a benchmark, drawn quietly
	Curve              bool // in a Histogram: a line through (X, Y)
	Beside             bool // in Intervals: on a line of its own within each row
}

// Mark is a labelled line across the chart.
type Mark struct {
	Label      string
	At         float64
	Horizontal bool
	Series     int // whose colour it takes; −1 for none
}
