package grid

import "github.com/rhoscope/rhoscope/core/report"

// The limits on a text. MaxColumns leaves room for the most firms or periods, with their labels.
const (
	MaxColumns = 20_010
	MaxRows    = 4_000_000
	MaxCells   = 25_000_000
)

// extent bounds the size of a text's grid.
type extent struct{ rows, cells, widest int }

func tooWide(line int) error {
	return &report.Problem{Line: line, Cause: report.OverLimit, Message: "the table has more than the limit of 20,000 columns"}
}

// measure counts rows and cells without allocating, and stops at the first limit that they pass.
func measure(text string, mark byte) (size extent, err error) {
	for line := 1; text != ""; line++ {
		cells, filled, end := measureLine(text, mark)
		if text = text[end+lineEnd(text[end:]):]; cells > MaxColumns {
			return size, tooWide(line)
		}
		if size.widest = max(size.widest, cells); filled {
			size.rows, size.cells = size.rows+1, size.cells+cells
		}
		switch {
		case size.rows > MaxRows:
			return size, &report.Problem{Cause: report.OverLimit, Message: "the table has more than the limit of 4,000,000 rows"}
		case size.cells > MaxCells:
			return size, &report.Problem{Cause: report.OverLimit, Message: "the table has more than the limit of 25,000,000 cells"}
		}
	}
	return size, nil
}

// measureLine counts the cells of the first line, up to just past the limit. A run of spaces separates once.
func measureLine(text string, mark byte) (cells int, filled bool, end int) {
	cells = 1
	for quoted := false; end < len(text); end++ {
		switch c := text[end]; {
		case c > '"' && c != mark:
			filled = true
		case c == '\n' || c == '\r':
			return cells, filled, end
		case c == '"':
			quoted, filled = !quoted, true
		case quoted:
		case c == mark && mark != ' ', mark == ' ' && (c == ' ' || c == '\t') && end > 0 && text[end-1] > ' ':
			if cells++; cells > MaxColumns {
				return cells, filled, end
			}
		}
	}
	return cells, filled, end
}
