package studytab

import (
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
)

const (
	presetKey      = "preset"
	periodsKey     = "periods"
	obligorsKey    = "obligors"
	pdKey          = "pd"
	rhoKey         = "rho"
	gammaKey       = "gamma"
	trialsKey      = "trials"
	phiKey         = "phi"
	perYearKey     = "periods-per-year"
	ratesKey       = "rates"
	persistenceKey = "persistence"
	gradesKey      = "grades"
	curveKey       = "curve"

	noPreset           = "none"
	recommendedMethods = "mle,reml"

	usualWidth, usualCurveTrials = 0.1, 50 // the defaults of their options
)

// The values of the model's parts, which are those of the Defaults workspace.
const (
	independent, autoregressive   = "none", "ar1"
	separate, shared, whereGraded = "separate", "shared", "auto"
)

// Settings are the options, parsed and checked.
type Settings struct {
	Preset string

	Model               option.Model
	Persistence, Grades string

	Periods, PerYear int
	Cohorts          cohorts
	PDs              []float64 // by grade
	Rho, Phi         float64
	Rates            bool
	Gamma, Rho2      float64  // NaN if not given
	Methods          []string // nil for the default

	Curve       bool
	Width       float64 // wanted of the interval
	CurveTrials int     // for each length

	Trials     int // 0 if not given
	Replicates int
	Level      float64
	Seed       uint64
	AllErrors  bool
}

func options(s *Settings) []option.Option {
	design, trials := option.Group{Title: "Design", Place: form.Open}, option.Group{Title: "Trials", Place: form.Open}
	list := []option.Option{
		option.OneOf(design.About(presetKey, "Published design", "Takes the place of the model, design and methods."), &s.Preset,
			option.Is(noPreset, "None: use my design"),
			option.Is("demey-a", "Demey, Table A"), option.Is("demey-b", "Demey, Table B"),
			option.Is("demey-c", "Demey, Table C"), option.Is("demey-d", "Demey, Table D"),
			option.Is("meyer-25", "Meyer's grid, T = 25"), option.Is("meyer-50", "Meyer's grid, T = 50")),
	}
	parts, length := option.ModelParts, option.Group{Title: "How many years would I need?"}
	for _, own := range []option.Option{
		option.ModelSwitch(&s.Model),
		option.OneOf(parts.About(persistenceKey, "Persistence", "Whether the likelihoods let the factor persist. True φ sets whether it does."),
			&s.Persistence, option.Is(independent, "None: independent periods"), option.Is(autoregressive, "Autoregressive"),
		).Recommend(autoregressive),
		option.OneOf(parts.About(gradesKey, "Grades", "Whether the likelihoods give all grades one factor and one ρ."), &s.Grades,
			option.Is(separate, "Each grade on its own"), option.Is(shared, "Shared"),
			option.Is(whereGraded, "Shared where there are several"),
		).Recommend(whereGraded),
		design.About(periodsKey, "Periods", "The length of each simulated history.").Whole("20", 2, 20_000, &s.Periods),
		design.About(obligorsKey, "Cohort size", "Obligors in each period: one number, one a grade such as 800; 300, or infinite.").
			Parsed("1000", s.Cohorts.set),
		design.About(pdKey, "True PD", "For one period. Several, such as 0.5%; 3%, are grades on one factor.").Parsed("1%", s.setPDs),
		design.About(rhoKey, "True ρ", "The asset correlation.").Number("12%", 0, 0.999, &s.Rho),
		design.About(phiKey, "True φ", "The correlation of one period's factor with the next.").Number("0", 0, 0.999, &s.Phi),
		design.About(perYearKey, "Periods in a year", "4 for quarters. It sets the bound on the fitted φ, which is 0.9 a year.").
			Whole("1", 1, 366, &s.PerYear),
		design.About(ratesKey, "Rates alone", "The estimators see default rates without cohort sizes.").Switch(&s.Rates),
		design.About(gammaKey, "True γ", "Adds a second group, whose factor has this correlation with the first's.").
			Number("", -1, 1, &s.Gamma),
		design.About("rho2", "Second group's ρ", "Without it, the same as the first's.").Number("", 0, 0.999, &s.Rho2),
		design.About(option.MethodKey, "Methods", "Without it, maximum likelihood. Those for γ need a true γ.").
			Methods(catalogue.Choices(catalogue.REML), &s.Methods).Recommend(recommendedMethods),
		length.About(curveKey, "Curve over the history's length", "Repeats the leading method on 5 to 160 years. It is slow.").Switch(&s.Curve),
		length.About("width", "Wanted width", "Of the interval, from end to end: 10% is, say, 8% to 18%.").Number("10%", 1e-4, 1, &s.Width),
		length.About("curve-trials", "Trials for each length", "More make the curve smoother.").Whole("50", 2, 10_000, &s.CurveTrials),
	} {
		list = append(list, own.When(presetKey, noPreset))
	}
	return append(list,
		trials.About(trialsKey, "Trials", "Without it, 1,000; 200 with persistence or the recommended model; or the published design's number.").
			Whole("", 2, 100_000, &s.Trials).Keep(),
		trials.Replicates(&s.Replicates), trials.Level(&s.Level), trials.Seed(&s.Seed),
		trials.AllErrors("Also resample the persistent and restricted fits, and compute coverage for φ and for a published design.", &s.AllErrors),
	)
}
