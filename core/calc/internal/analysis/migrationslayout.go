package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
)

func (m *migrationsWork) sections() []report.Section {
	net := func(g int) []float64 { return migrations.NetUpgrades(m.groups[g].Panel) }
	sections := []report.Section{m.answer()}
	if len(m.periods) < 2 {
		return append(sections, m.transitionSection())
	}
	if m.matrices != nil {
		sections = append(sections, m.matrices[0].section("sector"))
	}
	history := overTime("net-upgrades", "Upgrades less downgrades", m.periods, report.Axis{Title: "Share of obligors", Format: report.Percent}, m.names, net)
	sections = append(sections, m.transitionSection(), m.macroSection(m.conditionalMatrices()),
		report.Section{ID: "evidence", Title: "Behind the estimate", Blocks: append([]report.Block{chartBlock(history)}, m.evidence(m.method)...)}, m.countSection())
	if m.matrices != nil {
		sections = append(sections, detailSection(m.matrices, scatter("Net upgrades of two sectors", m.periods, report.Axis{Title: "net upgrades", Format: report.Percent}, m.names, net), true))
	}
	return append(sections, m.factorSection(), m.stressSection())
}

func (m *migrationsWork) answer() report.Section {
	s := report.Section{ID: "answer", Title: "Asset correlation within sectors"}
	if len(m.periods) < 2 {
		s.Blocks = []report.Block{warning("The data hold one period. That gives a transition matrix, shown below, but a correlation needs several periods.")}
		return s
	}
	methods := []string{"mle", "cohort"}
	if m.method == "cohort" {
		slices.Reverse(methods)
	}
	for _, method := range methods {
		t := &report.Table{ID: "rho", Title: "Estimates by " + explanations["migrations/"+method].Title + " (" + method + ")",
			Columns: slices.Concat([]string{"Sector"}, m.columns("Asset correlation ρ"), []string{"Loading √ρ"})}
		rhos := m.each("rho", method, m.names)
		for g, name := range m.names {
			t.Rows = append(t.Rows, row(name, rhos[g].cells(report.Percent), list(number(report.Decimal, math.Sqrt(rhos[g].Value)))))
		}
		chart := m.intervalChart("rho-intervals", "Asset correlation by sector ("+method+")", "Asset correlation ρ", m.names, rhos, nil)
		s.Blocks = append(s.Blocks, among("rho-method", "Method", method, tableBlock(t), chartBlock(chart), paragraph(m.headline("sector", rhos)))...)
	}
	s.Blocks = append(s.Blocks, m.warnings(func(g int) (events float64, periods int) {
		for t, cohorts := range m.groups[g].Panel.Cohorts {
			for _, c := range cohorts {
				events += c.Down + c.Up
			}
			if m.groups[g].Panel.Observed(t) {
				periods++
			}
		}
		return events, periods
	})...)
	return s
}

func (m *migrationsWork) matrixTable(id, title string, format report.Format, matrix, counts migrations.Matrix) report.Block {
	t := &report.Table{ID: id, Title: title, Columns: slices.Concat([]string{"From"}, m.destinations(), []string{"Obligors"})}
	for from, values := range matrix {
		cells := row(m.data.Grades[from])
		for _, v := range values {
			cells = append(cells, number(format, v))
		}
		t.Rows = append(t.Rows, append(cells, number(report.Count, floats.Sum(counts[from]))))
	}
	return tableBlock(t)
}

func (m *migrationsWork) transitionSection() report.Section {
	s := report.Section{ID: "transitions", Title: "Transition matrix"}
	for g, name := range m.names {
		s.Blocks = append(s.Blocks, among("group", "Sector", name, m.matrixTable("transitions", "Pooled transition probabilities: "+name, report.Percent, m.pooled[g].Probabilities(), m.pooled[g]))...)
		if len(m.periods) < 2 {
			s.Blocks = append(s.Blocks, among("group", "Sector", name, m.matrixTable("counts", "Counts: "+name, report.Count, m.pooled[g], m.pooled[g]))...)
		}
	}
	return s
}

func (m *migrationsWork) countSection() report.Section {
	s := report.Section{ID: "counts", Title: "The counts behind it", Folded: true}
	for g, name := range m.names {
		byPeriod := &report.Table{ID: "counts-by-period", Title: "Moves by period: " + name, Columns: []string{"Period", "Obligors", "Up", "Unchanged", "Down", "Of which default"}}
		for t, matrix := range m.data.Histories[g] {
			var up, stay, down, gone float64
			for from, c := range m.groups[g].Panel.Cohorts[t] {
				up, stay, down, gone = up+c.Up, stay+c.Stay, down+c.Down, gone+matrix[from][len(matrix)]
			}
			cells := row(m.periods[t].String())
			for _, n := range []float64{up + stay + down, up, stay, down, gone} {
				cells = append(cells, number(report.Count, n))
			}
			byPeriod.Rows = append(byPeriod.Rows, cells)
		}
		s.Blocks = append(s.Blocks, among("group", "Sector", name, m.matrixTable("counts", "Pooled counts: "+name, report.Count, m.pooled[g], m.pooled[g]), tableBlock(byPeriod))...)
	}
	return s
}

func (m *migrationsWork) conditionalMatrices() (blocks []report.Block) {
	for g, name := range m.names {
		if given := m.conditional[g]; given != nil {
			blocks = append(blocks, among("group", "Sector", name, m.matrixTable("conditional", "Transitions given "+m.cycle.shockText()+": "+name, report.Percent, given, m.pooled[g]))...)
		}
	}
	return blocks
}

func (m *migrationsWork) stressSection() report.Section {
	s := report.Section{ID: "stress", Title: "Stress"}
	if m.sample != nil {
		s.Blocks = append(m.sample.overview(), paragraph("An illustrative portfolio: equal numbers of bonds in every grade and sector, with made-up spreads, a rate of 3% and a recovery of 40%, over 20,000 paths."))
		s.Blocks = append(s.Blocks, m.yearlyWarning()...)
	}
	if action := m.handover(); action != nil {
		s.Blocks = append(s.Blocks, report.Block{Action: action})
	}
	return s
}
