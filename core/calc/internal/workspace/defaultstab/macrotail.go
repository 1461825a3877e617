package defaultstab

import (
	"cmp"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// MacroTail is a group's next default rate with the factor in its 1-in-N tail, where the stress itself is a macro shock.
type MacroTail struct {
	Group           int
	Mean, Q99, Q999 *figure.Figure
}

// book is each group's last cohort. Rates alone weigh the groups alike.
func (r *Result) book() (book []counts.Holding) {
	for g, name := range r.Data.Groups {
		if pd := r.LikelihoodPDs[g]; pd > 0 {
			book = append(book, counts.Holding{Name: name, Group: r.Members[g].Sector, Obligors: cmp.Or(r.nextCohort(g), 1), PD: pd})
		}
	}
	return book
}

// besideShock checks the macro stress, and enters the 1-in-N tail of each group that it reaches.
func (c calculation) besideShock() {
	r := c.out
	c.CheckShock(report.Scope{Methods: []string{figure.Stressed.Code}})
	for g, name := range r.Data.Groups {
		if r.undefined(g) != nil || !r.Loaded(r.Members[g].Sector) {
			continue
		}
		law := stress.DefaultRate{
			PD: r.Lead.PDs[g].Value, Rho: min(r.Lead.Figures[g].Value, probit.MaxRho), Obligors: r.nextCohort(g), OneIn: r.Options.OneIn,
		}
		key := figure.Key{Quantity: rateMean, Method: counts.InTail, Group: name}
		quantile := func(p float64) *figure.Figure {
			at := key.Of(rateQuantile)
			at.Other = draw.Exact(p)
			return c.PutValue(at, law.Quantile(p), nil)
		}
		r.MacroTails = append(r.MacroTails, MacroTail{g, c.PutValue(key, law.Mean(), nil), quantile(0.99), quantile(0.999)})
	}
}

func (r *Result) macroTailTable() []report.Block {
	if r.MacroTails == nil {
		return nil
	}
	t := draw.NewTable("stress-tail", "Next period's default rate: the macro shock beside the factor's "+r.TailText(), r.groupColumn(),
		draw.Titles("Baseline mean", "Shock, mean", "Shock, 99.9%", "Tail, mean", "Tail, 99%", "Tail, 99.9%"))
	for _, tail := range r.MacroTails {
		own := r.Tails[tail.Group]
		t.Row(r.Data.Groups[tail.Group], own.Baseline.Mean.Brief(), own.Stressed.Mean.Brief(), own.Stressed.Q999.Brief(),
			tail.Mean.Cell(), tail.Q99.Brief(), tail.Q999.Brief())
	}
	return []report.Block{t.Block()}
}
