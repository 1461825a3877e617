package migrationdata

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func BenchmarkLongList(b *testing.B) {
	grades := []string{"AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"}
	var text strings.Builder
	text.WriteString("year,sector,from,to,count\n")
	for i := range 50 * 100 * 56 {
		fmt.Fprintf(&text, "%d,s%d,%s,%s,%d\n", 1970+i/5600, i/56%100, grades[i%56/8], grades[i%8], i%7)
	}
	for b.Loop() {
		if _, _, err := table.Read(table.Source{Text: text.String()},
			func(t *table.Table) (Data, error) { return Read(t, panel.Range{}) }); err != nil {
			b.Fatal(err)
		}
	}
}
