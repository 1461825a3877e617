// Package returndata reads prices and returns, and the tables of the firms' sectors and holdings.
package returndata

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Data is log returns by firm, on one axis of dates.
type Data struct {
	Dates  []table.Period // at which each return ends
	Firms  []returns.Firm
	Labels []Label // by firm
	Step   float64 // years between dates
	// WholePrices says that every price is a whole number, as counts would be.
	WholePrices bool
}

// Label is a firm's sector and second grouping, each empty if it has none.
type Label struct{ Sector, Bucket string }

// The roles in a table of prices.
const (
	roleValue  = "price or return"
	roleBucket = "bucket"
)

const (
	firmWords table.Vocabulary = "ticker*|symbol*|firm*|company|stock*|isin|cusip|permno|ric|security|issuer*|name|id|unternehmen|" +
		"aktie*|titre|societe|entreprise|empresa|titolo|societa|azienda"
	bucketWords table.Vocabulary = "bucket*|rating*|grade*|size|cap|class*|klasse|taille|tamano"
	returnWords table.Vocabulary = "return*|ret|rendite*|rendement*|rendimiento*|rentabilidad|rendiment*"
)

var valueWords = []table.Vocabulary{
	"adj*",
	"close*|closing|schluss*|cloture|cierre|chiusura",
	"price*|px|prc|last|kurs|preis|cours|prix|precio|prezzo",
	returnWords,
	"value|wert|valeur|valor*",
}

// grid is the cells of a table of prices by firm and date, NaN where there is none.
type grid struct {
	axis   panel.Axis
	firms  panel.Names
	labels []Label
	values [][]float64
	// place finds the cell behind a value.
	place  func(firm, date int) (table.Row, int)
	marked bool // some carry a % sign
	hint   string
}

// Read reads prices or returns: wide with a column a firm, or long.
// The firms' Levels double the memory, and are kept only if asked for.
func Read(t *table.Table, selection panel.Range, levels bool) (Data, error) {
	f, err := t.Frame(true)
	if err != nil {
		return Data{}, err
	}
	assigned := guessPriceRoles(f)
	f.Roles(assigned, roles.Period, roles.Firm, roles.Sector, roleBucket, roleValue)
	columns := roles.Columns(assigned, roleValue)
	if columns == nil {
		return Data{}, roles.AskMapping("no column of prices or returns was recognised")
	}
	f.DecideDecimal(f.Body, columns, nil)
	dates, err := roles.ReadPeriods(f, assigned)
	if err != nil {
		return Data{}, err
	}
	g := &grid{}
	if g.axis, err = panel.NewAxis(t, dates, selection); err != nil {
		return Data{}, err
	}
	for _, r := range slices.Concat(f.Titles, f.Head) {
		if r.Filled() < 6 {
			g.hint += " " + r.Text()
		}
	}
	if slices.Contains(assigned, roles.Firm) {
		err = g.readLong(f, assigned, dates)
	} else {
		err = g.readWide(f, assigned, dates)
	}
	if err != nil {
		return Data{}, err
	}
	return g.finish(t, levels)
}

func guessPriceRoles(f *table.Frame) []string {
	assigned := make([]string, len(f.Columns))
	roles.ClaimPeriod(f, assigned, func(title string) bool { return firmWords.Is(title) })
	period := slices.Index(assigned, roles.Period)
	for c, role := range assigned {
		if role == roles.Quarter { // a ticker such as Q
			assigned[c] = ""
		}
	}
	seen := map[string]bool{}
	for _, r := range f.Body {
		seen[r.Cell(period)] = true
	}
	if long := period >= 0 && 3*len(seen) <= 2*len(f.Body); !long {
		for c, column := range f.Columns {
			blank := column.Empty && column.Title != ""
			if assigned[c] == "" && (blank || column.Values && !(column.Counter && c == 0) && (column.Title != "" || f.Head == nil)) {
				assigned[c] = roleValue
			}
		}
		return assigned
	}
	roles.Claim(f, assigned, roles.Sector, roles.Titled(roles.SectorWords))
	roles.Claim(f, assigned, roleBucket, func(c table.Column) bool { return bucketWords.In(c.Title) && (!c.Values || c.Distinct <= 10) })
	if roles.Claim(f, assigned, roles.Firm, roles.Titled("ticker*|symbol*")) < 0 &&
		roles.Claim(f, assigned, roles.Firm, roles.Titled(firmWords)) < 0 {
		most := 0
		for c, column := range f.Columns {
			if assigned[c] == "" && !column.Values {
				most = max(most, column.Distinct)
			}
		}
		roles.Claim(f, assigned, roles.Firm, func(c table.Column) bool { return !c.Values && c.Distinct == most })
	}
	if f.Head == nil {
		roles.Claim(f, assigned, roles.Sector, func(c table.Column) bool { return !c.Values })
	}
	for _, words := range valueWords {
		if roles.Claim(f, assigned, roleValue, func(c table.Column) bool { return c.Values && words.In(c.Title) }) >= 0 {
			return assigned
		}
	}
	roles.Claim(f, assigned, roleValue, func(c table.Column) bool { return c.Values && !c.Counter && !c.Periods })
	return assigned
}

func (g *grid) addFirm(name string, label Label) (int, error) {
	firm := g.firms.Add(name)
	switch {
	case firm == panel.MaxFirms:
		return 0, panel.OverLimit("the data have more than the limit of 10,000 firms")
	case (firm+1)*len(g.axis.Periods) > panel.MaxCells:
		return 0, panel.OverLimit("firms × dates is more than the limit of 25,000,000")
	case firm == len(g.values):
		g.values, g.labels = append(g.values, numeric.Filled(len(g.axis.Periods), math.NaN())), append(g.labels, label)
	}
	return firm, nil
}

func (g *grid) readCell(f *table.Frame, r table.Row, c int, into *float64) error {
	n, err := f.Number(r, c, "a price or a return")
	*into, g.marked = n.Value, g.marked || n.Percent
	return err
}

// labelRows tells the header's rows apart: the firms, their sectors and their buckets.
func labelRows(f *table.Frame, columns []int) (firms, sectors, buckets table.Row) {
	var rest []table.Row
	for _, h := range f.Head {
		switch corner := (table.Row{Cells: h.Cells[:min(len(h.Cells), columns[0])]}).Text(); {
		case roles.SectorWords.In(corner) && len(f.Head) > 1:
			sectors = h
		case bucketWords.In(corner) && len(f.Head) > 1:
			buckets = h
		default:
			rest = append(rest, h)
		}
	}
	distinct := func(h table.Row) int {
		seen := map[string]bool{"": true}
		for _, c := range columns {
			seen[h.Cell(c)] = true
		}
		return len(seen) - 1
	}
	slices.SortStableFunc(rest, func(a, b table.Row) int { return distinct(b) - distinct(a) })
	for i, h := range rest {
		switch n := distinct(h); {
		case i == 0:
			firms = h
		case n < 2 || n == len(columns):
		case sectors.Cells == nil:
			sectors = h
		case buckets.Cells == nil:
			buckets = h
		}
	}
	return firms, sectors, buckets
}

func (g *grid) readWide(f *table.Frame, assigned []string, dates []table.Period) error {
	columns := roles.Columns(assigned, roleValue)
	firms, sectors, buckets := labelRows(f, columns)
	merged := func(h table.Row) bool { return 2*h.Filled() <= len(columns)+2 }
	mergedSectors, mergedBuckets := merged(sectors), merged(buckets)
	var label Label
	for i, c := range columns {
		name := firms.Cell(c)
		if name == "" {
			name = "column " + strconv.Itoa(c+1)
		}
		if sectors.Cell(c) != "" || !mergedSectors {
			label.Sector = sectors.Cell(c)
		}
		if buckets.Cell(c) != "" || !mergedBuckets {
			label.Bucket = buckets.Cell(c)
		}
		if firm, err := g.addFirm(name, label); err != nil {
			return err
		} else if firm != i {
			return f.Fault(firms, c, "the firm "+table.Quote(name)+" heads two columns")
		}
	}
	rows := make([]table.Row, len(g.axis.Periods))
	for i, r := range f.Body {
		t, selected := g.axis.Index[dates[i]]
		if !selected {
			continue
		} else if rows[t].Cells != nil {
			return f.Fault(r, slices.Index(assigned, roles.Period),
				fmt.Sprintf("the date %s appears twice; it is also at %s", dates[i], f.Place(rows[t])))
		}
		rows[t] = r
		for firm, c := range columns {
			if err := g.readCell(f, r, c, &g.values[firm][t]); err != nil {
				return err
			}
		}
	}
	g.place = func(firm, date int) (table.Row, int) { return rows[date], columns[firm] }
	return nil
}

func (g *grid) readLong(f *table.Frame, assigned []string, dates []table.Period) error {
	name, value := slices.Index(assigned, roles.Firm), slices.Index(assigned, roleValue)
	sector, bucket := slices.Index(assigned, roles.Sector), slices.Index(assigned, roleBucket)
	var rows [][]int32 // by firm and date, from 1
	for i, r := range f.Body {
		t, selected := g.axis.Index[dates[i]]
		if !selected {
			continue
		} else if r.Cell(name) == "" {
			return f.Fault(r, name, "the firm is blank")
		}
		label := Label{r.Cell(sector), r.Cell(bucket)}
		firm, err := g.addFirm(r.Cell(name), label)
		if err != nil {
			return err
		} else if firm == len(rows) {
			rows = append(rows, make([]int32, len(g.axis.Periods)))
		}
		if earlier := rows[firm][t]; earlier > 0 {
			return f.Fault(r, slices.Index(assigned, roles.Period), fmt.Sprintf("the date %s appears twice for %s; it is also at %s",
				dates[i], table.Quote(r.Cell(name)), f.Place(f.Body[earlier-1])))
		}
		if known := &g.labels[firm]; known.Sector == "" {
			*known = label
		} else if label != *known && label.Sector != "" && table.Fold(label.Sector+label.Bucket) != table.Fold(known.Sector+known.Bucket) {
			f.Note("Some firms change their sector or bucket; each keeps that of its first row.")
		}
		if rows[firm][t] = int32(i + 1); err == nil {
			err = g.readCell(f, r, value, &g.values[firm][t])
		}
		if err != nil {
			return err
		}
	}
	g.hint += " " + f.Columns[value].Title
	g.place = func(firm, date int) (table.Row, int) { return f.Body[rows[firm][date]-1], value }
	return nil
}
