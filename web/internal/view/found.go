package view

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// AllSheets ends the key of the button that takes a sheet for every input.
const AllSheets = "sheets"

// Offered returns the input that an offer makes of a table found in another.
func Offered(from calc.Input, o report.Offer) calc.Input {
	if o.Sheet != "" {
		return calc.Input{Name: from.Name, Workbook: from.Workbook, Overrides: map[string]string{"sheet": o.Sheet}}
	}
	return calc.Input{Text: o.Text}
}

// pending reports whether an offer is for one of the request's inputs, which does not hold it yet.
func pending(request calc.Request, from string, o report.Offer) bool {
	has, offered := request.Inputs[o.Input], Offered(request.Inputs[from], o)
	taken := has.Text == offered.Text && len(has.Workbook) == len(offered.Workbook) && has.Overrides["sheet"] == o.Sheet
	return !taken && slices.ContainsFunc(request.Workspace.Slots(), func(s calc.Slot) bool { return s.Name == o.Input })
}

// SheetOffers returns the first sheet on offer for each input that does not hold it yet.
func SheetOffers(request calc.Request, reading report.Reading) (offers []report.Offer) {
	seen := map[string]bool{}
	for _, o := range reading.Offers {
		if o.Sheet != "" && !seen[o.Input] && pending(request, reading.Input, o) {
			offers = append(offers, o)
		}
		seen[o.Input] = seen[o.Input] || o.Sheet != ""
	}
	return offers
}

// foundTables is a button for each table that the reader found for another input.
func foundTables(request calc.Request, reading report.Reading) g.Node {
	var buttons g.Group
	if sheets := SheetOffers(request, reading); len(sheets) > 1 {
		buttons = append(buttons, button("Fill "+strconv.Itoa(len(sheets))+" more inputs from this workbook", TakeOffer,
			reading.Input+"/"+AllSheets, h.Class("primary")))
	}
	for i, o := range reading.Offers {
		if pending(request, reading.Input, o) {
			buttons = append(buttons, button(o.Label, TakeOffer, reading.Input+"/"+strconv.Itoa(i)))
		}
	}
	return g.If(buttons != nil, h.Div(h.ID("found-"+reading.Input), h.Class("buttons found"), buttons))
}

// counts shows what was counted from rows of single obligors, and offers to go on from there.
func counts(reading report.Reading) g.Node {
	const mostShown = 100
	reader := csv.NewReader(strings.NewReader(reading.Counts))
	reader.FieldsPerRecord, reader.LazyQuotes = -1, true
	if first, _, _ := strings.Cut(reading.Counts, "\n"); strings.Contains(first, "\t") {
		reader.Comma = '\t'
	}
	var rows g.Group
	record, err := reader.Read()
	for element := h.Th; err == nil && len(rows) <= mostShown; element = h.Td {
		rows = append(rows, h.Tr(g.Map(record, func(cell string) g.Node { return element(g.Text(cell)) })))
		record, err = reader.Read()
	}
	help := "Copy link and Save file carry these counts, and none of the rows."
	if err == nil {
		help = "The first " + strconv.Itoa(mostShown) + " are shown. " + help
	}
	return h.Div(h.ID("counts-"+reading.Input), h.Class("counts"), h.H3(g.Text("Counts made from the rows")),
		h.Div(h.Class("scroll grid"), h.TabIndex("0"), h.Role("group"), h.Aria("label", "The counts"), h.Table(h.TBody(rows))),
		h.P(h.Class("help"), g.Text(help)), h.Div(h.Class("buttons"), button("Continue from these counts", UseCounts, "")))
}
