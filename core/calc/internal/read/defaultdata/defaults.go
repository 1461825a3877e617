// Package defaultdata reads default counts and rates by group and period.
package defaultdata

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pivot"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/defaults"
)

// Label is what a group's name is made of.
type Label = terms.Label

// Data is default data by group, on one time axis.
type Data struct {
	Periods []table.Period
	Groups  []string
	Series  []defaults.Series
	Counts  bool // cohort sizes are known
	// Labels holds each group's sector and grade. Where one label names the groups, it is the grade and the sector is "all".
	Labels []Label
	Graded bool // the labels' grades are rating grades
}

// Read reads default counts or rates, rows of single loans, or the defaults in migration data.
func Read(t *table.Table, selection panel.Range) (Data, error) {
	d, err := Reader{}.Read(t, selection)
	if err == nil && len(d.Periods) < 2 {
		return Data{}, errors.New("the data hold one period (" + d.Periods[0].String() +
			"); a correlation needs at least two periods, and is only useful with ten or more")
	}
	return d, err
}

// Reader is for a caller to which one period is enough, and which may want more of a table that has a row for each cohort.
type Reader struct {
	Extra []roles.Role // that its further columns can have
	Each  func(f *table.Frame, m roles.Mapping, row table.Row, group string, period int)
}

// Read is the function Read for such a caller.
func (r Reader) Read(t *table.Table, selection panel.Range) (Data, error) {
	restore := pivot.Checkpoint(t)
	if pivot.HasMatrixHeader(t.Rows) && !ownRolesChosen(t) {
		return fromMigrations(t, selection, false)
	}
	roles.JoinYearsAndParts(t)
	pivot.StackParts(t)
	crossTab := pivot.NameCrossTab(t)
	pivot.NumberLoneColumn(t)
	f, err := t.Frame(false)
	if err != nil {
		return Data{}, err
	}
	pivot.Flatten(f)
	s, err := newSurvey(f, r)
	if err != nil {
		return Data{}, err
	}
	s.crossTab = crossTab
	if s.holdsRatings() && !ownRolesChosen(t) {
		single := s.kinds(terms.RoleObligors, true) == nil
		restore()
		return fromMigrations(t, selection, single)
	}
	return s.read(selection)
}

func (s *survey) read(selection panel.Range) (data Data, err error) {
	m, err := roles.Resolve(s.Frame, s.layouts()...)
	if err != nil {
		return Data{}, s.explain(m, err)
	}
	switch m.Layout.Name {
	case layoutLoans:
		data, err = s.readLoans(m, selection)
	case layoutMeasures:
		data, err = s.readMeasures(m, selection)
	default:
		data, err = s.readColumns(m, selection)
	}
	if err == nil {
		s.checkSense(m, data)
	}
	return data, err
}

// conclude describes the data.
func conclude(t *table.Table, axis panel.Axis, d Data) Data {
	var absent []string
	for g, s := range d.Series {
		if periods, _, _ := s.Totals(); periods < len(s) {
			absent = append(absent, fmt.Sprintf("%s (%d of %d)", d.Groups[g], periods, len(s)))
		}
	}
	axis.Describe(t, len(d.Series), "group")
	if !d.Counts {
		t.Say("no cohort sizes")
	}
	if absent != nil && len(d.Series) > 1 {
		t.Note("Some groups do not cover every period: " + table.List(absent) + ".")
	}
	if absent != nil && len(d.Series) == 1 {
		t.Note("Not every period has data: " + strings.TrimPrefix(absent[0], panel.Ungrouped+" ") + ".")
	}
	return d
}
