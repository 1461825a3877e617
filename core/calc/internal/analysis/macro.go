package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// cycle is a macro series made into a factor for the calibration's periods.
type cycle struct {
	series   macrodata.Series // at the data's frequency
	trend    []float64        // in the series' own units; nil without the filter
	standard []float64        // by period of the calibration
	sd       float64          // of the cycle, as a fraction of trend where logs were taken
	method   string
	worst    float64 // the observed shock that hurts most
	shocks   []float64
}

// readCycle reads the macro input, if there is one.
func (c *counts) readCycle() (*cycle, error) {
	switch s := c.settings; {
	case !c.given(InputMacro):
		if s.Shock.Worst || s.Shock.Path != nil || s.JointLoading {
			c.note("The shock and the joint loading need a macro series, and were not used.")
		}
		return nil, nil
	case len(c.periods) < 2:
		c.note("One period gives no loading, so the macro series was not used.")
		return nil, nil
	}
	return read(c.Work, InputMacro, func(t *table.Table) (*cycle, error) {
		series, err := macrodata.Read(t)
		if err != nil {
			return nil, err
		}
		unit := c.periods[0].Unit
		if own := series.Periods[0].Unit; own != unit {
			t.Say("averaged over complete " + unit.Noun() + "s")
		}
		if series, err = series.Average(unit); err != nil {
			return nil, err
		}
		return newCycle(series, c.periods, c.settings)
	})
}

func newCycle(series macrodata.Series, periods []table.Period, s Settings) (*cycle, error) {
	var positions []int
	var missing []table.Period
	for _, p := range periods {
		p.N -= s.MacroLag
		at, found := slices.BinarySearchFunc(series.Periods, p, table.Period.Compare)
		if positions = append(positions, at); !found {
			missing = append(missing, p)
		}
	}
	if missing != nil {
		return nil, errors.New("the macro series does not wholly cover " + spans(missing) + "; extend it, or narrow the range of periods")
	}
	c, values := &cycle{series: series, method: "standardised"}, slices.Clone(series.Values)
	for t, v := range values {
		if s.MacroLogs && v <= 0 {
			return nil, fmt.Errorf("the macro series is %v in %s, and has no logarithm; for a growth rate, switch off the logs and the trend filter", v, series.Periods[t])
		} else if s.MacroLogs {
			values[t] = math.Log(v)
		}
	}
	var err error
	if s.MacroFilter {
		if skipped := table.Skipped(series.Periods); skipped != nil {
			return nil, errors.New("the trend filter needs an unbroken series, and " + table.List(skipped) + " is missing or incomplete")
		}
		lambda := s.Lambda
		if math.IsNaN(lambda) {
			lambda = macro.Smoothing(float64(periods[0].Unit.PerYear()))
		}
		if c.trend, err = macro.Trend(values, lambda); err != nil {
			return nil, err
		}
		floats.Sub(values, c.trend)
		for t := 0; s.MacroLogs && t < len(values); t++ {
			c.trend[t] = math.Exp(c.trend[t])
		}
		c.method = "hp"
	}
	if c.standard, c.sd, err = macro.Standardise(numeric.Pick(values, positions)); !s.MacroLogs || !s.MacroFilter {
		c.sd = math.NaN()
	}
	return c, err
}

// spans lists periods, with a long unbroken run as its two ends.
func spans(periods []table.Period) string {
	if n := len(periods); n > 12 && periods[n-1].N-periods[0].N == n-1 {
		return periods[0].String() + " to " + periods[n-1].String()
	}
	return table.List(periodNames(periods))
}

// condition records the factor, and each method's loadings and residual γs.
func (c *counts) condition(methods map[string][]*calibrate.Group) error {
	m := c.cycle
	c.explain("macro")
	for t, v := range m.standard {
		c.putValue(key{"macro", m.method, "", "", c.periods[t].String()}, v, nil)
	}
	n := float64(len(c.names))
	for _, method := range []string{"mle", "asymptotic", "cohort"} {
		if groups := methods[method]; groups != nil {
			c.record(calibrate.Conditional(groups, m.standard, c.settings.JointLoading),
				recording{method: method, names: c.names, label: "Resampling the macro step", cost: 2*n*c.fitCost + n*(n-1)*500, slow: n > manyGroups})
			for g, e := range c.each("loading", method, c.names) {
				c.put(key{"beta", method, c.names[g], "", ""}, squared(e.Estimate))
			}
		}
	}
	direction := 0.0
	for _, e := range c.each("loading", c.method, c.names) {
		if e.Defined() {
			direction += e.Value
		}
	}
	if m.worst = slices.Min(m.standard); direction < 0 {
		m.worst = slices.Max(m.standard)
	}
	shock := c.settings.Shock
	shock.Worst = shock.Path == nil
	var err error
	m.shocks, err = shock.resolve(m.worst, m.sd)
	return err
}

// resolve returns the shock in standard deviations, year by year.
func (s Shock) resolve(worst, sd float64) ([]float64, error) {
	switch {
	case s.Worst && math.IsNaN(worst):
		return nil, optionProblem("shock", "the worst observed shock is not known: open a calibration that has a macro series, or enter it")
	case s.Worst:
		return []float64{worst}, nil
	case s.OfTrend && math.IsNaN(sd):
		return nil, optionProblem("shock", "a shock in percent of trend needs the standard deviation of a filtered, logged macro series")
	}
	path := slices.Clone(s.Path)
	for year := range path {
		if s.OfTrend {
			path[year] = math.Log1p(path[year]) / sd
		}
		if !(math.Abs(path[year]) <= 20) {
			return nil, optionProblem("shock", "the shock is more than 20 standard deviations")
		}
	}
	return path, nil
}

// squared turns the estimate of a loading b into that of β = b².
func squared(b estimate.Estimate) estimate.Estimate {
	lo, hi := min(b.Lower*b.Lower, b.Upper*b.Upper), max(b.Lower*b.Lower, b.Upper*b.Upper)
	if b.Lower < 0 && b.Upper > 0 {
		lo = 0
	}
	return estimate.Estimate{Value: b.Value * b.Value, SE: 2 * math.Abs(b.Value) * b.SE, Lower: lo, Upper: hi, Note: b.Note}
}

// rhoWithMacro is the ρ that goes with a group's loading.
func (c *counts) rhoWithMacro(g int) float64 {
	if c.settings.JointLoading {
		return c.get("rho-conditional", c.method, c.names[g], "").Value
	}
	return c.get("rho", c.method, c.names[g], "").Value
}

func (m *cycle) shockText() string {
	return "a shock of " + report.Amount.Show(m.shocks[0]) + " standard deviations"
}

func (c *counts) macroSection(conditional []report.Block) report.Section {
	m, s := c.cycle, report.Section{ID: "macro", Title: "Macro conditioning"}
	if m == nil {
		return s
	}
	loadings := &report.Table{ID: "loadings", Title: "Loading on the macro factor (" + c.method + ")",
		Columns: slices.Concat([]string{c.nounTitle()}, c.columns("Macro loading b"), []string{"β = b²", "β lower", "β upper"})}
	if c.settings.JointLoading {
		loadings.Columns = append(loadings.Columns, "ρ, fitted with b")
	}
	for g, name := range c.names {
		beta := c.get("beta", c.method, name, "")
		cells := row(name, c.get("loading", c.method, name, "").cells(report.Decimal), list(number(report.Percent, beta.Value), number(report.Percent, beta.Lower), number(report.Percent, beta.Upper)))
		if c.settings.JointLoading {
			cells = append(cells, number(report.Percent, c.rhoWithMacro(g)))
		}
		loadings.Rows = append(loadings.Rows, cells)
	}
	level := overTime("macro-trend", "Series and trend", m.series.Periods, report.Axis{Title: "Level", Format: report.Amount}, []string{"Series", "Trend"},
		func(i int) []float64 { return [][]float64{m.series.Values, m.trend}[i] })
	if level.Series[1].Reference = true; m.trend == nil {
		level.Series = level.Series[:1]
	}
	factor := overTime("macro-cycle", "Standardised cycle", c.periods, report.Axis{Title: "Standard deviations", Format: report.Amount}, []string{"Cycle"}, func(int) []float64 { return m.standard })
	level.Half, factor.Half = true, true
	tests := &report.Table{ID: "macro-serial", Title: "Ljung–Box test of the cycle", Columns: []string{"Lag", "Autocorrelation", "Q", "p-value"}}
	for _, lag := range macro.LjungBox(m.standard, 10) {
		tests.Rows = append(tests.Rows, row(strconv.Itoa(lag.Lag), list(number(report.Decimal, lag.Autocorrelation), number(report.Amount, lag.Q), pCell(lag.PValue))))
	}
	s.Blocks = slices.Concat([]report.Block{tableBlock(loadings),
		paragraph("β is the share of a " + c.noun + "'s factor that the macro series explains. A positive loading means that a high value of the series is good for credit."),
		chartBlock(level), chartBlock(factor)}, conditional)
	if len(c.names) > 1 {
		s.Blocks = append(s.Blocks, among("macro-detail", "Detail", "Residual and implied γ", tableBlock(c.pairTable("gamma-residual", "γ left after the macro factor", "Residual γ", "gamma-residual", c.method, c.names,
			[]string{"Implied γ", "γ without macro"}, func(a, b int) []report.Cell {
				return list(c.pair("gamma-implied", c.method, c.names, a, b).cell(report.Percent), number(report.Percent, c.pair("gamma", c.method, c.names, a, b).Value))
			})))...)
	}
	s.Blocks = append(s.Blocks, among("macro-detail", "Detail", "Ljung–Box test", tableBlock(tests))...)
	return s
}
