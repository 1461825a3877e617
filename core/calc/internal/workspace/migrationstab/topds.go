package migrationstab

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/pdtab"
	"github.com/rhoscope/rhoscope/core/report"
)

// toPDs brings each sector's follow-up in PDs up to date.
func (c calculation) toPDs() {
	r := c.out
	r.ToPDs = make([]*report.Action, len(r.Names))
	for g, rho := range c.LeadRhos() {
		grade, handed := c.ForPDs(g, rho, true)
		if grade.Name = report.WholeGroup; math.IsNaN(grade.Rho) {
			continue
		}
		label := counts.OpenInPDs
		if len(r.Names) > 1 {
			label = "Open " + table.Quote(r.Names[g]) + " in PDs"
		}
		calibration := pdtab.Calibration{Grades: []pddata.Grade{grade}, Matrix: r.Transitions[g].Yearly, MatrixGrades: r.Data.Grades}
		r.ToPDs[g] = c.Sourced(calibration, []int{g}, rho.Method, handed, func(string) []string { return nil }).Action(label)
	}
}
