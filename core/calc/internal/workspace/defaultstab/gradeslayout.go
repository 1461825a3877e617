package defaultstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/report"
)

// groupColumn is the first column of a table with a row for each group of the data.
func (r *Result) groupColumn() draw.Columns {
	if r.Shared {
		return draw.Titles("Grade")
	}
	return r.GroupColumn()
}

// baselColumn heads Basel's ρ in a table of one period's values.
func (r *Result) baselColumn() draw.Columns {
	if r.Clock.Compounded() > 1 {
		return draw.Titles("Basel ρ, yearly")
	}
	return draw.Titles("Basel ρ")
}

// groupView is the view that shows one group of the data at a time.
func (r *Result) groupView() draw.View {
	if r.Shared {
		return draw.View{Key: "grade", Label: "Grade"}
	}
	return r.GroupView()
}

// gradeTable gives each group's PD, where the first table has no room for it or it has a forecast.
func (r *Result) gradeTable() []report.Block {
	if !r.Shared && r.Lead.Next == nil {
		return nil
	}
	level := r.Level().String()
	columns := []draw.Columns{r.groupColumn(), draw.Interval("Long-run PD", level+" lower", level+" upper"), r.baselColumn()}
	if r.Lead.Next != nil {
		title := "Expected next " + r.Clock.Noun()
		if r.Clock.Span() != r.Clock.Noun() { // the next row overlaps the last, so it is not next year
			title = "Expected in next " + r.Clock.Noun() + "'s row"
		}
		columns = append(columns, draw.Titles(title))
	}
	t := draw.NewTable("grades", "Probability of default", columns...)
	for g, name := range r.Data.Groups {
		cells := append(r.Lead.PDs[g].Cells()[:3], r.Capital[g].BaselRho.Brief())
		if r.Lead.Next != nil {
			cells = append(cells, r.Lead.Next[g].Brief())
		}
		t.Row(name, cells...)
	}
	return []report.Block{draw.As(report.Sequel, t.Block())}
}

func (r *Result) byGradeSection() report.Section {
	s := report.Section{ID: "by-grade", Title: "Does ρ differ by grade?", Folded: true}
	level := r.Level().String()
	for _, b := range r.ByGrade {
		name := r.Names[b.Sector]
		rhos := draw.NewTable("rho-by-grade", "A ρ for each grade, on one factor: "+name,
			r.groupColumn(), draw.Interval("ρ", level+" lower", level+" upper"), r.baselColumn())
		for grade, g := range r.Grades[b.Sector] {
			rhos.Row(r.Data.Groups[g], append(b.Rhos[grade].Cells()[:3], r.Capital[g].BaselRho.Brief())...)
		}
		tests := draw.NewTable("lr-by-grade", "Likelihood-ratio tests against those: "+name,
			draw.Titles("Hypothesis", "Statistic", "Degrees of freedom", "p-value"))
		tests.Row("One ρ for all grades", b.Equal.Cells()...)
		tests.Row("Basel's ρ at each grade's PD", b.Basel.Cells()...)
		s.Blocks = append(s.Blocks, r.GroupView().Choice(name, draw.As(report.Essential, rhos.Block()),
			draw.As(report.Essential, tests.Block()))...)
	}
	if s.Blocks != nil {
		s.Blocks = append(s.Blocks, draw.Paragraph("A small p-value speaks against the hypothesis. Both tests use the plain likelihood."))
	}
	return s
}
