package counts

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
)

// Holding is so many obligors with one PD, by which a macro shock is judged.
type Holding struct {
	Name         string // of the rows that it concerns; several holdings may share one
	Group        int    // whose factor it has
	Obligors, PD float64
	// Downgrades says that the group has no defaults, so that PD is the chance of a downgrade.
	// Such holdings choose the worst shock only where there are no others.
	Downgrades bool
}

// The kinds of finding on a macro stress.
const (
	MildStress report.FindingKind = "mild-stress"
	NoLoading  report.FindingKind = "no-loading"
)

// InTail is the method of the stress that stands beside a macro shock.
var InTail = &figure.Method{Code: "tail", Name: "the factor in its worst 1-in-N tail"}

// TailText names that stress.
func (c *Calibration) TailText() string {
	return "worst 1-in-" + draw.Exact(c.Settings.OneIn) + " tail"
}

// exposed lists the holdings that have a PD and a loading.
func (c *Calibration) exposed() []Holding {
	return slices.DeleteFunc(slices.Clone(c.Book), func(h Holding) bool { return !c.Loaded(h.Group) || !(h.Obligors*h.PD > 0) })
}

func (c *Calibration) exposure(h Holding, rho float64) macro.Exposure {
	return macro.Exposure{Amount: h.Obligors, PD: h.PD, Rho: min(rho, probit.MaxRho), Loading: c.Macro.Loadings[h.Group].Value}
}

// worstShock is the observed shock at which most obligors of the book are expected to default.
func (c *Calibration) worstShock() (float64, error) {
	var book []macro.Exposure
	holdings := c.exposed()
	defaults := slices.ContainsFunc(holdings, func(h Holding) bool { return !h.Downgrades })
	for _, h := range holdings {
		if h.Downgrades != defaults {
			book = append(book, c.exposure(h, c.RhoWithMacro(h.Group)))
		}
	}
	return macro.WorstShock(book, c.Macro.Standard)
}

// mild lists the holdings, by name, whose expected losses the first year's shock lowers, at either ρ that is shown with it.
func (c *Calibration) mild() (names []string) {
	var all []string
	change, leadChange := map[string]float64{}, map[string]float64{}
	for _, h := range c.exposed() {
		at := func(rho float64) float64 {
			return macro.ExpectedLoss([]macro.Exposure{c.exposure(h, rho)}, c.Macro.Shocks[0]) - h.Obligors*h.PD
		}
		if _, seen := change[h.Name]; !seen {
			all = append(all, h.Name)
		}
		change[h.Name] += at(c.RhoWithMacro(h.Group))
		if c.Macro.JointRhos == nil {
			leadChange[h.Name] += at(c.LeadRhos()[h.Group].Value)
		}
	}
	const rounding = 1e-9
	return slices.DeleteFunc(all, func(name string) bool { return !(change[name] < -rounding || leadChange[name] < -rounding) })
}

// CheckShock enters findings on a macro stress that is none, or that rests on nothing. stressed is the scope of its rows.
func (f Fitter) CheckShock(stressed report.Scope) {
	m := f.Macro
	if m == nil {
		return
	}
	// Stress has no tail beside the shock, and gives its own grave finding where the shock that it runs is mild.
	find := func(finding report.Finding, here string) {
		m.onStress = append(m.onStress, report.Finding{Kind: finding.Kind, Severity: report.Caution, Text: finding.Text})
		finding.Text += here
		f.Find(finding)
	}
	if !slices.ContainsFunc(m.Loadings, (*figure.Figure).Defined) {
		find(report.Finding{Kind: NoLoading, Severity: report.Caution, Concerns: report.Scope{NoRows: true},
			Text: "There is no loading on the macro series for any " + f.Noun + ", so the macro shock moves nothing."}, "")
		return
	}
	instead := " The factor's " + f.TailText() + ", which stands beside it, needs no loading."
	if names := f.mild(); len(names) > 0 {
		scope := stressed
		scope.Groups = names
		find(report.Finding{Kind: MildStress, Severity: report.Grave, Concerns: scope,
			Text: "The macro stress is milder than the baseline for " + table.List(names) + ": " + m.ShockText() +
				" lowers the expected losses there."}, instead)
	}
	if !slices.ContainsFunc(m.Loadings, func(b *figure.Figure) bool { return b.Lower > 0 || b.Upper < 0 }) {
		for _, h := range f.exposed() {
			if !slices.Contains(stressed.Groups, h.Name) {
				stressed.Groups = append(stressed.Groups, h.Name)
			}
		}
		find(report.Finding{Kind: NoLoading, Severity: report.Caution, Concerns: stressed,
			Text: "At the " + f.Calibration.Level().String() + " level no loading on the macro series differs from 0, so the macro stress may be chance, even in its direction."}, instead)
	}
}
