package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// Periods reads a column of periods. Their form, the date order and the century
// are decided for the column. Each cell that is no period is listed as bad.
func (t *Table) Periods(rows []Row, c int) ([]Period, error) {
	cells, which := levels(rows, c)
	parse := t.periodParser(cells, rows)
	parsed, valid := make([]Period, len(cells)), make([]bool, len(cells))
	var units [Index + 1]int
	for i, cell := range cells {
		if parsed[i], valid[i] = parse(cell); valid[i] {
			units[parsed[i].Unit]++
		}
	}
	t.settleEpoch(cells, parsed)
	unit := Unit(slices.Index(units[:], slices.Max(units[:])))
	if len(cells) > 0 && valid[0] && units[parsed[0].Unit] == units[unit] {
		unit = parsed[0].Unit
	}
	for i, cell := range cells {
		if unit == Year && (!valid[i] || parsed[i].Unit != Year) && hasFootnote(cell) {
			parsed[i], valid[i] = ParsePeriod(cell[:4], true)
			t.Say("marks after years ignored")
		}
	}
	periods, bad := make([]Period, len(rows)), false
	for i, r := range rows {
		k := which[i]
		if periods[i] = parsed[k]; valid[k] && parsed[k].Unit == unit {
			continue
		}
		if bad = true; len(t.Reading.BadCells) == maxBadCells {
			t.Reading.BadCount++
			continue
		}
		t.Bad(t.Fault(r, c, periodFault(cells[k], valid[k], parsed[k].Unit, unit)))
	}
	if bad {
		return nil, t.BadCells()
	}
	if len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !lex.HasShortYear(cell) }) && unit != Index {
		t.settleCentury(periods)
	}
	return periods, nil
}

// settleEpoch moves the plain serial numbers of a workbook that counts from 1904. They could have been pasted from one that does not.
func (t *Table) settleEpoch(cells []string, periods []Period) {
	const key, daysBetween = "epoch", 1462
	serial := func(cell string) bool {
		whole, _, _ := strings.Cut(cell, ".")
		return len(whole) == 5 && lex.AllDigits(whole)
	}
	if !t.from1904 {
		return
	}
	for i, cell := range cells {
		if !serial(cell) || periods[i].Unit != Day {
			continue
		}
		t.Doubt("Some dates are plain serial numbers. They were counted from 1904, as this workbook counts, "+
			"but count from 1900 if they came from another.", key, "1904", "1900")
		if t.Guess(key, "Serial dates count from", "1904", "1904", "1900") == "1904" {
			periods[i].N += daysBetween
		}
	}
}

// hasFootnote reports whether a cell is four digits and a mark, as in "2022 (1)", "2022 a)" or "2022E".
func hasFootnote(cell string) bool {
	if len(cell) < 5 || !lex.AllDigits(cell[:4]) {
		return false
	}
	mark := strings.TrimLeft(cell[4:], " ([")
	return len(mark) == 2 && (mark[1] == ')' || mark[1] == ']') || len(mark) == 1 && strings.Contains("AEFPaefp", mark)
}

// levels returns a column's different cells, and which of them each row has.
func levels(rows []Row, c int) (cells []string, which []int32) {
	index := map[string]int32{}
	which = make([]int32, len(rows))
	for i, r := range rows {
		cell := r.Cell(c)
		if i > 0 && cell == cells[which[i-1]] {
			which[i] = which[i-1]
			continue
		}
		k, seen := index[cell]
		if !seen {
			k = int32(len(cells))
			index[cell], cells = k, append(cells, cell)
		}
		which[i] = k
	}
	return cells, which
}

func periodFault(cell string, valid bool, unit, usual Unit) string {
	switch {
	case cell == "":
		return "the period is blank"
	case valid:
		return Quote(cell) + " is a " + unit.Noun() + ", but the column holds " + usual.Noun() + "s"
	}
	return Quote(cell) + " is not a period; expected one like 2008, 2008Q3, 2008-09 or 2008-09-30, in one order throughout"
}

// periodParser returns the parser that suits a column with these different cells.
func (t *Table) periodParser(cells []string, rows []Row) lex.PeriodParser {
	if parse, form := lex.ColumnForm(cells); parse != nil {
		t.Say(form)
		return parse
	}
	dates := weighDates(cells)
	plain := 0
	for _, cell := range cells {
		if lex.AllDigits(cell) && len(cell) <= 6 {
			plain++
		}
	}
	if 2*plain > len(cells) && (2*dates.count() < len(cells) || slices.Contains(cells, "1") && slices.Contains(cells, "2")) {
		return func(cell string) (Period, bool) {
			n, err := strconv.Atoi(cell)
			return Period{Unit: Index, N: n}, err == nil && len(cell) <= 6
		}
	}
	dayFirst, quarters := t.settleOrder(dates, rows), t.settleParts(cells, dates.dayFirst)
	return func(cell string) (Period, bool) {
		if len(cell) == 5 && strings.ContainsAny(cell[1:2], ",.' ") && lex.AllDigits(cell[2:]) {
			cell = cell[:1] + cell[2:] // a year formatted as a number: 2,008
		}
		p, ok := ParsePeriod(cell, dayFirst)
		if quarters && p.Unit == Month {
			p = Period{Unit: Quarter, N: p.N/12*4 + p.N%12}
		}
		return p, ok
	}
}

// settleParts reports whether periods such as 2005:4 or 200504 are quarters: they are if no year goes past the fourth.
func (t *Table) settleParts(cells []string, periods []Period) bool {
	fourth := func(p Period) bool { return p.N%12 == 3 }
	if len(periods) < 6 || !slices.ContainsFunc(periods, fourth) ||
		slices.ContainsFunc(periods, func(p Period) bool { return p.Unit != Month || p.N%12 > 3 }) ||
		slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, "0123456789:/-_ ") != "" }) {
		return false
	}
	if gaps := Gaps(periods); len(gaps) == 0 || gaps[len(gaps)/2] > 1 {
		return false
	}
	t.Doubt("The periods, such as "+Quote(cells[0])+", never pass the fourth of a year. "+
		"They were read as quarters, but could be January to April.",
		"year-parts", "quarters", "months")
	return t.Guess("year-parts", "Parts of a year", "quarters", "quarters", "months") == "quarters"
}

// settleCentury moves periods with two-digit years, read as 1950 to 2049, into one unbroken run.
func (t *Table) settleCentury(periods []Period) {
	if lex.UnwrapCenturies(periods) {
		t.Say("centuries from the order of the rows")
		return
	}
	starts := lex.CenturyStarts(Distinct(periods))
	if starts == nil {
		return
	}
	choices := []string{"1950"}
	for _, year := range starts {
		choices = append(choices, strconv.Itoa(year))
	}
	if len(starts) > 1 {
		t.Doubt("The years have two digits. They were read as starting in "+choices[1]+", but could start in "+choices[2]+".",
			"first-year", choices[1:]...)
	}
	chosen := t.Guess("first-year", "Two-digit years start in", choices[1], choices...)
	t.Say("two-digit years from " + chosen)
	first, _ := strconv.Atoi(chosen)
	for i, p := range periods {
		periods[i] = p.InCenturyFrom(first)
	}
}
