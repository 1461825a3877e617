package returnstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// significance is the size of the tests from which a verdict or a change point is drawn.
const significance = 0.05

// Verdict is what the block-bootstrap test says of equal ρ.
type Verdict struct {
	Test
	Differ   bool
	Ordering Ordering
	// Investment and Speculative are the two ρs whose Ordering was tested.
	Investment, Speculative float64
}

// Ordering is what the data say of Basel's assumption that better grades are more correlated.
type Ordering int

// The verdicts.
const (
	Untested Ordering = iota // the groups are not an investment and a speculative grade
	Undecided
	Supported
	Contradicted
)

// compare enters the test of the named groups. sector is empty where those are the sectors themselves.
func (c *calculation) compare(sector string, names []string, groups [][]returns.Firm) (v Verdict) {
	test, err := returns.CompareRhos(groups, c.dates, c.Seed)
	key := figure.Key{Method: blockBootstrap, Group: sector, Other: string(returns.EqualRho)}
	v.Statistic = c.PutValue(key.Of(testStatistic), test.Statistic, err)
	v.P = c.PutValue(key.Of(testP), test.PValue, err)
	if err == nil {
		v.Differ = test.PValue <= significance
		v.order(names, test.Rhos)
	}
	return v
}

const (
	speculativeWords table.Vocabulary = "specul*|spec|sg|hy|high yield|junk|non invest*|noninvest*|sub invest*|subinvest*|non ig"
	investmentWords  table.Vocabulary = "investment grade|ig|high grade"
	investmentNames  table.Vocabulary = "investment|inv" // only as the whole name
)

// order tests Basel's ordering, if the groups are an investment and a speculative grade.
func (v *Verdict) order(names []string, rhos []float64) {
	speculative := slices.IndexFunc(names, speculativeWords.In)
	investment := slices.IndexFunc(names, func(name string) bool {
		return (investmentWords.In(name) || investmentNames.Is(name)) && !speculativeWords.In(name)
	})
	if len(names) != 2 || speculative < 0 || investment < 0 {
		return
	}
	v.Investment, v.Speculative = rhos[investment], rhos[speculative]
	switch {
	case !v.Differ:
		v.Ordering = Undecided
	case v.Investment > v.Speculative:
		v.Ordering = Supported
	default:
		v.Ordering = Contradicted
	}
}
