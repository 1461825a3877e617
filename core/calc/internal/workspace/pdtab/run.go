package pdtab

import (
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/pd"
	"github.com/rhoscope/rhoscope/core/report"
)

// Result is what follows from the inputs. Each part is nil unless they allow it.
type Result struct {
	Options Settings
	Data    *pddata.Counts
	Grades  []*Grade // the groups of the data
	Outlook *Outlook

	Parameters []Parameters // all that were used
}

// Parameters are those of one grade, or of a matrix.
type Parameters struct {
	Name string
	pd.Model
	Loading float64         // NaN if unknown
	Last    *history.Normal // nil if unknown
	RhoFrom string
}

// calculation fills a result.
type calculation struct {
	*work.Work
	out   *Result
	table []pddata.Grade // the parameters as read
}

func run(w *work.Work, s Settings) (r *Result, err error) {
	c := &calculation{Work: w, out: &Result{Options: s}}
	if w.Given(dataInput) {
		if err := c.readCounts(); err != nil {
			return nil, err
		}
	}
	if w.Given(parametersInput) {
		if c.table, err = work.Read(w, parametersInput, pddata.ReadGrades); err != nil {
			return nil, err
		}
	}
	if c.out.Data != nil {
		if err := c.judge(); err != nil {
			return nil, err
		}
	}
	if err := c.project(); err != nil {
		return nil, err
	}
	if c.out.Data == nil && c.out.Outlook == nil {
		return nil, &report.Problem{Input: dataInput, Message: "give default counts for bounds and backtests, or a matrix or PDs for term structures"}
	}
	if o := c.out.Outlook; o != nil && (s.Path != nil || o.macro != nil || w.HandedOver(parametersInput)) {
		w.OpenOn(answerView.Key, termsChoice)
	}
	w.FlagMadeUp()
	c.checkParameters()
	return c.out, nil
}

func (c *calculation) readCounts() error {
	data, err := work.Read(c.Work, dataInput, func(t *table.Table) (pddata.Counts, error) {
		data, err := pddata.ReadCounts(t, c.out.Options.Range)
		if err == nil && !data.Counts {
			err = errors.New("these are rates alone, and bounds and backtests need the number of obligors too; for term structures, give PDs or a matrix")
		}
		return data, err
	})
	if err != nil {
		return err
	}
	c.out.Data = &data
	c.Cover(data.Periods, 0, c.out.Options.Level)
	if unit := data.Periods[0].Unit; unit != table.Year && unit != table.Index &&
		(len(data.Periods) > 1 || unit != table.Day) {
		c.Find(notYears(table.PeriodNoun(data.Periods)))
	}
	return nil
}

// row returns a grade's row of the parameters, with what it lacks from those of its bare grade, its sector and all.
func (c *calculation) row(name string) pddata.Grade {
	nan := math.NaN()
	found := pddata.Grade{PD: nan, Rho: nan, Phi: nan, Loading: nan, Factor: nan, FactorError: nan}
	names := []string{name}
	if data := c.out.Data; data != nil && slices.Contains(data.Groups, name) {
		label := data.Labels[slices.Index(data.Groups, name)]
		names = append(names, label.Grade, label.Sector)
	}
	for _, wanted := range append(names, report.WholeGroup) {
		at := slices.IndexFunc(c.table, func(g pddata.Grade) bool { return table.NameKey(g.Name) == table.NameKey(wanted) })
		if at < 0 {
			at = slices.IndexFunc(c.table, func(g pddata.Grade) bool { return scale.GradeKey(g.Name) == scale.GradeKey(wanted) })
		}
		if at < 0 && wanted == report.WholeGroup && name == wanted && len(c.table) == 1 {
			at = 0
		}
		if at >= 0 {
			row := c.table[at]
			found.PD, found.Rho, found.Phi = known(found.PD, row.PD), known(found.Rho, row.Rho), known(found.Phi, row.Phi)
			found.Loading, found.Factor = known(found.Loading, row.Loading), known(found.Factor, row.Factor)
			found.FactorError = known(found.FactorError, row.FactorError)
		}
	}
	return found
}

// known returns the first value that is defined.
func known(values ...float64) float64 {
	if at := slices.IndexFunc(values, numeric.Finite); at >= 0 {
		return values[at]
	}
	return math.NaN()
}

// parameters returns a grade's: those entered for all, or else its row's.
func (c *calculation) parameters(name string) (Parameters, error) {
	s, row := c.out.Options, c.row(name)
	p := Parameters{Name: name, Model: pd.Model{Rho: known(s.Rho, row.Rho), Phi: known(s.Phi, row.Phi, 0)},
		Loading: known(s.Loading, row.Loading), RhoFrom: "the value entered"}
	if !math.IsNaN(row.Factor) {
		p.Last = &history.Normal{Mean: row.Factor, SD: known(row.FactorError, 0)}
	}
	switch {
	case !math.IsNaN(s.Rho):
	case !math.IsNaN(row.Rho):
		p.RhoFrom = c.Origin(parametersInput).Brief
	case s.Missing == Basel:
		p.Curve, p.RhoFrom = s.Exposure.Correlation, "Basel's "+string(s.Exposure.Class)+" curve"
	default:
		c.Advice = append(c.Advice, baselAdvice)
		return p, option.Problem(rhoKey, "no correlation is given for "+table.Quote(name)+": enter ρ, or open a calibration from another tab")
	}
	if !slices.ContainsFunc(c.out.Parameters, func(old Parameters) bool { return old.Name == name }) {
		c.out.Parameters = append(c.out.Parameters, p)
	}
	return p, nil
}

// checkParameters enters the findings on what was assumed.
func (c *calculation) checkParameters() {
	var regulatory, independent []string
	several := c.out.Outlook != nil || len(c.out.Data.Periods) > 1
	for _, p := range c.out.Parameters {
		if p.Curve != nil {
			regulatory = append(regulatory, p.Name)
		}
		if several && math.IsNaN(known(c.out.Options.Phi, c.row(p.Name).Phi)) {
			independent = append(independent, p.Name)
		}
	}
	if regulatory != nil {
		c.Find(baselTaken(regulatory))
	}
	if independent != nil {
		c.Find(noPersistence(independent))
	}
	c.Remark(ParametersKnown, "ρ and φ are taken as known. To see what their error does, enter the ends of their intervals.")
}
