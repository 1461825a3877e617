package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// Frame is a table's header and body, without the titles, totals and notes round them.
type Frame struct {
	*Table
	Head    []Row // up to three rows, top first
	Titles  []Row // what stands above them
	Body    []Row
	Columns []Column
}

// Column describes a column of the body, from a sample of its rows.
type Column struct {
	Index    int
	Title    string // from the header, with a merged upper row where names repeat
	Empty    bool
	Values   bool    // mostly numbers or periods
	Periods  bool    // nearly all calendar periods
	Counter  bool    // counts the rows from 0 or 1
	Whole    bool    // numbers with no fraction
	Percent  bool    // some carry a % sign
	Distinct int     // different cells in the sample
	Typical  float64 // the median number

	Least, Most              float64
	Sampled, Filled, Numbers int      // rows in the sample, cells that are not missing, and numbers
	Rising                   bool     // its numbers never fall
	Levels                   []string // the first different cells
}

// Unique reports whether no cell repeats.
func (c Column) Unique() bool { return c.Distinct == c.Filled }

// LikeID reports whether the column looks like a key: whole numbers that differ in every row, and rise.
func (c Column) LikeID() bool { return c.Counter || c.Whole && c.Unique() && c.Rising && c.Filled >= 5 }

// Sample returns rows spread evenly over the body, for weighing evidence.
func (f *Frame) Sample() []Row { return sample(f.Body) }

// TotalWords label a row or column that adds others up.
const TotalWords Vocabulary = "total|totals|grand total|subtotal|sub total|sum|summe|gesamt|insgesamt|gesamtergebnis|totale|totaux|" +
	"total general|somme|suma|somma|average|mean|mittelwert|durchschnitt|moyenne|promedio|totaal|eindtotaal|subtotaal|totalt|" +
	"razem|ogolem|celkem|toplam|yhteensa|osszesen"

const noteWords Vocabulary = "source*|note*|quelle*|fuente*|fonte*|hinweis*|nota*|generated|exported|created|copyright|rows"

// sample returns rows spread evenly over the table, fewer when they are wide.
func sample(rows []Row) []Row {
	if len(rows) == 0 {
		return nil
	}
	most := max(24, min(600, 100_000/len(rows[len(rows)/2].Cells)))
	if len(rows) <= most {
		return rows
	}
	picked := make([]Row, most)
	for i := range picked {
		picked[i] = rows[i*(len(rows)-1)/(most-1)]
	}
	return picked
}

// shape tells the body's rows from the rest by the columns that hold values.
type shape struct {
	values []bool
	filled int // the usual number of cells in a row
}

func shapeOfRows(rows []Row) shape {
	var lead []int // values less words, by column
	var filled []int
	for _, r := range sample(rows) {
		lead = append(lead, make([]int, max(0, len(r.Cells)-len(lead)))...)
		kinds := make([]kind, len(r.Cells))
		for c, cell := range r.Cells {
			kinds[c] = lex.KindOf(cell)
		}
		if r.Filled() < 2 || !slices.Contains(kinds, value) {
			continue
		}
		filled = append(filled, r.Filled())
		for c, k := range kinds {
			lead[c] += [...]int{missing: 0, value: 3, word: -2}[k]
		}
	}
	s := shape{values: make([]bool, len(lead))}
	for c, n := range lead {
		s.values[c] = n > 0
	}
	if slices.Sort(filled); len(filled) > 0 {
		s.filled = filled[len(filled)/2]
	}
	return s
}

// count tallies a row's cells in the value columns. A word with a digit in it,
// such as 1O, may be a mistyped value, and counts as garbled.
func (s shape) count(r Row) (values, words, garbled int) {
	for c, cell := range r.Cells[:min(len(r.Cells), len(s.values), 200)] {
		if !s.values[c] {
			continue
		}
		switch k := lex.KindOf(cell); {
		case k == value:
			values++
		case k == word && cell[0] >= '0' && cell[0] <= '9':
			garbled++
		case k == word:
			words++
		}
	}
	return values, words, garbled
}

// firstBodyRow finds the first row that has its values and is about as full as the rest.
func (s shape) firstBodyRow(rows []Row) int {
	first := slices.IndexFunc(rows, func(r Row) bool {
		values, words, _ := s.count(r)
		return values > words && 2*r.Filled() > s.filled
	})
	first = s.pastMetadata(rows, first)
	// A sparse start, as when most firms list later, or a mistyped one still belongs to the body.
	for lead := slices.Index(s.values, true); first > 1; first-- {
		if _, words, _ := s.count(rows[first-1]); words > 0 && !s.isHeader(rows, first-2) || lex.KindOf(rows[first-1].Cell(lead)) != value {
			break
		}
	}
	return first
}

// pastMetadata skips lines such as "Multiplier:,1,1" that a download puts among its header lines, above the first date.
func (s shape) pastMetadata(rows []Row, first int) int {
	const mostLines = 15
	if first < 0 || !s.values[0] || lex.KindOf(rows[first].Cell(0)) != word {
		return first
	}
	for i := first + 1; i < min(len(rows), first+mostLines); i++ {
		if lead := rows[i].Cell(0); lex.KindOf(lead) == value {
			if IsPeriod(lead) && i-1 > first && s.isHeader(rows, i-1) && !periodsAcross(rows[first]) {
				return i
			}
			break
		}
	}
	return first
}

// periodsAcross reports whether a row's values are a run of periods, so that
// it is the header of a table with its years across.
func periodsAcross(r Row) bool {
	var periods []Period
	for _, cell := range r.Cells {
		p, ok := ParsePeriod(cell, true)
		if !ok {
			p, ok = ParsePeriod(cell, false)
		}
		if year := lex.FiscalYear(cell); !ok && year != 0 {
			p, ok = Period{Unit: Year, N: year}, true
		}
		switch {
		case ok && !(lex.AllDigits(cell) && len(cell) == 5):
			periods = append(periods, p)
		case IsNumber(cell):
			return false
		}
	}
	gaps := Gaps(periods)
	return len(periods) >= 2 && (len(periods) > 2 || periods[0].Unit == Year) && len(gaps) == len(periods)-1 &&
		(periods[0].Unit != Year || gaps[len(gaps)/2] <= 2)
}

// Frame finds the header and the body. A table with its periods across is
// turned on its side first. With namedTotal, a dated row may belong to
// something called Total, such as a firm.
func (t *Table) Frame(namedTotal bool) (*Frame, error) {
	s := shapeOfRows(t.Rows)
	first := s.firstBodyRow(t.Rows)
	if first < 0 {
		return nil, t.Fault(t.Rows[0], -1, "no rows of numbers were found; the data starts with "+Quote(t.Rows[0].Text()))
	}
	if periodsAcross(t.Rows[first]) && first+1 < len(t.Rows) && !periodsAcross(t.Rows[first+1]) {
		return t.transposed(first, namedTotal)
	}
	// Firms or groups may be named by numbers; then only the first title is a word.
	_, words, _ := s.count(t.Rows[first])
	if words > 0 && !s.isHeader(t.Rows, first-1) && lex.KindOf(t.Rows[first].Cell(slices.Index(s.values, true))) == word {
		first++
	}
	if first > 1 && isUnits(t.Rows[first-1]) && s.isHeader(t.Rows, first-2) {
		first = t.absorbUnits(first - 1)
	}
	guess := "none"
	if s.isHeader(t.Rows, first-1) {
		guess = strconv.Itoa(t.Rows[first-1].Line)
	}
	choices := []string{"none"}
	for _, r := range t.Rows[max(0, first-20):min(len(t.Rows), first+3)] {
		choices = append(choices, strconv.Itoa(r.Line))
	}
	guess = t.Guess("header", "Header line", guess, choices...)
	f := &Frame{Table: t}
	top := first
	if line, err := strconv.Atoi(guess); err == nil {
		first = 1 + slices.IndexFunc(t.Rows, func(r Row) bool { return r.Line == line })
		top = first - 1
		for top > 0 && first-top < 3 && t.Rows[top-1].Line+1 == t.Rows[top].Line &&
			(t.Rows[top-1].Filled() > 1 || t.Rows[top-1].Cell(0) == "") {
			top--
		}
	} else {
		t.headless = true
		t.Say("no header")
		if t.Overridden("header") && first > 0 && t.Rows[first-1].Filled() > 1 {
			first, top = first-1, first-1
		}
	}
	f.Titles, f.Head = t.Rows[:top], append(f.Head, t.Rows[top:first]...)
	if top > 0 {
		t.Say(Several(top, "title line") + " ignored")
	}
	if err := f.gatherBody(t.Rows[first:], s, namedTotal); err != nil {
		return nil, err
	}
	return f, f.describe()
}

const unitWords Vocabulary = "%|#|in %|percent|pct|bp|bps|count|number|units|unit|n|eur|usd|gbp|chf|years|year|yyyy|date|text"

var thousands = lex.Pattern(`(?i)(?:\bin )?(?:\B['’]000s?\b|\b000'?s\b|\b(?:thousands|tsd|tausend|milliers|migliaia)\b\.?)|` +
	`\((?:000|k|thousand)\)|\bin thousand\b|(?:\b(?:in|en|x)|×) ?1[.,' ]?000s?\b|\ben miles\b`)

// ThousandsMark returns the part of a title that says that its numbers are in thousands, or nothing.
// A leading TSD in capitals is a name.
func ThousandsMark(title string) string {
	if rest, named := strings.CutPrefix(title, "TSD "); named {
		title = rest
	}
	return thousands().FindString(title)
}

// isUnits reports whether a row holds nothing but units, such as "(%)".
func isUnits(r Row) bool {
	return !slices.ContainsFunc(r.Cells, func(cell string) bool {
		return cell != "" && !lex.IsDash(cell) && !unitWords.Is(cell) && cell != "‰" && ThousandsMark(cell) != cell &&
			!strings.ContainsAny(cell[:1], "([")
	})
}

// absorbUnits removes row i, a row of units, and keeps its marks of scale in
// the header above. It returns i, which is now the first row of the body.
func (t *Table) absorbUnits(i int) int {
	for c, unit := range t.Rows[i].Cells {
		scales := Vocabulary("%|percent|pct|bp|bps").In(unit) || strings.Contains(unit, "‰") || ThousandsMark(unit) != ""
		if header := t.Rows[i-1].Cells; c < len(header) && scales {
			header[c] += " (" + strings.Trim(unit, "()[]") + ")"
		}
	}
	t.Say("a row of units")
	t.Rows = slices.Delete(t.Rows, i, i+1)
	return i
}

func (s shape) isHeader(rows []Row, i int) bool {
	if i < 0 {
		return false
	}
	_, words, garbled := s.count(rows[i])
	return words+garbled > 0 && (rows[i].Filled() > 1 || rows[i].Cell(0) == "") && 2*rows[i].Filled() >= s.filled
}

// transposed frames the table turned on its side, from its row of periods on.
func (t *Table) transposed(top int, namedTotal bool) (*Frame, error) {
	header := t.Rows[top]
	rows := t.Rows[top:]
	for len(rows) > 1 && !slices.ContainsFunc(rows[len(rows)-1].Cells[1:], IsNumber) {
		rows = rows[:len(rows)-1] // notes below
	}
	if len(rows)*len(header.Cells) > MaxBytes/2 {
		return nil, ErrTooLarge
	}
	var lines []int
	for _, r := range rows {
		if lines = append(lines, r.Line); reach(r) > len(header.Cells) {
			return nil, t.Fault(r, len(header.Cells), "the row has more cells than there are periods")
		}
	}
	f := &Frame{Table: t}
	t.lines, t.Rows = lines, nil
	for c := range header.Cells {
		row := Row{Line: c + 1}
		for _, r := range rows {
			row.Cells = append(row.Cells, r.Cell(c))
		}
		switch {
		case IsPeriod(row.Cells[0]) || TotalWords.Is(row.Cells[0]):
			t.Rows = append(t.Rows, row)
		case row.Filled() > 1 && !counts(rows[1:], c):
			if IsNumber(row.Cells[1]) && t.Rows != nil {
				t.Rows = append(t.Rows, row) // to be refused as a period
			} else if t.Rows == nil || f.Head == nil || f.Head[0].Line > t.Rows[0].Line {
				f.Head = append(f.Head, row)
			} else {
				t.Say(Quote(row.Cells[0]) + " ignored")
			}
		}
	}
	t.Say("periods across")
	if err := f.gatherBody(t.Rows, shapeOfRows(t.Rows), namedTotal); err != nil {
		return nil, err
	}
	return f, f.describe()
}
