package estimation

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/history"
)

func TestATestGivesTwoRowsOrItsReason(t *testing.T) {
	r, result := recorder(0), history.Test{Statistic: 5.99, Degrees: 2, PValue: 0.05}
	good := r.PutTest(figure.Key{Method: catalogue.MLE, Group: "a", Other: "equal"}, result, nil)
	bad := r.PutTest(figure.Key{Method: catalogue.MLE, Group: "b", Other: "equal"}, result, errors.New("no fit"))
	rows := reportOf(r).Rows
	if len(rows) != 4 || rows[0].Quantity != "lr" || rows[0].Value != 5.99 || !strings.Contains(rows[0].Note, "2 degrees") ||
		rows[1].Quantity != "lr-p" || rows[1].Value != 0.05 || rows[1].Other != "equal" {
		t.Fatalf("the rows are %+v", rows)
	}
	for _, row := range rows[2:] {
		if row.Defined() || !strings.Contains(row.Note, "o fit") {
			t.Errorf("a test that failed has %+v", row)
		}
	}
	if good.Cells()[1].Value != 2 || !math.IsNaN(bad.Cells()[1].Value) {
		t.Errorf("the cells are %+v and %+v", good.Cells(), bad.Cells())
	}
}
