package scale

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	// enoughMoves is how many changes of grade it takes to contradict an order.
	enoughMoves = 20
	// An order is contradicted if another shortens the moves to this share of their length.
	contradicted = 0.7
	// A trend in default rates is beyond chance from this many standard errors.
	clearTrend = 2.5
)

// ownOrder orders the grades of a scale that is no agency's, and asks unless the labels or the file give the order.
func (s *sorting) ownOrder(live []string) []string {
	f, known := familyOf(live, s.hints.Title)
	if known && f.name != "" {
		s.Say(f.name)
		return f.sorted(live)
	}
	links, defaults := s.flows.ties(live), append([]string{Flag}, s.defaults...)
	if !known && !s.hints.Ordered {
		order, _ := links.shortest()
		order = s.bestFirst(order, defaults)
		if len(order) > 1 {
			s.askOrder("The scale is not a known one. Its moves and default rates suggest the order ", order, reversed(order))
		}
		return order
	}
	order := live
	if known {
		// A file that lists 1, 10, 2 was sorted as text.
		sorted := f.sorted(live)
		if !s.hints.Ordered || slices.IsSorted(live) || s.spread(sorted) < s.spread(live)-1e-9 {
			order = sorted
		}
	}
	shortest, share := s.flows.ties(order).shortest()
	if share < contradicted && links.moved >= enoughMoves {
		shortest = s.bestFirst(shortest, defaults)
		if known {
			s.askOrder("Many moves skip grades, as if the labels were not in order. They were kept in the order ", order, shortest)
			return order
		}
		s.askOrder("Many moves skip grades in the file's order. The moves and default rates suggest the order ", shortest, order)
		return shortest
	}
	if s.flows.trend(order, defaults) < -clearTrend {
		s.askOrder("The first grades default more often than the last, so the scale was turned to the order ", reversed(order), order)
		return reversed(order)
	}
	s.Note("This is not an agency scale. The grades were taken, best first, as " + written(order) + "; change the order if that is wrong.")
	return order
}

// spread is the length of the moves in an order.
func (s *sorting) spread(order []string) float64 {
	links := s.flows.ties(order)
	return links.length(links.given())
}

func (s *sorting) askOrder(reason string, taken, other []string) {
	s.Ask(reason+written(taken)+", best first. Is that right?",
		table.Set(written(taken), gradesKey, written(taken)), table.Set(written(other), gradesKey, written(other)))
}

// bestFirst turns an order so that defaults rise along it. Without any it goes by the words, and then by downgrades outnumbering upgrades.
func (s *sorting) bestFirst(order, defaults []string) []string {
	const good table.Vocabulary = "excellent|strong|good|prime|low|minimal|green|gut|stark|gering|bon|fort|" +
		"faible|bueno|bajo|buono|ottimo|basso"
	const bad table.Vocabulary = "weak|poor|bad|high|watch*|red|schwach|schlecht|hoch|mauvais|eleve|malo|debil|alto|debole|scarso"
	var words, drift float64
	for i, grade := range order {
		side := float64(2*i + 1 - len(order))
		if good.In(grade) {
			words -= side
		}
		if bad.In(grade) {
			words += side
		}
		drift += s.flows.between(order[:i], order[i:i+1]) - s.flows.between(order[i:i+1], order[:i])
	}
	for _, evidence := range []float64{s.flows.trend(order, defaults), words, drift} {
		if evidence < 0 {
			return reversed(order)
		} else if evidence > 0 {
			break
		}
	}
	return order
}
