package analysis

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
)

// migrationsWork is the Migrations workspace.
type migrationsWork struct {
	counts
	data        migrationdata.Data
	pooled      []migrations.Matrix
	conditional []migrations.Matrix // given the shock; nil for a sector with no loading
	sample      *stressWork         // of an evenly rated portfolio
}

func runMigrations(w *Work) error {
	data, err := readMain(w, Migrations, InputData, func(t *table.Table) (migrationdata.Data, error) {
		data, err := migrationdata.Read(t, w.settings.Range)
		if err == nil && data.Shares {
			err = errors.New("these are percentages without cohort sizes, and a correlation cannot be estimated without knowing how many obligors stand behind them; add a column of cohort sizes, or use the matrix under Stress")
		}
		return data, err
	})
	if err != nil {
		return err
	}
	m := &migrationsWork{data: data, counts: counts{Work: w, periods: data.Periods, names: data.Sectors, noun: "sector", method: "mle", fitCost: 8 * float64(len(data.Periods)*len(data.Grades))}}
	if w.chosen("cohort") && !w.chosen("mle") {
		m.method = "cohort"
	}
	if m.cycle, err = m.readCycle(); err != nil {
		return err
	}
	chosen := m.estimateWithin()
	m.diagnose()
	for _, method := range []string{"mle", "cohort"} {
		if groups := chosen[method]; groups != nil && len(m.names) > 1 {
			w.explain("gamma/mle")
			m.matrices = append(m.matrices, m.between(method, calibrate.PairLikelihood, groups, 30*float64(len(m.periods))))
		}
	}
	if w.chosen("kendall") && len(m.names) > 1 {
		w.explain("migrations/kendall")
		m.matrices = append(m.matrices, m.between("kendall", calibrate.PairOfRanks, m.groups, 50))
	}
	leadWithDefined(m.matrices)
	if m.cycle != nil {
		if err := m.condition(chosen); err != nil {
			return err
		}
	}
	m.recordTransitions()
	m.stressSample()
	w.layout = m.sections
	return nil
}

// estimateWithin records ρ by both methods, and returns the groups of those chosen.
func (m *migrationsWork) estimateWithin() map[string][]*calibrate.Group {
	chosen := map[string][]*calibrate.Group{}
	for _, method := range []string{"mle", "cohort"} {
		var groups []*calibrate.Group
		m.explain("migrations/" + method)
		for g, h := range m.data.Histories {
			groups = append(groups, calibrate.Migrations(h.Panel(), method == "cohort"))
			m.record(calibrate.MigrationRho(groups[g]), recording{method: method, names: m.names[g : g+1], label: "Resampling ρ", cost: m.fitCost,
				aside: method != m.method && !m.chosen(method, "cohort")})
		}
		if method == m.method {
			m.groups = groups
		}
		if method == m.method || m.chosen(method) {
			chosen[method] = groups
		}
	}
	return chosen
}

func (m *migrationsWork) destinations() []string {
	name := "D"
	if slices.Contains(m.data.Grades, name) {
		name = "Default"
	}
	return append(slices.Clone(m.data.Grades), name)
}

func (m *migrationsWork) recordTransitions() {
	m.conditional = make([]migrations.Matrix, len(m.names))
	for g, h := range m.data.Histories {
		m.pooled = append(m.pooled, h.Pooled())
		m.putMatrix("transition", "cohort", g, m.pooled[g].Probabilities())
		m.putMatrix("count", "cohort", g, m.pooled[g])
		if loading := m.get("loading", m.method, m.names[g], ""); loading.Defined() {
			m.conditional[g] = m.pooled[g].Probabilities().Conditional(m.rhoWithMacro(g), loading.Value, m.cycle.shocks[0])
			m.putMatrix("transition-conditional", m.method, g, m.conditional[g])
		}
	}
}

func (m *migrationsWork) putMatrix(quantity, method string, g int, matrix migrations.Matrix) {
	for from, values := range matrix {
		var empty error
		if math.IsNaN(values[0]) {
			empty = errors.New("no obligor started a period in this grade")
		}
		for to, name := range m.destinations() {
			m.putValue(key{quantity, method, m.names[g], m.data.Grades[from] + ">" + name, ""}, values[to], empty)
		}
	}
}

// handover is the calibration with an evenly rated portfolio, for Stress; nil
// if no sector has a ρ.
func (m *migrationsWork) handover() *report.Action {
	action, groups := m.toStress(m.method)
	if groups == nil {
		return nil
	}
	portfolio := [][]string{{"sector", "rating", "count", "face", "maturity"}}
	matrix, spreads := [][]string{append([]string{"sector", "from"}, append(slices.Clone(m.data.Grades), "Default")...)}, [][]string{{"rating", "spread"}}
	years := 1
	if m.cycle != nil {
		years = len(m.cycle.shocks)
	}
	for _, g := range groups {
		for grade, shares := range m.pooled[g].Probabilities().Power(m.periodsInYear()) {
			if math.IsNaN(shares[0]) {
				continue
			}
			record := []string{m.names[g], m.data.Grades[grade]}
			portfolio = append(portfolio, append(slices.Clone(record), strconv.Itoa(max(1, min(20, 200/len(groups)))), "100", strconv.Itoa(years+1)))
			for _, share := range shares {
				record = append(record, exactText(share))
			}
			matrix = append(matrix, record)
		}
	}
	for grade, name := range m.data.Grades {
		// A geometric ladder from 0.4% to 14% suits any scale as a starting point.
		spread := 0.4 * math.Pow(35, float64(grade)/float64(max(1, len(m.data.Grades)-1)))
		spreads = append(spreads, []string{name, strconv.FormatFloat(spread, 'f', 2, 64) + "%"})
	}
	action.Inputs[InputPortfolio], action.Inputs[InputMatrix], action.Inputs[InputSpreads] = tabbed(portfolio), tabbed(matrix), tabbed(spreads)
	return action
}

// stressSample runs the handed-over portfolio as the Stress workspace would,
// right after the estimates of ρ.
func (m *migrationsWork) stressSample() {
	action := m.handover()
	if action == nil {
		return
	}
	sources := map[string]table.Source{}
	for name, text := range action.Inputs {
		sources[name] = table.Source{Text: text}
	}
	s := Settings{Correlations: "raw", Rho: math.NaN(), Loading: math.NaN(), Gamma: 1, OneIn: m.settings.OneIn, Rate: 0.03, Recovery: 0.4, Paths: 20_000, Seed: m.settings.Seed}
	if m.cycle != nil {
		s.Shock.Path = m.cycle.shocks
	}
	sub := newWork(sources, s)
	var err error
	if m.sample, err = startStress(sub); err != nil {
		m.note("The sample portfolio could not be stressed: " + asProblem("", err).Message + ".")
		return
	}
	m.explain("stress/portfolio")
	m.Batches = slices.Concat(sub.Batches, m.Batches)
}
