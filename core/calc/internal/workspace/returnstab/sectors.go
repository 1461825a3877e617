package returnstab

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// leftOut is the firms that are not used for one reason, with the sector of each.
type leftOut struct {
	reason         exclusion
	firms, sectors []string
}

// group sorts the usable firms into sectors, and names the others.
func (c *calculation) group() error {
	const maxSectors = 200
	labelled := slices.ContainsFunc(c.data.Labels, func(l returndata.Label) bool { return l.Sector != "" })
	var unused []leftOut
	position := map[string]int{}
	for i, f := range c.data.Firms {
		sector := c.data.Labels[i].Sector
		if !labelled {
			sector = panel.Ungrouped
		}
		if reason := c.exclusion(f, sector); reason != "" {
			unused = c.leaveOut(unused, f.Name, sector, reason)
			continue
		}
		g, known := position[table.NameKey(sector)]
		if !known {
			g = len(c.Names)
			if g == maxSectors {
				return &report.Problem{Cause: report.OverLimit,
					Message: fmt.Sprintf("the data have more than the limit of %d sectors", maxSectors)}
			}
			position[table.NameKey(sector)] = g
			c.Names, c.Sizes = append(c.Names, sector), append(c.Sizes, 0)
			c.market.Sectors, c.members = append(c.market.Sectors, nil), append(c.members, nil)
		}
		c.market.Sectors[g], c.members[g], c.firms = append(c.market.Sectors[g], f), append(c.members[g], i), append(c.firms, f)
		c.Sizes[g]++
	}
	var phrases []string
	for _, l := range unused {
		phrases = append(phrases, l.phrase())
		c.Find(firmsLeftOut(l, c.losers(l, position)))
	}
	if c.firms == nil {
		return errors.New("no firm is left to correlate; " + strings.Join(phrases, "; "))
	}
	if !labelled {
		c.Find(noSectors)
	}
	return nil
}

// exclusion is why a firm cannot be used, or empty.
func (c *calculation) exclusion(f returns.Firm, sector string) exclusion {
	switch observed := len(numeric.Defined(f.Returns)); {
	case observed < returns.MinDates:
		return tooShort
	case !f.Varies():
		return constant
	case sector == "":
		return noSector
	case c.CompleteOnly && observed < len(f.Returns):
		return hasGap
	case c.Screen && !returns.Assess(f).Normal():
		return notNormal
	}
	return ""
}

// leaveOut enters a firm's row, and adds it to those with the same reason.
func (c *calculation) leaveOut(unused []leftOut, firm, sector string, reason exclusion) []leftOut {
	key := figure.Key{Quantity: excluded, Method: screen, Group: sector, Other: firm}
	c.Excluded = append(c.Excluded, c.PutValue(key, 0, errors.New("left out: "+string(reason))))
	at := slices.IndexFunc(unused, func(l leftOut) bool { return l.reason == reason })
	if at < 0 {
		at, unused = len(unused), append(unused, leftOut{reason: reason})
	}
	unused[at].firms, unused[at].sectors = append(unused[at].firms, firm), append(unused[at].sectors, sector)
	return unused
}

// losers lists the sectors that lost these firms, spelt as in the rows. It is
// nil if a firm has no sector, as that one could belong to any.
func (c *calculation) losers(l leftOut, position map[string]int) (sectors []string) {
	for _, sector := range l.sectors {
		if sector == "" {
			return nil
		}
		if g, used := position[table.NameKey(sector)]; used {
			sector = c.Names[g]
		}
		sectors = append(sectors, sector)
	}
	slices.Sort(sectors)
	return slices.Compact(sectors)
}
