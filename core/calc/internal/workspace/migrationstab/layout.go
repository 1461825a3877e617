package migrationstab

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) sections() []report.Section {
	answer := report.Section{ID: "answer", Title: "Asset correlation within sectors"}
	if len(r.Periods) < 2 {
		return []report.Section{answer, r.transitionSection()}
	}
	for _, rhos := range r.Within {
		answer.Blocks = append(answer.Blocks, r.estimates(rhos)...)
	}
	answer.Blocks = append(answer.Blocks, r.BesideClassical()...)
	answer.Blocks = append(answer.Blocks, r.BesideBlocks()...)
	if len(r.Within) > 1 {
		answer.Blocks = append(answer.Blocks, draw.As(report.Sequel, draw.Paragraph(r.whichToTrust())))
	}
	var upgrades [][]float64
	for _, group := range r.Groups {
		upgrades = append(upgrades, migrations.NetUpgrades(group.Panel))
	}
	net := r.Paths(report.Axis{Title: "Share of obligors", Format: report.Percent}, upgrades)
	history := net.Lines("net-upgrades", "Upgrades less downgrades")
	net.Axis.Title = "net upgrades"
	return []report.Section{
		answer, r.yearlySection(), r.BetweenSection(), r.transitionSection(), r.MacroSection(r.shockedMatrices()...), r.PathSection(),
		r.EvidenceSection(history, r.LeadRhos()),
		r.countSection(), r.PairSection(net.Scatter("Net upgrades of two sectors")), r.FactorSection(), r.downgradeSection(),
		r.stressSection(),
	}
}

func (r *Result) estimates(rhos estimation.Rhos) []report.Block {
	block := draw.Table.Block
	leading := r.Lead != nil && (rhos.Method == catalogue.REML || rhos.Method == mle && r.Settings.Persistent())
	if leading {
		block = r.LeadTable
	}
	t := draw.NewTable("rho", "Estimates by "+rhos.Method.Name,
		r.GroupColumn(), r.Level().Columns(draw.RhoAxis.Title), draw.Titles("Loading √ρ"))
	rhos.Method.Titles(t.Table)
	for g, rho := range rhos.Figures {
		t.Row(r.Names[g], append(rho.Cells(), estimation.LoadingCell(rho))...)
	}
	chart := r.Level().Intervals("rho-intervals", "Asset correlation by sector, by "+rhos.Method.Name, draw.RhoAxis, r.Names, rhos.Figures)
	view := draw.View{Key: "rho-method", Label: "Method"}
	return view.Choice(rhos.Method.Label(), r.Basis(leading), block(t), draw.Chart(chart),
		draw.Paragraph(estimation.Headline(r.Noun, rhos.Figures)))
}

// whichToTrust chooses among several likelihoods.
func (r *Result) whichToTrust() string {
	has := func(m *figure.Method) bool {
		return slices.ContainsFunc(r.Within, func(rhos estimation.Rhos) bool { return rhos.Method == m })
	}
	text := "Of the methods on offer, trust " + mle.Name + "."
	if has(catalogue.REML) {
		text = "Of the methods on offer, trust " + catalogue.REML.Name + ": with " + table.Several(len(r.Periods), "period") +
			" the plain likelihood runs low, and the more so the shorter the history."
	}
	if has(cohort) {
		text += " Cutoffs from the pooled matrix are held and not fitted, so that method's interval ignores their error."
	}
	return text
}

// matrixTable shows a matrix of one sector, with the obligors behind each row.
func (r *Result) matrixTable(g int, id, title string, format report.Format, matrix migrations.Matrix) []report.Block {
	t := draw.NewTable(id, title+": "+r.Names[g], draw.Titles("From"), draw.Titles(r.destinations()...), draw.Titles("Obligors"))
	for from, values := range matrix {
		var cells []report.Cell
		for _, v := range values {
			cells = append(cells, draw.Number(format, v))
		}
		t.Row(r.Data.Grades[from], append(cells, draw.Number(report.Count, floats.Sum(r.Transitions[g].Counts[from])))...)
	}
	return r.GroupView().Choice(r.Names[g], t.Block())
}

func (r *Result) transitionSection() report.Section {
	s := report.Section{ID: "transitions", Title: "Transition matrix"}
	for g, t := range r.Transitions {
		s.Blocks = append(s.Blocks, r.matrixTable(g, "transitions", "Pooled transition probabilities", report.Percent, t.Probabilities)...)
		if len(r.Periods) < 2 {
			s.Blocks = append(s.Blocks, r.matrixTable(g, "counts", "Counts", report.Count, t.Counts)...)
		}
	}
	return s
}

func (r *Result) countSection() report.Section {
	s := report.Section{ID: "counts", Title: "The counts behind it", Folded: true, Role: report.Data}
	for g, name := range r.Names {
		byPeriod := draw.NewTable("counts-by-period", "Moves by period: "+name,
			draw.Titles("Period", "Obligors", "Up", "Unchanged", "Down", "Of which default"))
		for t, matrix := range r.Data.Histories[g] {
			var up, stay, down, gone float64
			for from, c := range r.Groups[g].Panel.Cohorts[t] {
				up, stay, down, gone = up+c.Up, stay+c.Stay, down+c.Down, gone+matrix[from][len(matrix)]
			}
			var cells []report.Cell
			for _, n := range []float64{up + stay + down, up, stay, down, gone} {
				cells = append(cells, draw.Number(report.Count, n))
			}
			byPeriod.Row(r.Periods[t].String(), cells...)
		}
		s.Blocks = slices.Concat(s.Blocks, r.matrixTable(g, "counts", "Pooled counts", report.Count, r.Transitions[g].Counts),
			r.GroupView().Choice(name, byPeriod.Block()))
	}
	return s
}

func (r *Result) shockedMatrices() (blocks []report.Block) {
	for g, t := range r.Transitions {
		if t.Shocked != nil {
			blocks = append(blocks, r.matrixTable(g, "conditional", "Transitions given "+r.GivenShockText(), report.Percent, t.Shocked)...)
			blocks = append(blocks, r.tailTables(g)...)
		}
	}
	return blocks
}

func (r *Result) stressSection() report.Section {
	s := report.Section{ID: "stress", Title: "Stress"}
	if r.Sample != nil {
		s.Blocks = append(r.Sample.Sample(),
			draw.Paragraph("An illustrative portfolio: equal numbers of bonds in every grade and sector, with made-up spreads, a rate of 3% and a recovery of 40%, over 20,000 paths."))
	}
	if r.ToStress != nil {
		s.Blocks = append(s.Blocks, report.Block{Action: r.ToStress})
	}
	for _, action := range r.ToPDs {
		if action != nil {
			s.Blocks = append(s.Blocks, report.Block{Action: action})
		}
	}
	return s
}
