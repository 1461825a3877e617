package migrationdata

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The further roles in a matrix.
const (
	roleDestination = "final grade"
	roleSize        = "cohort size"
	roleTotal       = "total"
)

// matrixRow is one starting grade's row as written.
type matrixRow struct {
	row            table.Row
	period, sector string
	from           string
	to             []string
	cells          []table.Number
	size, total    float64 // from columns so titled; NaN where there is none
	block          *block
}

func (m matrixRow) sum() (total float64) {
	for _, n := range m.cells {
		total += n.Value
	}
	return total
}

// matrixRoles gives a role to each column of a block.
func matrixRoles(b *block) []string {
	starts := map[string]bool{}
	for _, r := range b.rows {
		starts[scale.GradeKey(r.Cell(b.from))] = true
	}
	assigned := make([]string, len(b.header.Cells))
	for c, title := range b.header.Cells {
		label, first := destination(title), b.rows[0].Cell(c)
		_, _, agency := scale.AgencyGrade(label)
		switch {
		case c == b.from:
			assigned[c] = roleFrom
		case table.TotalWords.Is(title):
			assigned[c] = roleTotal
		case title != "" && (starts[scale.GradeKey(label)] || agency || scale.DefaultLabels.Is(label) || scale.WithdrawnLabels.Is(label)):
			assigned[c] = roleDestination
		case roles.ObligorWords.In(title) || roles.SizeWords.In(title) && !table.IsPeriod(first) && (c > 0 || first != "1"):
			assigned[c] = roleSize
		case !slices.Contains(assigned, roles.Period) && (roles.PeriodWords.In(title) || table.IsPeriod(first) && c < b.from):
			assigned[c] = roles.Period
		case roles.QuarterWords.Is(title):
			assigned[c] = roles.Quarter
		case !slices.Contains(assigned, roles.Sector) &&
			(roles.SectorWords.In(title) || c < b.from && !table.IsNumber(first) && first != ""):
			assigned[c] = roles.Sector
		}
	}
	// A grade that nobody starts in stands between others.
	for c, role := range assigned {
		if role == "" && b.header.Cells[c] != "" &&
			slices.Contains(assigned[:c], roleDestination) && slices.Contains(assigned[c:], roleDestination) {
			assigned[c] = roleDestination
		}
	}
	return assigned
}

// readBlocks reads matrices with a column for each final grade.
func readBlocks(t *table.Table, blocks []*block, selection panel.Range) (Data, error) {
	blocks = slices.DeleteFunc(blocks, func(b *block) bool { return b.rows == nil })
	if len(blocks) == 0 {
		return Data{}, errors.New("the matrix has a header but no rows of numbers")
	}
	marked := func(b *block) bool { return strings.Contains(b.rows[0].Text(), "%") }
	if counts := slices.DeleteFunc(slices.Clone(blocks), marked); len(counts) > 0 && len(counts) < len(blocks) {
		t.Say(table.Several(len(blocks)-len(counts), "block") + " of percentages ignored beside the counts")
		blocks = counts
	}
	rows, header, err := readMatrixRows(t, blocks)
	if err != nil {
		return Data{}, err
	}
	periods, err := matrixPeriods(t, rows)
	if err != nil {
		return Data{}, err
	}
	unit := t.Guess("cells", "The cells are", guessCells(t, rows), "counts", "percent", "fractions")
	divisor := map[string]float64{"counts": 1, "percent": 100, "fractions": 1}[unit]
	sized := unit != "counts" && !slices.ContainsFunc(rows, func(m matrixRow) bool { return math.IsNaN(m.size) && m.sum() > 0 })
	if t.Say(unit); sized {
		t.Say("with cohort sizes")
	}
	list := make([]moves.Move, 0, len(rows)*len(header))
	var rebuilt roles.WholeCounts
	var sums []RowSum
	for i, m := range rows {
		if sum := m.sum() / divisor; unit != "counts" && sum > 0 {
			if sums = append(sums, RowSum{Line: m.row.Line, Sector: m.sector, Grade: m.from, Sum: sum}); sized && sum > 1.02 {
				return Data{}, t.Fault(m.row, -1, "the row's percentages add up to "+strconv.FormatFloat(100*sum, 'f', 2, 64)+"%")
			}
		}
		for k, n := range m.cells {
			list = append(list, moves.Move{Row: m.row, Period: periods[i], Sector: m.sector, From: m.from, To: m.to[k], Count: n.Value / divisor})
			if last := &list[len(list)-1]; sized && n.Value > 0 {
				last.Count *= m.size
				rebuilt.Add(&last.Count, 0.5*math.Pow(10, -float64(n.Decimals))/divisor*m.size)
			}
		}
	}
	rebuilt.Finish(t)
	data, err := assemble(t, list, header, selection, true)
	data.Shares, data.Sums = unit != "counts" && !sized, sums
	return data, err
}

func readMatrixRows(t *table.Table, blocks []*block) (rows []matrixRow, grades []string, err error) {
	periods, sectors := labelBlocks(blocks)
	var all []table.Row
	first := blocks[0]
	frame := &table.Frame{Table: t}
	for _, title := range first.header.Cells {
		frame.Columns = append(frame.Columns, table.Column{Title: title, Empty: title == ""})
	}
	for _, b := range blocks {
		all = append(all, b.rows...)
	}
	firstRoles := matrixRoles(&block{header: first.header, rows: all, from: first.from})
	frame.Roles(firstRoles, roles.Period, roles.Quarter, roles.Sector, roleFrom, roleDestination, roleSize, roleTotal)
	t.Preview(first.header.Cells, first.rows)
	numeric := roles.Columns(firstRoles, roleDestination, roleSize)
	t.DecideDecimal(all, numeric, numeric)
	for i, b := range blocks {
		assigned := firstRoles
		if len(b.header.Cells) != len(assigned) || !slices.Equal(b.header.Cells[b.from+1:], first.header.Cells[b.from+1:]) {
			assigned = matrixRoles(b)
		}
		period, part := slices.Index(assigned, roles.Period), slices.Index(assigned, roles.Quarter)
		sector, from := slices.Index(assigned, roles.Sector), slices.Index(assigned, roleFrom)
		var to []string
		for _, c := range roles.Columns(assigned, roleDestination) {
			label := destination(b.header.Cells[c])
			if slices.Contains(to, label) {
				return nil, nil, t.Fault(b.header, c, "the grade "+table.Quote(label)+" heads two columns")
			}
			if to = append(to, label); !slices.Contains(grades, label) && len(grades) <= 4*panel.MaxGrades {
				grades = append(grades, label)
			}
		}
		if from < 0 || to == nil {
			return nil, nil, roles.AskMapping("a matrix needs a column of starting grades and columns of final grades")
		}
		merged := &table.Frame{Table: t, Body: b.rows, Columns: make([]table.Column, len(assigned))}
		roles.FillMerged(merged, period)
		roles.FillMerged(merged, sector)
		for _, r := range b.rows {
			if slices.ContainsFunc(r.Cells[:min(len(r.Cells), from+1)], table.TotalWords.Is) {
				t.Say("total rows ignored")
				continue
			}
			m := matrixRow{row: r, period: periods[i], sector: sectors[i], from: r.Cell(from), to: to, block: b}
			if err := moves.FilledIn(t, r, map[int]string{period: "period", sector: "sector", from: "starting grade"}); err != nil {
				return nil, nil, err
			}
			if period >= 0 {
				m.period = r.Cell(period)
			}
			if part >= 0 {
				m.period += " Q" + strings.TrimLeft(r.Cell(part), "QqTt")
			}
			if sector >= 0 {
				m.sector = r.Cell(sector)
			}
			if err := m.readCells(t, assigned); err != nil {
				return nil, nil, err
			}
			rows = append(rows, m)
		}
	}
	if rows == nil {
		return nil, nil, errors.New("the matrix has a header but no rows of numbers")
	}
	return rows, grades, nil
}

func (m *matrixRow) readCells(t *table.Table, assigned []string) (err error) {
	r := m.row
	if c := slices.IndexFunc(r.Cells[min(len(r.Cells), len(assigned)):], table.IsNumber); c >= 0 {
		return t.Fault(r, len(assigned)+c, "the row has more cells than the header; a number or name may contain the separator")
	}
	for _, c := range roles.Columns(assigned, roleDestination) {
		n, err := t.Number(r, c, "a count or a percentage")
		switch {
		case err != nil:
			return err
		case n.Value < 0 || n.Value > panel.MaxCohort:
			cause := report.OverLimit
			if n.Value < 0 {
				cause = report.BadInput
			}
			return t.Refuse(cause, r, c, table.Quote(r.Cell(c))+" is not between 0 and the limit of 1,000,000,000 for a cohort")
		case n.Missing() && !n.Dash && r.Cell(c) != "" && r.Cell(c) != ".":
			t.Note("Cells marked " + table.Quote(r.Cell(c)) + " were taken as no obligors.")
		case r.Cell(c) == "":
			t.Say("blank cells as zero")
		}
		if n.Missing() {
			n.Value = 0
		}
		m.cells = append(m.cells, n)
	}
	m.size, m.total = math.NaN(), math.NaN()
	if c := slices.Index(assigned, roleSize); c >= 0 {
		m.size, err = panel.ReadCount(t, r, c, "a cohort size")
	} else if c := slices.Index(assigned, roleTotal); c >= 0 {
		if n, _ := t.Number(r, c, ""); !n.Percent && n.Value >= 0 && n.Value <= panel.MaxCohort {
			m.total = n.Value
		}
	}
	return err
}

// guessCells tells counts from percentages by what the rows add up to.
func guessCells(t *table.Table, rows []matrixRow) string {
	var live, hundreds, exact, ones, sizes, totals int
	var marked, fractional bool
	for _, m := range rows {
		sum := m.sum()
		if sum == 0 {
			continue
		}
		live++
		for _, n := range m.cells {
			marked, fractional = marked || n.Percent, fractional || n.Value != math.Floor(n.Value)
		}
		switch {
		case sum <= 1.2:
			ones++
		case sum > 60 && sum < 120:
			if hundreds++; math.Abs(sum-100) < 0.5 {
				exact++
			}
		}
		if math.Abs(sum-m.size) <= 0.011*sum {
			sizes++
		}
		if math.Abs(sum-m.total) <= 0.011*sum || m.total == 100 {
			totals++
		}
	}
	for i, m := range rows {
		// A total that is not the row's own sum is the cohort size.
		if 2*totals <= live && math.IsNaN(m.size) {
			rows[i].size = m.total
		}
	}
	sized := !math.IsNaN(rows[0].size)
	onePeriod := !slices.ContainsFunc(rows, func(m matrixRow) bool { return m.period != rows[0].period || m.block != rows[0].block })
	switch {
	case marked:
		return "percent"
	case sized && sizes == live && hundreds < live:
	case 2*ones > live && fractional:
		return "fractions"
	case (hundreds == live || 2*exact > live) && (fractional || sized && sizes < live), 2*exact > live && !sized && onePeriod:
		return "percent"
	case 2*exact > live && !sized && !t.Overridden("cells"):
		t.Note("The rows add up to 100 and were read as counts. If these are percentages, say so: " +
			"the intervals depend on the cohort sizes.")
	}
	return "counts"
}

// matrixPeriods reads the rows' periods, from their column or their titles.
// Matrices that have none are numbered.
func matrixPeriods(t *table.Table, rows []matrixRow) ([]table.Period, error) {
	cells, numbers := make([]table.Row, len(rows)), map[string]int{}
	column := max(0, slices.Index(rows[0].row.Cells, rows[0].period))
	undated := !slices.ContainsFunc(rows, func(m matrixRow) bool { return m.period != "" })
	for i, m := range rows {
		if undated {
			if i == 0 || rows[i-1].block != m.block || rows[i-1].sector != m.sector && numbers[m.sector] == 0 {
				numbers[m.sector]++
			}
			m.period = strconv.Itoa(numbers[m.sector])
		}
		cells[i] = table.Row{Line: m.row.Line, Cells: append(make([]string, column), m.period)}
	}
	periods, err := t.Periods(cells, column)
	table.Coarsen(periods)
	return periods, err
}
