package returndata

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// heading is what the header of a wide table says about one column.
type heading struct {
	name   string // as it stands
	firm   string // the name without any field
	field  field
	title  string // of the field
	label  Label
	wanted bool // it is the firm's best column
}

// header is the rows above a wide table, told apart.
type header struct{ firms, fields, sectors, buckets table.Row }

// namesFields reports whether a row says what the columns hold, and not whose they are.
func namesFields(h table.Row, columns []int) bool {
	var filled, fields int
	var best field
	for _, c := range columns[:min(len(columns), 200)] {
		if h.Cell(c) == "" {
			continue
		}
		filled++
		if f, stem := parseField(h.Cell(c)); f != noField && stem == "" {
			fields, best = fields+1, max(best, f)
		}
	}
	return best >= returnField && (2*fields > filled || fields >= 4 && filled <= 16)
}

// splitHeader tells the header's rows apart. With pairs, a name may stand over the dates to the left of its values.
func splitHeader(f *table.Frame, columns []int, paired bool) (h header) {
	var rest []table.Row
	for _, r := range f.Head {
		switch corner := (table.Row{Cells: r.Cells[:min(len(r.Cells), columns[0])]}).Text(); {
		case roles.SectorWords.In(corner) && len(f.Head) > 1:
			h.sectors = r
		case bucketWords.In(corner) && len(f.Head) > 1:
			h.buckets = r
		case namesFields(r, columns):
			h.fields = r
		case paired:
			rest = append(rest, shiftRight(r, columns))
		default:
			rest = append(rest, r)
		}
	}
	distinct := func(r table.Row) int {
		seen := map[string]bool{"": true}
		for _, c := range columns {
			seen[r.Cell(c)] = true
		}
		return len(seen) - 1
	}
	if len(rest) > 1 {
		slices.SortStableFunc(rest, func(a, b table.Row) int { return distinct(b) - distinct(a) })
	}
	for i, r := range rest {
		switch {
		case i == 0:
			h.firms = r
		case distinct(r) < 2 || distinct(r) == len(columns) || h.fields.Cells != nil && distinct(r) == distinct(h.firms):
		case h.sectors.Cells == nil:
			h.sectors = r
		case h.buckets.Cells == nil:
			h.buckets = r
		}
	}
	if paired && rest == nil {
		h.firms = table.Row{Line: h.fields.Line, Cells: append([]string{""}, h.fields.Cells...)}
		for i := 1; i < len(columns); i++ {
			if c := columns[i]; columns[i-1] == c-1 && c < len(h.firms.Cells) {
				h.firms.Cells[c] = ""
			}
		}
	}
	return h
}

// shiftRight moves each name that stands over a column of dates to the values beside it.
func shiftRight(r table.Row, columns []int) table.Row {
	shifted := table.Row{Line: r.Line, Cells: make([]string, columns[len(columns)-1]+1)}
	for i, c := range columns {
		if shifted.Cells[c] = r.Cell(c); r.Cell(c) == "" && (i == 0 || columns[i-1] != c-1) {
			shifted.Cells[c] = r.Cell(c - 1)
		}
	}
	return shifted
}

// spread returns a row's cells over the columns. If they are merged, each counts until the next.
func spread(r table.Row, columns []int, merged bool) []string {
	cells, last := make([]string, columns[len(columns)-1]+1), ""
	for c := columns[0]; c < len(cells); c++ {
		if r.Cell(c) != "" || !merged {
			last = r.Cell(c)
		}
		cells[c] = last
	}
	return cells
}

// headings reads the header over the columns, and marks the one to take for each firm.
func (h header) headings(f *table.Frame, columns []int) []heading {
	sparse := func(r table.Row) bool { return 2*r.Filled() <= len(columns)+2 }
	fielded := h.fields.Cells != nil
	firms, fields := spread(h.firms, columns, fielded && mixesFields(h.fields, columns)), spread(h.fields, columns, true)
	sectors, buckets := spread(h.sectors, columns, sparse(h.sectors)), spread(h.buckets, columns, sparse(h.buckets))
	list := make([]heading, len(f.Columns))
	for _, c := range columns {
		one := heading{name: firms[c], firm: firms[c], title: fields[c], label: Label{Sector: sectors[c], Bucket: buckets[c]}, wanted: true}
		if fielded {
			one.field = fieldOf(one.title)
		} else if one.name != "" {
			one.field, one.firm = parseField(one.name)
		}
		one.name = cmp.Or(one.name, one.title, "column "+strconv.Itoa(c+1))
		list[c] = one
	}
	if fielded || titlesHoldFields(list, columns) {
		keepWholeNames(list, columns)
		chooseFields(f, list, columns)
	} else {
		for _, c := range columns {
			list[c].field = noField
		}
	}
	return list
}

// mixesFields reports whether a row has different fields, so that the firms above them may be merged cells.
func mixesFields(fields table.Row, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return fields.Cell(c) != "" && fields.Cell(c) != fields.Cell(columns[0]) })
}

// titlesHoldFields reports whether the titles are like "ALFA.Close". A lone one is a ticker, such as LOW.
func titlesHoldFields(list []heading, columns []int) bool {
	var fields int
	var best field
	for _, c := range columns {
		if list[c].field != noField {
			fields, best = fields+1, max(best, list[c].field)
		}
	}
	return 2*fields > len(columns) && best >= returnField
}

// keepWholeNames undoes the split of names that are all field words, such as "Low Vol Return", where they stand among other firms.
func keepWholeNames(list []heading, columns []int) {
	firms := map[string]bool{}
	for _, c := range columns {
		if list[c].firm != "" && list[c].field >= returnField {
			firms[list[c].firm] = true
		}
	}
	for _, c := range columns {
		if one := &list[c]; one.firm == "" && one.title == "" && len(firms) > 1 {
			one.firm, one.field = one.name, noField
		}
	}
}

// chooseFields leaves each firm its best column, or the user's. Prices and returns are never mixed.
func chooseFields(f *table.Frame, list []heading, columns []int) {
	const chosenRank = adjustedField + 1
	rank := func(c int) field {
		if f.Override(roles.Key(c)) == roleValue {
			return chosenRank
		}
		return list[c].field
	}
	open := slices.DeleteFunc(slices.Clone(columns), func(c int) bool {
		return f.Override(roles.Key(c)) == roles.Ignore || f.Columns[c].Empty
	})
	best, takers, top := map[string]field{}, map[string]int{}, -1
	for _, c := range open {
		if best[list[c].firm] = max(best[list[c].firm], rank(c)); top < 0 || rank(c) > rank(top) {
			top = c
		}
	}
	if len(best) == len(open) {
		return
	}
	for _, c := range open {
		one := &list[c]
		// An unknown field of a known firm, such as "ALFA.Beta", is no firm.
		owned := one.field == noField && slices.ContainsFunc(table.Words(one.firm), func(w table.Word) bool {
			return w.To < len(one.firm) && best[one.firm[:w.To]] > noField
		})
		fits := one.field == noField || one.field > quoteField && (one.field == returnField) == (list[top].field == returnField)
		if one.wanted = rank(c) == chosenRank || rank(c) == best[one.firm] && fits && !owned; one.wanted {
			takers[one.firm]++
		}
	}
	for _, c := range open {
		switch one := &list[c]; {
		case takers[one.firm] == 1 && one.firm != "":
			one.name = one.firm
		case one.title != "" && one.name != one.title:
			one.name = strings.TrimSpace(one.firm + " " + one.title)
		}
	}
}
