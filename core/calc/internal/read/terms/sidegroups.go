package terms

import (
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/defaults"
)

// ForecastWords label what was planned or predicted, and not observed.
const ForecastWords table.Vocabulary = "forecast|forecasts|fcst|budget|plan|planned|projection|projected|prognose|prevision|previsione|" +
	"presupuesto|begroting"

var (
	ofWhich = lex.Pattern(`(?i)(^|/ )[-–( ]*(of which|o/w|thereof|davon|darunter|dont|di cui|de l[oa]s cuales|del cual|waarvan|w tym)\b`)
	horizon = lex.Pattern(`(?i)^(?:(?:years?|yr|y|jahr|horizon) ?(\d\d?)|(\d\d?)[ -]?(?:y|yrs?|years?|jahre?|ans?|m|months?))$`)
)

// SideGroups asks about groups that are no portfolios of their own, and lists those to leave out. All are kept until the user answers.
// The titles are those of the columns that hold the names.
func SideGroups(t *table.Table, titles, names []string, series []defaults.Series) []int {
	var found []int
	var reasons []string
	longer, business := longerHorizons(names, series), slices.ContainsFunc(titles, roles.BookWords.Spans)
	for g, name := range names {
		reason := ""
		switch {
		case ofWhich().MatchString(name):
			reason = "a part of another group"
		case ForecastWords.Is(name) && !(business && table.Vocabulary("plan|budget").Is(name)):
			reason = "a forecast"
		case slices.Contains(longer, g) && !business:
			reason = "the same obligors over a longer horizon"
		case slices.ContainsFunc(series, func(other defaults.Series) bool { return lags(series[g], other) }):
			reason = "another group's earlier numbers"
		default:
			continue
		}
		found, reasons = append(found, g), append(reasons, table.Quote(name)+" ("+reason+")")
	}
	if found == nil || len(found) == len(names) {
		return nil
	}
	doubt := "What may be no portfolio of its own was kept as a group: " + table.List(reasons) + "."
	if !t.AskToLeaveOut(doubt, "side-groups", "Groups that are no portfolios") {
		return nil
	}
	t.Say(table.List(reasons) + " left out")
	return found
}

// lags reports whether a series repeats another one period, four or twelve later, as a column for the prior year does.
func lags(late, early defaults.Series) bool {
	const fewest = 5 // different rates, so that it is no chance
	return slices.ContainsFunc([]int{1, 4, 12}, func(lag int) bool {
		var rates []float64
		for t := lag; t < len(late); t++ {
			switch a, b := late[t], early[t-lag]; {
			case !a.Observed || !b.Observed:
			case a != b:
				return false
			case len(rates) < fewest && !slices.Contains(rates, a.Rate):
				rates = append(rates, a.Rate)
			}
		}
		return len(rates) == fewest && !slices.Equal(late, early)
	})
}

// longerHorizons lists all groups but the first, if they are named like ever longer horizons and the rates never fall along them.
func longerHorizons(names []string, series []defaults.Series) (longer []int) {
	last := 0
	for g, name := range names {
		match := horizon().FindStringSubmatch(name)
		if match == nil {
			return nil
		}
		length, _ := strconv.Atoi(match[1] + match[2])
		if length <= last {
			return nil
		}
		if last = length; g == 0 {
			continue
		}
		for t, o := range series[g] {
			if shorter := series[g-1][t]; o.Observed && shorter.Observed && o.Rate < shorter.Rate {
				return nil
			}
		}
		longer = append(longer, g)
	}
	return longer
}
