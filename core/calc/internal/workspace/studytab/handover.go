package studytab

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

// Design is a calibration that another workspace offers for study.
type Design struct {
	Group, Method      string
	Model              option.Model
	Persistent, Shared bool
	Periods, PerYear   int
	// Grades holds at least one PD, with its mean cohort. That is +Inf where the rates show no sign of one.
	Grades     []study.Grade
	RatesAlone bool
	// Gamma is NaN if there is no other group. A study of several grades or of rates leaves it out.
	Rho, Phi, Gamma float64
}

// Action is the button that opens a study of data like the group's.
func (d Design) Action() *report.Action {
	short := func(v float64) string { return strconv.FormatFloat(100*v, 'g', 4, 64) + "%" }
	var sizes, pds []string
	for _, g := range d.Grades {
		size := infinite
		if !math.IsInf(g.Obligors, 1) {
			size = strconv.Itoa(int(min(largestCohort, max(2, g.Obligors+0.5))))
		}
		sizes, pds = append(sizes, size), append(pds, short(g.PD))
	}
	values := map[string]string{
		periodsKey: strconv.Itoa(d.Periods), perYearKey: strconv.Itoa(max(1, d.PerYear)), obligorsKey: strings.Join(sizes, "; "),
		pdKey: strings.Join(pds, "; "), rhoKey: short(d.Rho), ratesKey: strconv.FormatBool(d.RatesAlone),
		// φ is rounded down, so that one on its bound stays within it.
		phiKey:          strconv.FormatFloat(math.Floor(1e4*min(d.Phi, 0.999))/1e4, 'f', -1, 64),
		option.ModelKey: string(cmp.Or(d.Model, option.Classical)), persistenceKey: independent, gradesKey: separate,
		option.MethodKey: d.Method, option.ReplicatesKey: "0",
	}
	if d.Persistent {
		values[persistenceKey] = autoregressive
	}
	if d.Shared {
		values[gradesKey] = shared
	}
	// What agrees with the recommended model is given in that model's own values, so that it does not count as set apart.
	if d.Model == option.Recommended {
		if d.Shared || len(d.Grades) == 1 {
			values[gradesKey] = whereGraded
		}
		if d.Method == catalogue.REML.Code {
			values[option.MethodKey] = recommendedMethods
		}
	}
	if !math.IsNaN(d.Gamma) && len(d.Grades) == 1 && !d.RatesAlone {
		values[gammaKey] = short(d.Gamma)
	}
	like := d.Group
	if like == report.WholeGroup {
		like = "these"
	}
	return &report.Action{Label: "Study data like " + like, Workspace: Name, Options: values}
}
