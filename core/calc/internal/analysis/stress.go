package analysis

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

var (
	scenarioNames = [2]string{stress.Baseline: "baseline", stress.Stressed: "stressed"}
	tailShares    = []float64{0.05, 0.01, 0.001}
)

// stressWork is the Stress workspace.
type stressWork struct {
	*Work
	portfolio portfoliodata.Portfolio
	names     []string
	grades    []string
	rhos      []float64
	model     stress.Model
	repair    float64       // the largest change that γ needed
	tally     *stress.Tally // set once all paths are in
}

func runStress(w *Work) error {
	s, err := startStress(w)
	if err == nil {
		w.explain("stress/portfolio")
		w.layout = s.sections
	}
	return err
}

func startStress(w *Work) (*stressWork, error) {
	s := &stressWork{Work: w}
	if err := s.buildModel(); err != nil {
		return nil, err
	}
	if w.settings.Paths*len(s.names) > 200_000_000 {
		return nil, optionProblem("paths", "paths × sectors is more than the limit of 200,000,000")
	}
	simulation, err := stress.New(s.model, w.settings.Paths, w.settings.Seed)
	if missing, ok := errors.AsType[*stress.MissingGradeError](err); ok {
		return nil, &report.Problem{Input: InputMatrix, Message: "the matrix for " + table.Quote(s.names[missing.Sector]) + " has no probabilities from the rating " +
			table.Quote(s.grades[missing.Grade]) + ", which a bond holds or can reach before the horizon"}
	} else if err != nil {
		return nil, err
	}
	s.repair, _ = simulation.Gamma().Change(s.model.Gamma)
	tally := simulation.NewTally()
	w.Batches = append(w.Batches, Batch{"Simulating the portfolio", simulation.Batches(), 1, simulation.Batch, tally.Add, func() {
		s.tally = tally
		s.recordSeries(panel.Ungrouped, tally.Portfolio)
		for i, name := range s.names {
			if name != panel.Ungrouped {
				s.recordSeries(name, func(scenario stress.Scenario) *stress.Distribution { return tally.Sector(scenario, i) })
			}
		}
		for scenario, method := range scenarioNames {
			for year, count := range tally.Defaults(stress.Scenario(scenario)) {
				w.putValue(key{"defaults", method, panel.Ungrouped, "", strconv.Itoa(year + 1)}, count, nil)
			}
		}
	}})
	return s, nil
}

func (s *stressWork) recordSeries(group string, of func(stress.Scenario) *stress.Distribution) {
	mean := of(stress.Baseline).Mean()
	for scenario, method := range scenarioNames {
		d := of(stress.Scenario(scenario))
		s.put(key{"mean", method, group, "", ""}, d.Mean())
		s.put(key{"sd", method, group, "", ""}, d.SD())
		for _, p := range tailShares {
			at := func(quantity string) key { return key{quantity, method, group, exactText(p), ""} }
			s.put(at("quantile"), d.Quantile(p))
			s.put(at("var"), stress.Loss(mean, d.Quantile(p)))
			s.put(at("es"), stress.Loss(mean, d.TailMean(p)))
		}
	}
}

func (s *stressWork) scenarioText() string {
	if s.model.Shocks == nil {
		return "the average sector factor in its worst 1-in-" + exactText(s.model.OneIn) + " tail"
	}
	var path []string
	for _, shock := range s.model.Shocks {
		path = append(path, report.Amount.Show(shock))
	}
	return "a macro shock of " + strings.Join(path, ", then ") + " standard deviations"
}

func (s *stressWork) rhoText() string {
	lowest, highest := slices.Min(s.rhos), slices.Max(s.rhos)
	switch {
	case math.IsNaN(lowest):
		return "ρ follows Basel's curve."
	case len(s.rhos) == 1:
		return "ρ is " + percent(lowest) + "."
	case lowest == highest:
		return "ρ is " + percent(lowest) + " in every sector."
	}
	return "ρ runs from " + percent(lowest) + " to " + percent(highest) + " by sector."
}

func (s *stressWork) histogram(id, title string, from, to float64, bins int) *report.Chart {
	edges, shares := s.tally.Histogram(from, to, bins)
	c := &report.Chart{ID: id, Title: title, Kind: report.Histogram,
		X: report.Axis{Title: "Portfolio value after " + table.Several(s.model.Horizon, "year"), Format: report.Amount}, Y: report.Axis{Title: "Share of paths", Format: report.Fine}}
	for i, scenario := range scenarioNames {
		c.Series = append(c.Series, report.Series{Name: sentenceCase(scenario), X: edges, Y: shares[i]})
		for _, m := range marks(report.Mark{Label: "mean", At: s.get("mean", scenario, panel.Ungrouped, "").Value, Series: i},
			report.Mark{Label: "1%", At: s.get("quantile", scenario, panel.Ungrouped, "0.01").Value, Series: i},
			report.Mark{Label: "0.1%", At: s.get("quantile", scenario, panel.Ungrouped, "0.001").Value, Series: i}) {
			if m.At >= from && m.At <= to {
				c.Marks = append(c.Marks, m)
			}
		}
	}
	return c
}

// overview is the histogram with its tail zoom, and a sentence.
func (s *stressWork) overview() []report.Block {
	if s.tally == nil {
		return []report.Block{paragraph("The results appear when the simulation is complete.")}
	}
	base, stressed := s.tally.Portfolio(stress.Baseline), s.tally.Portfolio(stress.Stressed)
	lowA, highA := base.Range()
	lowB, highB := stressed.Range()
	lowest, highest := min(lowA, lowB), max(highA, highB)
	from := lowest
	if q := min(base.Quantile(0.0005).Value, stressed.Quantile(0.0005).Value); !math.IsNaN(q) {
		from = q
	}
	blocks := among("zoom", "View", "Whole distribution", chartBlock(s.histogram("stress-histogram", "Portfolio value, baseline and stressed", from, highest, 60)))
	if edge := max(base.Quantile(0.01).Value, min(base.Quantile(0.05).Value, stressed.Quantile(0.05).Value)); edge > lowest {
		edge = min(edge, stressed.Quantile(0.05).Value)
		blocks = append(blocks, among("zoom", "View", "Tail zoom", chartBlock(s.histogram("stress-tail", "The lower tail", lowest, max(edge, from), 40)))...)
	}
	text := "With " + s.scenarioText() + ", the portfolio's expected value goes from " + report.Amount.Show(base.Mean().Value) + " to " + report.Amount.Show(stressed.Mean().Value)
	if before, after := s.get("var", "baseline", panel.Ungrouped, "0.01"), s.get("var", "stressed", panel.Ungrouped, "0.01"); before.Defined() {
		text += ", and its 99% value at risk from " + report.Amount.Show(before.Value) + " to " + report.Amount.Show(after.Value)
	}
	return append(blocks, paragraph(text+". "+s.rhoText()))
}

func (s *stressWork) statistics(title, group string) report.Block {
	t := &report.Table{ID: "statistics", Title: title, Columns: []string{"Measure", "Baseline", "Monte Carlo error", "Stressed", "Monte Carlo error"}}
	add := func(name, quantity, other string) {
		cells := row(name)
		for _, scenario := range scenarioNames {
			e := s.get(quantity, scenario, group, other)
			cells = append(cells, e.cell(report.Amount), number(report.Amount, e.SE))
		}
		t.Rows = append(t.Rows, cells)
	}
	add("Mean value", "mean", "")
	add("Standard deviation", "sd", "")
	for _, p := range tailShares {
		add("Value at the "+exactText(100*p)+"% quantile", "quantile", exactText(p))
	}
	for _, measure := range [][2]string{{"Value at risk", "var"}, {"Expected shortfall", "es"}} {
		for _, p := range tailShares {
			add(measure[0]+", "+exactText(100-100*p)+"%", measure[1], exactText(p))
		}
	}
	return tableBlock(t)
}

func (s *stressWork) sections() []report.Section {
	answer := report.Section{ID: "answer", Title: "Baseline against stress", Blocks: s.overview()}
	if s.repair > 1e-4 {
		answer.Blocks = append(answer.Blocks, warning("The γ given is not a valid correlation matrix, or cannot go with these macro loadings. The nearest that can was simulated; it differs by up to "+report.Amount.Show(100*s.repair)+" points."))
	}
	source := s.settings.Correlations
	if source != "basel" && !math.IsNaN(s.settings.Rho) {
		source = "entered"
	}
	used := &report.Table{ID: "parameters", Title: "Parameters simulated (" + source + " correlations)", Columns: []string{"Sector", "Asset correlation ρ", "Macro loading b"}}
	for i, name := range s.names {
		rho := number(report.Percent, s.rhos[i])
		if math.IsNaN(s.rhos[i]) {
			rho = label("Basel, by PD")
		}
		used.Rows = append(used.Rows, row(name, list(rho, number(report.Decimal, s.model.Sectors[i].Loading))))
	}
	parameters := report.Section{ID: "parameters", Title: "Parameters", Folded: true, Blocks: []report.Block{tableBlock(used)}}
	if s.tally == nil {
		return []report.Section{answer, parameters}
	}
	measures := among("series", "Show", "Whole portfolio", s.statistics("Whole portfolio, "+report.Count.Show(float64(s.settings.Paths))+" paths", panel.Ungrouped))
	sectors := &report.Table{ID: "sectors", Title: "By sector", Columns: []string{"Sector", "Mean", "Stressed mean", "99% VaR", "Stressed 99% VaR", "99% ES", "Stressed 99% ES"}}
	for i := 0; i < len(s.names) && len(s.names) > 1; i++ {
		cells := row(s.names[i])
		for _, m := range [][2]string{{"mean", ""}, {"var", "0.01"}, {"es", "0.01"}} {
			cells = append(cells, s.get(m[0], "baseline", s.names[i], m[1]).cell(report.Amount), s.get(m[0], "stressed", s.names[i], m[1]).cell(report.Amount))
		}
		sectors.Rows, measures = append(sectors.Rows, cells), append(measures, among("series", "Show", s.names[i], s.statistics(s.names[i], s.names[i]))...)
	}
	if measures = append(measures, paragraph("Value at risk and expected shortfall are losses from the baseline mean, in both scenarios.")); sectors.Rows != nil {
		measures = append(measures, tableBlock(sectors))
	}
	years := &report.Table{ID: "defaults", Title: "Expected number of defaults", Columns: []string{"Year", "Baseline", "Stressed"}}
	for year, count := range s.tally.Defaults(stress.Baseline) {
		years.Rows = append(years.Rows, row(strconv.Itoa(year+1), list(number(report.Amount, count), number(report.Amount, s.tally.Defaults(stress.Stressed)[year]))))
	}
	return []report.Section{answer, {ID: "measures", Title: "Risk measures", Blocks: slices.Concat(measures, []report.Block{tableBlock(years)})}, parameters}
}
