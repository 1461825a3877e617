package historydata_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func read(source table.Source, selection panel.Range) (migrationdata.Data, report.Reading, error) {
	return table.Read(source, func(t *table.Table) (migrationdata.Data, error) { return migrationdata.Read(t, selection) })
}

func file(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func questions(r report.Reading) (text string) {
	for _, f := range r.Findings {
		if f.Kind == report.Question {
			text += f.Text
		}
	}
	return text
}

func TestExportsEqualTheirCleanTwins(t *testing.T) {
	type settings = map[string]string
	buckets := settings{"grades": "Current,1-29 DPD,30-59 DPD,60-89 DPD", "default": "90+ DPD"}
	twin := map[string]settings{
		"history-wide-numeric": {"default": "5"}, "history-stages": {"default": "Stage 3"},
		"history-buckets": buckets, "history-buckets-named-rating": buckets,
		"history-regulatory-classes":  {"grades": "Pass,Special Mention,Substandard,Doubtful", "default": "Loss"},
		"history-internal-plus-minus": {"grades": "1+,1,1-,2+"}, "history-a-to-d": {"grades": "A,B,C,D", "default": "Default"},
		"history-grade-words": {"grades": "Strong,Good,Satisfactory,Weak"},
	}
	own := map[string]settings{"history-override-rating": {"column-4": "rating"}}
	asks := map[string]string{"history-wide-numeric": "default", "history-absorbing-worst-grade": "default",
		"history-grade-words": "order", "monthly-snapshots-named": "monthly", "history-with-agency-score-columns": "Agency"}
	paths, _ := filepath.Glob("testdata/*.clean.csv")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".clean.csv")
		t.Run(name, func(t *testing.T) {
			source := table.Source{Text: file(t, name+".csv"), Overrides: own[name]}
			got, reading, err := read(source, panel.Range{})
			if asked := questions(reading); err != nil || !strings.Contains(asked, asks[name]) || asks[name] == "" && asked != "" {
				t.Fatalf("got the questions %q and %v; want %q", asked, err, asks[name])
			}
			readtest.CheckAnswers(t, source, showMigrations)
			later := panel.Range{From: got.Periods[1].String()}
			part, partReading, _ := read(source, later)
			back, backReading, err := read(table.Source{Text: partReading.Counts}, later)
			if partReading.Counts != reading.Counts || !reflect.DeepEqual(back, part) || questions(backReading) != "" {
				t.Errorf("the counts give %v, %v; want %v", back, err, part)
			}
			if asks[name] == "Agency" {
				source.Overrides = settings{"column-3": "ignore"}
				got, _, _ = read(source, panel.Range{})
			}
			want, _, err := read(table.Source{Text: file(t, name+".clean.csv"), Overrides: twin[name]}, panel.Range{})
			if err != nil || !reflect.DeepEqual(got.Histories, want.Histories) {
				t.Errorf("got %v\nwant %v, %v", got, want, err)
			}
		})
	}
}

func TestShuffledAndRenamedColumnsNeverChangeTheResultInSilence(t *testing.T) {
	clean := file(t, "history-country.clean.csv")
	want, _, _ := read(table.Source{Text: clean}, panel.Range{})
	lines := strings.Fields(clean)[1:]
	titles := [][]string{{"obligor", "KUNDE", "Emetteur", "gvkey", "v1"}, {"date", "Stichtag", "Fecha", "v2"},
		{"rating", "Note", "Classe", "v3"},
		{"id", "row", "rating_id", "v4"}, {"balance", "score", "v5"}, {"currency", "v6"}, {"analyst", "v7"}}
	random, same := rand.New(rand.NewPCG(1, 2)), 0
	for range 200 {
		order := slices.DeleteFunc(random.Perm(len(titles)), func(c int) bool { return c > 2 && random.IntN(2) == 0 })
		var text strings.Builder
		write := func(cell func(c int) string) {
			var cells []string
			for _, c := range order {
				cells = append(cells, cell(c))
			}
			text.WriteString(strings.Join(cells, ",") + "\n")
		}
		write(func(c int) string { return titles[c][random.IntN(len(titles[c]))] })
		for i, line := range lines {
			cells := append(strings.Split(line, ","),
				fmt.Sprint(700+i), fmt.Sprintf("%.2f", 900*random.Float64()), "EUR", []string{"Ann", "Bo", "Cy"}[random.IntN(3)])
			write(func(c int) string { return cells[c] })
		}
		got, reading, err := read(table.Source{Text: text.String()}, panel.Range{})
		if reflect.DeepEqual(got, want) {
			same++
		} else if err == nil && questions(reading) == "" {
			t.Fatalf("misread as %v:\n%.200s", reading.Summary, text.String())
		}
	}
	if same < 180 {
		t.Errorf("only %d of 200 tables were read", same)
	}
}

func TestFurtherKinds(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"a date of default", "id,date,rating,default date / a,2000-06-30,BB,2001-05-01 / b,2000-06-30,BB, / b,2001-12-31,BB,",
			"[2001] [BB] all:[[[1 1]]]"},
		{"a flag that looks ahead", "id,year,rating,default next year / a,2000,BB,1 / b,2000,BB,0 / b,2001,BB,0",
			"[2001] [BB] all:[[[1 1]]] & in the next period"},
		{"a flag on every row", "id,year,rating,default / a,2000,BB,1 / a,2001,BB,1 / b,2000,BB,0 / b,2001,BB,0",
			"[2001] [BB] all:[[[2 0]]] & does not say when"},
		{"a log that starts with a move", "id,date,from,to / a,2000-03-05,BB,BB / a,2001-12-09,BB,BBB / b,2001-12-02,BBB,BB",
			"[2001] [BBB BB] all:[[[0 0 0] [1 0 0]]] & since when"},
		{"a grade named like a total", "id,year,rating / a,2000,Good / a,2001,Average / b,2000,Average / b,2001,Default",
			"[2001] [Good Average] all:[[[0 1 0] [0 0 1]]]"},
		{"decimal times", "id,time,rating / a,0,BB / a,0.4,BBB / b,0,BB / b,1.7,D",
			"[1 2] [BBB BB] all:[[[0 0 0] [1 1 0]] [[1 0 0] [0 0 1]]]"},
	}, showMigrations)
}

func BenchmarkMillionRows(b *testing.B) {
	var text strings.Builder
	text.WriteString("obligor,date,rating\n")
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 1_000_000 {
		fmt.Fprintf(&text, "c%d,%d-12-31,%s\n", i%100_000, 2000+i/100_000, []string{"A", "BBB", "BB", "B"}[random.IntN(4)])
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := read(table.Source{Text: text.String()}, panel.Range{}); err != nil {
			b.Fatal(err)
		}
	}
}
