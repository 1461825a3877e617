package migrationstab

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/report"
)

// year takes a sector's leading ρ to a year. The pooled rate of moving down stands in for the PD.
func (c calculation) year(g int) counts.Year {
	downs, obligors := make([]float64, len(c.out.Data.Grades)), 0.0
	for _, cohorts := range c.Groups[g].Panel.Cohorts {
		for grade, cohort := range cohorts {
			downs[grade], obligors = downs[grade]+cohort.Down, obligors+cohort.Size()
		}
	}
	// A sector whose obligors only ever move up counts as having half a move down.
	rate := max(floats.Sum(downs), 0.5) / obligors
	b := counts.Basis{Rho: c.LeadRhos()[g], PD: rate, Phi: c.Phi(g), Grade: slices.Index(downs, slices.Max(downs))}
	if !c.Clock.HasYearly() {
		return counts.Year{Basis: b}
	}
	var interval func(estimate.Inference) estimate.Estimate
	if c.Calibration.Settings.Persistent() && c.Lead != nil && c.Lead.Fits[g].PDEstimate(b.Grade, estimate.Inference{}).Defined() {
		fit := c.Lead.Fits[g]
		interval = func(inf estimate.Inference) estimate.Estimate {
			yearly := c.Clock.Remembering()
			return fit.FunctionEstimate(b.Grade, func(p history.Parameters) float64 {
				p.PD = rate
				return yearly(p).Rho
			}, inf)
		}
	}
	return counts.Year{Basis: b, Yearly: c.PutYearlyRho(b.Rho.Key, b, b.Rho.Reason(), interval)}
}

// yearlySection shows the ρ that Stress gets. It is empty where the periods are years.
func (r *Result) yearlySection() report.Section {
	if r.Clock.Compounded() == 1 {
		return report.Section{}
	}
	level := r.Level().String()
	t := draw.NewTable("yearly", "From one "+r.Clock.Noun()+" to a year", r.GroupColumn(),
		draw.Interval("Yearly ρ", level+" lower", level+" upper"))
	for g, y := range r.Years {
		t.Row(r.Names[g], y.Yearly.Cells()[:3]...)
	}
	return report.Section{ID: "yearly", Title: "Yearly correlation", Blocks: []report.Block{t.Block()}}
}
