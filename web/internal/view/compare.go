package view

import (
	"cmp"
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

// compared gives the name and format of each quantity that a comparison shows.
var compared = map[string]struct {
	name   string
	format report.Format
}{
	"rho": {"ρ", report.Percent}, "pd": {"PD", report.Fine}, "gamma": {"γ", report.Percent}, "loading": {"Macro loading", report.Decimal}, "capital": {"Capital", report.Percent},
	"mean": {"Mean", report.Amount}, "sd": {"Std. dev.", report.Amount}, "var": {"VaR", report.Amount}, "es": {"ES", report.Amount},
	"bias": {"Bias", report.Percent}, "rmse": {"RMSE", report.Percent}, "coverage": {"Coverage", report.Percent},
}

// Comparison sets a pinned calibration beside the current one of the same workspace.
func Comparison(pinned, current Calibration) report.Section {
	type key struct{ quantity, method, group, other string }
	var order []key
	sides := map[key]*[2]*report.Row{}
	for side, r := range []*report.Report{pinned.Report, current.Report} {
		for i, row := range r.Rows {
			if _, shown := compared[row.Quantity]; !shown || row.Period != "" {
				continue
			}
			k := key{row.Quantity, row.Method, row.Group, row.Other}
			if swapped := (key{k.quantity, k.method, k.other, k.group}); sides[swapped] != nil {
				k = swapped
			}
			if sides[k] == nil {
				sides[k], order = &[2]*report.Row{}, append(order, k)
			}
			sides[k][side] = &r.Rows[i]
		}
	}
	rank := func(k key) int { return slices.Index([]string{"pd", "gamma", "loading", "capital"}, k.quantity) }
	slices.SortStableFunc(order, func(a, b key) int { return rank(a) - rank(b) })
	t := &report.Table{ID: "comparison", Title: "Pinned and current", Columns: []string{"Quantity", "Of", "Pinned", "Current", "Difference",
		"Pinned lower", "Pinned upper", "Current lower", "Current upper", "Pinned adjusted", "Current adjusted"}}
	plot := &report.Chart{ID: "comparison-intervals", Title: "ρ, pinned and current", Kind: report.Intervals, X: report.Axis{Title: "Asset correlation ρ", Format: report.Percent},
		Series: []report.Series{{Name: "Estimate and interval"}}}
	for _, k := range order {
		quantity, both := compared[k.quantity], sides[k]
		if current.Request.Workspace == calc.Study {
			quantity.format = report.Percent
		}
		cell := func(v float64) report.Cell { return report.Cell{Value: v, Format: quantity.format} }
		var values [2]report.Cell
		for side, row := range both {
			if row == nil {
				both[side] = &report.Row{Estimate: estimate.Point(math.NaN()), Adjusted: math.NaN()}
				both[side].Note = "Only the other calibration has this number."
			}
			if values[side] = cell(both[side].Value); !both[side].Defined() {
				values[side].Notes = []string{both[side].Note}
			}
			if s := &plot.Series[0]; k.quantity == "rho" && k.method == order[0].method && k.other == "" && len(plot.Labels) < 60 {
				plot.Labels = append(plot.Labels, k.group+[]string{", pinned", ", current"}[side])
				s.X, s.Lower, s.Upper = append(s.X, both[side].Value), append(s.Lower, both[side].Lower), append(s.Upper, both[side].Upper)
			}
		}
		a, b := both[0], both[1]
		t.Rows = append(t.Rows, []report.Cell{{Text: quantity.name + " (" + k.method + ")"}, {Text: strings.TrimSuffix(k.group+", "+k.other, ", ")},
			values[0], values[1], cell(b.Value - a.Value), cell(a.Lower), cell(a.Upper), cell(b.Lower), cell(b.Upper), cell(a.Adjusted), cell(b.Adjusted)})
	}
	s := report.Section{ID: "comparison", Title: "Compared with the pinned calibration", Blocks: []report.Block{{Text: differences(pinned.Request, current.Request)}}}
	if plot.Labels == nil {
		s.Blocks = append(s.Blocks, report.Block{Table: t})
		return s
	}
	lead := *t
	lead.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(row []report.Cell) bool { return row[0].Text != t.Rows[0][0].Text })
	view := func(choice string) report.View { return report.View{Key: "compared", Label: "Show", Choice: choice} }
	s.Blocks = append(s.Blocks, report.Block{Table: &lead, View: view("ρ")}, report.Block{Chart: plot, View: view("ρ")}, report.Block{Table: t, View: view("All numbers")})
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
