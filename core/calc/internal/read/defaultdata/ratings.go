package defaultdata

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/report"
	"gonum.org/v1/gonum/floats"
)

// ownRolesChosen reports whether the user has given a column a role that only a table of defaults has.
func ownRolesChosen(t *table.Table) bool {
	own := []string{terms.RoleDefaults, terms.RoleRate, terms.RoleSurvivors, terms.RoleID, terms.RoleMeasure, roles.Group}
	for c := range len(t.Rows[len(t.Rows)/2].Cells) {
		if slices.Contains(own, t.Override(roles.Key(c))) {
			return true
		}
	}
	return slices.Contains([]string{layoutCounts, layoutRateSize, layoutRates, layoutLoans}, t.Override("layout"))
}

// holdsRatings reports whether the table is plainly of ratings or their moves, with no defaults of its own to read.
func (s *survey) holdsRatings() bool {
	var graded []int
	owned, followed := false, false
	for c, column := range s.Columns {
		if !column.Empty && column.Distinct > 1 && terms.GradeEvidence(column.Title, column.Levels) > 0 && !s.measures[c].Outcome() {
			graded = append(graded, c)
		}
		owned = owned || s.namesLoans(c)
		followed = followed || s.namesLoans(c) && column.Distinct < column.Filled
	}
	if graded == nil || s.measured >= 0 {
		return false
	}
	for flag, score := range s.events {
		if score > roles.Telling && !slices.Contains(graded, flag) {
			return owned && s.gradeFollowsFlag(graded[0], flag) || followed && s.holdsDefaultDates(flag)
		}
	}
	if slices.ContainsFunc(s.observed(), func(c int) bool { return !s.measures[c].Aside }) {
		return false
	}
	moves := len(graded) > 1 && slices.ContainsFunc(s.Columns[graded[0]].Levels, func(level string) bool {
		return slices.Contains(s.Columns[graded[1]].Levels, level)
	})
	return moves && len(s.numeric) <= 1 || owned || len(s.numeric) == 0
}

// gradeFollowsFlag reports whether the flagged rows are those with a grade of default, so that the grade at risk is in an earlier row.
func (s *survey) gradeFollowsFlag(grade, flag int) bool {
	flagged := 0
	for _, r := range s.Body[:min(len(s.Body), 5000)] {
		if truth, _ := terms.TruthOf(r.Cell(flag)); truth {
			if flagged++; !terms.IsDefaultGrade(r.Cell(grade)) {
				return false
			}
		}
	}
	return flagged >= 3
}

// fromMigrations counts the obligors and defaults of each grade in migration data. With single, the rows may be those of obligors.
func fromMigrations(t *table.Table, selection panel.Range, single bool) (Data, error) {
	m, err := migrationdata.Read(t, panel.Range{})
	if err != nil {
		return Data{}, err
	}
	if m.Shares {
		return Data{}, errors.New("this is a migration matrix of percentages without cohort sizes, so it gives no default counts")
	}
	counts := &tally{periods: m.Periods, titles: []string{terms.ByGrade}}
	sectored := len(m.Sectors) > 1
	if sectored {
		counts.titles = []string{terms.BySector, terms.ByGrade}
	}
	for k, history := range m.Histories {
		for from, grade := range m.Grades {
			parts := []string{grade}
			if sectored {
				parts = []string{m.Sectors[k], grade}
			}
			for i, matrix := range history {
				if matrix == nil || floats.Sum(matrix[from]) == 0 {
					continue
				}
				g, err := counts.group(parts)
				if err != nil {
					return Data{}, err
				}
				counts.add(g, i, floats.Sum(matrix[from]), matrix[from][len(m.Grades)])
			}
		}
	}
	if single || t.Reading.Counts != "" {
		counts.publish(t)
	}
	t.Reading.Summary = t.Reading.Summary[min(1, len(t.Reading.Summary)):] // the groups take the place of the sectors that lead it
	t.Say("default counts by grade, from migration data")
	t.Reading.Findings = append(t.Reading.Findings, report.Finding{Kind: report.FromMigrations, Severity: report.Caution,
		Text: "This table holds rating migrations, and only each grade's defaults were used. Move it to Migrations to use every move."})
	return counts.data(t, selection)
}
