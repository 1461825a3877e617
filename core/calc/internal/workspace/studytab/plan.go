package studytab

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/study"
)

// The trials of the user's own design, unless they are given. A persistent fit takes far longer than a classical one.
const usualTrials, slowTrials = 1000, 200

// plan returns the published design that was chosen, or the user's own as one without a name.
func (s Settings) plan() (study.Preset, error) {
	for _, p := range study.Presets() {
		if p.Name != s.Preset {
			continue
		}
		p.Study.Seed = s.Seed
		// The papers print neither coverage nor adjusted values, and those would take most of the time.
		if s.AllErrors {
			p.Study.Level, p.Study.Replicates = s.Level, s.Replicates
		}
		return p, nil
	}
	d, err := s.design()
	if err != nil {
		return study.Preset{}, err
	}
	own := study.Preset{Trials: usualTrials, Study: study.Study{
		Designs: []study.Design{d}, Methods: s.methods(d), Level: s.Level, Replicates: s.Replicates, Seed: s.Seed,
		SharedGrades: (s.Grades == shared || s.Grades == whereGraded && d.Grades != nil) && !d.RatesAlone, AllErrors: s.AllErrors,
	}}
	if s.Persistence == autoregressive {
		own.Study.MaxPhi = history.MaxPhi(float64(s.PerYear))
	}
	if s.beyondClassical() {
		own.Trials = slowTrials
	}
	return own, nil
}

func (s Settings) beyondClassical() bool {
	return s.Persistence == autoregressive || s.Model == option.Recommended
}

func (s Settings) design() (study.Design, error) {
	grades, err := s.grades()
	if err != nil {
		return study.Design{}, err
	}
	first := study.Group{Obligors: grades[0].Obligors, PD: grades[0].PD, Rho: s.Rho}
	d := study.Design{Periods: s.Periods, Groups: []study.Group{first}, Phi: s.Phi}
	d.RatesAlone = s.Rates || slices.ContainsFunc(grades, func(g study.Grade) bool { return math.IsInf(g.Obligors, 1) })
	if len(grades) > 1 {
		d.Grades = grades
	}
	if math.IsNaN(s.Gamma) {
		return d, nil
	}
	if d.Grades != nil {
		return d, option.Problem(gammaKey, "a study has either several grades or a second group; give one PD, or no γ")
	}
	second := first
	if !math.IsNaN(s.Rho2) {
		second.Rho = s.Rho2
	}
	d.Groups, d.Gamma = append(d.Groups, second), s.Gamma
	return d, nil
}

func ownLikelihood(d study.Design) *figure.Method {
	if d.RatesAlone {
		return catalogue.Asymptotic
	}
	return catalogue.MLE
}

// methods returns those chosen, the leading one first. To choose all is to choose all that suit the design.
// The classical estimate stands beside those of any other model.
func (s Settings) methods(d study.Design) []string {
	own, reml, methods := ownLikelihood(d).Code, catalogue.REML.Code, slices.Clone(s.Methods)
	plain := slices.DeleteFunc(slices.Clone(methods), func(m string) bool { return m == reml })
	switch {
	case len(methods) == 0:
		methods = []string{own}
	case len(plain) == len(catalogue.Choices()):
		methods = slices.DeleteFunc(methods, func(m string) bool {
			return study.Study{Designs: []study.Design{d}, Methods: []string{m}}.Check() != nil
		})
	case slices.Equal(plain, []string{catalogue.MLE.Code}):
		methods[slices.Index(methods, catalogue.MLE.Code)] = own
	}
	if at := slices.Index(methods, reml); at > 0 && s.Model == option.Recommended {
		methods = slices.Insert(slices.Delete(methods, at, at+1), 0, reml)
	}
	if s.beyondClassical() {
		methods = append(methods, catalogue.Classical.Code)
	}
	return methods
}

// review enters the findings on the user's own design.
func (s Settings) review(l *figure.Ledger, planned study.Study) {
	d := planned.Designs[0]
	if math.IsNaN(s.Gamma) && !math.IsNaN(s.Rho2) {
		l.Unused(secondRhoUnused)
	}
	if d.RatesAlone && d.Grades != nil && s.Grades != separate {
		l.Unused(sharingUnused)
	}
	if !s.Curve && (s.Width != usualWidth || s.CurveTrials != usualCurveTrials) {
		l.Find(curveOff)
	}
	if planned.MaxPhi > 0 && d.Phi > planned.MaxPhi {
		l.Find(phiBeyondBound(planned.MaxPhi))
	}
}
