package defaultdata

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/report"
)

// The kinds of finding on data that make little sense.
const (
	NoDefaults     report.FindingKind = "no-defaults-read"
	MostlyDefaults report.FindingKind = "mostly-defaults"
	OddSizes       report.FindingKind = "odd-cohort-sizes"
)

// explain rewords the refusal of a table whose columns do not make up any layout.
func (s *survey) explain(m roles.Mapping, err error) error {
	money := s.kinds(terms.KindMoney, true)
	if m.Complete() || money == nil || len(s.sizeEvidence()) > 0 || m.Score < roles.Impossible/2 {
		return err
	}
	return roles.AskMapping("no column of obligors was recognised: " + s.Name(money[0]) +
		" is an amount of money, and a correlation needs the number of obligors, or default rates")
}

// confirm asks whether a column has the role that it was given, or the other.
func (s *survey) confirm(text string, c int, taken, other string) {
	label := func(role string) string {
		if role == roles.Ignore {
			return "Ignore " + s.Name(c)
		}
		return "Read " + s.Name(c) + " as " + role
	}
	s.Ask(text, table.Set(label(taken), roles.Key(c), taken), table.Set(label(other), roles.Key(c), other))
}

// checkSense asks about what was taken on thin evidence, and warns of data that no portfolio gives.
func (s *survey) checkSense(m roles.Mapping, d Data) {
	var rates, periods float64
	for _, series := range d.Series {
		for _, rate := range series.Rates() {
			rates, periods = rates+rate, periods+1
		}
	}
	mean := rates / periods
	if m.Layout.Name != layoutLoans {
		s.checkColumns(m)
		s.checkUnit(m, mean)
	}
	switch {
	case mean == 0:
		s.checkNoDefaults(m)
	case mean > 0.5 && d.Counts:
		s.Warn(MostlyDefaults,
			"As read, more than half of all obligors default. Check that the defaults were not mistaken for the survivors.")
	}
}

func (s *survey) checkNoDefaults(m roles.Mapping) {
	for c, column := range s.Columns {
		like := s.measures[c].Outcome() && column.Most > 0 || slices.ContainsFunc(column.Levels, func(cell string) bool {
			return terms.MeaningOf(cell) == terms.Default
		})
		if m.Roles[c] == "" && like {
			s.Warn(NoDefaults, "No defaults were read at all, although "+s.Name(c)+" looks as if it held some. Check the columns' roles.")
			return
		}
	}
}

// checkUnit asks about rates that were only guessed to be fractions, and could be small percentages.
func (s *survey) checkUnit(m roles.Mapping, mean float64) {
	const tooHigh = 0.15
	guessed := slices.ContainsFunc(s.Reading.Guesses, func(g report.Guess) bool { return g.Key == rateKey && g.Value == "fractions" })
	c := m.Column(roles.Period)
	download := c >= 0 && s.Columns[c].Title == "observation_date" // FRED's rates are in percent
	if guessed && (mean > tooHigh || download && mean > 0) {
		s.Doubt(fmt.Sprintf("The rates were read as fractions, and so average %.0f%%, but they could be in percent.", 100*mean),
			rateKey, "fractions", "percent")
	}
}

func (s *survey) checkColumns(m roles.Mapping) {
	if s.rival >= 0 && m.Roles[s.labels[0]] == roles.Group && !s.Overridden(roles.Key(s.rival)) {
		by := func(c, not int) table.Answer {
			return table.Answer{Label: s.Name(c), Overrides: map[string]string{roles.Key(c): roles.Group, roles.Key(not): roles.Ignore}}
		}
		s.Ask("Which column names the groups? The reader took "+s.Name(s.labels[0])+", but it could be "+s.Name(s.rival)+".",
			by(s.labels[0], s.rival), by(s.rival, s.labels[0]))
	}
	for _, c := range m.Columns(terms.RoleObligors) {
		s.checkSize(m, c)
	}
	if outcomes := m.Columns(terms.RoleDefaults, terms.RoleRate); len(outcomes) == 1 && s.measures[outcomes[0]].Aside {
		c := outcomes[0]
		if s.measures[c].Group != "" || m.Has(terms.RoleObligors) {
			s.Note(s.Name(c) + " was read as what was observed. If it is a forecast or an average, the correlation will be too low.")
		}
	}
	if c := m.Column(terms.RoleDefaults); m.Layout.Name == layoutCounts && s.measures[c].Kind == "" && s.ratios[c] == "" &&
		s.kinds(terms.RoleRate, true) != nil {
		s.confirm(s.Name(c)+" was read as the number of defaults, but its title does not say so.", c, terms.RoleDefaults, roles.Ignore)
	}
	if m.Layout.Name == layoutRates {
		for _, c := range s.observed() {
			if s.isStrayRate(c) && m.Roles[c] == "" {
				s.confirm(s.Name(c)+" was not taken for a default rate, but it could be that of a group.", c, roles.Ignore, terms.RoleRate)
			}
		}
	}
	if m.Layout.Name == layoutCounts && len(s.events) > 0 && s.measures[m.Column(terms.RoleObligors)].Kind == "" &&
		s.events[m.Column(terms.RoleDefaults)] > 0 {
		s.Doubt("The table was read as counts, with "+s.Name(m.Column(terms.RoleObligors))+
			" as the obligors, but each row could be one loan.",
			"layout", layoutCounts, layoutLoans)
	}
}

func (s *survey) checkSize(m roles.Mapping, c int) {
	const mostCustomers, centsFrom = 5e7, 1e4
	column, untitled := s.Columns[c], s.measures[c].Kind == "" && s.ratios[c] == ""
	switch {
	case s.measures[c].Kind == terms.KindMoney || column.Typical > mostCustomers || !column.Whole && column.Typical > centsFrom:
		s.Warn(OddSizes, "The cohort sizes in "+s.Name(c)+" look like amounts of money. The methods for counts need numbers of obligors.")
	case consecutive(column) && column.Filled >= 8:
		s.Warn(OddSizes, "The cohort sizes in "+s.Name(c)+" rise by one from row to row, as ids do. Check that they count obligors.")
	case untitled && m.Layout.Name == layoutCounts && terms.PerformingWords.In(column.Title) && !terms.OpeningWords.In(column.Title):
		s.confirm(s.Name(c)+" was read as all obligors at the start, but it could be only those who did not default.",
			c, terms.RoleObligors, terms.RoleSurvivors)
	case untitled && m.Layout.Name == layoutRateSize && column.Title != "":
		s.confirm(s.Name(c)+" was read as the number of obligors, but its title does not say so.", c, terms.RoleObligors, roles.Ignore)
	}
}
