package migrationdata

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The further roles in a matrix.
const (
	roleDestination = "final grade"
	roleDefault     = "default" // a final state that means default, whatever its title
	roleExit        = "exit"    // one that leaves the cohort
	roleTotal       = "total"
)

// certain is the evidence of a matrix's shape, which outweighs any title.
const certain roles.Score = 20

// matrixWeigher holds what the cells of a matrix say about its columns.
type matrixWeigher struct {
	f       *table.Frame
	from    int
	unsure  []int     // columns between the grades, with titles that no row has
	grades  []bool    // by column: it is a final grade
	states  []string  // by column: the role of a final state whose title means nothing to the reader
	sums    []float64 // of the sampled rows' final grades
	divisor float64   // 1 or 100 if the rows are shares, otherwise 0
}

// gradeColumns marks the columns of a header that are final grades: those that rows
// start in, those whose titles are ratings, and numbers that follow them.
func gradeColumns(t *table.Table, header table.Row, from int, rows []table.Row) []bool {
	starts, seen := map[string]bool{}, map[string]bool{}
	for _, r := range rows {
		if label := r.Cell(from); !seen[label] {
			seen[label], starts[scale.GradeKey(gradeIn(label))] = true, true
		}
	}
	for label := range strings.SplitSeq(t.Override("grades")+","+t.Override("default"), ",") {
		starts[scale.GradeKey(strings.TrimSpace(label))] = true
	}
	grades := make([]bool, len(header.Cells))
	for c, title := range header.Cells {
		label := gradeIn(title)
		numbered := c > 0 && grades[c-1] && table.IsNumber(label)
		words := c < from && isNoNumber(rows[0].Cell(c))
		grades[c] = c != from && title != "" && !words && !table.TotalWords.Is(title) &&
			(starts[scale.GradeKey(label)] || isRating(label) && !isMeasureTitle(label) || numbered)
	}
	return grades
}

// isMeasureTitle reports whether a title such as "Default probability" restates a final state.
func isMeasureTitle(title string) bool {
	const restating table.Vocabulary = "total|cum*|prob*|share|freq*|pct|percent*|%"
	return !scale.DefaultLabels.Is(title) && restating.In(title)
}

// between lists the columns of numbers that stand between final grades and could be grades in which nobody starts.
func between(header table.Row, from int, rows []table.Row, grades []bool) (columns []int) {
	for c, title := range header.Cells {
		if grades[c] || title == "" || c == from || !slices.Contains(grades[:c], true) || !slices.Contains(grades[c:], true) {
			continue
		}
		dated := !slices.ContainsFunc(rows, func(r table.Row) bool { return !table.IsPeriod(r.Cell(c)) })
		if !isNoNumber(rows[0].Cell(c)) && !dated && !namesOther(title) && !countWords.In(title) && !keyWords.In(title) && !isMoney(title) {
			columns = append(columns, c)
		}
	}
	return columns
}

func newMatrixWeigher(f *table.Frame, from int) *matrixWeigher {
	w := &matrixWeigher{f: f, from: from, grades: gradeColumns(f.Table, f.Head[0], from, f.Body), states: make([]string, len(f.Columns))}
	w.unsure = between(f.Head[0], from, f.Body, w.grades)
	ownScale := slices.ContainsFunc(f.Columns[from].Levels, func(label string) bool { return !isRating(gradeIn(label)) })
	for _, c := range w.unsure {
		w.grades[c] = ownScale
	}
	var numeric []int
	for c, column := range f.Columns {
		if w.grades[c] {
			f.Columns[c].Empty = false // blank cells are zeros
		}
		if chosen := f.Override(roles.Key(c)); chosen == roleDestination || chosen == roleSize ||
			chosen == "" && (w.grades[c] || countWords.In(column.Title) && !column.Periods && !table.TotalWords.Is(column.Title)) {
			numeric = append(numeric, c)
		}
	}
	f.DecideDecimal(f.Body, numeric, numeric)
	w.sums = make([]float64, len(f.Sample()))
	for c, grade := range w.grades {
		if grade {
			w.sums = w.plus(c)
		}
	}
	w.divisor = shareUnit(w.sums,
		slices.ContainsFunc(f.Columns, func(c table.Column) bool { return w.grades[c.Index] && c.Numbers > 0 && !c.Whole }))
	w.findStates()
	return w
}

// shareUnit is 1 or 100 if nearly all rows add up to that or somewhat less, and otherwise 0.
func shareUnit(sums []float64, fractional bool) float64 {
	for _, unit := range []float64{1, 100} {
		live, near := 0, 0
		for _, sum := range sums {
			if sum > 0 {
				live++
			}
			if sum <= 1.02*unit && (fractional && sum > 0.4*unit || sum >= 0.98*unit) {
				near++
			}
		}
		if live > 0 && 10*near >= 9*live {
			return unit
		}
	}
	return 0
}

func (w *matrixWeigher) number(r table.Row, c int) table.Number {
	n, err := w.f.Number(r, c, "")
	if err != nil || n.Missing() {
		return table.Number{}
	}
	return n
}

// plus returns the sampled rows' sums with one more column.
func (w *matrixWeigher) plus(c int) []float64 {
	sums := slices.Clone(w.sums)
	for i, r := range w.f.Sample() {
		sums[i] += w.number(r, c).Value
	}
	return sums
}

// sizeValues weighs a column as the cohort size. Shares times the true size are whole numbers.
func (w *matrixWeigher) sizeValues(c table.Column) roles.Score {
	switch {
	case c.Numbers == 0 || c.Counter || c.Percent || table.TotalWords.Is(c.Title):
		return roles.Impossible
	case c.Periods && c.Index < w.from && !roles.ObligorWords.In(c.Title):
		return 2 * roles.Odd
	case w.divisor == 0 || c.Typical < 2:
		return roles.Neutral
	}
	proofs := 0
	for _, r := range w.f.Sample() {
		size := w.number(r, c.Index).Value
		for k, grade := range w.grades {
			n := w.number(r, k)
			if !grade || n.Value == 0 {
				continue
			}
			count, slack := n.Value/w.divisor*size, rounding(n)/w.divisor*size
			if math.Abs(count-math.Round(count)) > slack+1e-6 {
				return roles.Hinted
			}
			if slack < 0.2 {
				proofs++
			}
		}
	}
	if proofs < 6 {
		return roles.Telling
	}
	return roles.Telling + roles.Hinted
}

// layout is a row a starting grade. rows are those of the first matrix or, under one header, of all.
func (w *matrixWeigher) layout(rows []table.Row) *roles.Layout {
	where := func(test func(table.Column) bool) func(table.Column) roles.Score {
		return func(c table.Column) roles.Score {
			if test(c) {
				return certain
			}
			return roles.Impossible
		}
	}
	state := func(role string) roles.Role {
		return roles.Role{Name: role, Many: true, Values: where(func(c table.Column) bool { return w.states[c.Index] == role })}
	}
	return &roles.Layout{
		Name: "a row a starting grade",
		Roles: append(keyRoles(func(c table.Column) bool { return c.Index < w.from }),
			roles.Role{Name: moves.From, Needed: true, Values: where(func(c table.Column) bool { return c.Index == w.from })},
			roles.Role{Name: roleDestination, Needed: true, Many: true,
				Values: where(func(c table.Column) bool { return w.grades[c.Index] })},
			roles.Role{Name: roleSize, Title: roles.Title{Names: countWords}, Values: w.sizeValues},
			roles.Role{Name: roleTotal, Many: true, Values: where(func(c table.Column) bool { return table.TotalWords.Is(c.Title) })},
			state(roleDefault), state(roleExit)),
		Coherence: func(m roles.Mapping) roles.Score { return weighKeys(w.f, rows, m, m.Column(moves.From)) },
	}
}
