package historydata

import (
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// What became of an obligor that a snapshot lacks.
const (
	absentKey     = "absent"
	absentLeft    = "left"
	absentCarried = "carried forward"
)

// snapshots describes a history that lists its obligors at regular dates. The zero value is one that does not.
type snapshots struct {
	unit  table.Unit // between the dates; Day if they are irregular
	dates []int32
	sure  bool
}

// dates returns the different dates of the actions, in order.
func (h *history) dates() []int32 {
	seen := map[int32]bool{}
	for _, a := range h.actions {
		seen[a.date] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

// findGrid returns the dates of the ratings, if they stand whole months, quarters or years apart.
// A few dates with few rows, such as those of defaults, may lie between them.
func (h *history) findGrid() snapshots {
	rows, most := map[int32]int{}, 0
	for _, a := range h.actions {
		rows[a.date]++
		most = max(most, rows[a.date])
	}
	dates := withoutStrays(rows)
	for _, least := range []int{0, most / 5} {
		var grid snapshots
		var periods []table.Period
		covered := 0
		for _, date := range dates {
			if rows[date] > least {
				grid.dates, covered = append(grid.dates, date), covered+rows[date]
				periods = append(periods, table.Period{Unit: h.clock.unit, N: int(date)})
			}
		}
		table.Coarsen(periods)
		if len(periods) < 2 || 10*covered < 9*len(h.actions) || periods[0].Unit == table.Day ||
			h.clock.ticks > 0 && table.Gaps(periods)[0] < h.clock.ticks/13 {
			continue
		}
		grid.unit = periods[0].Unit
		return grid
	}
	return snapshots{}
}

// withoutStrays returns the dates in order, but for those with far fewer rows than
// an earlier date and a later one. A book that grows or runs off keeps its thin ends.
func withoutStrays(rows map[int32]int) (kept []int32) {
	dates := slices.Sorted(maps.Keys(rows))
	later := make([]int, len(dates)+1)
	for i, date := range slices.Backward(dates) {
		later[i] = max(later[i+1], rows[date])
	}
	earlier := 0
	for i, date := range dates {
		if 5*rows[date] >= min(earlier, later[i+1]) {
			kept = append(kept, date)
		}
		earlier = max(earlier, rows[date])
	}
	return kept
}

// findSnapshots tells snapshots from a list of changes: an obligor's rows come at each date, whether its rating changed or not.
func (h *history) findSnapshots() snapshots {
	grid := h.findGrid()
	var pairs, adjacent, unchanged int
	for series := range h.each {
		for i, a := range series[1:] {
			before := series[i]
			at, onGrid := slices.BinarySearch(grid.dates, before.date)
			if !onGrid || a.date == before.date || at+1 == len(grid.dates) {
				continue
			}
			if pairs++; a.date <= grid.dates[at+1] {
				adjacent++
			}
			if a.label == before.label {
				unchanged++
			}
		}
	}
	if pairs < 8 || 10*adjacent < 7*pairs || 5*unchanged < pairs {
		return snapshots{}
	}
	grid.sure = 100*adjacent >= 95*pairs
	return grid
}

// addAbsences adds an exit at the first snapshot that lacks an obligor.
func (h *history) addAbsences(shots snapshots) {
	var exits []action
	for series := range h.each {
		for i, a := range series {
			next, found := slices.BinarySearch(shots.dates, a.date)
			if found {
				next++
			}
			if next < len(shots.dates) && a.label >= 0 && (i+1 == len(series) || series[i+1].date > shots.dates[next]) {
				exits = append(exits, action{series: a.series, date: shots.dates[next], label: gone, sector: a.sector})
			}
		}
	}
	if exits == nil {
		return
	}
	if !shots.sure {
		h.Doubt("The rows look like regular snapshots with gaps. An obligor that one lacks was taken to have left, "+
			"but its last rating could be carried forward.", absentKey, absentLeft, absentCarried)
	}
	if h.Guess(absentKey, "An obligor that a snapshot lacks", absentLeft, absentLeft, absentCarried) == absentLeft {
		h.Say("snapshots, which an obligor leaves when it stops appearing")
		h.actions = append(h.actions, exits...)
		h.sort()
	}
}
