package returndata

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// walks simulates prices by firm and week, with one common factor.
func walks(random *rand.Rand, firms, dates int) [][]float64 {
	series := make([][]float64, firms)
	for k := range series {
		series[k] = []float64{20 + 80*random.Float64()}
	}
	for i := 1; i < dates; i++ {
		common := random.NormFloat64()
		for k := range series {
			series[k] = append(series[k], series[k][i-1]*math.Exp(0.02*(common+random.NormFloat64())))
		}
	}
	return series
}

func week(i int) string { return table.Period{Unit: table.Day, N: 18635 + 7*i}.String() }

func wide(series [][]float64) table.Source {
	var text strings.Builder
	text.WriteString("date")
	for k := range series {
		fmt.Fprintf(&text, ",F%d", k)
	}
	for i := range series[0] {
		text.WriteString("\n" + week(i))
		for _, s := range series {
			fmt.Fprintf(&text, ",%.4f", s[i])
		}
	}
	return table.Source{Text: text.String()}
}

func TestShuffledRenamedAndPaddedColumnsNeverMisleadInSilence(t *testing.T) {
	const firms, dates, trials = 4, 16, 300
	type column struct {
		titles string
		cell   func(firm, date int) string
	}
	quiet := 0
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 1))
		series := walks(random, firms, dates)
		near := func(k, i int) string { return fmt.Sprintf("%.4f", series[k][i]*(1+0.01*random.NormFloat64())) }
		columns := []column{
			{"date|Datum|FECHA|séance|x1", func(_, i int) string { return week(i) }},
			{"ticker|Unternehmen|titolo|RIC|x2", func(k, _ int) string { return "F" + strconv.Itoa(k) }},
			{"close|Adj Close|Schlusskurs|cierre|PX_LAST|x3", func(k, i int) string { return fmt.Sprintf("%.4f", series[k][i]) }},
		}
		for _, decoy := range []column{
			{"open|Eröffnung|apertura|x4", near},
			{"high|Hoch|Prev Close|x5", near},
			{"volume|Umsatz|x6", func(_, _ int) string { return strconv.Itoa(100_000 + random.IntN(900_000)) }},
			{"currency|x7", func(_, _ int) string { return "EUR" }},
			{"name|x8", func(k, _ int) string { return "Firm " + strconv.Itoa(k) + " plc" }},
			{"id|x9", func(k, _ int) string { return strconv.Itoa(10_001 + k) }},
			{"downloaded|x10", func(_, _ int) string { return "2024-06-28" }},
		} {
			if random.IntN(3) == 0 {
				columns = append(columns, decoy)
			}
		}
		random.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
		rows := make([][]string, 1+firms*dates)
		for _, c := range columns {
			titles := strings.Split(c.titles, "|")
			rows[0] = append(rows[0], titles[random.IntN(len(titles))])
			for i := range firms * dates {
				rows[1+i] = append(rows[1+i], c.cell(i%firms, i/firms))
			}
		}
		var source table.Source
		for _, cells := range rows {
			source.Text += strings.Join(cells, ",") + "\n"
		}
		want, _, _ := table.Read(wide(series), showNumbers)
		got, reading, err := table.Read(source, showNumbers)
		if err == nil && !slices.Contains(kinds(reading), report.Question) {
			if quiet++; got != want {
				t.Fatalf("seed %d: %v is misread as %v", seed, rows[:2], reading.Summary)
			}
		}
	}
	if 4*quiet < 3*trials {
		t.Errorf("only %d of %d tables were read without a question", quiet, trials)
	}
}

func TestOrdinaryPricesRaiseNothing(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		_, reading, err := table.Read(wide(walks(random, 2+random.IntN(10), 5+random.IntN(60))), showNumbers)
		if err != nil || reading.Findings != nil {
			t.Errorf("seed %d: %v, %v", seed, reading.Findings, err)
		}
	}
}

func TestASplitIsNamedAndCanBeLeftOut(t *testing.T) {
	series := walks(rand.New(rand.NewPCG(1, 3)), 3, 40)
	for i := range 20 {
		series[1][i] *= 2
	}
	source := wide(series)
	_, reading, _ := table.Read(source, showNumbers)
	if !slices.Equal(kinds(reading), []report.FindingKind{SplitJump}) || !strings.Contains(reading.Findings[0].Text, "F1 on "+week(20)) {
		t.Fatalf("got %v", reading.Findings)
	}
	source.Overrides = reading.Findings[0].Remedies[0].Overrides
	if got, reading, _ := table.Read(source, showNumbers); strings.Count(got, "NaN") != 1 || reading.Findings != nil {
		t.Errorf("got %s, %v", got, reading.Findings)
	}
}

func TestAnUnnamedIndexAndGrossReturnsAreAskedAbout(t *testing.T) {
	series := walks(rand.New(rand.NewPCG(1, 4)), 8, 60)
	index, gross := make([]float64, 60), make([][]float64, len(series))
	for k, s := range series {
		for i, price := range s {
			index[i] += 100 * price / s[0]
			gross[k] = append(gross[k], price/s[max(0, i-1)])
		}
	}
	for word, source := range map[string]table.Source{"“F8”": wide(append(series, index)), "gross": wide(gross)} {
		_, reading, _ := table.Read(source, showNumbers)
		if len(reading.Findings) != 1 || !strings.Contains(reading.Findings[0].Text, word) {
			t.Errorf("want a question with %s, got %v", word, reading.Findings)
		}
		readtest.CheckAnswers(t, source, showNumbers)
	}
}

func TestTooManyFirmsAreRefusedBeforeAnyCellIsRead(t *testing.T) {
	source := wide(walks(rand.New(rand.NewPCG(1, 5)), panel.MaxFirms+1, 5))
	source.Text += "x"
	_, _, err := table.Read(source, showNumbers)
	readtest.Refused(t, err, report.OverLimit)
}

func BenchmarkWide(b *testing.B) {
	source := wide(walks(rand.New(rand.NewPCG(1, 6)), 7652, 190))
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := table.Read(source, func(t *table.Table) (Data, error) { return Read(t, panel.Range{}, false) }); err != nil {
			b.Fatal(err)
		}
	}
}
