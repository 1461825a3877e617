package figure

import "iter"

// EachPair yields each pair of n groups, in the order of a report's rows.
func EachPair(n int) iter.Seq2[int, int] {
	return func(yield func(a, b int) bool) {
		for a := range n {
			for b := a + 1; b < n; b++ {
				if !yield(a, b) {
					return
				}
			}
		}
	}
}

// Pairs holds a figure for each pair of Groups groups, in the order of EachPair.
type Pairs struct {
	Groups  int
	Figures []*Figure
}

// At returns the figure of two different groups, in either order.
func (p Pairs) At(a, b int) *Figure {
	a, b = min(a, b), max(a, b)
	return p.Figures[a*(2*p.Groups-a-1)/2+b-a-1]
}

// Add appends the next pair's figure.
func (p *Pairs) Add(f *Figure) { p.Figures = append(p.Figures, f) }
