package table

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/grid"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// split cuts text into rows of cells.
func (t *Table) split(text string) (err error) {
	text, guess := grid.Declared(strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x1a"))
	if strings.TrimSpace(text) == "" {
		return nil
	}
	if guess == "" {
		if guess = grid.Guess(text); guess == grid.Commas {
			guess = t.commasOrSpaces(text)
		}
	}
	t.separator = t.Guess("separator", "Separator", guess, grid.Tabs, grid.Commas, grid.Semicolons, grid.Pipes, grid.Spaces)
	t.Say(t.separator)
	t.Rows, err = grid.Split(text, t.separator)
	return err
}

// commasOrSpaces asks about lines such as "2001 1,5", which are a month and a count, or a year and a rate.
func (t *Table) commasOrSpaces(text string) string {
	rivals := grid.CommaRivals(text)
	if len(rivals) > 1 {
		t.Doubt("The lines were split at their "+rivals[0]+", but they could be split at their "+rivals[1]+". Which is the separator?",
			"separator", rivals...)
	}
	return rivals[0]
}

// dropFlags removes the letters by which statistical offices mark a number as
// provisional, estimated or the like. Some could be units, as in "25 bp", and
// count as flags only in a table that is evidently Eurostat's.
func (t *Table) dropFlags() {
	head := t.Rows[:min(len(t.Rows), 600)]
	eurostat := slices.ContainsFunc(head, func(r Row) bool {
		return slices.Contains(r.Cells, ":") || strings.Contains(r.Cell(0), `\`) && strings.Contains(Fold(r.Cell(0)), `\time`)
	})
	example := ""
	for _, r := range t.Rows {
		for c, cell := range r.Cells {
			if bare, flagged := lex.CutFlag(cell, eurostat); flagged {
				r.Cells[c], example = bare, cell
			}
		}
	}
	if example != "" {
		t.Say("flags after numbers ignored, as in " + Quote(example))
	}
}
