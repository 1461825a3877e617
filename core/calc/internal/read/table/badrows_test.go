package table

import (
	"fmt"
	"testing"
)

func TestBadCellsComeWithTheirRows(t *testing.T) {
	_, reading, _ := Read(Source{Text: "a,b,c\n\n1,x,y\n2,3,4\n5,6,7\n"}, func(t *Table) (int, error) {
		t.Bad(t.Fault(t.Rows[1], 1, "x"))
		t.Bad(t.Fault(t.Rows[1], 2, "y"))
		t.Bad(t.Fault(t.Rows[3], -1, "the row"))
		return 0, nil
	})
	if got := fmt.Sprint(reading.BadRows); got != "[{3 [1 x y] [1 2]} {5 [5 6 7] []}]" {
		t.Error(got)
	}
}
