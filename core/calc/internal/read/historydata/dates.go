package historydata

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// clock says what the whole numbers that date the actions count.
type clock struct {
	unit table.Unit
	// ticks is how many of them make one period of decimal time, and otherwise 0.
	ticks int
}

// decimalTicks is the resolution of decimal times.
const decimalTicks = 10_000

// in returns the period of a unit that holds a date. A decimal time belongs to the period that ends at the next whole number.
func (c clock) in(unit table.Unit, date int32) int {
	if c.ticks > 0 {
		return int(math.Ceil(float64(date) / float64(c.ticks)))
	}
	return table.Period{Unit: c.unit, N: int(date)}.In(unit).N
}

// readDates dates each row.
func readDates(f *table.Frame, m roles.Mapping) ([]int32, clock, error) {
	c := m.Column(roles.Period)
	dates := make([]int32, len(f.Body))
	if column := f.Columns[c]; column.Numbers == column.Filled && isDecimalTime(f, column) {
		return dates, readDecimalTimes(f, column, dates), f.BadCells()
	}
	periods, err := roles.ReadPeriods(f, m.Roles)
	if err != nil {
		return nil, clock{}, err
	}
	for i, p := range periods {
		dates[i] = int32(p.N)
	}
	return dates, clock{unit: periods[0].Unit}, nil
}

// isDecimalTime reports whether a column of numbers holds times such as 0.5 or 2010.25.
func isDecimalTime(f *table.Frame, c table.Column) bool {
	marked := func(r table.Row) bool {
		return strings.ContainsAny(r.Cell(c.Index), ".,") && !table.IsPeriod(r.Cell(c.Index))
	}
	return (c.Most < 1700 && !c.Periods || c.Least >= 1700 && c.Most <= 2300 && !c.Whole) && slices.ContainsFunc(f.Body, marked)
}

func readDecimalTimes(f *table.Frame, c table.Column, dates []int32) clock {
	years := c.Least >= 1700
	for i, r := range f.Body {
		time, err := strconv.ParseFloat(strings.Replace(r.Cell(c.Index), ",", ".", 1), 64)
		switch {
		case err != nil || !(math.Abs(time) <= 20_000):
			f.Bad(f.Fault(r, c.Index, table.Quote(r.Cell(c.Index))+" is not a time; expected a number like the others in its column"))
		case years:
			start := table.Period{Unit: table.Year, N: int(time)}.In(table.Day).N
			dates[i] = int32(start + int(365*(time-math.Floor(time))))
		default:
			dates[i] = int32(math.Round(time * decimalTicks))
		}
	}
	if years {
		f.Say("dates as decimal years")
		return clock{unit: table.Day}
	}
	f.Say("decimal times, with cohorts from one whole number to the next")
	return clock{unit: table.Index, ticks: decimalTicks}
}

// never is the date of what has not happened.
const never = math.MaxInt32

// isOpenEnd reports whether a cell says that there is no such date yet.
func isOpenEnd(cell string) bool {
	if len(cell) >= 8 && cell[0] >= '0' && cell[0] <= '9' {
		return strings.Contains(cell, "9999") || strings.Contains(cell, "2999") || strings.Contains(cell, "4712") ||
			strings.HasPrefix(cell, "0000")
	}
	const words table.Vocabulary = "open|current|present|now|today|active|ongoing|null|nat|none|offen|heute|" +
		"en cours|actual|vigente|0|2958465"
	return table.IsMissing(cell) || words.Is(cell)
}

// readFurtherDates reads a column of dates that may be blank, on the clock of the actions.
func readFurtherDates(f *table.Frame, c int, on clock) ([]int32, error) {
	var rows []table.Row
	dates := make([]int32, len(f.Body))
	for i, r := range f.Body {
		if isOpenEnd(r.Cell(c)) {
			dates[i] = never
		} else {
			rows = append(rows, r)
		}
	}
	if rows == nil {
		return dates, nil
	}
	periods, err := f.Periods(rows, c)
	if err != nil {
		return nil, err
	}
	if (periods[0].Unit == table.Index) != (on.unit == table.Index) {
		return nil, f.Fault(rows[0], c, table.Quote(rows[0].Cell(c))+" is not of the same kind as the dates of the ratings")
	}
	for i := range dates {
		if dates[i] != never {
			dates[i], periods = int32(periods[0].In(on.unit).N*max(1, on.ticks)), periods[1:]
		}
	}
	return dates, nil
}
