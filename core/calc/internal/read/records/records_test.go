package records

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestRatesAreReadInTheirUnitAndDoubtsAreAsked(t *testing.T) {
	for text, want := range map[string]struct {
		first float64
		asked bool
	}{
		"grade,PD\nA,0.002\nB,0.03": {0.002, false}, "grade,PD (bp)\nA,20\nB,300": {0.002, false},
		"grade,PD\nA,0.2\nB,3": {0.002, false}, "grade,PD\nA,0.3\nB,0.9": {0.3, true},
	} {
		got, reading, err := table.Read(table.Source{Text: text}, func(in *table.Table) ([]float64, error) {
			f := testenv.Must(in.Frame(false))
			m, err := roles.Resolve(f, &roles.Layout{Roles: []roles.Role{
				LabelRole(f, roles.Rating, roles.Title{Names: "grade"}), ByTitle("PD", roles.Title{Names: "pd"})}})
			r := Records{f, m}
			return r.Numbers(Field{Role: "PD", Hi: 1, Convert: r.Rate("PD", r.SharedUnit("PD"), PDUnits)}), err
		})
		if err != nil || math.Abs(got[0]-want.first) > 1e-12 || want.asked != (reading.Findings != nil) {
			t.Errorf("%q: %v, %v, %v", text, got, reading.Findings, err)
		}
	}
}
