package migrationstab

import (
	"encoding/csv"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestEachLoadingInTheTableIsThatOfItsOptions(t *testing.T) {
	inputs, quick := Tab.Example().Inputs, tabtest.Texts{"bootstrap": "0"}
	_, out := tabtest.Run(t, Tab, inputs, quick)
	row := testenv.Must(csv.NewReader(strings.NewReader(tabtest.CSV(t, out, "macro-transforms"))).ReadAll())[1]
	for i, options := range []tabtest.Texts{{}, {"macro-transform": "growth"}, {"macro-transform": "none", "macro-filter": "none"}} {
		for lag := range 2 {
			options["macro-lag"] = strconv.Itoa(lag)
			r, _ := tabtest.Run(t, Tab, inputs, tabtest.With(quick, options))
			testenv.Near(t, "the loading", testenv.Must(strconv.ParseFloat(row[1+2*i+lag], 64)), r.Macro.Loadings[0].Value, 1e-6)
			if filtered := r.Macro.Trend != nil; filtered != (i == 0) {
				t.Errorf("%v: the filter is on: %v", options, filtered)
			}
		}
	}
}
