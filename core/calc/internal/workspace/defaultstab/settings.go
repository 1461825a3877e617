package defaultstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
)

// Settings are the workspace's options.
type Settings struct {
	counts.Settings
	Grades   Grades
	GivenPDs []float64 // none, one for all groups, or one for each
	HoldPDs  bool
	Lags     int
	Exposure basel.Exposure
	PDFloor  float64 // on the yearly PD in Basel's formulas; 0 for none
	// CohortSizes turn rates into counts: none, one for all groups, or one for each.
	CohortSizes []float64
}

const (
	pdKey      = "pd"
	pdFloorKey = "pd-floor"
)

func (s *Settings) options() []option.Option {
	fit, capital := estimation.Options, option.Group{Title: "Capital and stress"}
	setPDs := func(text string) (err error) {
		s.GivenPDs, err = option.Numbers(text, 1e-9, 0.999)
		return err
	}
	return slices.Concat(
		s.ModelOptions(),
		[]option.Option{
			option.OneOf(option.ModelParts.About(gradesKey, "Grades", "Shared grades have one factor and one ρ in each sector, and a PD each."), &s.Grades,
				option.Is(Separate, "Each group on its own"), option.Is(Shared, "Shared"), option.Is(WhereGraded, "Shared where a column holds grades"),
			).Recommend(string(WhereGraded)),
		},
		s.Selection(catalogue.Choices(catalogue.REML, pooled)),
		[]option.Option{
			fit.About(pdKey, "Given PD", "For the fixed-PD and two-factor methods: one PD, or one a group. Without it, the mean default rate.").
				Parsed("", setPDs),
			fit.About("hold-pd", "Hold the PDs in the two-factor fit", "At the given PDs or the mean default rates.").Switch(&s.HoldPDs),
			fit.About("lags", "Autocorrelation lags", "For the corrected joint default probability.").Whole("1", 0, 1000, &s.Lags),
			s.cohortSizeOption(fit),
			s.StandardErrors(),
		},
		s.Timing.Options(),
		s.Resampling(true),
		capital.Basel(&s.Exposure),
		[]option.Option{
			capital.About("lgd", "LGD", "Loss given default, for capital.").Number("45%", 0, 1, &s.Exposure.LGD),
			capital.About("maturity", "Maturity, years", "Effective maturity, for capital.").Number("2.5", 1, 5, &s.Exposure.Maturity),
			capital.About(pdFloorKey, "PD floor", "The least yearly PD for Basel's ρ and capital. Basel's own is 0.05% for most classes.").
				Number("0", 0, 0.01, &s.PDFloor),
			capital.OneIn(&s.OneIn),
		},
		s.Macro.Options())
}

// givenPD is the PD given for a group, or 0.
func (s Settings) givenPD(g int) float64 {
	if s.GivenPDs == nil {
		return 0
	}
	return s.GivenPDs[min(g, len(s.GivenPDs)-1)]
}
