package stress

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

func manyParts(obligors float64) Predictive {
	p := Predictive{Obligors: obligors}
	for i := range 200 {
		p.Parts = append(p.Parts, Part{Weight: float64(1 + i%7), PD: 0.002 * float64(1+i%23), Rho: 0.8 * math.Pow(float64(i)/200, 3)})
	}
	return p
}

func TestAPredictiveLawIsTheAverageOfItsParts(t *testing.T) {
	for _, obligors := range []float64{0, 1, 30, 1000, 1e6} {
		p := manyParts(obligors)
		for _, rate := range []float64{-1, 0, 0.003, 0.02, 0.2, 0.9, 1} {
			want := p.average(func(d DefaultRate) float64 { return d.CDF(rate) })
			if got := p.CDF(rate); !(math.Abs(got-want) < 1e-7) {
				t.Errorf("%v obligors: CDF(%v) = %v, want %v", obligors, rate, got, want)
			}
		}
		if q := p.Quantile(0.999); p.CDF(q) < 0.999 || p.CDF(q-max(1e-9, min(obligors, 1/obligors))) >= 0.999 {
			t.Errorf("%v obligors: %v is not the least rate that reaches 99.9%%", obligors, q)
		}
	}
}

func TestIndependentRatesGiveStudentsLaw(t *testing.T) {
	var panel probit.Panel
	y := numeric.Normals(numeric.Stream(1, "rates", 0), 15)
	for i := range y {
		y[i] = -2.2 + 0.3*y[i]
		panel.Rates = append(panel.Rates, probit.Rate{Value: numeric.CDF(y[i]), Known: probit.Exact})
	}
	fit, err := history.Maximise(panel, history.Model{})
	if err != nil {
		t.Fatal(err)
	}
	law, _ := fit.Law()
	p, err := NewPredictive(law, 0, 0)
	mean, sd := stat.MeanStdDev(y, nil)
	want := numeric.CDF(mean + sd*math.Sqrt(1+1.0/15)*distuv.StudentsT{Sigma: 1, Nu: 14}.Quantile(0.999))
	if got := p.Quantile(0.999); err != nil || !(math.Abs(got/want-1) < 2e-3) {
		t.Errorf("99.9%% is %v (%v), want %v", got, err, want)
	}
}

func TestAYearsPeriodsShareTheCutoffsError(t *testing.T) {
	point := history.Point{Weight: 1, Rho: 0.1, Phi: 0.6, Down: []history.Normal{{Mean: -2.8, SD: 0.2}}}
	p, err := NewYearlyPredictive(history.Law{point}, 0, 0, 4)
	if err != nil {
		t.Fatal(err)
	}
	const years = 200_000
	rng, q, breaches := numeric.Stream(1, "years", 0), p.Quantile(0.99), 0.0
	for range years {
		cutoff, survive := -2.8+0.2*rng.NormFloat64(), 1.0
		for _, f := range history.Factors(4, point.Phi, rng) {
			survive *= numeric.CDF(-cutoff - f/3)
		}
		if 1-survive > q {
			breaches++
		}
	}
	if share := breaches / years; math.Abs(share-0.01) > 0.001 {
		t.Errorf("%v of simulated years exceed the 99%% quantile", share)
	}
}

func TestBadPredictiveLawsAreRefused(t *testing.T) {
	for _, p := range []Predictive{{}, {Parts: []Part{{Weight: -1}}}, {Parts: []Part{{Weight: 1, PD: 2}}}, manyParts(0.5)} {
		if p.Check() == nil || !math.IsNaN(p.Mean()) || !math.IsNaN(p.CDF(0.1)) || !math.IsNaN(p.Quantile(0.9)) {
			t.Errorf("%v was taken for a law", p)
		}
	}
	law := history.Law{{Weight: 1, Down: []history.Normal{{Mean: math.NaN()}}}}
	for grade := -1; grade < 2; grade++ {
		if _, err := NewPredictive(law, grade, 0); err == nil {
			t.Errorf("grade %d has a law", grade)
		}
	}
}

func BenchmarkPredictiveQuantile(b *testing.B) {
	p := manyParts(1e6)
	for b.Loop() {
		p.Quantile(0.999)
	}
}
