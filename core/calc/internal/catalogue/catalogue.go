// Package catalogue names and explains the estimators on default data, for every
// workspace that applies them.
package catalogue

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
)

// The methods that a workspace refers to on their own.
var (
	MLE            = Rho("mle")
	Asymptotic     = Rho("asymptotic")
	PairLikelihood = Gamma("mle")
	Kendall        = Gamma("kendall")
	// Simulating lists the estimators of γ that draw panels of their own, and so are slow.
	Simulating = []*figure.Method{Gamma("im2"), Gamma("im3")}
)

// Rho returns the words for an estimator of ρ, of one group or of all jointly.
func Rho(code string) *figure.Method { return find(rhoMethods, code) }

// Gamma returns the words for an estimator of γ.
func Gamma(code string) *figure.Method { return find(gammaMethods, code) }

// find takes only the codes that the estimators give themselves, and a test holds that each is here.
func find(methods []*figure.Method, code string) *figure.Method {
	at := slices.IndexFunc(methods, func(m *figure.Method) bool { return m.Code == code })
	if at < 0 {
		panic("the catalogue lacks the method " + code)
	}
	return methods[at]
}

// Choices lists the estimators for the option that selects them. Any that a
// workspace adds stand after those of ρ.
func Choices(own ...*figure.Method) (choices []form.Choice) {
	add := func(m *figure.Method, suffix string) {
		if !slices.ContainsFunc(choices, func(c form.Choice) bool { return c.Value == m.Code }) {
			choices = append(choices, form.Choice{Value: m.Code, Label: m.Name + suffix})
		}
	}
	for _, m := range defaults.RhoMethods() {
		add(Rho(m.Name), "")
	}
	for _, m := range calibrate.JointMethods() {
		add(Rho(m.Name), "")
	}
	for _, m := range own {
		add(m, "")
	}
	for _, m := range defaults.GammaMethods() {
		add(Gamma(m.Name), ", for the factor correlation γ")
	}
	return choices
}
