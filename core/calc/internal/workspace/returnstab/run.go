package returnstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Result is what the workspace finds. Its lists are by sector unless they say otherwise.
type Result struct {
	Settings
	Dates    []table.Period
	Step     float64 // years between dates
	Names    []string
	Sizes    []int            // firms used
	Excluded []*figure.Figure // by firm left out

	Rhos     []*figure.Figure // by maximum likelihood
	Matrix   *estimation.GammaMatrix
	Realised [][]float64 // the mean standardised return, by sector and date
	// Estimates is by method, in the order of calibrate.EquityMethods. One that is still to come has no figures.
	Estimates   []estimation.Rhos
	Masses      []*figure.Figure       // nil while still to come
	Calibration *stresstab.Calibration // nil if no ρ is usable

	// The rest is nil until it has been worked out, after the first estimates are shown.
	Quality    *Quality
	History    *History
	Buckets    []SectorBuckets // of the sectors that have any
	Risk       *Risk
	BlockModel *BlockModel // for many sectors, only on request
}

// calculation is a Result in the making.
type calculation struct {
	*work.Work
	*Result
	data    returndata.Data
	dates   []int // the positions of all of them
	market  calibrate.Market
	members [][]int        // each sector's firms, by their position in the data
	firms   []returns.Firm // all that are used
	weights []float64      // of those firms
	splits  []int          // where the user's sub-periods start
}

// enoughDates is the number of returns below which estimates are called rough.
const enoughDates = 20

func run(w *work.Work, s Settings) (*Result, error) {
	c := &calculation{Work: w, Result: &Result{Settings: s}}
	if err := c.read(); err != nil {
		return nil, err
	}
	if len(c.dates) < enoughDates {
		c.Find(fewDates(len(c.dates)))
	}
	c.estimateChosen()
	if c.Chosen(block) {
		c.BlockModel = c.fitBlock()
	}
	c.Ahead(func() { c.Later("Checking the data", c.examine) })
	return c.Result, nil
}

// examine works out what can wait until the first estimates are shown.
func (c *calculation) examine() {
	for i, m := range c.Estimates {
		if m.Figures == nil {
			c.estimate(i, true)
		}
	}
	c.Quality = c.assess()
	c.History = c.trace()
	c.Buckets = c.estimateBuckets()
	c.Risk = c.measureRisk()
	if c.BlockModel == nil && len(c.Names) <= estimation.ManyGroups {
		c.BlockModel = c.fitBlock()
	}
}

func (c *calculation) recorder() estimation.Recorder {
	return estimation.Recorder{Work: c.Work, Settings: c.Settings.Settings}
}

// passCost is roughly the microseconds that one pass over the returns takes.
func (c *calculation) passCost() float64 { return 0.02 * float64(len(c.firms)*len(c.dates)) }

// equityMethods holds the words for calibrate.EquityMethods, in their order.
var equityMethods = []*figure.Method{mle, baranovski, baranovskiAdjusted, massAdjusted, regression}

// leading is the position of maximum likelihood among them.
const leading = 0

// estimateChosen applies maximum likelihood and the methods asked for, and correlates the sectors.
func (c *calculation) estimateChosen() {
	c.Estimates = make([]estimation.Rhos, len(equityMethods))
	lead := c.estimate(leading, false)
	for i, m := range equityMethods {
		if i != leading && c.Chosen(m) {
			c.estimate(i, false)
		}
	}
	c.Rhos = lead.Of(figure.Rho)
	c.Matrix = c.recorder().GammaMatrix(mle, c.Rhos, lead.Pairs(figure.Gamma, len(c.Names)))
	c.recorder().Doubt(c.Matrix)
	correlations := []*figure.Quantity{figure.Rho, figure.Gamma, figure.RhoBetween}
	if repairs := c.Matrix.Repairs; repairs != nil {
		correlations = append(correlations, repairs.FactorFit.At(0, 1).Quantity, repairs.Nearest.At(0, 1).Quantity)
	}
	c.Find(equityProxy(correlations))
	c.Calibration = c.handOver(draw.Span(c.Dates), c.Matrix)
	for _, firms := range c.market.Sectors {
		c.Realised = append(c.Realised, returns.Summarise(firms, c.dates).Factor())
	}
}

// estimate applies one of the equityMethods: for the rows, or aside for comparison.
func (c *calculation) estimate(i int, aside bool) estimation.Recorded {
	m := equityMethods[i]
	recorded := c.recorder().Record(calibrate.Equity(calibrate.EquityMethods()[i], c.market, c.dates), estimation.Recording{
		Method: m, Names: c.Names, Stream: resample.DateStream, Label: "Resampling dates", Cost: c.passCost(), Aside: aside})
	c.Estimates[i] = estimation.Rhos{Method: m, Figures: recorded.Of(figure.Rho)}
	if m == baranovski {
		c.Masses = recorded.Of(figure.Mass)
	}
	for _, rho := range c.Estimates[i].Figures {
		switch {
		case !rho.Defined():
		case m == baranovski:
			rho.Annotate(publishedNote)
		case m == regression && !c.Given(indexInput):
			rho.Annotate(ownIndexNote)
		}
	}
	return recorded
}

// EquityCorrelation is the kind of the finding that goes with every calibration from here.
const EquityCorrelation report.FindingKind = "equity-correlation"

var equityCaveat = report.Finding{Kind: EquityCorrelation, Severity: report.Caution,
	Text: "These are correlations of equity returns, standing in for asset correlations. They are usually higher than those that default " +
		"histories imply, so the tail losses are likely to be overstated. Compare with a calibration on defaults or migrations."}

// The illustrative loans that go with a calibration.
const loansPerSector, loanPD, loanLGD = 200, 0.01, 0.45

// handOver makes a calibration of the usable sectors, or nil. Its source keeps up with the slow work.
func (c *calculation) handOver(periods string, m *estimation.GammaMatrix) *stresstab.Calibration {
	groups := stresstab.Usable(m.Rhos)
	if groups == nil {
		return nil
	}
	calibration := &stresstab.Calibration{Gamma: m.Usable(groups), LGD: loanLGD}
	var handed []*figure.Figure
	for _, g := range groups {
		loans := []stresstab.Loans{{Count: loansPerSector, PD: loanPD}}
		calibration.Sectors = append(calibration.Sectors, stresstab.CalibratedSector{Rho: m.Rhos[g], Loans: loans})
		handed = append(handed, m.Rhos[g])
	}
	for i, j := range figure.EachPair(len(groups)) {
		handed = append(handed, m.Gamma.At(groups[i], groups[j]))
		if m.Repairs != nil {
			handed = append(handed, m.Repairs.Nearest.At(groups[i], groups[j]))
		}
	}
	c.Derive(func() {
		calibration.Source = c.Source(periods, handedModel, handed)
		calibration.Source.Findings = append(calibration.Source.Findings, equityCaveat)
	})
	return calibration
}
