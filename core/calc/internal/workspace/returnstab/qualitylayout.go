package returnstab

import (
	"cmp"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) qualitySection() report.Section {
	s := report.Section{ID: "quality", Title: "Data quality", Folded: true}
	if r.Quality == nil {
		return s
	}
	t := draw.NewTable("quality", "Data quality by sector",
		draw.Titles("Sector", "Firms", "Pass the screen", "With gaps", "Lowest θ", "Distance from normal", "Distance from t(3)"))
	s.Blocks = []report.Block{t.Block()}
	for g, q := range r.Quality.Sectors {
		t.Row(r.Names[g], draw.Count(r.Sizes[g]), draw.Count(q.Passing), draw.Count(q.WithGaps), draw.Number(report.Percent, q.LowestTheta),
			draw.Number(report.Decimal, q.FromNormal), draw.Number(report.Decimal, q.FromStudent))
		s.Blocks = append(s.Blocks, sectorView.Choice(r.Names[g], q.chart(r.Names[g]))...)
	}
	s.Blocks = append(s.Blocks, r.Quality.firmTable())
	if !r.Screen {
		s.Blocks = append(s.Blocks, draw.SetOption("Leave out the firms that fail the screen", screenKey, "true"))
	}
	return s
}

func (q SectorQuality) chart(sector string) report.Block {
	return draw.Chart(&report.Chart{
		ID: "pooled", Title: "Pooled returns against the normal: " + sector, Kind: report.Histogram,
		X:      report.Axis{Title: "Standard deviations", Format: report.Amount},
		Y:      report.Axis{Title: "Share of returns", Format: report.Percent},
		Series: []report.Series{q.Pooled.bars("Standardised returns"), q.Normal.over("Normal"), q.Student.over("Student's t(3)")},
	})
}

func (q *Quality) firmTable() report.Block {
	t := draw.NewTable("firms", "Firms, least normal first",
		draw.Titles("Firm", "Sector", "Returns", "Gaps", "KS distance", "5% limit", "Passes", "Distinct returns θ"))
	for _, f := range q.Firms {
		passes := "no"
		if f.Normal() {
			passes = "yes"
		}
		t.Row(f.KS.Other, draw.Text(cmp.Or(f.KS.Group, "–")), draw.Count(f.Dates), draw.Count(f.Gaps),
			f.KS.Cell(), f.KS.Bare(f.Critical), draw.Text(passes), f.Theta.Cell())
	}
	return t.Block()
}
