package moves

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Move is some obligors' move from one rating to another.
type Move struct {
	Row      table.Row // where it first stands
	Period   table.Period
	Sector   string
	From, To string
	Count    float64
}

type cell struct {
	period           table.Period
	sector, from, to string
}

// Tally adds up moves by period, sector and the labels as written.
type Tally struct {
	Labels []string // in order of appearance; a reader may set those of a header first
	Hints  scale.Hints
	Unique bool // no move may be listed twice
	Moves  []Move
	index  map[cell]int
}

// Add counts a move.
func (y *Tally) Add(m Move) error {
	key := cell{period: m.Period, sector: m.Sector, from: m.From, to: m.To}
	if at, seen := y.index[key]; seen {
		y.Moves[at].Count += m.Count
		return nil
	}
	for _, label := range []string{m.From, m.To} {
		if !slices.Contains(y.Labels, label) {
			y.Labels = append(y.Labels, label)
		}
	}
	if len(y.Labels) > 4*panel.MaxGrades {
		return panel.OverLimit("the data have more than the limit of 60 grades")
	}
	if !y.Unique {
		if y.index == nil {
			y.index = map[cell]int{}
		}
		y.index[key] = len(y.Moves)
	}
	y.Moves = append(y.Moves, m)
	return nil
}

// Data orders the labels into a scale, and makes matrices of the selected periods.
func (y *Tally) Data(t *table.Table, selection panel.Range) (Data, error) {
	y.dropEntries(t)
	s, err := y.Scale(t)
	if err != nil {
		return Data{}, err
	}
	return y.On(t, s, selection)
}

// Scale orders the labels.
func (y *Tally) Scale(t *table.Table) (*scale.Scale, error) {
	hints := y.Hints
	for _, m := range y.Moves {
		hints.DMoves = hints.DMoves || strings.EqualFold(m.From, "d") && m.Count > 0 && scale.DefaultLabels.Is(m.To) && len(m.To) > 2
		hints.Flows = append(hints.Flows, scale.Flow{From: m.From, To: m.To, Count: m.Count})
	}
	s, err := scale.New(t, y.Labels, hints)
	if err != nil {
		return nil, scale.Locate(t, err, t.Rows)
	}
	return s, nil
}

// On makes matrices of the selected periods on a scale that places every label. There must be a move.
func (y *Tally) On(t *table.Table, s *scale.Scale, selection panel.Range) (Data, error) {
	periods := make([]table.Period, len(y.Moves))
	for i, m := range y.Moves {
		periods[i] = m.Period
	}
	b, err := NewMatrices(t, s, periods, selection)
	if err != nil {
		return Data{}, err
	}
	seen := map[cell]table.Row{}
	for _, m := range y.Moves {
		if s.State[m.From] < 0 {
			t.Say("rows from default or withdrawal dropped")
			continue
		}
		sector, err := b.Add(m.Sector, m.Period, s.State[m.From], s.State[m.To], m.Count)
		if err != nil {
			return Data{}, err
		}
		if !y.Unique || sector < 0 {
			continue
		}
		key := cell{period: m.Period, sector: b.sectors.List[sector], from: m.From, to: m.To}
		if earlier, repeated := seen[key]; repeated {
			return Data{}, t.Fault(m.Row, -1, fmt.Sprintf("the moves from %s in the period %s appear twice for %s; they are also at %s",
				m.From, m.Period, table.Quote(key.sector), t.Place(earlier)))
		}
		seen[key] = m.Row
	}
	return b.Finish(t)
}
