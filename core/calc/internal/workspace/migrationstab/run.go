package migrationstab

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
)

// Result is a calibration on rating migrations.
type Result struct {
	counts.Calibration
	Data migrationdata.Data

	Within      []estimation.Rhos // by each likelihood, the leading one first
	Transitions []Transitions     // by sector
	Downgrades  []Downgrades      // nil unless the parameters are uncertain
	Sample      *stresstab.Result // of an evenly rated portfolio; nil if there is none
	ToPDs       []*report.Action  // by sector; nil where it has no usable ρ
	ToStress    *report.Action    // nil where no sector has a usable ρ
}

// Transitions is one sector's pooled matrix.
type Transitions struct {
	Counts, Probabilities migrations.Matrix
	Yearly                migrations.Matrix // over a year, at the leading ρ and φ
	Shocked               migrations.Matrix // given the macro shock; nil for a sector with no loading
	Tail                  migrations.Matrix // in the 1-in-N tail, beside Shocked
}

// calculation is a result under construction.
type calculation struct {
	counts.Fitter
	out *Result
}

func run(w *work.Work, s Settings) (*Result, error) {
	var title string
	data, err := work.Read(w, dataInput.Name, counts.Titled(&title, s.read))
	if err != nil {
		return nil, err
	}
	r := &Result{Data: data}
	r.Calibration = counts.Calibration{Settings: s.Settings, Periods: data.Periods, Names: data.Sectors, Noun: "sector", Method: mle}
	if s.Chosen(cohort) && !s.Chosen(mle) && !s.Chosen(catalogue.REML) {
		r.Method = cohort
	}
	r.YearTitle = title
	c := calculation{counts.NewFitter(w, &r.Calibration, 8*float64(len(data.Periods)*len(data.Grades))), r}
	cycle, err := c.ReadCycle()
	if err != nil {
		return nil, err
	}
	likelihoods, pairs := c.within()
	c.fitHistories(pairs)
	c.Diagnose(r.Method == mle)
	c.checkExtent()
	if s.Chosen(kendall) {
		pairs = append(pairs, counts.PairMethod{Method: kendall, Estimate: calibrate.PairOfRanks, Groups: r.Groups, Rhos: r.Rhos, Cost: 50})
	}
	c.Between(pairs)
	r.Book = r.book()
	if err := c.Condition(cycle, likelihoods...); err != nil {
		return nil, err
	}
	for g := range r.Names {
		r.Transitions, r.Years = append(r.Transitions, c.transitions(g)), append(r.Years, c.year(g))
	}
	c.besideShock()
	c.CheckTiming()
	c.predict()
	c.stressSample()
	w.Derive(c.handOver)
	return r, nil
}

// within enters ρ by both likelihoods. It returns those that the later steps use, with their ways to γ.
func (c calculation) within() (likelihoods []counts.Likelihood, pairs []counts.PairMethod) {
	for _, method := range []*figure.Method{mle, cohort} {
		used := method == c.Method || c.Chosen(method)
		l, rhos := counts.Likelihood{Method: method}, estimation.Rhos{Method: method}
		for g, h := range c.out.Data.Histories {
			l.Groups = append(l.Groups, calibrate.Migrations(h.Panel(), method == cohort))
			how := c.Within(method, c.Names[g], !used && len(c.Methods) > 0)
			if method == mle {
				how = c.Classical(method, c.Names[g], how.Aside)
			}
			rhos.Method = how.Method
			recorded := c.Record(calibrate.MigrationRho(l.Groups[g]), how)
			rhos.Figures = append(rhos.Figures, recorded[0])
		}
		if method == c.Method {
			c.Groups, c.Rhos, c.out.Within = l.Groups, rhos.Figures, slices.Insert(c.out.Within, 0, rhos)
		} else {
			c.out.Within = append(c.out.Within, rhos)
		}
		if used {
			likelihoods = append(likelihoods, l)
			pairs = append(pairs, counts.PairMethod{
				Method: pairLikelihood(method), Estimate: calibrate.PairLikelihood, Groups: l.Groups, Rhos: rhos.Figures,
				Cost: 30 * float64(len(c.Periods)),
			})
		}
	}
	return likelihoods, pairs
}

// fitHistories enters the persistent and the restricted fits that were asked for, and lets the pairs rest on the leading one.
func (c calculation) fitHistories(pairs []counts.PairMethod) {
	s, r := c.Calibration.Settings, c.out
	if c.Method != mle {
		if s.Persistent() {
			c.Unused("The cutoffs of the pooled matrix go with independent periods, so the persistence was not used.")
		}
		return
	}
	restricted := c.Chosen(catalogue.REML) && (s.Model == option.Recommended || !c.Chosen(mle))
	if s.Persistent() {
		r.Within = slices.Insert(r.Within, 0, c.FitHistories(mle, !restricted).Rhos)
	}
	switch {
	case restricted:
		r.Within = slices.Insert(r.Within, 0, c.FitHistories(catalogue.REML, true).Rhos)
	case c.Chosen(catalogue.REML):
		r.Within = slices.Insert(r.Within, 1, c.FitHistories(catalogue.REML, false).Rhos)
	}
	c.RepeatAsClassical()
	pairs[0].Rhos = c.LeadRhos()
}

func (c calculation) checkExtent() {
	if len(c.Periods) < 2 {
		c.Find(onePeriod)
		return
	}
	extents := make([]counts.Extent, len(c.Groups))
	for g, group := range c.Groups {
		for t, cohorts := range group.Panel.Cohorts {
			for _, moves := range cohorts {
				extents[g].Events += moves.Down + moves.Up
			}
			if group.Panel.Observed(t) {
				extents[g].Periods++
			}
		}
	}
	c.CheckExtent(extents)
}

// destinations are the grades and default, under a name that no grade has.
func (r *Result) destinations() []string {
	name := "D"
	if slices.Contains(r.Data.Grades, name) {
		name = "Default"
	}
	return append(slices.Clone(r.Data.Grades), name)
}

func (c calculation) transitions(g int) Transitions {
	t := Transitions{Counts: c.out.Data.Histories[g].Pooled()}
	t.Probabilities = t.Counts.Probabilities()
	t.Yearly = history.YearlyMatrix(t.Probabilities, c.LeadRhos()[g].Value, c.Phi(g), c.Clock.Compounded())
	key := figure.Key{Quantity: transition, Method: pooling, Group: c.Names[g]}
	c.putMatrix(key, t.Probabilities)
	c.putMatrix(key.Of(moveCount), t.Counts)
	if c.Loaded(g) {
		t.Shocked = t.Probabilities.Conditional(c.RhoWithMacro(g), c.Macro.Loadings[g].Value, c.Macro.Shocks[0])
		c.putMatrix(key.Of(shockedTransition).By(c.Method), t.Shocked)
	}
	return t
}

func (c calculation) putMatrix(key figure.Key, matrix migrations.Matrix) {
	destinations := c.out.destinations()
	for from, values := range matrix {
		var empty error
		if math.IsNaN(values[0]) {
			empty = errEmptyGrade
		}
		for to, name := range destinations {
			key.Other = c.out.Data.Grades[from] + ">" + name
			c.PutValue(key, values[to], empty)
		}
	}
}
