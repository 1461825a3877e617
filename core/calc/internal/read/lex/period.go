package lex

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Unit is the length of a period.
type Unit int

// The units, finest first. Index is a plain number with no place in the calendar.
const (
	Day Unit = iota
	Month
	Quarter
	Year
	Index
)

// Noun names a period of this unit.
func (u Unit) Noun() string { return [...]string{"date", "month", "quarter", "year", "period"}[u] }

// PerYear is the number of such periods in a year, for a month, quarter or year.
func (u Unit) PerYear() int { return [...]int{365, 12, 4, 1, 1}[u] }

// Period is the Nth of its unit: counted in days from 1970, otherwise from year 0.
type Period struct {
	Unit Unit
	N    int
}

func dayOf(year, month, day int) (Period, bool) {
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return Period{Day, int(date.Unix() / 86400)}, plausible(year) && int(date.Month()) == month && date.Day() == day
}

func plausible(year int) bool { return year >= 1700 && year <= 2300 }

// Date returns the period's first day.
func (p Period) Date() time.Time {
	if p.Unit == Day {
		return time.Unix(int64(p.N)*86400, 0).UTC()
	}
	return time.Date(0, time.Month(1+p.N*12/p.Unit.PerYear()), 1, 0, 0, 0, 0, time.UTC)
}

// In returns the period of unit u in which p starts.
func (p Period) In(u Unit) Period {
	if p.Unit == u || p.Unit == Index {
		return p
	}
	date := p.Date()
	if u == Day {
		return Period{Day, int(date.Unix() / 86400)}
	}
	return Period{u, (date.Year()*12 + int(date.Month()) - 1) * u.PerYear() / 12}
}

// Compare is negative if p ends before q starts, positive if it starts after q
// ends, and zero if they overlap.
func (p Period) Compare(q Period) int {
	u := max(p.Unit, q.Unit)
	if u == Index {
		return p.N - q.N
	}
	return p.In(u).N - q.In(u).N
}

// String writes the period as in 2008, 2008Q3, 2008-09 or 2008-09-30.
func (p Period) String() string {
	switch p.Unit {
	case Day:
		return p.Date().Format(time.DateOnly)
	case Month:
		return fmt.Sprintf("%d-%02d", p.N/12, p.N%12+1)
	case Quarter:
		return fmt.Sprintf("%dQ%d", p.N/4, p.N%4+1)
	}
	return strconv.Itoa(p.N)
}

// monthNames holds the starts of the months' names in the five languages and Dutch.
var monthNames = [12]Vocabulary{
	"jan|january|januar|janv|janvier|ene|enero|gen|gennaio|januari",
	"feb|february|februar|fev|fevr|fevrier|febrero|febbraio|februari",
	"mar|march|marz|mrz|mars|marzo|mrt|maart", "apr|april|avr|avril|abr|abril|aprile", "may|mai|mayo|mag|maggio|mei",
	"jun|june|juni|juin|junio|giu|giugno", "jul|july|juli|juil|juillet|julio|lug|luglio", "aug|august|aout|ago|agosto|augustus",
	"sep|sept|september|septembre|septiembre|set|settembre", "oct|october|okt|oktober|octobre|octubre|ott|ottobre",
	"nov|november|novembre|noviembre", "dec|december|dez|dezember|decembre|dic|diciembre|dicembre",
}

// MonthNamed returns the month, from 1, that a word names, or 0.
func MonthNamed(word string) int {
	entry := "|" + Fold(word) + "|"
	return 1 + slices.IndexFunc(monthNames[:], func(v Vocabulary) bool { return strings.Contains("|"+string(v)+"|", entry) })
}

const idleWords = "|fy|cy|gj|year|yr|ye|jahr|年|月|日|x|de|del|of|st|nd|rd|th|er|mon|tue|wed|thu|fri|sat|sun|" +
	"monday|tuesday|wednesday|thursday|friday|saturday|sunday|"

// dateShape is a cell reduced to its numbers. shape has a letter for each
// part: Y for four digits, n for one or two, M for a month's name, and the
// markers q, h, m and w of 2008Q3, 2008H1, 2008M09 and 2008-W39.
type dateShape struct {
	shape  string
	n      [3]int
	fiscal bool
}

func shapeOf(cell string) (d dateShape, ok bool) {
	if len(cell) > 48 || !hasDigit(cell) {
		return d, false
	}
	if colon := strings.IndexByte(cell, ':'); colon > 6 { // drop a time of day
		if cell = cell[:colon]; len(cell)-len(strings.TrimRight(cell, "0123456789")) <= 2 { // SAS writes no hour before the colon
			cell = strings.TrimRight(strings.TrimRight(cell, "0123456789"), "T ,:")
		}
	}
	if name, code, found := strings.Cut(cell, " [YR"); found && code == name+"]" { // the World Bank's 2005 [YR2005]
		cell = "YR" + name
	}
	if cell = fromDutchCode(cell); !mayBeDate(cell) {
		return d, false
	}
	count, words := 0, Words(cell)
	for i, w := range words {
		letter, number := "n", 0
		switch text := w.Text; {
		case AllDigits(text) && (len(text) <= 2 || len(text) == 4):
			if number, _ = strconv.Atoi(text); len(text) == 4 {
				letter = "Y"
			}
		case text == "q" || text == "t" || text == "qtr" || text == "quarter" || text == "quartal" || text == "trimestre" || text == "trim",
			text == "kwartaal":
			d.shape += "q"
			continue
		case i+1 < len(words) && words[i+1].Text == "kwartaal" && (text == "e" || text == "ste"): // 1e kwartaal
			continue
		case text == "s" && d.shape == "Y": // a semester
			d.shape += "h"
			continue
		case text == "h" || text == "m" || text == "w":
			d.shape += text
			continue
		case strings.Contains(idleWords, "|"+text+"|"):
			d.fiscal = d.fiscal || text == "fy" || text == "cy" || text == "gj"
			continue
		default:
			if letter, number = "M", MonthNamed(text); number == 0 {
				return d, false
			}
		}
		if count == len(d.n) {
			return d, false
		}
		d.shape, d.n[count], count = d.shape+letter, number, count+1
	}
	return d, true
}

// fromDutchCode rewrites 2008K3, and Statistics Netherlands' 2008JJ00, 2008KW03 and 2008MM09.
// Other spellings of KW stay as they are, since in German that is a week.
func fromDutchCode(cell string) string {
	if len(cell) < 6 || len(cell) > 8 || !AllDigits(cell[:4]) {
		return cell
	}
	switch year, code := cell[:4], cell[4:]; {
	case code == "JJ00":
		return "YR" + year
	case len(code) == 4 && code[:3] == "KW0":
		return year + "Q" + code[3:]
	case len(code) == 4 && code[:2] == "MM":
		return year + code[1:]
	case code[:len(code)-1] == "K" || code[:len(code)-1] == "-K" || code[:len(code)-1] == " K":
		return year + "Q" + code[len(code)-1:]
	}
	return cell
}

// mayBeDate quickly rules out most ids and amounts, by a run of digits that no part of a date has.
func mayBeDate(cell string) bool {
	run := 0
	for i := range len(cell) + 1 {
		switch {
		case i < len(cell) && cell[i] >= '0' && cell[i] <= '9':
			run++
		case run == 3 || run > 4:
			return false
		default:
			run = 0
		}
	}
	return true
}

// fullYear expands a two-digit year to 1950–2049.
func fullYear(year int) int {
	if year >= 100 {
		return year
	}
	return 1950 + (year+50)%100
}

// ParsePeriod reads a calendar period. dayFirst settles dates like 01/02/2024.
func ParsePeriod(cell string, dayFirst bool) (Period, bool) {
	if digits := strings.TrimSuffix(strings.TrimRight(cell, "0"), "."); strings.HasSuffix(cell, ".0") || strings.HasSuffix(cell, ".00") {
		if len(digits) == 4 || len(digits) == 5 {
			cell = digits // a year or a serial stored as a decimal
		}
	}
	if len(cell) == 10 && cell[4] == '-' && cell[7] == '-' {
		if date, err := time.Parse(time.DateOnly, cell); err == nil {
			return dayOf(date.Year(), int(date.Month()), date.Day())
		}
	}
	part := func(u Unit, year, number int) (Period, bool) {
		year = fullYear(year)
		return Period{u, year*u.PerYear() + number - 1}, plausible(year) && number >= 1 && number <= u.PerYear()
	}
	if n, err := strconv.Atoi(cell); err == nil && AllDigits(cell) {
		switch len(cell) {
		case 4:
			return Period{Year, n}, plausible(n)
		case 5:
			return Period{Day, n - 25569}, n <= 73050 // an Excel serial, up to 2099
		case 6:
			return part(Month, n/100, n%100)
		case 8:
			return dayOf(n/10000, n/100%100, n%100)
		}
		return Period{}, false
	}
	d, ok := shapeOf(cell)
	if !ok {
		return Period{}, false
	}
	a, b, c := d.n[0], d.n[1], d.n[2]
	switch d.shape {
	case "Y":
		if IsNumber(cell) {
			break
		}
		return part(Year, a, 1)
	case "n":
		if d.fiscal {
			return part(Year, a, 1)
		}
	case "YY":
		if b == a+1 {
			return part(Year, a, 1)
		}
	case "nn":
		if d.fiscal && b == (a+1)%100 {
			return part(Year, a, 1)
		}
	case "Ywn": // the Monday of an ISO week
		fourth, ok := dayOf(a, 1, 4)
		monday := fourth.N - (int(fourth.Date().Weekday())+6)%7
		return Period{Day, monday + 7*(b-1)}, ok && b >= 1 && b <= 53 && plausible(a-1) && plausible(a+1)
	case "Yqn", "Ynq":
		return part(Quarter, a, b)
	case "qnY", "qnn", "nqY":
		return part(Quarter, b, a)
	case "nqn": // 3Q08 or 08Q3
		if strings.IndexAny(cell, "qQtT") == 1 {
			return part(Quarter, b, a)
		}
		return part(Quarter, a, b)
	case "Yhn":
		return part(Quarter, a, 2*b-1)
	case "hnY":
		return part(Quarter, b, 2*a-1)
	case "Yn", "Ymn", "YM":
		if d.fiscal && d.shape == "Yn" && b == (a+1)%100 {
			return part(Year, a, 1)
		}
		if !IsNumber(cell) {
			return part(Month, a, b)
		}
	case "nY", "MY", "Mn":
		if !IsNumber(cell) {
			return part(Month, b, a)
		}
	case "Ynn", "YMn":
		return dayOf(a, b, c)
	case "nMY", "nMn":
		return dayOf(fullYear(c), b, a)
	case "MnY", "Mnn":
		return dayOf(fullYear(c), a, b)
	case "nnY", "nnn":
		if dayFirst {
			a, b = b, a
		}
		return dayOf(fullYear(c), a, b)
	}
	return Period{}, false
}

// IsPeriod reports whether the cell is a calendar period in either date order.
func IsPeriod(cell string) bool {
	_, ok := ParsePeriod(cell, true)
	if !ok {
		_, ok = ParsePeriod(cell, false)
	}
	return ok || FiscalYear(cell) != 0
}

// FiscalYear returns 2008 for 2008/09 or 08/09, and 0 for anything else.
func FiscalYear(cell string) int {
	d, ok := shapeOf(cell)
	short := d.shape == "nn" && len(cell) == 5 && cell[2] == '/'
	if ok && (d.shape == "Yn" || short) && d.n[1] == (d.n[0]+1)%100 && plausible(fullYear(d.n[0])) && !IsNumber(cell) {
		return fullYear(d.n[0])
	}
	return 0
}
