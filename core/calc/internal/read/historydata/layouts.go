// Package historydata reads the ratings of single obligors.
package historydata

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const idWords table.Vocabulary = "id|obligor*|issuer*|customer*|client*|borrower*|counterpart*|company|firm|name|entity|isin|cusip|" +
	"lei|ticker|kunde*|kreditnehmer*|emittent*|emetteur|emisor|deudor|debitore"

// Layouts lists the ways in which a table can hold the ratings of single obligors.
func Layouts(f *table.Frame) []*roles.Layout {
	dated := func(c table.Column) roles.Score {
		if c.Periods {
			return roles.Telling
		}
		return roles.Odd
	}
	return []*roles.Layout{{Name: "rating histories", Roles: []roles.Role{
		{Name: moves.Obligor, Needed: true, Title: roles.Title{Names: idWords}},
		{Name: roles.Period, Needed: true, Title: roles.Title{Names: roles.PeriodWords}, Values: dated},
		{Name: roles.Rating, Needed: true, Title: roles.Title{Names: roles.RatingWords, Never: "start*|end*|from|to"}},
		{Name: roles.Sector, Title: roles.Title{Names: roles.SectorWords}},
	}}}
}

// Read reads a table under a mapping of one of the Layouts.
func Read(f *table.Frame, m roles.Mapping, selection panel.Range) (moves.Data, error) {
	return readHistories(f, m.Roles, selection)
}
