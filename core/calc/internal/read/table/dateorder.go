package table

import (
	"slices"
	"strings"
)

// dateOrders is what a column's different cells say about the order of day and month.
type dateOrders struct {
	dayOnly, monthOnly   int      // cells that can be read in one order only
	dayFirst, monthFirst []Period // the others, in each order
	doubtful             string   // one of them that differs by the order
}

func (d dateOrders) count() int { return d.dayOnly + d.monthOnly + len(d.dayFirst) }

func weighDates(cells []string) (d dateOrders) {
	for _, cell := range cells {
		byDay, asDay := ParsePeriod(cell, true)
		byMonth, asMonth := ParsePeriod(cell, false)
		switch {
		case asDay && asMonth:
			d.dayFirst, d.monthFirst = append(d.dayFirst, byDay), append(d.monthFirst, byMonth)
			if byDay != byMonth {
				d.doubtful = cell
			}
		case asDay:
			d.dayOnly++
		case asMonth:
			d.monthOnly++
		}
	}
	return d
}

// settleOrder reports whether the day comes first, and asks if the other order is as plausible.
func (t *Table) settleOrder(d dateOrders, rows []Row) bool {
	if d.dayOnly+d.monthOnly == 0 && d.doubtful == "" {
		return true
	}
	if d.dayOnly+d.monthOnly == 0 { // another column of dates may settle it
		var others []string
		for _, r := range sample(rows) {
			others = append(others, r.Cells[:min(len(r.Cells), 40)]...)
		}
		const punctuation = "/.-"
		all := weighDates(slices.DeleteFunc(others, func(cell string) bool { return !strings.ContainsAny(cell, punctuation) }))
		if all.dayOnly == 0 || all.monthOnly == 0 {
			d.dayOnly, d.monthOnly = all.dayOnly, all.monthOnly
		}
	}
	first, open := d.dayOnly > d.monthOnly, false
	if d.dayOnly+d.monthOnly == 0 {
		first, open = d.bySpacing()
	}
	orders := []string{"day first", "month first"}
	if !first {
		slices.Reverse(orders)
	}
	taken := t.Guess("dates", "Date order", orders[0], "day first", "month first")
	t.Say(taken)
	switch {
	case open:
		t.Doubt("Dates such as "+Quote(d.doubtful)+" were read "+orders[0]+", but could be "+orders[1]+".", "dates", orders...)
	case d.dayOnly+d.monthOnly == 0 && !t.Overridden("dates"):
		t.Note("The dates could be day first or month first. They were read " + taken + "; change that if it is wrong.")
	}
	return taken == "day first"
}

// bySpacing takes the order that spaces the dates more evenly. It is open
// if the other order is plausible too, and gives other periods.
func (d dateOrders) bySpacing() (dayFirst, open bool) {
	byDay, byMonth := unevenness(d.dayFirst), unevenness(d.monthFirst)
	dayFirst = byDay < byMonth || byDay == byMonth && !strings.Contains(d.doubtful, "/")
	if len(d.dayFirst) > 1 && byDay < 1.2 && byMonth < 1.2 { // the first of each month, within one year
		dayFirst = length(d.dayFirst) > length(d.monthFirst)
	}
	a, b := slices.Clone(d.dayFirst), slices.Clone(d.monthFirst)
	Coarsen(a)
	Coarsen(b)
	const clearly = 4
	open = !slices.Equal(a, b) && max(byDay, byMonth) < clearly*min(byDay, byMonth)
	if open && strings.Count(d.doubtful, ".") == 2 { // few who write dots put the month first
		return true, !dayFirst
	}
	return dayFirst, open
}

func length(periods []Period) (days int) {
	for _, gap := range Gaps(periods) {
		days += gap
	}
	return days
}

// unevenness is the largest gap over the median one.
func unevenness(periods []Period) float64 {
	gaps := Gaps(periods)
	if len(gaps) == 0 {
		return 1
	}
	return float64(gaps[len(gaps)-1]) / float64(gaps[len(gaps)/2])
}
