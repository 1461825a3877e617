package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// blockResults is what the block model adds to the recorded numbers.
type blockResults struct {
	done  bool
	tests []report.Block
}

func (r *returnsWork) blockOptions() returns.BlockOptions {
	return returns.BlockOptions{Step: r.data.Step, Drift: r.settings.Drift, Tied: r.settings.Tied, Level: r.settings.Inference.Level}
}

// fitBlock fits the block diffusion to the sectors that have a ρ.
func (r *returnsWork) fitBlock() {
	r.explain("returns/block")
	var sectors [][]returns.Firm
	var names []string
	first := len(r.entries)
	for g, firms := range r.market.Sectors {
		if err := r.get("rho", "mle", r.names[g], "").reason(); err == nil {
			sectors, names = append(sectors, firms), append(names, r.names[g])
		} else {
			r.putValue(key{"rho", "block", r.names[g], "", ""}, 0, err)
		}
	}
	fit, err := returns.FitBlock(sectors, r.dates, r.blockOptions())
	if err != nil {
		undefined := estimate.Undefined(err)
		fit = &returns.BlockFit{Between: undefined, Sectors: slices.Repeat([]returns.BlockSector{{Rho: undefined, Sigma: undefined, Mu: undefined, Kappa: undefined}}, len(names))}
	}
	var resampled []*entry
	for g, s := range fit.Sectors {
		at := func(quantity string) key { return key{quantity, "block", names[g], "", ""} }
		resampled = append(resampled, r.put(at("rho"), s.Rho))
		if r.put(at("sigma"), s.Sigma); r.settings.Drift != returns.ZeroDrift {
			r.put(at("mu"), s.Mu)
		}
		if r.settings.Drift == returns.MeanReverting {
			r.put(at("kappa"), s.Kappa)
		}
	}
	resampled = append(resampled, r.put(key{"rho-between", "block", "", "", ""}, fit.Between))
	r.block = blockResults{true, r.testBlock("", "sectors", names, fit, err)}
	for _, e := range r.entries[first:] {
		e.aside = !r.chosen("block")
	}
	if err == nil && r.chosen("block") && r.settings.FullErrors && r.settings.Replicates > 0 {
		result := calibrate.Equity(calibrate.EquityBlock(r.blockOptions()), calibrate.Market{Sectors: sectors}, r.dates)
		r.resampleLater(result, resampled, recording{method: "block", names: names, label: "Resampling the block model", cost: 20*r.passCost() + 2e4, signed: true}, true)
	}
}

// testBlock records both likelihood-ratio tests, and says what they mean.
func (r *returnsWork) testBlock(group, noun string, names []string, fit *returns.BlockFit, fitErr error) []report.Block {
	title := "Likelihood-ratio tests across " + noun
	if group != "" {
		title += " of " + group
	}
	t := &report.Table{ID: "lr-" + noun, Title: title, Columns: []string{"Hypothesis", "Statistic", "Degrees of freedom", "p-value"}}
	var equal returns.Test
	for _, restriction := range []returns.Restriction{returns.OneFactor, returns.EqualRho} {
		test, err := returns.Test{}, fitErr
		if err == nil {
			test, err = fit.Test(restriction)
		}
		statistic := r.putValue(key{"lr", "block", group, string(restriction), ""}, test.Statistic, err)
		p := r.putValue(key{"lr-p", "block", group, string(restriction), ""}, test.PValue, err)
		if equal = test; err == nil {
			statistic.notes = append(statistic.notes, fmt.Sprintf("p %s on %s of freedom.", pValue(test.PValue), table.Several(test.Degrees, "degree")))
		}
		cell, degrees := number(report.Amount, statistic.Value), float64(test.Degrees)
		if err != nil {
			cell.Notes, degrees = statistic.notes, math.NaN()
		}
		t.Rows = append(t.Rows, row(map[returns.Restriction]string{returns.OneFactor: "One factor: every ρⱼ is 0", returns.EqualRho: "Equal: every ρⱼ is the same"}[restriction],
			list(cell, number(report.Count, degrees), pCell(p.Value))))
	}
	if equal.Degrees == 0 {
		return []report.Block{tableBlock(t)}
	}
	return []report.Block{tableBlock(t), paragraph(baselVerdict(noun, names, fit, equal))}
}

const (
	speculativeWords table.Vocabulary = "specul*|spec|sg|hy|high yield|junk|non invest*|noninvest*|sub invest*|subinvest*|non ig"
	investmentWords  table.Vocabulary = "investment grade|ig|high grade"
)

// baselVerdict says whether the better grades are the more correlated, as Basel assumes.
func baselVerdict(noun string, names []string, fit *returns.BlockFit, equal returns.Test) string {
	p, differ := " (p "+pValue(equal.PValue)+")", equal.PValue < 0.05
	speculative := slices.IndexFunc(names, speculativeWords.In)
	investment := slices.IndexFunc(names, func(n string) bool {
		return (investmentWords.In(n) || table.Vocabulary("investment|inv").Is(n)) && !speculativeWords.In(n)
	})
	if len(names) != 2 || speculative < 0 || investment < 0 {
		verdict := "The data do not show that ρ differs between these " + noun
		if differ {
			verdict = "ρ differs between these " + noun
		}
		return verdict + p + ". To test Basel's ordering, give two sectors or buckets named Investment and Speculative."
	}
	good, poor := fit.Sectors[investment].Rho.Value, fit.Sectors[speculative].Rho.Value
	figures := "investment grade has a ρ of " + percent(good) + " and speculative grade " + percent(poor)
	switch {
	case !differ:
		return "The data neither support nor contradict Basel's ordering: " + figures + ", which chance could explain" + p + "."
	case good > poor:
		return "The data support Basel's ordering, in which better grades are more correlated: " + figures + p + "."
	}
	return "The data contradict Basel's ordering, in which better grades are more correlated: " + figures + p + "."
}

func (r *returnsWork) blockSection() report.Section {
	s := report.Section{ID: "block", Title: "Block diffusion model", Folded: !r.chosen("block")}
	if !r.block.done {
		s.Blocks = []report.Block{setOption("Fit the block model", "method", "mle,block")}
		return s
	}
	quantities, titles := []string{"sigma"}, []string{"Volatility σ", "Std. error"}
	switch r.settings.Drift {
	case returns.ConstantDrift:
		quantities, titles = append(quantities, "mu"), append(titles, "Drift μ", "Std. error")
	case returns.MeanReverting:
		quantities, titles = append(quantities, "mu", "kappa"), append(titles, "Long-run log price μ", "Std. error", "Speed κ", "Std. error")
	}
	t := &report.Table{ID: "block", Title: "Yearly parameters, " + string(r.settings.Drift) + " drift", Columns: slices.Concat([]string{"Sector"}, r.columns("ρ = ρ₀ + ρⱼ"), titles)}
	for _, name := range r.names {
		cells := row(name, r.get("rho", "block", name, "").cells(report.Percent))
		for _, quantity := range quantities {
			e := r.get(quantity, "block", name, "")
			cells = append(cells, e.cell(report.Decimal), number(report.Decimal, e.SE))
		}
		t.Rows = append(t.Rows, cells)
	}
	t.Rows = append(t.Rows, row("Between sectors, ρ₀", r.get("rho-between", "block", "", "").cells(report.Percent), make([]report.Cell, len(titles))))
	s.Blocks = slices.Concat([]report.Block{tableBlock(t), paragraph("Standard errors are BHHH and intervals are Wald, unless a note says otherwise. They and the tests assume normal returns of steady variance, and overstate the evidence where tails are heavy.")}, r.block.tests)
	return s
}

// bucketSection estimates each sector's buckets, and tests whether they differ.
func (r *returnsWork) bucketSection() report.Section {
	s := report.Section{ID: "buckets", Title: "Sectors by bucket", Folded: true}
	t := &report.Table{ID: "buckets", Title: "ρ by sector and bucket", Columns: []string{"Sector", "Bucket", "Firms", "ρ", "Weight ν"}}
	for g, sector := range r.names {
		members := map[string][]returns.Firm{}
		for i, bucket := range r.buckets[g] {
			members[bucket] = append(members[bucket], r.market.Sectors[g][i])
		}
		var names []string
		var groups [][]returns.Firm
		var rhos []float64
		var sizes []int
		for _, bucket := range slices.Compact(slices.Sorted(slices.Values(r.buckets[g]))) {
			if bucket == "" {
				continue
			}
			rho, err := returns.Summarise(members[bucket], r.dates).Rho()
			e := r.putValue(key{"rho", "mle", sector, bucket, ""}, rho, err)
			t.Rows = append(t.Rows, row(sector, list(label(bucket), number(report.Count, float64(len(members[bucket]))), e.cell(report.Percent), label(""))))
			if err == nil {
				names, groups, rhos, sizes = append(names, bucket), append(groups, members[bucket]), append(rhos, rho), append(sizes, len(members[bucket]))
			}
		}
		if len(names) < 2 || len(names) > manyGroups {
			continue
		}
		whole := r.get("rho", "mle", sector, "")
		nu := r.putValue(key{"nu", "mle", sector, "", ""}, returns.BucketWeight(whole.Value, rhos, sizes), nil)
		t.Rows = append(t.Rows, row(sector, list(label("all"), number(report.Count, float64(len(r.buckets[g]))), number(report.Percent, whole.Value), nu.cell(report.Decimal))))
		fit, err := returns.FitBlock(groups, r.dates, r.blockOptions())
		s.Blocks = append(s.Blocks, among("group", "Sector", sector, r.testBlock(sector, "buckets", names, fit, err)...)...)
	}
	if t.Rows != nil {
		s.Blocks = slices.Concat([]report.Block{tableBlock(t), paragraph("ν is the sector's ρ over the firm-weighted mean of its buckets' ρs.")}, s.Blocks)
	}
	return s
}
