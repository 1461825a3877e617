package portfoliodata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// sum is the amounts of some rows.
type sum struct {
	amount float64
	rows   int
}

func (s sum) plus(amount float64) sum { return sum{amount: s.amount + amount, rows: s.rows + 1} }

// is allows for amounts that were rounded after they were added.
func (s sum) is(amount float64) bool {
	return s.rows > 0 && amount > 0 && math.Abs(s.amount-amount) <= min(0.5*float64(s.rows), 1e-3*amount)
}

// findTotals lists the rows whose amount adds up others: those labelled like "Total Energy", and an unlabelled first or last one.
func (r sheet) findTotals() (labelled, suspected []int) {
	const fewest = 4 // below this, a sum by chance is common
	isLabelled := func(i int) bool { return slices.ContainsFunc(r.Body[i].Cells, table.TotalWords.In) }
	var all, run sum
	var first, last float64
	column := r.Column(roleAmount)
	for i, row := range r.Body {
		n, err := r.Number(row, column, "")
		if err != nil || n.Missing() {
			continue
		}
		if (run.is(n.Value) || all.is(n.Value)) && isLabelled(i) {
			labelled, run = append(labelled, i), sum{}
			continue
		}
		all, run = all.plus(n.Value), run.plus(n.Value)
		if i == 0 {
			first = n.Value
		} else if i == len(r.Body)-1 {
			last = n.Value
		}
	}
	addsUpTheRest := func(amount float64) bool { return sum{amount: all.amount - amount, rows: all.rows - 1}.is(amount) }
	switch {
	case labelled != nil:
	case addsUpTheRest(first) && isLabelled(0):
		labelled = []int{0}
	case addsUpTheRest(first) && all.rows > fewest:
		suspected = []int{0}
	case addsUpTheRest(last) && all.rows > fewest:
		suspected = []int{len(r.Body) - 1}
	}
	return labelled, suspected
}

// settleTotals asks about rows that would count the portfolio twice. Labelled ones are left out, and others kept.
func (r sheet) settleTotals() {
	const key, kept, leftOut = "total", "kept", "left out"
	found, suspected := r.findTotals()
	guess, other := leftOut, kept
	if found == nil {
		found, guess, other = suspected, kept, leftOut
	}
	if found == nil {
		return
	}
	var places []string
	for _, i := range found {
		places = append(places, r.Place(r.Body[i]))
	}
	r.Doubt("What looks like a total of other rows' amounts was "+guess+" ("+table.List(places)+"). Kept, a total counts them twice.",
		key, guess, other)
	if r.Guess(key, "Rows that add up others", guess, leftOut, kept) == kept {
		return
	}
	r.Say(table.Several(len(found), "total row") + " left out")
	body := make([]table.Row, 0, len(r.Body))
	for i, row := range r.Body {
		if _, total := slices.BinarySearch(found, i); !total {
			body = append(body, row)
		}
	}
	r.Frame.Body = body
}
