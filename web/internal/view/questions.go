package view

import (
	"fmt"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// openQuestions is a phrase that says how many are open.
func openQuestions(n int) string {
	if n == 1 {
		return "1 question is open"
	}
	return strconv.Itoa(n) + " questions are open"
}

func provisionalMark() g.Node { return h.Span(h.Class("provisional"), g.Text("Provisional")) }

// answers is a button for each remedy of the report's finding at index.
func answers(f report.Finding, index int) g.Node {
	var buttons g.Group
	for i, remedy := range f.Remedies {
		buttons = append(buttons, button(remedy.Label, Answer, fmt.Sprintf("%d/%d", index, i)))
	}
	return g.If(buttons != nil, h.Div(h.Class("buttons"), buttons))
}

// Questions is the card of open questions, which stands above the results or the refusal.
func Questions(w calc.Workspace, r *report.Report, printed bool) g.Node {
	var items g.Group
	for i, f := range r.Findings {
		if f.Kind != report.Question {
			continue
		}
		about := ""
		for k, slot := range w.Slots() {
			if k > 0 && len(f.Remedies) > 0 && f.Remedies[0].Input == slot.Name {
				about = slot.Label + ": "
			}
		}
		items = append(items, h.Div(h.Data("finding", string(f.Kind)), h.P(g.If(about != "", h.Strong(g.Text(about))), g.Text(f.Text)),
			g.If(!printed, answers(f, i)),
			g.If(!printed && len(f.Remedies) == 0, h.P(g.Text("Answer it on the tab that the calibration came from, then hand it over again.")))))
	}
	title := openQuestions(len(items))
	if r.Problem == nil {
		title += ", so the results are provisional"
	}
	return g.If(items != nil, h.Section(h.ID("questions"), h.Class("card questions"), h.H2(g.Text(title)), items))
}

// refusalDetails lists the bad cells, and what else the readers found, with its fixes.
func refusalDetails(request calc.Request, r *report.Report) g.Node {
	var nodes g.Group
	for _, reading := range r.Readings {
		in := request.Inputs[reading.Input]
		inBox := in.Workbook == nil && len(in.Text) <= LongText
		nodes = append(nodes, g.If(reading.BadCells != nil, badCells(reading, inBox)))
	}
	for i, f := range r.Findings {
		if f.Kind != report.Question {
			nodes = append(nodes, h.Div(h.Class("warning"), h.Data("finding", string(f.Kind)), h.P(g.Text(f.Text)), answers(f, i)))
		}
	}
	return nodes
}

// badCells lists them. Where the text is in its box, a place is a button that selects its line there.
func badCells(reading report.Reading, inBox bool) g.Node {
	items := g.Map(reading.BadCells, func(cell report.BadCell) g.Node {
		place := g.Text(Capital(cell.Place()))
		if inBox && cell.Line > 0 {
			place = h.Button(h.Type("button"), h.Class("quiet"), h.Data("box", "input-"+reading.Input),
				h.Data("line", strconv.Itoa(cell.Line)), h.Title("Select this line in the box"), place)
		}
		return h.Li(h.Span(place), h.Span(g.Text(Capital(cell.Message)+".")))
	})
	more := reading.BadCount - len(reading.BadCells)
	return g.Group{h.Ul(h.Class("bad-cells"), items),
		g.If(more > 0, h.P(g.Text("And "+report.Count.Show(float64(more))+" more that cannot be read.")))}
}

// Provisional returns a block that says, wherever its table or chart is taken, that a question is open.
func Provisional(b report.Block) report.Block {
	if b.Chart != nil {
		chart := *b.Chart
		chart.Title = "Provisional: " + chart.Title
		b.Chart = &chart
	}
	if b.Table != nil {
		table := *b.Table
		table.Rows = slices.Clone(table.Rows)
		for i, row := range table.Rows {
			table.Rows[i] = slices.Clone(row)
			table.Rows[i][0].Notes = append([]string{report.Provisional}, row[0].Notes...)
		}
		b.Table = &table
	}
	return b
}
