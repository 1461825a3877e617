package grid

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func show(text string) string {
	text, separator := Declared(text)
	if separator == "" {
		separator = Guess(text)
	}
	rows, err := Split(text, separator)
	if err != nil {
		return err.Error()
	}
	last := rows[len(rows)-1]
	return fmt.Sprint(last.Line, ":", strings.Join(last.Cells, "¦"))
}

func TestTheLastRowOfEachText(t *testing.T) {
	for text, want := range map[string]string{
		"id,date,stage\nAl,2010-12-31,Stage 1\nBo,2011-12-31,Stage 2":    "3:Bo¦2011-12-31¦Stage 2",
		"Al,2010,30-59 DPD\nBo,2011,90 DPD":                              "2:Bo¦2011¦90 DPD",
		"id,date,rating\nAl|S,2010-12-31,A\nBo|S,2011-12-31,B":           "3:Bo|S¦2011-12-31¦B",
		"firm,sector\nA;x,Oil\nB;y,Gas\nC;y,Gas\nD;y,Gas":                "5:D;y¦Gas",
		"firm;sector\nA, Inc;Oil\nB, Inc;Gas":                            "3:B, Inc¦Gas",
		"2001;0,5;1,5\r2002;0,7;2,5":                                     "2:2002¦0,7¦2,5",
		"year n\r\n2001 1,500\r\n2002 2,500\r\n":                         "3:2002¦2,500",
		"Period   n   stage\n2001 Q1  15  Stage 1\n2001 Q2  16  Stage 2": "3:2001 Q2¦16¦Stage 2",
		"year  sector      n\n2001  Oil and Gas 5\n2002              7":  "3:2002¦¦7",
		"2001, 5, 7\n2002, 6, 8":                                         "2:2002¦6¦8",
		"unit,geo\\time\t2001\t2002\nPC,DE\t1.2 p\t: ":                   "2:PC,DE¦1.2 p¦:",
		"sep=,\na;b,c\n1;2,3;4":                                          "3:1;2¦3;4",
		"| a | b |\n|---|---|\n| 1 | 2 |":                                "3:¦1¦2¦",
		"y,n,note\n2001,5,\"one,\r\ntwo, three, four\"\n2002,6,":         "4:2002¦6¦",
		"y,name,n\n2001,\"Big\" Bank,5\n2002,\"Big\" Bank,6":             "3:2002¦\"Big\" Bank¦6",
		"y,name,n\n2001,\"Oil\" ,5":                                      "2:2001¦Oil¦5",
		"y,n\n２００１,１２．５":                                                 "2:2001¦12.5",
		"y,g,n\n2001,\"Oil,5\n2002,Oil,6\n2003,Oil,7":                    "line 2, column 2: a quotation mark opens",
		"y,g,n\n2001,Oil,4\n2002,\",5\n2003,\",6":                        "line 3, column 2: a quotation mark opens",
	} {
		if got := show(text); got != want && !(strings.HasPrefix(want, "line") && strings.HasPrefix(got, want)) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "Zoë", "7", "x,y", "p;q", `say "hi"`, `"`, "b|c", "1.5"}
	for range 500 {
		name := []string{Tabs, Commas, Semicolons, Pipes}[random.IntN(4)]
		var text strings.Builder
		writer := csv.NewWriter(&text)
		writer.Comma, writer.UseCRLF = rune(marks[name]), random.IntN(2) == 0
		want := make([][]string, 1+random.IntN(5))
		for i := range want {
			for range 1 + random.IntN(5) {
				want[i] = append(want[i], pieces[random.IntN(len(pieces))]+pieces[random.IntN(len(pieces))])
			}
		}
		writer.WriteAll(want)
		rows, err := Split(text.String(), name)
		if err != nil || !slices.EqualFunc(rows, want, func(r Row, cells []string) bool { return slices.Equal(r.Cells, cells) }) {
			t.Fatalf("%q: got %v, %v", text.String(), rows, err)
		}
	}
}

func TestLimitsRefuseBeforeAllocating(t *testing.T) {
	for _, c := range []struct {
		piece string
		times int
		want  string
	}{
		{",", 45 << 20, "20,000 columns"}, {"a ", 20 << 20, "20,000 columns"}, {"1,2\n", MaxRows + 1, "4,000,000 rows"},
		{"1" + strings.Repeat(",", 99) + "\n", MaxCells/100 + 1, "25,000,000 cells"},
	} {
		text := strings.Repeat(c.piece, c.times)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := show(text)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.Contains(got, c.want) || used > 4<<20 {
			t.Errorf("%.9q: got %.80q with %d bytes", c.piece, got, used)
		}
	}
}

// Rows are never blank, their lines rise, and no cell holds a line end.
func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"a,b\n1,2", "sep=;\r\n\"a\r\nb\";\"\"\"\"\r1;2", "a  b\n1  \"x y\"", "\"a\" b,\"c\n1\t２|'3'"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text, _ = Declared(text)
		for _, separator := range []string{Guess(text), Commas, Tabs, Spaces} {
			rows, _ := Split(text, separator)
			for i, r := range rows {
				if r.Filled() == 0 || i > 0 && r.Line <= rows[i-1].Line || strings.ContainsAny(r.Text(), "\r\n") {
					t.Errorf("with %s, row %d is %v", separator, i, r)
				}
			}
		}
	})
}
