package returnstab

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// read interprets the inputs, and the options that can only be checked against them.
func (c *calculation) read() (err error) {
	if c.data, err = work.Read(c.Work, estimation.DataInput, c.readPrices); err != nil {
		return err
	}
	c.Dates, c.Step, c.dates = c.data.Dates, c.data.Step, numeric.Indices(0, len(c.data.Dates))
	c.Cover(c.Dates, 0, c.Level)
	if c.Given(sectorsInput) {
		if c.data.Labels, err = work.Read(c.Work, sectorsInput, c.readSectors); err != nil {
			return err
		}
	}
	if err := c.group(); err != nil {
		return work.Blame(estimation.DataInput, err)
	}
	if c.market, err = c.withIndices(); err != nil {
		return err
	}
	if c.splits, err = c.findSplits(); err != nil {
		return err
	}
	c.weights = numeric.Filled(len(c.firms), 1/float64(len(c.firms)))
	if c.Given(holdingsInput) {
		c.weights, err = work.Read(c.Work, holdingsInput, c.readHoldings)
	}
	return err
}

func (c *calculation) readPrices(t *table.Table) (returndata.Data, error) {
	data, err := returndata.Read(t, c.Range, c.Drift == returns.MeanReverting)
	if err != nil || data.Step <= coarseStep || t.Overridden("values") {
		return data, err
	}
	// Counts over years pass for prices, so look twice at anything so coarse.
	if other, claim := c.Elsewhere(); claim == work.Distinctive || claim == work.Likely && data.WholePrices {
		return data, &report.Problem{Workspace: other, Cause: report.Unmapped,
			Message: "these numbers look like counts, not prices; if they are prices, confirm that under “How it was read”"}
	}
	return data, nil
}

func (c *calculation) readSectors(t *table.Table) ([]returndata.Label, error) {
	return returndata.ReadSectors(t, c.data.Firms)
}

// withIndices gives each sector the user's index, or its own equal-weighted return.
func (c *calculation) withIndices() (calibrate.Market, error) {
	if c.Given(indexInput) {
		return work.Read(c.Work, indexInput, c.readIndices)
	}
	market := c.market
	for _, firms := range market.Sectors {
		market.Indices = append(market.Indices, returns.EqualWeighted(firms))
	}
	return market, nil
}

func (c *calculation) readIndices(t *table.Table) (calibrate.Market, error) {
	market := c.market
	data, err := returndata.ReadIndex(t, c.Range)
	if err != nil {
		return market, err
	}
	if data.Step != c.Step {
		return market, errors.New("the index and the firms have different frequencies")
	}
	market.OneIndex = len(data.Firms) == 1
	for _, name := range c.Names {
		at := slices.IndexFunc(data.Firms, func(f returns.Firm) bool {
			return market.OneIndex || table.NameKey(f.Name) == table.NameKey(name)
		})
		if at < 0 {
			return market, errors.New("no column is named after the sector " + table.Quote(name) +
				"; give one index for all, or one for each sector")
		}
		aligned := numeric.Filled(len(c.Dates), math.NaN())
		for i, date := range c.Dates {
			if k, found := slices.BinarySearchFunc(data.Dates, date, table.Period.Compare); found {
				aligned[i] = data.Firms[at].Returns[k]
			}
		}
		if missing := len(aligned) - len(numeric.Defined(aligned)); missing > 0 {
			t.Note("The index has no return on " + table.Several(missing, "date") + " of the data; the regressions use the rest.")
		}
		market.Indices = append(market.Indices, aligned)
	}
	return market, nil
}

// findSplits locates the dates at which the user's sub-periods start.
func (c *calculation) findSplits() (splits []int, err error) {
	for _, text := range c.Splits {
		date, ok := table.ParsePeriod(text, true)
		at := slices.IndexFunc(c.Dates, func(p table.Period) bool { return p.Compare(date) >= 0 })
		if !ok || at < returns.MinDates || at > len(c.Dates)-returns.MinDates {
			return nil, option.Problem(splitKey,
				table.Quote(text)+" is not a date like 2008-09-15 with at least three returns on each side")
		}
		splits = append(splits, at)
	}
	slices.Sort(splits)
	return slices.Compact(splits), nil
}

// readHoldings returns the weight of each firm that is used.
func (c *calculation) readHoldings(t *table.Table) ([]float64, error) {
	amounts, err := returndata.ReadHoldings(t, c.firms)
	if err != nil {
		return nil, err
	}
	total := floats.Sum(amounts)
	if total <= 0 {
		return nil, errors.New("the holdings must add up to more than zero")
	}
	floats.Scale(1/total, amounts)
	return amounts, nil
}
