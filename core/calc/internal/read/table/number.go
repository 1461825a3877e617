package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Number is a cell read as a number.
type Number struct {
	Value    float64 // as written; NaN where missing
	Percent  bool    // it carries a % sign
	Dash     bool    // a lone dash: zero in counts, otherwise missing
	Decimals int
}

// Missing reports whether the cell holds no number.
func (n Number) Missing() bool { return math.IsNaN(n.Value) }

func isDash(cell string) bool {
	return cell == "-" || cell == "–" || cell == "—" || cell == "−" || cell == "--"
}

// IsMissing reports whether a cell is blank or a mark for a missing value.
func IsMissing(cell string) bool {
	if cell == "" || isDash(cell) {
		return true
	}
	if cell[0] >= '0' && cell[0] <= '9' || len(cell) > 8 {
		return false
	}
	switch strings.ToLower(cell) {
	case "na", "#n/a", "n/a", ".", "..", "n.a.", "nan", "null", "none", "#nv", "#n/d", "n/d", "n.d.", "k.a.", "<na>", "#n/a n/a", `\n`:
		return true
	}
	return false
}

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "‘", "'", "€", "", "£", "", "$", "", "％", "%")

// parseNumber reads a number with the given decimal mark. Thousands marks must
// stand between groups of three digits.
func parseNumber(cell string, decimal byte) (n Number, ok bool) {
	if v, decimals, ok := parseSimple(cell, decimal); ok {
		return Number{Value: v, Decimals: decimals}, true
	}
	if len(cell) > 64 || !strings.ContainsAny(cell, "0123456789") {
		return n, false
	}
	cell = strings.TrimSpace(typography.Replace(cell))
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' {
		cell = "-" + strings.TrimSpace(cell[1:len(cell)-1])
	}
	if cell, n.Percent = strings.CutSuffix(cell, "%"); n.Percent {
		cell = strings.TrimSpace(cell)
	}
	if len(cell) > 1 && cell[len(cell)-1] == '-' { // as SAP writes a minus
		cell = "-" + cell[:len(cell)-1]
	}
	sign, exponent := "", ""
	if cell != "" && (cell[0] == '-' || cell[0] == '+') {
		sign, cell = cell[:1], cell[1:]
	}
	if at := strings.IndexAny(cell, "eE"); at >= 0 {
		cell, exponent = cell[:at], cell[at:]
	}
	if at := strings.LastIndexAny(cell, ".,"); at >= 0 && (exponent != "" || cell[at+1:] == "0") {
		decimal = cell[at] // 1.5e3 and 402.0 mean the same under either convention
	}
	whole, fraction, _ := strings.Cut(cell, string(decimal))
	if at := strings.IndexAny(whole, ",.' "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for i, g := range groups[1:] {
			// India groups in twos above the last three.
			if len(g) != 3 && (len(g) != 2 || i == len(groups)-2 || whole[at] != ',') {
				return n, false
			}
		}
		if at == 0 || at > 3 || whole[0] == '0' {
			return n, false
		}
		whole = strings.Join(groups, "")
	}
	if !allDigits(whole + fraction) {
		return n, false
	}
	v, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	power, _ := strconv.Atoi(strings.TrimLeft(exponent, "eE"))
	n.Value, n.Decimals = v, len(fraction)-power
	return n, err == nil && math.Abs(v) < 1e100 && !strings.Contains(exponent, "_")
}

// parseSimple reads the common case, such as -12.5, without allocating. With
// at most 15 digits the one division is correctly rounded.
func parseSimple(cell string, decimal byte) (v float64, decimals int, ok bool) {
	var mantissa int64
	digits, scale, marked := 0, 1.0, false
	for i := range len(cell) {
		switch c := cell[i]; {
		case c >= '0' && c <= '9':
			mantissa, digits = mantissa*10+int64(c-'0'), digits+1
			if marked {
				scale, decimals = scale*10, decimals+1
			}
		case c == decimal && !marked:
			marked = true
		case c == '-' && i == 0:
			scale = -1
		default:
			return 0, 0, false
		}
	}
	return float64(mantissa) / scale, decimals, digits > 0 && digits <= 15
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// ParseTyped reads a number typed into a form or on the command line, where a
// lone comma is a decimal mark unless whole says otherwise. 5% gives 0.05.
func ParseTyped(text string, whole bool) (float64, bool) {
	marks := []byte{'.', ','}
	if text = clean(text); !whole && !strings.Contains(text, ".") && strings.Count(text, ",") == 1 {
		marks = marks[1:]
	}
	for _, mark := range marks {
		if n, ok := parseNumber(text, mark); ok && n.Percent {
			return n.Value / 100, true
		} else if ok {
			return n.Value, true
		}
	}
	return 0, false
}

// kind sorts cells for finding a table's structure.
type kind int

const (
	missing kind = iota
	value        // a number or a period
	word
)

// IsNumber reports whether the cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	_, ok := parseNumber(cell, '.')
	if !ok {
		_, ok = parseNumber(cell, ',')
	}
	return ok
}

func kindOf(cell string) kind {
	switch {
	case IsMissing(cell):
		return missing
	case IsNumber(cell) || IsPeriod(cell):
		return value
	}
	return word
}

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
			asPoint, point := parseNumber(cell, '.')
			asComma, comma := parseNumber(cell, ',')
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
	if n, _ := parseNumber(m.doubtful, t.decimal); m.unsettled() && !t.Overridden("decimal") {
		t.Note(Quote(m.doubtful) + " was read as " + strconv.FormatFloat(n.Value, 'f', -1, 64) +
			". Nothing in the table settles the decimal mark; change it if that is wrong.")
	}
}

// Number reads a cell, which may be missing. what names the number expected.
func (t *Table) Number(r Row, c int, what string) (Number, error) {
	cell := r.Cell(c)
	if n, ok := parseNumber(cell, t.decimal); ok {
		return n, nil
	}
	if IsMissing(cell) {
		return Number{Value: math.NaN(), Dash: isDash(cell)}, nil
	}
	message := Quote(cell) + " is not a number; expected " + what
	if IsNumber(cell) {
		message = Quote(cell) + " does not use the decimal mark (" + string(t.decimal) + ") of the rest of the table"
	}
	return Number{}, t.Fault(r, c, message)
}
