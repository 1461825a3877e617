package study

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func smallStudy() Study {
	return Study{Designs: []Design{{Periods: 10, Groups: []Group{{Obligors: 500, PD: 0.02, Rho: 0.1}}}}, Methods: []string{"JDP"}}
}

func TestABadStudyGivesNoNumber(t *testing.T) {
	for cause, spoil := range map[string]func(*Study){
		"one design":       func(s *Study) { *s = Study{} },
		"not a known":      func(s *Study) { s.Methods = []string{"jpd"} },
		"needs two groups": func(s *Study) { s.Methods = []string{"kendall"} },
		"level":            func(s *Study) { s.Level = 95 },
		"replicates":       func(s *Study) { s.Replicates = -1 },
		"period":           func(s *Study) { s.Designs[0].Periods = -1 },
		"one group or two": func(s *Study) { s.Designs[0].Groups = nil },
		"obligors":         func(s *Study) { s.Designs[0].Groups[0].Obligors = 0 },
		"between 0 and 1":  func(s *Study) { s.Designs[0].Groups[0].Rho = 12 },
	} {
		s := smallStudy()
		spoil(&s)
		testenv.Refused(t, testenv.ErrorOf(s.Targets()), cause)
		if mean := s.Summarise([][]float64{s.Trial(0), s.Trial(1)}, 0).Mean; mean.Defined() || !strings.Contains(mean.Note, cause) {
			t.Errorf("%s: %+v", cause, mean)
		}
	}
}

func TestASummaryNeedsItsTarget(t *testing.T) {
	s := smallStudy()
	trials := [][]float64{s.Trial(0), s.Trial(1)}
	testenv.Near(t, "mean", s.Summarise(trials, 0).Mean.Value, (trials[0][0]+trials[1][0])/2, 1e-15)
	testenv.NaN(t, "mean", s.Summarise(trials, 1).Mean.Value, s.Summarise(trials, -1).Mean.Value, s.Summarise(nil, 0).Mean.Value)
}
