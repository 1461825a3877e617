package returndata

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	tickerWords table.Vocabulary = "ticker*|symbol*|simbolo|tic"
	firmWords                    = tickerWords + "|firm*|company|stock*|isin|cusip|permno|ric|security|issuer*|name|id|" +
		"unternehmen|aktie*|titre|societe|entreprise|empresa|titolo|societa|azienda|" + codeWords
	// codeWords name a firm too, but other tables are less likely to use them.
	codeWords   table.Vocabulary = "gvkey|sedol|wkn|instrument|asset|wertpapier|emittent|emisor"
	bucketWords table.Vocabulary = "bucket*|rating*|grade*|size|cap|class*|klasse|taille|tamano"
	sectorNames table.Vocabulary = "sector*|sektor*|secteur*|settore"
	// listingWords mark what describes a security but groups no firms.
	listingWords table.Vocabulary = "exch*|primexch|currency|ccy|curcdd|wahrung|devise|divisa|valuta|borse|mic|source|type|status|flag|" +
		"shrcls|trdstat|secstat|series"
)

func longLayout(f *table.Frame, d dating) *roles.Layout {
	titled := func(words table.Vocabulary) int {
		return slices.IndexFunc(f.Columns, func(c table.Column) bool { return words.Is(c.Title) })
	}
	crsp, permanent := titled(crspPrices) >= 0, titled("permno")
	firm := roles.Role{Name: roles.Firm, Needed: true, Same: roles.SameGrouping, Values: func(c table.Column) roles.Score {
		score := firmEvidence(c)
		// A ticker changes and is given out again; a permanent number is not.
		if score > roles.Worded && permanent >= 0 && !roles.SameGrouping(f, permanent, c.Index) {
			score += roles.Worse - 1
		}
		return score
	}}
	initials := titled("o") >= 0 && titled("h") >= 0 && titled("l") >= 0 // of open, high and low
	value := roles.Role{Name: roleValue, Needed: true, Values: func(c table.Column) roles.Score {
		if initials && table.Fold(c.Title) == "c" {
			c.Title = "close"
		}
		return valueEvidence(c, crsp)
	}}
	sector := roles.Role{Name: roles.Sector, Same: roles.SameGrouping, Values: func(c table.Column) roles.Score {
		switch {
		case roles.SectorWords.In(c.Title):
			return sectorTitle(c)
		case c.Values || holdsNumbers(c) || listingWords.In(c.Title) || bucketWords.In(c.Title) || firmWords.In(c.Title):
			return roles.Impossible
		case f.Head == nil:
			return roles.Worded + leftFirst(c)
		case c.Distinct > 1:
			return roles.Hinted // too little to take it, enough to ask
		}
		return roles.Impossible
	}}
	bucket := roles.Role{Name: roleBucket, Same: roles.SameGrouping, Values: func(c table.Column) roles.Score {
		if bucketWords.In(c.Title) && !roles.SectorWords.In(c.Title) && (!c.Values || c.Distinct <= 10) {
			return roles.Named + leftFirst(c)
		}
		return roles.Impossible
	}}
	dates := slices.Clone(d.roles)
	dates[0].Needed = true
	return &roles.Layout{Name: "a row a date and firm", Roles: append(dates, firm, sector, bucket, value), Coherence: longCoherence(f, d)}
}

// sectorTitle weighs a title that holds one of the words for a group of firms.
func sectorTitle(c table.Column) roles.Score {
	if sectorNames.In(c.Title) {
		return roles.Named + roles.Better + 1 + leftFirst(c)
	}
	return roles.Named + leftFirst(c)
}

func firmEvidence(c table.Column) roles.Score {
	switch kind := fieldOf(c.Title); {
	case tickerWords.In(c.Title):
		return roles.Named + 1 + leftFirst(c)
	case c.Values && !c.Whole && !firmWords.Is(c.Title), c.Values && kind != noField:
		return roles.Impossible
	case codeWords.In(c.Title) && !roles.SectorWords.In(c.Title):
		return roles.Named - 0.5 + leftFirst(c)
	case firmWords.In(c.Title) && !roles.SectorWords.In(c.Title):
		return roles.Named + leftFirst(c)
	case !c.Values:
		return roles.Telling + leftFirst(c)
	case c.Unique():
		return roles.Impossible
	}
	return roles.Suits + 1 + leftFirst(c)
}

// valueEvidence prefers the adjusted close, then the close, any price and a return. Beside CRSP's
// price, which is not adjusted, its return comes first.
func valueEvidence(c table.Column, crsp bool) roles.Score {
	const step = 2.5 // more than the resolver's margin, so that the order raises no question
	score := leftFirst(c)
	switch kind := fieldOf(c.Title); {
	case !holdsNumbers(c) || kind == sideField:
		return roles.Impossible
	case crspReturns.Is(c.Title):
		if !crsp {
			score -= step * roles.Score(adjustedField-returnField+1)
		}
		if table.Fold(c.Title) == "retx" {
			score -= step
		}
		return score + step*roles.Score(adjustedField+1)
	case kind > quoteField:
		return score + step*roles.Score(kind)
	case c.Counter || c.Distinct == 1 || firmWords.Is(c.Title):
		return roles.Impossible
	case kind == quoteField || c.Whole:
		return score + 0.5
	}
	return score + roles.Telling
}

// longCoherence holds that a date has a firm once, that a firm's value moves, and that a sector is shared and stays.
func longCoherence(f *table.Frame, d dating) func(roles.Mapping) roles.Score {
	const probes = 8
	picked := map[[2]string]bool{}
	for i := range probes {
		picked[d.of(f.Body[i*len(f.Body)/probes])] = true
		picked[d.of(f.Body[min(i, len(f.Body)-1)])] = true
	}
	var rows []table.Row // all those of a few dates
	for _, r := range f.Body {
		if len(rows) < 20_000 && picked[d.of(r)] {
			rows = append(rows, r)
		}
	}
	counted := map[[3]int]int{}
	distinct := func(a, b, c int) int {
		if _, known := counted[[3]int{a, b, c}]; !known {
			seen := map[[3]string]bool{}
			for _, r := range rows {
				seen[[3]string{r.Cell(a), r.Cell(b), r.Cell(c)}] = true
			}
			counted[[3]int{a, b, c}] = len(seen)
		}
		return counted[[3]int{a, b, c}]
	}
	return func(m roles.Mapping) (score roles.Score) {
		firm, sector := m.Column(roles.Firm), m.Column(roles.Sector)
		firms := distinct(firm, -1, -1)
		if 10*distinct(firm, m.Column(roles.Period), m.Column(roles.Quarter)) < 9*len(rows) {
			score += 3 * roles.Odd
		}
		if firms == len(rows) && len(picked) > 1 {
			score += roles.Odd
		}
		if distinct(firm, m.Column(roleValue), -1) == firms && len(rows) > firms {
			score += roles.Odd
		}
		if sector >= 0 && !roles.SectorWords.In(f.Columns[sector].Title) &&
			(distinct(firm, sector, -1) > firms || f.Head != nil && distinct(sector, -1, -1) >= firms) {
			score += roles.Odd
		}
		return score
	}
}

// readLong reads a table with a row for each date and firm.
func (g *grid) readLong(f *table.Frame, d dating) error {
	m, err := roles.Resolve(f, longLayout(f, d))
	if err != nil {
		return err
	}
	name, value := m.Column(roles.Firm), m.Column(roleValue)
	if title := f.Columns[value].Title; g.field == noField {
		g.setField(fieldOf(title), title)
	}
	f.DecideDecimal(f.Body, []int{value}, nil)
	dates, err := roles.ReadPeriods(f, m.Roles)
	if err != nil {
		return err
	}
	if g.axis, err = panel.NewAxis(f.Table, dates, g.selection); err != nil {
		return err
	}
	owners, err := g.findFirms(f, m, dates)
	if err != nil {
		return err
	}
	if err := g.allocate(); err != nil {
		return err
	}
	width := len(g.axis.Periods)
	rows := make([]int32, len(g.values)*width) // by firm and date, from 1
	for i, r := range f.Body {
		firm, t := int(owners[i]), g.axis.Index[dates[i]]
		if firm < 0 {
			continue
		}
		if earlier := rows[firm*width+t]; earlier > 0 {
			f.Bad(f.Fault(r, m.Column(roles.Period), fmt.Sprintf("the date %s appears twice for %s; it is also at %s",
				dates[i], table.Quote(r.Cell(name)), f.Place(f.Body[earlier-1]))))
			continue
		}
		rows[firm*width+t], g.values[firm][t] = int32(i+1), g.readCell(f, r, value)
	}
	g.place = func(firm, date int) (table.Row, int) { return f.Body[rows[firm*width+date]-1], value }
	compareWithReturns(f, value, rows, width)
	return nil
}

// findFirms returns each row's firm, or −1 for a row that is left out.
func (g *grid) findFirms(f *table.Frame, m roles.Mapping, dates []table.Period) ([]int32, error) {
	name, sector, bucket := m.Column(roles.Firm), m.Column(roles.Sector), m.Column(roleBucket)
	owners := make([]int32, len(f.Body))
	for i, r := range f.Body {
		owners[i] = -1
		if _, selected := g.axis.Index[dates[i]]; !selected {
			continue
		}
		if r.Cell(name) == "" {
			f.Bad(f.Fault(r, name, "the firm is blank"))
			continue
		}
		firm, label := g.firms.Add(r.Cell(name)), Label{Sector: r.Cell(sector), Bucket: r.Cell(bucket)}
		switch owners[i] = int32(firm); {
		case firm == panel.MaxFirms:
			return nil, errTooManyFirms()
		case firm == len(g.labels):
			g.labels = append(g.labels, label)
		case g.labels[firm].Sector == "":
			g.labels[firm] = label
		case label.Sector != "" && !label.sameAs(g.labels[firm]):
			f.Note("Some firms change their sector or bucket; each keeps that of its first row.")
		}
	}
	return owners, f.BadCells()
}

func (l Label) sameAs(other Label) bool {
	return l == other || table.Fold(l.Sector+l.Bucket) == table.Fold(other.Sector+other.Bucket)
}
