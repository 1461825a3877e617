package pdtab

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	scenarioView = draw.View{Key: "scenario", Label: "Scenario"}
	matrixView   = draw.View{Key: "matrix", Label: "Of"}
	fanView      = draw.View{Key: "fan", Label: "Grade"}
)

func (o *Outlook) name(scenario int) string {
	if scenario == len(o.Scenarios) {
		return weightedName
	}
	return o.Scenarios[scenario].Name
}

func (o *Outlook) scenarioText(parameters []Parameters) string {
	s := o.Scenarios[0]
	var path []string
	for _, v := range s.Path {
		path = append(path, report.Amount.Show(v))
	}
	switch {
	case len(o.Scenarios) > 1:
		var parts []string
		for _, s := range o.Scenarios {
			parts = append(parts, s.Name+" "+draw.Level(math.Round(1000*s.Weight)/1000).String())
		}
		return strings.Join(parts, ", ")
	case s.Macro:
		return "macro shocks of " + strings.Join(path, ", ") + " standard deviations"
	case path != nil:
		return "a factor of " + strings.Join(path, ", ") + ", where negative is bad"
	case slices.ContainsFunc(parameters, func(p Parameters) bool { return p.Last != nil && p.Phi > 0 }):
		return "none; the factor starts from its last value, and fades"
	}
	return "none; the factor is at its long-run law"
}

// table has a grade a row and a year a column, as provisioning models take them.
func (o *Outlook) table(scenario int, q *figure.Quantity, id string) report.Block {
	titles := []string{"Grade"}
	for year := range o.Years {
		titles = append(titles, "Year "+strconv.Itoa(year+1))
	}
	title := q.Name + " by year"
	if len(o.Scenarios) > 1 {
		title += ": " + o.name(scenario)
	}
	t := draw.NewTable(id, title, draw.Titles(titles...))
	t.Exact = true
	for g, curve := range o.Curves[scenario] {
		figures := curve.Cumulative
		if q == marginalPD {
			figures = curve.Marginal
		}
		var cells []report.Cell
		for _, f := range figures {
			cells = append(cells, f.Cell())
		}
		t.Row(o.Grades[g], cells...)
	}
	return t.Block()
}

func (o *Outlook) blocks(level draw.Level) (blocks []report.Block) {
	if o == nil {
		return nil
	}
	if len(o.Scenarios) > 1 {
		blocks = append(blocks, o.sideBySide())
	}
	for g, grade := range o.Grades {
		blocks = append(blocks, fanView.Choice(grade, o.charts(g, level)...)...)
	}
	for i := range o.Curves {
		scenario := (i + len(o.Curves) - 1) % len(o.Curves) // the weighted one first
		blocks = append(blocks, scenarioView.Choice(o.name(scenario),
			o.table(scenario, cumulativePD, "cumulative"), o.table(scenario, marginalPD, "marginal"))...)
	}
	blocks = append(blocks, draw.Paragraph("A marginal PD is the chance, seen from today, of default within that year, so the marginal PDs add up to the cumulative one."))
	if o.macro != nil {
		blocks = append(blocks, o.macro.Blocks()...)
	}
	return blocks
}

func (o *Outlook) sideBySide() report.Block {
	titles := []string{"Grade", "Years"}
	for scenario := range o.Curves {
		titles = append(titles, o.name(scenario))
	}
	t := draw.NewTable("scenarios", "Cumulative PDs side by side", draw.Titles(titles...))
	t.Roles[len(titles)-1] = report.PointEstimate
	for g, grade := range o.Grades {
		for _, years := range slices.Compact([]int{1, min(3, o.Years), o.Years}) {
			cells := []report.Cell{draw.Count(years)}
			for _, curves := range o.Curves {
				cells = append(cells, curves[g].Cumulative[years-1].Cell())
			}
			t.Row(grade, cells...)
		}
	}
	return t.Block()
}

// charts are a grade's fan of one-year PDs, and its cumulative PDs.
func (o *Outlook) charts(g int, level draw.Level) []report.Block {
	x, years := report.Axis{Title: "Year"}, make([]float64, o.Years)
	for year := range years {
		years[year], x.Names = float64(year), append(x.Names, strconv.Itoa(year+1))
	}
	fan := &report.Chart{ID: "fan", Title: "One-year PD, with its " + level.String() + " range: " + o.Grades[g], Kind: report.Lines,
		Half: true, X: x, Y: report.Axis{Title: "PD of an obligor then in this grade", Format: report.Fine}}
	sum := &report.Chart{ID: "cumulative", Title: "Cumulative PD: " + o.Grades[g], Kind: report.Lines, Half: true,
		X: x, Y: report.Axis{Title: cumulativePD.Name, Format: report.Fine}}
	for scenario, curves := range o.Curves {
		c, name := curves[g], o.name(scenario)
		sum.Series = append(sum.Series, report.Series{Name: name, X: years, Y: figure.Values(c.Cumulative), Reference: c.Yearly == nil})
		if c.Yearly != nil {
			fan.Series = append(fan.Series, report.Series{Name: name, X: years, Y: c.Yearly, Lower: c.Lower, Upper: c.Upper})
		}
	}
	return []report.Block{draw.Chart(fan), draw.Chart(sum)}
}

func (o *Outlook) matrixBlocks() (blocks []report.Block) {
	for scenario := 0; o != nil && scenario < len(o.Matrices); scenario++ {
		for year, matrix := range o.Matrices[scenario] {
			name := "Year " + strconv.Itoa(year+1)
			if len(o.Scenarios) > 1 {
				name = o.name(scenario) + ", " + strings.ToLower(name)
			}
			t := draw.NewTable("conditional", "Transition probabilities: "+name,
				draw.Titles(slices.Concat([]string{"From"}, o.Grades, []string{defaultName})...))
			t.Exact = true
			for from, row := range matrix {
				var cells []report.Cell
				for _, p := range row {
					cells = append(cells, draw.Number(report.Fine, p))
				}
				t.Row(o.Grades[from], cells...)
			}
			blocks = append(blocks, matrixView.Choice(name, t.Block())...)
		}
	}
	return blocks
}
