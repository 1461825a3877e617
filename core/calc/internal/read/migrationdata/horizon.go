package migrationdata

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const horizonWords table.Vocabulary = "horizon*|orizzont*|zeithorizont|tenor|years ahead|months ahead|holding period|lookahead"

var (
	spanUnits = []struct {
		words  table.Vocabulary
		months float64
	}{
		{"y|yr|yrs|year|years|j|jahr|jahre|jahres|jahrig|jahrige|an|ans|ano|anos|anno|anni", 12},
		{"quarter|quarters|quartale|trimestres|trimestri", 3},
		{"m|mo|month|months|monat|monate|monats|mois|mes|meses|mese|mesi", 1},
	}
	numerals = []table.Vocabulary{
		"one|ein|un|uno", "two|zwei|deux|dos|due", "three|drei|trois|tres|tre", "four|vier|quatre|cuatro|quattro",
		"five|funf|cinq|cinco|cinque", "six|sechs|seis|sei", "seven|sieben|sept|siete|sette", "eight", "nine", "ten|zehn|dix|diez|dieci",
	}
)

// monthsIn is the length of a unit of time, or zero for any other word.
func monthsIn(word string) float64 {
	for _, unit := range spanUnits {
		if unit.words.Is(word) {
			return unit.months
		}
	}
	return 0
}

// findSpan finds a length of time such as "3-year", "12M" or "Horizon 2" in a text, and returns it with the rest of the text.
func findSpan(text string) (months float64, rest string) {
	words := table.Words(text)
	for i, w := range words {
		n, err := strconv.Atoi(w.Text)
		if err != nil {
			n = 1 + slices.IndexFunc(numerals, func(v table.Vocabulary) bool { return v.Is(w.Text) })
		}
		// The 1 of "Q1 year 2008" or "month 1 year 2008" is part of a date.
		if n < 1 || n > 360 || i > 0 && (words[i-1].To == w.From || monthsIn(words[i-1].Text) > 0) {
			continue
		}
		if i+1 < len(words) && monthsIn(words[i+1].Text) > 0 {
			return float64(n) * monthsIn(words[i+1].Text), text[:w.From] + text[words[i+1].To:]
		}
		if i > 0 && horizonWords.Is(words[i-1].Text) {
			return 12 * float64(n), text[:words[i-1].From] + text[w.To:]
		}
	}
	return 0, text
}

func horizonValues(c table.Column) roles.Score {
	other := func(cell string) bool {
		months, rest := findSpan(cell)
		return months == 0 || rest != ""
	}
	switch {
	case c.Periods:
		return roles.Impossible
	case len(c.Levels) > 0 && !slices.ContainsFunc(c.Levels, other):
		return roles.Named
	case c.Numbers == c.Filled && c.Most <= 360:
		return roles.Suits
	}
	return roles.Neutral
}

// spanName words a number of months.
func spanName(months float64) string {
	if math.Mod(months, 12) == 0 {
		return table.Several(int(months/12), "year")
	}
	return table.Several(int(months), "month")
}

// takeHorizons returns the horizon that each block's titles give. Where they
// differ it takes them out of the titles, so that they name no sector.
func takeHorizons(blocks []*block) []string {
	horizons, titles := make([]string, len(blocks)), make([][]table.Row, len(blocks))
	current := ""
	for i, b := range blocks {
		for _, line := range b.titles {
			months, rest := findSpan(line.Text())
			if months > 0 {
				current = spanName(months)
			}
			if strings.TrimSpace(rest) != "" {
				titles[i] = append(titles[i], table.Row{Line: line.Line, Cells: []string{rest}})
			}
		}
		horizons[i] = current
	}
	if !slices.ContainsFunc(horizons, func(h string) bool { return h != horizons[0] }) || horizons[0] == "" {
		return slices.Repeat(horizons[:1], len(blocks))
	}
	for i, b := range blocks {
		b.titles = titles[i]
	}
	return horizons
}

// keepOneHorizon drops the rows of all horizons but one: a year if it is there, or else the shortest.
func keepOneHorizon(t *table.Table, rows []cohort) ([]cohort, error) {
	const mostHorizons = 360
	var names []string
	months := map[string]float64{}
	for _, r := range rows {
		if _, seen := months[r.horizon]; seen {
			continue
		}
		if names = append(names, r.horizon); len(names) > mostHorizons {
			return nil, panel.OverLimit("the data have more than the limit of 360 horizons")
		}
		span, _ := findSpan(r.horizon)
		months[r.horizon] = cmp.Or(span, roughly(r.horizon))
	}
	if len(names) == 1 {
		if span, _ := findSpan(names[0]); span > 12 {
			t.Note("The moves seem to span " + spanName(span) + ", so the probabilities are not those of one year.")
		}
		return rows, nil
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(months[a], months[b]) })
	// A bare 12 is a year only where the horizons go on in months.
	year := slices.IndexFunc(names, func(name string) bool { return months[name] == 12 })
	if year > 0 && (!table.IsNumber(names[year]) || months[names[0]] > 1 || months[names[len(names)-1]] > 30) {
		names = slices.Concat(names[year:year+1], names[:year], names[year+1:])
	}
	t.Doubt("The table holds matrices over several horizons, which are not periods. Only the horizon "+table.Quote(names[0])+
		" was read; it could be "+table.List(names[1:])+".", roleHorizon, names[:min(len(names), 12)]...)
	kept := t.Guess(roleHorizon, "Horizon", names[0], names...)
	t.Say("horizon " + kept)
	return slices.DeleteFunc(rows, func(r cohort) bool { return r.horizon != kept }), nil
}
