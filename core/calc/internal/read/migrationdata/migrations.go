// Package migrationdata reads migration matrices and lists of moves, and hands the ratings of single obligors to package historydata.
package migrationdata

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/historydata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Data is migration matrices by sector, on one time axis and one scale.
type Data = moves.Data

// RowSum is what one row of probabilities adds up to.
type RowSum = moves.RowSum

// Read reads matrices in any layout, a list of moves, or the ratings of single obligors.
func Read(t *table.Table, selection panel.Range) (Data, error) {
	if read := historydata.Unframed(t); read != nil {
		data, err := read(selection)
		return checkedHistory(t, data, err)
	}
	if !historydata.Listed(t) {
		if blocks := findBlocks(t); blocks != nil {
			return readBlocks(t, blocks, selection)
		}
	}
	f, err := t.Frame(historydata.GradeLikeTotal(t))
	if err != nil {
		return Data{}, err
	}
	weigher := listWeigher{f: f, sides: map[[3]int]roles.Score{}}
	list := listLayout(weigher)
	singles := singlesLayout(weigher, list)
	m, err := roles.Resolve(f, append([]*roles.Layout{list, singles}, historydata.Layouts(f)...)...)
	switch {
	case err != nil:
		return Data{}, err
	case m.Layout == list:
		return readList(f, m, selection)
	case m.Layout == singles:
		return readSingles(f, m, selection)
	}
	data, err := historydata.Read(f, m, selection)
	return checkedHistory(t, data, err)
}
