package pdtab

import (
	"errors"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/pd"
)

// The keys of the options that refusals and remedies name.
const (
	rhoKey        = "rho"
	missingRhoKey = "missing-rho"
	pdKey         = "pd"
	poolKey       = "pool"
	loadingKey    = "loading"
	pathKey       = "factor-path"
	horizonKey    = "horizon"
)

// MissingRho says what stands in for a ρ that is not given.
type MissingRho string

// Pooling says which grades count as worse than a grade, for the most prudent bound.
type Pooling string

// Their values.
const (
	Refuse      MissingRho = "refuse"
	Basel       MissingRho = "basel"
	WhereGraded Pooling    = "auto"
	BestFirst   Pooling    = "best-first"
	WorstFirst  Pooling    = "worst-first"
	Alone       Pooling    = "none"
)

// Settings are the options, parsed and checked. An optional number that was not given is NaN.
type Settings struct {
	Rho, Phi, Loading float64 // for all grades
	Missing           MissingRho
	Exposure          basel.Exposure
	PDs               []float64 // one for all grades, or one each

	Range   panel.Range
	Level   float64
	Pooling Pooling

	Path    []float64
	Horizon int // 0 if not given
	Series  scenario.Settings
}

func options(s *Settings) []option.Option {
	model := option.Group{Title: "For all grades", Place: form.Leading}
	tests := option.Group{Title: "Backtests and bounds"}
	terms := option.Group{Title: "Term structure", Place: form.Open}
	missing := option.OneOf(tests.About(missingRhoKey, "Where no ρ is given", "Basel's depends on the PD."), &s.Missing,
		option.Is(Refuse, "Ask for it"), option.Is(Basel, "Use Basel's"))
	missing.Group, missing.Fresh = "Basel correlations", string(Basel)
	return slices.Concat([]option.Option{
		model.About(rhoKey, "Asset correlation ρ", "Such as 12%.").Number("", 0, pd.MaxCorrelation, &s.Rho),
		model.About("phi", "Persistence φ", "Without it, 0.").Number("", 0, pd.MaxCorrelation, &s.Phi),
		model.About(pdKey, "Assigned PD", "One for all, or one a grade in their order: 0.1%; 0.5%. It takes the place of the tables' PDs.").
			Parsed("", func(text string) (err error) {
				s.PDs, err = option.Numbers(text, 0, 1)
				return err
			}),
		terms.About(pathKey, "Factor path", "Standard deviations by year, such as -2; -1; 0. "+signText).
			Parsed("", func(text string) (err error) {
				if s.Path, err = option.Numbers(text, -pddata.MaxFactor, pddata.MaxFactor); err != nil || len(s.Path) > pddata.MaxYears ||
					strings.Contains(text, "%") {
					return errors.New("is not a path of up to 50 factors from −10 to 10; write it like -2; -1; 0")
				}
				return nil
			}),
		terms.About(horizonKey, "Horizon, years", "Without it, ten or the longest path.").Whole("", 1, pddata.MaxYears, &s.Horizon),
		terms.About(loadingKey, "Macro loading b", "For a scenario file.").Number("", -1, 1, &s.Loading),
		tests.About("from", "From", "The first period to use.").Text(&s.Range.From).As(form.Span),
		tests.About("to", "To", "The last period to use.").Text(&s.Range.To).As(form.Span),
		tests.About("level", "Confidence level", "Of the bounds, intervals and critical counts.").Number("95%", 0.5, 0.9999, &s.Level).Keep(),
		option.OneOf(tests.About(poolKey, "Order of the grades", "The most prudent bound pools a grade with all worse ones."), &s.Pooling,
			option.Is(WhereGraded, "By their names"), option.Is(BestFirst, "First or lowest number is best"),
			option.Is(WorstFirst, "First or lowest number is worst"), option.Is(Alone, "None: each group alone")),
		missing,
	}, option.Group{Title: missing.Group}.Basel(&s.Exposure), s.Series.Options())
}
