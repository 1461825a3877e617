package defaultstab

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Grades says whether a sector's grades share one factor.
type Grades string

// The ways to treat grades.
const (
	Separate    Grades = "separate"
	Shared      Grades = "shared"
	WhereGraded Grades = "auto" // shared where a column holds grades
)

const gradesKey = "grades"

// Member places a group of the data in the model. Each group is a sector of its own unless grades are shared.
type Member struct{ Sector, Grade int }

// arrange sorts the groups into the sectors that have a factor.
func (r *Result) arrange(w *work.Work) error {
	data := r.Data
	r.Shared = r.Options.Grades == Shared || r.Options.Grades == WhereGraded && data.Graded
	if r.Shared && !data.Counts {
		r.Shared = false
		if len(data.Groups) > 1 {
			w.Find(ratesNotShared)
		}
	}
	if !r.Shared {
		r.Names = data.Groups
		for g, series := range data.Series {
			r.Members, r.Grades = append(r.Members, Member{Sector: g}), append(r.Grades, []int{g})
			r.Groups, r.Totals = append(r.Groups, calibrate.Defaults(series)), append(r.Totals, series)
		}
		return nil
	}
	r.Noun = "sector"
	for g, label := range data.Labels {
		sector := slices.Index(r.Names, label.Sector)
		if sector < 0 {
			sector, r.Names, r.Grades = len(r.Names), append(r.Names, label.Sector), append(r.Grades, nil)
		}
		r.Members, r.Grades[sector] = append(r.Members, Member{sector, len(r.Grades[sector])}), append(r.Grades[sector], g)
	}
	for _, groups := range r.Grades {
		grades := numeric.Pick(data.Series, groups)
		p, err := defaults.SharedPanel(grades)
		if err != nil {
			return err
		}
		total, _ := defaults.Pool(grades) // SharedPanel has checked them
		group := calibrate.Migrations(p, false)
		if _, _, events := total.Totals(); events == 0 {
			group = calibrate.Defaults(total) // whose refusal speaks of defaults
		}
		r.Groups, r.Totals = append(r.Groups, group), append(r.Totals, total)
	}
	return nil
}

// checkGrades enters the findings on how much the sectors' histories hold, and on grades that are apart or summed.
func (c calculation) checkGrades() {
	r := c.out
	var extents []counts.Extent
	for _, total := range r.Totals {
		periods, _, events := total.Totals()
		extents = append(extents, counts.Extent{Periods: periods, Events: events})
	}
	var remedies []report.Remedy
	switch {
	case r.Shared:
	case !r.Data.Graded:
		c.Find(ungraded)
	case r.Data.Counts && len(r.Data.Groups) > 1:
		remedies = []report.Remedy{shareGrades}
		c.Find(gradesApart)
	}
	c.CheckExtent(extents, remedies...)
}

// ByGrade is a sector's fit with a ρ for each grade on its one factor.
type ByGrade struct {
	Sector       int
	Rhos         []*figure.Figure // by grade
	Equal, Basel estimation.Test
}

// byGrade frees each grade's ρ, and tests one ρ and Basel's curve against that.
func (c calculation) byGrade(plain Margins) {
	r := c.out
	for sector, groups := range r.Grades {
		if !r.Shared || len(groups) < 2 {
			continue
		}
		fit, err := plain.fit(groups[0])
		var graded *history.Graded
		if err == nil {
			graded, err = fit.ByGrade()
		}
		out := ByGrade{Sector: sector}
		for grade, g := range groups {
			key, e := figure.Key{Quantity: figure.Rho, Method: ownRhos, Group: r.Data.Groups[g]},
				estimate.Undefined(cmp.Or(err, errOneGrade))
			if err == nil {
				e = graded.RhoEstimate(grade, estimate.Inference{})
			}
			rho := c.Put(key, e)
			if rho.Defined() {
				c.IntervalLater(rho, func(inf estimate.Inference) estimate.Estimate { return graded.RhoEstimate(grade, inf) })
			}
			out.Rhos = append(out.Rhos, rho)
		}
		var equal, curve history.Test
		errEqual, errCurve := err, err
		if err == nil {
			equal = graded.Equal
			curve, errCurve = graded.TestCurve(c.Clock.PeriodCurve(r.Options.Exposure.Correlation))
		}
		if err == nil && equal.Degrees == 0 {
			errEqual = errOneGrade
		}
		key := figure.Key{Method: ownRhos, Group: r.Names[sector], Other: "equal"}
		out.Equal = c.PutTest(key, equal, errEqual)
		key.Other = baselCurve.Code
		out.Basel = c.PutTest(key, curve, errCurve)
		r.ByGrade = append(r.ByGrade, out)
	}
}
