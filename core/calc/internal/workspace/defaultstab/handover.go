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
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// illustrativeLoans is the size of a group's illustrative book where the data give no cohort sizes.
const illustrativeLoans = 1000

// handOver brings the follow-ups in other workspaces up to date with resampling.
func (c calculation) handOver() {
	r := c.out
	r.ToStudy = make([]*report.Action, len(r.Names))
	calibration, usable := c.ForStress(r.sectorRhos(), func(sector int, s *stresstab.CalibratedSector) (pds []*figure.Figure) {
		for _, g := range r.Grades[sector] {
			if pd := r.Lead.PDs[g]; pd.Defined() {
				loans := stresstab.Loans{Count: cmp.Or(r.nextCohort(g), illustrativeLoans), PD: 1 - math.Pow(1-pd.Value, float64(r.PeriodsInYear()))}
				s.Loans, pds = append(s.Loans, loans), append(pds, pd)
			}
		}
		if r.Data.Counts && !r.Shared {
			r.ToStudy[sector] = r.design(sector).Action()
		}
		return pds
	})
	if usable {
		calibration.LGD = r.Options.Exposure.LGD
		r.ToStress = calibration.Action(counts.OpenInStress)
	}
}

// design is that of a study of data like one group's. Its γ is the mean of the group's.
func (r *Result) design(g int) studytab.Design {
	periods, obligors, _ := r.Data.Series[g].Totals()
	d := studytab.Design{
		Group: r.Names[g], Method: r.Lead.Method.Code, Periods: periods, Obligors: obligors / float64(periods),
		PD: r.Lead.PDs[g].Value, Rho: r.Lead.Figures[g].Value, Gamma: math.NaN(),
	}
	if matrix := r.LeadMatrix(); matrix != nil {
		if others := numeric.Defined(slices.Delete(slices.Clone(matrix.Estimated[g]), g, g+1)); len(others) > 0 {
			d.Gamma = stat.Mean(others, nil)
		}
	}
	return d
}
