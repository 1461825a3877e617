// Package compare sets a pinned calibration beside the current one, as a section of a report.
package compare

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Calibration is a request with its finished report.
type Calibration struct {
	Request calc.Request
	Report  *report.Report
}

// comparison is the pinned calibration and the current one, in that order.
type comparison struct {
	sides    [2]Calibration
	names    [2]string
	obstacle string // why their difference has no interval, if it has none
}

// Comparison sets a pinned calibration beside the current one of the same workspace.
func Comparison(pinned, current Calibration) report.Section {
	c := comparison{sides: [2]Calibration{pinned, current}}
	c.names, c.obstacle = c.sideNames(), c.whyNoInterval()
	all := matches(pinned.Report, current.Report, false)
	var lead []report.Block
	if rhos := matches(leadRows(pinned.Report), leadRows(current.Report), true); rhos != nil {
		lead = []report.Block{{Table: c.headlineTable(rhos)}, {Text: c.verdict(rhos)}, {Chart: c.plot(rhos, report.Intervals)}}
	} else if first := slices.DeleteFunc(slices.Clone(all), func(m *match) bool { return m.terms[0].Rank > 1 }); len(first) > 0 {
		all = all[len(first):]
		first = c.changedFirst(first)
		lead = []report.Block{{Table: c.table("comparison", c.title(), first)}, {Text: c.verdict(nil)}}
		if first[0].terms[0].Format == report.Amount {
			lead = append(lead, report.Block{Chart: c.plot(first, report.Bars)})
		}
	}
	var rest []report.Block
	if len(all) > 0 {
		rest = append(rest, report.Block{Table: c.table("comparison-details", c.title()+": further numbers", all)})
	}
	warnings, remarks := c.findings()
	plot := min(2, len(lead)) // the warnings come right after the numbers
	if rest = append(rest, remarks...); lead != nil && rest != nil {
		offer("Main results", lead)
		offer("Further numbers and remarks", rest)
	}
	sequel := slices.Concat(lead[plot:], rest)
	if lead != nil && sequel != nil {
		sequel[0].Role = report.Sequel
	}
	return report.Section{ID: "comparison", Title: "Comparison: " + c.title(), Role: report.Comparison,
		Blocks: slices.Concat([]report.Block{{Text: c.differences()}}, lead[:plot], c.basis(), warnings, sequel)}
}

// basis says what the sides rest on: once where they agree, and otherwise under each one's name.
func (c comparison) basis() []report.Block {
	var sides [2][]report.Fact
	for side, s := range c.sides {
		for _, section := range s.Report.Sections {
			at := slices.IndexFunc(section.Blocks, func(b report.Block) bool { return b.Basis != nil })
			if section.Role == report.Answer && at >= 0 {
				sides[side] = section.Blocks[at].Basis.Facts
			}
		}
	}
	b := report.Block{Basis: new(report.Basis)}
	for side, facts := range sides {
		for _, f := range facts {
			if !slices.Contains(sides[1-side], f) {
				f.Label += " (" + c.names[side] + ")"
			} else if side == 0 {
				continue
			}
			b.Basis.Facts = append(b.Basis.Facts, f)
			b.Text = strings.TrimSpace(b.Text + " " + f.Label + ": " + strings.TrimSuffix(f.Text, ".") + ".")
		}
	}
	if b.Basis.Facts == nil {
		return nil
	}
	return []report.Block{b}
}

func offer(choice string, blocks []report.Block) {
	for i := range blocks {
		blocks[i].View = report.View{Key: "compared", Label: "Show", Choice: choice}
	}
}

func (c comparison) title() string { return c.names[0] + " against " + c.names[1] }

// simulated reports whether the numbers follow from a model, and not from a sample of periods.
func (c comparison) simulated() bool {
	return c.sides[0].Report.Sample.Periods == 0 && c.sides[1].Report.Sample.Periods == 0
}

func (c comparison) level(side int) string {
	return strconv.FormatFloat(100*c.sides[side].Report.Sample.Level, 'g', 8, 64) + "%"
}

func addColumn(t *report.Table, title string, role report.ColumnRole) {
	t.Columns, t.Roles = append(t.Columns, title), append(t.Roles, role)
}

func (c comparison) addBounds(t *report.Table, side int) {
	addColumn(t, c.level(side)+" lower", report.LowerBound)
	addColumn(t, c.level(side)+" upper", report.UpperBound)
}

func (c comparison) addDifference(t *report.Table) {
	addColumn(t, "Difference", report.PointEstimate)
	if c.obstacle == "" {
		c.addBounds(t, 0)
	}
}

// headlineTable has each side's leading estimates with their intervals, whatever their methods.
func (c comparison) headlineTable(all []*match) *report.Table {
	t := &report.Table{ID: "comparison", Title: all[0].terms[0].Quantity + ", " + c.title()}
	addColumn(t, "Group", report.Plain)
	for side, name := range c.names {
		addColumn(t, name, report.PointEstimate)
		c.addBounds(t, side)
	}
	c.addDifference(t)
	for _, m := range all {
		cells := []report.Cell{{Text: m.subject()}}
		for side, cell := range c.values(m) {
			row := m.sides[side]
			cells = append(cells, cell, report.Cell{Value: row.Lower, Format: cell.Format}, report.Cell{Value: row.Upper,
				Format: cell.Format})
		}
		t.Rows = append(t.Rows, append(cells, c.difference(m)...))
	}
	return t
}

// table has a row for each number, and another for its bias-adjusted value.
func (c comparison) table(id, title string, all []*match) *report.Table {
	t := &report.Table{ID: id, Title: title}
	grouped := slices.ContainsFunc(all, func(m *match) bool { return m.subject() != all[0].subject() })
	addColumn(t, "Quantity", report.Plain)
	if grouped {
		addColumn(t, "Of", report.Plain)
	}
	for _, name := range c.names {
		addColumn(t, name, report.PointEstimate)
		if c.simulated() {
			addColumn(t, "Monte Carlo error", report.StandardError)
		}
	}
	c.addDifference(t)
	add := func(label string, m *match) {
		cells := []report.Cell{{Text: label}}
		if grouped {
			cells = append(cells, report.Cell{Text: m.subject()})
		}
		for side, cell := range c.values(m) {
			cells = append(cells, cell)
			if c.simulated() {
				cells = append(cells, report.Cell{Value: m.sides[side].SE, Format: cell.Format, Step: cell.Step / 10})
			}
		}
		t.Rows = append(t.Rows, append(cells, c.difference(m)...))
	}
	for _, m := range all {
		add(m.measure(), m)
		if adjusted := *m; !math.IsNaN(m.sides[0].Adjusted) || !math.IsNaN(m.sides[1].Adjusted) {
			for side, row := range m.sides {
				adjusted.sides[side].Estimate = estimate.Point(row.Adjusted)
				adjusted.sides[side].Note = row.Note
			}
			add(m.measure()+", bias-adjusted", &adjusted)
		}
	}
	return t
}

// plot gives each side a colour of its own.
func (c comparison) plot(all []*match, kind report.ChartKind) *report.Chart {
	const mostPlotted = 40
	term := all[0].terms[0]
	plot := &report.Chart{ID: "comparison-plot", Title: term.Quantity + " and its interval, " + c.title(), Kind: kind,
		X:      report.Axis{Title: term.Quantity, Format: term.Format},
		Series: []report.Series{{Name: c.names[0], Beside: true}, {Name: c.names[1], Beside: true}}}
	label := (*match).subject
	if kind == report.Bars {
		plot.Title, plot.X.Title, label = "Amounts, "+c.title(), "Amount", (*match).measure
	}
	if len(all) > mostPlotted {
		all, plot.Title = all[:mostPlotted], plot.Title+" (the first "+strconv.Itoa(mostPlotted)+")"
	}
	for _, m := range all {
		plot.Labels = append(plot.Labels, label(m))
		for side, row := range m.sides {
			s := &plot.Series[side]
			s.X, s.Lower, s.Upper = append(s.X, row.Value), append(s.Lower, row.Lower), append(s.Upper, row.Upper)
		}
	}
	return plot
}

// findings returns both sides' findings under their names, gravest first, and one that they share once.
// The remedies stay with the results that they would change.
func (c comparison) findings() (warnings, remarks []report.Block) {
	var all []report.Finding
	for side, s := range c.sides {
		for _, f := range s.Report.Findings {
			whose := c.names[side]
			if slices.ContainsFunc(c.sides[1-side].Report.Findings, func(other report.Finding) bool { return other.Text == f.Text }) {
				whose = "Both"
				if side == 1 {
					continue
				}
			}
			all = append(all, report.Finding{Kind: "compared-" + f.Kind, Severity: f.Severity, Text: whose + ": " + f.Text})
		}
	}
	slices.SortStableFunc(all, func(a, b report.Finding) int { return int(b.Severity - a.Severity) })
	for i, f := range all {
		if f.Severity == report.Remark {
			remarks = append(remarks, report.Block{Text: f.Text, Finding: &all[i]})
		} else {
			warnings = append(warnings, report.Block{Text: f.Text, Warning: true, Finding: &all[i]})
		}
	}
	return warnings, remarks
}
