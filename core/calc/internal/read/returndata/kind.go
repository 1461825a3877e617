package returndata

import (
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// What a grid's numbers can be. Links hold these words.
const (
	prices        = "prices"
	logReturns    = "log returns"
	simpleReturns = "simple returns"
	grossReturns  = "gross returns"
	runningLog    = "cumulative log returns"
	runningSimple = "cumulative simple returns"
	basisPoints   = "basis points"
	fractions     = "fractions"
	percent       = "percent"
)

// census counts a grid's numbers, apart from zeros and codes.
type census struct{ all, negative, large, ruinous, nearOne int }

// isCode reports whether a number stands for a missing return in Kenneth French's files, CRSP's or the like.
func (g *grid) isCode(v float64) bool {
	if !(v <= -44) {
		return false
	}
	return v == -99.99 || v == -999 || v == -999.99 || v == -9999 || v == -99999 || g.crspReturn && v >= -99 && math.Mod(v, 11) == 0
}

func (g *grid) count() (n census) {
	for _, values := range g.values {
		for _, v := range values {
			if math.IsNaN(v) || v == 0 || g.isCode(v) {
				continue
			}
			n.all++
			if v < 0 {
				n.negative++
			}
			if v < -1 {
				n.ruinous++
			}
			if math.Abs(v) > 0.3 {
				n.large++
			}
			if math.Abs(v-1) < 0.3 {
				n.nearOne++
			}
		}
	}
	return n
}

// decideKind tells returns from prices by their signs.
func (g *grid) decideKind(t *table.Table, n census) {
	const key = "values"
	guess := prices
	if g.marked || g.crspReturn || 10*n.negative > n.all && !g.crspPrice {
		guess = logReturns
		if table.Vocabulary("simple|arithmetic|discrete|einfach*|diskret*|semplic*").In(g.hint) {
			guess = simpleReturns
		}
	}
	switch {
	case g.accumulates(guess):
		t.Doubt("The values were read as "+guess+", but each stays near the one before, as cumulative returns do.",
			key, guess, runningSimple, runningLog)
	case guess == logReturns && g.crspReturn && !table.Vocabulary("log").In(g.hint):
		t.Doubt("The returns are not marked simple, so they were read as log returns; but if they are CRSP's RET, they are simple returns.",
			key, logReturns, simpleReturns)
	case guess == prices && 20*n.nearOne > 19*n.all && scatters(g.values[0]):
		t.Doubt("The values were read as prices, but they scatter round 1 as gross returns (1 + r) do.", key, prices, grossReturns)
	case guess == prices && g.field == returnField && n.negative == 0 && 2*n.large < n.all:
		t.Doubt("No value is negative, so they were read as prices; but their title says returns.", key, prices, logReturns, simpleReturns)
	}
	g.kind = t.Guess(key, "The values are", guess, prices, logReturns, simpleReturns, grossReturns, runningLog, runningSimple)
	t.Say(g.kind)
}

// accumulates reports whether most firms' values wander as prices do, although they were
// taken for returns or a title calls them cumulative.
func (g *grid) accumulates(guess string) bool {
	titled := table.Vocabulary("cum|cumul|cumule*|cumulat*|kumul*|acumul*").In(g.hint) && !table.Vocabulary("cum div*").In(g.hint)
	// An index of cumulative returns, which starts at 1 or 100, is a price.
	if guess == prices && (!titled || !slices.ContainsFunc(g.values[0], func(v float64) bool { return v < 0.3 })) {
		return false
	}
	const mostFirms = 50
	wandering, firms := 0, g.values[:min(len(g.values), mostFirms)]
	for _, values := range firms {
		known := slices.DeleteFunc(numeric.Defined(values), g.isCode)
		if (titled || len(known) >= 2*enough) && reversal(known) > 0.75 {
			wandering++
		}
	}
	return 2*wandering > len(firms)
}

// scatters reports whether values vary round a level, unlike prices, which wander.
func scatters(values []float64) bool {
	steps := make([]float64, len(values)-1)
	for i := range steps {
		steps[i] = values[i+1] - values[i]
	}
	return reversal(steps) < -0.3
}

// decideScale tells percent from fractions by their size, and returns what a return is multiplied by.
func (g *grid) decideScale(t *table.Table, n census) float64 {
	const key = "rates"
	guess := fractions
	switch {
	case !g.marked && g.inBasisPoints():
		guess = basisPoints
	case g.marked || roles.PercentWords.In(g.hint):
		guess = percent
	case 5*n.large > 2*n.all:
		if guess = percent; n.ruinous == 0 && n.all >= 20 {
			t.Doubt("The returns were read as percent, but none is below −1, so they could be fractions.", key, percent, fractions)
		}
	case 200*n.ruinous > n.all || 5*n.large > n.all && n.all >= 20:
		t.Doubt("The returns were read as fractions, but so many are large that they could be percent.", key, fractions, percent)
	}
	unit := t.Guess(key, "Returns in", guess, fractions, percent, basisPoints)
	if unit != fractions {
		t.Say("in " + unit)
	}
	return map[string]float64{fractions: 1, percent: 0.01, basisPoints: 1e-4}[unit]
}

// basisPointMark is in lower case, since BP is a firm.
var basisPointMark = lex.Pattern(`[(\[]bps?[)\]]|\bin bps?\b|(?i:basis ?p(?:oints|unkten?))`)

// inBasisPoints reports whether a title above the table says so, or those of all the firms do.
func (g *grid) inBasisPoints() bool {
	unmarked := func(name string) bool { return !basisPointMark().MatchString(name) }
	if slices.ContainsFunc(g.firms.List, basisPointMark().MatchString) {
		return !slices.ContainsFunc(g.firms.List, unmarked)
	}
	return !unmarked(g.hint) && !roles.PercentWords.In(g.hint)
}

// blankCodes takes the codes among returns as missing, and says so.
func (g *grid) blankCodes(t *table.Table) {
	var codes []string
	var cells []*float64
	for _, values := range g.values {
		for i, v := range values {
			if !g.isCode(v) {
				continue
			}
			if code := strconv.FormatFloat(v, 'f', -1, 64); !slices.Contains(codes, code) {
				codes = append(codes, code)
			}
			cells = append(cells, &values[i])
		}
	}
	if cells == nil || t.Guess("codes", "Returns of "+table.List(codes)+" are", "missing", "missing", "numbers") != "missing" {
		return
	}
	for _, cell := range cells {
		*cell = math.NaN()
	}
	t.Note("A return of " + table.List(codes) + " is a code for a missing value, and was left out (" + table.Several(len(cells), "cell") + ").")
}
