package table

import (
	"errors"
	"math"
	"slices"
	"strings"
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
	if f.Body == nil {
		return errors.New("the table has a header but no rows of data")
	}
	return nil
}

// totalTest returns the test for a row labelled as a total. Labels repeat, so
// their verdicts are remembered.
func totalTest(s shape, namedTotal bool) func(Row) bool {
	verdicts := map[string]bool{}
	return func(r Row) bool {
		for c, cell := range r.Cells[:min(len(r.Cells), 6)] {
			if cell == "" || cell[0] <= '9' {
				continue
			}
			inValues := c < len(s.values) && s.values[c]
			total, known := verdicts[cell]
			if !known || inValues {
				if total = TotalWords.Is(cell) || inValues && TotalWords.In(cell); len(verdicts) < 1<<16 && !inValues {
					verdicts[cell] = total
				}
			}
			if total && (inValues || !namedTotal) {
				return true
			}
		}
		return false
	}
}

// isNote reports whether a row at the foot of the table is a remark.
func (s shape) isNote(r Row) bool {
	values, words, garbled := s.count(r)
	lead := r.Cells[slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })]
	if kindOf(lead) != word || TotalWords.Is(lead) {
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
		total, ok := parseNumber(cell, '.')
		for _, r := range above {
			n, _ := parseNumber(r.Cell(c), '.')
			total.Value -= n.Value
		}
		if ok && math.Abs(total.Value) < 1e-6 {
			return true
		}
	}
	return false
}
