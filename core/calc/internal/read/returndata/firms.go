package returndata

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// firmList is a second table about firms: its rows, found by the firms' names.
type firmList struct {
	*table.Frame
	firms   panel.Names
	matches []int // the firms that each column names
}

// bareName is a name without what a vendor adds to the ticker, as in "ALFA US Equity" or "ALFA.Close".
func bareName(name string) string {
	if words := strings.Fields(name); len(words) == 3 && strings.EqualFold(words[2], "equity") {
		return words[0]
	}
	if kind, stem := parseField(name); kind >= returnField && stem != "" {
		return stem
	}
	return strings.TrimSuffix(name, ".US")
}

// countMatches counts the names that each column holds.
func countMatches(t *table.Table, firms []returns.Firm, spelling func(string) string) *firmList {
	const widest = 40
	l := &firmList{Frame: &table.Frame{Table: t}, matches: []int{0}}
	for i, f := range firms {
		if l.firms.Add(spelling(f.Name)) != i {
			return l
		}
	}
	for _, r := range t.Rows {
		cells := r.Cells[:min(len(r.Cells), widest)]
		l.matches = append(l.matches, make([]int, max(0, len(cells)-len(l.matches)))...)
		for c, cell := range cells {
			if _, known := l.firms.Find(cell); known {
				l.matches[c]++
			}
		}
	}
	return l
}

// newFirmList finds the rows that name the firms, and the header above them.
func newFirmList(t *table.Table, firms []returns.Firm) (*firmList, error) {
	l := countMatches(t, firms, func(name string) string { return name })
	if slices.Max(l.matches) == 0 {
		l = countMatches(t, firms, bareName)
	}
	column := slices.Index(l.matches, slices.Max(l.matches))
	if l.matches[column] == 0 {
		return nil, errors.New("this table names none of the firms in the data, such as " + table.Quote(firms[0].Name))
	}
	first := slices.IndexFunc(t.Rows, func(r table.Row) bool { _, known := l.firms.Find(r.Cell(column)); return known })
	header := slices.IndexFunc(t.Rows[:first], func(r table.Row) bool {
		return isHeading(r) && (firmWords.In(r.Cell(column)) || roles.SectorWords.In(r.Text()) || amountWords.In(r.Text()))
	})
	// Rows with numbers in the same places are of the body too, though their firms are unknown.
	alike := func(a, b string) bool { return table.IsNumber(a) == table.IsNumber(b) }
	for first > 0 && slices.ContainsFunc(t.Rows[first].Cells, table.IsNumber) &&
		slices.EqualFunc(t.Rows[first-1].Cells, t.Rows[first].Cells, alike) {
		first--
	}
	if header < 0 {
		header = slices.IndexFunc(t.Rows[:first], func(r table.Row) bool { return r.Filled() > 1 && firmWords.In(r.Cell(column)) })
	}
	if l.Body = t.Rows[first:]; header >= 0 {
		l.Head, l.Body = t.Rows[header:header+1], t.Rows[header+1:]
	}
	l.Describe(len(l.matches))
	return l, nil
}

// resolve gives the roles, and that of the firm to the column that names the most.
func (l *firmList) resolve(others ...roles.Role) (roles.Mapping, error) {
	most := roles.Score(slices.Max(l.matches))
	firm := roles.Role{Name: roles.Firm, Needed: true, Same: l.sameFirms, Values: func(c table.Column) roles.Score {
		if l.matches[c.Index] == 0 {
			return roles.Impossible
		}
		return 4*roles.Named*roles.Score(l.matches[c.Index])/most + leftFirst(c)
	}}
	return roles.Resolve(l.Frame, &roles.Layout{Name: "a row a firm", Roles: append([]roles.Role{firm}, others...)})
}

func (l *firmList) sameFirms(f *table.Frame, a, b int) bool {
	return !slices.ContainsFunc(f.Body, func(r table.Row) bool { return table.NameKey(r.Cell(a)) != table.NameKey(r.Cell(b)) })
}

// each calls visit with every row that names a firm, and lists the other names.
func (l *firmList) each(column int, visit func(firm int, r table.Row)) (unknown []string) {
	seen := map[int]table.Row{}
	for _, r := range l.Body {
		firm, known := l.firms.Find(r.Cell(column))
		earlier, repeated := seen[firm]
		switch {
		case known && repeated && !slices.Equal(earlier.Cells, r.Cells):
			l.Bad(l.Fault(r, column, "the firm "+table.Quote(r.Cell(column))+" appears twice; it is also at "+l.Place(earlier)))
		case known:
			seen[firm] = r
			visit(firm, r)
		case r.Filled() > 1 && !table.TotalWords.Is(r.Cell(column)):
			unknown = append(unknown, r.Cell(column))
		}
	}
	l.Lead(strconv.Itoa(len(seen)) + " of the " + table.Several(len(l.firms.List), "firm"))
	return unknown
}

// ReadSectors reads each firm's sector, and perhaps its bucket, from a second table.
func ReadSectors(t *table.Table, firms []returns.Firm) ([]Label, error) {
	l, err := newFirmList(t, firms)
	if err != nil {
		return nil, err
	}
	m, err := l.resolve(
		roles.Role{Name: roles.Sector, Needed: true, Same: roles.SameGrouping, Values: l.sectorEvidence},
		roles.Role{Name: roleBucket, Same: roles.SameGrouping, Values: l.bucketEvidence})
	if err != nil {
		return nil, err
	}
	sector, bucket := m.Column(roles.Sector), m.Column(roleBucket)
	labels := make([]Label, len(firms))
	unknown := l.each(m.Column(roles.Firm), func(firm int, r table.Row) {
		if !table.IsMissing(r.Cell(sector)) {
			labels[firm] = Label{Sector: r.Cell(sector), Bucket: r.Cell(bucket)}
		}
	})
	if unknown != nil {
		t.Say(table.Several(len(unknown), "row") + " for other firms ignored")
	}
	return labels, t.BadCells()
}

func (l *firmList) sectorEvidence(c table.Column) roles.Score {
	switch {
	case roles.SectorWords.In(c.Title):
		return sectorTitle(c)
	case c.Counter || c.Distinct >= len(l.Body) && len(l.Columns) > 2:
		return roles.Impossible
	case listingWords.In(c.Title) || bucketWords.In(c.Title) || c.Distinct == 1 || c.Values && !c.Whole:
		return 0.5 + leftFirst(c)
	}
	return roles.Telling + leftFirst(c)
}

func (l *firmList) bucketEvidence(c table.Column) roles.Score {
	switch {
	case 2*c.Distinct > len(l.Body) || c.Distinct > 30:
		return roles.Impossible
	case bucketWords.In(c.Title):
		return roles.Named + leftFirst(c)
	case l.Head == nil:
		return roles.Worded
	}
	return roles.Impossible
}

const (
	amountWords table.Vocabulary = "weight*|value|amount|exposure|position|gewicht*|poids|peso|marktwert|kurswert|wert|betrag|valeur|" +
		"montant|ponderation|valor|importe|valore|controvalore|importo|mv|allocation"
	// unitWords mark a number of shares or the price of one, neither of which is an amount.
	unitWords table.Vocabulary = "shares|quantity|qty|units|stuck*|anzahl|quantite|cantidad|quantita|price|kurs|cours|precio|prezzo"
)

// NotAmounts is the kind of finding on holdings that are given in shares or prices.
const NotAmounts report.FindingKind = "not-amounts"

func (l *firmList) amountEvidence(c table.Column) roles.Score {
	switch {
	case amountWords.In(c.Title) && c.Values && !(c.Counter && len(l.Columns) > 2):
		return roles.Named + leftFirst(c)
	case !c.Values && !amountWords.In(c.Title), c.Counter && len(l.Columns) > 2, c.Periods && c.Numbers == 0:
		return roles.Impossible
	case !c.Values || unitWords.In(c.Title) || firmWords.In(c.Title):
		return 0.5 + leftFirst(c)
	}
	return roles.Telling + leftFirst(c)
}

// proportional reports whether two columns give the same weights, to a tenth of a point.
func proportional(f *table.Frame, a, b int) bool {
	var xs, ys []float64
	var sumX, sumY float64
	for _, r := range f.Body {
		x, isNumber := table.ParseTyped(r.Cell(a), f.Columns[a].Whole)
		y, alsoNumber := table.ParseTyped(r.Cell(b), f.Columns[b].Whole)
		if isNumber != alsoNumber {
			return false
		}
		xs, ys, sumX, sumY = append(xs, x), append(ys, y), sumX+x, sumY+y
	}
	return slices.EqualFunc(xs, ys, func(x, y float64) bool { return math.Abs(x/sumX-y/sumY) < 0.001 })
}

// ReadHoldings reads the amount or weight held of each firm.
func ReadHoldings(t *table.Table, firms []returns.Firm) ([]float64, error) {
	l, err := newFirmList(t, firms)
	if err != nil {
		return nil, err
	}
	m, err := l.resolve(roles.Role{Name: roleAmount, Needed: true, Same: proportional, Values: l.amountEvidence})
	if err != nil {
		return nil, err
	}
	column := m.Column(roleAmount)
	if title := l.Columns[column].Title; unitWords.In(title) && !amountWords.In(title) && !t.Overridden(roles.Key(column)) {
		t.Warn(NotAmounts, l.Name(column)+" was taken as the amount held, but a number of shares or a price is no amount. Give their product.")
	}
	t.DecideDecimal(l.Body, []int{column}, nil)
	amounts := make([]float64, len(firms))
	unknown := l.each(m.Column(roles.Firm), func(firm int, r table.Row) {
		n, err := t.Number(r, column, "an amount or a weight")
		if !t.Bad(err) && n.Missing() {
			t.Bad(t.Fault(r, column, "the amount is missing"))
		}
		amounts[firm] = n.Value
	})
	if t.BadCells() == nil && unknown != nil {
		return nil, errors.New("the portfolio holds firms that have no usable returns: " + table.List(unknown))
	}
	return amounts, t.BadCells()
}
