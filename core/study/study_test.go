package study_test

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/study"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func run(s study.Study, trials int) [][]float64 {
	results := make([][]float64, trials)
	for i := range results {
		results[i] = s.Trial(i)
	}
	return results
}

func Example() {
	design := study.Design{Periods: 10, Groups: []study.Group{{Obligors: 1000, PD: 0.02, Rho: 0.12}}}
	s := study.Study{Designs: []study.Design{design}, Methods: []string{"mle"}, Level: 0.95, Seed: 1}
	trials := make([][]float64, 500)
	for i := range trials {
		trials[i] = s.Trial(i)
	}
	summary := s.Summarise(trials, 0)
	fmt.Printf("bias %.3f, coverage %.2f\n", summary.Bias.Value, summary.Coverage.Value)
	// Output: bias -0.016, coverage 0.92
}

func TestAdjustmentRemovesMostOfTheBias(t *testing.T) {
	design := study.Design{Periods: 10, Groups: []study.Group{{Obligors: 50_000, PD: 0.02, Rho: 0.12}}}
	s := study.Study{Designs: []study.Design{design}, Methods: []string{"mle"}, Replicates: 10}
	summary := s.Summarise(run(s, 3000), 0)
	testenv.Near(t, "bias", summary.Bias.Value, -0.0125, 0.003)
	testenv.Near(t, "mean adjusted", summary.MeanAdjusted.Value, 0.12, 0.004)
}

// Meyer's Table 2 at T = 25, on fewer trials than the preset's.
func TestMeyersGrid(t *testing.T) {
	preset := study.Presets()[4]
	s := preset.Study
	s.Methods = s.Methods[:2]
	trials := run(s, 216*8)
	for i := range s.Methods {
		bias := s.Summarise(trials, i).Bias
		testenv.Near(t, s.Methods[i], bias.Value, preset.Figures[2*i].Value, 3*bias.SE)
	}
}
