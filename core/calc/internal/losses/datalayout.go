package losses

import (
	"cmp"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/report"
)

// Data shows the positions as they were read, if they are few enough to be looked at.
func (r *Result) Data() report.Section {
	const mostRows = 500
	s := report.Section{ID: "data", Title: "The portfolio as read", Folded: true, Role: report.Data}
	if len(r.Positions) > mostRows {
		return s
	}
	titles := []string{"Position", "Sector", "Count", "Exposure of each", "PD", "LGD"}
	if r.Rated {
		titles = []string{"Position", "Sector", "Count", "Face of each", "Rating", "Maturity, years", "Coupon"}
	}
	t := draw.NewTable("data", "Positions", draw.Titles(titles...))
	for _, p := range r.Positions {
		cells := []report.Cell{draw.Text(r.Sectors[p.Sector]), draw.Count(p.Count), draw.Number(report.Count, p.Face)}
		if r.Rated {
			cells = append(cells, draw.Text(p.Rating), draw.Number(report.Amount, p.Maturity), draw.Number(report.Percent, p.Coupon))
		} else {
			cells = append(cells, draw.Number(report.Fine, p.PD), draw.Number(report.Percent, p.LGD))
		}
		t.Row(cmp.Or(p.Name, p.Borrower, "Line "+strconv.Itoa(p.Line)), cells...)
	}
	s.Blocks = []report.Block{t.Block()}
	return s
}
