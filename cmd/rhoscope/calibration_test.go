package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

// route saves a calibration, and stresses a book of one sector with it.
type route struct {
	t           *testing.T
	saved, book string
}

func newRoute(t *testing.T, sector string) route {
	r := route{t, filepath.Join(t.TempDir(), "calibration.json"), filepath.Join(t.TempDir(), "book.csv")}
	if err := os.WriteFile(r.book, []byte("sector,count,PD,exposure,LGD\n"+sector+",500,2%,100,45%\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r route) data(name string) string { return testenv.Shared(r.t, "data/"+name+".csv") }

// calibrate takes each remedy that is offered with the given flags, and fails if it is not.
func (r route) calibrate(args []string, remedies ...[]string) {
	r.t.Helper()
	args = append(args, "--model", "recommended", "--bootstrap", "0", "--uncertainty=false", "--save", r.saved)
	for _, remedy := range remedies {
		if _, stderr, status := rhoscope("", args...); status != 1 || !strings.Contains(stderr, strings.Join(remedy, " ")+" ]") {
			r.t.Fatalf("%v is not offered: %s", remedy, stderr)
		}
		args = append(args, remedy...)
	}
	if stdout, stderr, status := rhoscope("", args...); status != 0 || !strings.Contains(stdout, "flatters") {
		r.t.Fatalf("%s%s", stdout, stderr)
	}
}

// stress returns the shocks and the stressed defaults, by year.
func (r route) stress(scenario string, more ...string) (shocks, defaults []float64, notes string) {
	r.t.Helper()
	args := []string{"stress", r.book, "--calibration", r.saved, "--scenario", r.data(scenario), "--paths", "4000", "--format", "csv"}
	stdout, notes, status := rhoscope("", append(args, more...)...)
	if status != 0 {
		r.t.Fatal(notes)
	}
	for _, row := range records(stdout) {
		value, _ := strconv.ParseFloat(row[5], 64)
		if row[0] == "shock" {
			shocks = append(shocks, value)
		} else if row[0] == "defaults" && row[1] == "stressed" && row[2] == "all" {
			defaults = append(defaults, value)
		}
	}
	if len(shocks) != 3 || len(defaults) != 3 {
		r.t.Fatalf("13 quarters give the shocks %v and the defaults %v", shocks, defaults)
	}
	return shocks, defaults, notes
}

// yearMeans averages a column of a quarterly file that starts with a first quarter.
func (r route) yearMeans(name string, column int) (means []float64) {
	for year := range slices.Chunk(records(testenv.ReadShared(r.t, "data/"+name+".csv"))[1:], 4) {
		sum := 0.0
		for _, quarter := range year {
			sum += testenv.Must(strconv.ParseFloat(quarter[column], 64))
		}
		means = append(means, sum/4)
	}
	return means
}

var asItIs = []string{"--macro-filter=none", "--macro-transform=none"}

func TestTheFedsGrowthFromHistoryToShocks(t *testing.T) {
	r := newRoute(t, "all")
	r.calibrate([]string{"defaults", r.data("sp-defaults-by-rating-1981-2000"), "--macro", r.data("fed-history-1976-2023"),
		"--read", "macro.column-3=value", "--macro-transform=log"}, asItIs)
	mean, sd := stat.MeanStdDev(r.yearMeans("fed-history-1976-2023", 2)[1981-1976:2001-1976], nil)
	first := map[string]float64{}
	for _, name := range []string{"fed-2024-baseline", "fed-2024-severely-adverse", "fed-2025-severely-adverse"} {
		shocks, defaults, notes := r.stress(name, "--strict")
		for year, shock := range shocks {
			testenv.Near(t, name, shock, (r.yearMeans(name, 2)[year]-mean)/sd, 1e-9)
		}
		if first[name] = defaults[0]; !strings.Contains(notes, "no whole year") {
			t.Errorf("%s: the thirteenth quarter is not mentioned: %s", name, notes)
		}
	}
	if !(first["fed-2024-severely-adverse"] > 1.5*first["fed-2024-baseline"]) {
		t.Errorf("the first year's defaults are %v", first)
	}
}

func TestTheFedsUnemploymentByQuarter(t *testing.T) {
	r := newRoute(t, "DRBLACBS")
	r.calibrate(append([]string{"defaults", r.data("fed-business-delinquency-quarterly"), "--macro", r.data("fed-history-1976-2023"),
		"--read", "macro.column-7=value"}, asItIs...), []string{"--from=1987Q1", "--to=2023Q4"})
	shocks, severe, _ := r.stress("fed-2024-severely-adverse", "--strict")
	_, mild, _ := r.stress("fed-2024-baseline")
	// Unemployment peaks in the second year, at about 9.8% against a mean of 5.8% and a deviation of 1.6 points.
	if math.Abs(shocks[1]-2.5) > 0.2 || !(severe[1] > 1.3*mild[1]) {
		t.Errorf("shocks %v, defaults %v against %v", shocks, severe, mild)
	}
}

func TestTheFedsGrowthContinuesALevel(t *testing.T) {
	r := newRoute(t, "all")
	r.calibrate([]string{"migrations", r.data("moodys-migrations-1998-2016"), "--macro", r.data("us-real-gdp-quarterly"),
		"--macro-transform", "growth"})
	shocks, _, _ := r.stress("fed-2024-severely-adverse",
		"--read", "scenario.units=annualised-growth", "--read", "scenario.column-3=value", "--strict")
	levels := r.yearMeans("us-real-gdp-quarterly", 1)
	var growth []float64
	for year := 1998; year <= 2016; year++ {
		growth = append(growth, math.Log(levels[year-1980]/levels[year-1981]))
	}
	mean, sd := stat.MeanStdDev(growth, nil)
	level, sum := testenv.Must(strconv.ParseFloat(records(testenv.ReadShared(t, "data/us-real-gdp-quarterly.csv"))[4*44][1], 64)), 0.0
	for _, quarter := range records(testenv.ReadShared(t, "data/fed-2024-severely-adverse.csv"))[1:5] {
		level *= math.Pow(1+testenv.Must(strconv.ParseFloat(quarter[2], 64))/100, 0.25)
		sum += level
	}
	testenv.Near(t, "the first shock", shocks[0], (math.Log(sum/4/levels[2023-1980])-mean)/sd, 1e-9)
}
