package studytab

import (
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
)

const (
	presetKey   = "preset"
	periodsKey  = "periods"
	obligorsKey = "obligors"
	pdKey       = "pd"
	rhoKey      = "rho"
	gammaKey    = "gamma"
	trialsKey   = "trials"

	noPreset = "none"
)

// Settings are the options, parsed and checked.
type Settings struct {
	Preset string

	Periods, Obligors int
	PD, Rho           float64
	Gamma, Rho2       float64  // NaN if not given
	Methods           []string // nil for the default

	Trials     int // 0 if not given
	Replicates int
	Level      float64
	Seed       uint64
	AllErrors  bool
}

func options(s *Settings) []option.Option {
	design, trials := option.Group{Title: "Design", Place: form.Open}, option.Group{Title: "Trials", Place: form.Open}
	list := []option.Option{
		option.OneOf(design.About(presetKey, "Published design", "Takes the place of the design and methods below."), &s.Preset,
			option.Is(noPreset, "None: use my design"),
			option.Is("demey-a", "Demey, Table A"), option.Is("demey-b", "Demey, Table B"),
			option.Is("demey-c", "Demey, Table C"), option.Is("demey-d", "Demey, Table D"),
			option.Is("meyer-25", "Meyer's grid, T = 25"), option.Is("meyer-50", "Meyer's grid, T = 50")),
	}
	for _, own := range []option.Option{
		design.About(periodsKey, "Periods", "The length of each simulated history.").Whole("20", 2, 20_000, &s.Periods),
		design.About(obligorsKey, "Cohort size", "Obligors in each period.").Whole("1000", 2, 1_000_000_000, &s.Obligors),
		design.About(pdKey, "True PD", "For one period.").Number("1%", 1e-9, 0.999, &s.PD),
		design.About(rhoKey, "True ρ", "The asset correlation.").Number("12%", 0, 0.999, &s.Rho),
		design.About(gammaKey, "True γ", "Adds a second group, whose factor has this correlation with the first's.").
			Number("", -1, 1, &s.Gamma),
		design.About("rho2", "Second group's ρ", "Without it, the same as the first's.").Number("", 0, 0.999, &s.Rho2),
		design.About(option.MethodKey, "Methods", "Without it, maximum likelihood. Those for γ need a true γ.").
			Methods(catalogue.Choices(), &s.Methods),
	} {
		list = append(list, own.When(presetKey, noPreset))
	}
	return append(list,
		trials.About(trialsKey, "Trials", "Without it, 1,000 or the published design's number.").Whole("", 2, 100_000, &s.Trials).Keep(),
		trials.Replicates(&s.Replicates), trials.Level(&s.Level), trials.Seed(&s.Seed),
		trials.AllErrors("Also compute coverage and adjusted values for a published design.", &s.AllErrors),
	)
}
