package migrationstab

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
)

func TestAMildShockIsNamedAndHasTheTailBesideIt(t *testing.T) {
	economy := example.Economy(1, 20)
	sectors := []example.Sector{{Name: "Large", Size: 900, Rho: 0.1, Loading: 0.7}, {Name: "Small", Size: 60, Rho: 0.1, Loading: -0.95}}
	inputs := tabtest.Texts{"data": example.Migrations(1, sectors, economy), "macro": example.Output(economy)}
	r, report := tabtest.Run(t, Tab, inputs, tabtest.Texts{"bootstrap": "0"})
	f, _ := tabtest.Finding(report, counts.MildStress)
	if r.Macro.Worst >= 0 || len(f.Concerns.Groups) != 1 || f.Concerns.Groups[0] != "Small" {
		t.Errorf("the shock is %v, and the finding %+v", r.Macro.Worst, f)
	}
	m, worst := r.Transitions[1], len(r.Data.Grades)-1
	shocked, baseline, tail := m.Shocked[worst][worst+1], m.Probabilities[worst][worst+1], m.Tail[worst][worst+1]
	if !(shocked < baseline && baseline < tail) {
		t.Errorf("the PD is %v given the shock, %v at baseline and %v in the tail", shocked, baseline, tail)
	}
}
