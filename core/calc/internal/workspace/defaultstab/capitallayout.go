package defaultstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) capitalSection() report.Section {
	blocks := append(r.yearlyTable(), r.capitalTable(), draw.Paragraph(r.capitalText()))
	return report.Section{ID: "capital", Title: "Capital", Blocks: blocks}
}

func (r *Result) capitalTable() report.Block {
	level, adjusted := r.Level().String(), r.Calibration.Lead == nil || r.Options.AllErrors
	columns := []draw.Columns{r.groupColumn(), draw.Interval("At fitted ρ", level+" lower", level+" upper")}
	if adjusted {
		columns = append(columns, draw.Titles("At bias-adjusted ρ"))
	}
	if r.Predictions != nil {
		columns = append(columns, draw.Titles("With uncertain parameters"))
	}
	for _, m := range r.besideLead() {
		columns = append(columns, draw.Titles("By "+m.Method.Name))
	}
	t := draw.NewTable("capital", "Capital K as a share of exposure", append(columns, draw.Titles("At Basel ρ", "Default correlation"))...)
	for _, m := range r.besideLead() {
		m.Method.Heads(t.Table, "By "+m.Method.Name)
	}
	for g, c := range r.Capital {
		cells := c.Fitted.Cells()[:3]
		if adjusted {
			cells = append(cells, c.Fitted.Bare(c.Fitted.Adjusted))
		}
		if r.Predictions != nil {
			cells = append(cells, r.Predictions[g].Capital.Brief())
		}
		for _, k := range c.Beside {
			cells = append(cells, k.Brief())
		}
		t.Row(r.Data.Groups[g], append(cells, c.Basel.Brief(), c.DefaultCorrelation.Brief())...)
	}
	return t.Block()
}

func (r *Result) capitalText() string {
	x, floor := r.Options.Exposure, "no PD floor"
	if r.Options.PDFloor > 0 {
		floor = "a PD floor of " + draw.Percent(r.Options.PDFloor)
	}
	text := "The Basel formula for the " + string(x.Class) + " class at the fitted yearly PD, with " + floor + ", an LGD of " +
		draw.Percent(x.LGD) + " and a maturity of " + draw.Exact(x.Maturity) + " years. The risk weight is 12.5 × K."
	if r.Lead.fit != nil {
		text += " The interval allows for the error in the PD as well as in ρ."
	}
	return text
}

// yearlyTable sets a year's values beside Basel's ρ. It is empty where the periods are years.
func (r *Result) yearlyTable() []report.Block {
	if r.Clock.Compounded() == 1 {
		return nil
	}
	t := draw.NewTable("yearly", "From one "+r.Clock.Noun()+" to a year", r.groupColumn(),
		draw.Interval("Yearly PD", "PD lower", "PD upper"), draw.Interval("Yearly ρ", "ρ lower", "ρ upper"), draw.Titles("Basel ρ"))
	for g, c := range r.Capital {
		cells := append(c.Year.YearlyPD.Cells()[:3], c.Year.Yearly.Cells()[:3]...)
		t.Row(r.Data.Groups[g], append(cells, c.BaselRho.Brief())...)
	}
	return []report.Block{t.Block()}
}
