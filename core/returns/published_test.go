package returns

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

var near = testenv.Near

// Baranovski's (2012) Tables 6, 8 and 9, in percent: firms; mass and ρ over all
// 190 weeks; both adjusted; then mass and ρ in each of three sub-periods.
var published = map[string][11]float64{
	"Oil & Gas":                   {122, 30.89, 31.82, 29.87, 29.99, 18.02, 20.39, 50.51, 54.96, 28.75, 30.16},
	"Chemicals":                   {44, 33.52, 34.89, 31.69, 31.57, 21.82, 24.96, 50.06, 54.50, 33.82, 35.47},
	"Basic Resources":             {49, 32.94, 34.28, 31.48, 31.35, 21.72, 24.73, 49.32, 53.84, 30.92, 32.77},
	"Construction & Materials":    {46, 36.60, 37.67, 34.19, 34.19, 25.18, 27.80, 56.85, 60.64, 35.22, 36.71},
	"Industrial Goods & Services": {413, 28.59, 29.19, 29.03, 29.63, 17.35, 18.85, 46.76, 51.59, 27.65, 28.67},
	"Automobiles & Parts":         {20, 32.77, 34.94, 29.14, 28.91, 19.01, 24.75, 51.37, 55.67, 29.87, 32.74},
	"Food & Beverage":             {51, 18.99, 22.01, 17.07, 17.62, 13.92, 18.03, 34.78, 40.87, 17.32, 20.89},
	"Personal & Household Goods":  {102, 32.48, 33.41, 31.49, 31.51, 22.80, 24.86, 48.66, 53.27, 31.20, 32.55},
	"Health Care":                 {255, 18.93, 20.16, 18.48, 18.47, 9.63, 12.15, 39.09, 44.63, 17.26, 19.01},
	"Retail":                      {128, 31.18, 32.07, 30.20, 30.30, 22.78, 24.65, 53.51, 57.68, 27.32, 28.79},
	"Media":                       {45, 24.15, 26.60, 21.97, 22.46, 16.12, 20.09, 47.20, 51.92, 20.13, 23.45},
	"Travel & Leisure":            {61, 32.69, 33.90, 31.70, 31.61, 24.99, 27.32, 51.69, 55.99, 28.47, 30.39},
	"Telecommunications":          {20, 26.94, 30.01, 22.68, 23.72, 17.08, 23.41, 41.96, 47.34, 25.93, 29.43},
	"Utilities":                   {50, 47.10, 47.48, 45.93, 45.99, 37.36, 38.66, 59.10, 62.69, 49.81, 50.35},
	"Banks":                       {203, 29.68, 30.45, 29.96, 28.97, 24.86, 26.29, 38.49, 44.09, 30.32, 31.43},
	"Insurance":                   {39, 39.43, 40.36, 36.49, 36.62, 26.55, 29.18, 57.00, 60.76, 40.07, 41.24},
	"Real Estate":                 {13, 35.59, 38.41, 30.00, 30.88, 25.22, 31.99, 43.23, 48.60, 37.14, 39.29},
	"Financial Services":          {85, 31.07, 32.19, 31.07, 31.05, 22.11, 24.42, 48.13, 52.79, 29.27, 30.87},
	"Technology":                  {317, 24.69, 25.50, 24.57, 24.75, 15.70, 17.46, 44.45, 49.49, 22.43, 23.73},
}

// The rows that the printed formulas do not give from the printed masses.
var irreproducible = map[string]bool{
	"Real Estate, Table 6": true, "Real Estate, Table 8 before": true, "Real Estate, Table 8 during": true,
	"Automobiles & Parts, Table 8 before": true, "Automobiles & Parts, Table 8 during": true,
	"Telecommunications, Table 8 before": true, "Telecommunications, Table 8 during": true,
}

func TestBaranovskisTables(t *testing.T) {
	for sector, row := range published {
		n := int(row[0])
		check := func(cell string, got, want float64) {
			// The masses are printed to two decimals, and so are the results.
			if agrees := math.Abs(100*got-want) <= 0.0151; agrees == irreproducible[sector+", "+cell] {
				t.Errorf("%s, %s: got %.3f, printed %.2f", sector, cell, 100*got, want)
			}
		}
		check("Table 6", testenv.Must(Baranovski(n, 190, row[1]/100)), row[2])
		check("Table 9 mass", testenv.Must(AdjustMass(n, row[1]/100)), row[3])
		check("Table 9 ρ", testenv.Must(AdjustBaranovski(n, row[2]/100)), row[4])
		for i, period := range []struct {
			name  string
			weeks int
		}{{"before", 87}, {"during", 11}, {"after", 92}} {
			check("Table 8 "+period.name, testenv.Must(Baranovski(n, period.weeks, row[5+2*i]/100)), row[6+2*i])
		}
	}
}

// His parameters for ten days, with a crash probability of 1%.
func TestBaranovskisValueAtRisk(t *testing.T) {
	m := Mixture{P: 0.01, Crash: Normal{-0.3, 0.2}, Ordinary: Normal{0.006, 0.04}}
	near(t, "normal", 100*m.Ordinary.VaR(0.01), 8.7054, 5e-5)
	near(t, "mixture", 100*m.VaR(0.01), 11.0879, 5e-5)
	near(t, "equivalent normal", 100*m.Equivalent().VaR(0.01), 9.3836, 5e-5)
}
