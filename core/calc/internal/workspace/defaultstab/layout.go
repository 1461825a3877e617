package defaultstab

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) sections() []report.Section {
	rates := r.Paths(report.Axis{Title: "default rate", Format: report.Fine}, ratesOf(r.Totals))
	history := draw.Paths{
		Periods: r.Periods, Axis: report.Axis{Title: "Default rate", Format: report.Fine, Log: true}, Names: r.Data.Groups,
		Values: ratesOf(r.Data.Series),
	}.Lines("default-rates", "Default rates")
	return r.nameWhole([]report.Section{
		r.answer(), r.jointSection(), r.BetweenSection(), r.MacroSection(r.shockedPDTable()...), r.capitalSection(),
		r.PathSection(), r.byGradeSection(),
		r.EvidenceSection(history, r.sectorRhos()), r.comparisonSection(), r.PairSection(rates.Scatter("Default rates of two groups")),
		r.FactorSection(), r.uncertaintySection(), r.stressSection(), r.dataSection(),
	})
}

// ungrouped reports whether the data name no sector or group.
func (r *Result) ungrouped() bool { return slices.Equal(r.Names, []string{report.WholeGroup}) }

// nameWhole puts words for the code of ungrouped data in the labels of tables and charts. The data stay as they were read.
func (r *Result) nameWhole(sections []report.Section) []report.Section {
	if !r.ungrouped() {
		return sections
	}
	name := "All obligors"
	if r.Shared {
		name = "All grades"
	}
	for _, s := range sections {
		for _, b := range s.Blocks {
			if b.Chart != nil && slices.Equal(b.Chart.Labels, r.Names) {
				b.Chart.Labels = []string{name}
			}
			if b.Table == nil || s.Role == report.Data {
				continue
			}
			for _, row := range b.Table.Rows {
				if row[0].Text == report.WholeGroup {
					row[0].Text, b.Table.Columns[0] = name, "Group"
				}
			}
		}
	}
	return sections
}

// ratesOf returns each group's default rate in every period, NaN where it is absent.
func ratesOf(groups []defaults.Series) (all [][]float64) {
	for _, series := range groups {
		rates := numeric.Filled(len(series), math.NaN())
		for t, o := range series {
			if o.Observed {
				rates[t] = o.Rate
			}
		}
		all = append(all, rates)
	}
	return all
}

func (r *Result) answer() report.Section {
	rhos, more := r.sectorRhos(), draw.Titles("Basel ρ", "PD", "Loading √ρ")
	yearly := r.Clock.Compounded() == 1 // Basel's ρ can stand beside no other
	switch {
	case r.Shared:
		more = draw.Titles("Loading √ρ")
	case !yearly:
		more = draw.Titles("Yearly ρ", "Basel ρ, yearly", "PD a "+r.Clock.Noun(), "Loading √ρ")
	}
	t := draw.NewTable("rho", "Estimates by "+r.Lead.Method.Name,
		r.GroupColumn(), r.Level().Columns(draw.RhoAxis.Title), more)
	r.Lead.Method.Titles(t.Table)
	benchmark := report.Series{Name: "Basel", Reference: true}
	for g, rho := range rhos {
		cells := rho.Cells()
		if !r.Shared && !yearly {
			cells = append(cells, r.Capital[g].Year.Yearly.Brief())
		}
		if !r.Shared {
			cells = append(cells, r.Capital[g].BaselRho.Brief(), r.Lead.PDs[g].Brief())
		}
		if !r.Shared && yearly {
			benchmark.X = append(benchmark.X, r.Capital[g].BaselRho.Value)
		}
		t.Row(r.Names[g], append(cells, estimation.LoadingCell(rho))...)
	}
	chart := r.Level().Intervals("rho-intervals", "Asset correlation by "+r.Noun, draw.RhoAxis, r.Names, rhos)
	draw.AddPoints(chart, benchmark)
	title, noun := "Asset correlation within "+r.Noun+"s", r.Noun
	if r.Shared && r.ungrouped() {
		title, noun = "Asset correlation", "group"
	}
	blocks := []report.Block{r.Basis(r.Lead.fit != nil), r.LeadTable(t), draw.Chart(chart),
		draw.Paragraph(estimation.Headline(noun, rhos))}
	if r.ToBounds != nil {
		blocks = append(blocks, report.Block{Action: r.ToBounds})
	}
	blocks = append(blocks, r.BesideBlocks()...)
	classical := report.Section{Blocks: r.BesideClassical()}
	inCard := classical.Card()
	return report.Section{ID: "answer", Title: title, Blocks: slices.Concat(blocks, inCard, r.gradeTable(), classical.Blocks[len(inCard):])}
}

func (r *Result) jointSection() report.Section {
	s, view := report.Section{ID: "joint", Title: "All groups fitted together"}, draw.View{Key: "joint", Label: "Model"}
	for _, j := range r.Joint {
		t := draw.NewTable("joint-"+j.Method.Code, j.Method.Label(),
			r.groupColumn(), r.Level().Columns("Correlation"), draw.Titles("PD"))
		j.Method.Titles(t.Table)
		for g, name := range r.Data.Groups {
			t.Row(name, append(j.Figures[g].Cells(), j.PDs[g].Brief())...)
		}
		if j.Between != nil {
			t.Row("Between groups, ρ₀", append(j.Between.Cells(), draw.Text(""))...)
		}
		for _, gamma := range j.Gammas {
			if gamma.Defined() {
				t.Row("γ, "+gamma.Group+" and "+gamma.Other, append(gamma.Cells(), draw.Text(""))...)
			}
		}
		s.Blocks = append(s.Blocks, view.Choice(j.Method.Label(), t.Block())...)
	}
	if r.Joint != nil && !r.Options.AllErrors {
		s.Blocks = append(s.Blocks, draw.SetOption("Compute intervals and bias adjustment", option.AllErrorsKey, "true"))
	}
	return s
}

func (r *Result) comparisonSection() report.Section {
	var methods []estimation.Rhos
	for _, m := range r.Within {
		methods = append(methods, m.Rhos)
	}
	for _, j := range r.Joint {
		methods = append(methods, j.Rhos)
	}
	summary, details := r.Options.Comparison(r.groupView(), r.Data.Groups, methods)
	blocks := slices.Concat([]report.Block{draw.Paragraph(r.whichToTrust()), draw.As(report.Essential, summary.Block())},
		r.whyTheyDisagree(methods), details)
	if r.Pooled != nil {
		t := draw.NewTable("pooled", pooled.Label(), r.groupColumn(), r.Level().Columns("ρ"))
		pooled.Titles(t.Table)
		t.Row(r.Pooled.Group, r.Pooled.Cells()...)
		blocks = append(blocks, t.Block())
	} else {
		blocks = append(blocks,
			draw.Paragraph("Only the chosen methods are resampled. Choosing all adds their intervals and adjusted values, the joint models and every method for γ."),
			draw.SetOption("Use all methods", option.MethodKey, "all"))
	}
	return report.Section{ID: "methods", Title: "Compare methods", Folded: true, Blocks: append(blocks, r.pdTable())}
}

func (r *Result) pdTable() report.Block {
	t := draw.NewTable("pd", "Probability of default by "+r.Lead.Method.Name,
		r.groupColumn(), r.Level().Columns("PD"), draw.Titles("Periods", "Obligor-periods", "Defaults"))
	r.Lead.Method.Titles(t.Table)
	for g, name := range r.Data.Groups {
		periods, obligors, events := r.Data.Series[g].Totals()
		if !r.Data.Counts {
			obligors, events = math.NaN(), math.NaN()
		}
		t.Row(name, append(r.Lead.PDs[g].Cells(),
			draw.Count(periods), draw.Number(report.Count, obligors), draw.Number(report.Count, events))...)
	}
	return t.Block()
}

func (r *Result) shockedPDTable() []report.Block {
	if r.Macro == nil {
		return nil
	}
	t := draw.NewTable("conditional-pd", "PD given "+r.GivenShockText(), r.groupColumn(), draw.Titles("PD", "Given the shock"))
	for g, name := range r.Data.Groups {
		t.Row(name, draw.Number(report.Fine, r.LikelihoodPDs[g]), draw.Number(report.Fine, r.ShockedPDs[g]))
	}
	return []report.Block{t.Block()}
}
