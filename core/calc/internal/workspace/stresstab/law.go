package stresstab

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

const lawInput = "parameter-law"

var lawSlot = workspace.Input{
	Slot: form.Slot{Name: lawInput, Label: "Uncertainty of the parameters",
		Help: "It comes with a calibration: the values that each sector's ρ may truly have, with the shift of its cutoffs and that shift's error."},
	Templates: []form.Template{workspace.Template("Some rows for each sector", "sector,fitted,weight,rho,shift,error",
		"Utilities,0.07,0.7,0.06,0,0.06", "Utilities,0.07,0.3,0.12,0,0.08", "Real estate,0.15,1,0.17,0,0.1")},
}

// law writes the sectors' Doubts, or nothing.
func (c Calibration) law() string {
	records := [][]string{{"sector", "fitted", "weight", "rho", "shift", "error"}}
	for _, s := range c.Sectors {
		for _, d := range s.Doubts {
			record := []string{s.Rho.Group, draw.Exact(s.Rho.Value)}
			for _, v := range []float64{d.Weight, d.Rho, d.Shift, d.Error} {
				record = append(record, strconv.FormatFloat(v, 'f', 6, 64))
			}
			records = append(records, record)
		}
	}
	if len(records) == 1 {
		return ""
	}
	return draw.Tabbed(records)
}

// StaleLaw is the kind of finding on a law that was made for other ρs than those in use.
const StaleLaw report.FindingKind = "stale-law"

// calibrate gives the book the calibration's other values of ρ, and the law that goes with its estimates.
func (b *builder) calibrate(book *losses.Book) (err error) {
	var laws []portfoliodata.SectorLaw
	if !b.w.Given(lawInput) {
		b.w.Needs.IdleInputs = append(b.w.Needs.IdleInputs, lawInput)
	} else if laws, err = work.Read(b.w, lawInput, portfoliodata.ReadLaw); err != nil {
		return err
	}
	n := len(book.Sectors)
	book.Fitted, book.Upper, book.Doubts = numeric.Filled(n, math.NaN()), numeric.Filled(n, math.NaN()), make([][]stress.Doubt, n)
	var stale []string
	for i, name := range book.Sectors {
		at, _ := b.row(b.rows.listed, i)
		if at < 0 {
			continue
		}
		row := b.rows.rows[at]
		book.Fitted[i], book.Upper[i] = row.Rho, row.Upper
		for _, law := range laws {
			switch {
			case table.NameKey(law.Name) != table.NameKey(row.Name):
			case math.Abs(law.Fitted-row.Rho) < 1e-6 && math.IsNaN(b.settings.Rho) && b.settings.Correlations != Basel:
				book.Doubts[i] = law.Doubts
			default:
				stale = append(stale, name)
			}
		}
	}
	if stale != nil {
		b.w.Find(report.Finding{Kind: StaleLaw, Severity: report.Remark, Concerns: report.Scope{NoRows: true},
			Text: "The calibration's uncertainty belongs to its own estimate of ρ, and is not carried in for " + table.List(stale) + "."})
	}
	return nil
}
