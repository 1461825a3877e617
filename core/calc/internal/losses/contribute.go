package losses

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Shares is one way to split the shortfalls.
type Shares struct {
	By    Split
	Noun  string // such as sector
	Parts []Part // largest first, but grades in their order
}

// Part is a sector, a grade or a name.
type Part struct {
	Name     string
	Exposure float64
	// By scenario and then by tail from Tail99: its loss on the tail's paths, and that less its expected loss.
	Loss, Excess [2][2]*figure.Figure
}

// Risk is the part's contribution to the baseline's 99.9% shortfall or, with too few paths for that, to the 99% one.
func (p Part) Risk() float64 {
	if far := p.Excess[stress.Baseline][1]; far.Defined() {
		return far.Value
	}
	return p.Excess[stress.Baseline][0].Value
}

// grouping names each position's part.
type grouping struct {
	by        Split
	noun      string
	names     []string
	partition stress.Partition
}

// group numbers the names in the order of a list, and then as they appear.
func (c calculation) group(by Split, noun string, order []string, name func(position int) string) grouping {
	g, used, index := grouping{by: by, noun: noun}, map[string]bool{}, map[string]int{}
	all := make([]string, len(c.Positions))
	for i := range all {
		all[i] = name(i)
		used[all[i]] = true
	}
	for _, name := range slices.Concat(order, all) {
		if _, seen := index[name]; !seen && used[name] {
			index[name], g.names = len(g.names), append(g.names, name)
		}
	}
	for _, name := range all {
		g.partition = append(g.partition, index[name])
	}
	return g
}

// pdBands stand in for the grades of loans that have none.
var pdBands = []struct {
	upTo float64
	name string
}{
	{0.001, "PD up to 0.1%"}, {0.0025, "PD 0.1% to 0.25%"}, {0.005, "PD 0.25% to 0.5%"}, {0.01, "PD 0.5% to 1%"},
	{0.025, "PD 1% to 2.5%"}, {0.05, "PD 2.5% to 5%"}, {0.1, "PD 5% to 10%"}, {1, "PD above 10%"},
}

func (c calculation) grades() grouping {
	if c.Rated {
		return c.group(ByGrade, "grade", c.Grades, func(i int) string { return c.Grades[c.Model.Bonds[i].Grade] })
	}
	var order []string
	pds, counts := map[string]float64{}, map[string]float64{}
	for _, p := range c.Positions {
		if p.Rating != "" && counts[p.Rating] == 0 {
			order = append(order, p.Rating)
		}
		pds[p.Rating], counts[p.Rating] = pds[p.Rating]+p.PD, counts[p.Rating]+1
	}
	if order != nil {
		slices.SortStableFunc(order, func(a, b string) int { return cmp.Compare(pds[a]/counts[a], pds[b]/counts[b]) })
		return c.group(ByGrade, "grade", order, func(i int) string { return cmp.Or(c.Positions[i].Rating, "No grade") })
	}
	for _, band := range pdBands {
		order = append(order, band.name)
	}
	return c.group(ByGrade, "band of PD", order, func(i int) (name string) {
		for _, band := range slices.Backward(pdBands) {
			if c.Positions[i].PD <= band.upTo {
				name = band.name
			}
		}
		return name
	})
}

func (c calculation) names() grouping {
	noun := "row"
	for _, p := range c.Positions {
		if p.Borrower != "" || p.Name != "" {
			noun = "name"
		}
	}
	return c.group(ByName, noun, nil, c.nameOf)
}

func (c calculation) nameOf(i int) string {
	p := c.Positions[i]
	if name := cmp.Or(p.Borrower, p.Name); name != "" {
		return name
	}
	about := []string{"Line " + strconv.Itoa(p.Line)}
	for _, fact := range []string{c.Sectors[p.Sector], p.Rating} {
		if fact != "" && fact != report.WholeGroup {
			about = append(about, fact)
		}
	}
	if p.Count != 1 {
		about = append(about, several(p.Count, c.noun()))
	}
	return strings.Join(about, ", ")
}

func (b Book) noun() string {
	if b.Rated {
		return "bond"
	}
	return "loan"
}

// mostNames is the number of names that are shown before the rest.
const mostNames = 20

// contribute enters each part's share of the 99% and 99.9% shortfalls.
func (c calculation) contribute() {
	groupings := []grouping{
		c.group(BySector, "sector", c.Sectors, func(i int) string { return c.Sectors[c.Positions[i].Sector] }), c.grades(), c.names(),
	}
	var partitions []stress.Partition
	for _, g := range groupings {
		partitions = append(partitions, g.partition)
	}
	var tails []stress.Tail
	for scenario := range stress.Scenario(2) {
		for _, tail := range []int{Tail99, Tail999} {
			if c.Outcome.Portfolio[scenario].Tails[tail].Shortfall.Defined() {
				tails = append(tails, stress.Tail{Scenario: scenario, Share: tailShares[tail]})
			}
		}
	}
	found, err := c.tally.Contributions(tails, partitions...)
	if err != nil || !slices.Contains(tails, stress.Tail{Share: tailShares[Tail99]}) {
		c.Unused("There are too few paths for contributions.")
		return
	}
	c.Explain(eulerShares)
	for i, g := range groupings {
		c.Shares = append(c.Shares, c.shares(g, func(tail stress.Tail) []stress.Contribution {
			if at := slices.Index(tails, tail); at >= 0 {
				return found[at][i]
			}
			return nil
		}))
	}
	if noise := max(c.Shares[0].noise(), c.Shares[1].noise(), c.Shares[2].noise()); noise >= tolerableNoise && c.Shares[0].risk() > 0 {
		f := c.imprecise("A part's share of the risk has a Monte Carlo error of up to " + report.Count.Show(math.Round(100*noise)) +
			" points, so the ranking of the contributions may be chance.")
		f.Kind, f.Concerns.Quantities = NoisyShares, figure.Codes(esContribution, lossContribution)
		c.Find(f)
	}
}

// shares makes the figures of a grouping. Unless all are rows, the smaller names become one part.
func (c calculation) shares(g grouping, of func(stress.Tail) []stress.Contribution) Shares {
	exposures, order := make([]float64, len(g.names)), numeric.Indices(0, len(g.names))
	for position, exposure := range c.simulation.Exposures() {
		exposures[g.partition[position]] += exposure
	}
	lead := of(stress.Tail{Share: tailShares[Tail999]})
	if lead == nil {
		lead = of(stress.Tail{Share: tailShares[Tail99]})
	}
	if g.by != ByGrade {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lead[b].Excess.Value, lead[a].Excess.Value) })
	}
	part := func(name string, members []int, row bool) Part {
		p := Part{Name: name, Exposure: floats.Sum(numeric.Pick(exposures, members))}
		for scenario, method := range scenarios {
			for k, share := range tailShares[Tail99:] {
				key := figure.Key{Method: method, Group: name, Other: draw.Exact(share)}
				loss, excess := sum(of(stress.Tail{Scenario: stress.Scenario(scenario), Share: share}), members)
				p.Excess[scenario][k], p.Loss[scenario][k] = c.Put(key.Of(esContribution), excess), c.Put(key.Of(lossContribution), loss)
				p.Excess[scenario][k].Aside, p.Loss[scenario][k].Aside = !row, !row
			}
		}
		return p
	}
	s, rows := Shares{By: g.by, Noun: g.noun}, g.by == cmp.Or(c.Settings.Rows, BySector)
	for i, at := range order {
		if g.by != ByName || i < mostNames || len(order) == mostNames+1 {
			s.Parts = append(s.Parts, part(g.names[at], order[i:i+1], rows))
			continue
		}
		if i == mostNames {
			s.Parts = append(s.Parts, part("The other "+report.Count.Show(float64(len(order)-i)), order[i:], false))
		}
		if rows {
			part(g.names[at], order[i:i+1], true)
		}
	}
	return s
}

// sum adds some contributions. Several have no error of their own, since they do not err independently.
func sum(all []stress.Contribution, members []int) (loss, excess estimate.Estimate) {
	switch {
	case all == nil:
		undefined := estimate.Undefined(errors.New("too few paths lie this far in the tail; simulate more"))
		return undefined, undefined
	case len(members) == 1:
		return all[members[0]].Loss, all[members[0]].Excess
	}
	loss, excess = estimate.Point(0), estimate.Point(0)
	for _, at := range members {
		loss.Value, excess.Value = loss.Value+all[at].Loss.Value, excess.Value+all[at].Excess.Value
	}
	return loss, excess
}
