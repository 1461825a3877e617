package pdtab

import (
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/pd"
)

// bound enters each group's long-run PD and its most prudent bounds.
func (c *calculation) bound() {
	r, periods := c.out, c.out.Data.Periods
	last, level := len(periods)-1, r.Options.Level
	for _, g := range r.Grades {
		g.LongRun = c.later("Bounding the PDs", figure.Key{Quantity: longRunPD, Method: meanRate, Group: g.Name},
			func() (estimate.Estimate, error) { return g.Model.LongRun(spaced(periods, g.History), level) })
	}
	var crowded []string
	for _, ladder := range c.ladders() {
		var histories [][]pd.Cohort
		var names []string
		for _, g := range ladder {
			histories, names = append(histories, g.History), append(names, g.Name)
		}
		for i, pooled := range pd.Pool(histories) {
			g, key := ladder[i], figure.Key{Quantity: upperPD, Method: mostPrudent, Group: names[i]}
			g.PooledWith = names[i+1:]
			g.Bound = c.later("Bounding the PDs", key,
				func() (estimate.Estimate, error) { return point(g.UpperBound(spaced(periods, pooled), level)) })
			if len(g.PooledWith) > 0 {
				g.Alone = c.later("Bounding the PDs", key.By(unpooled),
					func() (estimate.Estimate, error) { return point(g.UpperBound(spaced(periods, g.History), level)) })
			}
			if key.Period = periods[last].String(); last > 0 {
				bound, err := g.UpperBound(pooled[last:], level)
				g.Latest = c.PutValue(key, bound, err)
			}
			if manyDefaults(pooled) {
				crowded = append(crowded, g.Name)
			}
		}
	}
	if crowded != nil {
		c.Find(notLowDefault(crowded))
	}
}

// manyDefaults reports whether several periods' defaults add up to over a fifth of one cohort.
func manyDefaults(history []pd.Cohort) bool {
	var periods, obligors, defaults float64
	for _, c := range history {
		if c.Obligors > 0 {
			periods, obligors, defaults = periods+1, obligors+c.Obligors, defaults+c.Defaults
		}
	}
	return periods > 1 && defaults > obligors/periods/5
}

// ladders returns each sector's grades, best first. Groups that are no grades each stand alone.
func (c *calculation) ladders() (ladders [][]*Grade) {
	r, pooling := c.out, c.out.Options.Pooling
	alone := pooling == Alone || pooling == WhereGraded && !r.Data.Graded
	var sectors []string
	ranks, ranked := map[*Grade]int{}, true
	for i, g := range r.Grades {
		label := r.Data.Labels[i]
		at := slices.Index(sectors, label.Sector)
		if at < 0 || alone {
			at, sectors, ladders = len(sectors), append(sectors, label.Sector), append(ladders, nil)
		}
		rank, _, agency := scale.AgencyGrade(label.Grade)
		ladders[at], ranks[g], ranked = append(ladders[at], g), rank, ranked && agency
	}
	for _, ladder := range ladders {
		sortNumbered(ladder)
		switch {
		case pooling == WorstFirst:
			slices.Reverse(ladder)
		case pooling == WhereGraded && ranked:
			slices.SortStableFunc(ladder, func(a, b *Grade) int { return ranks[a] - ranks[b] })
		}
	}
	switch several := len(r.Grades) > 1; {
	case several && pooling == WhereGraded && alone:
		c.Find(notPooled)
	case several && pooling == WhereGraded && !ranked:
		c.Find(orderAssumed(ladders[0][0].Name, ladders[0][len(ladders[0])-1].Name))
	}
	return ladders
}

var gradeNumber = lex.Pattern(`^(\D*)(\d{1,3})$`)

// sortNumbered puts grades that differ only in a number in its order, so that 10 does not come before 2.
func sortNumbered(ladder []*Grade) {
	numbers, first := map[*Grade]int{}, gradeNumber().FindStringSubmatch(ladder[0].Name)
	for _, g := range ladder {
		parts := gradeNumber().FindStringSubmatch(g.Name)
		if parts == nil || parts[1] != first[1] {
			return
		}
		numbers[g], _ = strconv.Atoi(parts[2]) // it is digits
	}
	slices.SortStableFunc(ladder, func(a, b *Grade) int { return numbers[a] - numbers[b] })
}
