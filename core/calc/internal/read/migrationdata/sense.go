package migrationdata

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
)

// The kinds of finding on matrices that make little sense.
const (
	NoDefaults   report.FindingKind = "no-defaults-read"
	FarMoves     report.FindingKind = "far-from-diagonal"
	LikeHorizons report.FindingKind = "periods-like-horizons"
)

// checkSense warns of matrices that were probably not read as they were meant.
func checkSense(t *table.Table, data Data, list []moves.Move) {
	pooled := pool(data)
	checkDefaults(t, data.Grades, pooled, list)
	checkDiagonal(t, data, pooled)
	checkHorizons(t, data)
}

// checkedHistory checks the sense of what was counted from ratings, whose periods cannot be horizons.
func checkedHistory(t *table.Table, data Data, err error) (Data, error) {
	if err == nil {
		pooled := pool(data)
		checkDefaults(t, data.Grades, pooled, nil)
		checkDiagonal(t, data, pooled)
	}
	return data, err
}

func pool(data Data) migrations.Matrix {
	pooled := migrations.NewMatrix(len(data.Grades))
	for _, h := range data.Histories {
		for from, row := range h.Pooled() {
			for to, n := range row {
				pooled[from][to] += n
			}
		}
	}
	return pooled
}

// checkDefaults looks for what should have been default where nobody defaults.
func checkDefaults(t *table.Table, grades []string, pooled migrations.Matrix, list []moves.Move) {
	if slices.ContainsFunc(pooled, func(row []float64) bool { return row[len(grades)] > 0 }) {
		return
	}
	named := map[string]bool{}
	for _, m := range list {
		if _, seen := named[m.From]; !seen {
			named[m.From] = isDefault(m.From) && !slices.Contains(grades, m.From)
		}
		if named[m.From] && m.Count > 0 && m.From != m.To {
			t.Warn(NoDefaults, "Nobody defaults, yet obligors start in "+table.Quote(m.From)+
				" and leave it. The starting and final grades may be transposed.")
			return
		}
	}
	last := len(grades) - 1
	var in, out float64
	for g := range last {
		in, out = in+pooled[g][last], out+pooled[last][g]
	}
	if in > 0 && out == 0 && !isAgency(grades[last]) && !t.Overridden("default") {
		var fixes []table.Answer // none for the counts of a history, whose scale is settled
		if slices.ContainsFunc(t.Reading.Guesses, func(g report.Guess) bool { return g.Key == "default" }) {
			fixes = append(fixes, table.Set("Take it as default", "default", grades[last]))
		}
		t.Warn(NoDefaults, "Nobody defaults, but obligors enter "+table.Quote(grades[last])+" and never leave it, as if it meant default.",
			fixes...)
	}
}

// checkDiagonal warns if more moves go far than near, in all and in most matrices: one extreme period proves nothing.
func checkDiagonal(t *table.Table, data Data, pooled migrations.Matrix) {
	const fewest = 20
	if near, far := distances(pooled); far <= near || !data.Shares && far < fewest {
		return
	}
	votes := 0
	for _, h := range data.Histories {
		for _, m := range h {
			near, far := distances(m)
			votes += cmp.Compare(far, near)
		}
	}
	if votes > 0 {
		t.Warn(FarMoves, "More moves end far from the diagonal than near it. The grades may be out of order, "+
			"or the columns may not be the grades that their titles say.")
	}
}

// distances counts the moves between live grades. Near is one grade, or a fifth of a long scale.
func distances(m migrations.Matrix) (near, far float64) {
	reach := max(1, (len(m)+2)/5)
	for from, row := range m {
		for to, n := range row[:len(m)] {
			if steps := max(from-to, to-from); steps > reach {
				far += n
			} else if steps > 0 {
				near += n
			}
		}
	}
	return near, far
}

// checkHorizons warns of numbered periods in each of which more obligors have moved than in the last, as over longer horizons.
func checkHorizons(t *table.Table, data Data) {
	if len(data.Periods) < 4 || data.Periods[0].Unit != table.Index {
		return
	}
	moved := make([]float64, len(data.Periods))
	for p := range moved {
		var stays, all float64
		for _, h := range data.Histories {
			for from, row := range h[p] {
				for _, n := range row {
					all += n
				}
				stays += row[from]
			}
		}
		if moved[p] = 1 - stays/all; p > 0 && !(moved[p] > moved[p-1]) {
			return
		}
	}
	if moved[len(moved)-1] > 2*moved[0] {
		t.Warn(LikeHorizons, "More obligors move in each period than in the one before, as over ever longer horizons. "+
			"Matrices over several horizons are not periods, and give no correlation.")
	}
}
