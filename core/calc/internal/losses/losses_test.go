package losses

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var near = testenv.Near

// tab runs a portfolio's text with one ρ, a loading of 0.6 and a γ of 50%.
func tab(shocks ...float64) workspace.Descriptor[Settings, *Result] {
	return workspace.Descriptor[Settings, *Result]{
		About:   workspace.About{Name: "losses", Inputs: []workspace.Input{{Slot: form.Slot{Name: "book"}}}},
		Options: func(s *Settings) []option.Option { return s.Options(option.Group{}, option.Group{}) },
		Run: func(w *work.Work, s Settings) (*Result, error) {
			p, err := work.Read(w, "book", portfoliodata.Reader{LGD: math.NaN()}.Read)
			if err != nil {
				return nil, err
			}
			m := stress.Model{Gamma: corrmatrix.Uniform(len(p.Sectors), 0.5), Horizon: max(1, len(shocks)), OneIn: 25, Shocks: shocks}
			m.Sectors = slices.Repeat([]stress.Sector{{Rho: stress.FixedRho(0.12), Loading: 0.6}}, len(p.Sectors))
			for _, l := range p.Positions {
				m.Loans = append(m.Loans, stress.Loan{Sector: l.Sector, Count: l.Count, PD: l.PD, Exposure: l.Face, LGD: l.LGD})
			}
			return Simulate(w, Book{Model: m, Portfolio: p, Basel: stress.FixedRho(0.2)}, s)
		},
		Layout: func(r *Result) []report.Section {
			return []report.Section{{Blocks: slices.Concat(r.Answer(""), r.Sources(), r.Sureness(), r.Years(), r.Reversal(), r.Measures())}}
		},
	}
}

func run(t *testing.T, book string, options tabtest.Texts, shocks ...float64) (*Result, *report.Report) {
	t.Helper()
	return tabtest.Run(t, tab(shocks...), tabtest.Texts{"book": book}, tabtest.With(tabtest.Texts{PathsKey: "20000"}, options))
}

const flat = "sector,PD,exposure,LGD,count\nLoans,1%,2,50%,1000"

func namedBook() string {
	text := "borrower,sector,rating,PD,exposure,LGD\n"
	for i := range 90 {
		text += fmt.Sprintf("Firm %d,%s,%s,%d%%,%d,45%%\n", i/2, []string{"Oil", "Gas"}[i/2%2], []string{"BB", "B"}[i/60], 1+3*(i/60),
			10+i*i)
	}
	return text
}

func TestEverySplitAddsUpToTheShortfallInRowsAndTables(t *testing.T) {
	for split, parts := range map[Split]int{BySector: 2, ByGrade: 2, ByName: 45} {
		for _, sampling := range []Sampling{Plain, TailSampled} {
			r, out := run(t, namedBook(), tabtest.Texts{"contributions": string(split), samplingKey: string(sampling)})
			sums, rows := map[[2]string]float64{}, 0
			for _, row := range out.Rows {
				if row.Quantity == esContribution.Code {
					sums[[2]string{row.Method, row.Other}], rows = sums[[2]string{row.Method, row.Other}]+row.Value, rows+1
				}
			}
			near(t, "rows", float64(rows), float64(4*parts), 0)
			for scenario, measures := range r.Outcome.Portfolio {
				for k, tail := range measures.Tails[Tail99:] {
					es := tail.Shortfall
					near(t, "the rows' sum", sums[[2]string{es.Method.Code, es.Other}], es.Value, 1e-6)
					for _, s := range r.Shares {
						loss, exposure := 0.0, 0.0
						for _, p := range s.Parts {
							loss, exposure = loss+p.Loss[scenario][k].Value, exposure+p.Exposure
						}
						near(t, "the table's sum", loss, r.Outcome.Losses[scenario].Shortfall[Tail99+k].Value, 1e-6)
						near(t, "the exposure", exposure, r.Exposure.Value, 1e-6)
					}
				}
			}
		}
	}
}

func TestAFlatBookHasItsExactLossesUnderEveryVariant(t *testing.T) {
	r, _ := run(t, flat, tabtest.Texts{samplingKey: "tail", "sensitivities": "true"})
	matches := func(f *figure.Figure, rho, obligors float64) {
		law := stress.DefaultRate{PD: 0.01, Rho: rho, Obligors: obligors}
		near(t, f.Method.Code, f.Value, 1000*law.Quantile(0.999), 4*f.SE+1)
	}
	base := r.Outcome.Losses[stress.Baseline]
	near(t, "the expected loss", base.Expected.Value, 10, 1e-12)
	matches(base.Loss[Tail999], 0.12, 1000)
	matches(r.Concentration.Granular[1], 0.12, 0)
	near(t, "the gap", r.Concentration.Gap[1].Value, base.Loss[Tail999].Value-r.Concentration.Granular[1].Value, 1e-9)
	near(t, "the index", r.Concentration.Names.Value, 0.001, 1e-12)
	loading := math.Sqrt(0.12)
	rhos := map[string]float64{"basel": 0.2, "loading-up": math.Pow(loading+0.1, 2), "loading-down": math.Pow(loading-0.1, 2),
		"loading-0": 0, "loading-1": 0.999999, "flat-30": 0.3, "flat-80": 0.8}
	for _, v := range r.Variants {
		if rho, found := rhos[v.Method.Code]; found {
			matches(v.Loss[1], rho, 1000)
			delete(rhos, v.Method.Code)
		}
	}
	if len(rhos) > 0 {
		t.Errorf("no variants %v", rhos)
	}
}

func TestYearsAddUpAndTheReverseShockGivesItsLoss(t *testing.T) {
	r, _ := run(t, flat, tabtest.Texts{ReverseKey: "1.5%"}, -2, -1, 0)
	for scenario, years := range r.Outcome.Years {
		sum := years[0].Expected.Value + years[1].Expected.Value + years[2].Expected.Value
		near(t, "the years' sum", sum, r.Outcome.Losses[scenario].Expected.Value, 1e-9)
	}
	near(t, "three years' expected loss", r.Outcome.Losses[stress.Baseline].Expected.Value, 1000*(1-math.Pow(0.99, 3)), 1e-9)
	shock := r.Reverse.Answers[0].Shock.Value
	near(t, "the loss at the shock", 1000*stress.DefaultRate{PD: 0.01, Rho: 0.12}.GivenShock(0.6, shock).Mean(), 30, 1e-6)
	if r, _ := run(t, flat, tabtest.Texts{ReverseKey: "1,500"}); r.Reverse.Answers[0].Shock.Defined() {
		t.Error("a shock loses more than the LGD")
	}
}

func TestTheRemediesOfAnImpreciseTailMakeItMorePrecise(t *testing.T) {
	for _, options := range []tabtest.Texts{{PathsKey: "6000"}, {PathsKey: "100", samplingKey: "tail"}} {
		before, out := run(t, flat, options)
		f, found := tabtest.Finding(out, Imprecise)
		if !found {
			t.Fatalf("%v: no finding", options)
		}
		after, _ := run(t, flat, tabtest.With(options, f.Remedies[0].Options))
		errorOf := func(r *Result) float64 { return r.Outcome.Portfolio[stress.Baseline].Tails[Tail999].Shortfall.SE }
		if !(errorOf(after) < 0.75*errorOf(before)) {
			t.Errorf("%v: the error goes from %v to %v", options, errorOf(before), errorOf(after))
		}
	}
}

func TestALargeNameIsNeverMissedInSilence(t *testing.T) {
	const book = "name,PD,exposure,LGD,count\nSmall,1%%,10,45%%,1000\nGiant,%v%%,100000,45%%,1"
	var undrawn, jumps int
	for seed := range 8 {
		options := tabtest.Texts{"seed": strconv.Itoa(seed)}
		r, out := run(t, fmt.Sprintf(book, 0.002), options)
		if f, found := tabtest.Finding(out, NeverDrawn); found && undrawn == 0 {
			r, out = run(t, fmt.Sprintf(book, 0.002), tabtest.With(options, f.Remedies[0].Options))
			undrawn++
		}
		_, flagged := tabtest.Finding(out, NeverDrawn)
		if shortfall := r.Outcome.Losses[stress.Baseline].Shortfall[Tail999]; !flagged && shortfall.Value < 0.02*45000 {
			t.Errorf("seed %d: the shortfall is %v, less than the large name alone gives", seed, shortfall.Value)
		}
		_, out = run(t, fmt.Sprintf(book, 0.1), options)
		if _, found := tabtest.Finding(out, AtAJump); found {
			jumps++
		}
	}
	if undrawn == 0 || jumps < 6 {
		t.Errorf("%d names undrawn, and %d jumps", undrawn, jumps)
	}
}

func TestRepeatedNamesCanBeMadeOneBorrower(t *testing.T) {
	const book = "name,PD,exposure,LGD\nAcme,1%,100,100%\nAcme,1%,100,100%\nBeta,1%,100,100%"
	_, out := run(t, book, nil)
	f, _ := tabtest.Finding(out, portfoliodata.RepeatedNames)
	w := work.New(work.Setup{Inputs: []work.Input{{Slot: form.Slot{Name: "book"}, Source: table.Source{Text: book,
		Overrides: f.Remedies[0].Overrides}}}})
	r := testenv.Must(tab().Compute(w, nil))
	tabtest.Finish(w)
	near(t, "the index", r.Concentration.Names.Value, 5.0/9, 1e-12)
}

func TestBorrowersThatDisagreeAreNamed(t *testing.T) {
	_, out := run(t, "borrower,sector,PD,exposure,LGD\nAcme,Oil,1%,5,45%\nAcme,Gas,2%,7,45%\nBolt,Oil,1%,5,45%\nBolt,Oil,1%,9,45%", nil)
	if f, _ := tabtest.Finding(out, MixedBorrowers); !strings.Contains(f.Text, "Acme") || strings.Contains(f.Text, "Bolt") {
		t.Errorf("the finding is %q", f.Text)
	}
}

func TestAmountsShowNoMoreDigitsThanTheirErrorSupports(t *testing.T) {
	for want, e := range map[string]estimate.Estimate{
		"35,800": {Value: 35812.5, SE: 66}, "35,810": {Value: 35812.5, SE: 25}, "5,963": {Value: 5962.6}, "12.3": {Value: 12.345, SE: 0.2},
		"2,250,000": {Value: 2250000, SE: 200000}, "1,800": {Value: 1845, SE: 112000}, "−1,200,000": {Value: -1234567, SE: 90000},
	} {
		if got := rounded(figure.New(figure.Key{Quantity: lossQuantile}, e)).String(); got != want {
			t.Errorf("%+v is shown as %s, want %s", e, got, want)
		}
	}
}
