package analysis

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// returnsWork is the Returns workspace.
type returnsWork struct {
	*Work
	data    returndata.Data
	dates   []int
	names   []string
	market  calibrate.Market
	buckets [][]string     // by sector and firm
	firms   []returns.Firm // all that are used
	leftOut []report.Block
	matrix  *gammaMatrix
	splits  []int // where the user's sub-periods start
	block   blockResults
	// Sections that are worked out after the first estimates are shown.
	quality, history, bucketed, risk report.Section
}

func runReturns(w *Work) (err error) {
	r := &returnsWork{Work: w}
	if r.data, err = readMain(w, Returns, InputData, r.readData); err != nil {
		return err
	}
	if w.given(InputSectors) {
		if r.data.Labels, err = read(w, InputSectors, func(t *table.Table) ([]returndata.Label, error) { return returndata.ReadSectors(t, r.data.Firms) }); err != nil {
			return err
		}
	}
	r.dates = numeric.Indices(0, len(r.data.Dates))
	if err := r.group(); err != nil {
		return asProblem(InputData, err)
	}
	if err := r.readIndices(); err != nil {
		return err
	}
	if err := r.findSplits(); err != nil {
		return err
	}
	holdings, err := r.readHoldings()
	if err != nil {
		return err
	}
	r.estimate(true)
	r.matrix = w.newGammaMatrix("mle", r.names, w.each("rho", "mle", r.names))
	if w.chosen("block") {
		r.fitBlock()
	}
	first := len(w.Batches)
	w.later("Checking the data", func() {
		r.estimate(false)
		r.quality, r.history, r.bucketed, r.risk = r.qualitySection(), r.historySection(), r.bucketSection(), r.riskSection(holdings)
		if !w.chosen("block") && len(r.names) <= manyGroups {
			r.fitBlock()
		}
	})
	w.Batches = slices.Concat(w.Batches[first:], w.Batches[:first])
	w.layout = r.sections
	return nil
}

func (r *returnsWork) readData(t *table.Table) (returndata.Data, error) {
	data, err := returndata.Read(t, r.settings.Range, r.settings.Drift == returns.MeanReverting)
	// Counts over years pass for prices, so look twice at anything so coarse.
	if err == nil && data.Step > 0.2 && !t.Overridden("values") {
		if other := home(r.sources[InputData], Returns); other == Migrations || other == Defaults && data.WholePrices {
			err = &report.Problem{Workspace: other, Message: "these numbers look like counts, not prices; if they are prices, confirm that under “How it was read”"}
		}
	}
	return data, err
}

// group sorts the usable firms into sectors, and names the others.
func (r *returnsWork) group() error {
	labelled := slices.ContainsFunc(r.data.Labels, func(l returndata.Label) bool { return l.Sector != "" })
	var reasons []string
	excluded, position := map[string][]string{}, map[string]int{}
	for i, f := range r.data.Firms {
		label, reason := r.data.Labels[i], ""
		if !labelled {
			label.Sector = panel.Ungrouped
		}
		switch observed := len(numeric.Defined(f.Returns)); {
		case observed < returns.MinDates:
			reason = "they have fewer than three returns"
		case !f.Varies():
			reason = "their series is constant"
		case label.Sector == "":
			reason = "they have no sector"
		case r.settings.CompleteOnly && observed < len(f.Returns):
			reason = "they have a gap"
		case r.settings.Screen && !returns.Assess(f).Normal():
			reason = "they fail the Kolmogorov–Smirnov screen"
		}
		if reason != "" {
			if excluded[reason] == nil {
				reasons = append(reasons, reason)
			}
			excluded[reason] = append(excluded[reason], f.Name)
			r.putValue(key{"excluded", "screen", label.Sector, f.Name, ""}, 0, errors.New("left out: "+reason))
			continue
		}
		g, known := position[table.NameKey(label.Sector)]
		if !known {
			if g, position[table.NameKey(label.Sector)] = len(r.names), len(r.names); g == 200 {
				return errors.New("the data have more than the limit of 200 sectors")
			}
			r.names, r.market.Sectors, r.buckets = append(r.names, label.Sector), append(r.market.Sectors, nil), append(r.buckets, nil)
		}
		r.market.Sectors[g], r.buckets[g], r.firms = append(r.market.Sectors[g], f), append(r.buckets[g], label.Bucket), append(r.firms, f)
	}
	var all []string
	for _, reason := range reasons {
		all = append(all, table.Several(len(excluded[reason]), "firm")+" left out because "+reason+": "+table.List(excluded[reason]))
		r.leftOut = append(r.leftOut, warning(all[len(all)-1]+"."))
	}
	if r.firms == nil {
		return errors.New("no firm is left to correlate; " + strings.Join(all, "; "))
	}
	if !labelled {
		r.note("No sectors are given, so all firms form one group.")
	}
	return nil
}

// readIndices gives each sector the user's index, or its own equal-weighted return.
func (r *returnsWork) readIndices() error {
	if !r.given(InputIndex) {
		for _, firms := range r.market.Sectors {
			r.market.Indices = append(r.market.Indices, returns.EqualWeighted(firms))
		}
		return nil
	}
	_, err := read(r.Work, InputIndex, func(t *table.Table) (returndata.Data, error) {
		data, err := returndata.Read(t, r.settings.Range, false)
		if err != nil {
			return data, err
		} else if data.Step != r.data.Step {
			return data, errors.New("the index and the firms have different frequencies")
		}
		r.market.Indices = nil
		for _, name := range r.names {
			at := slices.IndexFunc(data.Firms, func(f returns.Firm) bool { return len(data.Firms) == 1 || table.NameKey(f.Name) == table.NameKey(name) })
			if at < 0 {
				return data, errors.New("no column is named after the sector " + table.Quote(name) + "; give one index for all, or one for each sector")
			}
			aligned := numeric.Filled(len(r.dates), math.NaN())
			for i, date := range r.data.Dates {
				if k, found := slices.BinarySearchFunc(data.Dates, date, table.Period.Compare); found {
					aligned[i] = data.Firms[at].Returns[k]
				}
			}
			if missing := len(aligned) - len(numeric.Defined(aligned)); missing > 0 {
				t.Note("The index has no return on " + table.Several(missing, "date") + " of the data; the regressions use the rest.")
			}
			if r.market.Indices = append(r.market.Indices, aligned); len(data.Firms) == 1 {
				r.market.OneIndex = true
			}
		}
		return data, nil
	})
	return err
}

// estimate applies the chosen methods, or the others for comparison.
func (r *returnsWork) estimate(chosen bool) {
	for _, m := range calibrate.EquityMethods() {
		if (m.Name == "mle" || r.chosen(m.Name)) != chosen {
			continue
		}
		r.explain("returns/" + m.Name)
		entries := r.record(calibrate.Equity(m, r.market, r.dates), recording{method: m.Name, names: r.names, label: "Resampling dates", cost: r.passCost(), aside: !chosen})
		for _, e := range entries {
			switch {
			case e.Quantity != "rho" || !e.Defined():
			case m.Name == "baranovski":
				e.notes = append(e.notes, "The formula as published, for comparison only: it is not the maximiser of the model, and runs high.")
			case m.Name == "regression" && !r.given(InputIndex):
				e.notes = append(e.notes, "The index is the sector's own equal-weighted return, which inflates ρ in a small sector.")
			}
		}
	}
}

// passCost is roughly the microseconds that one pass over the returns takes.
func (r *returnsWork) passCost() float64 { return 0.02 * float64(len(r.firms)*len(r.dates)) }

func (r *returnsWork) sections() []report.Section {
	rhos := r.each("rho", "mle", r.names)
	t := &report.Table{ID: "rho", Title: "Estimates by exact maximum likelihood (mle)", Columns: slices.Concat([]string{"Sector"}, r.columns("Correlation ρ"), []string{"Loading √ρ", "Firms"})}
	for g, name := range r.names {
		t.Rows = append(t.Rows, row(name, rhos[g].cells(report.Percent), list(number(report.Decimal, math.Sqrt(rhos[g].Value)), number(report.Count, float64(len(r.market.Sectors[g]))))))
	}
	answer := report.Section{ID: "answer", Title: "Equity correlation within sectors", Blocks: append([]report.Block{
		tableBlock(t), chartBlock(r.intervalChart("rho-intervals", "Correlation by sector", "Equity correlation ρ", r.names, rhos, nil)),
		paragraph(r.headline("sector", rhos) + " Equity correlation is a proxy for asset correlation, and usually runs higher than estimates from defaults."),
	}, r.leftOut...)}
	if len(r.dates) < 20 {
		answer.Blocks = append(answer.Blocks, warning("Few dates: with "+table.Several(len(r.dates), "return")+" the estimates are rough, and their bootstrap intervals too narrow."))
	}
	sections := []report.Section{answer}
	if len(r.names) > 1 {
		sections = append(sections, r.matrix.section("sector"))
	}
	compared := slices.DeleteFunc(MethodNames(Returns), func(m string) bool { return r.get("rho", m, r.names[0], "").Method == "" })
	methods := report.Section{ID: "methods", Title: "Compare methods", Folded: true, Blocks: r.comparison("Sector", r.names, compared)}
	masses := row("mass μ")
	for _, e := range r.each("mass", "baranovski", r.names) {
		masses = append(masses, number(report.Percent, e.Value))
	}
	if methods.Blocks[0].Table.Rows = append(methods.Blocks[0].Table.Rows, masses); !r.chosen("regression") {
		methods.Blocks = append(methods.Blocks, setOption("Resample all methods", "method", "all"))
	}
	sections = append(sections, methods, r.quality, r.history, r.blockSection(), r.bucketed)
	if len(r.names) > 1 {
		sections = append(sections, detailSection([]*gammaMatrix{r.matrix}, scatter("Mean standardised returns of two sectors", r.data.Dates, report.Axis{Title: "standardised return", Format: report.Amount}, r.names,
			func(g int) []float64 { return returns.Summarise(r.market.Sectors[g], r.dates).Factor() }), false))
	}
	risk := r.risk
	if action := r.toStress("Open this calibration in Stress", rhos, r.matrix); action != nil && risk.ID != "" {
		risk.Blocks = append(slices.Clone(risk.Blocks), report.Block{Action: action})
	}
	return append(sections, risk)
}

// toStress hands over a calibration with an illustrative loan book, or is nil.
func (r *returnsWork) toStress(text string, rhos []*entry, matrix *gammaMatrix) *report.Action {
	groups := usableGroups(rhos)
	if groups == nil {
		return nil
	}
	action := toStress(text, groups, rhos, nil, matrix.usable(groups))
	action.Inputs[InputPortfolio] = loanBook(groups, r.names, 0.45, func(int) (count, pd float64) { return 200, 0.01 })
	return action
}
