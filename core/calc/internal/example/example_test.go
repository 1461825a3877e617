package example

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

// rows splits a simulated table, leaving out its header and each row's labels.
func rows(text string, headers, labels int) (numbers [][]float64) {
	for _, line := range strings.Split(strings.TrimSpace(text), "\n")[headers:] {
		var row []float64
		for _, cell := range strings.Split(line, "\t")[labels:] {
			row = append(row, testenv.Must(strconv.ParseFloat(cell, 64)))
		}
		numbers = append(numbers, row)
	}
	return numbers
}

func TestDefaultRatesAverageToThePD(t *testing.T) {
	const years = 2000
	sectors := []Sector{{Name: "Oil", Size: 1000, PD: 0.05, Rho: 0.1, Loading: 0.7}}
	mean := 0.0
	for _, row := range rows(Defaults(1, sectors, Economy(1, years)), 1, 2) {
		mean += row[1] / row[0] / years
	}
	// A year's rate has a standard deviation of 0.036, so this is four standard errors.
	testenv.Near(t, "the mean default rate", mean, 0.05, 0.0032)
}

func TestMigrationsKeepTheirCohortsAndFollowTheMatrix(t *testing.T) {
	const size = 1e6
	counts := rows(Migrations(1, []Sector{{Name: "Oil", Size: size}}, Economy(1, 1)), 1, 3)
	if len(counts) != len(Grades) {
		t.Fatalf("got %d rows", len(counts))
	}
	for from, row := range counts {
		total := 0.0
		for to, n := range row {
			total += n
			// Without correlation a share's standard error is at most 0.0005.
			testenv.Near(t, "a share from "+Grades[from], n/size, Matrix[from][to], 0.002)
		}
		testenv.Near(t, "the cohort of "+Grades[from], total, size, 0)
	}
}

func TestReturnsHaveTheSectorsCorrelation(t *testing.T) {
	const weeks = 1000
	prices := rows(Prices(1, []Sector{{Name: "Oil", Size: 2, Rho: 0.5, Loading: 0.7}}, Economy(1, weeks)), 3, 1)
	var xx, yy, xy float64
	for week := range weeks {
		x, y := math.Log(prices[week+1][0]/prices[week][0]), math.Log(prices[week+1][1]/prices[week][1])
		xx, yy, xy = xx+x*x, yy+y*y, xy+x*y
	}
	// The standard error is about 0.03.
	testenv.Near(t, "the correlation", xy/math.Sqrt(xx*yy), 0.5, 0.12)
}

func TestOutputGrowsWithItsCycle(t *testing.T) {
	if got := Output([]float64{0, 0, -1}); got != "year\toutput\n2022\t100.00\n2023\t102.02\n2024\t102.22\n" {
		t.Errorf("got %q", got)
	}
}
