package catalogue

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
)

func TestEveryEstimatorHasWordsAndAChoice(t *testing.T) {
	var methods []*figure.Method
	for _, m := range defaults.RhoMethods() {
		methods = append(methods, Rho(m.Name))
	}
	for _, m := range calibrate.JointMethods() {
		methods = append(methods, Rho(m.Name))
	}
	for _, m := range defaults.GammaMethods() {
		methods = append(methods, Gamma(m.Name))
	}
	methods = append(methods, PairLikelihood)
	if n := len(rhoMethods) + len(gammaMethods); n != len(methods) {
		t.Errorf("%d explanations for %d estimators", n, len(methods))
	}
	offered, headings := map[string]int{}, map[string]bool{}
	for _, c := range Choices() {
		offered[c.Value]++
	}
	for _, m := range methods {
		if m.Name == "" || m.Formula == "" || m.Assumes == "" || m.Use == "" || m.Source == "" || headings[m.Heading] {
			t.Errorf("%+v lacks words of its own", m)
		}
		if offered[m.Code] != 1 {
			t.Errorf("%s is offered %d times", m.Code, offered[m.Code])
		}
		headings[m.Heading] = true
	}
}
