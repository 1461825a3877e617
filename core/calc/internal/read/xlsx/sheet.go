package xlsx

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Text    Kind = iota // or nothing; TRUE and FALSE too
	Number              // written with a decimal point, and with % where its format adds that unit
	Percent             // a fraction that is shown, and written, in percent
	Scaled              // a number that is shown in thousands or millions, and written in full
	Date                // written as in 2008-09-30, 2008-09-30 16:30:00 or 16:30:00
	Error               // such as #DIV/0!
	Unsaved             // a formula whose value is not in the file
)

// Cell is a cell's meaning as text.
type Cell struct {
	Text   string
	Kind   Kind
	Merged bool // it repeats the cell above, with which it is merged
}

// Numeric reports whether the cell holds a stored number that is no date.
func (c Cell) Numeric() bool { return c.Kind == Number || c.Kind == Percent || c.Kind == Scaled }

// Row is a row that is not blank.
type Row struct {
	Line   int
	Hidden bool // by hand, by a filter or in a closed group
	Cells  []Cell
}

// Grid is the content of a sheet.
type Grid struct {
	Rows          []Row
	HiddenColumns []int // from 0, in order
}

// sheetReader gathers a grid.
type sheetReader struct {
	*Book
	Grid
	line, column int // of the last row, and of the next cell
	cells, size  int
	merges       []area
	hidden       [maxColumns + 1]int // the ranges of hidden columns that start here, less those that have ended
	zeros        [][2]int            // the index in Rows, and the column, of each formula that has the value 0
	computed     bool                // some formula has another value
}

// Read returns the content of the sheet with the given index.
func (b *Book) Read(sheet int) (Grid, error) {
	if err := b.load(); err != nil {
		return Grid{}, err
	}
	others := -b.spans[sheet]
	for _, cells := range b.spans {
		others += cells
	}
	if others > maxBookCells {
		return Grid{}, errBookCells
	}
	r := &sheetReader{Book: b}
	err := walk(b.Sheets[sheet].part, r.visit)
	if err == nil {
		r.dropPlaceholders()
		err = r.merge()
	}
	b.spans[sheet] = r.cells
	if err != nil {
		return Grid{}, err
	}
	depth := 0
	for c, change := range r.hidden {
		depth += change
		if depth > 0 {
			r.HiddenColumns = append(r.HiddenColumns, c)
		}
	}
	return r.Grid, nil
}

func (r *sheetReader) visit(e element) {
	switch e.Name.Local {
	case "row":
		r.readRow(e)
	case "col":
		from, to := max(1, e.number("min")), min(maxColumns, e.number("max"))
		if from <= to && (e.flag("hidden") || e.attr("width") == "0") {
			r.hidden[from-1]++
			r.hidden[to]--
		}
	case "mergeCell":
		if a, ok := parseArea(e.attr("ref")); ok {
			r.merges = append(r.merges, a)
		}
	case "extLst", "controls", "oleObjects", "AlternateContent": // their anchors have rows and columns too
		e.text()
	}
}

func (r *sheetReader) readRow(e element) {
	row := Row{Line: cmp.Or(e.number("r"), r.line+1), Hidden: e.flag("hidden") || e.attr("ht") == "0"}
	if row.Line < 1 || row.Line > math.MaxInt32 {
		e.fail(ErrUnreadable)
	}
	if last := len(r.Rows) - 1; last >= 0 {
		row.Cells = make([]Cell, 0, min(64, len(r.Rows[last].Cells)))
	}
	r.column = 0
	e.within(func(c element) {
		if c.Name.Local != "c" {
			return
		}
		if at, ok := parsePlace(c.attr("r")); ok {
			r.column = at.column
			if e.attr("r") == "" {
				row.Line = max(row.Line, at.line)
			}
		}
		if cell := r.readCell(c); cell != (Cell{}) && !r.put(&row, r.column, cell) {
			c.fail(errCells)
		}
		r.column++
	})
	r.line = row.Line
	if len(row.Cells) > 0 {
		r.Rows = append(r.Rows, row)
	}
}

// put sets a cell, unless that passes the limits. A shared string counts each time that it is used.
func (r *sheetReader) put(row *Row, column int, cell Cell) bool {
	more := max(0, column+1-len(row.Cells))
	r.cells, r.size = r.cells+more, r.size+len(cell.Text)
	if r.cells > maxCells || r.size > MaxBytes {
		return false
	}
	row.Cells = slices.Grow(row.Cells, more)[:len(row.Cells)+more]
	row.Cells[column] = cell
	return true
}

func (r *sheetReader) readCell(c element) Cell {
	var value string
	var formula, saved bool
	kind := c.attr("t")
	c.within(func(e element) {
		switch e.Name.Local {
		case "f":
			formula = true
		case "v":
			value = e.text()
			saved = value != "" || kind == "str" // a formula may well give the empty text
		case "is":
			value, saved, kind = e.richText(), true, "inlineStr"
		}
	})
	switch {
	case formula && !saved:
		return Cell{Kind: Unsaved}
	case formula && value == "0":
		r.zeros = append(r.zeros, [2]int{len(r.Rows), r.column})
	case formula:
		r.computed = true
	}
	if value == "" {
		return Cell{}
	}
	cell, ok := r.interpret(kind, value, c.number("s"))
	if !ok {
		c.fail(ErrUnreadable)
	}
	return cell
}

func (b *Book) interpret(kind, value string, style int) (cell Cell, ok bool) {
	switch kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(b.shared) {
			return Cell{}, false
		}
		return Cell{Text: b.shared[i]}, true
	case "inlineStr":
		return Cell{Text: value}, true
	case "str":
		return Cell{Text: unescape(value)}, true
	case "b":
		if value == "1" || value == "true" {
			return Cell{Text: "TRUE"}, true
		}
		return Cell{Text: "FALSE"}, true
	case "e":
		return Cell{Kind: Error, Text: value}, true
	case "d":
		day, hour, _ := strings.Cut(strings.TrimSuffix(value, "Z"), "T")
		if strings.Trim(hour, "0:.") == "" {
			hour = ""
		}
		return Cell{Kind: Date, Text: strings.TrimSpace(day + " " + hour)}, true
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil {
		return Cell{Text: value}, true
	} else if math.IsNaN(v) || math.IsInf(v, 0) {
		return Cell{Kind: Error, Text: "#NUM!"}, true
	}
	f := plain
	if style >= 0 && style < len(b.formats) {
		f = b.formats[style]
	}
	cell = f.cell(v, b.from1904)
	if cell.Text == "" {
		return Cell{}, true
	}
	return cell, true
}

// dropPlaceholders marks the formulas of a writer that computes nothing: it
// saves 0 for each, and asks Excel to compute them when the file is opened.
func (r *sheetReader) dropPlaceholders() {
	if !r.stale || r.computed {
		return
	}
	for _, at := range r.zeros {
		if row, column := at[0], at[1]; row < len(r.Rows) && column < len(r.Rows[row].Cells) {
			r.Rows[row].Cells[column] = Cell{Kind: Unsaved}
		}
	}
}
