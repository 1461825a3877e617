// Package example simulates the worked examples that the page opens on, and
// inputs of any size for tests and benchmarks.
package example

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// Sector holds the true parameters of a simulated sector.
type Sector struct {
	Name    string
	Size    float64 // obligors in the first period (for migrations, a grade), or firms
	PD, Rho float64
	Loading float64 // on the economy's factor, which makes γ the product of two
}

// LastYear is the year in which every example ends.
const LastYear = 2024

// The purposes of the random streams. Changing one changes the example's data.
const (
	economyStream    = "economy"
	defaultsStream   = "defaults"
	migrationsStream = "migrations"
	pricesStream     = "prices"
)

// Economy draws the factor that all sectors load on.
func Economy(seed uint64, periods int) []float64 {
	return numeric.Normals(numeric.Stream(seed, economyStream, 0), periods)
}

func (s Sector) factor(economy float64, rng *rand.Rand) float64 {
	return s.Loading*economy + math.Sqrt(1-s.Loading*s.Loading)*rng.NormFloat64()
}

// Defaults writes yearly default counts in the long layout.
func Defaults(seed uint64, sectors []Sector, economy []float64) string {
	var text strings.Builder
	text.WriteString("year\tsector\tobligors\tdefaults\n")
	for i, s := range sectors {
		rng := numeric.Stream(seed, defaultsStream, i)
		for t, m := range economy {
			n := math.Round(s.Size * (1 + 0.5*float64(t)/float64(len(economy)) + 0.04*rng.Float64()))
			p := numeric.CDF((numeric.Quantile(s.PD) - math.Sqrt(s.Rho)*s.factor(m, rng)) / math.Sqrt(1-s.Rho))
			fmt.Fprintf(&text, "%d\t%s\t%.0f\t%.0f\n", LastYear-len(economy)+1+t, s.Name, n, numeric.Binomial(rng, n, p))
		}
	}
	return text.String()
}

// Grades is the scale of Matrix.
var Grades = []string{"AAA", "AA", "A", "BBB", "BB", "B", "CCC"}

// Matrix is a made-up one-year transition matrix of realistic shape.
var Matrix = migrations.Matrix{
	{0.9000, 0.0900, 0.0080, 0.0015, 0.0005, 0, 0, 0},
	{0.0060, 0.9020, 0.0830, 0.0060, 0.0015, 0.0010, 0.0003, 0.0002},
	{0.0005, 0.0200, 0.9140, 0.0580, 0.0045, 0.0020, 0.0004, 0.0006},
	{0.0002, 0.0018, 0.0400, 0.9030, 0.0440, 0.0075, 0.0015, 0.0020},
	{0.0002, 0.0005, 0.0028, 0.0570, 0.8450, 0.0770, 0.0085, 0.0090},
	{0, 0.0004, 0.0016, 0.0030, 0.0600, 0.8400, 0.0520, 0.0430},
	{0, 0, 0.0020, 0.0030, 0.0100, 0.1500, 0.5650, 0.2700},
}

// Migrations writes yearly count matrices, a row for each starting grade.
func Migrations(seed uint64, sectors []Sector, economy []float64) string {
	var text strings.Builder
	text.WriteString("year\tsector\tfrom\t" + strings.Join(Grades, "\t") + "\tD\n")
	for i, s := range sectors {
		rng := numeric.Stream(seed, migrationsStream, i)
		for t, m := range economy {
			for g, shares := range Matrix.Conditional(s.Rho, 1, s.factor(m, rng)) {
				fmt.Fprintf(&text, "%d\t%s\t%s", LastYear-len(economy)+1+t, s.Name, Grades[g])
				left, rest := s.Size, 1.0
				for to, share := range shares {
					moved := left
					if to < len(Grades) {
						moved = numeric.Binomial(rng, left, min(1, share/rest))
					}
					left, rest = left-moved, rest-share
					fmt.Fprintf(&text, "\t%.0f", moved)
				}
				text.WriteByte('\n')
			}
		}
	}
	return text.String()
}

// Output writes a yearly index of output that grows by 2% and has the economy as its cycle.
func Output(economy []float64) string {
	var text strings.Builder
	text.WriteString("year\toutput\n")
	for t, m := range economy {
		fmt.Fprintf(&text, "%d\t%.2f\n", LastYear-len(economy)+1+t, 100*math.Exp(0.02*float64(t)+0.018*m))
	}
	return text.String()
}

// Prices writes weekly prices, a column a firm, under rows of sectors and
// grades. The market is twice as volatile in the last third of the weeks.
func Prices(seed uint64, sectors []Sector, economy []float64) string {
	var firms, names, grades []string
	for i, s := range sectors {
		for k := range int(s.Size) {
			firms, names = append(firms, fmt.Sprintf("%c%c%02d", 'A'+i/26%26, 'A'+i%26, k+1)), append(names, s.Name)
			grades = append(grades, []string{"Investment", "Speculative"}[k%2])
		}
	}
	text := []byte("date\t" + strings.Join(firms, "\t") + "\nsector\t" + strings.Join(names, "\t") +
		"\nrating\t" + strings.Join(grades, "\t") + "\n")
	rng, prices := numeric.Stream(seed, pricesStream, 0), numeric.Filled(len(firms), 50)
	for t := range len(economy) + 1 {
		text = time.Date(LastYear, 12, 27-7*(len(economy)-t), 0, 0, 0, 0, time.UTC).AppendFormat(text, time.DateOnly)
		volatility, next := 0.025*float64(1+3*t/(2*len(economy)+2)), prices
		for _, s := range sectors {
			shared := math.Sqrt(s.Rho) * s.factor(economy[max(0, t-1)], rng)
			for k := range int(s.Size) {
				if t > 0 {
					next[k] *= math.Exp(0.001 + volatility*(shared+math.Sqrt(1-s.Rho)*rng.NormFloat64()))
				}
				text = strconv.AppendFloat(append(text, '\t'), math.Round(100*max(next[k], 0.01))/100, 'f', -1, 64)
			}
			next = next[int(s.Size):]
		}
		text = append(text, '\n')
	}
	return string(text)
}
