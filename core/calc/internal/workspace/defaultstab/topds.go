package defaultstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/pdtab"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/pd"
)

// toPDs brings the follow-ups in PDs up to date: the yearly calibration, and the counts alone where a group has no defaults.
func (c calculation) toPDs() {
	r := c.out
	r.ToPDs, r.ToBounds = nil, nil
	if len(numeric.Defined(figure.Values(r.Lead.PDs))) > 0 {
		r.ToPDs = c.forPDs(true).Action(counts.OpenInPDs)
	}
	var spotless []string
	for g, series := range r.Data.Series {
		if _, obligors, defaults := series.Totals(); obligors > 0 && defaults == 0 {
			spotless = append(spotless, r.Data.Groups[g])
		}
	}
	if spotless != nil && r.Data.Counts {
		label := "No defaults: bound the PD"
		if len(r.Data.Groups) > 1 {
			label = "No defaults in " + table.List(spotless) + ": bound the PD"
		}
		r.ToBounds = c.forPDs(false).Action(label)
	}
}

// forPDs hands over a year's parameters with the PDs, or else a period's without. The counts go along where they fit those.
func (c calculation) forPDs(yearly bool) pdtab.Calibration {
	r, rhos := c.out, c.out.sectorRhos()
	out := pdtab.Calibration{Periods: r.Periods, Labels: r.Data.Labels, Graded: r.Data.Graded}
	var handed []*figure.Figure
	for g, member := range r.Members {
		grade, figures := c.ForPDs(member.Sector, rhos[member.Sector], yearly)
		if grade.Name = r.Data.Groups[g]; yearly && r.Lead.PDs[g].Defined() {
			grade.PD, handed = r.Capital[g].Year.PD, append(handed, r.Lead.PDs[g])
		}
		if member.Grade == 0 {
			handed = append(handed, figures...)
		}
		if out.Grades = append(out.Grades, grade); r.Data.Counts && (!yearly || r.Clock.PerYear == 1) {
			var history []pd.Cohort
			for _, o := range r.Data.Series[g] {
				history = append(history, pd.Cohort{Obligors: o.Obligors, Defaults: o.Defaults})
			}
			out.Histories = append(out.Histories, history)
		}
	}
	return c.Sourced(out, numeric.Indices(0, len(r.Names)), r.Lead.Method, handed, func(group string) []string {
		if sector := slices.Index(r.Names, group); sector >= 0 {
			return numeric.Pick(r.Data.Groups, r.Grades[sector])
		}
		return []string{group}
	})
}
