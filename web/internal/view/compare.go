package view

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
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
	t := &report.Table{ID: "comparison", Title: "Pinned and current", Columns: []string{"Quantity", "Of", "Pinned", "Lower", "Upper", "Current", "Lower", "Upper", "Difference"}}
	for _, k := range order {
		quantity := compared[k.quantity]
		if current.Request.Workspace == calc.Study {
			quantity.format = report.Percent
		}
		cells := []report.Cell{{Text: quantity.name + ", " + k.method}, {Text: strings.TrimSuffix(k.group+", "+k.other, ", ")}}
		for _, row := range sides[k] {
			values, notes := []float64{math.NaN(), math.NaN(), math.NaN()}, []string{"Only the other calibration has this number."}
			if row != nil {
				values, notes = []float64{row.Value, row.Lower, row.Upper}, nil
			}
			for _, v := range values {
				cells, notes = append(cells, report.Cell{Value: v, Format: quantity.format, Notes: notes}), nil
			}
		}
		t.Rows = append(t.Rows, append(cells, report.Cell{Value: cells[5].Value - cells[2].Value, Format: quantity.format}))
	}
	return report.Section{ID: "comparison", Title: "Compared with the pinned calibration", Blocks: []report.Block{{Text: differences(pinned.Request, current.Request)}, {Table: t}}}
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
		if a, b := cmp.Or(pinned.Options[o.Key], o.Default, "not set"), cmp.Or(current.Options[o.Key], o.Default, "not set"); a != b {
			changes = append(changes, o.Label+": "+a+" → "+b)
		}
	}
	if changes == nil {
		return "Nothing differs yet. Change the data or an option, or open a colleague's link or file."
	}
	return "What differs. " + strings.Join(changes, ". ") + "."
}
