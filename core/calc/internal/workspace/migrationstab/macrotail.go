package migrationstab

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

// book is each sector's obligors by grade over the whole history, with their pooled PDs.
// In a sector where nobody defaults, the losses are those of downgrades.
func (r *Result) book() (book []counts.Holding) {
	for g, h := range r.Data.Histories {
		pooled := h.Pooled()
		defaults := slices.ContainsFunc(pooled, func(row []float64) bool { return row[len(row)-1] > 0 })
		for from, row := range pooled {
			losses := row[len(row)-1]
			if !defaults {
				losses = floats.Sum(row[from+1:])
			}
			if n := floats.Sum(row); n > 0 {
				book = append(book, counts.Holding{Name: r.Names[g], Group: g, Obligors: n, PD: min(1, losses/n), Downgrades: !defaults})
			}
		}
	}
	return book
}

// besideShock checks the macro stress, and enters the matrix in the 1-in-N tail of each sector that it reaches.
func (c calculation) besideShock() {
	c.CheckShock(report.Scope{Quantities: figure.Codes(shockedTransition), Methods: []string{c.Method.Code}})
	for g, rho := range c.LeadRhos() {
		if t := &c.out.Transitions[g]; c.Loaded(g) && rho.Defined() {
			t.Tail = t.Probabilities.InTail(rho.Value, c.Calibration.Settings.OneIn)
			c.putMatrix(figure.Key{Quantity: tailTransition, Method: rho.Method, Group: c.Names[g]}, t.Tail)
		}
	}
}

// tailTables set one sector's 1-in-N tail beside its macro shock.
func (r *Result) tailTables(g int) []report.Block {
	m := r.Transitions[g]
	if m.Tail == nil {
		return nil
	}
	t := draw.NewTable("stress-tail", "PD under each stress: "+r.Names[g],
		draw.Titles("From", "Baseline", "Given the shock", figure.Capital(r.TailText())))
	last := len(r.Data.Grades)
	for from, grade := range r.Data.Grades {
		t.Row(grade, draw.Number(report.Fine, m.Probabilities[from][last]), draw.Number(report.Fine, m.Shocked[from][last]),
			draw.Number(report.Fine, m.Tail[from][last]))
	}
	return slices.Concat(r.matrixTable(g, "transitions-tail", "Transitions in the factor's "+r.TailText(), report.Percent, m.Tail),
		r.GroupView().Choice(r.Names[g], t.Block()))
}
