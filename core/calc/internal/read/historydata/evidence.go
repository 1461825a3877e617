package historydata

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// sampleRows is about how many rows the evidence is taken from.
const sampleRows = 2000

// notHistory is what a mapping loses if the rows are moves that stand by themselves.
const notHistory roles.Score = -40

// evidence weighs how columns bear on each other.
type evidence struct {
	f      *table.Frame
	groups map[int][][]table.Row
	dates  map[string]int
}

func newEvidence(f *table.Frame) *evidence {
	return &evidence{f: f, groups: map[int][][]table.Row{}, dates: map[string]int{}}
}

// grouped returns all rows of some of a column's values, by value. Rows picked
// evenly would hardly ever share an obligor, so the values are picked, by their hash.
func (e *evidence) grouped(c int) [][]table.Row {
	if groups, known := e.groups[c]; known {
		return groups
	}
	step := uint32(1 + len(e.f.Body)/sampleRows)
	if column := e.f.Columns[c]; 4*column.Distinct < column.Filled {
		step = 1 // so few values might all be missed
	}
	var groups [][]table.Row
	index, taken := map[string]int{}, 0
	for _, r := range e.f.Body {
		cell, hash := r.Cell(c), uint32(2166136261)
		for i := range len(cell) {
			hash = (hash ^ uint32(cell[i])) * 16777619
		}
		if cell == "" || (hash>>8)%step != 0 {
			continue
		}
		at, seen := index[cell]
		if !seen {
			at, index[cell], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], r)
		if taken++; taken > 2*sampleRows {
			break
		}
	}
	e.groups[c] = groups
	return groups
}

func (e *evidence) repeats(c int) bool {
	return slices.ContainsFunc(e.grouped(c), func(rows []table.Row) bool { return len(rows) > 1 })
}

func (e *evidence) obligorValues(c table.Column) roles.Score {
	named := (partyWords + "|" + keyWords).In(c.Title)
	switch {
	case c.Whole && countWords.In(c.Title) && !keyWords.In(c.Title), c.Whole && roles.SizeWords.Is(c.Title) && c.Least < 1:
		return roles.Impossible
	case c.Numbers == c.Filled && !c.Whole && !named:
		return roles.Impossible
	case !e.repeats(c.Index):
		return -5
	case !named && (c.Periods && !c.Whole || share(c.Levels, scale.Known) > 0.7):
		return roles.Impossible
	case c.Distinct < 5:
		return roles.Neutral
	}
	return roles.Suits + 1
}

// day places a cell in time, well enough to sort an obligor's rows.
func (e *evidence) day(cell string) int {
	day, known := e.dates[cell]
	if !known {
		p, ok := table.ParsePeriod(cell, true)
		if !ok {
			p, ok = table.ParsePeriod(cell, false)
		}
		if n, number := table.ParseTyped(cell, false); ok {
			day = p.In(table.Day).N
		} else if number {
			day = int(365 * max(-1e6, min(1e6, n)))
		}
		e.dates[cell] = day
	}
	return day
}

// coherence requires that an obligor has one rating a date, and that the further columns do what their roles say.
func (e *evidence) coherence(m roles.Mapping) (score roles.Score) {
	id := m.Column(moves.Obligor)
	groups := e.grouped(id)
	score -= roles.Score(14 * max(0, clashes(groups, m.Columns(roles.Period, roles.Quarter, roleAgency))-0.05))
	if c := m.Column(roles.Sector); c >= 0 && !e.f.Overridden(roles.Key(c)) {
		column := e.f.Columns[c]
		varies := varying(groups, c)
		// A sector for each obligor is another name for it.
		if !roles.SectorWords.In(column.Title) && varies > 0.2 || column.Distinct >= 5 && varies == 0 && e.oneEach(c, id) {
			score -= 8
		}
	}
	if c := m.Column(roleEnd); c >= 0 && !e.endsSpells(groups, m.Column(roles.Period), c) {
		score -= 8
	}
	rating := m.Column(roles.Rating)
	if !ratingWords.In(e.f.Columns[rating].Title) && varying(groups, rating) == 0 {
		score -= 2
	}
	if c := m.Column(rolePrevious); c >= 0 && !alike(e.f.Columns[c], e.f.Columns[rating]) {
		score -= 8
	}
	if e.standAlone(m) {
		score += notHistory
	}
	return score
}

// clashes is the share of rows that another row of their group equals in the columns.
func clashes(groups [][]table.Row, columns []int) float64 {
	var rows, distinct int
	seen := map[string]bool{}
	for _, group := range groups {
		clear(seen)
		for _, r := range group {
			key := ""
			for _, c := range columns {
				key += r.Cell(c) + "\x00"
			}
			seen[key] = true
		}
		rows, distinct = rows+len(group), distinct+len(seen)
	}
	return float64(rows-distinct) / float64(max(1, rows))
}

// varying is the share of groups in which a column has several values.
func varying(groups [][]table.Row, c int) float64 {
	n := 0
	for _, rows := range groups {
		if slices.ContainsFunc(rows, func(r table.Row) bool { return r.Cell(c) != rows[0].Cell(c) }) {
			n++
		}
	}
	return float64(n) / float64(max(1, len(groups)))
}

// oneEach reports whether nearly every value of column c belongs to one obligor.
func (e *evidence) oneEach(c, id int) bool { return varying(e.grouped(c), id) < 0.1 }

// endsSpells reports whether a column's dates come after the rows' own and, unless its title says so, just before the next row's.
func (e *evidence) endsSpells(groups [][]table.Row, start, end int) bool {
	var ended, after, followed, chained int
	for _, rows := range groups {
		starts := make([]int, len(rows))
		for i, r := range rows {
			starts[i] = e.day(r.Cell(start))
		}
		slices.Sort(starts)
		for _, r := range rows {
			if isOpenEnd(r.Cell(end)) {
				continue
			}
			from, to := e.day(r.Cell(start)), e.day(r.Cell(end))
			if ended++; to >= from {
				after++
			}
			if next, _ := slices.BinarySearch(starts, from+1); next < len(starts) {
				if followed++; starts[next]-to >= 0 && starts[next]-to <= 31 {
					chained++
				}
			}
		}
	}
	return 10*after >= 6*ended && (endWords.In(e.f.Columns[end].Title) || followed > 2 && 10*chained >= 6*followed)
}

// alike reports whether two columns draw on one set of labels.
func alike(a, b table.Column) bool {
	return a.Index != b.Index && share(a.Levels, func(cell string) bool { return slices.Contains(b.Levels, cell) }) >= 0.5
}

// standAlone reports whether each row is a move over one period, from one column of ratings to another.
// Then its date is no day of a change. It is not so where the first date only opens the histories.
func (e *evidence) standAlone(m roles.Mapping) bool {
	id, date, rating := m.Column(moves.Obligor), m.Column(roles.Period), e.f.Columns[m.Column(roles.Rating)]
	const sides = earlierWords + "|" + laterWords + "|end*|next|bop|eop"
	named := (partyWords + "|" + keyWords).In(e.f.Columns[id].Title)
	twin := slices.IndexFunc(e.f.Columns, func(c table.Column) bool {
		return alike(c, rating) && c.Distinct > 1 && m.Roles[c.Index] != roleFlag && (!named || sides.In(c.Title) || sides.In(rating.Title))
	})
	if twin < 0 {
		return false
	}
	if !e.repeats(id) {
		return true
	}
	var periods []table.Period
	for _, r := range e.f.Sample() {
		periods = append(periods, table.Period{Unit: table.Day, N: e.day(r.Cell(date))})
	}
	gaps := table.Gaps(periods)
	if len(gaps) > 0 && gaps[0] < 25 {
		return false
	}
	first := slices.MinFunc(periods, func(p, q table.Period) int { return cmp.Compare(p.N, q.N) }).N
	var rows, changed int
	var moved bool
	for _, group := range e.grouped(id) {
		for _, r := range group {
			a, b := r.Cell(twin), r.Cell(rating.Index)
			if rows++; a != b {
				changed++
				moved = moved || e.day(r.Cell(date)) == first && !table.IsMissing(a) && !table.IsMissing(b) && !scale.MeansExit(a)
			}
		}
	}
	return !named && moved || moved && 10*changed < 9*rows
}
