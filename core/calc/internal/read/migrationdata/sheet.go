package migrationdata

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// sheet is the cohorts of a table of any layout, on their way to becoming Data.
type sheet struct {
	frame   *table.Frame
	mapping roles.Mapping
	rows    []cohort
	ordered bool // the cells come in the file's own order of grades
	counted bool // they are counts, whatever they add up to
	adds    bool // a move may be listed more than once
	warned  bool // of money
}

func (s *sheet) data(selection panel.Range) (Data, error) {
	t := s.frame.Table
	periods, err := s.periods()
	if err != nil {
		return Data{}, err
	}
	unit := "counts"
	if !s.counted {
		unit = guessCells(t, s.rows)
	}
	unit = t.Guess("cells", "The cells are", unit, "counts", "percent", "fractions")
	t.Say(unit)
	sized := unit != "counts" && !slices.ContainsFunc(s.rows, func(m cohort) bool { return math.IsNaN(m.size) && m.sum() > 0 })
	divisor := map[string]float64{"counts": 1, "percent": 100, "fractions": 1}[unit]
	var sums []RowSum
	for _, m := range s.rows {
		sum := m.sum() / divisor
		if unit == "counts" || sum == 0 {
			continue
		}
		sums = append(sums, RowSum{Line: m.line, Sector: m.sector, Grade: m.from, Sum: sum})
		if sized && sum > 1.02 {
			t.Bad(t.Fault(table.Row{Line: m.line}, -1, "the row's percentages add up to "+strconv.FormatFloat(100*sum, 'f', 2, 64)+"%"))
		}
	}
	if err := t.BadCells(); err != nil {
		return Data{}, err
	}
	list := s.moves(periods, divisor, sized)
	if len(list) == 0 {
		return Data{}, errors.New("no column holds moves to a grade or to default")
	}
	list = withoutSideSectors(t, list, unit == "counts" || sized)
	s.checkAmounts(list)
	tally := moves.Tally{Unique: !s.adds}
	tally.Hints.Title = titleOf(s.frame, s.mapping.Column(moves.From))
	if s.ordered {
		tally.Labels, tally.Hints.Ordered = finalGrades(list), true
	}
	for _, m := range list {
		if err := tally.Add(m); err != nil {
			return Data{}, err
		}
	}
	data, err := tally.Data(t, selection)
	if err != nil {
		return Data{}, err
	}
	data.Shares, data.Sums = unit != "counts" && !sized, sums
	checkSense(t, data, tally.Moves)
	return data, nil
}

// moves lists the cells as counts, or as fractions where the cohorts have no sizes.
func (s *sheet) moves(periods []table.Period, divisor float64, sized bool) []moves.Move {
	cells := 0
	for _, m := range s.rows {
		cells += len(m.cells)
	}
	list := make([]moves.Move, 0, cells) // it must not move while rebuilt points into it
	var rebuilt roles.WholeCounts
	for i, m := range s.rows {
		for _, c := range m.cells {
			if c.to == "" {
				continue
			}
			list = append(list,
				moves.Move{Row: table.Row{Line: c.line}, Period: periods[i], Sector: m.sector,
					From: m.from, To: c.to, Count: c.Value / divisor})
			if last := &list[len(list)-1]; sized && c.Value > 0 {
				last.Count *= m.size
				rebuilt.Add(&last.Count, rounding(c.Number)/divisor*m.size)
			}
		}
	}
	if sized {
		s.frame.Say("with cohort sizes")
	}
	rebuilt.Finish(s.frame.Table)
	return list
}

// rounding is how far a number may lie from what it was rounded from.
func rounding(n table.Number) float64 { return 0.5 * math.Pow(10, -float64(n.Decimals)) }

// finalGrades lists the labels that moves end in, in order, up to just past the limit.
func finalGrades(list []moves.Move) (labels []string) {
	for _, m := range list {
		if len(labels) <= 4*panel.MaxGrades && !slices.Contains(labels, m.To) {
			labels = append(labels, m.To)
		}
	}
	return labels
}

// periods reads the rows' periods, from their columns or their titles. Matrices that have none are numbered.
func (s *sheet) periods() (periods []table.Period, err error) {
	period, part := max(0, s.mapping.Column(roles.Period)), s.mapping.Column(roles.Quarter)
	dated, numbers := *s.frame, map[string]int{}
	dated.Body = make([]table.Row, len(s.rows))
	undated := !slices.ContainsFunc(s.rows, func(m cohort) bool { return m.period != "" })
	for i, m := range s.rows {
		if undated {
			if i == 0 || s.rows[i-1].block != m.block || numbers[m.sector] == 0 {
				numbers[m.sector]++
			}
			m.period = strconv.Itoa(numbers[m.sector])
		}
		cells := make([]string, max(period, part)+1)
		if part >= 0 {
			cells[part] = m.part
		}
		cells[period] = m.period
		dated.Body[i] = table.Row{Line: m.line, Cells: cells}
	}
	if s.mapping.Has(roles.Period) {
		periods, err = roles.ReadPeriods(&dated, s.mapping.Roles)
	} else {
		periods, err = dated.Periods(dated.Body, period)
	}
	if err == nil {
		table.Coarsen(periods)
	}
	return periods, err
}
