package pdtab

import (
	"cmp"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/pd"
	"github.com/rhoscope/rhoscope/core/report"
)

// Scenario is one view of the coming years.
type Scenario struct {
	Name   string
	Weight float64
	Path   []float64 // nil for no view
	Macro  bool      // Path is the macro factor's
}

func (s Scenario) under(p Parameters) pd.Scenario {
	if s.Macro {
		return pd.Scenario{Path: s.Path, Loading: &p.Loading}
	}
	return pd.Scenario{Path: s.Path, Last: p.Last}
}

// The names of the scenarios that the user does not name.
const typedName, macroName, noViewName, weightedName = "The path entered", "The macro scenario", "No view", "Weighted"

// readScenarios gathers them from the table, the option and the scenario file. With none, there is one that takes no view.
func (c *calculation) readScenarios(o *Outlook) (err error) {
	s := c.out.Options
	if c.Given(pathsInput) {
		paths, err := work.Read(c.Work, pathsInput, pddata.ReadPaths)
		if err != nil {
			return err
		}
		for _, p := range paths {
			o.Scenarios = append(o.Scenarios, Scenario{Name: p.Name, Weight: p.Weight, Path: p.Values})
		}
	}
	if o.macro, err = scenario.Read(c.Work, s.Series, scenario.Use{Years: s.Horizon, MostYears: pddata.MaxYears,
		Concerns: termScope}); err != nil {
		return err
	}
	if o.macro != nil {
		o.Scenarios = append(o.Scenarios, Scenario{Name: macroName, Weight: math.NaN(), Path: o.macro.Shocks, Macro: true})
	}
	if s.Path != nil {
		if o.Scenarios != nil {
			c.Unused("The factor path that is entered takes the place of the other scenarios.")
		}
		o.Scenarios, o.macro = []Scenario{{Name: typedName, Weight: 1, Path: s.Path}}, nil
	}
	if o.Scenarios == nil {
		o.Scenarios = []Scenario{{Name: noViewName, Weight: 1}}
	}
	o.Years = usualYears
	for _, view := range o.Scenarios {
		o.Years = max(o.Years, len(view.Path))
	}
	o.Years = cmp.Or(s.Horizon, o.Years)
	return c.weigh(o.Scenarios)
}

const usualYears = 10

// weigh shares what the given weights leave among the scenarios that have none.
func (c *calculation) weigh(scenarios []Scenario) error {
	const rounding = 0.0101
	given, open := 0.0, 0.0
	for _, s := range scenarios {
		if math.IsNaN(s.Weight) {
			open++
		} else {
			given += s.Weight
		}
	}
	switch {
	case open == 0 && math.Abs(given-1) > rounding:
		return &report.Problem{Input: pathsInput, Message: "the weights add up to " + draw.Percent(given) + ", not to 100%"}
	case open > 0 && given > 1-1e-9:
		return &report.Problem{Input: pathsInput,
			Message: "the weights add up to " + draw.Percent(given) + ", and leave none for the scenario file; lower them, or clear this table"}
	case open > 1:
		c.Find(equalWeights)
	}
	for i, s := range scenarios {
		if math.IsNaN(s.Weight) {
			scenarios[i].Weight = (1 - given) / open
		} else if open == 0 {
			scenarios[i].Weight /= given
		}
	}
	return nil
}
