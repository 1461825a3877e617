package studytab

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/study"
)

const (
	infinite      = "infinite"
	largestCohort = 1e9
	mostGrades    = 30
)

// cohorts holds both readings of the cohort sizes, since 500,300 is one number or two.
type cohorts struct {
	one  float64   // 0 if the text is not a single size
	list []float64 // nil if it is not a list of sizes
}

func (c *cohorts) set(text string) error {
	c.one = cohortSize(text)
	items := option.Items(text)
	if apart := strings.ReplaceAll(text, ", ", ";"); strings.Contains(apart, ";") {
		items = strings.Split(apart, ";")
	}
	for _, item := range items {
		item = strings.TrimSpace(item)
		size := cohortSize(item)
		if size == 0 || strings.HasPrefix(item, "0") { // such as the end of 2,050
			c.list = nil
			break
		}
		c.list = append(c.list, size)
	}
	if c.one == 0 && c.list == nil {
		return errors.New("is not a whole number from 2 to the limit of 1,000,000,000, a list of such, or " + infinite)
	}
	return nil
}

// cohortSize is 0 for a text that is none.
func cohortSize(text string) float64 {
	if strings.EqualFold(text, infinite) {
		return math.Inf(1)
	}
	if v, ok := table.ParseTyped(text, true); ok && v == math.Floor(v) && v >= 2 && v <= largestCohort {
		return v
	}
	return 0
}

func (s *Settings) setPDs(text string) (err error) {
	const least, most = 1e-9, 0.999
	if v, ok := table.ParseTyped(text, false); ok && v >= least && v <= most {
		s.PDs = []float64{v}
		return nil
	}
	s.PDs, err = option.Numbers(text, least, most)
	if err == nil && (len(s.PDs) == 0 || len(s.PDs) > mostGrades) {
		return fmt.Errorf("is not a list of 1 to %d PDs", mostGrades)
	}
	return err
}

// grades gives each PD its cohort size. A list of the right length wins over a number with thousands marks.
func (s Settings) grades() (grades []study.Grade, err error) {
	sizes := s.Cohorts.list
	if len(sizes) != len(s.PDs) {
		if s.Cohorts.one == 0 && len(sizes) > 1 {
			return nil, option.Problem(obligorsKey,
				fmt.Sprintf("there are %d cohort sizes for %s; give one size, or one for each PD", len(sizes), table.Several(len(s.PDs), "PD")))
		}
		size := s.Cohorts.one
		if len(sizes) == 1 {
			size = cmp.Or(size, sizes[0])
		}
		sizes = slices.Repeat([]float64{size}, len(s.PDs))
	}
	for g, pd := range s.PDs {
		grades = append(grades, study.Grade{Obligors: sizes[g], PD: pd})
	}
	return grades, nil
}
