package migrationdata

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// variable is a column of a generated table, with the titles that it may go under.
type variable struct {
	titles []string
	cells  []string
}

func named(titles string) *variable { return &variable{titles: strings.Split(titles, "|")} }

// generate makes the columns of one random panel, as a list or as matrices. The first title of each is the plain one.
func generate(random *rand.Rand, list bool) []*variable {
	grades := []string{"A", "BBB", "BB", "B", "D"}
	year, sector := named("year|Jahr|ANNÉE|cohort|v1"), named("sector|Branche|settore|desk|v2")
	from, to := named("from|rating_prev|Von|rating|calificación inicial|v3"), named("to|Nach|grade|new rating|arrivée|v4")
	count := named("count|N|Anzahl|freq|v5")
	columns := []*variable{year, sector, from, to, count}
	if !list {
		columns = columns[:3]
		for _, grade := range grades {
			columns = append(columns, named(grade+"|to "+grade))
		}
	}
	add := func(cells ...string) {
		for c, cell := range cells {
			columns[c].cells = append(columns[c].cells, cell)
		}
	}
	for i := range 3 * 2 * 4 {
		row := []string{strconv.Itoa(2001 + i/8), []string{"Oil", "Banks"}[i/4%2], grades[i%4]}
		for k, grade := range grades {
			n := strconv.Itoa(1 + random.IntN(5) + map[int]int{0: 200, 1: 20, -1: 15}[k-i%4])
			if row = append(row, n); list {
				add(row[0], row[1], row[2], grade, n)
			}
		}
		if !list {
			add(row...)
		}
	}
	return columns
}

func decoy(random *rand.Rand, rows int) *variable {
	kinds := []struct {
		titles string
		cell   func(row int) string
	}{
		{"id|Number|No", func(row int) string { return strconv.Itoa(1000 + 3*row) }},
		{"balance|Total amount|x", func(int) string { return fmt.Sprintf("%.2f", 1e5*random.Float64()) }},
		{"source|currency", func(int) string { return "internal" }},
		{"extracted|load date", func(int) string { return "2024-03-05" }},
		{"checked by|y", func(int) string { return []string{"ann", "bob"}[random.IntN(2)] }},
		{"score|z", func(int) string { return strconv.Itoa(random.IntN(900)) }},
	}
	kind := kinds[random.IntN(len(kinds))]
	v := named(kind.titles)
	for row := range rows {
		v.cells = append(v.cells, kind.cell(row))
	}
	return v
}

func write(columns []*variable, title func(*variable) string) string {
	lines := make([][]string, 1+len(columns[0].cells))
	for _, v := range columns {
		for i, cell := range append([]string{title(v)}, v.cells...) {
			lines[i] = append(lines[i], cell)
		}
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(strings.Join(line, ",") + "\n")
	}
	return text.String()
}

func TestNoDisguiseChangesTheResultInSilence(t *testing.T) {
	const trials = 100
	same := 0
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 1))
		columns := generate(random, seed%2 == 0)
		want, findings, err := outcome(write(columns, func(v *variable) string { return v.titles[0] }), nil)
		if err != nil || findings != nil {
			t.Fatalf("seed %d: the plain table gives %v, %v", seed, findings, err)
		}
		for range random.IntN(3) {
			columns = append(columns, decoy(random, len(columns[0].cells)))
		}
		random.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
		text := write(columns, func(v *variable) string { return v.titles[random.IntN(len(v.titles))] })
		got, findings, err := outcome(text, nil)
		if got == want {
			same++
		} else if err == nil && findings == nil {
			t.Errorf("seed %d: got %.200s\nwant %.200s\n%.200s", seed, got, want, text)
		}
	}
	if same < trials*3/4 {
		t.Errorf("only %d of %d were read", same, trials)
	}
}
