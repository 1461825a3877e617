package analysis

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

func (d *defaultsWork) sections() []report.Section {
	history := overTime("default-rates", "Default rates", d.periods, report.Axis{Title: "Default rate", Format: report.Fine}, d.names, d.rates)
	sections := []report.Section{d.answer(), d.jointSection()}
	if d.matrices != nil {
		sections = append(sections, d.matrices[0].section("group"))
	}
	sections = append(sections, d.macroSection(d.conditionalPDs()), d.capitalSection(),
		report.Section{ID: "evidence", Title: "Behind the estimate", Blocks: append([]report.Block{chartBlock(history)}, d.evidence(d.lead)...)},
		d.comparisonSection())
	if d.matrices != nil {
		sections = append(sections, detailSection(d.matrices, scatter("Default rates of two groups", d.periods, report.Axis{Title: "default rate", Format: report.Fine}, d.names, d.rates), true))
	}
	return append(sections, d.factorSection(), d.stressSection())
}

// rates returns a group's default rate in every period, NaN where it is absent.
func (d *defaultsWork) rates(g int) []float64 {
	rates := numeric.Filled(len(d.periods), math.NaN())
	for t, o := range d.data.Series[g] {
		if o.Observed {
			rates[t] = o.Rate
		}
	}
	return rates
}

func (d *defaultsWork) answer() report.Section {
	t := &report.Table{ID: "rho", Title: "Estimates by " + explanations["rho/"+d.lead].Title + " (" + d.lead + ")",
		Columns: slices.Concat([]string{"Group"}, d.columns("Asset correlation ρ"), []string{"Basel ρ", "PD", "Loading √ρ"})}
	rhos := d.each("rho", d.lead, d.names)
	var benchmark []float64
	for g, name := range d.names {
		benchmark = append(benchmark, d.get("rho", "basel", name, "").Value)
		t.Rows = append(t.Rows, row(name, rhos[g].cells(report.Percent), list(number(report.Percent, benchmark[g]),
			number(report.Fine, d.get("pd", d.lead, name, "").Value), number(report.Decimal, math.Sqrt(rhos[g].Value)))))
	}
	blocks := []report.Block{tableBlock(t), chartBlock(d.intervalChart("rho-intervals", "Asset correlation by group", "Asset correlation ρ", d.names, rhos, benchmark)),
		paragraph(d.headline("group", rhos))}
	return report.Section{ID: "answer", Title: "Asset correlation within groups", Blocks: append(blocks, d.warnings(func(g int) (float64, int) {
		periods, _, events := d.data.Series[g].Totals()
		return events, periods
	})...)}
}

func (d *defaultsWork) jointSection() report.Section {
	s := report.Section{ID: "joint", Title: "All groups fitted together"}
	for _, method := range d.joint {
		t := &report.Table{ID: "joint-" + method, Title: sentenceCase(explanations["rho/"+method].Title) + " (" + method + ")", Columns: slices.Concat([]string{"Group"}, d.columns("Correlation"), []string{"PD"})}
		for _, name := range d.names {
			t.Rows = append(t.Rows, row(name, d.get("rho", method, name, "").cells(report.Percent), list(number(report.Fine, d.get("pd", method, name, "").Value))))
		}
		if method != "joint" {
			t.Rows = append(t.Rows, row("Between groups, ρ₀", d.get("rho-between", method, "", "").cells(report.Percent), list(label(""))))
		}
		eachPair(len(d.names), func(a, b int) {
			if e := d.pair("gamma", method, d.names, a, b); e.Defined() {
				t.Rows = append(t.Rows, row("γ, "+e.Group+" and "+e.Other, e.cells(report.Percent), list(label(""))))
			}
		})
		s.Blocks = append(s.Blocks, among("joint", "Model", method, tableBlock(t))...)
	}
	if d.joint != nil && !d.settings.FullErrors {
		s.Blocks = append(s.Blocks, setOption("Compute intervals and bias adjustment", "all-errors", "true"))
	}
	return s
}

func (d *defaultsWork) capitalSection() report.Section {
	x := d.settings.Exposure
	capital := &report.Table{ID: "capital", Title: "Capital K as a share of exposure",
		Columns: []string{"Group", "At fitted ρ", "At " + d.level() + " lower", "At " + d.level() + " upper", "At bias-adjusted ρ", "At Basel ρ", "Default correlation"}}
	for _, name := range d.names {
		k := d.get("capital", d.lead, name, "")
		capital.Rows = append(capital.Rows, row(name, list(k.cell(report.Percent), number(report.Percent, k.Lower), number(report.Percent, k.Upper), number(report.Percent, k.Adjusted),
			number(report.Percent, d.get("capital", "basel", name, "").Value), number(report.Fine, d.get("default-correlation", d.lead, name, "").Value))))
	}
	text := "The Basel formula for the " + string(x.Class) + " class at the fitted PD, with no PD floor, an LGD of " + percent(x.LGD) + " and a maturity of " + exactText(x.Maturity) + " years. The risk weight is 12.5 × K."
	s := report.Section{ID: "capital", Title: "Capital", Blocks: []report.Block{tableBlock(capital), paragraph(text)}}
	if unit := d.periods[0].Unit; unit.PerYear() > 1 {
		s.Blocks = append(s.Blocks, warning("The periods are "+unit.Noun()+"s, but Basel's ρ and capital expect a one-year PD. They are computed here from the PD of one period as it stands."))
	}
	return s
}

func (d *defaultsWork) comparisonSection() report.Section {
	blocks := d.comparison("Group", d.names, slices.Concat(d.compared, d.joint))
	pds := &report.Table{ID: "pd", Title: "Probability of default (" + d.lead + ")", Columns: slices.Concat([]string{"Group"}, d.columns("PD"), []string{"Periods", "Obligor-periods", "Defaults"})}
	for g, name := range d.names {
		periods, obligors, events := d.data.Series[g].Totals()
		if !d.data.Counts {
			obligors, events = math.NaN(), math.NaN()
		}
		pds.Rows = append(pds.Rows, row(name, d.get("pd", d.lead, name, "").cells(report.Fine), list(number(report.Count, float64(periods)), number(report.Count, obligors), number(report.Count, events))))
	}
	if d.chosen("pooled") {
		blocks = append(blocks, tableBlock(&report.Table{ID: "pooled", Title: "All groups added together (pooled)", Columns: append([]string{"Group"}, d.columns("ρ")...),
			Rows: [][]report.Cell{row(panel.Ungrouped, d.get("rho", "pooled", panel.Ungrouped, "").cells(report.Percent))}}))
	} else {
		blocks = append(blocks, paragraph("Only the chosen methods are resampled. Choosing all adds their intervals and adjusted values, the joint models and every method for γ."),
			setOption("Use all methods", "method", "all"))
	}
	return report.Section{ID: "methods", Title: "Compare methods", Folded: true, Blocks: append(blocks, tableBlock(pds))}
}

func (d *defaultsWork) conditionalPDs() []report.Block {
	if d.cycle == nil {
		return nil
	}
	t := &report.Table{ID: "conditional-pd", Title: "PD given " + d.cycle.shockText(), Columns: []string{"Group", "PD", "Given the shock"}}
	for g, name := range d.names {
		pd, loading := d.get("pd", d.method, name, "").Value, d.get("loading", d.method, name, "")
		given := stress.DefaultRate{PD: pd, Rho: d.rhoWithMacro(g)}.GivenShock(loading.Value, d.cycle.shocks[0])
		t.Rows = append(t.Rows, row(name, list(number(report.Fine, pd), number(report.Fine, given.PD))))
	}
	return []report.Block{tableBlock(t)}
}

func (d *defaultsWork) stressSection() report.Section {
	s := report.Section{ID: "stress", Title: "Stress", Blocks: slices.Concat(d.tails...)}
	if s.Blocks == nil {
		return s
	}
	t := &report.Table{ID: "stress-rates", Title: "Next period's default rate", Columns: []string{"Group", "Mean", "99%", "99.9%", "Stressed mean", "Stressed 99%", "Stressed 99.9%"}}
	for _, name := range d.names {
		cells := row(name)
		for _, scenario := range scenarioNames {
			cells = append(cells, d.get("default-rate-mean", scenario, name, "").cell(report.Fine),
				number(report.Fine, d.get("default-rate-quantile", scenario, name, "0.99").Value), number(report.Fine, d.get("default-rate-quantile", scenario, name, "0.999").Value))
		}
		t.Rows = append(t.Rows, cells)
	}
	action, groups := d.toStress(d.lead)
	action.Inputs[InputPortfolio] = loanBook(groups, d.names, d.settings.Exposure.LGD, func(g int) (count, pd float64) {
		if count = d.nextCohort(g); count == 0 {
			count = 1000
		}
		return count, 1 - math.Pow(1-d.get("pd", d.lead, d.names[g], "").Value, float64(d.periodsInYear()))
	})
	scenario := "The stress puts the group's factor in its worst 1-in-" + exactText(d.settings.OneIn) + " tail"
	if d.cycle != nil {
		scenario = "The stress is " + d.cycle.shockText() + " to the macro factor; a group with no loading takes its worst 1-in-" + exactText(d.settings.OneIn) + " tail instead"
	}
	s.Blocks = append(s.Blocks, tableBlock(t), paragraph(scenario+". The distributions are exact at the fitted PD and ρ, and leave out the uncertainty in those."))
	s.Blocks = append(append(s.Blocks, d.yearlyWarning()...), report.Block{Action: action})
	for _, g := range groups {
		if action := d.toStudy(g); action != nil {
			s.Blocks = append(s.Blocks, among("group", "Group", d.names[g], report.Block{Action: action})...)
		}
	}
	return s
}

// toStudy offers a study of data like one group's.
func (d *defaultsWork) toStudy(g int) *report.Action {
	periods, obligors, _ := d.data.Series[g].Totals()
	if !d.data.Counts {
		return nil
	}
	short := func(v float64) string { return strconv.FormatFloat(100*v, 'g', 4, 64) + "%" }
	options := map[string]string{"periods": strconv.Itoa(periods), "obligors": strconv.Itoa(max(2, int(obligors/float64(periods)+0.5))), "bootstrap": "0",
		"pd": short(d.get("pd", d.lead, d.names[g], "").Value), "rho": short(d.get("rho", d.lead, d.names[g], "").Value), "method": d.lead}
	if matrix := d.leadMatrix(); matrix != nil {
		if others := numeric.Defined(slices.Delete(slices.Clone(matrix.estimated[g]), g, g+1)); len(others) > 0 {
			options["gamma"] = short(stat.Mean(others, nil))
		}
	}
	return &report.Action{Label: "Study data like " + d.names[g], Workspace: Study, Options: options}
}
