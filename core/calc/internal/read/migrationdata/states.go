package migrationdata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// findStates looks beside the grades for further final states. A column is one if
// it brings the rows nearer to their totals or, where there are none, if it holds smaller counts.
func (w *matrixWeigher) findStates() {
	rows := w.f.Sample()
	total := slices.IndexFunc(w.f.Columns, func(c table.Column) bool {
		return !w.grades[c.Index] && c.Values && !c.Periods && !c.Counter && (table.TotalWords.Is(c.Title) || countWords.In(c.Title))
	})
	miss := func(sums []float64) (miss float64) {
		for i, sum := range sums {
			if w.divisor == 0 {
				miss += math.Abs(sum - w.number(rows[i], total).Value)
			} else if sum > 0 {
				miss += math.Abs(sum - w.divisor)
			}
		}
		return miss
	}
	defaults := slices.ContainsFunc(w.f.Columns, func(c table.Column) bool { return w.grades[c.Index] && isDefault(gradeIn(c.Title)) })
	for c, column := range w.f.Columns {
		if c <= w.from && w.from < len(w.grades)-1 || w.grades[c] || column.Title == "" || column.Numbers == 0 || column.Most == 0 ||
			column.Periods || c == total || c == w.from || namesOther(column.Title) {
			continue
		}
		sums := w.plus(c)
		part := column.Whole && !column.LikeID() && slices.Max(sums)-slices.Max(w.sums) < slices.Max(w.sums)*0.9 &&
			c > slices.Index(w.grades, true)
		if w.divisor > 0 || total >= 0 {
			part = miss(sums) < 0.98*miss(w.sums)
		}
		if !part {
			continue
		}
		w.sums, w.states[c] = sums, roleExit
		if !defaults && w.risesWithRisk(c) {
			w.states[c], defaults = roleDefault, true
		}
	}
}

// namesOther reports whether a title is that of a total or a key, and so of no final state.
func namesOther(title string) bool {
	return table.TotalWords.Is(title) || (roles.PeriodWords + "|" + roles.SectorWords + "|" + horizonWords).In(title)
}

// risesWithRisk reports whether a state takes a far larger share from the last grade than from the first, as default does.
func (w *matrixWeigher) risesWithRisk(c int) bool {
	taken, sizes := map[string]float64{}, map[string]float64{}
	var labels []string
	for i, r := range w.f.Sample() {
		label := r.Cell(w.from)
		if sizes[label] == 0 && w.sums[i] > 0 {
			labels = append(labels, label)
		}
		taken[label] += w.number(r, c).Value
		sizes[label] += w.sums[i]
	}
	if len(labels) < 2 {
		return false
	}
	first, last := labels[0], labels[len(labels)-1]
	return taken[last]/sizes[last] > 3*taken[first]/sizes[first]
}

// askOfStates asks what each final state with an unknown title means.
func (w *matrixWeigher) askOfStates(m roles.Mapping) {
	for _, c := range w.unsure {
		grade, none := table.Set("It is a grade", roles.Key(c), roleDestination), table.Set("Ignore it", roles.Key(c), roles.Ignore)
		text := w.f.Name(c) + " stands between the grades, but no row starts in it. "
		switch m.Roles[c] {
		case roleDestination:
			w.f.Ask(text+"It was taken as a grade.", grade, none)
		case "":
			w.f.Ask(text+"It was ignored.", none, grade)
		}
	}
	for _, c := range m.Columns(roleDefault, roleExit) {
		answers := []table.Answer{table.Set("They left", roles.Key(c), roleExit), table.Set("They defaulted", roles.Key(c), roleDefault)}
		text := "Obligors under " + w.f.Name(c) + " were taken to have left the cohort, but they could have defaulted."
		if m.Roles[c] == roleDefault {
			slices.Reverse(answers)
			text = "Obligors under " + w.f.Name(c) + " were taken to have defaulted, but they could have left the cohort."
		}
		w.f.Ask(text, append(answers, table.Set("It is a grade", roles.Key(c), roleDestination))...)
	}
}
