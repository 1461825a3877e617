package lex

import (
	"math"
	"slices"
	"strconv"
)

// Forms of period that only a whole column reveals.

// PeriodParser reads a cell as a period.
type PeriodParser func(cell string) (Period, bool)

// ColumnForm returns the parser, and the name, of a form that the different
// cells of a column show together. It returns nil if each cell speaks for itself.
func ColumnForm(cells []string) (PeriodParser, string) {
	// fits allows for a few cells that are no period at all.
	fits := func(parse PeriodParser, least int) bool {
		count := 0
		for i, cell := range cells {
			if _, ok := parse(cell); ok {
				count++
			} else if IsPeriod(cell) || 4*(i+1-count) > len(cells) {
				return false
			}
		}
		return count >= least
	}
	switch {
	case fits(parseFiscal, 2):
		return parseFiscal, "fiscal years named by their start"
	case fits(parseYearQuarter, 5):
		return parseYearQuarter, "periods as year and quarter"
	case slices.Contains(cells, "99") && slices.Contains(cells, "00") && fits(parseTwoDigits, 3):
		return parseTwoDigits, "years of two digits"
	}
	if parse := decimalYears(cells); parse != nil {
		return parse, "decimal years"
	}
	return nil, ""
}

func parseFiscal(cell string) (Period, bool) {
	year := FiscalYear(cell)
	return Period{Year, year}, year != 0
}

// parseYearQuarter reads 20053.
func parseYearQuarter(cell string) (Period, bool) {
	n, _ := strconv.Atoi(cell)
	return Period{Quarter, n/10*4 + n%10 - 1}, len(cell) == 5 && n >= 19000 && n < 21000 && n%10 >= 1 && n%10 <= 4
}

func parseTwoDigits(cell string) (Period, bool) {
	n, _ := strconv.Atoi(cell)
	return Period{Year, fullYear(n)}, len(cell) == 2 && AllDigits(cell)
}

// splitYear reads a number such as 2005.25.
func splitYear(cell string) (year int, fraction float64, ok bool) {
	n, ok := ParseNumber(cell, '.')
	if !ok {
		n, ok = ParseNumber(cell, ',')
	}
	return int(n.Value), n.Value - math.Floor(n.Value), ok && !n.Percent && n.Value >= 1700 && n.Value <= 2300
}

// decimalYears returns the parser of years with a fraction, or nil. The
// fraction is the elapsed part of the year, or else numbers its quarter or month.
func decimalYears(cells []string) PeriodParser {
	var fractions []float64
	for i, cell := range cells {
		if _, fraction, ok := splitYear(cell); ok {
			fractions = append(fractions, fraction)
		} else if 4*(i+1-len(fractions)) > len(cells) {
			return nil
		}
	}
	if len(fractions) < 2 || slices.Max(fractions) == 0 {
		return nil
	}
	for _, form := range []struct {
		unit         Unit
		scale, slack float64
		first        int
	}{{Quarter, 4, 1e-6, 0}, {Quarter, 10, 1e-6, 1}, {Month, 100, 1e-6, 1}, {Month, 12, 0.07, 0}} {
		part := func(fraction float64) int { return int(math.Round(fraction*form.scale)) - form.first }
		if !slices.ContainsFunc(fractions, func(x float64) bool {
			return math.Abs(x*form.scale-math.Round(x*form.scale)) > form.slack || part(x) < 0 || part(x) >= form.unit.PerYear()
		}) {
			return func(cell string) (Period, bool) {
				year, fraction, ok := splitYear(cell)
				return Period{form.unit, year*form.unit.PerYear() + part(fraction)}, ok
			}
		}
	}
	// One stray fraction among whole years is a slip, not a date.
	if whole := len(slices.DeleteFunc(slices.Clone(fractions), func(x float64) bool { return x != 0 })); 3*whole > 2*len(fractions) {
		return nil
	}
	return func(cell string) (Period, bool) {
		year, fraction, ok := splitYear(cell)
		start, end := Period{Year, year}.In(Day), Period{Year, year + 1}.In(Day)
		return Period{Day, start.N + int(fraction*float64(end.N-start.N))}, ok
	}
}

// HasShortYear reports whether a period's year is written with two digits.
func HasShortYear(cell string) bool {
	d, ok := shapeOf(cell)
	return ok && !slices.Contains([]byte(d.shape), 'Y')
}

func (p Period) year() int { return p.In(Year).N }

func (p Period) addYears(years int) Period {
	if p.Unit != Day || years == 0 {
		return Period{p.Unit, p.N + years*p.Unit.PerYear()}
	}
	return Period{Day, int(p.Date().AddDate(years, 0, 0).Unix() / 86400)}
}

// InCenturyFrom moves a period by whole centuries into the hundred years from first on.
func (p Period) InCenturyFrom(first int) Period {
	year := p.year()
	return p.addYears(first + ((year-first)%100+100)%100 - year)
}

// CenturyStarts returns the years in which ordered periods, read as 1950 to
// 2049, may really start, likeliest first. It is nil unless that reading tears a run apart.
func CenturyStarts(ordered []Period) []int {
	const near = 5
	torn := ordered[0].year() + 100 - ordered[len(ordered)-1].year()
	widest, after := 0, 0
	for i := 1; i < len(ordered); i++ {
		if gap := ordered[i].year() - ordered[i-1].year(); gap > widest && ordered[i].year() > 2000 {
			widest, after = gap, ordered[i].year()
		}
	}
	switch {
	case torn > near || widest <= torn:
		return nil
	case after-widest >= 1999: // it passes 2000, and nobody has data to 2100
		return []int{after - 100}
	case after >= 2035:
		return []int{after - 100, after}
	}
	return []int{after, after - 100}
}

// UnwrapCenturies dates a century or more of periods by their order, if they
// run steadily one way. The latest keeps its year.
func UnwrapCenturies(periods []Period) bool {
	const longestStep = 5
	elapsed, direction := make([]int16, len(periods)), 0
	for i := 1; i < len(periods); i++ {
		step := 0
		if periods[i] != periods[i-1] {
			step = (periods[i].year()-periods[i-1].year()+150)%100 - 50
		}
		elapsed[i] = elapsed[i-1] + int16(step)
		if step*direction < 0 || max(step, -step) > longestStep || max(elapsed[i], -elapsed[i]) > 250 {
			return false
		}
		direction += step
	}
	if max(direction, -direction) < 99 {
		return false
	}
	latest := 0
	if direction > 0 {
		latest = len(periods) - 1
	}
	origin := periods[latest].year() - int(elapsed[latest])
	for i, p := range periods {
		periods[i] = p.addYears(origin + int(elapsed[i]) - p.year())
	}
	return true
}
