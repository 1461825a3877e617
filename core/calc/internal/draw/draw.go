// Package draw holds the pieces from which every workspace lays out its result:
// tables, charts, paragraphs and buttons. It estimates nothing.
package draw

import (
	"encoding/csv"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Percent writes a fraction for a sentence.
func Percent(v float64) string { return report.Percent.Show(v) }

// Exact writes a number for a program to read back, or nothing where it is undefined.
func Exact(v float64) string {
	if !numeric.Finite(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', 8, 64)
}

// Exacts writes several.
func Exacts(values ...float64) (texts []string) {
	for _, v := range values {
		texts = append(texts, Exact(v))
	}
	return texts
}

// Tabbed writes a table for another workspace's box.
func Tabbed(rows [][]string) string {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = '\t'
	writer.WriteAll(rows) // a Builder does not fail
	return text.String()
}

// PValue writes "= 0.012" or "< 0.001".
func PValue(p float64) string {
	if p < 0.001 {
		return "< 0.001"
	}
	return "= " + report.Decimal.Show(p)
}

// Paragraph is a block of text. A warning is no paragraph, but a finding in the ledger.
func Paragraph(text string) report.Block { return report.Block{Text: text} }

// Chart is a chart as a block.
func Chart(c *report.Chart) report.Block { return report.Block{Chart: c} }

// SetOption is a button that repeats the calculation with one option changed.
func SetOption(text, option, value string) report.Block {
	return report.Block{Action: &report.Action{Label: text, Options: map[string]string{option: value}}}
}

// As gives a block a role.
func As(role report.BlockRole, b report.Block) report.Block {
	b.Role = role
	return b
}

// View is a set of alternatives, of which one is shown at a time.
type View struct{ Key, Label string }

// GroupKey is the key of the view that shows one group or sector, in every section.
const GroupKey = "group"

// Groups is that view, under the workspace's word for a group.
func Groups(label string) View { return View{Key: GroupKey, Label: label} }

// Choice marks blocks as one of the view's alternatives.
func (v View) Choice(choice string, blocks ...report.Block) []report.Block {
	for i := range blocks {
		blocks[i].View = report.View{Key: v.Key, Label: v.Label, Choice: choice}
	}
	return blocks
}
