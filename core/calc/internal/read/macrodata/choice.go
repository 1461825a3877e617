package macrodata

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// seriesKey is the key of the guess among series that stand in rows.
const seriesKey = "series"

const unlabelled = "unnamed"

// merit ranks a series by its description. Real GDP is the natural measure of the cycle, and what happened comes before a scenario.
func merit(text string) (score int) {
	const (
		output table.Vocabulary = "gdp*|rgdp|ngdp|gross domestic product|b 1 gq|b 1 ge|bip|bruttoinlandsprodukt|pib|pil|" +
			"produit interieur brut|producto interior bruto|producto interno bruto|prodotto interno lordo"
		volume table.Vocabulary = "real*|reel*|rgdp|gdpc|constant*|volume*|chain*|clv|kd|preisbereinigt*"
		other  table.Vocabulary = "nominal*|current|deflator|capita|of gdp|to gdp|potential|debt|cp"
		growth table.Vocabulary = "growth|wachstum*|croissance|crecimiento|crescita"
		actual table.Vocabulary = "actual|historic*|history"
	)
	if actual.In(text) {
		score++
	}
	switch isOutput := output.In(text); {
	case isOutput && other.In(text):
		return score + 2
	case isOutput && volume.In(text):
		return score + 8
	case isOutput:
		return score + 6
	case growth.Is(text):
		return score + 1
	}
	return score
}

// labelled is rows with the columns that may tell their series apart.
type labelled struct {
	rows    []table.Row
	titles  []string
	columns []int
}

// refine splits numbered classes of rows by one more column, and counts the new classes.
func refine(classes []int, rows []table.Row, c int) ([]int, int) {
	type class struct {
		old  int
		cell string
	}
	numbers, finer := map[class]int{}, make([]int, len(rows))
	for i, r := range rows {
		key := class{classes[i], r.Cell(c)}
		n, seen := numbers[key]
		if !seen {
			n = len(numbers)
			numbers[key] = n
		}
		finer[i] = n
	}
	return finer, len(numbers)
}

// keys returns the columns that tell apart the rows of one time, each of them
// needed beside those before it, and the number of rows that are then distinct.
func (l labelled) keys(times []int) (keys []int, distinct int) {
	classes, distinct := refine(times, l.rows, -1)
	for _, c := range l.columns {
		varies := slices.ContainsFunc(l.rows, func(r table.Row) bool { return r.Cell(c) != l.rows[0].Cell(c) })
		if distinct == len(l.rows) || !varies {
			continue
		}
		if finer, n := refine(classes, l.rows, c); n > distinct {
			keys, classes, distinct = append(keys, c), finer, n
		}
	}
	return keys, distinct
}

// candidate is one of a table's series.
type candidate struct {
	label string   // the cells that tell it from the others
	cells []string // all that describe it
	rows  []int
}

// answersTo reports whether a name is the label, or lists cells of the series, such as a country's code.
func (c candidate) answersTo(name string) bool {
	has := func(part string) bool {
		return slices.ContainsFunc(c.cells, func(cell string) bool { return strings.EqualFold(cell, strings.TrimSpace(part)) })
	}
	return strings.EqualFold(cmp.Or(c.label, unlabelled), name) || has(name) ||
		!slices.ContainsFunc(strings.Split(name, ","), func(part string) bool { return !has(part) })
}

func (l labelled) candidates(keys []int) []candidate {
	classes, n := make([]int, len(l.rows)), 1
	for _, c := range keys {
		classes, n = refine(classes, l.rows, c)
	}
	if keys == nil {
		keys = l.columns
	}
	cells := func(r table.Row, columns []int) (list []string) {
		for _, c := range columns {
			if r.Cell(c) != "" {
				list = append(list, r.Cell(c))
			}
		}
		return list
	}
	list := make([]candidate, n)
	for i, r := range l.rows {
		c := &list[classes[i]]
		if c.rows == nil {
			c.label, c.cells = strings.Join(cells(r, keys), ", "), cells(r, l.columns)
		}
		c.rows = append(c.rows, i)
	}
	return list
}

// narrow keeps the series that have a name as their label, or else those that answer to it.
func narrow(list []candidate, name string) []candidate {
	if at := slices.IndexFunc(list, func(c candidate) bool { return c.label == name }); at >= 0 {
		return list[at : at+1]
	}
	return slices.DeleteFunc(slices.Clone(list), func(c candidate) bool { return !c.answersTo(name) })
}

// byMerit sorts the series, best first, and counts those that share the first place.
func byMerit(list []candidate) (sorted []candidate, tied int) {
	known, ranks := map[string]int{}, map[int][]candidate{}
	best := 0
	for _, c := range list {
		score := 0
		for _, cell := range c.cells {
			if _, ok := known[cell]; !ok {
				known[cell] = merit(cell)
			}
			score += known[cell]
		}
		ranks[score], best = append(ranks[score], c), max(best, score)
	}
	for score := best; score >= 0; score-- {
		sorted = append(sorted, ranks[score]...)
	}
	return sorted, len(ranks[best])
}

// choose takes the series that the user names, or the wanted one, or the best with a question. It refuses a tie.
func (l labelled) choose(t *table.Table, keys []int, wanted string) (candidate, error) {
	const mostChoices, mostAnswers = 300, 12
	all := l.candidates(keys)
	list, override := all, t.Override(seriesKey)
	name := cmp.Or(override, wanted)
	matched := false
	if name != "" {
		if named := narrow(all, name); len(named) > 0 {
			list, matched = named, true
		}
	}
	list, tied := byMerit(list)
	var labels, choices []string
	var answers []table.Answer
	for i, c := range list {
		labels = append(labels, table.Quote(c.label))
		if i < mostAnswers {
			answers = append(answers, table.Set(table.Quote(c.label), seriesKey, cmp.Or(c.label, unlabelled)))
		}
	}
	if len(all) <= mostChoices {
		for _, c := range all {
			choices = append(choices, cmp.Or(c.label, unlabelled))
		}
		if override != "" && !slices.Contains(choices, override) {
			choices = append(choices, override)
		}
	}
	t.Guess(seriesKey, "Series", cmp.Or(list[0].label, unlabelled), choices...)
	holds := strconv.Itoa(len(list)) + " series that differ in " + l.name(keys)
	switch {
	case override != "" && !matched:
		return candidate{}, t.Undecided("no series is called "+table.Quote(override)+"; the table has "+table.List(labels), answers...)
	case tied > 1 || override != "" && len(list) > 1:
		return candidate{}, t.Undecided("the table holds "+holds+", and one must be chosen: "+table.List(labels), answers...)
	case len(list) > 1:
		t.Ask("The table holds "+holds+". The reader took "+labels[0]+", but it could be "+table.List(labels[1:])+".", answers...)
	}
	if list[0].label != "" {
		t.Say("the series " + labels[0])
	}
	return list[0], nil
}

// name lists the titles of columns, for a message.
func (l labelled) name(columns []int) string {
	var names []string
	for _, c := range columns {
		name := "column " + strconv.Itoa(c+1)
		if l.titles[c] != "" {
			name = table.Quote(l.titles[c])
		}
		names = append(names, name)
	}
	return strings.Join(names, " and ")
}

// askOtherName has the user confirm a series that stands in for the wanted one.
func askOtherName(t *table.Table, wanted, taken, key, value string) {
	t.Ask("The table has no series called "+table.Quote(wanted)+". The reader took "+table.Quote(cmp.Or(taken, unlabelled))+
		". Is that the same series?", table.Set("It is the same", key, value))
}
