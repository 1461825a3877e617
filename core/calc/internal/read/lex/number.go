package lex

import (
	"math"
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

// IsDash reports whether a cell is a lone dash.
func IsDash(cell string) bool {
	return cell == "-" || cell == "–" || cell == "—" || cell == "−" || cell == "--"
}

// IsMissing reports whether a cell is blank or a mark for a missing value.
func IsMissing(cell string) bool {
	if cell == "" || IsDash(cell) {
		return true
	}
	if strings.HasPrefix(cell, "#N/A ") { // Bloomberg adds the reason
		return true
	}
	if len(cell) > 8 || strings.IndexByte("nN#.:kK<\\\xe2", cell[0]) < 0 {
		return false
	}
	switch strings.ToLower(cell) {
	case "na", "#n/a", "n/a", ".", "..", "n.a.", "nan", "null", "none", "#nv", "#n/d", "n/d", "n.d.", "k.a.", "<na>", "#n/a n/a", `\n`,
		":", "...", "…":
		return true
	}
	return false
}

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "‘", "'", "€", "", "£", "", "$", "", "％", "%")

// ParseNumber reads a number with the given decimal mark. Thousands marks must
// stand between groups of three digits.
func ParseNumber(cell string, decimal byte) (n Number, ok bool) {
	if v, decimals, ok := parseSimple(cell, decimal); ok {
		return Number{Value: v, Decimals: decimals}, true
	}
	if len(cell) > 64 || !hasDigit(cell) || cell[0]|0x20 >= 'a' && cell[0]|0x20 <= 'z' {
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
	if !AllDigits(whole + fraction) {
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

// AllDigits reports whether a text is one or more digits.
func AllDigits(text string) bool {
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
	if text = Clean(text); !whole && !strings.Contains(text, ".") && strings.Count(text, ",") == 1 {
		marks = marks[1:]
	}
	for _, mark := range marks {
		if n, ok := ParseNumber(text, mark); ok && n.Percent {
			return n.Value / 100, true
		} else if ok {
			return n.Value, true
		}
	}
	return 0, false
}

// Kind sorts cells for finding a table's structure.
type Kind int

// The kinds of cell.
const (
	Blank Kind = iota // or a mark for a missing value
	Value             // a number or a period
	Text
)

// IsNumber reports whether the cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	_, ok := ParseNumber(cell, '.')
	if !ok {
		_, ok = ParseNumber(cell, ',')
	}
	return ok
}

// KindOf sorts a cell.
func KindOf(cell string) Kind {
	switch {
	case IsMissing(cell):
		return Blank
	case IsNumber(cell) || IsPeriod(cell):
		return Value
	}
	return Text
}

func hasDigit(text string) bool {
	for i := range len(text) {
		if text[i] >= '0' && text[i] <= '9' {
			return true
		}
	}
	return false
}
