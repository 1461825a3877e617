package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// marks is what the cells say about the decimal mark.
type marks struct {
	points, commas int    // cells that can only be read with that mark, such as 0,323
	doubtful       string // one that can be read with either, such as 2,153
	hint           byte   // the mark of a cell such as 402.0, which needs no decision
	outsideCounts  bool   // such a cell stands in a column that need not be whole
}

func weighMarks(rows []Row, columns, whole []int) (m marks) {
	for _, r := range rows {
		for _, c := range columns {
			cell := r.Cell(c)
			if strings.IndexByte(cell, '.') < 0 && strings.IndexByte(cell, ',') < 0 {
				continue
			}
			asPoint, point := lex.ParseNumber(cell, '.')
			asComma, comma := lex.ParseNumber(cell, ',')
			if point && comma && asPoint.Percent && asPoint.Value != asComma.Value {
				point, comma = strings.Contains(cell, "."), strings.Contains(cell, ",")
			}
			switch {
			case point && comma && asPoint.Value == asComma.Value:
				m.hint = cell[strings.LastIndexAny(cell, ".,")]
			case point && comma:
				m.doubtful, m.outsideCounts = cell, m.outsideCounts || !slices.Contains(whole, c)
			case point:
				m.points++
			case comma:
				m.commas++
			}
		}
		if m.points+m.commas > 5000 {
			break
		}
	}
	return m
}

func (m marks) unsettled() bool { return m.points+m.commas == 0 && m.hint == 0 && m.doubtful != "" }

// decimal is the likelier mark. A doubtful one is a thousands mark in counts,
// and if it is a comma in a comma-separated file.
func (m marks) decimal(separator string) byte {
	comma := m.commas > m.points || m.points == 0 && m.hint == ','
	if hasComma := strings.Contains(m.doubtful, ","); m.unsettled() {
		comma = hasComma != (!m.outsideCounts || hasComma && separator == "commas")
	}
	if comma {
		return ','
	}
	return '.'
}

// DecideDecimal settles the decimal mark for the given columns of the rows.
// Those listed in whole hold counts.
func (t *Table) DecideDecimal(rows []Row, columns, whole []int) {
	m := weighMarks(rows, columns, whole)
	guess := "point"
	if m.decimal(t.separator) == ',' {
		guess = "comma"
	}
	if t.decimal = '.'; t.Guess("decimal", "Decimal mark", guess, "point", "comma") == "comma" {
		t.decimal = ','
		t.Say("decimal comma")
	}
	if !m.unsettled() || t.Overridden("decimal") {
		return
	}
	under := func(mark byte) string {
		n, _ := lex.ParseNumber(m.doubtful, mark)
		return strconv.FormatFloat(n.Value, 'f', -1, 64)
	}
	taken := Quote(m.doubtful) + " was read as " + under(t.decimal)
	// Counts have no decimals, and who separates by commas writes a decimal point.
	if !m.outsideCounts || t.separator == "commas" {
		t.Note(taken + ". Nothing in the table settles the decimal mark; change it if that is wrong.")
		return
	}
	t.Doubt(taken+", but it could be "+under('.'+','-t.decimal)+". Which is the decimal mark?", "decimal",
		guess, map[string]string{"point": "comma", "comma": "point"}[guess])
}

// Number reads a cell, which may be missing. what names the number expected.
func (t *Table) Number(r Row, c int, what string) (Number, error) {
	cell := r.Cell(c)
	if n, ok := lex.ParseNumber(cell, t.decimal); ok {
		return n, nil
	}
	if IsMissing(cell) || cell == "ND" { // the Federal Reserve's "no data", which elsewhere may be a name
		return Number{Value: math.NaN(), Dash: lex.IsDash(cell)}, nil
	}
	message := Quote(cell) + " is not a number; expected " + what
	if IsNumber(cell) {
		message = Quote(cell) + " does not use the decimal mark (" + string(t.decimal) + ") of the rest of the table"
	}
	return Number{}, t.Fault(r, c, message)
}
