package defaultstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) stressSection() report.Section {
	s := report.Section{ID: "stress", Title: "Stress"}
	t := draw.NewTable("stress-rates", "Next period's default rate",
		r.groupColumn(), draw.Titles("Mean", "99%", "99.9%", "Stressed mean", "Stressed 99%", "Stressed 99.9%"))
	for g, tail := range r.Tails {
		if tail == nil {
			t.Row(r.Data.Groups[g], slices.Repeat([]report.Cell{figure.Absent(rateMean).Cell()}, len(t.Columns)-1)...)
			continue
		}
		t.Row(r.Data.Groups[g], slices.Concat(tail.Baseline.cells(), tail.Stressed.cells())...)
		s.Blocks = append(s.Blocks, r.groupView().Choice(r.Data.Groups[g], draw.Chart(r.histogram(r.Data.Groups[g], tail)))...)
	}
	if s.Blocks == nil {
		return s
	}
	tailText := "worst 1-in-" + draw.Exact(r.Options.OneIn) + " tail"
	scenario := "The stress puts the group's factor in its " + tailText
	if r.Macro != nil {
		scenario = "The stress is " + r.Macro.ShockText() + " to the macro factor; a group with no loading takes its " + tailText + " instead"
	}
	s.Blocks = append(s.Blocks, t.Block(),
		draw.Paragraph(scenario+". The distributions are exact at the fitted PD and ρ, and leave out the uncertainty in those."))
	s.Blocks = append(s.Blocks, r.macroTailTable()...)
	if r.ToStress != nil {
		s.Blocks = append(s.Blocks, report.Block{Action: r.ToStress})
	}
	if r.ToPDs != nil {
		s.Blocks = append(s.Blocks, report.Block{Action: r.ToPDs})
	}
	for g, action := range r.ToStudy {
		if action != nil {
			s.Blocks = append(s.Blocks, r.GroupView().Choice(r.Names[g], report.Block{Action: action})...)
		}
	}
	return s
}

func (o Outlook) cells() []report.Cell {
	return []report.Cell{o.Mean.Cell(), o.Q99.Brief(), o.Q999.Brief()}
}

func rateHistogram(id, name string, obligors float64) *report.Chart {
	cohort := "an infinite cohort"
	if obligors > 0 {
		cohort = report.Count.Show(obligors) + " obligors"
	}
	return &report.Chart{
		ID: id, Title: "Next period's default rate: " + name + ", " + cohort, Kind: report.Histogram,
		X: report.Axis{Title: "Default rate", Format: report.Fine}, Y: report.Axis{Title: "Probability", Format: report.Percent},
	}
}

func (r *Result) histogram(name string, t *Tail) *report.Chart {
	c, stress := rateHistogram("stress-histogram", name, t.Obligors), "Worst 1 in "+draw.Exact(r.Options.OneIn)
	if t.ByShock {
		stress = "Given " + r.Macro.ShockText()
	}
	add := func(name string, o Outlook) {
		i := len(c.Series)
		c.Series = append(c.Series, report.Series{Name: name, X: t.Edges, Y: o.Shares})
		c.Marks = append(c.Marks, report.Mark{Label: "mean", At: o.Mean.Value, Series: i},
			report.Mark{Label: "99%", At: o.Q99.Value, Series: i}, report.Mark{Label: "99.9%", At: o.Q999.Value, Series: i})
	}
	add("Baseline", t.Baseline)
	add(stress, t.Stressed)
	return c
}

func (r *Result) uncertaintySection() report.Section {
	s := report.Section{ID: "uncertainty", Title: "Next period with uncertain parameters"}
	t := draw.NewTable("predictive-rates", "Next period's default rate, without and with the parameters' uncertainty",
		r.groupColumn(), draw.Titles("99% without", "99% with", "99.9% without", "99.9% with", "99.9% with, ρ up to 50%"))
	for g, p := range r.Predictions {
		name, known := r.Data.Groups[g], Outlook{Q99: figure.Absent(rateQuantile), Q999: figure.Absent(rateQuantile)}
		if r.Tails[g] != nil {
			known = r.Tails[g].Baseline
		}
		t.Row(name, known.Q99.Brief(), p.Q99.Brief(), known.Q999.Brief(), p.Q999.Cell(), p.Q999.Bare(p.Capped))
		if p.Edges != nil {
			s.Blocks = append(s.Blocks, r.groupView().Choice(name, draw.Chart(p.histogram(known)))...)
		}
	}
	if r.Predictions != nil {
		s.Blocks = append(s.Blocks, t.Block(), draw.Paragraph(
			"Without the uncertainty, the fitted PD and ρ count as exact. With it, every value that the history allows counts by its weight. The factor is at its long-run law in both. The last column shows how much rests on the prior, which lets ρ reach 80%."))
	}
	return s
}

func (p *Prediction) histogram(known Outlook) *report.Chart {
	c := rateHistogram("predictive-histogram", p.Name, p.Obligors)
	c.Series = []report.Series{{Name: "Fitted parameters", X: p.Edges, Y: p.Known},
		{Name: "Uncertain parameters", X: p.Edges, Y: p.Uncertain}}
	c.Marks = []report.Mark{
		{Label: "99%", At: known.Q99.Value}, {Label: "99.9%", At: known.Q999.Value},
		{Label: "99%", At: p.Q99.Value, Series: 1}, {Label: "99.9%", At: p.Q999.Value, Series: 1},
	}
	return c
}
