package returnstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/returns"
)

// BlockModel is the fitted block diffusion.
type BlockModel struct {
	Rhos       []*figure.Figure // ρ₀ + ρⱼ, by sector
	Parameters []Parameter      // σ, and those of the drift
	Between    *figure.Figure   // ρ₀
	Tests      Tests
}

// Parameter is one yearly parameter, by sector. It is absent for a sector that has no ρ.
type Parameter struct {
	Quantity *figure.Quantity
	Figures  []*figure.Figure
}

// Tests are the likelihood-ratio tests across sectors, or across the buckets of one, and the verdict on equal ρ.
type Tests struct {
	OneFactor, Equal Test
	Verdict          Verdict
}

// Test is one of them.
type Test struct {
	Statistic, P *figure.Figure
	Degrees      int // of a likelihood ratio
}

func (c *calculation) blockOptions() returns.BlockOptions {
	return returns.BlockOptions{Step: c.Step, Drift: c.Drift, Tied: c.Tied, Level: c.Level}
}

// blockQuantities lists the parameters that the drift calls for, in the order σ, μ, κ.
func (s Settings) blockQuantities() []*figure.Quantity {
	switch s.Drift {
	case returns.ConstantDrift:
		return []*figure.Quantity{sigma, drift}
	case returns.MeanReverting:
		return []*figure.Quantity{sigma, longRunPrice, kappa}
	}
	return []*figure.Quantity{sigma}
}

// fitBlock fits the model to the sectors that have a ρ. Unless it was chosen, it adds no rows.
func (c *calculation) fitBlock() *BlockModel {
	aside := !c.Chosen(block)
	put := func(q *figure.Quantity, sector string, e estimate.Estimate) *figure.Figure {
		f := c.Put(figure.Key{Quantity: q, Method: block, Group: sector}, e)
		f.Aside = aside
		return f
	}
	m := &BlockModel{Rhos: make([]*figure.Figure, len(c.Names))}
	for _, q := range c.blockQuantities() {
		absent := slices.Repeat([]*figure.Figure{figure.Absent(q)}, len(c.Names))
		m.Parameters = append(m.Parameters, Parameter{Quantity: q, Figures: absent})
	}
	var fitted []int
	var names []string
	var sectors [][]returns.Firm
	for g, rho := range c.Rhos {
		if rho.Defined() {
			fitted, names, sectors = append(fitted, g), append(names, c.Names[g]), append(sectors, c.market.Sectors[g])
		} else {
			m.Rhos[g] = put(figure.Rho, c.Names[g], estimate.Undefined(rho.Reason()))
		}
	}
	fit, err := returns.FitBlock(sectors, c.dates, c.blockOptions())
	if err != nil {
		fit = failedFit(len(sectors), err)
	}
	var resampled []*figure.Figure
	for i, g := range fitted {
		s := fit.Sectors[i]
		m.Rhos[g] = put(figure.Rho, names[i], s.Rho)
		resampled = append(resampled, m.Rhos[g])
		estimates := []estimate.Estimate{s.Sigma, s.Mu, s.Kappa}
		for k, p := range m.Parameters {
			p.Figures[g] = put(p.Quantity, names[i], estimates[k])
		}
	}
	m.Between = put(figure.RhoBetween, "", fit.Between)
	m.Tests = c.test("", names, fit, err)
	m.Tests.Verdict = c.compare("", names, sectors)
	for _, t := range []Test{m.Tests.OneFactor, m.Tests.Equal, m.Tests.Verdict.Test} {
		t.Statistic.Aside, t.P.Aside = aside, aside
	}
	if err == nil && !aside && c.AllErrors && c.Replicates > 0 {
		result := calibrate.Equity(calibrate.EquityBlock(c.blockOptions()), calibrate.Market{Sectors: sectors}, c.dates)
		c.recorder().ResampleLater(result, append(resampled, m.Between), estimation.Recording{Method: block, Names: names,
			Stream: resample.BlockStream, Label: "Resampling the block model", Cost: 20*c.passCost() + 2e4, Signed: true})
	}
	return m
}

// failedFit gives the same reason for every parameter.
func failedFit(sectors int, err error) *returns.BlockFit {
	u := estimate.Undefined(err)
	return &returns.BlockFit{Between: u, Sectors: slices.Repeat([]returns.BlockSector{{Rho: u, Sigma: u, Mu: u, Kappa: u}}, sectors)}
}

// test enters both tests of a fit to the named groups. sector is empty where those are the sectors themselves.
func (c *calculation) test(sector string, names []string, fit *returns.BlockFit, fitErr error) Tests {
	if fitErr == nil {
		c.Find(assumesNormal)
	}
	against := func(restriction returns.Restriction) Test {
		test, err := returns.Test{}, fitErr
		if err == nil {
			test, err = fit.Test(restriction)
		}
		key := figure.Key{Method: block, Group: sector, Other: string(restriction)}
		t := Test{Statistic: c.PutValue(key.Of(ratio), test.Statistic, err), Degrees: test.Degrees}
		t.P = c.PutValue(key.Of(ratioP), test.PValue, err)
		if err == nil {
			t.Statistic.Annotate(testNote(test))
		}
		return t
	}
	t := Tests{OneFactor: against(returns.OneFactor)}
	t.Equal = against(returns.EqualRho)
	return t
}
