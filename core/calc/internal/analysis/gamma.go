package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// gammaMatrix is one method's correlations between groups, with their repairs.
type gammaMatrix struct {
	*Work
	method    string
	names     []string
	rhos      []*entry
	estimated corrmatrix.Matrix
	factorFit corrmatrix.Matrix
	nearest   corrmatrix.Matrix
	factors   int
	changes   [][2]float64 // largest and root-mean-square, for 1, 2, … factors
	smallest  float64
	defined   bool // any entry is
}

// eachPair calls visit for each pair of n groups, in the order of the rows.
func eachPair(n int, visit func(a, b int)) {
	for a := range n {
		for b := a + 1; b < n; b++ {
			visit(a, b)
		}
	}
}

func (w *Work) pair(quantity, method string, names []string, a, b int) *entry {
	return w.get(quantity, method, names[min(a, b)], names[max(a, b)])
}

// newGammaMatrix gathers the recorded γs, and records their repairs and the
// correlations between obligors.
func (w *Work) newGammaMatrix(method string, names []string, rhos []*entry) *gammaMatrix {
	n := len(names)
	m := &gammaMatrix{Work: w, method: method, names: names, rhos: rhos, estimated: corrmatrix.Uniform(n, math.NaN())}
	eachPair(n, func(a, b int) {
		e := w.pair("gamma", method, names, a, b)
		m.estimated.Set(a, b, e.Value)
		m.defined = m.defined || e.Defined()
	})
	if !m.defined {
		return m
	}
	if m.factors = min(w.settings.Factors, n-1); m.factors == 0 {
		m.factors = min(3, (n+1)/2)
	}
	for k := 1; k <= max(m.factors, min(5, n-1)); k++ {
		fit := m.estimated.FactorFit(k)
		largest, rms := fit.Change(m.estimated)
		if m.changes = append(m.changes, [2]float64{largest, rms}); k == m.factors {
			m.factorFit = fit
		}
	}
	filled := m.estimated.Filled(m.factorFit)
	m.nearest, m.smallest = filled.Nearest(), filled.SmallestEigenvalue()
	w.explain("repair")
	w.putValue(key{"smallest-eigenvalue", method, "", "", ""}, m.smallest, nil)
	eachPair(n, func(a, b int) {
		at := func(quantity string) key { return key{quantity, method, names[a], names[b], ""} }
		between := estimate.Point(m.estimated[a][b] * m.obligorScale(a, b))
		for _, e := range []*entry{rhos[a], rhos[b], w.pair("gamma", method, names, a, b)} {
			if !e.Defined() {
				between = estimate.Undefined(e.reason())
			}
		}
		w.put(at("rho-between"), between)
		fit, nearest := estimate.Point(m.factorFit[a][b]), estimate.Point(m.nearest[a][b])
		if math.IsNaN(m.estimated[a][b]) {
			fit.Note = "this pair has no estimate; its value is filled in from the factor fit and is not evidence"
			nearest.Note = fit.Note
		}
		w.put(at("gamma-factor-fit"), fit)
		w.put(at("gamma-nearest"), nearest)
	})
	return m
}

func (m *gammaMatrix) obligorScale(a, b int) float64 {
	return math.Sqrt(m.rhos[a].Value * m.rhos[b].Value)
}

// heatMap draws the pairs, each multiplied by scale.
func (m *gammaMatrix) heatMap(id, title string, diagonal func(g int) estimate.Estimate, scale func(a, b int) float64) *report.Chart {
	c := &report.Chart{ID: id, Title: title, Kind: report.HeatMap, Labels: m.names, X: report.Axis{Title: "Correlation", Format: report.Percent}}
	for a, name := range m.names {
		s := report.Series{Name: name}
		for b := range m.names {
			e, k := diagonal(a), 1.0
			if a != b {
				e, k = m.pair("gamma", m.method, m.names, a, b).Estimate, scale(a, b)
			}
			s.Y, s.Lower, s.Upper = append(s.Y, k*e.Value), append(s.Lower, k*e.Lower), append(s.Upper, k*e.Upper)
		}
		c.Series = append(c.Series, s)
	}
	return c
}

func unitDiagonal(int) estimate.Estimate { return estimate.Point(1) }

func unscaled(_, _ int) float64 { return 1 }

// section shows the matrix at the level of factors or of obligors.
func (m *gammaMatrix) section(noun string) report.Section {
	s := report.Section{ID: "between", Title: "Correlation between " + noun + "s"}
	if !m.defined {
		s.Blocks = []report.Block{paragraph("No pair can be correlated by " + m.method + ". " + sentence(m.pair("gamma", m.method, m.names, 0, 1).Note))}
		return s
	}
	s.Blocks = slices.Concat(
		among("level", "Level", "Factors (γ)", chartBlock(m.heatMap("gamma-map", "γ between the "+noun+"s' factors ("+m.method+"), with "+m.level()+" intervals where they fit",
			unitDiagonal, unscaled))),
		among("level", "Level", "Obligors (γ·√(ρ₁ρ₂))", chartBlock(m.heatMap("between-map", "Asset correlation between obligors ("+m.method+"); the intervals hold each ρ fixed",
			func(g int) estimate.Estimate { return m.rhos[g].Estimate }, m.obligorScale))))
	text := "The matrix is a valid correlation matrix: its smallest eigenvalue is " + report.Decimal.Show(m.smallest) + "."
	if m.smallest < -1e-6 {
		largest, _ := m.nearest.Change(m.estimated)
		text = "The pairs do not form a valid correlation matrix: the smallest eigenvalue is " + report.Decimal.Show(m.smallest) +
			". The nearest valid one changes no entry by more than " + report.Amount.Show(100*largest) + " points."
	}
	if !m.estimated.Complete() {
		text += " Pairs shown as – have no estimate, and were filled in from the factor fit for this check; the table of pairs says why."
	}
	var doubtful []string
	eachPair(len(m.names), func(a, b int) {
		if e := m.pair("gamma", m.method, m.names, a, b); math.Abs(e.Value) == 1 || e.Upper-e.Lower == 2 {
			doubtful = append(doubtful, m.names[a]+"–"+m.names[b])
		}
	})
	if s.Blocks = append(s.Blocks, paragraph(text)); doubtful != nil {
		s.Blocks = append(s.Blocks, warning("Read the interval and not the estimate for "+table.List(doubtful)+": γ is on its boundary of ±100%, or the data rule out no value."))
	}
	return s
}

// pairTable lists a quantity's pairs, with any further columns.
func (w *Work) pairTable(id, title, symbol, quantity, method string, names []string, more []string, extra func(a, b int) []report.Cell) *report.Table {
	t := &report.Table{ID: id, Title: title, Columns: slices.Concat([]string{"First", "Second"}, w.columns(symbol), more)}
	eachPair(len(names), func(a, b int) {
		t.Rows = append(t.Rows, row(names[a], list(label(names[b])), w.pair(quantity, method, names, a, b).cells(report.Percent), extra(a, b)))
	})
	return t
}

func (m *gammaMatrix) square(id, title, quantity string) report.Block {
	t := &report.Table{ID: id, Title: title, Columns: append([]string{""}, m.names...)}
	for a, name := range m.names {
		cells := row(name)
		for b := range m.names {
			if cells = append(cells, m.pair(quantity, m.method, m.names, a, b).cell(report.Percent)); a == b {
				cells[1+b] = number(report.Percent, 1)
			}
		}
		t.Rows = append(t.Rows, cells)
	}
	return tableBlock(t)
}

// detailSection lists the pairs of every method, with a scatter and the repairs.
func detailSection(matrices []*gammaMatrix, scatter *report.Chart, more bool) report.Section {
	lead := matrices[0]
	s := report.Section{ID: "pairs", Title: "Pairs, scatter and matrix repair", Folded: true}
	for _, m := range matrices {
		pairs := m.pairTable("gamma-pairs", "Pairs ("+m.method+")", "γ", "gamma", m.method, m.names, []string{"Between obligors"}, func(a, b int) []report.Cell {
			return list(number(report.Percent, m.pair("rho-between", m.method, m.names, a, b).Value))
		})
		s.Blocks = append(s.Blocks, among("gamma-method", "Method", m.method, tableBlock(pairs))...)
	}
	if len(matrices) > 1 {
		all := &report.Table{ID: "gamma-methods", Title: "γ by method", Columns: []string{"First", "Second"}}
		for _, m := range matrices {
			all.Columns = append(all.Columns, m.method)
		}
		eachPair(len(lead.names), func(a, b int) {
			cells := row(lead.names[a], list(label(lead.names[b])))
			for _, m := range matrices {
				cells = append(cells, m.pair("gamma", m.method, m.names, a, b).cell(report.Percent))
			}
			all.Rows = append(all.Rows, cells)
		})
		s.Blocks = append(s.Blocks, tableBlock(all))
	} else if more {
		s.Blocks = append(s.Blocks, setOption("Compare all methods for γ", "method", "all"))
	}
	if s.Blocks = append(s.Blocks, chartBlock(scatter)); !lead.defined {
		return s
	}
	repairs := &report.Table{ID: "repairs", Title: "Repairs of the " + lead.method + " matrix", Columns: []string{"Repair", "Largest change", "Root-mean-square change"}}
	for k, change := range lead.changes {
		repairs.Rows = append(repairs.Rows, row("Fit with "+table.Several(k+1, "factor"), list(number(report.Percent, change[0]), number(report.Percent, change[1]))))
	}
	largest, rms := lead.nearest.Change(lead.estimated)
	repairs.Rows = append(repairs.Rows, row("Nearest correlation matrix", list(number(report.Percent, largest), number(report.Percent, rms))))
	s.Blocks = slices.Concat(s.Blocks, []report.Block{tableBlock(repairs)},
		among("repair", "Matrix", "As estimated", lead.square("gamma-matrix", "γ as estimated", "gamma")),
		among("repair", "Matrix", "Nearest correlation matrix", lead.square("gamma-nearest", "Nearest correlation matrix", "gamma-nearest")),
		among("repair", "Matrix", "Factor fit", lead.square("gamma-factor-fit", fmt.Sprintf("Least-squares fit with %s", table.Several(lead.factors, "factor")), "gamma-factor-fit")))
	return s
}

// scatter lets any two groups' series be plotted against each other.
func scatter(title string, periods []table.Period, axis report.Axis, names []string, values func(g int) []float64) *report.Chart {
	c := &report.Chart{ID: "scatter", Title: title, Kind: report.Pairs, X: axis, Y: axis, Labels: periodNames(periods)}
	for g, name := range names {
		c.Series = append(c.Series, report.Series{Name: name, Y: values(g)})
	}
	return c
}

// usable returns the valid matrix for a stress test, among the given groups.
// With no estimate at all it is nil.
func (m *gammaMatrix) usable(groups []int) corrmatrix.Matrix {
	if m == nil || !m.defined {
		return nil
	}
	var out corrmatrix.Matrix
	for _, g := range groups {
		out = append(out, numeric.Pick(m.nearest[g], groups))
	}
	return out
}
