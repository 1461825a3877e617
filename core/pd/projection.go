package pd

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// projection follows the joint law of an obligor's grade and of the factor's distance from its mean, which lies on an even grid.
type projection struct {
	grades   []grade // with no cutoffs where the matrix has no row
	steepest float64 // of the slopes √(ρ/(1−ρ))
	nodes    []float64
	alive    [][]float64 // by node, then by today's grade and the present one
	gone     []float64   // by today's grade
}

func (p *projection) start() {
	n := len(p.grades)
	p.alive, p.gone = [][]float64{make([]float64, n*n)}, make([]float64, n)
	for g := range n {
		p.alive[0][g*n+g] = 1
	}
}

// spread takes the factor into a year. The trapezoid rule converges fast once its step resolves the narrowest
// thing under it: the factor's law, next year's innovation, or a PD's rise with the factor.
func (p *projection) spread(y year, phi float64) {
	const reach = 7.5
	nodes := []float64{0}
	if y.SD > 1e-9 {
		step := min(0.6*y.SD*math.Sqrt(1-phi*phi), 0.6*y.fresh, 0.5/max(p.steepest, 1))
		half := math.Ceil(reach * y.SD / step)
		nodes = floats.Span(make([]float64, 2*int(half)+1), -half*step, half*step)
	}
	alive, weights := make([][]float64, len(nodes)), numeric.Filled(len(nodes), 1)
	for j := range alive {
		alive[j] = make([]float64, len(p.alive[0]))
	}
	for i, from := range p.nodes {
		for j := 0; len(nodes) > 1 && j < len(nodes); j++ {
			weights[j] = numeric.PDF((nodes[j] - phi*from) / y.fresh)
		}
		total := floats.Sum(weights)
		for j, weight := range weights {
			if weight > 1e-16*total {
				floats.AddScaled(alive[j], weight/total, p.alive[i])
			}
		}
	}
	p.nodes, p.alive = nodes, alive
}

// move takes the obligors through that year.
func (p *projection) move(mean float64) {
	n := len(p.grades)
	row := make([]float64, n+1)
	for j, node := range p.nodes {
		next := make([]float64, n*n)
		for from, g := range p.grades {
			if g.cutoffs != nil {
				g.given(history.Normal{Mean: mean + node}, row)
			}
			for today := range n {
				switch share := p.alive[j][today*n+from]; {
				case share == 0:
				case g.cutoffs == nil:
					p.gone[today] = math.NaN()
				default:
					floats.AddScaled(next[today*n:][:n], share, row[:n])
					p.gone[today] += share * row[n]
				}
			}
		}
		p.alive[j] = next
	}
}
