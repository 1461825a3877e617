package historydata

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// action is one row of a rating history.
type action struct {
	obligor, date, year, state int32
	row                        int32
}

// readHistories turns rating actions into yearly cohorts. An obligor counts in
// a year if it held a live grade when that year began.
func readHistories(f *table.Frame, assigned []string, selection panel.Range) (moves.Data, error) {
	if len(f.Body) > panel.MaxHistoryRows {
		return moves.Data{}, panel.OverLimit("the history has more than the limit of 1,000,000 rows")
	}
	id, rating, sector := slices.Index(assigned, moves.Obligor), slices.Index(assigned, roles.Rating), slices.Index(assigned, roles.Sector)
	dates, err := roles.ReadPeriods(f, assigned)
	if err != nil {
		return moves.Data{}, err
	}
	var labels []string
	required := map[int]string{id: "obligor", rating: "rating", sector: "sector"}
	for _, r := range f.Body {
		if r.Cell(id) == "" || r.Cell(rating) == "" || sector >= 0 && r.Cell(sector) == "" {
			return moves.Data{}, moves.FilledIn(f.Table, r, required)
		}
		if !slices.Contains(labels, r.Cell(rating)) {
			if labels = append(labels, r.Cell(rating)); len(labels) > 4*panel.MaxGrades {
				return moves.Data{}, roles.AskMapping(f.Name(rating) + " holds too many different values to be ratings")
			}
		}
	}
	s, err := scale.New(f.Table, labels, scale.Hints{Merge: true})
	if err != nil {
		return moves.Data{}, scale.Locate(f.Table, err, f.Body)
	}
	actions, obligors := make([]action, len(f.Body)), map[string]int32{}
	for i, r := range f.Body {
		if _, known := obligors[r.Cell(id)]; !known {
			obligors[r.Cell(id)] = int32(len(obligors))
		}
		year, state := dates[i].In(table.Year).N, s.State[r.Cell(rating)]
		actions[i] = action{obligors[r.Cell(id)], int32(dates[i].N), int32(year), int32(state), int32(i)}
	}
	slices.SortFunc(actions, func(a, b action) int {
		return cmp.Or(cmp.Compare(a.obligor, b.obligor), cmp.Compare(a.date, b.date), cmp.Compare(a.row, b.row))
	})
	first, last := slices.MinFunc(dates, table.Period.Compare).In(table.Year), slices.MaxFunc(dates, table.Period.Compare)
	var years []table.Period
	for y := first.N + 1; y <= last.In(table.Year).N && len(years) <= panel.MaxPeriods; y++ {
		years = append(years, table.Period{Unit: first.Unit, N: y})
	}
	if years == nil {
		return moves.Data{}, errors.New("all rating actions fall in one year, so no cohort can be followed through a period")
	}
	b, err := moves.NewMatrices(f.Table, s, years, selection)
	if err != nil {
		return moves.Data{}, err
	}
	for len(actions) > 0 {
		n := 1
		for n < len(actions) && actions[n].obligor == actions[0].obligor {
			n++
		}
		if err := follow(b, actions[:n], func(a action) string { return f.Body[a.row].Cell(sector) }); err != nil {
			return moves.Data{}, err
		}
		actions = actions[n:]
	}
	f.Say("rating histories of " + strconv.Itoa(len(obligors)) + " obligors")
	if _, selected := b.Axis.Index[last.In(table.Year)]; selected && last.Unit < table.Quarter && last.Date().Month() < time.December {
		f.Note("The last rating action is on " + last.String() +
			". If the history ends there, that year is incomplete and looks too calm: end the range a year earlier.")
	}
	return b.Finish(f.Table)
}

// follow counts one obligor in each year's cohort. A default during the year
// counts even if it is re-rated; of two rows on one day the later one holds.
func follow(b *moves.Matrices, actions []action, sectorOf func(action) string) error {
	standing, next := action{state: scale.Withdrawn}, 0
	for _, year := range b.Axis.Periods {
		for ; next < len(actions) && int(actions[next].year) < year.N; next++ {
			standing = actions[next]
		}
		if standing.state < 0 {
			continue
		}
		end := standing.state
		for i := next; i < len(actions) && int(actions[i].year) == year.N && end != scale.Defaulted; i++ {
			if i+1 == len(actions) || actions[i+1].date != actions[i].date {
				end = actions[i].state
			}
		}
		if _, err := b.Add(sectorOf(standing), year, int(standing.state), int(end), 1); err != nil {
			return err
		}
	}
	return nil
}
