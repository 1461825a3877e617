package table

import (
	"fmt"
	"strings"
	"testing"
)

// secondColumn frames a table, and shows the title and the numbers of its second column.
func secondColumn(t *Table) (string, error) {
	f, err := t.Frame(false)
	if err != nil || len(f.Columns) < 2 {
		return "", err
	}
	f.DecideDecimal(f.Body, []int{1}, nil)
	shown := f.Columns[1].Title + ":"
	for _, r := range f.Body {
		if n, err := f.Number(r, 1, "a number"); !f.Bad(err) {
			shown += fmt.Sprint(" ", n.Value)
		}
	}
	_, err = f.Periods(f.Body, 0)
	return shown, err
}

func TestFrames(t *testing.T) {
	for _, c := range [][2]string{
		{"Series,Farm loans\nUnit:,Percent\nMultiplier:,1\nCurrency:,NA\nTime Period,F.Q\n2005Q1,0.2\n2005Q2,ND\n2005Q3,1",
			"F.Q: 0.2 NaN 1"},
		{"unit,geo\\TIME_PERIOD\t2001 \t2002 \t2003 \nPC,DE\t1.2 bp\t: c\t3 e",
			"PC,DE: 1.2 NaN 3"},
		{"year,x\n2001,1.2 p\n2002,#N/A N/A\n2003,#N/A Field Not Applicable\n2004,4",
			"x: 1.2 NaN NaN 4"},
		{"year,x\n2001,1\n2002,25 bp\n2003,3",
			"“25 bp” is not a number"},
		{"Table 1: Rates, by year\n\nyear;x\n2001;0,5\n2002;1,5\nSource: us",
			"x: 0.5 1.5"},
	} {
		text, want := c[0], c[1]
		got, reading, err := Read(Source{Text: text}, secondColumn)
		if got != want && (err == nil || !strings.Contains(err.Error(), want)) || reading.Findings != nil {
			t.Errorf("%q: got %q, %v, %v; want %q", text, got, reading.Findings, err, want)
		}
	}
}

func TestADoubtfulDecimalMarkIsAskedAbout(t *testing.T) {
	source := Source{Text: "year;x\n2001;1,250\n2002;2,500"}
	_, reading, _ := Read(source, secondColumn)
	if len(reading.Findings) != 1 {
		t.Fatalf("got %v", reading.Findings)
	}
	for i, want := range []string{"x: 1.25 2.5", "x: 1250 2500"} {
		source.Overrides = reading.Findings[0].Remedies[i].Overrides
		if got, after, err := Read(source, secondColumn); got != want || after.Findings != nil {
			t.Errorf("got %q, %v, %v; want %q", got, after.Findings, err, want)
		}
	}
}

// A frame's body is never empty, and keeps the order of the lines.
func FuzzFrame(f *testing.F) {
	for _, seed := range []string{
		"Title\nyear,x\n2001,5\n2002,7\nTotal,12", ",2001,2002\nn,5,7",
		"a;b\n(%);%\n31-Dec-49;1,5 p\n31-Dec-50;:", "t  x\n2005.25  1\n2005.5   2",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		Read(Source{Text: text}, secondColumn)
		frame, _, err := Read(Source{Text: text}, func(t *Table) (*Frame, error) { return t.Frame(false) })
		if err != nil {
			return
		}
		for i, r := range frame.Body[1:] {
			if r.Line <= frame.Body[i].Line {
				t.Errorf("line %d follows line %d", r.Line, frame.Body[i].Line)
			}
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	for _, c := range []struct{ name, header, row string }{
		{"4 columns", "date,loan,sector,flag", "%d-12-31,L%07d,Retail,%d\n"},
		{"8 columns", "date;loan;sector;flag;grade;pd;ead;land", "31.12.%d;%07d;\"Bâti\";%d;BB;0,012;15000;DE\r\n"},
		{"spaces", "date        loan      sector  flag", "%d-12-31  L%07d  Retail  %d\n"},
	} {
		var text strings.Builder
		text.WriteString(c.header + "\n")
		for i := range 1_000_000 {
			fmt.Fprintf(&text, c.row, 2000+i%20, i/20, i%50/49)
		}
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := Read(Source{Text: text.String()}, readLoans); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func readLoans(t *Table) (defaults float64, err error) {
	f, err := t.Frame(false)
	if err != nil {
		return 0, err
	}
	periods, err := f.Periods(f.Body, 0)
	Coarsen(periods)
	f.DecideDecimal(f.Body, []int{3}, []int{3})
	for _, r := range f.Body {
		if n, err := f.Number(r, 3, "a flag"); !f.Bad(err) {
			defaults += n.Value
		}
	}
	return defaults, err
}
