package defaultdata

import (
	"errors"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/defaults"
)

// tally holds counts that the reader made itself, for all periods.
type tally struct {
	periods []table.Period
	titles  []string // of each part of a group's name
	names   panel.Names
	parts   [][]string
	series  []defaults.Series
}

// group returns the number of the group with these labels.
func (t *tally) group(parts []string) (int, error) {
	g := t.names.Add(terms.GroupName(parts))
	if g >= panel.MaxGroups {
		return 0, panel.TooManyGroups()
	}
	if g == len(t.series) {
		t.parts, t.series = append(t.parts, parts), append(t.series, make(defaults.Series, len(t.periods)))
	}
	return g, nil
}

func (t *tally) add(group, period int, obligors, events float64) {
	o := &t.series[group][period]
	*o = defaults.Count(o.Obligors+obligors, o.Defaults+events)
}

// largest returns the size of the largest cohort.
func (t *tally) largest() (size float64) {
	for _, series := range t.series {
		for _, o := range series {
			size = max(size, o.Obligors)
		}
	}
	return size
}

// covered lists the periods in which some group has obligors.
func (t *tally) covered() (periods []table.Period) {
	for i, p := range t.periods {
		if slices.ContainsFunc(t.series, func(s defaults.Series) bool { return s[i].Observed }) {
			periods = append(periods, p)
		}
	}
	return periods
}

// data returns the selected periods, and the groups that have obligors in them.
func (t *tally) data(in *table.Table, selection panel.Range) (Data, error) {
	periods := t.covered()
	if periods == nil {
		return Data{}, errors.New("no obligor is left to count")
	}
	axis, err := panel.NewAxis(in, periods, selection)
	if err != nil {
		return Data{}, err
	}
	d := Data{Periods: axis.Periods, Counts: true}
	var parts [][]string
	for g, all := range t.series {
		series := make(defaults.Series, len(axis.Periods))
		for i, p := range t.periods {
			if at, selected := axis.Index[p]; selected {
				series[at] = all[i]
			}
		}
		if observed, _, _ := series.Totals(); observed > 0 {
			d.Groups, d.Series, parts = append(d.Groups, t.names.List[g]), append(d.Series, series), append(parts, t.parts[g])
		}
	}
	d.Labels, d.Graded = terms.LabelGroups(t.countTitles(), parts)
	return conclude(in, axis, d), nil
}

// countTitles returns the titles of the labels in a table of the counts.
func (t *tally) countTitles() (titles []string) {
	for _, title := range t.titles {
		switch {
		case terms.GradeEvidence(title, nil) > 0:
			titles = append(titles, terms.ByGrade)
		case roles.SectorWords.In(title):
			titles = append(titles, terms.BySector)
		default:
			titles = append(titles, terms.ByGroup)
		}
	}
	return titles
}

// publish records the counts as a table that can stand in for the rows. It
// does not where a group is one obligor, or the table would read differently.
func (t *tally) publish(in *table.Table) {
	in.Reading.Counts = ""
	rows := [][]string{slices.Concat([]string{"period"}, t.countTitles(), []string{"obligors", "defaults"})}
	for g, series := range t.series {
		for i, o := range series {
			if o.Observed {
				counts := []string{formatNumber(o.Obligors), formatNumber(o.Defaults)}
				rows = append(rows, slices.Concat([]string{t.periods[i].String()}, t.parts[g], counts))
			}
		}
	}
	text := table.CSV(rows)
	source := table.Source{Text: text}
	want, _, err := table.Read(source, func(scratch *table.Table) (Data, error) { return t.data(scratch, panel.Range{}) })
	if err != nil || t.largest() <= 1 {
		return
	}
	got, _, err := table.Read(source, func(scratch *table.Table) (Data, error) { return Read(scratch, panel.Range{}) })
	if err == nil && slices.Equal(got.Periods, want.Periods) && slices.Equal(got.Groups, want.Groups) &&
		slices.EqualFunc(got.Series, want.Series, slices.Equal) {
		in.Reading.Counts = text
	} else {
		in.Note("The counts cannot stand in for these rows, because a table of them would read differently. Is a group named like a total?")
	}
}

func formatNumber(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
