package table

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// What tells a frame's data rows from its totals and notes.

// gatherBody keeps the data rows. What it leaves out, it names.
func (f *Frame) gatherBody(rows []Row, s shape, namedTotal bool) error {
	end := len(rows)
	for end > 0 && s.isNote(rows[end-1]) {
		end--
	}
	var totals, others []string
	for _, r := range rows[end:] {
		others = append(others, f.Place(r))
	}
	isTotal := totalTest(s, namedTotal)
	f.Body = make([]Row, 0, end)
	for i, r := range rows[:end] {
		switch {
		case isTotal(r) || i == end-1 && s.addsUp(r, f.Body):
			totals = append(totals, f.Place(r))
		case slices.ContainsFunc(f.Head, func(h Row) bool { return slices.Equal(h.Cells, r.Cells) }), strings.HasPrefix(r.Cell(0), "# "):
			others = append(others, f.Place(r))
		default:
			f.Body = append(f.Body, r)
		}
	}
	if totals != nil {
		f.Say(Several(len(totals), "total row") + " ignored (" + List(totals) + ")")
	}
	if others != nil {
		f.Say(Several(len(others), "text line") + " ignored (" + List(others) + ")")
	}
	if len(f.Body) == 0 {
		return errors.New("the table has a header but no rows of data")
	}
	return nil
}

// Economise frees the body's own list of rows if the table's ends with the same, which is a sixth of a long table's memory.
// The body may only be read afterwards.
func (f *Frame) Economise() {
	same := func(a, b Row) bool {
		return a.Line == b.Line && len(a.Cells) == len(b.Cells) && (len(a.Cells) == 0 || &a.Cells[0] == &b.Cells[0])
	}
	const many = 100_000
	if tail := f.Rows[max(0, len(f.Rows)-len(f.Body)):]; slices.EqualFunc(tail, f.Body, same) {
		if f.Body = tail; len(tail) > many {
			runtime.GC() // WebAssembly never gives memory back, so this must be free before more is needed
		}
	}
}

// totalTest returns the test for a row labelled as a total. Labels repeat, so
// their verdicts are remembered.
func totalTest(s shape, namedTotal bool) func(Row) bool {
	type label struct {
		text     string
		inValues bool
	}
	verdicts := map[label]bool{}
	return func(r Row) bool {
		for c, cell := range r.Cells[:min(len(r.Cells), 6)] {
			inValues := c < len(s.values) && s.values[c]
			if cell == "" || cell[0] <= '9' || !inValues && (namedTotal || !mayBeTotal(cell)) {
				continue
			}
			total, known := verdicts[label{text: cell, inValues: inValues}]
			if !known {
				total = TotalWords.Is(cell) || inValues && TotalWords.In(cell)
			}
			if !known && len(verdicts) < 1<<16 {
				verdicts[label{text: cell, inValues: inValues}] = total
			}
			if total {
				return true
			}
		}
		return false
	}
}

// mayBeTotal quickly rules out ids and most names, which hold a digit or start unlike any of the TotalWords.
func mayBeTotal(cell string) bool {
	for i := range len(cell) {
		if cell[i] >= '0' && cell[i] <= '9' {
			return false
		}
	}
	first := cell[0] | 0x20
	return first < 'a' || first > 'z' || totalInitials[first-'a']
}

var totalInitials = func() (initials [26]bool) {
	for entry := range strings.SplitSeq(string(TotalWords), "|") {
		initials[entry[0]-'a'] = true
	}
	return initials
}()

// isNote reports whether a row at the foot of the table is a remark.
func (s shape) isNote(r Row) bool {
	values, words, garbled := s.count(r)
	lead := r.Cells[slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })]
	if lex.KindOf(lead) != word || TotalWords.Is(lead) {
		return false
	}
	remark := noteWords.In(lead) || strings.ContainsAny(lead[:1], "*#([") || strings.HasSuffix(lead, ":")
	switch {
	case r.Filled() == 1:
		return garbled == 0 || strings.Contains(lead, " ")
	case remark:
		return words > 0 || r.Filled() < s.filled
	}
	return values+garbled == 0 && words > 0
}

// addsUp reports whether a last row without a label is the sum of those above.
func (s shape) addsUp(last Row, above []Row) bool {
	if last.Cell(slices.Index(s.values, true)) != "" || len(above) < 2 {
		return false
	}
	for c, cell := range last.Cells {
		total, ok := lex.ParseNumber(cell, '.')
		if !ok {
			continue
		}
		for _, r := range above {
			n, _ := lex.ParseNumber(r.Cell(c), '.')
			total.Value -= n.Value
		}
		if math.Abs(total.Value) < 1e-6 {
			return true
		}
	}
	return false
}
