package stresstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
)

// The keys of the options that refusals name.
const (
	correlationsKey = "correlations"
	horizonKey      = "horizon"
	rhoKey          = "rho"
	loadingKey      = "loading"
	phiKey          = "phi"
)

// Correlations says where the simulated ρ come from.
type Correlations string

// The sources of ρ. Entered is no choice of the option: it follows from Settings.Rho.
const (
	Raw      Correlations = "raw"
	Adjusted Correlations = "adjusted"
	Upper    Correlations = "upper"
	Basel    Correlations = "basel"
	Entered  Correlations = "entered"
)

// Settings are the options, parsed and checked. An optional number that was not given is NaN.
type Settings struct {
	Model        option.Model
	Gaps         Gaps
	Shock        Shock
	OneIn        float64
	Correlations Correlations

	Rate, Recovery float64
	Horizon        int // 0 if not given
	Losses         losses.Settings

	Rho, Loading, Gamma, Phi float64 // for all sectors
	WorstShock, MacroSD      float64
	Exposure                 basel.Exposure

	Series seriesSettings
}

func options(s *Settings) []option.Option {
	scenario := option.Group{Title: "Scenario", Place: form.Leading}
	valuation := option.Group{Title: "Valuation and simulation"}
	uniform := option.Group{Title: "One value for all sectors"}
	macro := option.Group{Title: "Macro options"}
	return slices.Concat([]option.Option{
		option.ModelSwitch(&s.Model),
		scenario.About(ShockKey, "Macro shock",
			"Standard deviations (-2), a path by year (-2; -1), percent of trend (-3%), or worst. Without it, the 1-in-N tail.").
			Parsed("", s.Shock.Set).As(form.Scenario),
		scenario.OneIn(&s.OneIn).When(ShockKey, ""),
		option.OneOf(scenario.About(correlationsKey, "Correlations", "Which of the calibration's values of ρ to use."), &s.Correlations,
			option.Is(Raw, "As estimated"), option.Is(Adjusted, "Bias-adjusted"),
			option.Is(Upper, "Upper bound"), option.Is(Basel, "Basel")),

		valuation.About("rate", "Risk-free rate", "Continuously compounded.").Number("3%", -0.2, 1, &s.Rate).Keep(),
		valuation.About("recovery", "Recovery", "Of a defaulted bond's face.").Number("40%", 0, 1, &s.Recovery).Keep(),
		valuation.About(horizonKey, "Horizon, years", "Without it, one year or the length of the path.").Whole("", 1, maxYears, &s.Horizon),
	}, s.Losses.Options(scenario, valuation), []option.Option{
		uniform.About(rhoKey, "Asset correlation ρ", "Takes the place of the sector parameters' ρ.").Number("", 0, 1, &s.Rho),
		uniform.About(loadingKey, "Macro loading b", "Takes the place of the sector parameters' loadings.").Number("", -1, 1, &s.Loading),
		uniform.About(phiKey, "Persistence φ", "Of the factors from year to year. Takes the place of the sector parameters' persistence.").
			Number("", 0, 0.999, &s.Phi),
		uniform.About("gamma", "Factor correlation γ", "For every pair, where there is no γ matrix.").Number("100%", -1, 1, &s.Gamma),

		macro.About(worstShockKey, "Worst observed shock", "In standard deviations.").Number("", -maxShock, maxShock, &s.WorstShock),
		macro.About(macroSDKey, "Deviation of the cycle", "As a share of trend, for shocks in percent.").Number("", 1e-6, 1, &s.MacroSD),
	}, s.Gaps.options(), s.Series.Options(), option.Group{Title: "Basel correlations"}.Basel(&s.Exposure))
}
