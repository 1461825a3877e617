package migrationstab

import (
	"fmt"
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/stress"
)

func TestALongHistoryPredictsTheTrueDowngradeQuantile(t *testing.T) {
	const obligors, rho = 2000, 0.1
	rng, text, rates := numeric.Stream(1, "downgrades", 0), "year,from,A,B,D\n", []float64{0.08, 0.04}
	for year := range 150 {
		f := rng.NormFloat64()
		down := func(p float64) float64 {
			return numeric.Binomial(rng, obligors, numeric.CDF((numeric.Quantile(p)+math.Sqrt(rho)*f)/math.Sqrt(1-rho)))
		}
		a, b := down(rates[0]), down(rates[1])
		text += fmt.Sprintf("%d,A,%v,%v,0\n%[1]d,B,0,%[4]v,%[5]v\n", 1900+year, obligors-a, a, obligors-b, b)
	}
	r, _ := tabtest.Run(t, Tab, tabtest.Texts{dataInput.Name: text}, tabtest.Texts{"bootstrap": "0", counts.UncertaintyKey: "true"})
	for grade, rate := range rates {
		// A quantile from 150 years has a standard error of about 8%.
		want := stress.DefaultRate{PD: rate, Rho: rho, Obligors: obligors}.Quantile(0.99)
		if got := r.Downgrades[grade].Q99.Value; !(math.Abs(got/want-1) < 0.24) {
			t.Errorf("grade %d: 99%% is %v, want %v", grade, got, want)
		}
	}
}
