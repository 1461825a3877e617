package calc

import (
	"errors"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/returns"
)

const maxYears = 50

// The groups of options.
const (
	estimation = "Estimation"
	resampling = "Resampling"
	capital    = "Capital and stress"
	macroStep  = "Macro series"
	scenario   = "Scenario"
	valuation  = "Valuation and simulation"
	design     = "Design"
)

// Options lists the workspace's options. Links leave out an option that has
// its default, so a default never changes.
func (w Workspace) Options() []Option {
	switch w {
	case Defaults:
		return slices.Concat(selection(w), []Option{
			about{estimation, "pd", "Given PD", "For the fixed-PD and two-factor methods: one PD, or one a group. Without it, the mean default rate."}.typed("",
				func(s *settings, text string) (err error) { s.GivenPDs, err = numbers(text, 1e-9, 0.999); return err }),
			about{estimation, "hold-pd", "Hold the PDs in the two-factor fit", "At the given PDs or the mean default rates."}.toggle(func(s *settings) *bool { return &s.HoldPDs }),
			about{estimation, "lags", "Lags for frei-wunsch", "Autocovariances in its correction."}.whole("1", 0, 1000, func(s *settings) *int { return &s.Lags }),
			standardErrors(),
		}, resamplingOptions(resample.Parametric), baselOptions(capital), []Option{
			about{capital, "lgd", "LGD", "Loss given default, for capital."}.number("45%", 0, 1, func(s *settings) *float64 { return &s.Exposure.LGD }),
			about{capital, "maturity", "Maturity, years", "Effective maturity, for capital."}.number("2.5", 1, 5, func(s *settings) *float64 { return &s.Exposure.Maturity }),
			oneIn(capital),
		}, macroOptions())
	case Migrations:
		return slices.Concat(selection(w), []Option{standardErrors(), oneIn(estimation)}, resamplingOptions(resample.Parametric), macroOptions())
	case Returns:
		return slices.Concat(selection(w), returnsOptions(), resamplingOptions(resample.Blocks))
	case Stress:
		return stressOptions()
	case Study:
		return studyOptions()
	}
	return nil
}

func level(group string) Option {
	return about{group, "level", "Confidence level", "Of the intervals."}.number("95%", 0.5, 0.9999, func(s *settings) *float64 { return &s.Inference.Level })
}

func seed(group string) Option {
	return about{group, "seed", "Seed", "The same seed gives the same digits."}.typed("1", func(s *settings, text string) (err error) {
		if s.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("is not a whole number of zero or more")
		}
		return nil
	})
}

func replicates(group string) Option {
	return about{group, "bootstrap", "Replicates", "For bias adjustment and approximate intervals; 0 switches resampling off."}.whole("1000", 0, 100_000, func(s *settings) *int { return &s.Replicates })
}

func allErrors(group, help string) Option {
	return about{group, "all-errors", "All errors", help}.toggle(func(s *settings) *bool { return &s.FullErrors })
}

func oneIn(group string) Option {
	return about{group, "one-in", "Stress: worst 1 in", "Without a macro shock, the factor lies in its worst 1-in-N tail."}.number("25", 1, 1e6, func(s *settings) *float64 { return &s.OneIn })
}

func standardErrors() Option {
	return about{estimation, "se", "Standard errors", "Of likelihood estimates. The sandwich form does not assume that the model is right."}.oneOf(
		func(s *settings, v string) { s.Inference.Sandwich = v == "sandwich" }, "information", "Observed information", "sandwich", "Sandwich")
}

func selection(w Workspace) []Option {
	return []Option{
		about{estimation, "from", "From", "The first period to use."}.typed("", func(s *settings, text string) error { s.Range.From = text; return nil }),
		about{estimation, "to", "To", "The last period to use."}.typed("", func(s *settings, text string) error { s.Range.To = text; return nil }),
		level(estimation),
		about{estimation, "factors", "Factors in the repair", "Of the least-squares fit to the γ matrix. Without it, up to three."}.whole("", 1, 20, func(s *settings) *int { return &s.Factors }),
		about{estimation, "method", "Methods", "Those to report and resample. Without it, maximum likelihood."}.methods(w),
	}
}

func resamplingOptions(first resample.Scheme) []Option {
	schemes := []string{"blocks", "Blocks of periods", "periods", "Single periods", "jackknife", "Jackknife", "double", "Double bootstrap"}
	if first == resample.Parametric {
		schemes = append([]string{"parametric", "Parametric bootstrap"}, schemes...)
	}
	return []Option{
		replicates(resampling), seed(resampling),
		about{resampling, "resampling", "Scheme", "How the replicates are made."}.oneOf(func(s *settings, v string) { s.Scheme = resample.Scheme(v) }, schemes...),
		about{resampling, "block-length", "Block length", "Periods drawn together. Without it, the cube root of their number."}.whole("", 1, 10_000, func(s *settings) *int { return &s.Block }),
		allErrors(resampling, "Also resample what is slow: the joint and block models, and the pairs of more than 25 groups."),
	}
}

func baselOptions(group string) []Option {
	return []Option{
		about{group, "basel", "Basel class", "Selects the regulatory correlation curve."}.oneOf(func(s *settings, v string) { s.Exposure.Class = basel.Class(v) },
			"corporate", "Corporate", "sme", "SME", "financial", "Large financial", "mortgage", "Residential mortgage", "revolving", "Qualifying revolving", "other-retail", "Other retail"),
		about{group, "sales", "SME sales, € million", "For the SME curve, which runs from 5 to 50."}.number("25", 0, 1000, func(s *settings) *float64 { return &s.Exposure.Sales }),
	}
}

func macroOptions() []Option {
	return []Option{
		about{macroStep, "macro-transform", "Transform", "Take logs of a level such as GDP."}.oneOf(func(s *settings, v string) { s.MacroLogs = v == "log" }, "log", "Logarithm", "none", "None"),
		about{macroStep, "macro-filter", "Trend filter", "A growth rate needs none."}.oneOf(func(s *settings, v string) { s.MacroFilter = v == "hp" }, "hp", "Hodrick–Prescott", "none", "None"),
		about{macroStep, "lambda", "Smoothing λ", "Without it: 100 yearly, 1600 quarterly, 14400 monthly."}.number("", 0.001, 1e9, func(s *settings) *float64 { return &s.Lambda }),
		about{macroStep, "macro-lag", "Lag, periods", "How long the series takes to act."}.whole("0", -100, 100, func(s *settings) *int { return &s.MacroLag }),
		about{macroStep, "shock", "Shock", "Standard deviations (-2) or percent of trend (-3%). Without it, the worst observed."}.typed("", setShock),
		about{macroStep, "joint-loading", "Fit ρ and the loading together", "Otherwise ρ is held at its estimate without the series."}.toggle(func(s *settings) *bool { return &s.JointLoading }),
	}
}

func returnsOptions() []Option {
	const overTime, risk = "Over time and block model", "Value at risk"
	return []Option{
		about{estimation, "complete-only", "Only firms without gaps", "Within the selected dates."}.toggle(func(s *settings) *bool { return &s.CompleteOnly }),
		about{estimation, "screen", "Only firms that pass the normality screen", "Kolmogorov–Smirnov at 5%."}.toggle(func(s *settings) *bool { return &s.Screen }),
		about{overTime, "window", "Rolling window", "In returns. Without it, about a year's worth."}.whole("", 8, 20_000, func(s *settings) *int { return &s.Window }),
		about{overTime, "split", "Sub-periods start on", "Dates like 2008-09-15, separated by commas. Without it, the change point."}.typed("", func(s *settings, text string) error {
			if s.Splits = items(text, ", ;"); len(s.Splits) > 20 {
				return errors.New("holds more than the limit of 20 dates")
			}
			return nil
		}),
		about{overTime, "drift", "Drift", "Of the block model."}.oneOf(func(s *settings, v string) { s.Drift = returns.Drift(v) }, "zero", "Zero", "constant", "Constant", "mean-reverting", "Mean-reverting"),
		about{overTime, "tie", "One κ and μ for all sectors", "In the block model."}.toggle(func(s *settings) *bool { return &s.Tied }),
		about{risk, "alpha", "Tail probability", "1% gives the 99% value at risk."}.number("1%", 1e-6, 0.5, func(s *settings) *float64 { return &s.Alpha }),
		about{risk, "value", "Portfolio value", "Losses are in its unit."}.number("100", 0.01, 1e15, func(s *settings) *float64 { return &s.Value }),
		about{risk, "mixture", "Given mixture", "Crash probability; crash mean; crash deviation; ordinary mean; ordinary deviation. Without it, fitted by EM."}.typed("", setMixture),
	}
}

func stressOptions() []Option {
	const typed = "One value for all sectors"
	return slices.Concat([]Option{
		about{scenario, "shock", "Macro shock", "Standard deviations (-2), a path by year (-2; -1), percent of trend (-3%), or worst. Without it, the 1-in-N tail."}.typed("", setShock),
		oneIn(scenario),
		about{scenario, "correlations", "Correlations", "Which of the calibration's values of ρ to use."}.oneOf(func(s *settings, v string) { s.Correlations = v },
			"raw", "As estimated", "adjusted", "Bias-adjusted", "upper", "Upper bound", "basel", "Basel"),
		about{valuation, "rate", "Risk-free rate", "Continuously compounded."}.number("3%", -0.2, 1, func(s *settings) *float64 { return &s.Rate }),
		about{valuation, "recovery", "Recovery", "Of a defaulted bond's face."}.number("40%", 0, 1, func(s *settings) *float64 { return &s.Recovery }),
		about{valuation, "horizon", "Horizon, years", "Without it, one year or the length of the path."}.whole("", 1, maxYears, func(s *settings) *int { return &s.Horizon }),
		about{valuation, "paths", "Paths", "More paths lower the Monte Carlo error."}.whole("100000", 100, 10_000_000, func(s *settings) *int { return &s.Paths }),
		seed(valuation),
		about{typed, "rho", "Asset correlation ρ", "Takes the place of the sector parameters' ρ."}.number("", 0, 0.999, func(s *settings) *float64 { return &s.Rho }),
		about{typed, "loading", "Macro loading b", "Takes the place of the sector parameters' loadings."}.number("", -1, 1, func(s *settings) *float64 { return &s.Loading }),
		about{typed, "gamma", "Factor correlation γ", "For every pair, where there is no γ matrix."}.number("100%", -1, 1, func(s *settings) *float64 { return &s.Gamma }),
		about{macroStep, "worst-shock", "Worst observed shock", "In standard deviations."}.number("", -20, 20, func(s *settings) *float64 { return &s.WorstShock }),
		about{macroStep, "macro-sd", "Deviation of the cycle", "As a share of trend, for shocks in percent."}.number("", 1e-6, 1, func(s *settings) *float64 { return &s.MacroSD }),
	}, baselOptions("Basel correlations"))
}

func studyOptions() []Option {
	const trials = "Trials"
	return []Option{
		about{design, "preset", "Published design", "Takes the place of the design and methods below."}.oneOf(func(s *settings, v string) { s.Preset = v }, "none", "None: use my design",
			"demey-a", "Demey, Table A", "demey-b", "Demey, Table B", "demey-c", "Demey, Table C", "demey-d", "Demey, Table D", "meyer-25", "Meyer's grid, T = 25", "meyer-50", "Meyer's grid, T = 50"),
		about{design, "periods", "Periods", "The length of each simulated history."}.whole("20", 2, 20_000, func(s *settings) *int { return &s.Periods }),
		about{design, "obligors", "Cohort size", "Obligors in each period."}.whole("1000", 2, 1_000_000_000, func(s *settings) *int { return &s.Obligors }),
		about{design, "pd", "True PD", "For one period."}.number("1%", 1e-9, 0.999, func(s *settings) *float64 { return &s.PD }),
		about{design, "rho", "True ρ", "The asset correlation."}.number("12%", 0, 0.999, func(s *settings) *float64 { return &s.Rho }),
		about{design, "gamma", "True γ", "Adds a second group, whose factor has this correlation with the first's."}.number("", -1, 1, func(s *settings) *float64 { return &s.Gamma }),
		about{design, "rho2", "Second group's ρ", "Without it, the same as the first's."}.number("", 0, 0.999, func(s *settings) *float64 { return &s.Rho2 }),
		about{design, "method", "Methods", "Without it, maximum likelihood. Those for γ need a true γ."}.methods(Study),
		about{trials, "trials", "Trials", "Without it, 1,000 or the published design's number."}.whole("", 2, 100_000, func(s *settings) *int { return &s.Trials }),
		replicates(trials), level(trials), seed(trials),
		allErrors(trials, "Also compute coverage and adjusted values for a published design."),
	}
}
