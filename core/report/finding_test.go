package report

import "testing"

func TestAScopeHoldsTheRowsThatItNames(t *testing.T) {
	rows := []Row{
		{Quantity: "rho", Method: "mle", Group: "A"},
		{Quantity: "rho", Method: "amm", Group: "B", Period: "2001"},
		{Quantity: "gamma", Method: "mle", Group: "B", Other: "A"},
		{Quantity: "gamma", Method: "mle", Group: WholeGroup},
		{Quantity: "rate", Group: "A"}, // the one that is observed
	}
	for want, scope := range map[string]Scope{
		"1111-": {},
		"-----": {NoRows: true},
		"--11-": {Quantities: []string{"gamma"}},
		"----1": {Quantities: []string{"rate"}},
		"-1---": {Methods: []string{"amm"}},
		"1-11-": {Groups: []string{"A"}},
		"---1-": {Groups: []string{"C"}},
		"--1--": {Pairs: [][2]string{{"A", "B"}}},
		"1----": {Quantities: []string{"rho"}, WholeSpan: true},
	} {
		holds := scope.Test()
		for i, row := range rows {
			role := Headline
			if row.Quantity == "rate" {
				role = Observed
			}
			if got := holds(row, role); got != (want[i] == '1') {
				t.Errorf("%+v holds row %d: %v", scope, i, got)
			}
		}
	}
}
