package returnstab

import (
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/returns"
)

// SectorBuckets is one sector's estimates by bucket.
type SectorBuckets struct {
	Sector  int      // its position
	Buckets []Bucket // by name
	// Nu is nil, and Tests are not made, where fewer than two buckets have a ρ, or very many do.
	Nu    *figure.Figure
	Tests Tests
}

// Bucket is the firms of a sector that share a second label, such as a rating.
type Bucket struct {
	Firms int
	Rho   *figure.Figure // its Other is the bucket's name
}

func (c *calculation) estimateBuckets() (sectors []SectorBuckets) {
	for g := range c.Names {
		if s := c.bucketsOf(g); s.Buckets != nil {
			sectors = append(sectors, s)
		}
	}
	return sectors
}

// bucketsOf estimates a sector's buckets, and tests whether they differ.
func (c *calculation) bucketsOf(g int) SectorBuckets {
	members := map[string][]returns.Firm{}
	for _, i := range c.members[g] {
		if bucket := c.data.Labels[i].Bucket; bucket != "" {
			members[bucket] = append(members[bucket], c.data.Firms[i])
		}
	}
	s := SectorBuckets{Sector: g}
	var names []string
	var groups [][]returns.Firm
	var rhos []float64
	var sizes []int
	for _, name := range slices.Sorted(maps.Keys(members)) {
		firms := members[name]
		rho, err := returns.Summarise(firms, c.dates).Rho()
		key := figure.Key{Quantity: figure.Rho, Method: mle, Group: c.Names[g], Other: name}
		s.Buckets = append(s.Buckets, Bucket{Firms: len(firms), Rho: c.PutValue(key, rho, err)})
		if err == nil {
			names, groups, rhos, sizes = append(names, name), append(groups, firms), append(rhos, rho), append(sizes, len(firms))
		}
	}
	if len(names) < 2 || len(names) > estimation.ManyGroups {
		return s
	}
	s.Nu = c.PutValue(c.Rhos[g].Of(nu), returns.BucketWeight(c.Rhos[g].Value, rhos, sizes), nil)
	fit, err := returns.FitBlock(groups, c.dates, c.blockOptions())
	s.Tests = c.test(c.Names[g], names, fit, err)
	s.Tests.Verdict = c.compare(c.Names[g], names, groups)
	return s
}
