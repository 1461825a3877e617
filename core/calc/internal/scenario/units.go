package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// unitsKey is the key of the guess on how the scenario's values stand to the history's. Its choices follow.
const (
	unitsKey = "units"

	sameUnits  = "same"
	timesCent  = "times-100"
	overCent   = "over-100"
	annualised = "annualised-growth"
)

// sizes returns the median and the largest of the absolute values.
func sizes(values []float64) (median, largest float64) {
	sorted := make([]float64, len(values))
	for i, v := range values {
		sorted[i] = math.Abs(v)
	}
	slices.Sort(sorted)
	return sorted[len(sorted)/2], sorted[len(sorted)-1]
}

// inUnits returns the scenario in the history's units. Where they plainly differ, the user must say how.
func (h *history) inUnits(t *table.Table, s macrodata.Series) (macrodata.Series, error) {
	switch t.Guess(unitsKey, "Units, against the history's", sameUnits, sameUnits, timesCent, overCent, annualised) {
	case timesCent:
		t.Say("multiplied by 100")
		return scaled(s, 100), nil
	case overCent:
		t.Say("divided by 100")
		return scaled(s, 0.01), nil
	case annualised:
		t.Say("compounded from the history's level")
		return h.compounded(s)
	}
	if t.Overridden(unitsKey) {
		return s, nil
	}
	// A severe scenario can take a rate to a tenth of its usual size, but not to a twentieth throughout.
	usual, most := sizes(h.given.Values)
	typical, largest := sizes(s.Values)
	lowest, recent := slices.Min(h.given.Values), h.given.Values[len(h.given.Values)-1]
	belowLevel := lowest > 0 && largest < lowest/3 && largest < recent/5
	var answers []table.Answer
	switch {
	case typical > 5*most:
		answers = append(answers, table.Set("Divide them by 100", unitsKey, overCent))
	case largest > 0 && (largest < usual/20 || belowLevel):
		if lowest > 0 && largest < 100 {
			answers = append(answers, table.Set("They are growth, in percent a year", unitsKey, annualised))
		}
		if 100*typical <= 5*most && 100*largest >= usual/20 && (lowest <= 0 || slices.Min(s.Values) > 0) {
			answers = append(answers, table.Set("Multiply them by 100", unitsKey, timesCent))
		}
	default:
		return s, nil
	}
	return s, t.Undecided(fmt.Sprintf("the scenario runs from %.6g to %.6g and the history from %.6g to %.6g, so they seem to be in other units",
		slices.Min(s.Values), slices.Max(s.Values), lowest, slices.Max(h.given.Values)),
		append(answers, table.Set("The units are the same", unitsKey, sameUnits))...)
}

func scaled(s macrodata.Series, by float64) macrodata.Series {
	for t := range s.Values {
		s.Values[t] *= by
	}
	return s
}

// compounded turns growth in percent at an annual rate into levels that continue the history.
func (h *history) compounded(s macrodata.Series) (macrodata.Series, error) {
	first := s.Periods[0]
	level, known := h.before(first)
	if !known || first.Unit == table.Day || first.Unit == table.Index || table.HalfYearly(s.Periods) {
		return s, errors.New("growth can be compounded only by month, quarter or year, from a history that has the " +
			first.Unit.Noun() + " before " + first.String())
	}
	for t, growth := range s.Values {
		if growth <= -100 {
			return s, fmt.Errorf("the growth of %.6g%% in %s leaves nothing", growth, s.Periods[t])
		}
		level *= math.Pow(1+growth/100, 1/float64(first.Unit.PerYear()))
		s.Values[t] = level
	}
	return s, nil
}
