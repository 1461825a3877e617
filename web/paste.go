package web

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// notice says what the last step took away, and holds what else the user may have meant.
type notice struct {
	text   string
	others []other
}

// other is a request that can take the present one's place.
type other struct {
	label   string
	request calc.Request
}

const pastedOver = "The pasted data took the place of what was there."

// Paste offers text that is about to be pasted into an input's box, and reports
// whether the page took it. A table takes the place of the example, a whole one
// that of any other, and a very long text is kept out of the box.
func (a *App) Paste(slot, text string) (taken bool) {
	t := a.active
	in := t.request.Inputs[slot]
	hidden := in.Workbook != nil || len(in.Text) > view.LongText
	replaceable := !in.Empty() && !in.Own() || hidden
	if len(text) <= view.LongText && !(strings.Count(text, "\n") > 1 && replaceable) && !wholeTable(in.Text, text) {
		t.pasting = text
		a.host.After(0, func() { t.pasting = "" })
		return false
	}
	both := t.request.Clone()
	a.pasteOver(slot, text)
	if in.Own() && !hidden && len(text) <= view.LongText && !mostlyFrom(in.Text, text) {
		both.Inputs[slot], both.Options = in.Edit(stacked(in.Text, text)), t.request.Clone().Options
		t.notice.others = append(t.notice.others, other{"Add it below instead", both})
	}
	a.render()
	return true
}

func (a *App) pasteOver(slot, text string) {
	t := a.active
	switch in := t.request.Inputs[slot]; {
	case !mostlyFrom(in.Text, text):
		a.replaceInput(slot, calc.Input{Text: text}, pastedOver)
	case labelled(in): // it went to a spreadsheet and came back
		next := t.request.Clone()
		next.Inputs[slot] = in.Edit(text)
		a.replaceData(slot, next, pastedOver)
	case slices.Equal(cells(lines(in.Text)[0]), cells(lines(text)[0])):
		a.replaceInput(slot, in.Edit(text), pastedOver)
	default:
		a.replaceInput(slot, calc.Input{Text: text}, pastedOver)
	}
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// cells splits a line well enough to tell titles from figures.
func cells(line string) []string {
	return strings.FieldsFunc(strings.ToLower(line), func(r rune) bool { return strings.ContainsRune("\t;,|\"", r) })
}

func isFigure(cell string) bool {
	return strings.ContainsFunc(cell, unicode.IsDigit) && !strings.ContainsFunc(cell, unicode.IsLetter)
}

// wholeTable reports whether a text is a table of its own, and not some more rows for an earlier one:
// it has a header or another layout, or it repeats most of the earlier rows.
func wholeTable(earlier, text string) bool {
	old, next := lines(earlier), lines(text)
	if len(old) < 2 || len(next) < 2 {
		return false
	}
	oldHead, head := cells(old[0]), cells(next[0])
	if len(oldHead) == 0 || len(head) == 0 {
		return mostlyFrom(text, earlier)
	}
	hasFigure := func(line string) bool { return slices.ContainsFunc(cells(line), isFigure) }
	// Periods across the top are figures too. Such a header is known by a first cell that is no row's name.
	corner := !isFigure(head[0]) && head[0] == oldHead[0] &&
		!slices.ContainsFunc(old[1:], func(line string) bool { return slices.Contains(cells(line), head[0]) })
	// More rows would start as the earlier ones do: with a figure, or with a name.
	startsAlike := func(line string) bool { return isFigure(append(cells(line), "")[0]) == isFigure(head[0]) }
	foreign := len(next) > 2 && len(head) > 1 && !slices.ContainsFunc(old[1:], startsAlike)
	return foreign || corner || slices.Equal(head, oldHead) || mostlyFrom(text, earlier) ||
		!hasFigure(next[0]) && slices.ContainsFunc(next[1:], hasFigure)
}

// stacked puts a table below another. Its header goes if the other has that once, and no title of a block above it.
func stacked(earlier, text string) string {
	old, next := lines(earlier), lines(text)
	if slices.Equal(cells(old[0]), cells(next[0])) && !slices.Contains(old[1:], old[0]) {
		_, text, _ = strings.Cut(strings.TrimLeft(text, "\r\n"), "\n")
	}
	return strings.TrimRight(earlier, "\r\n") + "\n" + text
}
