package migrationdata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// singlesLayout is a list of moves with no count: each row is one obligor over one period.
// Unlike a log of rating actions, it has regular dates, and rows for those who stay.
func singlesLayout(w listWeigher, list *roles.Layout) *roles.Layout {
	obligor := roles.Role{Name: moves.Obligor,
		Title: roles.Title{Names: keyWords + "|name|" + roles.ObligorWords + "|customer|client|loan"},
		Same:  func(*table.Frame, int, int) bool { return true }}
	obligor.Values = func(c table.Column) roles.Score {
		if obligor.Title.Weigh(c.Title) > 0 {
			return roles.Named
		}
		return roles.Impossible
	}
	uncounted := slices.DeleteFunc(slices.Clone(list.Roles), func(r roles.Role) bool {
		return r.Name == roles.Count || r.Name == roleSize || r.Name == roleHorizon
	})
	return &roles.Layout{Name: "a row an obligor and period", Roles: append(uncounted, obligor), Coherence: w.weighSingles}
}

func (w listWeigher) weighSingles(m roles.Mapping) roles.Score {
	const unfit = roles.Impossible / 10
	from, to, period := m.Column(moves.From), m.Column(moves.To), m.Column(roles.Period)
	rows, stays := w.f.Sample(), 0
	for _, r := range rows {
		if r.Cell(from) == r.Cell(to) {
			stays++
		}
	}
	if 5*stays < len(rows) || period >= 0 && !atMonthEnds(w.f.Columns[period].Levels) || m.Has(roles.Quarter) && period < 0 {
		return unfit
	}
	score := w.sidesOf(from, to, -1)
	repeated := repeats(w.f.Body, append(keyColumns(m), from, to)) > 0
	for c, column := range w.f.Columns {
		switch count := countTitle.Weigh(column.Title) + countValues(column); {
		case column.Empty || count <= 0 || m.Roles[c] != "" && m.Roles[c] != moves.Obligor || w.f.Overridden(roles.Key(c)):
		case !repeated, count > roles.Named && (m.Roles[c] == "" || 2*stays < len(rows)):
			return unfit
		case column.Whole && m.Roles[c] == "" && 2*stays < len(rows):
			return score + repeating + roles.Telling
		}
	}
	return score
}

// atMonthEnds reports whether no cell is a day in the middle of a month.
func atMonthEnds(cells []string) bool {
	inside := func(cell string, dayFirst bool) bool {
		p, ok := table.ParsePeriod(cell, dayFirst)
		return ok && p.Unit == table.Day && p.Date().Day() > 1 && p.Date().Day() < 26
	}
	return !slices.ContainsFunc(cells, func(cell string) bool {
		_, dayFirst := table.ParsePeriod(cell, true)
		_, monthFirst := table.ParsePeriod(cell, false)
		return (dayFirst || monthFirst) && (!dayFirst || inside(cell, true)) && (!monthFirst || inside(cell, false))
	})
}

// readSingles counts each row as one obligor.
func readSingles(f *table.Frame, m roles.Mapping, selection panel.Range) (data Data, err error) {
	if len(f.Body) > panel.MaxHistoryRows {
		return Data{}, panel.OverLimit("the list has more than the limit of 1,000,000 rows")
	}
	from, to, sector := m.Column(moves.From), m.Column(moves.To), m.Column(roles.Sector)
	periods := slices.Repeat([]table.Period{{Unit: table.Index, N: 1}}, len(f.Body))
	if m.Has(roles.Period) {
		if periods, err = roles.ReadPeriods(f, m.Roles); err != nil {
			return Data{}, err
		}
		table.Coarsen(periods)
		checkChain(f, m, periods)
	}
	f.Say("a row an obligor")
	tally := moves.Tally{Hints: scale.Hints{Title: titleOf(f, from)}}
	required := map[int]string{sector: "sector", from: "starting grade", to: "final grade"}
	for i, r := range f.Body {
		if r.Cell(from) == "" || r.Cell(to) == "" || sector >= 0 && r.Cell(sector) == "" {
			f.Bad(moves.FilledIn(f.Table, r, required))
			continue
		}
		move := moves.Move{Row: r, Period: periods[i], Sector: r.Cell(sector), From: r.Cell(from), To: r.Cell(to), Count: 1}
		if err := tally.Add(move); err != nil {
			return Data{}, err
		}
	}
	if err := f.BadCells(); err != nil {
		return Data{}, err
	}
	if data, err = tally.Data(f.Table, selection); err == nil {
		checkSense(f.Table, data, tally.Moves)
	}
	return data, err
}
