package pdtab

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/report"
)

const termsChoice = "Term structure"

var (
	answerView = draw.View{Key: "answer", Label: "Show"}
	gradeView  = draw.Groups("Grade")
)

func (r *Result) sections() []report.Section {
	return []report.Section{
		r.answer(),
		{ID: "backtests", Title: "Backtests by period", Blocks: r.backtests()},
		{ID: "terms", Title: "Term structures", Blocks: r.Outlook.blocks(draw.Level(r.Options.Level))},
		{ID: "matrices", Title: "Conditional matrices", Folded: true, Blocks: r.Outlook.matrixBlocks()},
		{ID: "parameters", Title: "Parameters", Folded: true, Blocks: []report.Block{r.parameterTable()}},
	}
}

// answer offers whichever of the three the inputs allow, the likeliest to be wanted first.
func (r *Result) answer() report.Section {
	s, facts := report.Section{ID: "answer", Title: "PDs"}, []report.Fact{{Label: "Model", Text: r.modelText()}}
	var parts [3][]report.Block
	if r.tested() {
		parts[0] = answerView.Choice("Backtest", r.verdictTable(), draw.Paragraph(r.verdictText()))
	}
	if r.Data != nil {
		parts[1] = answerView.Choice("Bounds", r.boundTable(), draw.Paragraph("The bound pools a grade with all worse ones. The long-run PD is the grade's own mean default rate, and its margin is what the interval's upper end adds."))
	}
	if o := r.Outlook; o != nil {
		facts = append(facts, report.Fact{Label: "Scenario", Text: o.scenarioText(r.Parameters)})
		parts[2] = answerView.Choice(termsChoice, o.table(len(o.Curves)-1, cumulativePD, "term-structure"))
	}
	s.Blocks = slices.Concat([]report.Block{work.Basis(facts...)}, parts[0], parts[1], parts[2])
	return s
}

func (r *Result) modelText() string {
	var rhos, phis []float64
	var origins []string
	for _, p := range r.Parameters {
		if phis = append(phis, p.Phi); p.Curve == nil {
			rhos = append(rhos, p.Rho)
		}
		if !slices.Contains(origins, p.RhoFrom) {
			origins = append(origins, p.RhoFrom)
		}
	}
	span := func(format report.Format, values []float64) string {
		return strings.Join(slices.Compact([]string{format.Show(slices.Min(values)), format.Show(slices.Max(values))}), " to ")
	}
	text := "one normal factor, with ρ"
	if rhos != nil {
		text += " of " + span(report.Percent, rhos)
	}
	return text + " from " + strings.Join(origins, " and ") + ", and a persistence φ of " + span(report.Amount, phis)
}

func (r *Result) parameterTable() report.Block {
	t := draw.NewTable("parameters", "Parameters used",
		draw.Titles("Grade", "Asset correlation ρ", "Persistence φ", "Macro loading b", "Last factor (negative is bad)", "Its error",
			"ρ from"))
	for _, p := range r.Parameters {
		rho, last := draw.Number(report.Percent, p.Rho), cmp.Or(p.Last, &history.Normal{Mean: math.NaN(), SD: math.NaN()})
		if p.Curve != nil {
			rho = draw.Text("By PD")
		}
		t.Row(p.Name, rho, draw.Number(report.Decimal, p.Phi), draw.Number(report.Decimal, p.Loading),
			draw.Number(report.Decimal, last.Mean), draw.Number(report.Decimal, last.SD), draw.Text(figure.Capital(p.RhoFrom)))
	}
	return t.Block()
}
