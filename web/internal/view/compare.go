package view

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Calibration is a request with its finished report.
type Calibration struct {
	Request calc.Request
	Report  *report.Report
}

// match is one number as the pinned and the current calibration have it.
type match struct {
	term  report.Term
	sides [2]report.Row
}

// leadRows returns a report with only the headline rows of its leading method.
func leadRows(r *report.Report) *report.Report {
	out := report.Report{Terms: r.Terms, Lead: r.Lead}
	for _, row := range r.Rows {
		if r.Term(row).Role != report.Headline || row.Period != "" {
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
				m = &match{term, [2]report.Row{missing, missing}}
				found[key{code, row.Group, row.Other}], all = m, append(all, m)
			}
			m.sides[side] = row
		}
	}
	slices.SortStableFunc(all, func(a, b *match) int { return a.term.Rank - b.term.Rank })
	return all
}

var errOneSided = errors.New("only the other calibration has this number")

func (m *match) cells() []report.Cell {
	a, b := m.sides[0], m.sides[1]
	methods := strings.Join(slices.Compact([]string{a.Method, b.Method}), " → ")
	cells := []report.Cell{{Text: m.term.Quantity + " (" + methods + ")"}, {Text: strings.TrimSuffix(a.Group+", "+a.Other, ", ")}}
	for _, v := range []float64{a.Value, b.Value, b.Value - a.Value, a.Lower, a.Upper, b.Lower, b.Upper, a.Adjusted, b.Adjusted} {
		cells = append(cells, report.Cell{Value: v, Format: m.term.Format})
	}
	for side, row := range m.sides {
		if !row.Defined() {
			cells[2+side].Notes = []string{Capital(strings.TrimSuffix(row.Note, ".")) + "."}
		} else if row.Note != "" {
			cells[2+side].Findings = []string{row.Note}
		}
	}
	return cells
}

// Comparison sets a pinned calibration beside the current one of the same workspace.
func Comparison(pinned, current Calibration) report.Section {
	const mostPlotted = 60
	whole := report.Table{ID: "comparison", Title: "Pinned and current",
		Columns: []string{"Quantity", "Of", "Pinned", "Current", "Difference",
			"Pinned lower", "Pinned upper", "Current lower", "Current upper", "Pinned adjusted", "Current adjusted"}}
	lead, points := whole, report.Series{Name: "Estimate and interval"}
	plot := &report.Chart{ID: "comparison-intervals", Title: "ρ, pinned and current", Kind: report.Intervals,
		X: report.Axis{Title: "Asset correlation ρ", Format: report.Percent}}
	for _, m := range matches(pinned.Report, current.Report, false) {
		whole.Rows = append(whole.Rows, m.cells())
	}
	for _, m := range matches(leadRows(pinned.Report), leadRows(current.Report), true) {
		lead.Rows = append(lead.Rows, m.cells())
		for side, name := range []string{"pinned", "current"} {
			if row := m.sides[side]; row.Other == "" && len(plot.Labels) < mostPlotted {
				plot.Labels, points.X = append(plot.Labels, row.Group+", "+name), append(points.X, row.Value)
				points.Lower, points.Upper = append(points.Lower, row.Lower), append(points.Upper, row.Upper)
			}
		}
	}
	s := report.Section{ID: "comparison", Title: "Compared with the pinned calibration"}
	s.Blocks = []report.Block{{Text: differences(pinned.Request, current.Request)}}
	if plot.Labels == nil {
		s.Blocks = append(s.Blocks, report.Block{Table: &whole})
		return s
	}
	plot.Series = []report.Series{points}
	view := func(choice string) report.View { return report.View{Key: "compared", Label: "Show", Choice: choice} }
	s.Blocks = append(s.Blocks, report.Block{Table: &lead, View: view("ρ")}, report.Block{Chart: plot, View: view("ρ")},
		report.Block{Table: &whole, View: view("All numbers")})
	return s
}

func differences(pinned, current calc.Request) string {
	var changes []string
	for _, slot := range current.Workspace.Slots() {
		if a, b := pinned.Inputs[slot.Name], current.Inputs[slot.Name]; a.Text != b.Text || !slices.Equal(a.Workbook, b.Workbook) {
			changes = append(changes, slot.Label+": different data")
		} else if !maps.Equal(a.Overrides, b.Overrides) {
			changes = append(changes, slot.Label+": read differently")
		}
	}
	for _, o := range current.Workspace.Options() {
		if a, b := cmp.Or(settingText(pinned, o), "not set"), cmp.Or(settingText(current, o), "not set"); a != b {
			changes = append(changes, o.Label+": "+a+" → "+b)
		}
	}
	if changes == nil {
		return "Nothing differs yet. Change the data or an option, or open a colleague's link or file."
	}
	return "What differs. " + strings.Join(changes, ". ") + "."
}
