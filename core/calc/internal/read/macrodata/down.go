package macrodata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	roleValue = "value"

	valueWords table.Vocabulary = "value|obs value|observation value|observation|wert|valeur|valor|valore"
	// noteWords mark a column that describes an observation, and neither is a series nor tells two apart.
	noteWords table.Vocabulary = "flag*|status|footnote*|comment*|conf|decimals|unit mult*|power code|powercode|base per*|" +
		"reference period|last update|estimates start"
	// vintageWords mark the date on which a figure became known.
	vintageWords table.Vocabulary = "release*|publi*|vintage|realtime|veroffentlich*|pubblicazione"
)

// valueRole keeps the scores of all series near each other, so that a choice among them is always a question.
func valueRole(f *table.Frame, name string) roles.Role {
	return roles.Role{Name: roleValue, Needed: true, Values: func(c table.Column) roles.Score {
		switch {
		case c.Numbers == 0 || !c.Values && !valueWords.Is(c.Title):
			return roles.Impossible
		case isNamed(c.Title, name):
			return 2 * roles.Named
		case valueWords.Is(c.Title):
			return roles.Named
		case c.Counter || c.Whole && roles.PeriodWords.Is(c.Title) || repeatsYear(f, c):
			return roles.Impossible
		case c.Distinct == 1 && c.Filled > 1 || noteWords.In(c.Title) || c.Whole && table.Vocabulary("code|id").In(c.Title):
			return 0.5
		}
		return roles.Telling + roles.Score(merit(c.Title))/10
	}}
}

// isNamed reports whether a title is a series' name, or the part of it before the labels of its rows.
func isNamed(title, name string) bool {
	return title != "" && (table.NameKey(title) == table.NameKey(name) || strings.HasPrefix(table.Fold(name), table.Fold(title)+", "))
}

// repeatsYear reports whether a column holds the year of another column's periods.
func repeatsYear(f *table.Frame, c table.Column) bool {
	return c.Periods && c.Whole && c.Most < 2300 && slices.ContainsFunc(f.Columns, func(other table.Column) bool {
		return other.Periods && other.Index != c.Index && !slices.ContainsFunc(f.Sample(), func(r table.Row) bool {
			year, _ := table.ParsePeriod(r.Cell(c.Index), true)
			p, ok := table.ParsePeriod(r.Cell(other.Index), true)
			if !ok {
				p, ok = table.ParsePeriod(r.Cell(other.Index), false)
			}
			return !ok || p.In(table.Year) != year
		})
	})
}

// readDown reads a table with a column of periods, and series in columns, in blocks of rows or in both.
func readDown(t *table.Table, wanted string) (Series, error) {
	f, err := t.Frame(false)
	if err != nil {
		return Series{}, err
	}
	period := roles.PeriodRole()
	period.Title.Worse = table.Vocabulary(strings.Trim(string(period.Title.Worse+"|"+vintageWords), "|"))
	dates := period.Values
	period.Values = func(c table.Column) roles.Score {
		if c.Counter {
			return max(dates(c), 0.5) // the data's own periods may be numbered too
		}
		return dates(c)
	}
	m, err := roles.Resolve(f, &roles.Layout{Name: "a row a period", Roles: []roles.Role{period, roles.PartRole(), valueRole(f, wanted)}})
	if err != nil {
		return Series{}, err
	}
	if m.Column(roles.Quarter) >= 0 {
		completeYears(f, m.Column(roles.Period), m.Column(roles.Quarter))
	}
	column := m.Column(roleValue)
	name := f.Columns[column].Title
	label, err := keepOneSeries(f, m, wanted)
	switch {
	case err != nil:
		return Series{}, err
	case label != "" && (name == "" || valueWords.Is(name)):
		name = label
	case label != "":
		name += ", " + label
	}
	if wanted != "" && !isNamed(name, wanted) && !isNamed(f.Columns[column].Title, wanted) && !t.Overridden(seriesKey) {
		askOtherName(t, wanted, name, roles.Key(column), roleValue)
	}
	keepOneFrequency(f, m.Column(roles.Period))
	f.DecideDecimal(f.Body, []int{column}, nil)
	periods, err := roles.ReadPeriods(f, m.Roles)
	if err != nil {
		return Series{}, err
	}
	places := make([]place, len(f.Body))
	for i, r := range f.Body {
		places[i] = place{row: r, period: m.Column(roles.Period), value: column}
	}
	return collect(t, name, periods, places)
}

// keepOneSeries cuts the body down to one series where periods repeat and other columns tell why. It returns the series' label.
func keepOneSeries(f *table.Frame, m roles.Mapping, wanted string) (string, error) {
	l := labelled{rows: f.Body, titles: make([]string, len(f.Columns))}
	for c, column := range f.Columns {
		l.titles[c] = column.Title
		code := column.Whole && !column.Periods && 2*column.Distinct <= column.Filled && table.Vocabulary("code|id").In(column.Title)
		if m.Roles[c] == "" && !column.Empty && (!column.Values || code) && !noteWords.In(column.Title) {
			l.columns = append(l.columns, c)
		}
	}
	times := make([]int, len(f.Body))
	for _, c := range m.Columns(roles.Period, roles.Quarter) {
		times, _ = refine(times, f.Body, c)
	}
	keys, distinct := l.keys(times)
	if c := l.frequency(f.Sample(), m.Column(roles.Period)); c >= 0 && !slices.Contains(keys, c) {
		keys = append(keys, c)
	}
	if 10*distinct < 9*len(f.Body) || keys == nil && !f.Overridden(seriesKey) {
		return "", nil // any repeated period is refused where it stands
	}
	chosen, err := l.choose(f.Table, keys, wanted)
	if err != nil {
		return "", err
	}
	body := make([]table.Row, len(chosen.rows))
	for i, row := range chosen.rows {
		body[i] = f.Body[row]
	}
	f.Body = body
	return chosen.label, nil
}

// frequency returns the column that labels the periods' length where years, quarters and months are mixed, or −1.
func (l labelled) frequency(sample []table.Row, period int) int {
	units := make([]int, len(sample))
	for i, r := range sample {
		p, _ := table.ParsePeriod(r.Cell(period), true)
		units[i] = int(p.Unit)
	}
	_, mixed := refine(units, sample, -1)
	for _, c := range l.columns {
		_, labels := refine(make([]int, len(sample)), sample, c)
		if _, pairs := refine(units, sample, c); mixed > 1 && labels == mixed && pairs == mixed {
			return c
		}
	}
	return -1
}
