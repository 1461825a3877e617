package returndata

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// The kinds of finding on returns that make little sense.
const (
	FieldsAsFirms report.FindingKind = "fields-as-firms"
	OneFirm       report.FindingKind = "one-firm"
	NotPrices     report.FindingKind = "not-prices"
	NotReturns    report.FindingKind = "not-returns"
	SplitJump     report.FindingKind = "split-jump"
	WildReturn    report.FindingKind = "wild-return"
)

// enough is the fewest returns from which their pattern is judged.
const enough = 12

// checkSense warns of data that were read but are hardly firms' returns.
func (g *grid) checkSense(t *table.Table, data Data) {
	checkFieldNames(t, data.Firms)
	if g.kind != prices {
		checkWildReturns(t, data)
		checkLosses(t, data.Firms)
		return
	}
	g.checkQuotes(t, data.Firms)
	checkVolumes(t, data.Firms)
	if g.field != adjustedField {
		checkSplits(t, data)
	}
}

const oneFirmAdvice = " Keep one price for each firm, the adjusted close if there is one, and set the other columns to “ignore”."

func checkFieldNames(t *table.Table, firms []returns.Firm) {
	var names []string
	for _, f := range firms[:min(len(firms), 200)] {
		if kind := fieldOf(f.Name); kind == quoteField || kind == sideField {
			names = append(names, table.Quote(f.Name))
		}
	}
	if len(names) >= 3 && 2*len(names) >= min(len(firms), 200) {
		t.Warn(FieldsAsFirms, "The firms "+table.List(names)+" are named like the fields of one firm."+oneFirmAdvice)
	}
}

// checkQuotes looks for four neighbours that are one firm's open, high, low and close, whatever their titles.
func (g *grid) checkQuotes(t *table.Table, firms []returns.Firm) {
	for i := 0; i+4 <= len(firms); i++ {
		if areQuotes(g.values[i : i+4]) {
			names := []string{firms[i].Name, firms[i+1].Name, firms[i+2].Name, firms[i+3].Name}
			t.Warn(FieldsAsFirms, table.List(names)+" move like the open, high, low and close of one firm."+oneFirmAdvice)
			return
		}
	}
}

// areQuotes reports whether one of four series is always the highest and one the lowest, all close together,
// while the other two keep changing places. Each holds log returns, and then its last log price.
func areQuotes(series [][]float64) bool {
	last := len(series[0]) - 1
	var level [4]float64
	for k := range level {
		level[k] = series[k][last]
	}
	const rounding = 1e-9
	top, bottom := [4]bool{true, true, true, true}, [4]bool{true, true, true, true}
	var swaps, dates int
	var spans, moves float64 // a day's range is of the size of its move, while firms stand many moves apart
	for i := last - 1; i >= 0 && !math.IsNaN(level[0]+level[1]+level[2]+level[3]); i-- {
		high, low, before := slices.Max(level[:]), slices.Min(level[:]), level
		for k := range level {
			top[k], bottom[k] = top[k] && level[k] > high-rounding, bottom[k] && level[k] < low+rounding
			level[k] -= series[k][i]
		}
		if high-low > 0.7 || !slices.Contains(top[:], true) || !slices.Contains(bottom[:], true) {
			return false
		}
		dates, spans, moves = dates+1, spans+high-low, moves+math.Abs(level[0]-before[0])
		if changesOrder(before, level) {
			swaps++
		}
	}
	return dates >= enough && 3*swaps >= dates && spans < 5*moves
}

func changesOrder(a, b [4]float64) bool {
	for j := range a {
		for k := range j {
			if (a[j]-a[k])*(b[j]-b[k]) < 0 {
				return true
			}
		}
	}
	return false
}

// reversal is the correlation of each step with the next: 0 for a price, −½ for noise round a level.
func reversal(steps []float64) float64 {
	var cross, square float64
	n := 0
	for i := 1; i < len(steps); i++ {
		if product := steps[i] * steps[i-1]; !math.IsNaN(product) {
			cross, square, n = cross+product, square+(steps[i]*steps[i]+steps[i-1]*steps[i-1])/2, n+1
		}
	}
	if n < enough || square == 0 {
		return 0
	}
	return cross / square
}

// checkVolumes warns of series that leap by a quarter or more on most dates, and back.
func checkVolumes(t *table.Table, firms []returns.Firm) {
	var names []string
	for _, f := range firms {
		var leaps, calm int
		for _, r := range f.Returns {
			if math.Abs(r) > 0.22 {
				leaps++
			} else if !math.IsNaN(r) {
				calm++
			}
		}
		if leaps > calm && reversal(f.Returns) < -0.25 {
			names = append(names, table.Quote(f.Name))
		}
	}
	if names != nil {
		t.Warn(NotPrices, "The values of "+table.List(names)+" leap up and down as volumes do, and prices do not. Leave out what is no price.")
	}
}

// checkWildReturns warns of given returns that multiply or divide a price by more than 100.
func checkWildReturns(t *table.Table, data Data) {
	var places []string
	for _, f := range data.Firms {
		if i := slices.IndexFunc(f.Returns, func(r float64) bool { return math.Abs(r) > math.Log(100) }); i >= 0 {
			places = append(places, fmt.Sprintf("%s on %s (%.4g)", f.Name, data.Dates[i], f.Returns[i]))
		}
	}
	if places != nil {
		t.Warn(WildReturn, "Some log returns change a price more than a hundredfold: "+table.List(places)+
			". If they are codes for a missing value, leave the cells blank.")
	}
}

// checkLosses warns of series that gain on every date, as a price or an interest rate among returns would.
func checkLosses(t *table.Table, firms []returns.Firm) {
	var names []string
	for _, f := range firms {
		if slices.ContainsFunc(f.Returns, func(r float64) bool { return r < 0 }) {
			continue
		}
		if known := numeric.Defined(f.Returns); len(known) >= 2*enough && slices.Max(known) > 0 {
			names = append(names, table.Quote(f.Name))
		}
	}
	if names != nil {
		t.Warn(NotReturns, "The values of "+table.List(names)+" were read as returns but are never negative. Leave out any prices or interest rates.")
	}
}
