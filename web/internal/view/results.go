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

// Node is the results as the page shows them.
func (r Results) Node() g.Node {
	var nodes g.Group
	provisional := g.If(r.Report.Questions() != nil, g.Group{g.Text(" "), provisionalMark()})
	for i, s := range r.Report.Sections {
		heading := h.H2(g.Text(s.Title), provisional)
		if s.Folded && !r.Print {
			nodes = append(nodes, r.Folds.details(s.ID, "card", false, heading, func() g.Node { return r.section(i) }))
		} else {
			nodes = append(nodes, h.Section(h.ID("section-"+s.ID), h.Class("card"), heading, r.section(i)))
		}
	}
	if !r.Print {
		nodes = append(nodes, r.Folds.details("explained", "card", false, h.H2(g.Text("The methods explained")),
			func() g.Node { return Methods(r.Report.Methods) }))
	}
	return nodes
}

func (r Results) section(index int) g.Node {
	var nodes g.Group
	blocks, chosen := r.Report.Sections[index].Blocks, map[string]string{}
	for i, b := range blocks {
		if key := b.View.Key; key != "" && !r.Print {
			if _, seen := chosen[key]; !seen {
				var choices []string
				for _, other := range blocks[i:] {
					if other.View.Key == key && !slices.Contains(choices, other.View.Choice) {
						choices = append(choices, other.View.Choice)
					}
				}
				if chosen[key] = r.choice(key, choices, 0); len(choices) > 1 {
					nodes = append(nodes, h.Div(h.Class("chooser"), chooser(key, b.View.Label, chosen[key], choices)))
				}
			}
			if chosen[key] != b.View.Choice {
				continue
			}
		}
		nodes = append(nodes, r.block(b, fmt.Sprintf("%d/%d", index, i)))
	}
	if r.Report.Sections[index].Role == report.Answer {
		for _, note := range r.Report.Notes {
			nodes = append(nodes, h.P(h.Class("note"), g.Text(note)))
		}
	}
	return h.Div(h.Class("blocks"), nodes)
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
	caption := func(title string, tools ...g.Node) g.Node {
		return h.Div(h.Class("caption"), h.H3(g.Text(title)), g.If(!r.Print, h.Div(h.Class("tools"), g.Group(tools))))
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
			caption(b.Table.Title, tool("Copy", CopyTable, b.Table.Title), tool("CSV", DownloadCSV, b.Table.Title)),
			resultTable(b.Table, most, r.Pending))
	case b.Chart != nil:
		class, options := "figure", r.ChartOptions(b.Chart)
		if options.Width < r.Width {
			class += " half"
		}
		return h.Div(h.Class(class),
			caption(b.Chart.Title, tool("SVG", DownloadSVG, b.Chart.Title), tool("PNG", DownloadPNG, b.Chart.Title)),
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
	}
	return h.P(g.Text(b.Text))
}

// finding is a warning with a button for each of its remedies.
func (r Results) finding(f report.Finding, address string) g.Node {
	remedies := fills(r.Report.Needs, func(fill report.Fill) bool { return fill.Answers != "" && fill.Answers == f.Kind })
	for i, remedy := range f.Remedies {
		remedies = append(remedies, button(remedy.Label, Mend, address+"/"+strconv.Itoa(i)))
	}
	if f.Kind == report.FromMigrations {
		remedies = append(remedies, button("Move it to "+calc.Migrations.Title(), MoveInput, string(calc.Migrations)))
	}
	return h.Div(h.Class("warning"), h.Data("finding", string(f.Kind)), h.P(g.Text(f.Text)),
		g.If(remedies != nil && !r.Print, h.Div(h.Class("buttons"), remedies)))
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

// Methods explains each method.
func Methods(methods []report.Method) g.Node {
	return h.Div(h.Class("methods"),
		h.P(g.Text("An obligor's asset value is x = √ρ·f + √(1−ρ)·ε, where f is its group's factor; a low f is a bad period. ρ is the correlation of two obligors in one group, √ρ their loading on f, and γ the correlation of two groups' factors. In a period d of n obligors default, r = d/n, and z = Φ⁻¹(mean r).")),
		g.Map(methods, func(m report.Method) g.Node {
			return h.Div(h.H3(g.Text(Capital(m.Title)+" "), h.Code(g.Text(m.Name))),
				h.Dl(g.Map([][2]string{{"Formula", m.Formula}, {"Assumes", m.Assumes}, {"Use", m.Use}, {"Source", m.Source}},
					func(item [2]string) g.Node { return g.Group{h.Dt(g.Text(item[0])), h.Dd(g.Text(item[1]))} })))
		}))
}
