package defaultdata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The roles of a default table's numbers.
const (
	roleObligors = "obligors"
	roleDefaults = "defaults"
	roleRate     = "rate"
)

const (
	rateWords table.Vocabulary = "default rate*|default frequenc*|default ratio|defaultrate*|ausfallrate*|ausfallquote*|" +
		"taux de defaut*|taux de defaillance|taux defaut|tasa de incumplimiento*|tasa de impago*|tasa de morosidad|tasa de default|" +
		"tasso di default|tasso di insolvenza|tasso default|rate|rates|taux|tasa|tasso|quote|odr|dr|pd|odf"
	defaultWords table.Vocabulary = "defaults|default*|ndef*|ausfall*|ausfaell*|ausgefallen*|defaut*|defaill*|incumpli*|impago*|" +
		"fallid*|insolven*|inadempi*|falliment*|failure*|bankrupt*|events|bads|bad|def|defs"
	survivorWords table.Vocabulary = "non default*|nondefault*|not default*|surviv*|withdraw*|lgd|recovery|loss|growth|interest"
	amountWords   table.Vocabulary = "amount*|exposure|volume*|ead|balance|eur|usd|betrag|cumul*|end|expected|predicted"
	fillerWords   table.Vocabulary = "of|number|no|num|nb|n|#|count|anzahl|der|nombre|de|di|numero|in|%|percent|pct|bp|bps"
)

// measure is what a column's title says it holds, and for which group.
type measure struct {
	role  string
	group string
	weak  bool // a vague word, which gives way to a clear one
}

// measureOf reads titles like "Energy defaults", "IG_No" and "BBBobligors".
func measureOf(title string) measure {
	if survivorWords.In(title) && !defaultWords.In(title) && !roles.ObligorWords.In(title) ||
		table.Vocabulary("non default*|nondefault*|not default*").In(title) {
		return measure{role: "other"}
	}
	title = unglue(title)
	for _, candidate := range []struct {
		role  string
		words table.Vocabulary
		weak  bool
	}{
		{roleRate, rateWords, false}, {roleDefaults, defaultWords, false}, {roleObligors, roles.ObligorWords, false},
		{roleDefaults, "d|k", true}, {roleObligors, roles.SizeWords, true},
	} {
		from, to, found := candidate.words.Find(title)
		if !found || candidate.role == roleDefaults && candidate.weak && roles.SizeWords.In(title) {
			continue
		}
		m := measure{candidate.role, title[:from] + " " + title[to:], candidate.weak || amountWords.In(title)}
		defaulted := m.role == roleDefaults && strings.Contains(table.Fold(title), "defaulted")
		if from, to, found := roles.ObligorWords.Find(m.group); found && defaulted {
			m.group = m.group[:from] + m.group[to:]
		}
		if m.group = trimFiller(m.group); m.role == roleDefaults && roles.PercentWords.In(title) {
			m.role = roleRate
		}
		return m
	}
	return measure{}
}

// unglue puts a space between a group's name and a measure that runs on from it.
func unglue(title string) string {
	for _, word := range []string{"defaultrate", "defaults", "obligors", "issuers", "default"} {
		for at := 0; at+len(word) <= len(title); at++ {
			if strings.EqualFold(title[at:at+len(word)], word) &&
				(len(word) > 7 || at+len(word) == len(title) || title[at+len(word)] != 'e') {
				return title[:at] + " " + title[at:at+len(word)] + " " + title[at+len(word):]
			}
		}
	}
	return title
}

// trimFiller strips the words round a measure, such as "number of", from a group's name.
func trimFiller(name string) string {
	words := table.Words(name)
	filler := func(w table.Word) bool {
		text := name[w.From:w.To] // but DE is a country and N a grade
		return fillerWords.Is(w.Text) &&
			(text != strings.ToUpper(text) || w.Text == text || len(text) > 2 || w.Text == "of" || w.Text == "no")
	}
	for len(words) > 0 && filler(words[len(words)-1]) {
		name, words = name[:words[len(words)-1].From], words[:len(words)-1]
	}
	start := 0
	for len(words) > 0 && filler(words[0]) {
		start, words = words[0].To, words[1:]
	}
	name = strings.Trim(strings.Join(strings.Fields(name[start:]), " "), " _.:,/|–([")
	if inner := strings.TrimRight(name, ")]"); !strings.ContainsAny(inner, "([") {
		name = inner
	}
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(name, "-"), " -"))
}

// guessDefaultRoles gives each column a role: by its title where that says
// something, otherwise by its values.
func guessDefaultRoles(f *table.Frame) []string {
	assigned, measures := make([]string, len(f.Columns)), make([]measure, len(f.Columns))
	roles.ClaimPeriod(f, assigned, func(title string) bool { m := measureOf(title); return m.role != "" && !m.weak })
	var unknown []int
	for c, column := range f.Columns {
		label := roles.SectorWords.Is(column.Title) || roles.RatingWords.Is(column.Title)
		measures[c] = measureOf(column.Title)
		switch m := measures[c]; {
		case assigned[c] != "" || column.Empty || label || m.role == "other":
		case column.Counter && (c == 0 && (m.weak || m.role == "") || m.role == "" && column.Title != ""):
		case c == 0 && column.Title == "" && f.Head != nil && column.Whole: // row names
		case m.role != "" && (column.Values ||
			!m.weak && !roles.SectorWords.In(column.Title) && !roles.RatingWords.In(column.Title) && len(f.Body) < 4):
			if assigned[c] = m.role; m.role == roleDefaults && column.Percent {
				assigned[c] = roleRate
			}
		case column.Values && !(column.Periods && column.Typical == 0):
			unknown = append(unknown, c)
		}
	}
	dropWeak(assigned, measures)
	groups := guessGroups(f, assigned, unknown)
	for _, c := range groups {
		assigned[c] = roles.Group
	}
	guessByValues(f, assigned, slices.DeleteFunc(unknown, func(c int) bool { return assigned[c] != "" }), len(groups) > 0)
	return assigned
}

// dropWeak ignores a vaguely titled column where a clear one does its job, and
// a rate where the counts are given.
func dropWeak(assigned []string, measures []measure) {
	single := len(slices.DeleteFunc(roles.Columns(assigned, roleDefaults), func(c int) bool { return measures[c].weak })) == 1
	plain := slices.DeleteFunc(roles.Columns(assigned, roleObligors), func(c int) bool { return measures[c].weak })
	enough := len(plain) >= len(roles.Columns(assigned, roleDefaults, roleRate))
	for c, m := range measures {
		rival := func(role string, weak bool) bool {
			return slices.ContainsFunc(roles.Columns(assigned, role), func(k int) bool {
				return (weak || !measures[k].weak) && (single || strings.EqualFold(measures[k].group, m.group))
			})
		}
		if m.weak && assigned[c] == m.role && (rival(m.role, false) || m.role == roleObligors && enough && len(plain) > 0) ||
			assigned[c] == roleRate && rival(roleDefaults, false) && rival(roleObligors, true) {
			assigned[c] = ""
		}
	}
}

// guessGroups picks the column, or the two, that tell a period's rows apart.
func guessGroups(f *table.Frame, assigned []string, unknown []int) []int {
	var named, others []int
	for c, column := range f.Columns {
		switch {
		case assigned[c] != "" || column.Empty || column.Counter:
		case (roles.SectorWords.In(column.Title) || roles.RatingWords.In(column.Title)) &&
			(!column.Values || column.Whole && 2*column.Distinct <= len(f.Body)):
			named = append(named, c)
		case !column.Values || slices.Contains(unknown, c) && column.Whole && 2*column.Distinct <= len(f.Body):
			others = append(others, c)
		}
	}
	key := roles.Columns(assigned, roles.Period, roles.Quarter)
	repeats := func(columns ...int) (n int) {
		seen, columns := map[string]bool{}, slices.Concat(key, columns)
		for _, r := range f.Body {
			id := ""
			for _, c := range columns {
				id += r.Cell(c) + "\x00"
			}
			if seen[id] {
				n++
			}
			seen[id] = true
		}
		return n
	}
	// A few repeats are mistakes in the data, to be reported; many mean groups.
	few := len(f.Body) / 5
	if key == nil || repeats() <= few {
		// "Notes" and the like vary without naming groups.
		return slices.DeleteFunc(slices.Concat(named, others), func(c int) bool {
			column := f.Columns[c]
			return column.Values && !slices.Contains(named, c) ||
				slices.ContainsFunc(f.Body, func(r table.Row) bool { return r.Cell(c) == "" }) ||
				len(named) > 0 && c != named[0] || len(named) == 0 && (f.Head != nil || c != others[0] || 2*column.Distinct > len(f.Body))
		})
	}
	candidates := slices.Concat(named, others)
	candidates = candidates[:min(len(candidates), 8)]
	for _, c := range candidates {
		if roles.FillMerged(f, c); repeats(c) <= few {
			return []int{c}
		}
	}
	for i, a := range candidates {
		for _, b := range candidates[:i] {
			if repeats(a, b) <= few {
				return []int{a, b}
			}
		}
	}
	return named[:min(1, len(named))]
}

// guessByValues settles the numeric columns whose titles say nothing. Defaults
// never exceed obligors, and only rates have fractions.
func guessByValues(f *table.Frame, assigned []string, unknown []int, grouped bool) {
	sizes, events := roles.Columns(assigned, roleObligors), roles.Columns(assigned, roleDefaults, roleRate)
	rateLike := func(c int) bool { return !f.Columns[c].Whole && (f.Columns[c].Percent || f.Columns[c].Typical < 100) }
	switch {
	case sizes != nil && events != nil:
	case len(sizes) == 1 && len(unknown) == 1:
		if assigned[unknown[0]] = roleDefaults; rateLike(unknown[0]) {
			assigned[unknown[0]] = roleRate
		}
	case len(events) == 1 && len(unknown) == 1 && f.Columns[unknown[0]].Whole &&
		f.Columns[unknown[0]].Typical > f.Columns[events[0]].Typical:
		assigned[unknown[0]] = roleObligors
	case events != nil:
		// With no cohort sizes only rates can serve, whatever they are called.
		counted := roles.Columns(assigned, roleDefaults)
		for _, c := range counted {
			if slices.ContainsFunc(counted, rateLike) {
				assigned[c] = roleRate
			} else if len(counted) < len(events) {
				assigned[c] = ""
			}
		}
	case sizes != nil:
	case len(unknown) == 2 && slices.ContainsFunc(unknown, func(c int) bool { return f.Columns[c].Whole && f.Columns[c].Typical >= 10 }):
		small, large := unknown[0], unknown[1]
		if f.Columns[small].Typical > f.Columns[large].Typical {
			small, large = large, small
		}
		if assigned[large], assigned[small] = roleObligors, roleDefaults; rateLike(small) {
			assigned[small] = roleRate
		}
	case slices.ContainsFunc(unknown, rateLike) && (!grouped || len(unknown) == 1) &&
		!slices.ContainsFunc(unknown, func(c int) bool { return f.Columns[c].Typical > 100 }):
		for _, c := range unknown {
			assigned[c] = roleRate
		}
	}
}
