package compare

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// match is one number as the pinned and the current calibration have it.
type match struct {
	terms [2]report.Term
	sides [2]report.Row
}

// leadRows returns a report with only the headline rows of its leading method.
func leadRows(r *report.Report) *report.Report {
	out := report.Report{Terms: r.Terms, Lead: r.Lead}
	for _, row := range r.Rows {
		if r.Term(row).Role != report.Headline || row.Period != "" || row.Other != "" {
			continue
		}
		out.Lead = cmp.Or(out.Lead, row.Method)
		if row.Method == out.Lead {
			out.Rows = append(out.Rows, row)
		}
	}
	return &out
}

// matches pairs up the numbers that are worth comparing, in the order of their ranks, and if asked whatever their methods.
func matches(pinned, current *report.Report, acrossMethods bool) (all []*match) {
	type key struct {
		code         report.Code
		group, other string
	}
	found := map[key]*match{}
	for side, r := range []*report.Report{pinned, current} {
		for _, row := range r.Rows {
			term := r.Term(row)
			if term.Rank == 0 || row.Period != "" {
				continue
			}
			code := report.Code{Quantity: row.Quantity, Method: row.Method}
			if acrossMethods {
				code.Method = ""
			}
			m := cmp.Or(found[key{code, row.Other, row.Group}], found[key{code, row.Group, row.Other}])
			if m == nil {
				missing := row
				missing.Estimate, missing.Adjusted = estimate.Undefined(errOneSided), math.NaN()
				m = &match{[2]report.Term{term, term}, [2]report.Row{missing, missing}}
				found[key{code, row.Group, row.Other}], all = m, append(all, m)
			}
			m.terms[side], m.sides[side] = term, row
		}
	}
	slices.SortStableFunc(all, func(a, b *match) int { return a.terms[0].Rank - b.terms[0].Rank })
	return all
}

var errOneSided = errors.New("only the other calibration has this number")

// subject names the group or pair that the number is of.
func (m *match) subject() string {
	row := m.sides[0]
	name := row.Group
	if name == report.WholeGroup || name == "" {
		name = "All"
	}
	if _, tail := m.tail(); row.Other != "" && !tail {
		name += ", " + row.Other
	}
	return name
}

// tail returns the share of outcomes beyond an amount at risk, which its row holds as Other.
func (m *match) tail() (share float64, ok bool) {
	share, err := strconv.ParseFloat(m.sides[0].Other, 64)
	return share, err == nil && m.terms[0].Format == report.Amount && share > 0 && share < 1
}

// measure names the quantity and its method.
func (m *match) measure() string {
	name := m.terms[0].Quantity
	if share, ok := m.tail(); ok {
		name += " at " + strconv.FormatFloat(100*(1-share), 'g', 8, 64) + "%"
	}
	return name + " (" + m.terms[0].Method + ")"
}

// values are both sides' numbers, with their footnotes, and their findings under the sides' names.
func (c comparison) values(m *match) (cells [2]report.Cell) {
	for side, row := range m.sides {
		cell, note := report.Cell{Value: row.Value, Format: m.terms[side].Format, Step: c.step(m)}, row.Note
		for _, f := range c.sides[side].Report.Findings {
			if before, after, found := strings.Cut(note, f.Text); found {
				note, cell.Findings = before+after, append(cell.Findings, c.names[side]+": "+f.Text)
			}
		}
		if note = strings.Join(strings.Fields(note), " "); note != "" {
			cell.Notes = []string{view.Capital(strings.TrimSuffix(note, ".")) + "."}
		}
		cells[side] = cell
	}
	return cells
}

// step rounds a simulated amount to the digits that its error supports, and a large one to whole units.
func (c comparison) step(m *match) (step float64) {
	if !c.simulated() || m.terms[0].Format != report.Amount {
		return 0
	}
	for _, row := range m.sides {
		if math.Abs(row.Value) >= 500 {
			step = max(step, 1)
		}
		if row.SE > 0 {
			step = max(step, math.Pow(10, math.Floor(math.Log10(2*row.SE))))
		}
	}
	return step
}

// recoveredDifference is b − a for independent estimates, with the interval of Zou and Donner (2008). Each end
// takes its variance from the ends of the two intervals that pull that way, so their skew carries over:
//
//	lower = b − a − √((b − b.Lower)² + (a.Upper − a)²),  upper = b − a + √((b.Upper − b)² + (a − a.Lower)²)
//
// There is no interval unless each estimate lies within one of its own.
func recoveredDifference(a, b estimate.Estimate) estimate.Estimate {
	d := estimate.Point(b.Value - a.Value)
	if a.Lower <= a.Value && a.Value <= a.Upper && b.Lower <= b.Value && b.Value <= b.Upper {
		d.Lower = d.Value - math.Hypot(b.Value-b.Lower, a.Upper-a.Value)
		d.Upper = d.Value + math.Hypot(b.Upper-b.Value, a.Value-a.Lower)
	}
	return d
}

// difference is the current number less the pinned one and, where the samples are separate, the ends of its interval.
func (c comparison) difference(m *match) []report.Cell {
	d, format := recoveredDifference(m.sides[0].Estimate, m.sides[1].Estimate), m.terms[0].Format
	cells := []report.Cell{{Value: d.Value, Format: format, Step: c.step(m)}}
	if c.obstacle != "" {
		return cells
	}
	cells = append(cells, report.Cell{Value: d.Lower, Format: format}, report.Cell{Value: d.Upper, Format: format})
	if d.Defined() && math.IsNaN(d.Lower) {
		cells[1].Notes = []string{"The difference has an interval only where each side lies within one of its own."}
	}
	return cells
}

// changedFirst moves to the end the numbers that agree to the digits shown.
func (c comparison) changedFirst(all []*match) []*match {
	var changed, same []*match
	for _, m := range all {
		if c.difference(m)[0].Shown() == 0 {
			same = append(same, m)
		} else {
			changed = append(changed, m)
		}
	}
	return append(changed, same...)
}
