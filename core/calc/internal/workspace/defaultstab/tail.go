package defaultstab

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Tail is one group's default rate in the next period.
type Tail struct {
	Obligors           float64   // 0 stands for an infinite cohort
	Edges              []float64 // of both histograms' bins
	Baseline, Stressed Outlook
	ByShock            bool // the stress is the macro shock, and not the 1-in-N tail

	fitted stress.DefaultRate // the baseline's law
}

// Outlook is the law of a default rate in one scenario.
type Outlook struct {
	Mean, Q99, Q999 *figure.Figure
	Shares          []float64 // by bin
}

// nextCohort is the size of the group's last cohort, or 0 where sizes are unknown.
func (r *Result) nextCohort(g int) float64 {
	observed := r.Data.Series[g].Observed()
	return math.Ceil(observed[len(observed)-1].Obligors - 0.5 + 1e-9)
}

func (c calculation) tail(g int) *Tail {
	r, rho := c.out, c.out.Lead.Figures[g]
	sector, pd := r.Members[g].Sector, r.Lead.PDs[g]
	if r.undefined(g) != nil {
		return nil
	}
	c.Explain(stressedRate)
	t := &Tail{Obligors: r.nextCohort(g), ByShock: r.Loaded(sector)}
	base := stress.DefaultRate{PD: pd.Value, Rho: min(rho.Value, probit.MaxRho), Obligors: t.Obligors}
	stressed := base
	if t.ByShock {
		if r.Macro.JointRhos != nil {
			stressed.Rho = r.RhoWithMacro(sector)
		}
		stressed = stressed.GivenShock(r.Macro.Loadings[sector].Value, r.Macro.Shocks[0])
	} else {
		stressed.OneIn = r.Options.OneIn
	}
	t.Edges, t.fitted = edges(base, stressed, t.Obligors), base
	t.Baseline, t.Stressed = c.outlook(g, figure.Baseline, base, t.Edges), c.outlook(g, figure.Stressed, stressed, t.Edges)
	return t
}

// rateLaw is the law of a default rate, at known or uncertain parameters.
type rateLaw interface {
	CDF(rate float64) float64
	Quantile(p float64) float64
}

// edges returns about sixty bins that hold nearly all of both laws. For a finite
// cohort each spans whole defaults, so that no bar holds more values than another.
func edges(a, b rateLaw, obligors float64) []float64 {
	const bins = 60
	lo, hi := min(a.Quantile(0.0005), b.Quantile(0.0005)), max(a.Quantile(0.9993), b.Quantile(0.9993))
	if lo < hi/4 {
		lo = 0
	}
	width := max(hi-lo, 1e-6) / bins
	if obligors > 0 {
		width = math.Ceil(width*obligors+1e-9) / obligors
	}
	edges := []float64{lo}
	for edges[len(edges)-1] <= hi {
		edges = append(edges, lo+float64(len(edges))*width)
	}
	return edges
}

func (c calculation) outlook(g int, scenario *figure.Method, law stress.DefaultRate, edges []float64) Outlook {
	put := func(q *figure.Quantity, other string, value float64) *figure.Figure {
		f := c.PutValue(figure.Key{Quantity: q, Method: scenario, Group: c.out.Data.Groups[g], Other: other}, value, nil)
		f.Annotate(atZero(c.out.Lead.Figures[g])...)
		return f
	}
	quantile := func(p float64) *figure.Figure { return put(rateQuantile, draw.Exact(p), law.Quantile(p)) }
	o := Outlook{Mean: put(rateMean, "", law.Mean()), Q99: quantile(0.99), Q999: quantile(0.999)}
	o.Shares = shares(law, edges, law.Obligors)
	return o
}

// shares returns the probability of each bin.
func shares(law rateLaw, edges []float64, obligors float64) (bins []float64) {
	halfStep := 1e-12
	if obligors > 0 {
		halfStep = 0.5 / obligors
	}
	below := law.CDF(edges[0] - halfStep)
	for _, edge := range edges[1:] {
		next := law.CDF(edge - halfStep)
		bins, below = append(bins, max(0, next-below)), next
	}
	return bins
}

func (c calculation) shockPDs() {
	r := c.out
	for g := 0; r.Macro != nil && g < len(r.Members); g++ {
		sector := r.Members[g].Sector
		law := stress.DefaultRate{PD: r.LikelihoodPDs[g], Rho: r.RhoWithMacro(sector)}
		r.ShockedPDs = append(r.ShockedPDs, law.GivenShock(r.Macro.Loadings[sector].Value, r.Macro.Shocks[0]).PD)
	}
}
