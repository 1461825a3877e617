package stresstab

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Name is the workspace's name.
const Name = "stress"

// Its inputs, and the options that a calibration sets.
const (
	portfolioInput  = "portfolio"
	parametersInput = "parameters"
	gammaInput      = "gamma-matrix"
	matrixInput     = "matrix"
	spreadsInput    = "spreads"

	worstShockKey = "worst-shock"
	macroSDKey    = "macro-sd"
)

// Calibration is what another workspace hands to Stress. It arrives as ordinary
// tables, which the user can read and edit, and which travel in a link like any pasted input.
type Calibration struct {
	Sectors []CalibratedSector
	Gamma   corrmatrix.Matrix // among the sectors; nil if there is no estimate
	OneIn   float64           // of the tail, where there is no macro step; 0 leaves the default
	Macro   *MacroStep
	Grades  []string // of the sectors' Matrix; nil for default-only loans
	LGD     float64  // of the illustrative loans
	Source  *report.Source
}

// CalibratedSector is one sector of a calibration.
type CalibratedSector struct {
	Rho     *figure.Figure
	Loading *figure.Figure // nil without a macro step
	Phi     float64        // the yearly persistence of the factor; 0 for independent years
	Doubts  []stress.Doubt // nil unless the parameters' uncertainty is known
	// The illustrative portfolio has bonds that follow the one-year Matrix, or Loans.
	Matrix migrations.Matrix
	Loans  []Loans
}

// Loans is so many like loans with a one-year PD.
type Loans struct{ Count, PD float64 }

// MacroStep is what a calibration knows of its macro series.
type MacroStep struct {
	Shocks   []float64 // in standard deviations, by year
	Observed bool      // they are the worst observed one
	Worst    float64
	SD       float64 // of the cycle, as a share of trend

	Series *scenario.Calibrated // nil where no scenario can continue it
}

// Usable lists the groups whose ρ can drive a simulation.
func Usable(rhos []*figure.Figure) (groups []int) {
	for g, f := range rhos {
		if f.Value >= 0 && f.Value < 1 {
			groups = append(groups, g)
		}
	}
	return groups
}

// Action is the button that opens the calibration, with an illustrative portfolio.
func (c Calibration) Action(label string) *report.Action {
	a := &report.Action{Label: label, Workspace: Name, Options: c.options(), Source: c.Source, Illustrative: []string{portfolioInput}}
	a.Inputs = map[string]string{parametersInput: c.parameters()}
	if c.Macro != nil && c.Macro.Series != nil {
		c.Macro.Series.AddTo(a)
	}
	if law := c.law(); law != "" {
		a.Inputs[lawInput] = law
	}
	if c.Gamma != nil && len(c.Sectors) > 1 {
		a.Inputs[gammaInput] = c.gamma()
	}
	if c.Grades == nil {
		a.Inputs[portfolioInput] = c.loans()
		return a
	}
	a.Inputs[portfolioInput], a.Inputs[matrixInput] = c.bonds()
	a.Inputs[spreadsInput], a.Illustrative = c.spreads(), append(a.Illustrative, spreadsInput)
	return a
}

func (c Calibration) options() map[string]string {
	m := c.Macro
	switch {
	case m == nil && c.OneIn == 0:
		return map[string]string{}
	case m == nil:
		return map[string]string{option.OneInKey: draw.Exact(c.OneIn)}
	}
	shock := strings.Join(draw.Exacts(m.Shocks...), "; ")
	if m.Observed {
		shock = worstShock
	}
	return map[string]string{ShockKey: shock, worstShockKey: draw.Exact(m.Worst), macroSDKey: draw.Exact(m.SD)}
}

func (c Calibration) parameters() string {
	rows := [][]string{{"sector", "rho", "adjusted", "upper", "macro loading"}}
	persistent := slices.ContainsFunc(c.Sectors, func(s CalibratedSector) bool { return s.Phi != 0 })
	if persistent {
		rows[0] = append(rows[0], "persistence")
	}
	for _, s := range c.Sectors {
		loading := math.NaN()
		switch {
		case s.Loading != nil && s.Rho.Value == 0:
			loading = 0 // with no factor, no loading matters
		case s.Loading != nil:
			loading = s.Loading.Value
		}
		values := []float64{s.Rho.Value, s.Rho.Adjusted, s.Rho.Upper, loading}
		if persistent {
			values = append(values, s.Phi)
		}
		rows = append(rows, append([]string{s.Rho.Group}, draw.Exacts(values...)...))
	}
	return draw.Tabbed(rows)
}

func (c Calibration) gamma() string {
	rows := [][]string{{"sector"}}
	for i, s := range c.Sectors {
		rows[0] = append(rows[0], s.Rho.Group)
		rows = append(rows, append([]string{s.Rho.Group}, draw.Exacts(c.Gamma[i]...)...))
	}
	return draw.Tabbed(rows)
}

func (c Calibration) loans() string {
	rows := [][]string{{"sector", "count", "exposure", "LGD", "PD"}}
	for _, s := range c.Sectors {
		for _, l := range s.Loans {
			if l.PD > records.HighPD {
				rows[0][4] = "PD (fraction)"
			}
			count := strconv.FormatFloat(l.Count, 'f', 0, 64)
			rows = append(rows, []string{s.Rho.Group, count, "100", draw.Exact(c.LGD), draw.Exact(l.PD)})
		}
	}
	return draw.Tabbed(rows)
}

// bonds writes an evenly rated portfolio that outlives the stress, and the matrices that move it.
func (c Calibration) bonds() (portfolio, matrix string) {
	positions := [][]string{{"sector", "rating", "count", "face", "maturity", "coupon"}}
	rows := [][]string{slices.Concat([]string{"sector", "from"}, c.Grades, []string{"Default"})}
	count, years := max(1, min(20, 200/len(c.Sectors))), 1
	if c.Macro != nil {
		years = len(c.Macro.Shocks)
	}
	for _, s := range c.Sectors {
		for grade, shares := range s.Matrix {
			if math.IsNaN(shares[0]) {
				continue
			}
			positions = append(positions, []string{s.Rho.Group, c.Grades[grade], strconv.Itoa(count), "100", strconv.Itoa(years + 1), "0%"})
			rows = append(rows, append([]string{s.Rho.Group, c.Grades[grade]}, draw.Exacts(shares...)...))
		}
	}
	return draw.Tabbed(positions), draw.Tabbed(rows)
}

// spreads writes a geometric ladder from 0.4% to 14%, which suits any scale as a starting point.
func (c Calibration) spreads() string {
	rows := [][]string{{"rating", "spread"}}
	for grade, name := range c.Grades {
		spread := 0.4 * math.Pow(35, float64(grade)/float64(max(1, len(c.Grades)-1)))
		rows = append(rows, []string{name, strconv.FormatFloat(spread, 'f', 2, 64) + "%"})
	}
	return draw.Tabbed(rows)
}
