package table

import (
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// basisPoints reads a cell such as "45bp", unless its value hangs on the decimal mark.
func basisPoints(cell string) (n Number, ok bool) {
	if len(cell) < 3 || cell[0] > '9' || cell[len(cell)-1] < 'P' {
		return n, false
	}
	bare, found := strings.CutSuffix(strings.TrimSuffix(strings.ToLower(cell), "s"), "bp")
	if !found {
		return n, false
	}
	n, point := lex.ParseNumber(bare, '.')
	other, comma := lex.ParseNumber(bare, ',')
	if !point {
		n = other
	}
	return n, (point || comma) && !n.Percent && (!comma || n.Value == other.Value)
}

// convertBasisPoints rewrites cells such as "45bp" in percent. It leaves a column that also
// has numbers without a unit, which would then pass for percent.
func (t *Table) convertBasisPoints() {
	marked := map[int]bool{}
	for _, r := range t.Rows {
		for c, cell := range r.Cells {
			if _, ok := basisPoints(cell); ok {
				marked[c] = true
			}
		}
	}
	if len(marked) == 0 {
		return
	}
	var columns []int
	for _, r := range t.Rows {
		for c, cell := range r.Cells {
			if c == len(columns) {
				columns = append(columns, c)
			}
			if marked[c] && IsNumber(cell) && !strings.HasSuffix(cell, "%") {
				delete(marked, c)
			}
		}
	}
	mark := string(weighMarks(t.Rows[:min(len(t.Rows), 1000)], columns, nil).decimal(t.separator))
	for _, r := range t.Rows {
		for c, cell := range r.Cells {
			if n, ok := basisPoints(cell); ok && marked[c] {
				r.Cells[c] = strings.Replace(strconv.FormatFloat(n.Value/100, 'f', min(max(n.Decimals, 0), 15)+2, 64), ".", mark, 1) + "%"
			}
		}
	}
	if len(marked) > 0 {
		t.Say("basis points turned into percent")
	}
}
