package pddata

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Path is one scenario's factor, year by year. With no values it takes no view.
type Path struct {
	Name   string
	Weight float64 // NaN without a column of weights
	Values []float64
}

// The limits of scenarios: their factor in standard deviations, their number and their years.
const MaxFactor, MaxPaths, MaxYears = 10, 12, 50

const (
	weightWords table.Vocabulary = "weight*|wt|share|probab*|prob|gewicht*|wahrscheinlich*|poids|peso|likelihood"
	nameWords   table.Vocabulary = "scenari*|szenari*|escenario*|name|case|path"

	headerExample = "scenario, weight, year 1, year 2"
)

var yearTitle = lex.Pattern(`(?i)^(year|yr|y|fy|t\+?|jahr|ann[eé]e|an|a[nñ]o|anno)?[ _]?(\d{1,4})$`)

// ReadPaths reads a header, and a row for each scenario: its name, perhaps its weight, and the factor in each year.
func ReadPaths(t *table.Table) ([]Path, error) {
	header, weights := t.Rows[0], -1
	if len(t.Rows) < 2 || len(t.Rows) > MaxPaths+1 || len(header.Cells) > MaxYears+2 {
		return nil, fmt.Errorf("scenarios need a header and 1 to %d rows, of up to %d years", MaxPaths, MaxYears)
	}
	if first := header.Cell(0); first != "" && !nameWords.In(first) {
		return nil, t.Fault(header, 0, "the first row must be a header, such as "+headerExample)
	}
	before := -1
	for c := 1; c < len(header.Cells); c++ {
		title := header.Cell(c)
		parts := yearTitle().FindStringSubmatch(title)
		switch {
		case title == "" && !slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.Cell(c) != "" }):
		case weightWords.In(title) && weights < 0:
			weights = c
		case parts == nil:
			return nil, t.Fault(header, c, table.Quote(title)+" is neither the weight nor a year; the header must be like "+headerExample)
		default:
			year, _ := strconv.Atoi(parts[2]) // four digits at most
			if before >= 0 && year != before+1 || before < 0 && year != 1 && year < 1900 {
				return nil, t.Fault(header, c, "the years must follow one another, from year 1 or a calendar year")
			}
			before = year
		}
	}
	var paths []Path
	var seen panel.Names
	sum := 0.0
	for _, row := range t.Rows[1:] {
		if known := len(seen.List); row.Cell(0) == "" || seen.Add(row.Cell(0)) < known {
			t.Bad(t.Fault(row, 0, "each scenario needs a name of its own"))
		}
		if slices.ContainsFunc(row.Cells[min(len(row.Cells), len(header.Cells)):], func(cell string) bool { return cell != "" }) {
			t.Bad(t.Fault(row, len(header.Cells), "this column has no title"))
		}
		p := readPath(t, row, weights)
		paths, sum = append(paths, p), sum+p.Weight
	}
	for i := 0; sum > 1.5 && i < len(paths); i++ { // whole percentages
		paths[i].Weight /= 100
	}
	t.Lead(table.Several(len(paths), "scenario"))
	return paths, t.BadCells()
}

func readPath(t *table.Table, row table.Row, weights int) Path {
	p, ended := Path{Name: row.Cell(0), Weight: math.NaN()}, false
	for c := 1; c < max(len(row.Cells), weights+1); c++ {
		switch v, ok := table.ParseTyped(row.Cell(c), false); {
		case c == weights:
			if p.Weight = v; !ok || v < 0 {
				t.Bad(t.Fault(row, c, "the weight is missing, or not a number of 0 or more"))
			}
		case row.Cell(c) == "":
			ended = true
		case ended:
			t.Bad(t.Fault(row, c, "a year before this one is blank"))
		case !ok || math.Abs(v) > MaxFactor || strings.Contains(row.Cell(c), "%"):
			t.Bad(t.Fault(row, c, table.Quote(row.Cell(c))+" is not a factor in standard deviations, from −10 to 10"))
		default:
			p.Values = append(p.Values, v)
		}
	}
	return p
}
