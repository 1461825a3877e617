package losses

import (
	"errors"
	"math"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The keys of the options that refusals and remedies name.
const (
	PathsKey       = "paths"
	ReverseKey     = "reverse"
	samplingKey    = "sampling"
	copulaKey      = "copula"
	uncertaintyKey = "uncertainty"
)

// The choices of the options.
type (
	// Sampling is how paths are drawn.
	Sampling string
	// Weighting is that of the sectors in the 1-in-N tail.
	Weighting string
	// Copula is the joint law of the asset values.
	Copula string
	// Split is what the contributions are by.
	Split string
)

// Their values.
const (
	Plain       Sampling  = "plain"
	TailSampled Sampling  = "tail"
	Equal       Weighting = "equal"
	ByLoss      Weighting = "expected-loss"
	Normal      Copula    = "normal"
	Student     Copula    = "t"
	BySector    Split     = "sector"
	ByGrade     Split     = "grade"
	ByName      Split     = "name"
)

// Settings say how a book is simulated, and what is asked of it. The zero value but for Paths is the plainest.
type Settings struct {
	Paths     int // 0 chooses by the book's size
	Seed      uint64
	Sampling  Sampling
	Weighting Weighting
	Copula    Copula
	Dof       float64 // NaN if not given

	PathsOnly                  bool // no option: for a sample that another workspace tries
	Uncertainty, Sensitivities bool
	Rows                       Split // whose contributions are among the report's rows
	Reverse                    Target
}

// Target is an expected loss for which the macro shock is sought. The zero value is none.
type Target struct {
	Amount     float64
	OfExposure bool // Amount is a share
}

func (t *Target) set(text string) error {
	var ok bool
	t.OfExposure = strings.Contains(text, "%")
	if t.Amount, ok = table.ParseTyped(text, !t.OfExposure); text == "" {
		t.Amount = 0
	} else if !ok || !(t.Amount > 0) || math.IsInf(t.Amount, 0) {
		return errors.New("is not a loss above 0; write an amount like 50000, or a share of the exposure like 3%")
	}
	return nil
}

const (
	maxPaths, automatic = 10_000_000, "auto"
	usualDof            = 8
)

// Options lists them, for the groups that ask about the scenario and about the simulation.
func (s *Settings) Options(scenario, simulation option.Group) []option.Option {
	parts := option.ModelParts
	paths := simulation.About(PathsKey, "Paths", "More paths lower the Monte Carlo error. With auto, a large book gets fewer.").
		Whole("100000", 100, maxPaths, &s.Paths).Or(automatic).Recommend(automatic).Keep()
	return []option.Option{
		scenario.About(ReverseKey, "Reverse stress: expected loss", "An amount, or a share such as 3%. Finds the macro shock that leads to it.").
			Parsed("", s.Reverse.set),
		paths, simulation.Seed(&s.Seed),
		option.OneOf(simulation.About(copulaKey, "Copula", "Student's t makes joint defaults likelier at the same PDs and ρ."), &s.Copula,
			option.Is(Normal, "Normal"), option.Is(Student, "Student's t")).Keep(),
		simulation.About("dof", "Degrees of freedom", "Of the t copula. Without it, 8.").Number("", 1, 1000, &s.Dof).
			When(copulaKey, string(Student)).Keep(),
		option.OneOf(simulation.About("contributions", "Contributions in the list of all numbers", "The tables show all three."), &s.Rows,
			option.Is(BySector, "By sector"), option.Is(ByGrade, "By grade"), option.Is(ByName, "By name, every one")).Keep(),
		option.OneOf(parts.About(samplingKey, "Sampling", "Drawing bad years more often makes the far tail many times as precise."),
			&s.Sampling, option.Is(Plain, "Plain"), option.Is(TailSampled, "Towards the tail")).Recommend(string(TailSampled)),
		option.OneOf(parts.About("tail-weights", "Sectors in the 1-in-N tail", "How much each counts in the average that is stressed."),
			&s.Weighting, option.Is(Equal, "Equally"), option.Is(ByLoss, "By expected loss")).Recommend(string(ByLoss)),
		parts.About(uncertaintyKey, "Uncertain parameters", "Adds the loss with the calibration's uncertainty carried in.").
			Switch(&s.Uncertainty).Recommend("true"),
		parts.About("sensitivities", "Sensitivities", "Adds the loss under other correlations and another copula.").
			Switch(&s.Sensitivities).Recommend("true"),
	}
}
