package xlsx

import (
	"archive/zip"
	"math"
	"strconv"
	"strings"
	"time"
)

// format is what a number format says about a number's meaning. Currencies,
// thousands marks and rounding say nothing.
type format uint8

const (
	plain       format = iota
	percent            // 0.02 shows as 2%
	percentSign        // 2 shows as 2%: the sign is only a label
	basisPoints        // 200 shows as 200 bp
	scaled             // 2000 shows as 2, in thousands
	date
	clock
)

// readFormats returns the format of each cell style.
func readFormats(part *zip.File) ([]format, error) {
	custom := map[int]format{}
	var ids []int
	err := walk(part, func(e element) {
		switch e.Name.Local {
		case "numFmts": // conditional styles have numFmt elements too
			e.within(func(f element) { custom[f.number("numFmtId")] = parseFormat(f.attr("formatCode")) })
		case "cellXfs":
			e.within(func(style element) {
				if style.Name.Local == "xf" {
					ids = append(ids, style.number("numFmtId"))
				}
			})
		}
	})
	formats := make([]format, len(ids))
	for i, id := range ids {
		f, defined := custom[id]
		if !defined {
			f = builtIn(id)
		}
		formats[i] = f
	}
	return formats, err
}

// builtIn follows ECMA-376 part 1, 18.8.30, with its East Asian and Thai formats.
func builtIn(id int) format {
	in := func(from, to int) bool { return id >= from && id <= to }
	switch {
	case in(9, 10), in(67, 68):
		return percent
	case in(18, 21), in(32, 33), in(45, 47), in(75, 76), in(78, 80):
		return clock
	case in(14, 22), in(27, 36), in(50, 58), in(71, 81):
		return date
	}
	return plain
}

// splitFormat separates a format's symbols from its literal text, in the first
// section that shows a value. Colours, conditions, locales and padding are dropped.
func splitFormat(code string) (symbols, literal string) {
	var active, quoted []rune
	var closer, escape rune
	for _, r := range strings.ToLower(code) {
		switch {
		case escape != 0:
			if escape == '\\' {
				quoted = append(quoted, r)
			}
			escape = 0
		case closer != 0 && r == closer:
			closer = 0
		case closer == '"':
			quoted = append(quoted, r)
		case closer != 0:
		case r == '"':
			closer = '"'
		case r == '[':
			closer = ']'
		case r == '\\' || r == '_' || r == '*':
			escape = r
		case r == ';' && strings.ContainsAny(string(active), "0#?ymdhsg"):
			return string(active), string(quoted)
		case r == ';':
			active, quoted = nil, nil
		default:
			active = append(active, r)
		}
	}
	return string(active), string(quoted)
}

func parseFormat(code string) format {
	symbols, literal := splitFormat(code)
	symbols, literal = strings.ReplaceAll(symbols, "general", "#"), strings.TrimSpace(literal)
	last := strings.LastIndexAny(symbols, "0#?")
	numeric := last >= 0 && !strings.Contains(symbols, "s.0") // fractions of a second
	switch {
	case strings.Contains(symbols, "%"):
		return percent
	case numeric && strings.Contains(literal, "%"):
		return percentSign
	case numeric && (literal == "bp" || literal == "bps"):
		return basisPoints
	case numeric && (strings.HasPrefix(symbols[last+1:], ",") || strings.Contains(symbols, ",.")):
		return scaled
	case numeric:
		return plain
	case strings.ContainsAny(symbols, "yd"):
		return date
	case strings.ContainsAny(symbols, "hs:"):
		return clock
	case strings.Contains(symbols, "m"):
		return date
	}
	return plain
}

// cell writes a stored number with all its digits.
func (f format) cell(v float64, from1904 bool) Cell {
	switch f {
	case percent:
		return Cell{Kind: Percent, Text: Decimal(v, 2) + "%"}
	case percentSign:
		return Cell{Kind: Number, Text: Decimal(v, 0) + "%"}
	case basisPoints:
		return Cell{Kind: Number, Text: Decimal(v, -2) + "%"}
	case scaled:
		return Cell{Kind: Scaled, Text: Decimal(v, 0)}
	case date, clock:
		if text, ok := calendar(v, from1904, f == clock); ok {
			return Cell{Kind: Date, Text: text}
		}
	}
	return Cell{Kind: Number, Text: Decimal(v, 0)}
}

// Decimal writes v × 10^shift. It moves the decimal point, so that 0.07 gives 7 and not 7.000000000000001.
func Decimal(v float64, shift int) string {
	if v == 0 {
		return "0"
	}
	if shift != 0 {
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		v, _ = strconv.ParseFloat(digits+"e"+strconv.Itoa(power+shift), 64)
	}
	if size := math.Abs(v); size < 1e-20 || size > 1e20 {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// calendar writes a serial day in ISO form, with its time of day if it has one.
func calendar(serial float64, from1904, timeOnly bool) (text string, ok bool) {
	const lastDay, day1970, day1904, secondsPerDay = 2958465, 25569, 1462, 86400
	if serial < 0 || serial > lastDay {
		return "", false
	}
	layout := time.DateTime
	switch {
	case serial < 1 && (timeOnly || !from1904): // Excel shows day 0 as 00/01/1900, which is no date
		if !timeOnly && serial == 0 {
			return "", true
		}
		layout = time.TimeOnly
	case from1904:
		serial += day1904
	case serial < 60: // Excel counts a 29 February 1900
		serial++
	}
	seconds := int64(math.Round(serial * secondsPerDay))
	if layout == time.DateTime && seconds%secondsPerDay == 0 {
		layout = time.DateOnly
	}
	return time.Unix(seconds-day1970*secondsPerDay, 0).UTC().Format(layout), true
}
