// Package migrationdata reads migration matrices, lists of moves and rating histories.
package migrationdata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/historydata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Data is migration matrices by sector, on one time axis and one scale.
type Data = moves.Data

// RowSum is what one row of probabilities adds up to.
type RowSum = moves.RowSum

// Read reads count matrices in any layout, or rating histories.
func Read(t *table.Table, selection panel.Range) (Data, error) {
	if read := historydata.Unframed(t); read != nil {
		return read(selection)
	}
	if blocks := findBlocks(t); blocks != nil {
		return readBlocks(t, blocks, selection)
	}
	f, err := t.Frame(false)
	if err != nil {
		return Data{}, err
	}
	own := listLayout()
	m, err := roles.Resolve(f, append([]*roles.Layout{own}, historydata.Layouts(f)...)...)
	switch {
	case err != nil:
		return Data{}, err
	case m.Layout == own:
		return readMoves(f, m.Roles, selection)
	}
	return historydata.Read(f, m, selection)
}

const (
	fromWords table.Vocabulary = "from|start*|initial|begin*|previous|prev|old|bop|origin*|von|anfang*|alt|depart|debut|desde|" +
		"inicial|origen|da|iniziale|partenza"
	toWords table.Vocabulary = "to|end*|final*|next|new|eop|destination|nach|neu|vers|arrivee|fin|hasta|destino|arrivo"
)

func listLayout() *roles.Layout {
	return &roles.Layout{Name: "a row a move", Roles: []roles.Role{
		{Name: roleFrom, Needed: true, Title: roles.Title{Names: fromWords}},
		{Name: roleTo, Needed: true, Title: roles.Title{Names: toWords}},
		{Name: roles.Count, Title: roles.Title{Names: roles.SizeWords + "|" + roles.ObligorWords}},
		{Name: roles.Period, Title: roles.Title{Names: roles.PeriodWords}},
		{Name: roles.Sector, Title: roles.Title{Names: roles.SectorWords}},
	}}
}

// The roles in a list of moves or of rating actions.
const (
	roleFrom = "from"
	roleTo   = "to"
)

// readMoves reads rows of period, sector, from, to and count. Without a count
// each row is one obligor.
func readMoves(f *table.Frame, assigned []string, selection panel.Range) (Data, error) {
	sector, counted := slices.Index(assigned, roles.Sector), slices.Index(assigned, roles.Count)
	from, to := slices.Index(assigned, roleFrom), slices.Index(assigned, roleTo)
	periods := slices.Repeat([]table.Period{{Unit: table.Index, N: 1}}, len(f.Body))
	if slices.Contains(assigned, roles.Period) {
		var err error
		if periods, err = roles.ReadPeriods(f, assigned); err != nil {
			return Data{}, err
		}
		table.Coarsen(periods)
	}
	if f.DecideDecimal(f.Body, []int{counted}, []int{counted}); counted < 0 {
		f.Say("a row an obligor")
	}
	list := make([]moves.Move, len(f.Body))
	for i, r := range f.Body {
		list[i] = moves.Move{Row: r, Period: periods[i], Sector: r.Cell(sector), From: r.Cell(from), To: r.Cell(to), Count: 1}
		if err := moves.FilledIn(f.Table, r, map[int]string{sector: "sector", from: "starting grade", to: "final grade"}); err != nil {
			return Data{}, err
		}
		if counted >= 0 {
			n, err := panel.ReadCount(f.Table, r, counted, "a number of obligors")
			if err != nil {
				return Data{}, err
			} else if math.IsNaN(n) {
				return Data{}, f.Fault(r, counted, "the count is missing; enter 0 for none")
			}
			list[i].Count = n
		}
	}
	return assemble(f.Table, list, nil, selection, counted >= 0)
}

func assemble(t *table.Table, list []moves.Move, header []string, selection panel.Range, unique bool) (Data, error) {
	tally := moves.Tally{Labels: header, Hints: scale.Hints{Ordered: header != nil}, Unique: unique}
	for _, m := range list {
		if err := tally.Add(m); err != nil {
			return Data{}, err
		}
	}
	return tally.Data(t, selection)
}
