package migrationdata

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// listLayout is a row a move, with a count or a probability.
func listLayout(weigher listWeigher) *roles.Layout {
	f := weigher.f
	grades := gradeEvidence(f)
	side := func(name string, own, other table.Vocabulary) roles.Role {
		return roles.Role{Name: name, Needed: true, Title: roles.Title{Names: own, Hints: roles.RatingWords, Worse: other},
			Values: func(c table.Column) roles.Score { return grades[c.Index] }}
	}
	return &roles.Layout{Name: "a row a move", Coherence: weigher.weigh, Roles: append([]roles.Role{
		side(moves.From, fromWords, toWords), side(moves.To, toWords, fromWords),
		{Name: roles.Count, Needed: true, Title: countTitle, Values: countValues},
		{Name: roleSize, Title: roles.Title{Hints: countWords, Never: keyWords}, Values: func(c table.Column) roles.Score {
			if !c.Whole || c.LikeID() {
				return roles.Impossible
			}
			return roles.Telling
		}},
	}, keyRoles(func(table.Column) bool { return f.Head == nil })...)}
}

const keyWords table.Vocabulary = "id|key|code|ref|cusip|isin"

const shareWords = roles.PercentWords + "|prob*|rate|share|p|wahrscheinlichkeit|anteil|taux|tasa|tasso|value|wert|valeur|valor|valore"

var countTitle = roles.Title{Names: countWords, Hints: shareWords, Never: keyWords}

func countValues(c table.Column) roles.Score {
	switch {
	case 2*c.Numbers <= c.Filled && !(c.Values && c.Numbers > 0):
		return roles.Impossible
	case c.Counter, c.LikeID() && c.Filled >= 8:
		return 2 * roles.Odd
	case c.Periods && c.Least >= 1900 && c.Most <= 2100:
		return roles.Odd
	case isMoney(c.Title):
		return roles.Suits/2 - countTitle.Weigh(c.Title) // enough to serve where there is no count
	case c.Whole:
		return 2 * roles.Suits
	}
	return roles.Suits
}

// gradeEvidence weighs each column as one side of a move: it has few labels, and another column has the same.
func gradeEvidence(f *table.Frame) []roles.Score {
	const mostCompared = 100
	scores := make([]roles.Score, len(f.Columns))
	var labelled []table.Column
	for i, c := range f.Columns {
		rated := len(slices.DeleteFunc(slices.Clone(c.Levels), func(label string) bool { return !isRating(label) }))
		switch {
		case c.Periods || c.Counter && c.Filled > 4 || c.Distinct > 4*panel.MaxGrades || isMeasure(c):
			scores[i] = roles.Impossible
			continue
		case 3*rated > 2*len(c.Levels):
			scores[i] = roles.Telling + roles.Suits
		}
		if len(labelled) < mostCompared {
			labelled = append(labelled, c)
		}
	}
	for _, c := range labelled {
		if slices.ContainsFunc(labelled, func(other table.Column) bool { return other.Index != c.Index && shareLabels(c, other) }) {
			scores[c.Index] = max(scores[c.Index], roles.Telling+roles.Suits/2)
		}
	}
	return scores
}

// isMeasure reports whether a column has too many different numbers to hold grades.
func isMeasure(c table.Column) bool {
	return 2*c.Numbers > c.Filled && c.Filled > 10 && 2*c.Distinct > c.Filled+2
}

// shareLabels reports whether two columns have most of their labels in common, defaults and exits apart.
func shareLabels(a, b table.Column) bool {
	shared, own := 0, 0
	for _, label := range slices.Concat(a.Levels, b.Levels) {
		if slices.Contains(a.Levels, label) && slices.Contains(b.Levels, label) {
			shared++
		} else if table.IsNumber(label) || !isDefault(label) && !isExit(label) {
			own++
		}
	}
	return shared > 0 && shared >= 2*own
}

// listWeigher weighs mappings of a list, and remembers its verdicts on pairs of columns.
type listWeigher struct {
	f     *table.Frame
	sides map[[3]int]roles.Score
}

func (w listWeigher) weigh(m roles.Mapping) roles.Score {
	from, to, count := m.Column(moves.From), m.Column(moves.To), m.Column(roles.Count)
	rows := w.f.Body[:min(len(w.f.Body), weighedRows)]
	matrices := keysOf(rows, keyColumns(m))
	cohorts := keysOf(rows, append(keyColumns(m), from))
	score := w.sidesOf(from, to, count) + weighKeys(w.f, rows, m, from, to)
	if sameWithin(rows, cohorts, count) {
		score += repeating
	}
	byFrom, byTo := map[string]float64{}, map[string]float64{}
	for i, r := range rows {
		byFrom[cohorts[i]] += roughly(r.Cell(count))
		byTo[matrices[i]+"\x00"+r.Cell(to)] += roughly(r.Cell(count))
	}
	if size := m.Column(roleSize); size >= 0 && (w.f.Columns[count].Whole && !addToOne(byFrom) || !sameWithin(rows, cohorts, size)) {
		return roles.Impossible / 10
	}
	return score + min(roles.Neutral, sumsDirection(byFrom, byTo))
}

// sameWithin reports whether a column is the same in all rows of a key, as a cohort's size is and its counts are not.
func sameWithin(rows []table.Row, keys []string, c int) bool {
	first := map[string]string{}
	for i, r := range rows {
		if cell, seen := first[keys[i]]; seen && cell != r.Cell(c) {
			return false
		}
		first[keys[i]] = r.Cell(c)
	}
	return len(rows) > len(first)+1
}

func (w listWeigher) sidesOf(from, to, count int) roles.Score {
	key := [3]int{from, to, count}
	if _, known := w.sides[key]; !known {
		w.sides[key] = w.weighSides(from, to, count)
	}
	return w.sides[key]
}

// weighSides returns what speaks against two columns as from and to. With no count, each row is one obligor.
func (w listWeigher) weighSides(from, to, count int) (score roles.Score) {
	rows := w.f.Body
	if len(rows) > 10*weighedRows {
		rows = w.f.Sample()
	}
	all := flows{}
	var stays, total, stayRows float64
	for i, start := range keysOf(rows, []int{from}) {
		amount := 1.0
		if count >= 0 {
			amount = roughly(rows[i].Cell(count))
		}
		all[[2]string{start, rows[i].Cell(to)}] += amount
		total += amount
		if start == rows[i].Cell(to) || isAgency(start) && scale.GradeKey(start) == scale.GradeKey(rows[i].Cell(to)) {
			stays, stayRows = stays+amount, stayRows+1
		}
	}
	if stays < total/10 {
		score += roles.Odd
	}
	// Most obligors stay, so the rows that stay hold more than their share of a true count.
	if count >= 0 && stays < 1.3*total*stayRows/float64(len(rows)) {
		score -= roles.Suits
	}
	if from > to {
		score -= roles.Suits / 4
	}
	direction := all.direction()
	if fromWords.Spans(w.f.Columns[from].Title) && toWords.Spans(w.f.Columns[to].Title) {
		direction /= 2
	}
	return score + min(roles.Neutral, direction) + min(roles.Neutral, timeDirection(w.f.Columns[from].Title, w.f.Columns[to].Title))
}

// timeDirection weighs the numbers in two titles such as "t-1" and "t". A bare
// "Rating12" beside "Rating" is more often twelve months on than back.
func timeDirection(from, to string) roles.Score {
	start, startSure := timeIn(from)
	end, endSure := timeIn(to)
	sign := roles.Score(cmp.Compare(end, start))
	switch {
	case fromWords.In(from + " " + to):
		return roles.Neutral // the number in "lag 12" or "12 months ago" counts backwards
	case startSure || endSure:
		return 2 * sign
	}
	return sign
}

// timeIn returns the last number in a title, and whether it surely marks a time: it is zero, a year, or has a sign.
func timeIn(title string) (time int, sure bool) {
	for _, w := range table.Words(title) {
		n, err := strconv.Atoi(w.Text)
		if err != nil {
			continue
		}
		before := strings.TrimSpace(title[:w.From])
		time, sure = n, n == 0 || n > 1900 || strings.HasSuffix(before, "+")
		if n < 1900 && (strings.HasSuffix(before, "-") || strings.HasSuffix(before, "−")) {
			time, sure = -n, true
		}
	}
	return time, sure
}
