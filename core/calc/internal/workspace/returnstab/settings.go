package returnstab

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Settings are the workspace's options, parsed and checked.
type Settings struct {
	estimation.Settings
	Model        option.Model // selects nothing
	CompleteOnly bool
	Screen       bool
	Window       int      // in returns; 0 chooses
	Splits       []string // the dates on which sub-periods start, as typed
	Drift        returns.Drift
	Tied         bool
	Alpha        float64          // the tail probability
	Value        float64          // of the portfolio
	Mixture      *returns.Mixture // nil if it is to be fitted
}

// The keys of the options that buttons and refusals name.
const (
	screenKey = "screen"
	splitKey  = "split"
)

func (s *Settings) options() []option.Option {
	overTime, risk := option.Group{Title: "Over time and block model"}, option.Group{Title: "Value at risk"}
	methods := estimation.Choices(mle, baranovski, baranovskiAdjusted, massAdjusted, regression, block)
	selection := s.Selection(methods)
	for i := range selection {
		selection[i].Implied = form.Implied{} // the recommended model's methods are for counts
	}
	return slices.Concat(selection, []option.Option{
		option.IdleModelSwitch(&s.Model),
		estimation.Options.About("complete-only", "Only firms without gaps", "Within the selected dates.").Switch(&s.CompleteOnly),
		estimation.Options.About(screenKey, "Only firms that pass the normality screen", "Kolmogorov–Smirnov at 5%.").Switch(&s.Screen),
		overTime.About("window", "Rolling window", "In returns. Without it, about a year's worth.").Whole("", minWindow, 20_000, &s.Window),
		overTime.About(splitKey, "Sub-periods start on", "Dates like 2008-09-15, separated by commas. Without it, any change point that is found.").
			Parsed("", s.setSplits),
		option.OneOf(overTime.About("drift", "Drift", "Of the block model."), &s.Drift, option.Is(returns.ZeroDrift, "Zero"),
			option.Is(returns.ConstantDrift, "Constant"), option.Is(returns.MeanReverting, "Mean-reverting")),
		overTime.About("tie", "One κ and μ for all sectors", "In the block model.").Switch(&s.Tied),
		risk.About("alpha", "Tail probability", "1% gives the 99% value at risk.").Number("1%", 1e-6, 0.5, &s.Alpha),
		risk.About("value", "Portfolio value", "Losses are in its unit.").Number("100", 0.01, 1e15, &s.Value),
		risk.About("mixture", "Given mixture",
			"Crash probability; crash mean; crash deviation; ordinary mean; ordinary deviation. Without it, fitted by EM.").
			Parsed("", s.setMixture),
	}, s.Resampling(false))
}

func (s *Settings) setSplits(text string) error {
	s.Splits = option.Items(text)
	if len(s.Splits) > 20 {
		return errors.New("holds more than the limit of 20 dates")
	}
	return nil
}

func (s *Settings) setMixture(text string) error {
	m, err := option.Numbers(text, -10, 10)
	if err == nil && m == nil {
		return nil
	}
	if err != nil || len(m) != 5 || m[0] < 0 || m[0] > 1 || m[2] <= 0 || m[4] <= 0 {
		return errors.New("is not five numbers: the crash probability, the crash regime's mean and deviation, and the ordinary regime's")
	}
	s.Mixture = &returns.Mixture{P: m[0], Crash: returns.Normal{Mean: m[1], SD: m[2]}, Ordinary: returns.Normal{Mean: m[3], SD: m[4]}}
	return nil
}
