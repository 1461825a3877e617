package studytab

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/report"
)

// Design is a calibration that another workspace offers for study.
type Design struct {
	Group, Method string
	Periods       int
	// Obligors is the mean cohort. Gamma is NaN if there is no other group.
	Obligors, PD, Rho, Gamma float64
}

// Action is the button that opens a study of data like the group's.
func (d Design) Action() *report.Action {
	short := func(v float64) string { return strconv.FormatFloat(100*v, 'g', 4, 64) + "%" }
	values := map[string]string{
		periodsKey: strconv.Itoa(d.Periods), obligorsKey: strconv.Itoa(max(2, int(d.Obligors+0.5))),
		pdKey: short(d.PD), rhoKey: short(d.Rho), option.MethodKey: d.Method, option.ReplicatesKey: "0",
	}
	if !math.IsNaN(d.Gamma) {
		values[gammaKey] = short(d.Gamma)
	}
	return &report.Action{Label: "Study data like " + d.Group, Workspace: Name, Options: values}
}
