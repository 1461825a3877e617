package history

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"testing"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// graded reads one sector of simulated counts by grade. The expected values come
// from an independent implementation on a dense grid.
func graded(sector string) (p probit.Panel) {
	rows := testenv.Must(csv.NewReader(testenv.Must(os.Open("testdata/defaults-graded.csv"))).ReadAll())
	year := ""
	for _, row := range rows {
		if row[1] != sector {
			continue
		}
		if row[0] != year {
			year, p.Cohorts = row[0], append(p.Cohorts, nil)
		}
		n, d := testenv.Must(strconv.ParseFloat(row[3], 64)), testenv.Must(strconv.ParseFloat(row[4], 64))
		last := &p.Cohorts[len(p.Cohorts)-1]
		*last = append(*last, probit.Cohort{Down: d, Stay: n - d})
	}
	return p
}

var ninetyFive = estimate.Inference{Level: 0.95}

func TestReferenceFits(t *testing.T) {
	for _, c := range []struct {
		model                      Model
		rho, lower, upper, phi, pd float64
	}{
		{Model{}, 0.08754961745, 0.05180608102, 0.152820907, 0, 0.002464889762},
		{Model{Restricted: true}, 0.09100798283, 0.05359642134, 0.1597993457, 0, 0.002499020309},
		{Model{MaxPhi: 0.9}, 0.08823829087, 0.04939135262, 0.2119066475, 0.4489100042, 0.002341461391},
		{Model{MaxPhi: 0.9, Restricted: true}, 0.09851381722, 0.05257086837, 0.3844050959, 0.5164488317, 0.002412827428},
	} {
		f, name := testenv.Must(Maximise(graded("Industry"), c.model)), fmt.Sprintf("%+v ", c.model)
		rho := f.RhoEstimate(ninetyFive)
		testenv.Near(t, name+"ρ", rho.Value, c.rho, 2e-5)
		testenv.Near(t, name+"lower", rho.Lower, c.lower, 1e-4)
		testenv.Near(t, name+"upper", rho.Upper, c.upper, 2e-4)
		testenv.Near(t, name+"φ", f.Phi, c.phi, 3e-4)
		testenv.Near(t, name+"PD", f.PDEstimate(0, ninetyFive).Value, c.pd, 1e-6)
	}
	next := testenv.Must(testenv.Must(Maximise(graded("Industry"), Model{MaxPhi: 0.9})).NextPD(2))
	testenv.Near(t, "next PD", next, 0.04558574881, 1e-5)
}

func TestReferenceRhosByGrade(t *testing.T) {
	g := testenv.Must(testenv.Must(Maximise(graded("Property"), Model{Restricted: true})).ByGrade())
	for grade, want := range []float64{0.145061053, 0.1580050242, 0.1845462127} {
		testenv.Near(t, "ρ", g.Rhos[grade], want, 5e-5)
	}
	testenv.Near(t, "statistic", g.Equal.Statistic, 1.124328278, 1e-4)
}

func BenchmarkPersistentRestricted(b *testing.B) {
	p, model := graded("Industry"), Model{MaxPhi: 0.9, Restricted: true}
	f := testenv.Must(Maximise(p, model))
	for name, run := range map[string]func(){
		"fit":      func() { testenv.Must(Maximise(p, model)) },
		"interval": func() { f.RhoEstimate(ninetyFive) },
		"PD":       func() { f.PDEstimate(0, ninetyFive) },
		"law":      func() { testenv.Must(f.Law()) },
		"filter":   func() { f.smoothed() },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run()
			}
		})
	}
}
