package moves

import (
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// Matrices collects counts by sector and period.
type Matrices struct {
	scale     *scale.Scale
	Axis      panel.Axis
	sectors   panel.Names
	histories []migrations.History
	cells     int
}

// NewMatrices makes room for the periods that are selected.
func NewMatrices(t *table.Table, s *scale.Scale, periods []table.Period, selection panel.Range) (*Matrices, error) {
	a, err := panel.NewAxis(t, periods, selection)
	return &Matrices{scale: s, Axis: a}, err
}

// Add counts a move from a live grade, and returns its sector, or −1 if its
// period is not selected.
func (b *Matrices) Add(sector string, period table.Period, from, to int, count float64) (int, error) {
	t, selected := b.Axis.Index[period]
	if !selected {
		return -1, nil
	}
	if sector == "" {
		sector = panel.Ungrouped
	}
	g, grades := b.sectors.Add(sector), len(b.scale.Grades)
	if g == panel.MaxGroups {
		return 0, panel.TooManyGroups()
	} else if g == len(b.histories) {
		b.histories = append(b.histories, make(migrations.History, len(b.Axis.Periods)))
	}
	if b.histories[g][t] == nil {
		if b.cells += grades * (grades + 1); b.cells > panel.MaxCells {
			return 0, panel.OverLimit("the matrices have more than the limit of 25,000,000 cells")
		}
		b.histories[g][t] = migrations.NewMatrix(grades)
	}
	if to == scale.Defaulted {
		to = grades
	}
	if to != scale.Withdrawn {
		b.histories[g][t][from][to] += count
	}
	return g, nil
}

// Finish describes the matrices and returns them.
func (b *Matrices) Finish(t *table.Table) (Data, error) {
	if b.histories == nil {
		return Data{}, errors.New("no obligor starts a selected period in a live grade")
	}
	b.Axis.Describe(t, len(b.histories), "sector")
	t.Say(table.Several(len(b.scale.Grades), "grade"))
	var first, last [2]float64 // defaults and obligors
	for _, h := range b.histories {
		pooled := h.Pooled()
		best, worst := pooled[0], pooled[len(pooled)-1]
		first = [2]float64{first[0] + best[len(pooled)], first[1] + floats.Sum(best)}
		last = [2]float64{last[0] + worst[len(pooled)], last[1] + floats.Sum(worst)}
	}
	if first[0]*last[1] > last[0]*first[1] && !b.scale.Agency {
		t.Note("The first grade defaults more often than the last. If the scale runs worst first, reverse the order of grades.")
	}
	return Data{Periods: b.Axis.Periods, Sectors: b.sectors.List, Grades: b.scale.Grades, Histories: b.histories}, nil
}
