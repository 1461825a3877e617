// Package portfoliodata reads a portfolio, and the spreads, parameters and γ that stress it.
package portfoliodata

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
)

const roleMaturity = "maturity"

// Position is a row of a portfolio: rated bonds, or default-only loans.
type Position struct {
	Line                   int
	Sector                 int
	Rating                 string
	Count                  int
	Face, Maturity, Coupon float64 // a loan's exposure is its Face
	PD, LGD                float64
}

// Portfolio is a list of positions of one kind.
type Portfolio struct {
	Positions []Position
	Sectors   []string
	Rated     bool
}

// ReadPortfolio reads sector, rating, count, face, maturity and coupon; or
// sector, PD, exposure, LGD and count.
func ReadPortfolio(t *table.Table) (Portfolio, error) {
	r, err := newRecords(t, []field{
		{role: "PD", words: "pd|probability|default rate|ausfallwahrscheinlichkeit", rate: true, hi: 1, required: true},
		{role: "LGD", words: "lgd|loss given default|severity|verlustquote", rate: true, hi: 1, required: true},
		{role: "coupon", words: "coupon*|kupon|cupon|cedola", rate: true, hi: 1},
		{role: roleMaturity, lo: 1e-6, hi: 100, required: true,
			words: "maturity|tenor|term|years|laufzeit|restlaufzeit|maturite|echeance|vencimiento|plazo|scadenza|durata"},
		{role: "amount", hi: 1e18, required: true,
			words: "face|exposure|ead|nominal*|notional|par|principal|amount|nennwert|betrag|exposition|montant|" +
				"exposicion|importe|esposizione|importo"},
		{role: roles.Sector, words: roles.SectorWords, text: true, required: true},
		{role: roles.Rating, words: roles.RatingWords, text: true, required: true},
		{role: roles.Count, whole: true, hi: panel.MaxCohort, absent: 1, required: true,
			words: "count|number|quantity|n|obligors|bonds|loans|anzahl|nombre|numero|cantidad"},
	}, func(f *table.Frame, assigned []string) {
		if f.Head != nil {
			return
		}
		order := []string{roles.Sector, "PD", "amount", "LGD"}
		if len(f.Columns) > 1 && !f.Columns[1].Values {
			order = []string{roles.Sector, roles.Rating, roles.Count, "amount", roleMaturity, "coupon"}
		}
		copy(assigned, order)
	})
	if err != nil {
		return Portfolio{}, err
	}
	p := Portfolio{Rated: r.has(roles.Rating, "amount", roleMaturity)}
	if !p.Rated && !r.has("PD", "amount", "LGD") {
		return p, roles.AskMapping("a portfolio needs columns for rating, face and maturity, or for PD, exposure and LGD")
	}
	list, err := r.read(r.plainUnit)
	var sectors panel.Names
	obligors := 0
	for _, x := range list {
		n := x.numbers
		position := Position{
			Line: x.row.Line, Sector: sectors.Add(cmp.Or(x.text[roles.Sector], panel.Ungrouped)), Rating: x.text[roles.Rating],
			Count: int(n[roles.Count]), Face: n["amount"], Maturity: n[roleMaturity], Coupon: n["coupon"], PD: n["PD"], LGD: n["LGD"],
		}
		if p.Sectors = sectors.List; len(p.Sectors) > panel.MaxGroups {
			return p, panel.TooManyGroups()
		}
		p.Positions, obligors = append(p.Positions, position), obligors+position.Count
	}
	if kind := map[bool]string{true: "rated bond", false: "default-only loan"}[p.Rated]; err == nil {
		t.Lead(table.Several(obligors, kind) + " in " + table.Several(len(list), "row"))
	}
	return p, err
}

// labelThenNumber settles a two-column table whose titles say nothing.
func labelThenNumber(label, number string) func(*table.Frame, []string) {
	return func(f *table.Frame, assigned []string) {
		if !slices.Contains(assigned, label) {
			roles.Claim(f, assigned, label, func(c table.Column) bool { return !c.Values || len(f.Columns) == 2 })
		}
		if !slices.Contains(assigned, number) {
			roles.Claim(f, assigned, number, func(c table.Column) bool { return c.Values && !c.Counter })
		}
	}
}

// ReadSpreads reads a spread for each rating, keyed by GradeKey.
func ReadSpreads(t *table.Table) (map[string]float64, error) {
	r, err := newRecords(t, []field{
		{role: "spread", words: "spread*|aufschlag|ecart|diferencial", rate: true, lo: -0.1, hi: 1, required: true},
		{role: roles.Rating, words: roles.RatingWords, text: true, required: true},
	}, labelThenNumber(roles.Rating, "spread"))
	if err != nil {
		return nil, err
	} else if !r.has("spread", roles.Rating) {
		return nil, roles.AskMapping("the spreads need a column of ratings and one of spreads")
	}
	list, err := r.read(func(columns []int) string {
		if c := r.Columns[columns[0]]; c.Typical > 20 && !c.Percent {
			return "basis points"
		}
		return r.plainUnit(columns)
	})
	spreads := map[string]float64{}
	for _, x := range list {
		if _, repeated := spreads[scale.GradeKey(x.text[roles.Rating])]; repeated {
			return nil, t.Fault(x.row, slices.Index(r.roles, roles.Rating),
				"the rating "+table.Quote(x.text[roles.Rating])+" appears twice")
		}
		spreads[scale.GradeKey(x.text[roles.Rating])] = x.numbers["spread"]
	}
	t.Lead(table.Several(len(spreads), "rating"))
	return spreads, err
}

// SectorParameters is a row of a calibration. What it lacks is NaN.
type SectorParameters struct {
	Name                          string
	Rho, Adjusted, Upper, Loading float64
}

// ReadParameters reads each sector's ρ, and perhaps its bias-adjusted value,
// its upper bound and its macro loading.
func ReadParameters(t *table.Table) ([]SectorParameters, error) {
	correlation := func(role string, words table.Vocabulary, lo float64) field {
		return field{role: role, words: words, rate: true, lo: lo, hi: 1, absent: math.NaN()}
	}
	r, err := newRecords(t, []field{
		correlation("adjusted ρ", "adjusted", 0), correlation("upper ρ", "upper", 0), correlation("loading", "macro|b", -1),
		correlation("ρ", "rho|ρ|correlation", 0), {role: roles.Sector, words: roles.SectorWords, text: true, required: true},
	}, func(f *table.Frame, assigned []string) {
		if !slices.Contains(assigned, "loading") {
			roles.Claim(f, assigned, "loading", func(c table.Column) bool { return table.Vocabulary("loading").Is(c.Title) })
		}
		labelThenNumber(roles.Sector, "ρ")(f, assigned)
	})
	if err != nil {
		return nil, err
	} else if !r.has("ρ", roles.Sector) {
		return nil, roles.AskMapping("the parameters need a column of sectors and one of ρ")
	}
	list, err := r.read(r.plainUnit)
	var sectors []SectorParameters
	var seen panel.Names
	for i, x := range list {
		if seen.Add(x.text[roles.Sector]) != i {
			return nil, t.Fault(x.row, slices.Index(r.roles, roles.Sector),
				"the sector "+table.Quote(x.text[roles.Sector])+" appears twice")
		}
		n := x.numbers
		sectors = append(sectors, SectorParameters{
			Name: x.text[roles.Sector], Rho: n["ρ"], Adjusted: n["adjusted ρ"], Upper: n["upper ρ"], Loading: n["loading"],
		})
	}
	t.Lead(table.Several(len(sectors), "sector"))
	return sectors, err
}

// ReadGamma reads a square matrix of factor correlations with the sectors'
// names above and beside it. One triangle is enough.
func ReadGamma(t *table.Table) ([]string, corrmatrix.Matrix, error) {
	first := slices.IndexFunc(t.Rows, func(r table.Row) bool {
		return r.Filled() > 1 && slices.ContainsFunc(r.Cells[1:], table.IsNumber) && r.Line > t.Rows[0].Line
	})
	if first < 1 {
		return nil, nil, errors.New("the γ matrix needs a header of sectors and a row for each")
	}
	f := &table.Frame{Table: t, Head: t.Rows[first-1 : first], Body: t.Rows[first:]}
	var sectors panel.Names
	for _, r := range f.Body {
		sectors.Add(r.Cell(0))
	}
	if len(sectors.List) > panel.MaxGroups {
		return nil, nil, panel.TooManyGroups()
	}
	f.Describe(min(len(f.Head[0].Cells), panel.MaxGroups+1))
	var columns []int
	for c := 1; c < len(f.Columns); c++ {
		if _, known := sectors.Find(f.Columns[c].Title); known {
			columns = append(columns, c)
		} else if !f.Columns[c].Empty {
			return nil, nil, t.Fault(f.Head[0], c, "the sector "+f.Name(c)+" has a column but no row")
		}
	}
	t.DecideDecimal(f.Body, columns, nil)
	fraction, m := roles.RateUnit(t, "rates", "γ in", roles.GuessUnit(f, columns)), corrmatrix.Uniform(len(sectors.List), math.NaN())
	for _, r := range f.Body {
		i, _ := sectors.Find(r.Cell(0))
		for _, c := range columns {
			j, _ := sectors.Find(f.Columns[c].Title)
			n, err := t.Number(r, c, "a correlation")
			switch v, _ := fraction(n); {
			case err != nil:
				return nil, nil, err
			case n.Missing():
			case math.Abs(v) > 1 || math.Abs(v-m[i][j]) > 1e-6:
				return nil, nil, t.Fault(r, c, table.Quote(r.Cell(c))+
					" does not fit a correlation matrix, which is symmetric, has 1 on its diagonal and nothing beyond ±1")
			default:
				m.Set(i, j, v)
			}
		}
	}
	t.Lead(table.Several(len(m), "sector"))
	return sectors.List, m, nil
}
