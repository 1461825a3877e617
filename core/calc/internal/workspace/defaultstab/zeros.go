package defaultstab

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/report"
)

const cohortSizeKey = "cohort-size"

// The kinds of finding on rates that come without cohort sizes.
const (
	ManyZeros  report.FindingKind = "many-zeros"
	RoughSizes report.FindingKind = "rough-sizes"
)

// hugeCohort is so large that its binomial likelihood is the asymptotic one.
const hugeCohort = 1e6

func (s *Settings) cohortSizeOption(group option.Group) option.Option {
	help := "For rates alone: about how many obligors stand behind them. One size, or one a group with semicolons between."
	return group.About(cohortSizeKey, "Rough cohort size", help).Parsed("", func(text string) (err error) {
		s.CohortSizes, err = option.Numbers(text, 2, 1e9)
		return err
	})
}

// sized turns rates into counts at the cohort sizes given, if any. The defaults are not rounded, so the rates stay.
func (s Settings) sized(w *work.Work, data defaultdata.Data) (defaultdata.Data, error) {
	switch n := len(s.CohortSizes); {
	case n == 0:
		return data, nil
	case data.Counts:
		w.Unused("The data have cohort sizes of their own, so the rough size was not used.")
		return data, nil
	case n > 1 && n != len(data.Groups):
		return data, option.Problem(cohortSizeKey, fmt.Sprintf("give one cohort size, or one for each of the %d groups", len(data.Groups)))
	}
	var sizes []string
	data.Counts, data.Series = true, slices.Clone(data.Series)
	for g, rates := range data.Series {
		size := math.Round(s.CohortSizes[min(g, len(s.CohortSizes)-1)])
		data.Series[g], sizes = make(defaults.Series, len(rates)), append(sizes, data.Groups[g]+" "+report.Count.Show(size))
		for t, o := range rates {
			if o.Observed {
				data.Series[g][t] = defaults.Count(size, o.Rate*size)
			}
		}
	}
	w.Remark(RoughSizes, "The rates were turned into counts at the cohort sizes given: "+table.List(sizes)+
		". Too small a size lowers ρ and too large a one raises it; the intervals take the size as exact.")
	return data, nil
}

// checkZeros warns of the groups in which a fifth or more of the rates are zero, and gravely from half.
// Its remedy takes the smallest positive rate of a group with zeros for one default.
func checkZeros(w *work.Work, data defaultdata.Data) {
	f := report.Finding{Kind: ManyZeros, Severity: report.Caution}
	remedy := report.Remedy{Label: "Take the smallest rate for one default", Options: map[string]string{}}
	var tallies, sizes []string
	for g, series := range data.Series {
		rates := series.Rates()
		positive := slices.DeleteFunc(series.Rates(), func(rate float64) bool { return rate == 0 })
		zeros := len(rates) - len(positive)
		if zeros == 0 || len(positive) == 0 {
			// Nothing shows this group's size. It stays as it was, and must not set the others' factor.
			sizes, remedy.Options[gradesKey] = append(sizes, fmt.Sprintf("%.0f", hugeCohort)), string(Separate)
			continue
		}
		sizes = append(sizes, fmt.Sprintf("%.0f", min(hugeCohort, max(2, 1/slices.Min(positive)))))
		if 5*zeros >= len(rates) {
			f.Concerns.Groups = append(f.Concerns.Groups, data.Groups[g])
			tallies = append(tallies, fmt.Sprintf("%s (%d of %d)", data.Groups[g], zeros, len(rates)))
		}
		if 2*zeros >= len(rates) {
			f.Severity = report.Grave
		}
	}
	if tallies == nil {
		return
	}
	remedy.Options[cohortSizeKey] = strings.Join(sizes, ";")
	f.Remedies = []report.Remedy{remedy}
	f.Text = "Many periods have a default rate of zero: " + table.List(tallies) +
		". Without cohort sizes ρ is then unreliable: where most rates are zero it can be about halved, and the PD overstated. Give a rough cohort size, so that the binomial likelihood applies."
	w.Find(f)
}
