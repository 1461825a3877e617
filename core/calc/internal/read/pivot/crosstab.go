package pivot

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// The titles given to the two columns of a cross-tab of a default flag.
const (
	crossNo  = " (not defaulted)"
	crossYes = " (defaulted)"
)

// NameCrossTab words a header whose titles are a flag's two values, which would pass for data. It reports whether it did.
func NameCrossTab(t *table.Table) bool {
	const deepest = 8
	for i, r := range t.Rows[:min(len(t.Rows)-1, deepest)] {
		no, yes, numbers := -1, -1, 0
		for c, cell := range r.Cells {
			switch truth, isFlag := terms.TruthOf(cell); {
			case isFlag && truth && yes < 0:
				yes = c
			case isFlag && !truth && no < 0:
				no = c
			case table.IsNumber(cell) || table.IsPeriod(cell):
				numbers++
			}
		}
		if numbers > 0 {
			return false
		}
		counted := func(below table.Row) bool {
			a, _ := LooseNumber(below.Cell(no), true)
			b, _ := LooseNumber(below.Cell(yes), true)
			return max(a, b) > 1
		}
		if no > 0 && yes > 0 && (no-yes == 1 || yes-no == 1) && slices.ContainsFunc(t.Rows[i+1:min(len(t.Rows), i+4)], counted) {
			t.Note("The columns " + table.Quote(r.Cells[no]) + " and " + table.Quote(r.Cells[yes]) +
				" were read as the values of a default flag, the second meaning default.")
			r.Cells[no], r.Cells[yes] = "Flag "+r.Cells[no]+crossNo, "Flag "+r.Cells[yes]+crossYes
			return true
		}
	}
	return false
}

// NumberLoneColumn gives periods to a table that is one titled column of rates.
func NumberLoneColumn(t *table.Table) {
	if len(t.Rows) < 3 || len(t.Rows) > panel.MaxPeriods ||
		slices.ContainsFunc(t.Rows, func(r table.Row) bool { return len(r.Cells) != 1 }) ||
		terms.MeasureOf(t.Rows[0].Cell(0)).Kind != terms.RoleRate {
		return
	}
	for i, r := range t.Rows {
		t.Rows[i].Cells = []string{r.Cell(0), strconv.Itoa(i)}
	}
	t.Rows[0].Cells[1] = "period"
	t.Note("No column of periods was found, so each row was taken as the next period.")
}

// HasMatrixHeader reports whether some early row names a default and two or more grades, which also label the rows below it.
func HasMatrixHeader(rows []table.Row) bool {
	const deepest, below, labelColumns = 30, 80, 5
	for i, head := range rows[:min(len(rows), deepest)] {
		if len(head.Cells) > 2*panel.MaxGrades || !slices.ContainsFunc(head.Cells, terms.IsDefaultGrade) {
			continue
		}
		for c := range min(len(head.Cells), labelColumns) {
			labels := map[string]bool{}
			for _, r := range rows[i+1 : min(len(rows), i+below)] {
				labels[scale.GradeKey(r.Cell(c))] = true
			}
			matched := map[string]bool{}
			for k := c + 1; k < len(head.Cells); k++ {
				cell := head.Cells[k]
				numbers := i+1 < len(rows) && (table.IsNumber(rows[i+1].Cell(k)) || table.IsMissing(rows[i+1].Cell(k)))
				if cell != "" && numbers && labels[scale.GradeKey(cell)] && !terms.IsDefaultGrade(cell) {
					matched[cell] = true
				}
			}
			// A header's default stands over numbers; a loan's status stands over other words.
			at := slices.IndexFunc(head.Cells[c+1:], terms.IsDefaultGrade)
			if len(matched) >= 2 && at >= 0 && (table.IsNumber(rows[i+1].Cell(c+1+at)) || table.IsMissing(rows[i+1].Cell(c+1+at))) &&
				!slices.ContainsFunc(head.Cells, func(cell string) bool { return cell == "0" }) {
				return true
			}
		}
	}
	return false
}

// LooseNumber reads a number before the decimal mark is settled. It serves evidence only.
func LooseNumber(cell string, whole bool) (float64, bool) {
	if whole {
		cell = strings.ReplaceAll(strings.ReplaceAll(strings.TrimSuffix(strings.TrimSuffix(cell, ".00"), ".0"), ".", ""), ",", "")
	}
	return table.ParseTyped(cell, whole)
}
