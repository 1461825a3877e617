package defaultstab

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/studytab"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

// illustrativeLoans is the size of a group's illustrative book where the data give no cohort sizes.
const illustrativeLoans = 1000

// handOver brings the follow-ups in other workspaces up to date with resampling.
func (c calculation) handOver() {
	r := c.out
	c.toPDs()
	r.ToStudy = make([]*report.Action, len(r.Names))
	calibration, usable := c.ForStress(r.sectorRhos(), func(sector int, s *stresstab.CalibratedSector) (pds []*figure.Figure) {
		for _, g := range r.Grades[sector] {
			if pd := r.Lead.PDs[g]; pd.Defined() {
				loans := stresstab.Loans{Count: cmp.Or(r.nextCohort(g), illustrativeLoans), PD: r.Capital[g].Year.PD}
				s.Loans, pds = append(s.Loans, loans), append(pds, pd)
			}
		}
		if len(pds) > 0 {
			r.ToStudy[sector] = r.design(sector).Action()
		}
		return pds
	})
	if usable {
		calibration.LGD = r.Options.Exposure.LGD
		r.ToStress = calibration.Action(counts.OpenInStress)
	}
}

// design is that of a study of data like one sector's, with those of its grades that have a PD. Its γ is the mean of the sector's.
func (r *Result) design(sector int) studytab.Design {
	periods, _, _ := r.Totals[sector].Totals()
	d := studytab.Design{
		Group: r.Names[sector], Method: r.Lead.Method.Code, Model: r.Options.Model, Persistent: r.Options.Persistent(), Shared: r.Shared,
		Periods: periods, PerYear: int(math.Round(r.Clock.PerYear)), RatesAlone: !r.Data.Counts,
		Rho: r.sectorRhos()[sector].Value, Phi: r.Phi(sector), Gamma: math.NaN(),
	}
	for _, g := range r.Grades[sector] {
		if pd := r.Lead.PDs[g]; pd.Defined() {
			d.Grades = append(d.Grades, study.Grade{Obligors: typicalCohort(r.Data.Series[g]), PD: pd.Value})
		}
	}
	if matrix := r.LeadMatrix(); matrix != nil {
		if others := numeric.Defined(slices.Delete(slices.Clone(matrix.Estimated[sector]), sector, sector+1)); len(others) > 0 {
			d.Gamma = stat.Mean(others, nil)
		}
	}
	return d
}

// typicalCohort is the mean one. For rates alone it is infinite, unless some are 0: the least of the others is then one default.
func typicalCohort(s defaults.Series) float64 {
	if periods, obligors, _ := s.Totals(); s.HasCounts() {
		return obligors / float64(periods)
	}
	rates := s.Observed().Rates()
	if !slices.Contains(rates, 0) {
		return math.Inf(1)
	}
	return 1 / slices.Min(append(slices.DeleteFunc(rates, func(rate float64) bool { return rate == 0 }), 1))
}
