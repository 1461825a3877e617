package analysis

import (
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
)

// counts is what default data and migration data have in common: groups with
// a probit likelihood, on one time axis.
type counts struct {
	*Work
	periods  []table.Period
	names    []string
	noun     string // group or sector
	groups   []*calibrate.Group
	method   string // whose likelihood the groups have
	fitCost  float64
	matrices []*gammaMatrix // the leading one first
	cycle    *cycle         // nil without a macro series

	paths    [][]float64
	serial   []macro.Lag
	profiles []*report.Chart
}

// manyGroups is the number beyond which resampling all pairs is on request.
const manyGroups = 25

// leadMatrix is the γ matrix that is shown and handed over, or nil.
func (c *counts) leadMatrix() *gammaMatrix {
	if c.matrices == nil {
		return nil
	}
	return c.matrices[0]
}

func (c *counts) nounTitle() string { return sentenceCase(c.noun) }

// openOnBestMeasured makes the views of one group start on the one whose ρ has
// the smallest error for its size.
func (c *counts) openOnBestMeasured() {
	best := 0.0
	for g, e := range c.each("rho", c.method, c.names) {
		if e.Value/e.SE > best {
			best, c.opening = e.Value/e.SE, map[string]string{"group": c.names[g]}
		}
	}
}

// diagnose records each group's implied factor path and tests it for serial dependence.
func (c *counts) diagnose() {
	n := len(c.groups)
	c.paths, c.serial, c.profiles = make([][]float64, n), make([]macro.Lag, n), make([]*report.Chart, n)
	for g, group := range c.groups {
		c.paths[g] = numeric.Filled(len(c.periods), math.NaN())
		fit, err := group.Fit()
		if err != nil {
			continue
		}
		// The curve stands beside the replicates' histogram, so it can wait for that.
		if draw := func() { c.profiles[g] = c.profileChart(c.get("rho", c.method, c.names[g], ""), fit.Profile) }; c.settings.Replicates > 0 {
			c.later("Resampling ρ", draw)
		} else {
			draw()
		}
		if fit.Rho == 0 {
			continue
		}
		c.paths[g] = fit.Factors()
		for t, f := range c.paths[g] {
			if !math.IsNaN(f) {
				c.putValue(key{"factor", c.method, c.names[g], "", c.periods[t].String()}, f, nil)
			}
		}
		path := numeric.Defined(c.paths[g])
		if tests := macro.LjungBox(path, max(1, min(10, len(path)/5))); len(path) >= 8 && tests != nil {
			c.serial[g] = tests[len(tests)-1]
			c.serial[g].Autocorrelation = tests[0].Autocorrelation
			c.putValue(key{"ljung-box-p", c.method, c.names[g], "", ""}, c.serial[g].PValue, nil)
		}
	}
}

func (c *counts) profileChart(e *entry, profile func([]float64) []float64) *report.Chart {
	if math.IsNaN(e.Lower) || c.method == "cohort" {
		return nil
	}
	const points = 41
	width := max(e.Upper-e.Lower, 1e-4)
	lo, hi := max(e.Lower/2, e.Lower-0.15*width), min(probit.MaxRho, e.Upper+0.3*width)
	rhos := make([]float64, points)
	for i := range rhos {
		rhos[i] = lo + (hi-lo)*math.Pow(float64(i)/(points-1), 1.4)
	}
	drops := profile(rhos)
	for i, drop := range drops {
		if drop < -8 {
			drops[i] = math.NaN()
		}
	}
	z := numeric.TwoSided(c.settings.Inference.Level)
	return &report.Chart{ID: "profile", Title: "Profile likelihood: " + e.Group, Kind: report.Lines, Half: true,
		X: report.Axis{Title: "Asset correlation ρ", Format: report.Percent}, Y: report.Axis{Title: "Log-likelihood less its peak", Format: report.Decimal},
		Series: []report.Series{{Name: "Profile", X: rhos, Y: drops}},
		Marks:  []report.Mark{{Label: "estimate", At: e.Value, Series: -1}, {Label: c.level() + " cutoff", At: -z * z / 2, Horizontal: true, Series: -1}}}
}

// warnings names the groups whose periods look dependent or whose events are few.
func (c *counts) warnings(events func(g int) (events float64, periods int)) (blocks []report.Block) {
	var dependent, sparse, short []string
	for g, name := range c.names {
		if test := c.serial[g]; test.Lag > 0 && test.PValue < 0.05 {
			dependent = append(dependent, fmt.Sprintf("%s (p %s)", name, pValue(test.PValue)))
		}
		n, periods := events(g)
		if n > 0 && n < float64(periods) {
			sparse = append(sparse, fmt.Sprintf("%s (%s in %d)", name, report.Count.Show(n), periods))
		}
		if periods >= 2 && periods < 8 {
			short = append(short, fmt.Sprintf("%s (%d)", name, periods))
		}
	}
	if dependent != nil {
		blocks = append(blocks, warning("Serial dependence: the Ljung–Box test finds that one period's factor predicts the next for "+table.List(dependent)+
			". The intervals assume independent periods and are then too narrow; resampling in blocks shows by how much."))
	}
	if sparse != nil {
		blocks = append(blocks, warning("Few events: there are fewer events than periods for "+table.List(sparse)+". Estimates from so few are unreliable (Meyer's rule of thumb)."))
	}
	if short != nil {
		blocks = append(blocks, warning("Few periods: "+table.List(short)+". With fewer than eight, ρ is biased well downwards and its interval covers less often than stated."))
	}
	return blocks
}

// pValue writes "= 0.012" or "< 0.001".
func pValue(p float64) string {
	if p < 0.001 {
		return "< 0.001"
	}
	return "= " + report.Decimal.Show(p)
}

func pCell(p float64) report.Cell {
	cell := number(report.Decimal, p)
	if p < 0.0005 {
		cell.Notes = []string{"Below 0.0005."}
	}
	return cell
}

// evidence shows, for one group at a time, how well the data pin ρ down.
func (c *counts) evidence(lead string) (blocks []report.Block) {
	for g, name := range c.names {
		for _, chart := range []*report.Chart{c.profiles[g], replicateChart(c.get("rho", lead, name, ""))} {
			if chart != nil {
				blocks = append(blocks, among("group", c.nounTitle(), name, chartBlock(chart))...)
			}
		}
	}
	return blocks
}

func (c *counts) factorSection() report.Section {
	s := report.Section{ID: "factor", Title: "Implied factor and serial dependence", Folded: true}
	tests := &report.Table{ID: "serial", Title: "Ljung–Box test of the factor path", Columns: []string{c.nounTitle(), "Lag-1 autocorrelation", "Lags", "Q", "p-value"}}
	for g, test := range c.serial {
		if test.Lag > 0 {
			tests.Rows = append(tests.Rows, row(c.names[g], list(number(report.Decimal, test.Autocorrelation), number(report.Count, float64(test.Lag)),
				number(report.Amount, test.Q), pCell(test.PValue))))
		}
	}
	for _, path := range c.paths {
		if len(numeric.Defined(path)) > 0 && s.Blocks == nil {
			s.Blocks = []report.Block{
				chartBlock(overTime("factor-path", "Implied factor", c.periods, report.Axis{Title: "Factor (low is bad)", Format: report.Decimal}, c.names, func(g int) []float64 { return c.paths[g] })),
				paragraph("Each period's expected factor given its counts. A " + c.noun + " whose ρ is 0 or undefined has no path."),
			}
		}
	}
	if tests.Rows != nil {
		s.Blocks = append(s.Blocks, tableBlock(tests))
	}
	return s
}

// between records γ for all pairs by one method, with its repairs.
func (c *counts) between(method string, estimate calibrate.PairMethod, groups []*calibrate.Group, pairCost float64) *gammaMatrix {
	n := float64(len(groups))
	result := calibrate.Between(estimate, groups, numeric.Stream(c.settings.Seed, "gamma "+method, 0))
	c.record(result, recording{method: method, names: c.names, label: "Resampling γ", cost: n*c.fitCost + n*(n-1)/2*pairCost, slow: len(groups) > manyGroups})
	rhoMethod := c.method
	if method == "cohort" {
		rhoMethod = method
	}
	return c.newGammaMatrix(method, c.names, c.each("rho", rhoMethod, c.names))
}
