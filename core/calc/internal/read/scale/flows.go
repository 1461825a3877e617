package scale

import (
	"cmp"
	"math"
	"slices"
)

// Flow is how many obligors went from one label to another, or stayed.
type Flow struct {
	From, To string
	Count    float64
}

// flows holds the counts by the labels from and to.
type flows map[[2]string]float64

// newFlows adds up the flows by the names of their labels. Probabilities count as rows of a hundred obligors.
func newFlows(list []Flow, name func(string) string) flows {
	weight := 1.0
	shares := slices.ContainsFunc(list, func(f Flow) bool { return f.Count > 0 && f.Count < 1 })
	if shares && !slices.ContainsFunc(list, func(f Flow) bool { return f.Count > 1 }) {
		weight = 100
	}
	all := flows{}
	for _, f := range list {
		all[[2]string{name(f.From), name(f.To)}] += weight * f.Count
	}
	return all
}

// between counts the moves from any of some labels to any of others.
func (f flows) between(from, to []string) (n float64) {
	for _, a := range from {
		for _, b := range to {
			n += f[[2]string{a, b}]
		}
	}
	return n
}

// absorbs reports whether several obligors enter a label from the other grades, and none goes back.
func (f flows) absorbs(label string, live []string) bool {
	own, others := []string{label}, without(live, label)
	return len(others) > 1 && f.between(others, own) >= 2 && f.between(own, others) == 0
}

// trend is the statistic of Cochran (1954) and Armitage (1955) for the rate of moves to
// the ends rising along an order of grades. Without a trend it is standard normal.
func (f flows) trend(order, ends []string) float64 {
	var n, events, sum, squares, eventSum float64
	for i, grade := range order {
		own, x := []string{grade}, float64(i)
		d := f.between(own, ends)
		size := d + f.between(own, order)
		n, events, sum, squares, eventSum = n+size, events+d, sum+size*x, squares+size*x*x, eventSum+d*x
	}
	p := events / n
	variance := p * (1 - p) * (squares - sum*sum/n)
	if !(variance > 0) {
		return 0
	}
	return (eventSum - p*sum) / math.Sqrt(variance)
}

// ties says how strongly each two grades are linked by moves, as the sum of the rates in both directions.
type ties struct {
	grades []string
	rate   [][]float64
	moved  float64 // obligors that changed grade
}

func (f flows) ties(grades []string) ties {
	t := ties{grades: grades, rate: make([][]float64, len(grades))}
	for i := range t.rate {
		t.rate[i] = make([]float64, len(grades))
	}
	padding := 1 + 0.1*f.between(grades, grades)/float64(len(grades)) // keeps a thin grade from deciding
	for i, a := range grades {
		size := padding + f.between([]string{a}, grades)
		for k, b := range grades {
			if n := f[[2]string{a, b}]; i != k {
				t.rate[i][k] += n / size
				t.rate[k][i] += n / size
				t.moved += n
			}
		}
	}
	return t
}

// length is Σ rate(i, k) |position(i) − position(k)|, which is small if moves go to near grades.
func (t ties) length(order []int) (sum float64) {
	for i, a := range order {
		for k, b := range order[:i] {
			sum += t.rate[a][b] * float64(i-k)
		}
	}
	return sum
}

func (t ties) given() []int {
	order := make([]int, len(t.grades))
	for i := range order {
		order[i] = i
	}
	return order
}

// spectral orders the grades by the second eigenvector of the walk along the ties (Atkins, Boman and Hendrickson, 1998).
func (t ties) spectral() []int {
	n := len(t.grades)
	x, next, degree := make([]float64, n), make([]float64, n), make([]float64, n)
	var total float64
	for i, row := range t.rate {
		x[i], degree[i] = math.Sqrt(float64(i)), 1e-9
		for _, rate := range row {
			degree[i] += rate
		}
		total += degree[i]
	}
	for range 50 + 2*n*n {
		mean, size := 0.0, 1e-300
		for i, row := range t.rate {
			next[i] = x[i]
			for k, rate := range row {
				next[i] += rate * x[k] / degree[i]
			}
			mean, size = mean+next[i]*degree[i]/total, max(size, math.Abs(next[i]))
		}
		for i := range x {
			x[i] = (next[i] - mean) / size
		}
	}
	order := t.given()
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	return order
}

// shortest returns an order in which moves are short, and their length in it as a share of that in the given order.
// Which end is best, it cannot say.
func (t ties) shortest() (grades []string, share float64) {
	order := t.spectral()
	least := t.length(order)
	for improved := true; improved; {
		improved = false
		for i := 1; i < len(order); i++ {
			trial := slices.Clone(order)
			trial[i-1], trial[i] = trial[i], trial[i-1]
			if length := t.length(trial); length < least-1e-12 {
				order, least, improved = trial, length, true
			}
		}
	}
	given := t.length(t.given())
	if given <= least {
		return t.grades, 1
	}
	for _, i := range order {
		grades = append(grades, t.grades[i])
	}
	return grades, least / given
}
