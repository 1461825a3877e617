package portfoliodata

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// tape writes loans. With disguise it renames and shuffles the columns, and adds others.
func tape(seed uint64, loans int, disguise bool) table.Source {
	values, looks := rand.New(rand.NewPCG(seed, 1)), rand.New(rand.NewPCG(seed, 2))
	type column struct {
		titles string
		cell   func(i int) any
	}
	share := func(lo, hi float64) func(int) any {
		return func(int) any { return fmt.Sprintf("%.4f", lo+(hi-lo)*values.Float64()) }
	}
	whole := func(lo, n int) func(int) any { return func(int) any { return lo + values.IntN(n) } }
	columns := []column{
		{"sector|BRANCHE|Secteur|industry_name|x1", func(i int) any { return []string{"Oil", "Gas", "Retail"}[i%3] }},
		{"PD|pd_12m|Probabilité de défaut|One-year PD|x2", share(0.001, 0.06)},
		{"exposure|EAD|Esposizione|Current balance|x3", whole(1000, 900000)},
		{"LGD|Verlustquote|loss_given_default|Severidad|x4", share(0.2, 0.7)},
		{"Number|Loan number|Nr|id|x5", func(i int) any { return 5000 + 7*i }},
		{"Limit|Original amount|Collateral value|x6", whole(1000, 2000000)},
		{"Lifetime PD|Prior PD|Interest rate|x7", share(0.01, 0.15)},
		{"LTV|CCF|x8", share(0.3, 0.9)},
		{"Days past due|Stage|x9", whole(1, 3)},
	}
	var kept [][]string
	for k, c := range columns {
		titles := strings.Split(c.titles, "|")
		cells := []string{titles[0]}
		if disguise {
			cells[0] = titles[looks.IntN(len(titles))]
		}
		for i := range loans {
			cells = append(cells, fmt.Sprint(c.cell(i)))
		}
		if k < 4 || disguise && looks.IntN(2) == 0 {
			kept = append(kept, cells)
		}
	}
	if disguise {
		looks.Shuffle(len(kept), func(i, j int) { kept[i], kept[j] = kept[j], kept[i] })
	}
	var text strings.Builder
	for i := range loans + 1 {
		for _, cells := range kept {
			text.WriteString(cells[i] + ",")
		}
		text.WriteString("\n")
	}
	return table.Source{Text: text.String()}
}

func TestADisguisedTapeIsNeverMisreadInSilence(t *testing.T) {
	const trials = 300
	same := 0
	for seed := range uint64(trials) {
		want, _, err := table.Read(tape(seed, 15, false), readtest.Calm(portfolio))
		if err != nil {
			t.Fatal(err)
		}
		source := tape(seed, 15, true)
		got, reading, err := table.Read(source, portfolio)
		if got == want {
			same++
		} else if err == nil && len(reading.Findings) == 0 {
			t.Fatalf("misread as %v:\n%s", reading.Summary, source.Text)
		}
	}
	if 2*same < trials {
		t.Errorf("only %d of %d were read rightly", same, trials)
	}
}

func BenchmarkFiftyThousandLoans(b *testing.B) {
	source := tape(1, 50_000, false)
	for b.Loop() {
		if _, _, err := table.Read(source, ReadPortfolio); err != nil {
			b.Fatal(err)
		}
	}
}
