package view

import (
	"fmt"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/chart"
)

// Results is a report with the user's choices of how to look at it.
type Results struct {
	Workspace calc.Workspace
	Report    *report.Report
	Folds     Folds
	Choices   map[string]string // by view
	Width     int               // of the column, in pixels
	Pending   bool              // more numbers are on their way
	Print     bool              // everything at once, and no controls
}

// Part makes a piece of the results when it is asked to.
type Part func() g.Node

// Node is the results as the page shows them.
func (r Results) Node() g.Node { return g.Map(r.Parts(), func(p Part) g.Node { return p() }) }

// Parts is Node, a section at a time.
func (r Results) Parts() (parts []Part) {
	for i := range r.Report.Sections {
		parts = append(parts, func() g.Node { return r.card(i) })
	}
	if r.Print {
		return parts
	}
	return append(parts, func() g.Node {
		return r.Folds.details(Explained, "card", false, h.H2(g.Text("The methods explained")),
			func() g.Node { return Methods(r.Report.Methods) })
	})
}

// card is a section under its heading.
func (r Results) card(index int) g.Node {
	s := r.Report.Sections[index]
	heading := h.H2(g.Text(s.Title), g.If(r.Report.Questions() != nil, g.Group{g.Text(" "), provisionalMark()}))
	if s.Role == report.Comparison && !r.Print {
		heading = cardHeading(heading, s, OfComparison)
	}
	switch {
	case s.Role == report.Answer && !r.Print:
		return r.answer(index, heading)
	case s.Folded && !r.Print:
		return r.Folds.details(s.ID, "card", false, heading, func() g.Node { return r.section(index) })
	}
	return h.Section(h.ID("section-"+s.ID), h.Class("card"), heading, r.section(index))
}

func (r Results) section(index int) g.Node {
	s := r.Report.Sections[index]
	nodes := r.blocks(index, 0, len(s.Blocks))
	if s.Role == report.Answer {
		for _, note := range r.Report.Notes {
			nodes = append(nodes, h.P(h.Class("note"), g.Text(note)))
		}
	}
	return h.Div(h.Class("blocks"), nodes)
}

// blocks shows a run of a section's blocks, with a chooser before the section's first of each view.
func (r Results) blocks(index, from, to int) (nodes g.Group) {
	blocks, chosen := r.Report.Sections[index].Blocks, map[string]string{}
	for i := from; i < to; i++ {
		b := blocks[i]
		if key := b.View.Key; key != "" && !r.Print {
			if _, seen := chosen[key]; !seen {
				choices := choicesOf(blocks, key)
				if chosen[key] = r.choice(key, choices, 0); len(choices) > 1 && choicesOf(blocks[:i], key) == nil {
					nodes = append(nodes, h.Div(h.Class("chooser"), chooser(key, b.View.Label, chosen[key], choices)))
				}
			}
			if chosen[key] != b.View.Choice {
				continue
			}
		}
		nodes = append(nodes, r.block(b, fmt.Sprintf("%d/%d", index, i)))
	}
	return nodes
}

// choicesOf lists the alternatives of a view among some blocks.
func choicesOf(blocks []report.Block, key string) (choices []string) {
	seen := map[string]bool{}
	for _, b := range blocks {
		if b.View.Key == key && !seen[b.View.Choice] {
			choices, seen[b.View.Choice] = append(choices, b.View.Choice), true
		}
	}
	return choices
}

// choice returns the user's choice or the report's if it is on offer, or else the one at fallback.
func (r Results) choice(key string, choices []string, fallback int) string {
	for _, wanted := range []string{r.Choices[key], r.Report.Opening[key]} {
		if slices.Contains(choices, wanted) {
			return wanted
		}
	}
	return choices[min(fallback, len(choices)-1)]
}

// chooser is a row of buttons for a few short choices, and a list for more.
func chooser(key, label, chosen string, choices []string) g.Node {
	length := 0
	for _, c := range choices {
		length += len(c) + 4
	}
	if length > 70 {
		return h.Label(h.Span(g.Text(label)), dropDown(Choose, key, chosen, plain(choices)))
	}
	return h.Div(h.Role("group"), h.Aria("label", label), h.Span(g.Text(label)),
		h.Div(h.Class("segments"), g.Map(choices, func(c string) g.Node {
			return button(c, Choose, key, h.Value(c), h.Aria("pressed", strconv.FormatBool(c == chosen)))
		})))
}

func (r Results) block(b report.Block, address string) g.Node {
	caption := func(title g.Node, tools ...g.Node) g.Node {
		return h.Div(h.Class("caption"), h.H3(title), g.If(!r.Print, h.Div(h.Class("tools"), g.Group(tools))))
	}
	tool := func(text string, action Action, title string) g.Node {
		return quiet(text, action, address, h.Aria("label", text+": "+title))
	}
	switch {
	case b.Table != nil:
		most := 150
		if r.Print {
			most = 1000
		}
		return h.Div(h.Class("figure"),
			caption(r.tableTitle(b.Table), rowCount(b.Table),
				tool("Copy", CopyTable, b.Table.Title), tool("CSV", DownloadCSV, b.Table.Title)),
			resultTable(b.Table, most, !r.Print))
	case b.Chart != nil:
		class, options := "figure", r.ChartOptions(b.Chart)
		if options.Width < r.Width {
			class += " half"
		}
		return h.Div(h.Class(class),
			caption(g.Text(b.Chart.Title),
				g.If(chart.Table(b.Chart) != nil, g.Group{tool("Copy", CopyTable, b.Chart.Title), tool("CSV", DownloadCSV, b.Chart.Title)}),
				tool("SVG", DownloadSVG, b.Chart.Title), tool("PNG", DownloadPNG, b.Chart.Title)),
			g.Iff(b.Chart.Kind == report.Pairs && !r.Print, func() g.Node { return pairChooser(b.Chart, options.Pair) }),
			h.Div(h.Class("chart"), h.Data("chart", b.Chart.ID),
				g.If(!r.Print, g.Group{h.TabIndex("0"), h.Role("group"), h.Aria("label", b.Chart.Title+". The arrow keys read its values.")}),
				g.Raw(chart.Draw(b.Chart, options).SVG)))
	case b.Action != nil && r.Print, b.Finding != nil && b.Finding.Kind == report.Question: // questions stand above the results
		return nil
	case b.Action != nil:
		return h.Div(h.Class("action"), button(b.Action.Label, Follow, string(r.Workspace)+"/"+address,
			g.If(b.Action.Source != nil, h.Class("primary"))))
	case b.Finding != nil:
		return r.finding(*b.Finding, address)
	case b.Basis != nil:
		return facts(b.Basis.Facts)
	}
	return h.P(g.Text(b.Text))
}

func seriesNames(c *report.Chart) (names []string) {
	for _, s := range c.Series {
		names = append(names, s.Name)
	}
	return names
}

// ChartOptions says how a chart is drawn in these results.
func (r Results) ChartOptions(c *report.Chart) chart.Options {
	const gap = 24
	o := chart.Options{Width: r.Width}
	if c.Half && r.Width >= 660 {
		o.Width = (r.Width - gap) / 2
	}
	if names := seriesNames(c); c.Kind == report.Pairs {
		o.Pair = [2]int{slices.Index(names, r.choice("across", names, 0)), slices.Index(names, r.choice("up", names, 1))}
	}
	return o
}

func pairChooser(c *report.Chart, pair [2]int) g.Node {
	names := seriesNames(c)
	return h.Div(h.Class("chooser"),
		h.Label(h.Span(g.Text("Across")), dropDown(Choose, "across", names[pair[0]], plain(names))),
		h.Label(h.Span(g.Text("Up")), dropDown(Choose, "up", names[pair[1]], plain(names))))
}
