package migrationstab

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

var downgradeQuantile = &figure.Quantity{Code: "downgrade-rate-quantile", Name: "Quantile of the next downgrade rate", Format: report.Percent}

// Downgrades is the next period's rate of downgrades and defaults in one grade of one sector.
type Downgrades struct {
	*counts.Forecast
	Sector, Grade int
	Mean          float64 // the pooled rate
}

// predict enters the predictive quantiles of each grade's downgrade rate.
func (c calculation) predict() {
	r := c.out
	if !r.Settings.Uncertainty {
		return
	}
	if c.Method != mle || len(r.Periods) < 2 {
		c.Unused("The parameters' uncertainty needs the likelihood with free cutoffs and several periods, so it was not used.")
		return
	}
	var forecasts []*counts.Forecast
	for sector, group := range r.Groups {
		law := r.Law(sector)
		c.QueueDoubts(sector, law, r.LeadRhos()[sector])
		for grade, name := range r.Data.Grades {
			rate, last := downgradesOf(group.Panel, grade)
			if last == 0 {
				continue
			}
			err := r.LeadRhos()[sector].Reason()
			if err == nil && (rate == 0 || rate == 1) {
				err = stress.ErrNoCutoff
			}
			f := c.Forecast(figure.Key{Quantity: downgradeQuantile, Group: r.Names[sector], Other: name + "@"}, law, grade, last, err)
			f.Name += " " + name
			r.Downgrades, forecasts = append(r.Downgrades, Downgrades{Forecast: f, Sector: sector, Grade: grade, Mean: rate}),
				append(forecasts, f)
		}
	}
	c.CheckPrior(forecasts)
	c.Find(report.Finding{
		Kind: "downgrades-predicted", Severity: report.Remark, Concerns: report.Scope{Quantities: figure.Codes(downgradeQuantile)},
		Text: "The parameters' uncertainty enters the quantiles of each grade's next downgrade rate, defaults included. The matrices and the sample portfolio leave it out.",
	})
}

// downgradesOf returns a grade's pooled downgrade rate, and the size of its last cohort or 0.
func downgradesOf(p probit.Panel, grade int) (rate, last float64) {
	var down, all float64
	for _, period := range p.Cohorts {
		if grade < len(period) && period[grade].Size() > 0 {
			down, all, last = down+period[grade].Down, all+period[grade].Size(), max(1, math.Round(period[grade].Size()))
		}
	}
	return down / all, last
}

func (r *Result) downgradeSection() report.Section {
	s := report.Section{ID: "uncertainty", Title: "Downgrades with uncertain parameters"}
	if r.Downgrades == nil {
		return s
	}
	t := draw.NewTable("predictive-downgrades", "Next period's rate of downgrades and defaults",
		r.GroupColumn(), draw.Titles("Grade", "Obligors", "Pooled rate", "99%", "99.9%"))
	for _, d := range r.Downgrades {
		t.Row(r.Names[d.Sector], draw.Text(r.Data.Grades[d.Grade]), draw.Number(report.Count, d.Obligors),
			draw.Number(report.Percent, d.Mean), d.Q99.Brief(), d.Q999.Cell())
	}
	s.Blocks = []report.Block{t.Block()}
	return s
}
