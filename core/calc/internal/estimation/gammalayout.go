package estimation

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

// heatMap draws the pairs: of factors, or of obligors.
func (m *GammaMatrix) heatMap(id, title string, obligors bool) report.Block {
	c := &report.Chart{ID: id, Title: title, Kind: report.HeatMap, Labels: m.Names}
	c.X = report.Axis{Title: "Factor correlation γ", Format: report.Percent}
	if obligors {
		c.X.Title = "Asset correlation between obligors"
	}
	for a, name := range m.Names {
		s := report.Series{Name: name}
		for b := range m.Names {
			e := estimate.Point(1)
			switch {
			case a != b && obligors:
				e = m.Repairs.Between.At(a, b).Estimate
			case a != b:
				e = m.Gamma.At(a, b).Estimate
			case obligors:
				e = m.Rhos[a].Estimate
			}
			s.Y, s.Lower, s.Upper = append(s.Y, e.Value), append(s.Lower, e.Lower), append(s.Upper, e.Upper)
		}
		c.Series = append(c.Series, s)
	}
	return draw.Chart(c)
}

func betweenSection(noun string) report.Section {
	return report.Section{ID: "between", Title: "Correlation between " + noun + "s"}
}

// AwaitedSection keeps the place of a matrix that is still to come.
func AwaitedSection(noun string) report.Section {
	s := betweenSection(noun)
	s.Blocks = []report.Block{draw.Paragraph("With so many " + noun + "s the pairs come last, and the hand-overs that need them follow.")}
	return s
}

// Section shows the matrix at the level of factors or of obligors. noun is the word for a group.
func (m *GammaMatrix) Section(noun string, level draw.Level) report.Section {
	s := betweenSection(noun)
	if m.Repairs == nil {
		reason := figure.Sentence(m.Gamma.At(0, 1).Note)
		s.Blocks = []report.Block{draw.Paragraph("No pair can be correlated by " + m.Method.Name + ". " + reason)}
		return s
	}
	view := draw.View{Key: "level", Label: "Level"}
	factors := "γ between the " + noun + "s' factors by " + m.Method.Name + ", with " + level.String() + " intervals where they fit"
	obligors := "Asset correlation between obligors by " + m.Method.Name + "; the intervals allow for the errors of γ and of both ρs"
	s.Blocks = slices.Concat(
		[]report.Block{draw.Paragraph("Each " + noun + " has a factor: the state of the economy as its obligors feel it. γ is the correlation between two " +
			noun + "s' factors, so at 100% they share one cycle.")},
		view.Choice("Factors (γ)", m.heatMap("gamma-map", factors, false)),
		view.Choice("Obligors (γ·√(ρ₁ρ₂))", m.heatMap("between-map", obligors, true)),
		[]report.Block{draw.Paragraph(m.validity())})
	return s
}

func (m *GammaMatrix) validity() string {
	smallest := report.Decimal.Show(m.Repairs.Smallest.Value)
	text := "The matrix is a valid correlation matrix: its smallest eigenvalue is " + smallest + "."
	if m.Repairs.Smallest.Value < -1e-6 {
		text = "The pairs do not form a valid correlation matrix: the smallest eigenvalue is " + smallest +
			". The nearest valid one changes no entry by more than " + report.Amount.Show(100*m.Repairs.NearestChange.Largest) + " points."
	}
	if !m.Estimated.Complete() {
		text += " Pairs shown as – have no estimate, and were filled in from the factor fit for this check; the table of pairs says why."
	}
	return text
}

// PairTable starts a table with a row a pair.
func PairTable(id, title string, columns ...draw.Columns) draw.Table {
	return draw.NewTable(id, title, slices.Concat([]draw.Columns{draw.Titles("First", "Second")}, columns)...)
}

// PairRow adds to such a table a pair's figure in full, and further cells.
func PairRow(t draw.Table, f *figure.Figure, more ...report.Cell) {
	t.Row(f.Group, slices.Concat([]report.Cell{draw.Text(f.Other)}, f.Cells(), more)...)
}

// PairSection lists the pairs of every method, with the given blocks and the repairs of the first.
func PairSection(matrices []*GammaMatrix, level draw.Level, blocks ...report.Block) report.Section {
	s := report.Section{ID: "pairs", Title: "Pairs, scatter and matrix repair", Folded: true}
	view := draw.View{Key: "gamma-method", Label: "Method"}
	for _, m := range matrices {
		s.Blocks = append(s.Blocks, view.Choice(m.Method.Label(), draw.As(report.Essential, m.pairs(level)))...)
	}
	if len(matrices) > 1 {
		s.Blocks = append(s.Blocks, sideBySide(matrices), draw.Paragraph(gammaAdvice(matrices)))
	}
	s.Blocks = slices.Concat(s.Blocks, blocks, matrices[0].repairBlocks())
	return s
}

func (m *GammaMatrix) pairs(level draw.Level) report.Block {
	t := PairTable("gamma-pairs", "Pairs by "+m.Method.Name, level.Columns("γ"),
		draw.Interval("Between obligors", "Obligors, lower", "Obligors, upper"))
	m.Method.Titles(t.Table)
	for a, b := range figure.EachPair(len(m.Names)) {
		between := figure.Absent(figure.RhoBetween)
		if m.Repairs != nil {
			between = m.Repairs.Between.At(a, b)
		}
		PairRow(t, m.Gamma.At(a, b), between.Bare(between.Value), between.Bare(between.Lower), between.Bare(between.Upper))
	}
	return t.Block()
}

func sideBySide(matrices []*GammaMatrix) report.Block {
	var labels []string
	for _, m := range matrices {
		labels = append(labels, m.Method.Label())
	}
	t, names := PairTable("gamma-methods", "γ by method", draw.Titles(labels...)), matrices[0].Names
	for _, m := range matrices {
		m.Method.Heads(t.Table, m.Method.Label())
	}
	for a, b := range figure.EachPair(len(names)) {
		cells := []report.Cell{draw.Text(names[b])}
		for _, m := range matrices {
			cells = append(cells, m.Gamma.At(a, b).Cell())
		}
		t.Row(names[a], cells...)
	}
	return t.Block()
}

func (m *GammaMatrix) repairBlocks() []report.Block {
	r := m.Repairs
	if r == nil {
		return nil
	}
	t := draw.NewTable("repairs", "Repairs of the matrix by "+m.Method.Name, draw.Titles("Repair", "Largest change", "Root-mean-square change"))
	add := func(label string, c Change) {
		t.Row(label, draw.Number(report.Percent, c.Largest), draw.Number(report.Percent, c.RMS))
	}
	for k, change := range r.FitChanges {
		add("Fit with "+table.Several(k+1, "factor"), change)
	}
	add("Nearest correlation matrix", r.NearestChange)
	view := draw.View{Key: "repair", Label: "Matrix"}
	return slices.Concat([]report.Block{t.Block()},
		view.Choice("As estimated", m.square("gamma-matrix", "γ as estimated", m.Gamma)),
		view.Choice("Nearest correlation matrix", m.square("gamma-nearest", "Nearest correlation matrix", r.Nearest)),
		view.Choice("Factor fit", m.square("gamma-factor-fit", "Least-squares fit with "+table.Several(r.Factors, "factor"), r.FactorFit)))
}

func (m *GammaMatrix) square(id, title string, pairs figure.Pairs) report.Block {
	t := draw.NewTable(id, title, draw.Titles(""), draw.Titles(m.Names...))
	for a, name := range m.Names {
		cells := make([]report.Cell, len(m.Names))
		for b := range cells {
			cells[b] = draw.Number(report.Percent, 1)
			if a != b {
				cells[b] = pairs.At(a, b).Cell()
			}
		}
		t.Row(name, cells...)
	}
	return t.Block()
}
