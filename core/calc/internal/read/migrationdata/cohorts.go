package migrationdata

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// place says which matrix a row belongs to, in the table's own words.
type place struct {
	period, part, sector, horizon string
	block                         int
}

func (p place) matrixKey() string {
	return strings.Join([]string{p.period, p.part, p.sector, p.horizon, strconv.Itoa(p.block), ""}, "\x00")
}

// cell is how many of a cohort, or what share, end under one label. With no label they leave the cohort.
type cell struct {
	table.Number
	to   string
	line int
}

// cohort is the obligors who start one matrix in one grade, as written.
type cohort struct {
	place
	line        int
	from        string
	cells       []cell
	size, total float64 // NaN where there is none
}

func (m cohort) sum() (total float64) {
	for _, n := range m.cells {
		total += n.Value
	}
	return total
}

// requiredLabels names the columns that no row may leave blank.
func requiredLabels(assigned []string) map[int]string {
	at := func(role string) int { return slices.Index(assigned, role) }
	return map[int]string{at(roles.Period): "period", at(roles.Sector): "sector",
		at(roleHorizon): "horizon", at(moves.From): "starting grade"}
}

// newCohort reads all of a row but its moves. What no column says is taken from the titles' place.
func newCohort(t *table.Table, r table.Row, assigned []string, titled place) cohort {
	m := cohort{place: titled, line: r.Line, size: math.NaN(), total: math.NaN()}
	for c, role := range assigned {
		switch role {
		case roles.Period:
			m.period = r.Cell(c)
		case roles.Quarter:
			m.part = r.Cell(c)
		case roles.Sector:
			m.sector = r.Cell(c)
		case roleHorizon:
			m.horizon = r.Cell(c)
		case moves.From:
			m.from = gradeIn(r.Cell(c))
		case roleSize:
			size, err := panel.ReadCount(t, r, c, "a cohort size")
			m.size = size
			t.Bad(err)
		case roleTotal:
			if n, err := t.Number(r, c, ""); err == nil && math.IsNaN(m.total) && !n.Percent && n.Value >= 0 && n.Value <= panel.MaxCohort {
				m.total = n.Value
			}
		}
	}
	return m
}

// readAmount reads a count or a share, which may be missing.
func readAmount(t *table.Table, r table.Row, c int) (table.Number, error) {
	n, err := t.Number(r, c, "a count or a percentage")
	switch {
	case err != nil:
		return n, err
	case n.Value < 0:
		return n, t.Fault(r, c, table.Quote(r.Cell(c))+" is negative; expected a count or a percentage")
	case n.Value > panel.MaxCohort:
		return n, t.Refuse(report.OverLimit, r, c, table.Quote(r.Cell(c))+" is above the limit of 1,000,000,000 for a cohort")
	}
	return n, nil
}
