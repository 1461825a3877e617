package studytab

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

type texts = tabtest.Texts

func runQuick(t *testing.T, options texts) (*Result, *report.Report) {
	t.Helper()
	return tabtest.Run(t, Tab, nil, tabtest.With(texts{"trials": "30", "bootstrap": "0"}, options))
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestTheStatisticsObeyTheirIdentities(t *testing.T) {
	r, out := runQuick(t, texts{"method": "mle,asymptotic,amm"})
	if len(r.Targets) != 3 || len(out.Rows) != 3*6 || len(out.Findings) > 0 {
		t.Fatalf("%d targets, %d rows, findings %+v", len(r.Targets), len(out.Rows), out.Findings)
	}
	for _, target := range r.Targets {
		n, bias, sd := float64(len(target.Estimates)), target.Bias.Value, target.SD.Value
		near(t, "the truth", target.Truth, 0.12, 1e-15)
		near(t, "the bias", bias, target.Mean.Value-0.12, 1e-12)
		near(t, "the RMSE", target.RMSE.Value, math.Sqrt(bias*bias+sd*sd*(n-1)/n), 1e-12)
		near(t, "the median", target.Median.Value, (target.Estimates[14]+target.Estimates[15])/2, 1e-12)
		if !(target.Low < target.Median.Value && target.Median.Value < target.High) || target.MeanAdjusted != nil {
			t.Errorf("%+v", target)
		}
	}
}

func TestEveryPresetStandsBesideItsPaper(t *testing.T) {
	if choices := Tab.Form()[0].Choices; len(choices) != len(study.Presets())+1 {
		t.Errorf("the choices are %v", choices)
	}
	for _, p := range study.Presets() {
		if len(p.Study.Designs) > 1 {
			continue // a grid takes seconds
		}
		r, _ := runQuick(t, texts{"preset": p.Name, "trials": "6"})
		if len(r.Published) != len(p.Figures) || r.Targets[0].Coverage != nil {
			t.Fatalf("%s: %d of %d figures, coverage %v", p.Name, len(r.Published), len(p.Figures), r.Targets[0].Coverage)
		}
		for i, c := range r.Published {
			want, ours := p.Figures[i], c.Simulated
			if ours.Quantity.Code != want.Statistic || ours.Method.Code != want.Method || ours.Group != want.Parameter {
				t.Errorf("%s: %+v stands beside %+v", p.Name, ours.Key, want)
			}
			near(t, "the published figure", c.Published.Value, want.Value, 0)
			near(t, "the difference", c.Difference, ours.Value-want.Value, 0)
		}
	}
}

func TestAllMethodsAreThoseThatSuitTheDesign(t *testing.T) {
	parameters := func(options texts) []string {
		r, _ := runQuick(t, tabtest.With(texts{"method": "all", "trials": "2", "periods": "8"}, options))
		seen := map[string]bool{}
		for _, target := range r.Targets {
			seen[target.Parameter] = symbol(target.Parameter) != ""
			if !seen[target.Parameter] {
				t.Errorf("%s has no symbol", target.Parameter)
			}
		}
		return slices.Sorted(maps.Keys(seen))
	}
	if got := parameters(nil); !slices.Equal(got, []string{"rho"}) {
		t.Errorf("one group gives %v", got)
	}
	if got := parameters(texts{"gamma": "50%"}); !slices.Equal(got, []string{"gamma", "rho", "rho-between", "rho2"}) {
		t.Errorf("two groups give %v", got)
	}
}

func TestOneCodeForTwoMethodsExplainsBoth(t *testing.T) {
	r, out := runQuick(t, texts{"gamma": "50%", "trials": "3"})
	if len(out.Methods) != 2 || out.Methods[0].Name != "rho/mle" || out.Methods[1].Name != "gamma/mle" {
		t.Errorf("the methods are %+v", out.Methods)
	}
	if got := out.Term(out.Rows[0]).Method; got != r.Targets[0].Method.Name {
		t.Errorf("ρ is said to be found by %s", got)
	}
}

func TestTrialsLeftOutReachTheirTargetsSimulatedRows(t *testing.T) {
	// With so few defaults a group's ρ is often 0, and then it has no γ.
	_, out := runQuick(t, texts{"method": "imm,dmm", "gamma": "50%", "obligors": "100", "rho": "5%"})
	want := []string{"mean/dmm/gamma", "median/dmm/gamma", "sd/dmm/gamma", "bias/dmm/gamma", "rmse/dmm/gamma"}
	if got := tabtest.Reached(t, out, TrialsLeftOut); !slices.Equal(got, want) {
		t.Errorf("the finding reaches %v", got)
	}
	f, _ := tabtest.Finding(out, TrialsLeftOut)
	if f.Concerns.Test()(report.Row{Quantity: "sd", Method: "dmm", Group: "gamma", Other: publishedMark}, report.Estimated) {
		t.Error("the finding concerns a published figure")
	}
}

func TestASecondRhoWithoutGammaIsUnused(t *testing.T) {
	with, out := runQuick(t, texts{"method": "amm", "rho2": "30%"})
	without, _ := runQuick(t, texts{"method": "amm"})
	near(t, "the mean", with.Targets[0].Mean.Value, without.Targets[0].Mean.Value, 0)
	if rows := tabtest.Reached(t, out, "unused"); rows != nil {
		t.Errorf("the finding reaches %v", rows)
	}
}

func TestButtonsAddWhatTheySay(t *testing.T) {
	for _, options := range []texts{{"method": "amm", "trials": "3"}, {"preset": "demey-c", "trials": "2", "bootstrap": "5"}} {
		_, out := runQuick(t, options)
		r, _ := runQuick(t, tabtest.With(options, tabtest.Actions(out, "")[0].Options))
		if first := r.Targets[0]; first.Coverage == nil || first.MeanAdjusted == nil || !first.MeanAdjusted.Defined() {
			t.Errorf("%v: the button leads to %+v", options, first)
		}
	}
}

func TestAnActionGivesBackItsDesign(t *testing.T) {
	for gamma, groups := range map[float64]int{math.NaN(): 1, -0.25: 2} {
		a := Design{Group: "Retail", Method: "amm", Periods: 12,
			Grades: []study.Grade{{Obligors: 840.6, PD: 0.0123}}, Rho: 0.08, Gamma: gamma}.Action()
		r, _ := runQuick(t, a.Options)
		d := r.Study.Designs[0]
		if a.Workspace != Name || d.Periods != 12 || len(d.Groups) != groups || !slices.Equal(r.Study.Methods, []string{"amm"}) {
			t.Fatalf("%+v gives %+v", a, r.Study)
		}
		near(t, "the cohort", d.Groups[0].Obligors, 841, 0)
		near(t, "the PD", d.Groups[0].PD, 0.0123, 1e-12)
		near(t, "ρ", d.Groups[0].Rho, 0.08, 1e-12)
		if groups == 2 {
			near(t, "γ", d.Gamma, gamma, 1e-12)
		}
	}
}

func TestRefusalsNameTheirOptionAndCause(t *testing.T) {
	for _, c := range []struct {
		options   texts
		key, says string
	}{
		{options: texts{"method": "kendall"}, key: "method", says: "needs two groups"},
		{options: texts{"method": "pooled"}, key: "method", says: "unknown method"},
		{options: texts{"preset": "meyer-25", "trials": "431"}, key: "trials", says: "at least 432 trials"},
		{options: texts{"rho": "12"}, key: "rho", says: "is not a number from"},
	} {
		if p := tabtest.Refusal(t, Tab, nil, c.options); p.Option != c.key || !strings.Contains(p.Message, c.says) {
			t.Errorf("want %q at %s, got %+v", c.says, c.key, *p)
		}
	}
}
