package main

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func (r route) unemployment(flags ...string) (shocks []float64, notes string) {
	r.calibrate(append([]string{"migrations", r.data("moodys-migrations-1998-2016"), "--macro", r.data("fed-history-1976-2023"),
		"--read", "macro.column-7=value"}, flags...))
	shocks, _, notes = r.stress("fed-2024-severely-adverse")
	return shocks, notes
}

func TestTheRecommendedModelLeavesARateAsItIs(t *testing.T) {
	r := newRoute(t, "all")
	shocks, notes := r.unemployment()
	mean, sd := stat.MeanStdDev(r.yearMeans("fed-history-1976-2023", 6)[1998-1976:2017-1976], nil)
	for year, value := range r.yearMeans("fed-2024-severely-adverse", 6)[:3] {
		testenv.Near(t, "the shock", shocks[year], (value-mean)/sd, 1e-9)
	}
	for _, want := range []string{"used as it is", "may be chance"} {
		if strings.Count(notes, want) != 1 {
			t.Errorf("not once %q: %s", want, notes)
		}
	}
}

func TestADetrendedRateIsBlamedForItsShocks(t *testing.T) {
	for _, flags := range [][]string{{"--macro-transform=log"}, {"--macro-transform=log", "--macro-filter=hp"}} {
		shocks, notes := newRoute(t, "all").unemployment(flags...)
		testenv.Near(t, "the second shock", shocks[1], 5.2, 0.05)
		if strings.Count(notes, "logged and detrended") != 1 || !strings.Contains(notes, "last slope") ||
			strings.Contains(notes, "same base") {
			t.Errorf("%v: %s", flags, notes)
		}
	}
}
