package migrationstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
)

// forStress is the calibration with each sector's one-year matrix, and whether any sector has a usable ρ.
func (c calculation) forStress() (stresstab.Calibration, bool) {
	calibration, usable := c.ForStress(c.LeadRhos(), func(g int, s *stresstab.CalibratedSector) []*figure.Figure {
		s.Matrix = c.out.Transitions[g].Yearly
		return nil
	})
	calibration.Grades = c.out.Data.Grades
	return calibration, usable
}

// handOver brings the follow-ups up to date with resampling.
func (c calculation) handOver() {
	c.toPDs()
	if calibration, usable := c.forStress(); usable {
		c.out.ToStress = calibration.Action(counts.OpenInStress)
	}
}

// stressSample runs the illustrative portfolio as Stress would, before any resampling.
func (c calculation) stressSample() {
	calibration, usable := c.forStress()
	if !usable {
		return
	}
	c.Ahead(func() {
		sample, err := stresstab.Try(c.Work, calibration, c.Seed)
		if err != nil {
			c.Unused("The sample portfolio could not be stressed: " + work.Blame("", err).Message + ".")
			return
		}
		c.out.Sample = sample
	})
}
