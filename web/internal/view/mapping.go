package view

import (
	"cmp"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// MappingFold is the key in Folds, and the element's id, of the card that shows how an input was read.
func MappingFold(slot string) string { return "read-" + slot }

// mappingOpen reports whether that card shows. Unless the user has said, it does where the reader needs help.
func (f Folds) mappingOpen(reading report.Reading, problem *report.Problem) bool {
	if open, touched := f[MappingFold(reading.Input)]; touched {
		return open
	}
	refused := problem != nil && problem.Input == reading.Input && problem.Cause != report.OverLimit
	return refused && reading.Preview.Rows != nil ||
		slices.ContainsFunc(reading.Findings, func(f report.Finding) bool { return f.Kind == report.Question })
}

// Mappings is a card for each input whose reading is open.
func Mappings(request calc.Request, r *report.Report, folds Folds) g.Node {
	var cards g.Group
	for _, slot := range request.Workspace.Slots() {
		reading, in := r.Reading(slot.Name), request.Inputs[slot.Name]
		if !in.Empty() && reading.Input != "" && folds.mappingOpen(reading, r.Problem) {
			cards = append(cards, mapping{reading, in.Overrides}.card(slot.Label))
		}
	}
	return cards
}

// mapping is one input's reading, with the overrides as they are now, which may be newer.
type mapping struct {
	report.Reading
	overrides map[string]string
}

func (m mapping) card(label string) g.Node {
	id := MappingFold(m.Input)
	others := slices.DeleteFunc(slices.Clone(m.Guesses), func(guess report.Guess) bool {
		return slices.Contains(m.Preview.Keys, guess.Key)
	})
	return h.Section(h.ID(id), h.Class("card mapping"), h.TabIndex("-1"),
		h.Div(h.Class("caption"), h.H2(g.Text(label+": how it was read")), h.Div(h.Class("tools"),
			g.If(len(m.overrides) > 0, quiet("Guess again", ResetGuesses, m.Input)), quiet("Hide", Fold, id, h.Value("false")))),
		g.Iff(m.Preview.Rows != nil, m.grid),
		h.Div(h.ID(id+"-guesses"), h.Class("fields"), g.Map(others, m.field)))
}

func (m mapping) controlID(guess report.Guess) string { return "guess-" + m.Input + "-" + guess.Key }

func (m mapping) value(guess report.Guess) string {
	if typed, set := m.overrides[guess.Key]; set {
		return typed
	}
	return guess.Value
}

func (m mapping) field(guess report.Guess) g.Node {
	key, id := m.Input+"/"+guess.Key, m.controlID(guess)
	control, class := dropDown(Override, key, m.value(guess), plain(guess.Choices), h.ID(id)), "field"
	if guess.Choices == nil {
		control, class = h.Input(h.ID(id), h.Type("text"), on(Override, key), h.Value(m.value(guess))), "field"
		if len(guess.Value) > 12 {
			class += " long"
		}
	}
	return h.Div(h.ID(id+"-field"), h.Class(class),
		h.Label(h.For(id), g.Text(Capital(guess.Label)), g.If(guess.Overridden, h.Em(g.Text(" (set)")))), control)
}

// role returns the guess that holds a column's role, if it has one.
func (m mapping) role(column int) (report.Guess, bool) {
	for _, guess := range m.Guesses {
		if column < len(m.Preview.Keys) && guess.Key == m.Preview.Keys[column] {
			return guess, true
		}
	}
	return report.Guess{}, false
}

// gridRow is a row of the preview, or one that could not be read.
type gridRow struct {
	report.BadRow
	bad bool
}

// rows merges the first rows with the bad ones, in the order of their lines.
func (m mapping) rows() (rows []gridRow) {
	for _, row := range m.BadRows {
		rows = append(rows, gridRow{BadRow: row, bad: true})
	}
	for i, line := range m.Preview.Lines {
		if !slices.ContainsFunc(m.BadRows, func(row report.BadRow) bool { return row.Line == line }) {
			rows = append(rows, gridRow{BadRow: report.BadRow{Line: line, Cells: m.Preview.Rows[i]}})
		}
	}
	slices.SortFunc(rows, func(a, b gridRow) int { return cmp.Compare(a.Line, b.Line) })
	return rows
}

func (m mapping) grid() g.Node {
	rows, width, place := m.rows(), len(m.Preview.Header), "Line"
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	if m.Preview.Turned {
		place = "Column"
	}
	roles, titles, unused := g.Group{h.Th(g.Attr("scope", "row"), g.Text("Role"))}, g.Group{h.Th(g.Text(place))}, make([]bool, width)
	for c := range width {
		control, title := h.Td(), h.Td()
		if guess, has := m.role(c); has {
			unused[c] = m.value(guess) == report.Ignored
			control = h.Td(dropDown(Override, m.Input+"/"+guess.Key, m.value(guess), plain(guess.Choices), h.ID(m.controlID(guess)),
				h.Aria("label", "Role of "+guess.Label), g.If(!unused[c], h.Class("used"))), g.If(guess.Overridden, h.Em(g.Text(" set"))))
		}
		if c < len(m.Preview.Header) && m.Preview.Header[c] != "" {
			title = h.Th(g.Attr("scope", "col"), g.Text(m.Preview.Header[c]))
		}
		roles, titles = append(roles, control), append(titles, title)
	}
	return h.Div(h.ID(MappingFold(m.Input)+"-grid"), h.Class("scroll grid"), h.TabIndex("0"), h.Role("group"),
		h.Aria("label", "The first rows as they were split, and any that cannot be read"),
		h.Table(h.THead(g.If(m.Preview.Keys != nil, h.Tr(h.Class("roles"), roles)), h.Tr(titles)),
			h.TBody(g.Map(rows, func(row gridRow) g.Node { return row.node(unused) }))))
}

func (row gridRow) node(unused []bool) g.Node {
	cells := g.Group{h.Th(g.Attr("scope", "row"), g.If(row.bad, h.Class("bad")), g.Text(strconv.Itoa(row.Line)))}
	for c := range unused {
		text := ""
		if c < len(row.Cells) {
			text = row.Cells[c]
		}
		if row.bad && (len(row.Bad) == 0 || slices.Contains(row.Bad, c)) {
			cells = append(cells, h.Td(h.Class("bad"), h.Mark(g.Text(text)), h.Span(h.Class("unseen"), g.Text(" (cannot be read)"))))
		} else {
			cells = append(cells, h.Td(g.If(unused[c], h.Class("unused")), g.Text(text)))
		}
	}
	return h.Tr(cells)
}
