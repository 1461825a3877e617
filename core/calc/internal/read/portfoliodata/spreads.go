package portfoliodata

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	roleSpread                  = "spread"
	yieldWords table.Vocabulary = "yield*|ytm|ytw|rendite|rendement|rendimiento|rentabilidad|rendimento"
)

// sameGrades reports whether two columns spell the same grades, as two agencies' scales do.
func sameGrades(f *table.Frame, a, b int) bool {
	for _, row := range f.Sample() {
		if scale.GradeKey(row.Cell(a)) != scale.GradeKey(row.Cell(b)) {
			return false
		}
	}
	return true
}

func spreadLayout(f *table.Frame) *roles.Layout {
	rating := favour(records.LabelRole(f, roles.Rating, ratingTitle), roles.Telling, agencyRated)
	rating.Same = sameGrades
	title := roles.Title{Names: "spread*|oas|aufschlag|risikoaufschlag|ecart|diferencial|differenziale",
		Hints: records.BasisPointWords + "|margin|marge|margen|premium|prime|prima", Better: nowWords + "|mid",
		Worse: pastWords + "|change|duration|min|max|sd|stress*"}
	spread := roles.Role{Name: roleSpread, Needed: true, Title: title, Values: numeric(title, func(c table.Column) roles.Score {
		if yieldWords.In(c.Title) {
			return 0.5
		}
		return records.When(!c.Counter, 2)
	})}
	return &roles.Layout{Name: "a row a rating", Roles: []roles.Role{spread, rating}}
}

// spreadUnits goes by size: a typical credit spread lies between 0.1% and 15%.
func spreadUnits(c table.Column, shared string) []string {
	switch {
	case c.Typical > 20 || c.Most > 100 && c.Typical > 5:
		return []string{records.BasisPoints}
	case c.Typical > 10:
		return []string{records.Percent, records.BasisPoints}
	case shared == records.Fractions && c.Typical > 0.2:
		return []string{records.Percent, records.Fractions}
	}
	return []string{shared}
}

// turnRatingsDown turns a table of two rows whose first holds the ratings.
func turnRatingsDown(t *table.Table) {
	if len(t.Rows) != 2 || len(t.Rows[0].Cells) < 4 {
		return
	}
	ratings, spreads := t.Rows[0], t.Rows[1]
	var turned []table.Row
	for c, cell := range ratings.Cells {
		if _, _, graded := scale.AgencyGrade(cell); c > 0 && !graded {
			return
		}
		turned = append(turned, table.Row{Line: spreads.Line, Cells: []string{cell, spreads.Cell(c)}})
	}
	if turned[0].Filled() == 0 {
		turned = turned[1:]
	}
	t.Rows = turned
	t.Say("ratings across")
}

// ReadSpreads reads a spread for each rating, keyed by GradeKey.
func ReadSpreads(t *table.Table) (map[string]float64, error) {
	turnRatingsDown(t)
	f, err := t.Frame(false)
	if err != nil {
		return nil, err
	}
	m, err := roles.Resolve(f, spreadLayout(f))
	if err != nil {
		return nil, err
	}
	r, rating := newSheet(f, m), m.Column(roles.Rating)
	t.DecideDecimal(f.Body, m.Columns(roleSpread), nil)
	values := r.Numbers(records.Field{Role: roleSpread, Lo: -0.1, Hi: 1, Convert: r.Rate(roleSpread, r.SharedUnit(roleSpread),
		spreadUnits)})
	spreads := map[string]float64{}
	for i, row := range f.Body {
		key := scale.GradeKey(r.Label(row, rating))
		if _, repeated := spreads[key]; repeated && key != "" {
			t.Bad(t.Fault(row, rating, "the rating "+table.Quote(row.Cell(rating))+" appears twice"))
		}
		spreads[key] = values[i]
	}
	if err := t.BadCells(); err != nil {
		return nil, err
	}
	t.Lead(table.Several(len(spreads), "rating"))
	r.checkSpreads(values)
	return spreads, nil
}

func (r sheet) checkSpreads(values []float64) {
	if c, ok := r.guessed(roleSpread); ok && yieldWords.In(c.Title) && !table.Vocabulary("spread*").In(c.Title) {
		r.Warn(YieldAsSpread, r.Name(c.Index)+" was used as the spread. A yield includes the risk-free rate, which is then counted twice.")
	}
	var ranks []int
	best, worst := 0, 0
	for i, row := range r.Body {
		rank, letters, ok := scale.AgencyGrade(row.Cell(r.Column(roles.Rating)))
		if !ok || letters == "" {
			return
		}
		ranks = append(ranks, rank)
		if rank < ranks[best] {
			best = i
		}
		if rank > ranks[worst] {
			worst = i
		}
	}
	if values[best] > values[worst] {
		r.Warn(FallingSpreads, "The best rating has a wider spread than the worst in "+r.Name(r.Column(roleSpread))+
			", so a downgrade would be a gain.")
	}
}
