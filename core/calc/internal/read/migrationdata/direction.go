package migrationdata

import (
	"cmp"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// flows is how much moves from one label to another, as the table seems to have it.
type flows map[[2]string]float64

// direction weighs whether the moves run as they seem to, and is negative if they run
// the other way. Obligors enter default and do not leave it; less surely, the same
// goes for a withdrawal, and for any other state that is only ever entered or only ever left.
func (f flows) direction() (score roles.Score) {
	type balance struct{ in, out, stay float64 }
	states := map[string]*balance{}
	byLabel := map[string]*balance{}
	state := func(label string) *balance {
		if byLabel[label] == nil {
			key := scale.GradeKey(label)
			if isDefault(label) {
				key = "default"
			} else if isExit(label) {
				key = "exit"
			}
			states[key] = cmp.Or(states[key], &balance{})
			byLabel[label] = states[key]
		}
		return byLabel[label]
	}
	for pair, amount := range f {
		if from, to := state(pair[0]), state(pair[1]); from == to {
			from.stay += amount
		} else {
			from.out, to.in = from.out+amount, to.in+amount
		}
	}
	var unnamed roles.Score
	for key, s := range states {
		sign, oneWay := roles.Score(cmp.Compare(s.in, s.out)), min(s.in, s.out) == 0
		switch {
		case key == "default" && oneWay:
			score += 4 * sign
		case key == "default" && max(s.in, s.out) > 5*min(s.in, s.out):
			score += sign
		case key == "exit" && oneWay:
			score += 2 * sign
		case oneWay && s.stay == 0:
			unnamed += 2 * sign
		case oneWay && len(states) > 2:
			unnamed += sign / 2
		}
	}
	return score + max(-2, min(2, unnamed))
}

// addToOne reports whether nearly all of the sums, zeros apart, are 1 or 100.
func addToOne(sums map[string]float64) bool {
	live, whole := 0, 0
	for _, sum := range sums {
		if sum > 0 {
			live++
		}
		if math.Abs(sum-1) <= 0.006 || math.Abs(sum-100) <= 0.6 {
			whole++
		}
	}
	return live > 1 && 4*whole >= 3*live
}

// sumsDirection weighs which side's probabilities add up to one.
func sumsDirection(byFrom, byTo map[string]float64) roles.Score {
	switch from, to := addToOne(byFrom), addToOne(byTo); {
	case from && !to:
		return 4
	case to && !from:
		return -4
	}
	return roles.Neutral
}

// cornerDirection weighs what a matrix's corner cell, such as "to \ from", says of its rows.
func cornerDirection(corner string) roles.Score {
	from, _, hasFrom := fromWords.Find(corner)
	to, _, hasTo := toWords.Find(corner)
	switch {
	case hasFrom && (!hasTo || from < to):
		return 2
	case hasFrom:
		return -2
	case hasTo:
		return -1 // it may as well head the columns beside it
	}
	return roles.Neutral
}

// The guess of what a matrix's rows are.
const (
	rowsKey   = "rows"
	rowsStart = "starting grades"
	rowsEnd   = "final grades"
)

// orient turns matrices that have a column for each starting grade.
func orient(t *table.Table, rows []cohort, corner string) []cohort {
	all, byRow, byColumn := flows{}, map[string]float64{}, map[string]float64{}
	for _, r := range rows {
		if countWords.Spans(r.from) {
			continue
		}
		matrix := r.matrixKey()
		for _, c := range r.cells {
			all[[2]string{r.from, c.to}] += c.Value
			byRow[matrix+r.from] += c.Value
			byColumn[matrix+c.to] += c.Value
		}
	}
	data, title := all.direction()+sumsDirection(byRow, byColumn), cornerDirection(corner)
	if title == -1 && data >= 0 {
		title = roles.Neutral
	}
	guess := rowsStart
	switch score := data + title; {
	case score <= -4:
		guess = rowsEnd
	case score <= -3:
		guess = rowsEnd
		t.Doubt("The matrix looks transposed, so its rows were read as final grades; they could be starting grades.", rowsKey, rowsEnd, rowsStart)
	case score <= -1:
		t.Doubt("The rows were read as starting grades, but the matrix may be transposed.", rowsKey, rowsStart, rowsEnd)
	}
	if t.Guess(rowsKey, "The rows are", guess, rowsStart, rowsEnd) == rowsStart {
		return rows
	}
	t.Say("transposed")
	if !t.Overridden(rowsKey) {
		t.Note("The matrix is transposed: its columns were read as starting grades and its rows as final grades.")
	}
	return transpose(rows)
}

// transpose makes a cohort of each column. A row that is named as a count holds the cohort sizes.
func transpose(rows []cohort) (turned []cohort) {
	index := map[string]int{}
	for _, r := range rows {
		matrix, sizes := r.matrixKey(), countWords.Spans(r.from)
		for _, c := range r.cells {
			at, seen := index[matrix+c.to]
			if !seen {
				at = len(turned)
				index[matrix+c.to] = at
				turned = append(turned, cohort{place: r.place, line: r.line, from: c.to, size: math.NaN(), total: math.NaN()})
			}
			if sizes {
				turned[at].size = c.Value
			} else {
				turned[at].cells = append(turned[at].cells, cell{Number: c.Number, to: r.from, line: c.line})
			}
		}
	}
	return turned
}
