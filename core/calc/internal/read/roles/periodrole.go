package roles

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	periodNames = PeriodWords + "|observation date|time period|fiscal year|calendar year|reporting date|report date|as of date|asof|" +
		"snapshot|snapshot date|reference date|cohort year|periode*|periodo*|zeit*|ejercicio|esercizio|berichtsjahr|berichtsdatum|" +
		"yyyymm|yyyymmdd|yyyyq|yyyy|ym|dt|qtr"
	observedWords table.Vocabulary = "observation|obs|report*|snapshot|as of|asof|reference|effective|stichtag|bericht*|arrete|riferimento"
	// otherDateWords mark a date in a borrower's or a record's life, not the time of the observation.
	otherDateWords table.Vocabulary = "birth*|born|dob|orig*|vintage|open*|issue|issued|inception|disburs*|matur*|expir*|due|creat*|" +
		"updat*|modif*|load*|extract*|export*|download*|found*|incorporat*|next|prior|prev*|default date|geburt*|grundung*|fallig*|" +
		"laufzeit*|erstell*|geandert|auszahl*|naissance|echeance|octroi|nacimiento|vencimiento|creacion|nascita|scadenza|erogazione"
)

// PeriodRole is the role of the column that dates each row. A column of plain
// numbers can have it by its title, or as a last resort if it counts the rows.
func PeriodRole() Role {
	return Role{Name: Period, Needed: true, Values: periodValues, Same: samePeriods,
		Title: Title{Names: periodNames, Hints: "cohort|kohorte|cohorte|coorte", Better: observedWords, Worse: otherDateWords}}
}

func periodValues(c table.Column) Score {
	score := calendarValues(c)
	if periodNames.In(c.Title) && otherDateWords.In(c.Title) && score >= Telling {
		score = Neutral // it is a date, as its title says, and that is no news
	}
	switch named := periodNames.Spans(c.Title); {
	case score > Suits && c.Distinct == 1 && c.Filled > 1:
		return score - 1 // perhaps the day of the download
	case score > Impossible && c.Index == 0:
		return score + 0.5
	case score > Impossible:
		return score
	case named && c.Whole:
		return -1
	case named || periodNames.In(c.Title) && !otherDateWords.In(c.Title) && (c.Whole || c.Numbers == 0):
		return Odd // its cells will be refused one by one, if nothing is better
	case c.Counter:
		return 0.25
	}
	return Impossible
}

// calendarValues weighs how surely the cells are dates, and not counts or amounts that could be read as dates.
func calendarValues(c table.Column) Score {
	within := func(least, most float64) bool { return c.Least >= least && c.Most <= most }
	switch {
	case !c.Periods && !c.Whole && c.Numbers == c.Filled && within(1850, 2100) && (c.Rising || periodNames.In(c.Title)):
		return Suits // decimal years
	case !c.Periods:
		return Impossible
	case 2*c.Numbers < c.Filled, within(1900, 2100), within(190001, 210012), within(19000101, 21001231):
		return Telling
	case c.Typical <= 2100:
		return Suits
	case within(18000, 55000) && c.Rising: // Excel's serial numbers of 1949 to 2050
		return 0.5
	case within(18000, 55000), c.Typical > 190000:
		return Neutral
	}
	return Odd
}

// samePeriods reports whether two columns name the same periods, as 2000-12-31 and 2000 do in yearly data.
func samePeriods(f *table.Frame, a, b int) bool {
	agree := func(dayFirst bool) bool {
		return !slices.ContainsFunc(f.Sample(), func(r table.Row) bool {
			p, isPeriod := table.ParsePeriod(r.Cell(a), dayFirst)
			q, alsoPeriod := table.ParsePeriod(r.Cell(b), dayFirst)
			return isPeriod != alsoPeriod || isPeriod && p.Compare(q) != 0
		})
	}
	return (agree(true) || agree(false)) && SameGrouping(f, a, b)
}

// PartRole is the role of a quarter or month that stands beside a column of years.
func PartRole() Role {
	return Role{Name: Quarter, Values: partValues,
		Title: Title{Names: partWords, Hints: "period|periode|periodo|m|mm"}}
}

func partValues(c table.Column) Score {
	marked := 0
	for _, cell := range c.Levels {
		if unit, number := ParsePart(cell); number != 0 && unit != table.Index {
			marked++
		}
	}
	switch {
	case c.Periods, titledAsLabel(c.Title), halfWords.In(c.Title) && c.Whole && c.Distinct > 3: // a student's semester
		return Impossible
	case 2*marked > len(c.Levels) && marked > 1:
		return Telling + 1
	case !partWords.Spans(c.Title) && !(c.Whole && c.Least == 1 && (c.Most == 4 || c.Most == 12)):
		return Impossible
	case c.Whole && c.Typical <= 12 || marked > 0 || slices.ContainsFunc(c.Levels, letteredPart().MatchString):
		return Suits
	}
	return Impossible
}

// ParsePart reads Q3, 3T, M09, Sep or III. A bare number has the unit Index. The number is 0 for anything else.
func ParsePart(cell string) (unit table.Unit, number int) {
	if month := table.MonthNamed(strings.TrimSuffix(cell, ".")); month != 0 {
		return table.Month, month
	}
	if at := slices.Index([]string{"I", "II", "III", "IV"}, cell); at >= 0 {
		return table.Index, at + 1
	}
	unit = table.Index
	for _, w := range table.Words(strings.TrimSuffix(cell, ".0")) {
		n, err := strconv.Atoi(w.Text)
		switch {
		case err == nil && number == 0:
			number = n
		case w.Text == "t" || QuarterWords.Is(w.Text):
			unit = table.Quarter
		case w.Text == "m":
			unit = table.Month
		default:
			return unit, 0
		}
	}
	return unit, number
}
