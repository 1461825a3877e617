package historydata

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// countsHeader heads a table of counts. Its ranks carry the scale, so that reading it back takes no guess.
var countsHeader = []string{"period", "sector", "from", "to", "obligors", "rank of from", "rank of to"}

// What stands for the rank of the two ends.
var endNames = map[int]string{scale.Defaulted: "default", scale.Withdrawn: "exit"}

// count is how many obligors made one move. The grades count from 0, and the ends are those of package scale.
type count struct {
	period             table.Period
	sector             string
	from, to, obligors int
}

// counts is all that a history leaves once its obligors are counted.
type counts struct {
	grades []string
	rows   []count
}

// data makes matrices of the selected periods. There must be a row.
func (c counts) data(t *table.Table, selection panel.Range) (moves.Data, error) {
	periods := make([]table.Period, len(c.rows))
	for i, r := range c.rows {
		periods[i] = r.period
	}
	// The order of the grades has been checked, so the matrices need not doubt it.
	b, err := moves.NewMatrices(t, &scale.Scale{Grades: c.grades, Agency: true}, periods, selection)
	if err != nil {
		return moves.Data{}, err
	}
	for _, r := range c.rows {
		if r.obligors == 0 {
			continue // it only keeps a period on the axis or a grade on the scale
		}
		if _, err := b.Add(r.sector, r.period, r.from, r.to, float64(r.obligors)); err != nil {
			return moves.Data{}, err
		}
	}
	return b.Finish(t)
}

// text writes the counts as a table. A grade that nobody starts in gets a row of none, to keep its rank.
func (c counts) text() string {
	var out strings.Builder
	out.WriteString(strings.Join(countsHeader, ",") + "\n")
	describe := func(state int) (name, rank string) {
		if state < 0 {
			return endNames[state], endNames[state]
		}
		return asText(c.grades[state]), strconv.Itoa(state + 1)
	}
	started := make([]bool, len(c.grades))
	write := func(r count) {
		from, fromRank := describe(r.from)
		to, toRank := describe(r.to)
		out.WriteString(strings.Join([]string{r.period.String(), asText(r.sector), from, to,
			strconv.Itoa(r.obligors), fromRank, toRank}, ",") + "\n")
		started[r.from] = true
	}
	for _, r := range c.rows {
		write(r)
	}
	last := c.rows[len(c.rows)-1]
	for grade := range c.grades {
		if !started[grade] {
			write(count{period: last.period, sector: last.sector, from: grade, to: grade})
		}
	}
	return out.String()
}

// asText writes a name so that no separator splits it and no spreadsheet computes it.
func asText(name string) string {
	if strings.IndexAny(name, "=+-@") == 0 {
		name = "'" + name
	}
	if strings.ContainsAny(name, ",;|\t\"\n") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// readCounts reads what text wrote.
func readCounts(t *table.Table, selection panel.Range) (moves.Data, error) {
	const period, sector, from, to, obligors, fromRank, toRank = 0, 1, 2, 3, 4, 5, 6
	body := t.Rows[1:]
	t.Preview(countsHeader, body)
	periods, err := t.Periods(body, period)
	if err != nil {
		return moves.Data{}, err
	}
	var c counts
	state := func(r table.Row, name, rank int) int {
		for end, word := range endNames {
			if rank == toRank && r.Cell(rank) == word {
				return end
			}
		}
		n, err := strconv.Atoi(r.Cell(rank))
		if err != nil || n < 1 || n > panel.MaxGrades {
			t.Bad(t.Fault(r, rank, table.Quote(r.Cell(rank))+" is not a rank from 1 to 60"))
			return 0
		}
		c.grades = append(c.grades, make([]string, max(0, n-len(c.grades)))...)
		if old := c.grades[n-1]; old != "" && old != r.Cell(name) {
			t.Bad(t.Fault(r, name, table.Quote(r.Cell(name))+" has the same rank as "+table.Quote(old)))
			return 0
		}
		c.grades[n-1] = r.Cell(name)
		return n - 1
	}
	for i, r := range body {
		n, err := strconv.Atoi(r.Cell(obligors))
		if err != nil || n < 0 || n > panel.MaxCohort {
			t.Bad(t.Fault(r, obligors, table.Quote(r.Cell(obligors))+" is not a number of obligors"))
		}
		c.rows = append(c.rows, count{
			period: periods[i], sector: r.Cell(sector), from: state(r, from, fromRank), to: state(r, to, toRank), obligors: n})
	}
	if at := slices.Index(c.grades, ""); at >= 0 {
		t.Bad(t.Fault(t.Rows[0], fromRank, "no grade has the rank "+strconv.Itoa(at+1)))
	}
	if err := t.BadCells(); err != nil {
		return moves.Data{}, err
	}
	t.Say("counts of rating histories")
	return c.data(t, selection)
}
