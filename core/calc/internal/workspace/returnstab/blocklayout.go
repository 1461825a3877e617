package returnstab

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) blockSection() report.Section {
	s, m := report.Section{ID: "block", Title: "Block diffusion model", Folded: !r.Chosen(block)}, r.BlockModel
	if m == nil {
		s.Blocks = []report.Block{draw.SetOption("Fit the block model", option.MethodKey, mle.Code+","+block.Code)}
		return s
	}
	var titles []string
	for _, p := range m.Parameters {
		titles = append(titles, p.Quantity.Name, "Std. error")
	}
	t := draw.NewTable("block", "Yearly parameters, "+string(r.Drift)+" drift",
		draw.Titles("Sector"), r.Confidence().Columns("ρ = ρ₀ + ρⱼ"), draw.Titles(titles...))
	for g, rho := range m.Rhos {
		cells := rho.Cells()
		for _, p := range m.Parameters {
			f := p.Figures[g]
			cells = append(cells, f.Cell(), f.Bare(f.SE))
		}
		t.Row(rho.Group, cells...)
	}
	t.Row("Between sectors, ρ₀", append(m.Between.Cells(), make([]report.Cell, len(titles))...)...)
	s.Blocks = []report.Block{t.Block(), draw.Paragraph("Standard errors are BHHH and intervals are Wald, unless a note says otherwise.")}
	s.Blocks = append(s.Blocks, m.Tests.blocks("sectors", "Likelihood-ratio tests across sectors")...)
	return s
}

func (r *Result) bucketSection() report.Section {
	s := report.Section{ID: "buckets", Title: "Sectors by bucket", Folded: true}
	if r.Buckets == nil {
		return s
	}
	t := draw.NewTable("buckets", "ρ by sector and bucket", draw.Titles("Sector", "Bucket", "Firms", "ρ", "Weight ν"))
	s.Blocks = []report.Block{t.Block(), draw.Paragraph("ν is the sector's ρ over the firm-weighted mean of its buckets' ρs.")}
	for _, sector := range r.Buckets {
		name, whole := r.Names[sector.Sector], r.Rhos[sector.Sector]
		for _, b := range sector.Buckets {
			t.Row(name, draw.Text(b.Rho.Other), draw.Count(b.Firms), b.Rho.Cell(), draw.Text(""))
		}
		if sector.Nu != nil {
			t.Row(name, draw.Text("all"), draw.Count(r.Sizes[sector.Sector]), whole.Bare(whole.Value), sector.Nu.Cell())
			tests := sector.Tests.blocks("buckets", "Likelihood-ratio tests across buckets of "+name)
			s.Blocks = append(s.Blocks, sectorView.Choice(name, tests...)...)
		}
	}
	return s
}

// blocks shows the tests, and says what they mean. groups is the plural noun for what they compare.
func (t Tests) blocks(groups, title string) []report.Block {
	tests := draw.NewTable("lr-"+groups, title, draw.Titles("Hypothesis", "Statistic", "Degrees of freedom", "p-value"))
	tests.Row("One factor: every ρⱼ is 0", t.OneFactor.cells()...)
	tests.Row("Equal: every ρⱼ is the same", t.Equal.cells()...)
	v := t.Verdict
	if !v.P.Defined() {
		return []report.Block{tests.Block(), draw.Paragraph("There is no verdict on equal ρ. " + v.P.Note)}
	}
	robust := draw.NewTable("equal-"+groups, "Block-bootstrap test, with each firm standardised on its own",
		draw.Titles("Hypothesis", "Statistic", "p-value"))
	robust.Row("Equal: every ρ is the same", v.Statistic.Cell(), draw.PCell(v.P.Value))
	return []report.Block{tests.Block(), robust.Block(), draw.Paragraph(v.text(groups))}
}

func (t Test) cells() []report.Cell {
	statistic, degrees := t.Statistic.Cell(), draw.Number(report.Count, math.NaN())
	if t.Statistic.Defined() {
		statistic.Notes, degrees = nil, draw.Count(t.Degrees) // its note repeats the next two cells
	}
	return []report.Cell{statistic, degrees, draw.PCell(t.P.Value)}
}

func (v Verdict) text(groups string) string {
	p := " (block bootstrap, p " + draw.PValue(v.P.Value) + ")"
	rhos := "investment grade has a ρ of " + draw.Percent(v.Investment) + " and speculative grade " + draw.Percent(v.Speculative)
	switch v.Ordering {
	case Undecided:
		return "The data neither support nor contradict Basel's ordering: " + rhos + ", which chance could explain" + p + "."
	case Supported:
		return "The data support Basel's ordering, in which better grades are more correlated: " + rhos + p + "."
	case Contradicted:
		return "The data contradict Basel's ordering, in which better grades are more correlated: " + rhos + p + "."
	}
	verdict := "The data do not show that ρ differs between these "
	if v.Differ {
		verdict = "ρ differs between these "
	}
	return verdict + groups + p + ". To test Basel's ordering, give two sectors or buckets named Investment and Speculative."
}
