package panel

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Range selects periods, both ends included. An empty end is open.
type Range struct{ From, To string }

// test returns the function that says whether a period of the given unit is selected.
func (r Range) test(unit table.Unit) (func(table.Period) bool, error) {
	ends := [2]*table.Period{}
	for i, text := range []string{r.From, r.To} {
		if text = strings.TrimSpace(text); text == "" {
			continue
		}
		p, ok := table.ParsePeriod(text, true)
		if other, either := table.ParsePeriod(text, false); !ok {
			p, ok = other, either
		} else if either && other != p && !strings.Contains(text, ".") {
			return nil, errors.New("the date " + table.Quote(text) + " could be day first or month first; write it like 2008-09-30")
		}
		if unit == table.Index {
			n, number := table.ParseTyped(text, true)
			p, ok = table.Period{Unit: table.Index, N: int(n)}, number
		}
		if !ok {
			return nil, errors.New(table.Quote(text) + " is not a period to start or end at; expected one like 2008, 2008Q3 or 2008-09-30")
		}
		ends[i] = &p
	}
	return func(p table.Period) bool {
		return (ends[0] == nil || p.Compare(*ends[0]) >= 0) && (ends[1] == nil || p.Compare(*ends[1]) <= 0)
	}, nil
}

// Axis is the selected periods in order.
type Axis struct {
	Periods []table.Period
	Index   map[table.Period]int
}

// NewAxis orders the distinct periods that lie in the range. There must be at least one period.
func NewAxis(t *table.Table, periods []table.Period, r Range) (Axis, error) {
	all := table.Distinct(periods)
	selected, err := r.test(all[0].Unit)
	if err != nil {
		return Axis{}, err
	}
	all = settleForecasts(t, all, selected)
	a := Axis{Index: map[table.Period]int{}}
	for _, p := range all {
		if selected(p) {
			a.Index[p], a.Periods = len(a.Periods), append(a.Periods, p)
		}
	}
	switch {
	case len(a.Periods) == 0:
		return a, fmt.Errorf("no period lies in the selected range; the data run from %s to %s", all[0], all[len(all)-1])
	case len(a.Periods) > MaxPeriods:
		return a, OverLimit("the data have more than the limit of 20,000 periods")
	case len(a.Periods) < len(all):
		t.Say(table.Several(len(all)-len(a.Periods), table.PeriodNoun(all)) + " outside the range left out")
	}
	return a, nil
}

// settleForecasts asks about last years that are marked as forecasts, and returns the periods to use. They count until the answer.
func settleForecasts(t *table.Table, all []table.Period, selected func(table.Period) bool) []table.Period {
	observed := len(all)
	for observed > 0 && t.Forecast(all[observed-1]) {
		observed--
	}
	if observed == 0 || !slices.ContainsFunc(all[observed:], selected) {
		return all
	}
	doubt := "The years from " + all[observed].String() + " on are marked as forecasts. They were kept, and count as observed."
	if !t.AskToLeaveOut(doubt, "forecast-years", "Years marked as forecasts") {
		return all
	}
	t.Say(table.Several(len(all)-observed, "year") + " of forecasts left out")
	return all[:observed]
}

// Describe says how many groups and periods there are, and notes those skipped.
func (a Axis) Describe(t *table.Table, groups int, noun string) {
	first, last := a.Periods[0], a.Periods[len(a.Periods)-1]
	periods := table.Several(len(a.Periods), table.PeriodNoun(a.Periods))
	t.Lead(fmt.Sprintf("%s × %s (%s to %s)", table.Several(groups, noun), periods, first, last))
	if skipped := table.Skipped(a.Periods); skipped != nil {
		t.Note("The data have no rows for " + table.List(skipped) + ".")
	}
}
