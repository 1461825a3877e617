package returnstab

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestTheExampleShowsItsTrueValues(t *testing.T) {
	r, _ := compute(t, exampleInputs, texts{"bootstrap": "200"})
	for g, s := range exampleSectors {
		near(t, "ρ of "+s.Name, r.Rhos[g].Value, s.Rho, 3*r.Rhos[g].SE)
		near(t, "the block model's ρ of "+s.Name, r.BlockModel.Rhos[g].Value, s.Rho, 3*r.Rhos[g].SE)
		// Two of the three years have a weekly deviation of 2.5%, and one has 5%.
		want := 0.025 * math.Sqrt(52*(2+4)/3)
		near(t, "σ of "+s.Name, r.BlockModel.Parameters[0].Figures[g].Value, want, 0.1*want)
	}
	for _, gamma := range r.Matrix.Gamma.Figures {
		near(t, "γ", gamma.Value, 0.85*0.85, 3*gamma.SE)
	}
	changes, periods := r.History.Changes, r.History.SubPeriods
	near(t, "the change in volatility", changes.First.Value, 2, 0.2)
	if changes.First.Period != r.Dates[104].String() || changes.Second != nil || changes.Dates[changes.Peak] != r.Dates[104] {
		t.Errorf("change on %s, want one on %s", changes.First.Period, r.Dates[104])
	}
	if len(periods) != 2 || !strings.HasPrefix(periods[1].Span, changes.First.Period) {
		t.Errorf("the sub-periods do not follow the change point: %+v", periods)
	}
}

func TestIdentities(t *testing.T) {
	r, _ := compute(t, exampleInputs, nil)
	for g, rho := range r.Rhos {
		n, expanding := float64(r.Sizes[g]), r.History.Windows.Expanding.Rho[g]
		near(t, "ρ against (nμ−1)/(n−1)", rho.Value, (n*r.Masses[g].Value-1)/(n-1), 1e-9)
		near(t, "the widest window's ρ", expanding[len(expanding)-1].Value, rho.Value, 1e-12)
		// The buckets are equally large.
		b := r.Buckets[g]
		near(t, "ν", b.Nu.Value, 2*rho.Value/(b.Buckets[0].Rho.Value+b.Buckets[1].Rho.Value), 1e-12)
		near(t, "the χ²₁ tail", b.Tests.Equal.P.Value, math.Erfc(math.Sqrt(b.Tests.Equal.Statistic.Value/2)), 1e-9)
	}
	near(t, "the histogram's total", floats.Sum(r.Risk.Profits.Shares), 1, 1e-9)
	if len(r.Quality.Firms) != 40 {
		t.Errorf("%d firms assessed, want 40", len(r.Quality.Firms))
	}
}

func TestWindowsAndSubPeriodsEqualSelections(t *testing.T) {
	data := texts{"data": prices(60)}
	r, rep := compute(t, data, texts{"split": "2024-08-16", "window": "20"})
	// The first of the last twenty returns starts from the price a week before.
	selected, _ := compute(t, data, texts{"from": "2024-08-09"})
	last := r.History.SubPeriods[1]
	if len(selected.Dates) != 20 || last.Span != draw.Span(selected.Dates) {
		t.Fatalf("sub-period %s, selection %s", last.Span, draw.Span(selected.Dates))
	}
	for g, rho := range selected.Rhos {
		rolled := r.History.Windows.Rolling.Rho[g]
		near(t, "the sub-period's ρ", last.Rhos[g].Value, rho.Value, 1e-12)
		near(t, "the last window's ρ", rolled[len(rolled)-1].Value, rho.Value, 1e-12)
	}
	near(t, "the γ handed over", last.Calibration.Gamma[0][1], selected.Matrix.Gamma.At(0, 1).Value, 1e-9)
	seen := map[string]bool{}
	for _, row := range rep.Rows {
		key := fmt.Sprintln(row.Quantity, row.Method, row.Group, row.Other, row.Period)
		if seen[key] || row.Period == last.Span && row.Quantity != figure.Rho.Code && row.Quantity != figure.Gamma.Code {
			t.Errorf("surplus row %s", key)
		}
		seen[key] = true
	}
}

func TestAGivenMixtureWithNoCrashIsNormal(t *testing.T) {
	r, _ := compute(t, texts{"data": prices(30)}, texts{"mixture": "0; -0.1; 0.1; 0; 0.02", "value": "1000"})
	// The standard normal's 99% quantile, and its mean beyond that.
	for _, l := range []Loss{r.Risk.Ordinary, r.Risk.Mixed, r.Risk.Equivalent} {
		near(t, "VaR by "+l.VaR.Method.Name, l.VaR.Value, 20*2.326348, 1e-4)
		near(t, "shortfall by "+l.VaR.Method.Name, l.Shortfall.Value, 20*2.665214, 1e-4)
	}
}

func TestMethodsHaveRowsOnlyWhenChosen(t *testing.T) {
	for _, m := range []*figure.Method{baranovski, regression, block} {
		has := func(row report.Row) bool { return row.Method == m.Code && row.Quantity == figure.Rho.Code }
		_, plain := compute(t, texts{"data": prices(30)}, nil)
		_, chosen := compute(t, texts{"data": prices(30)}, texts{"method": m.Code})
		if slices.ContainsFunc(plain.Rows, has) || !slices.ContainsFunc(chosen.Rows, has) {
			t.Errorf("%s has rows unasked, or none when asked", m.Code)
		}
	}
}

func TestBaselsOrdering(t *testing.T) {
	for _, c := range []struct {
		names [2]string
		want  Ordering
	}{
		{[2]string{"Investment", "High yield"}, Supported},
		{[2]string{"Non-investment grade", "IG"}, Contradicted},
		{[2]string{"Investment banks", "Speculative"}, Untested},
	} {
		sectors := []example.Sector{
			{Name: c.names[0], Size: 10, Rho: 0.6, Loading: 0.5}, {Name: c.names[1], Size: 10, Rho: 0.1, Loading: 0.5},
		}
		r, _ := compute(t, texts{"data": example.Prices(1, sectors, example.Economy(1, 100))}, nil)
		if tests := r.BlockModel.Tests.Verdict; tests.Ordering != c.want || !tests.Differ {
			t.Errorf("%v: %+v, want ordering %v", c.names, tests, c.want)
		}
	}
}

func TestASectorOfOneFirmIsNotHandedOver(t *testing.T) {
	inputs := texts{"data": prices(30), "sectors": "ticker,sector\nAA01,Alone\nAB01,Energy\nAB02,Energy\nAB03,Energy"}
	r, _ := compute(t, inputs, texts{"method": "block", "drift": "mean-reverting"})
	if r.Rhos[0].Defined() || r.BlockModel.Rhos[0].Defined() || !r.BlockModel.Rhos[1].Defined() {
		t.Errorf("ρs %v, and by the block model %v", figure.Values(r.Rhos), figure.Values(r.BlockModel.Rhos))
	}
	if slices.ContainsFunc(r.Calibration.Sectors, func(s stresstab.CalibratedSector) bool { return s.Rho.Group == "Alone" }) {
		t.Error("the sector without a ρ is handed over")
	}
}
