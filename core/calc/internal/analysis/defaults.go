package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// defaultsWork is the Defaults workspace.
type defaultsWork struct {
	counts
	data     defaultdata.Data
	lead     string   // the method of the first table
	compared []string // the methods of one group's ρ
	joint    []string
	tails    [][]report.Block // by group
}

func runDefaults(w *Work) error {
	data, err := readMain(w, Defaults, InputData, func(t *table.Table) (defaultdata.Data, error) {
		data, err := defaultdata.Read(t, w.settings.Range)
		if err == nil && doubtfulRates(data) && !t.Overridden("rates") {
			err = &report.Problem{Workspace: Returns, Message: "these numbers look like prices, not default rates; if they are rates, confirm their unit under “How it was read”"}
		}
		return data, err
	})
	if err != nil {
		return err
	}
	if n := len(w.settings.GivenPDs); n > 1 && n != len(data.Groups) {
		return optionProblem("pd", fmt.Sprintf("give one PD, or one for each of the %d groups", len(data.Groups)))
	}
	d := &defaultsWork{data: data, counts: counts{Work: w, periods: data.Periods, names: data.Groups, noun: "group", method: "mle", fitCost: 8 * float64(len(data.Periods))}}
	if !data.Counts {
		d.method = "asymptotic"
		w.note("The data have no cohort sizes, so the asymptotic likelihood leads. It takes all variation in the rates as systematic, which overstates ρ for small cohorts.")
	}
	for _, s := range data.Series {
		d.groups = append(d.groups, calibrate.Defaults(s))
	}
	if d.cycle, err = d.readCycle(); err != nil {
		return err
	}
	d.estimateWithin()
	d.openOnBestMeasured()
	d.diagnose()
	d.estimateBetween()
	if d.cycle != nil {
		if err := d.condition(map[string][]*calibrate.Group{d.method: d.groups}); err != nil {
			return err
		}
	}
	d.estimateJointly()
	for g := range d.names {
		d.derive(g)
		d.tails = append(d.tails, d.tail(g))
	}
	w.layout = d.sections
	return nil
}

func (d *defaultsWork) givenPD(g int) float64 {
	if pds := d.settings.GivenPDs; pds != nil {
		return pds[min(g, len(pds)-1)]
	}
	return 0
}

// estimateWithin applies every method for one group's ρ. Those that were not
// chosen serve the comparison only.
func (d *defaultsWork) estimateWithin() {
	methods := defaults.RhoMethods()
	d.lead = d.method
	if at := slices.IndexFunc(methods, func(m defaults.RhoMethod) bool { return d.chosen(m.Name) && (d.data.Counts || !m.NeedsCounts) }); at >= 0 && !d.chosen(d.method) {
		d.lead = methods[at].Name
	}
	for _, m := range methods {
		d.compared = append(d.compared, m.Name)
		d.explain("rho/" + m.Name)
		aside := !d.chosen(m.Name) && m.Name != d.lead
		for g, s := range d.data.Series {
			result := calibrate.DefaultRho(m, s, defaults.Options{PD: d.givenPD(g), Lags: d.settings.Lags})
			if m.Name != d.method && m.Name != d.lead && m.Name != "asymptotic" {
				result.Numbers = result.Numbers[:1] // their PD is given or the mean rate
			}
			d.record(result, recording{method: m.Name, names: d.names[g : g+1], label: "Resampling ρ", cost: d.fitCost, aside: aside})
		}
	}
	if d.chosen("pooled") {
		d.explain("rho/pooled")
		if pooled, err := defaults.Pool(d.data.Series); err != nil {
			d.put(key{"rho", "pooled", panel.Ungrouped, "", ""}, estimate.Undefined(err))
		} else {
			d.record(calibrate.DefaultRho(methods[0], pooled, defaults.Options{}), recording{method: "pooled", names: []string{panel.Ungrouped}, label: "Resampling ρ", cost: d.fitCost})
		}
	}
}

func (d *defaultsWork) estimateBetween() {
	if len(d.names) < 2 {
		return
	}
	methods, periods := defaults.GammaMethods(), float64(len(d.periods))
	usable := slices.ContainsFunc(methods, func(m defaults.GammaMethod) bool { return d.chosen(m.Name) && (d.data.Counts || !m.NeedsCounts) })
	if d.chosen("mle") || d.data.Counts && len(d.settings.Methods) == 0 {
		d.explain("gamma/mle")
		d.matrices = append(d.matrices, d.between("mle", calibrate.PairLikelihood, d.groups, 60*periods))
	}
	for _, m := range methods {
		if d.chosen(m.Name) || m.Name == "kendall" && !d.data.Counts && !usable {
			cost := periods * (2 + periods/20)
			if m.Name == "im2" || m.Name == "im3" {
				cost = 150 * periods
			}
			d.explain("gamma/" + m.Name)
			d.matrices = append(d.matrices, d.between(m.Name, calibrate.PairOfDefaults(m), d.groups, cost))
		}
	}
	leadWithDefined(d.matrices)
}

// leadWithDefined moves the first matrix that has any estimate to the front.
func leadWithDefined(matrices []*gammaMatrix) {
	if at := slices.IndexFunc(matrices, func(m *gammaMatrix) bool { return m.defined }); at > 0 {
		matrices[0], matrices[at] = matrices[at], matrices[0]
	}
}

func (d *defaultsWork) estimateJointly() {
	held := calibrate.HeldPDs{Hold: d.settings.HoldPDs || d.settings.GivenPDs != nil}
	for g := range d.names {
		held.Values = append(held.Values, d.givenPD(g))
	}
	for _, m := range calibrate.JointMethods() {
		if !d.chosen(m.Name) {
			continue
		}
		d.joint = append(d.joint, m.Name)
		d.explain("rho/" + m.Name)
		entries := d.record(calibrate.Joint(m, d.data.Series, held),
			recording{method: m.Name, names: d.names, label: "Resampling " + m.Name, cost: 300 * float64(len(d.names)*len(d.periods)), slow: true, heavy: true})
		between := d.get("rho-between", m.Name, "", "").Value
		for _, e := range entries {
			if e.Quantity == "rho" && e.Value == between && between > 0 {
				e.notes = append(e.notes, "The constraint ρ₀ ≤ ρ binds: this group has no factor of its own in the fit.")
			}
		}
	}
}

// derive records what follows from a group's PD and ρ: Basel's ρ, the default
// correlation and capital.
func (d *defaultsWork) derive(g int) {
	name, exposure := d.names[g], d.settings.Exposure
	rho, pd := d.get("rho", d.lead, name, ""), d.get("pd", d.lead, name, "").Value
	at := func(quantity, method string) key { return key{quantity, method, name, "", ""} }
	d.explain("rho/basel")
	d.putValue(at("rho", "basel"), exposure.Correlation(pd), rho.reason())
	d.putValue(at("default-correlation", d.lead), defaults.Correlation(pd, rho.Value), rho.reason())
	capital := func(r float64) float64 { return exposure.Capital(pd, min(r, probit.MaxRho)) }
	for method, r := range [2]float64{rho.Value, exposure.Correlation(pd)} {
		e := estimate.Point(capital(r))
		if !rho.Defined() {
			e = estimate.Undefined(rho.reason())
		} else if !e.Defined() {
			e.Note = "the maturity adjustment breaks down for a PD below 0.001%"
		}
		x := d.put(at("capital", [2]string{d.lead, "basel"}[method]), e)
		if method == 0 {
			x.notes = append(x.notes, atZero(rho)...)
			d.refresh = append(d.refresh, func() { x.Lower, x.Upper, x.Adjusted = capital(rho.Lower), capital(rho.Upper), capital(rho.Adjusted) })
		}
	}
}

// atZero is the note on a number that rests on a ρ of 0.
func atZero(rho *entry) []string {
	if rho.Value != 0 {
		return nil
	}
	return []string{"This rests on a ρ of 0, a boundary estimate that does not show the risk to be absent. Use the upper end of ρ's interval."}
}

// nextCohort is the size of the group's last cohort, or 0 where sizes are unknown.
func (d *defaultsWork) nextCohort(g int) float64 {
	observed := d.data.Series[g].Observed()
	return math.Ceil(observed[len(observed)-1].Obligors - 0.5 + 1e-9)
}

// tail records and draws next period's default rate, at baseline and under stress.
func (d *defaultsWork) tail(g int) []report.Block {
	name := d.names[g]
	rho := d.get("rho", d.lead, name, "")
	if !rho.Defined() {
		return nil
	}
	d.explain("stress/tail")
	base := stress.DefaultRate{PD: d.get("pd", d.lead, name, "").Value, Rho: min(rho.Value, probit.MaxRho), Obligors: d.nextCohort(g)}
	stressed, stressName := base, "Worst 1 in "+exactText(d.settings.OneIn)
	if loading := d.get("loading", d.method, name, ""); loading.Defined() {
		if d.settings.JointLoading {
			stressed.Rho = d.rhoWithMacro(g)
		}
		stressed, stressName = stressed.GivenShock(loading.Value, d.cycle.shocks[0]), "Given "+d.cycle.shockText()
	} else {
		stressed.OneIn = d.settings.OneIn
	}
	cohort := "an infinite cohort"
	if base.Obligors > 0 {
		cohort = report.Count.Show(base.Obligors) + " obligors"
	}
	chart := &report.Chart{ID: "stress-histogram", Title: "Next period's default rate: " + name + ", " + cohort, Kind: report.Histogram,
		X: report.Axis{Title: "Default rate", Format: report.Fine}, Y: report.Axis{Title: "Probability", Format: report.Percent}}
	const bins = 60
	lo, hi := min(base.Quantile(0.0005), stressed.Quantile(0.0005)), max(base.Quantile(0.9993), stressed.Quantile(0.9993))
	if lo < hi/4 {
		lo = 0
	}
	width, halfStep := max(hi-lo, 1e-6)/bins, 1e-12
	if base.Obligors > 0 {
		halfStep = 0.5 / base.Obligors
		width = math.Ceil(width*base.Obligors+1e-9) / base.Obligors // whole defaults, so that no bar holds more values than another
	}
	for i, law := range []stress.DefaultRate{base, stressed} {
		scenario := scenarioNames[i]
		s := report.Series{Name: []string{"Baseline", stressName}[i], X: []float64{lo}}
		below := func(edge float64) float64 { return law.CDF(edge - halfStep) }
		for bin, previous := 1.0, below(lo); lo+(bin-1)*width <= hi; bin++ {
			next := below(lo + bin*width)
			s.X, s.Y, previous = append(s.X, lo+bin*width), append(s.Y, max(0, next-previous)), next
		}
		chart.Series = append(chart.Series, s)
		for k, value := range []float64{law.Mean(), law.Quantile(0.99), law.Quantile(0.999)} {
			e := d.putValue(key{[]string{"default-rate-mean", "default-rate-quantile"}[min(k, 1)], scenario, name, []string{"", "0.99", "0.999"}[k], ""}, value, nil)
			e.notes = append(e.notes, atZero(rho)...)
			chart.Marks = append(chart.Marks, report.Mark{Label: []string{"mean", "99%", "99.9%"}[k], At: value, Series: i})
		}
	}
	return among("group", "Group", name, chartBlock(chart))
}
