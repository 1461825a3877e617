package defaultdata

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// loans writes a row a loan and year from 2001. Each history has a status a year, separated by spaces, with _ for a space in one.
func loans(head string, histories ...string) string {
	for i, history := range histories {
		for year, status := range strings.Fields(history) {
			head += fmt.Sprintf(" / L%d,%d,%s", i+1, 2001+year, strings.ReplaceAll(status, "_", " "))
		}
	}
	return head
}

func TestRowsOfLoans(t *testing.T) {
	const want = "[2001 2002 2003] all: 1/4 1/3 0/2"
	checkCalm(t, []readtest.Transcript{
		{"a flag", loans("loan_id,year,default_flag", "0 0 0", "0 1", "1", "0 0 0"), want},
		{"yes and no", loans("Vertrag,Jahr,Ausfall", "N N N", "N J", "J", "N N N"), want},
		{"a flag of health", loans("account,year,performing", "1 1 1", "1 0", "0", "1 1 1"), want},
		{"statuses", loans("k1,k2,k3", "Current Current Paid", "Current Written_off", "Default", "Current Current Current"), want},
		{"staying flagged", loans("id,year,default", "0 0 0", "0 1 1", "1 1 1", "0 0 0"), want + " & already in default: 3 rows"},
		{"by sector", loans("id,year,segment,default", "A,0 A,1", "A,0 A,0", "B,1", "B,0 B,0"), "[2001 2002] A: 0/2 1/2 B: 1/2 0/1"},
		{"no ids", "year,bad / 2001,0 / 2001,1 / 2001,0 / 2002,0 / 2002,0", "[2001 2002] all: 1/3 0/2"},
		{"ids titled as counts", "Obligor,Year,Default / 501,2001,0 / 502,2001,1 / 503,2001,0 / 501,2002,0 / 503,2002,1",
			"[2001 2002] all: 1/3 1/2"},
		{"ids titled Number", "Number,Year,Default / 501,2001,0 / 502,2001,1 / 503,2001,0 / 504,2002,0 / 505,2002,1",
			"[2001 2002] all: 1/3 1/2"},
	})
	readtest.Check(t, []readtest.Transcript{
		{"an unknown status", loans("id,year,status", "Current Late Current", "Current Default", "Default", "Current Current Current"),
			want + " & What does “Late”"},
		{"a third code", loans("id,year,default", "0 0 2", "0 1", "1", "0 0 0"), want + " & What does “2”"},
		{"a flag without a name", loans("id,year,target", "0 0 0", "0 1", "1", "0 0 0"), want + " & What does “1”"},
		{"a repeated row", loans("id,year,default", "0 0 0", "0 1", "1", "0 0 0") + " / L2,2002,1", want + " & repeats within a period"},
		{"cured", loans("id,year,default", "0 0 0", "0 1 1", "1 1 0", "0 0 0"), "[2001 2002 2003] all: 1/4 1/3 0/3 & in its period before"},
		{"no defaults", loans("id,year,default", "0 0", "0 0", "0 0"), "[2001 2002] all: 0/3 0/3 & No value of “default”"},
	}, showDefaults)
}

// loanBook is a simulated panel of loans, with its numbers of rows and defaults.
func loanBook(rows int) (text string, events float64) {
	var b strings.Builder
	b.WriteString("customer_id,year,sector,rating,balance,default_flag\n")
	random := rand.New(rand.NewPCG(3, 4))
	for id := 0; rows > 0; id++ {
		sector, grade := []string{"Oil", `"Gas, water"`}[id%2], []string{"BBB", "BB", "B"}[id%3]
		for year, flag := 2001+random.IntN(5), 0; year <= 2010 && flag == 0 && rows > 0; year, rows = year+1, rows-1 {
			if random.IntN(30) == 0 {
				flag, events = 1, events+1
			}
			fmt.Fprintf(&b, "CUST%d,%d,%s,%s,%d,%d\n", id, year, sector, grade, 1000+random.IntN(90_000), flag)
		}
	}
	return b.String(), events
}

func TestCountsStandInForTheRows(t *testing.T) {
	const rows = 8000
	text, events := loanBook(rows)
	_, reading, err := table.Read(table.Source{Text: text}, func(t *table.Table) (Data, error) {
		return Read(t, panel.Range{From: "2008"})
	})
	if err != nil || questions(reading) != nil || strings.Contains(reading.Counts, "CUST") {
		t.Fatal(err, questions(reading), reading.Counts)
	}
	for _, selection := range []panel.Range{{From: "2003", To: "2006"}, {}} {
		read := func(t *table.Table) (Data, error) { return Read(t, selection) }
		want, _, _ := table.Read(table.Source{Text: text}, read)
		got, again, err := table.Read(table.Source{Text: reading.Counts}, read)
		if err != nil || !reflect.DeepEqual(got, want) || len(again.Findings) > 0 || !got.Graded || len(got.Groups) != 6 {
			t.Errorf("got %v, %v, %v\nwant %v", got, err, again.Findings, want)
		}
	}
	d, _, _ := table.Read(table.Source{Text: text}, readAll)
	if _, obligors, counted := slices.Concat(d.Series...).Totals(); obligors != rows || counted != events {
		t.Errorf("counted %v of %v, want %v of %v", counted, obligors, events, rows)
	}
}

func BenchmarkMillionLoanRows(b *testing.B) {
	text, _ := loanBook(panel.MaxHistoryRows)
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := table.Read(table.Source{Text: text}, readAll); err != nil {
			b.Fatal(err)
		}
	}
}
