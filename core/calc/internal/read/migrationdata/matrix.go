package migrationdata

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// readBlocks reads matrices with a column for each final grade.
func readBlocks(t *table.Table, blocks []*block, selection panel.Range) (Data, error) {
	if blocks = usableBlocks(t, blocks); len(blocks) == 0 {
		return Data{}, errors.New("the matrix has a header but no rows of numbers")
	}
	first := blocks[0]
	f := &table.Frame{Table: t, Head: []table.Row{first.header}}
	for _, b := range blocks {
		for c := range min(b.from, len(b.header.Cells)) {
			if first := b.rows[0].Cell(c); b.from < len(b.header.Cells)-1 && (table.IsPeriod(first) || isNoNumber(first)) {
				roles.FillMerged(&table.Frame{Table: t, Body: b.rows, Columns: columnsOf(b.header)}, c)
			}
		}
		if b.matches(first) {
			f.Body = append(f.Body, b.rows...)
		}
	}
	f.Describe(len(first.header.Cells))
	weigher := newMatrixWeigher(f, first.from)
	m, err := roles.Resolve(f, weigher.layout(first.rows))
	if err != nil {
		return Data{}, err
	}
	weigher.askOfStates(m)
	over, err := addedOver(f, first.rows, m, m.Column(moves.From))
	if err != nil {
		return Data{}, err
	}
	s := sheet{frame: f, mapping: m, ordered: true, adds: over != nil}
	s.warnOfMoney(titleOf(f, m.Column(roleSize)))
	horizons := takeHorizons(blocks)
	periods, sectors := labelBlocks(blocks)
	for i, b := range blocks {
		if weigher.divisor == 0 {
			s.warnOfMoney(b.captions()...)
		}
		titled := place{period: periods[i], sector: sectors[i], horizon: horizons[i], block: i}
		if err := s.addBlock(b, b.rolesLike(t, first, m.Roles), titled); err != nil {
			return Data{}, err
		}
	}
	if err := t.BadCells(); err != nil {
		return Data{}, err
	}
	if s.rows, err = keepOneHorizon(t, s.rows); err != nil {
		return Data{}, err
	}
	s.rows = orient(t, s.rows, first.header.Cell(first.from))
	return s.data(selection)
}

func columnsOf(header table.Row) (columns []table.Column) {
	for c, title := range header.Cells {
		columns = append(columns, table.Column{Index: c, Title: title})
	}
	return columns
}

// captions returns the block's titles and its corner cell.
func (b *block) captions() []string {
	texts := []string{b.header.Cell(b.from)}
	for _, line := range b.titles {
		texts = append(texts, line.Text())
	}
	return texts
}

// matches reports whether two blocks have the same columns.
func (b *block) matches(other *block) bool {
	return b.from == other.from && slices.Equal(b.header.Cells[b.from+1:], other.header.Cells[b.from+1:])
}

// rolesLike gives the block's columns the roles that those of the same titles have in the first block.
func (b *block) rolesLike(t *table.Table, first *block, firstRoles []string) []string {
	if b.matches(first) {
		return firstRoles
	}
	assigned := make([]string, len(b.header.Cells))
	grades := gradeColumns(t, b.header, b.from, b.rows)
	inner := between(b.header, b.from, b.rows, grades)
	for c, grade := range grades {
		like := slices.Index(first.header.Cells, b.header.Cells[c])
		switch {
		case c == b.from:
			assigned[c] = moves.From
		case like >= 0 && like != first.from:
			assigned[c] = firstRoles[like]
		case grade || slices.Contains(inner, c):
			assigned[c] = roleDestination
		case table.TotalWords.Is(b.header.Cells[c]):
			assigned[c] = roleTotal
		case b.header.Cells[c] != "":
			t.Note("The column " + table.Quote(b.header.Cells[c]) + " is not in the first matrix, and was ignored.")
		}
	}
	return assigned
}

// addBlock reads a block's rows. It goes on past bad cells.
func (s *sheet) addBlock(b *block, assigned []string, titled place) error {
	t := s.frame.Table
	columns := roles.Columns(assigned, roleDestination, roleDefault, roleExit)
	labels := make([]string, len(columns))
	for k, c := range columns {
		label := gradeIn(b.header.Cell(c))
		switch {
		case assigned[c] == roleExit:
			label = ""
		case assigned[c] == roleDefault:
			label = "Default"
		case label == "":
			return t.Fault(b.header, c, "the column of a final grade has no title")
		case slices.Contains(labels, label):
			return t.Fault(b.header, c, "the grade "+table.Quote(label)+" heads two columns")
		}
		labels[k] = label
	}
	for _, c := range roles.Columns(assigned, roles.Period, roles.Quarter, roles.Sector, roleHorizon) {
		roles.FillMerged(&table.Frame{Table: t, Body: b.rows, Columns: columnsOf(b.header)}, c)
	}
	required := requiredLabels(assigned)
	for _, r := range b.rows {
		if c := slices.IndexFunc(r.Cells[min(len(r.Cells), len(assigned)):], table.IsNumber); c >= 0 {
			t.Bad(t.Fault(r, len(assigned)+c, "the row has more cells than the header; a number or name may contain the separator"))
			continue
		}
		if t.Bad(moves.FilledIn(t, r, required)) {
			continue
		}
		m := newCohort(t, r, assigned, titled)
		for k, c := range columns {
			n := readMatrixCell(t, r, c)
			if at := slices.Index(labels, labels[k]); at < k {
				m.cells[at].Value += n.Value
				m.cells = append(m.cells, cell{line: r.Line})
			} else {
				m.cells = append(m.cells, cell{Number: n, to: labels[k], line: r.Line})
			}
		}
		s.rows = append(s.rows, m)
	}
	return nil
}

// readMatrixCell reads a cell in which nothing means nobody.
func readMatrixCell(t *table.Table, r table.Row, c int) table.Number {
	n, err := readAmount(t, r, c)
	switch {
	case t.Bad(err):
	case !n.Missing():
		return n
	case r.Cell(c) == "":
		t.Say("blank cells as zero")
	case !n.Dash && r.Cell(c) != ".":
		t.Note("Cells marked " + table.Quote(r.Cell(c)) + " were taken as no obligors.")
	}
	return table.Number{}
}
