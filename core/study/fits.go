package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/choice"
)

// The methods that are forms of the data's own likelihood.
const (
	restricted = "reml"
	classical  = "classical"
)

// fit is one method applied to a trial's data, with the numbers to be read off it.
type fit struct {
	method  string
	stream  string // the method whose random numbers it takes, if not its own
	grade   string // the end of its targets' names, for a grade on its own
	slow    bool   // resampled only with AllErrors
	exact   bool   // known to need no replicates for its interval
	apply   func(d Design, data []defaults.Series, rng *rand.Rand) calibrate.Result
	targets []reading
}

type reading struct {
	parameter string
	number    int // in the result; −1 is the last
}

func (s Study) fits() ([]fit, error) {
	if err := s.checkSettings(); err != nil {
		return nil, err
	}
	var names []string
	for _, given := range s.Methods {
		name, err := choice.Parse("method", given, methodNames...)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	var fits []fit
	d := s.Designs[0]
	paired := len(d.Groups) == 2
	for _, name := range names {
		if d.RatesAlone && needsCounts(name) {
			return nil, fmt.Errorf("the method %s needs cohort sizes, which rates alone do not give", name)
		}
		var found []fit
		if !s.GammaOnly {
			found = s.within(name)
		}
		if paired && !d.RatesAlone && (name == "mle" || name == restricted && !slices.Contains(names, "mle")) {
			found = append(found, between("mle", calibrate.PairLikelihood))
		}
		if paired {
			found = append(found, together(name)...)
		}
		if found == nil && paired {
			return nil, fmt.Errorf("the method %s gives no γ, so GammaOnly leaves nothing of it", name)
		}
		if found == nil {
			return nil, fmt.Errorf("the method %s needs two groups: give a γ", name)
		}
		fits = append(fits, found...)
	}
	return fits, nil
}

func needsCounts(name string) bool {
	return slices.ContainsFunc(defaults.RhoMethods(), func(m defaults.RhoMethod) bool { return m.Name == name && m.NeedsCounts }) ||
		slices.ContainsFunc(defaults.GammaMethods(), func(m defaults.GammaMethod) bool { return m.Name == name && m.NeedsCounts }) ||
		name == "joint" || name == "two-factor"
}

// within returns a method's fits of the first group's ρ: one, or one for each grade. It is nil if the method gives none.
func (s Study) within(name string) (fits []fit) {
	d, own, base := s.Designs[0], "mle", name
	if d.RatesAlone {
		own = "asymptotic"
	}
	if name == restricted || name == classical {
		base = own
	}
	method, err := defaults.RhoMethodNamed(base)
	if err != nil {
		return nil
	}
	model := history.Model{Restricted: name == restricted}
	if base == own && name != classical {
		model.MaxPhi = s.MaxPhi
	}
	f := fit{method: name, stream: base, slow: model != history.Model{}, exact: base == own, targets: []reading{{"rho", 0}}}
	if model.MaxPhi > 0 {
		f.targets = append(f.targets, reading{Phi, -1})
	}
	if s.SharedGrades && base == own && len(d.Grades) > 1 {
		f.apply = func(_ Design, data []defaults.Series, _ *rand.Rand) calibrate.Result {
			panel, _ := defaults.SharedPanel(data) // simulated counts on one axis
			if f.slow {
				return s.fitHistory(calibrate.Migrations(panel, false), model)
			}
			return calibrate.MigrationRho(calibrate.Migrations(panel, false))
		}
		return []fit{f}
	}
	for g := range max(1, len(d.Grades)) {
		if len(d.Grades) > 1 {
			f.grade = GradeMark + strconv.Itoa(g+1)
		}
		f.apply = func(d Design, data []defaults.Series, _ *rand.Rand) calibrate.Result {
			if f.slow {
				return s.fitHistory(calibrate.Defaults(data[g]), model)
			}
			return calibrate.DefaultRho(method, data[g], defaults.Options{PD: d.parts()[g].meanPD(), Lags: 1})
		}
		fits = append(fits, f)
	}
	return fits
}

// fitHistory returns ρ, followed by a φ that is never resampled.
func (s Study) fitHistory(g *calibrate.Group, model history.Model) calibrate.Result {
	result, fitted := calibrate.History(g, model)
	phi := calibrate.Number{Value: math.NaN()}
	if fitted != nil {
		phi.Value = fitted.PhiEstimate(estimate.Inference{}).Value
	}
	if s.AllErrors && !math.IsNaN(phi.Value) {
		phi.Exact = fitted.PhiEstimate
	}
	result.Numbers = append(result.Numbers, phi)
	return result
}

func between(name string, method calibrate.PairMethod) fit {
	return fit{method: name, targets: []reading{{"gamma", 0}},
		apply: func(_ Design, data []defaults.Series, rng *rand.Rand) calibrate.Result {
			return calibrate.Between(method, []*calibrate.Group{calibrate.Defaults(data[0]), calibrate.Defaults(data[1])}, rng)
		}}
}

// together returns the fits of a method that takes both groups at once.
func together(name string) (fits []fit) {
	for _, m := range defaults.GammaMethods() {
		if m.Name == name {
			fits = append(fits, between(name, calibrate.PairOfDefaults(m)))
		}
	}
	for _, m := range calibrate.JointMethods() {
		if m.Name != name {
			continue
		}
		last := "rho-between"
		if name == "joint" {
			last = "gamma"
		}
		fits = append(fits, fit{method: name, targets: []reading{{"rho", 0}, {"rho2", 2}, {last, -1}},
			apply: func(d Design, data []defaults.Series, _ *rand.Rand) calibrate.Result {
				pds := []float64{d.Groups[0].meanPD(), d.Groups[1].meanPD()}
				return calibrate.Joint(m, data, calibrate.HeldPDs{Hold: true, Values: pds})
			}})
	}
	return fits
}
