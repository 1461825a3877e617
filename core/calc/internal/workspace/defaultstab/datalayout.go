package defaultstab

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// dataSection shows the counts or rates as they were read, a few groups to a table.
func (r *Result) dataSection() report.Section {
	const groupsInTable, mostCohorts = 5, 3000
	s, d := report.Section{ID: "data", Title: "The data as read", Folded: true, Role: report.Data}, r.Data
	if len(d.Groups)*len(d.Periods) > mostCohorts {
		s.Blocks = []report.Block{draw.Paragraph("There are too many cohorts to list. The saved file holds them all.")}
		return s
	}
	for groups := range slices.Chunk(numeric.Indices(0, len(d.Groups)), groupsInTable) {
		title, titles := "Default rates", []string{figure.Capital(table.PeriodNoun(d.Periods))}
		for _, g := range groups {
			if titles = append(titles, d.Groups[g]); d.Counts {
				title, titles = "Obligors and defaults", append(titles[:len(titles)-1], d.Groups[g]+" obligors", d.Groups[g]+" defaults")
			}
		}
		t := draw.NewTable("data", title, draw.Titles(titles...))
		for p, period := range d.Periods {
			var cells []report.Cell
			for _, g := range groups {
				switch o := d.Series[g][p]; {
				case !d.Counts:
					cells = append(cells, draw.Number(report.Fine, o.Rate))
				case o.Obligors > 0:
					cells = append(cells, draw.Number(report.Count, o.Obligors), draw.Number(report.Count, o.Defaults))
				default:
					cells = append(cells, draw.Number(report.Count, math.NaN()), draw.Number(report.Count, math.NaN()))
				}
			}
			t.Row(period.String(), cells...)
		}
		s.Blocks = append(s.Blocks, t.Block())
	}
	return s
}
