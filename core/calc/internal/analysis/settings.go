package analysis

import (
	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/returns"
)

// The workspaces.
const (
	Defaults   = "defaults"
	Migrations = "migrations"
	Returns    = "returns"
	Stress     = "stress"
	Study      = "study"
)

// The inputs of the workspaces.
const (
	InputData       = "data"
	InputMacro      = "macro"
	InputSectors    = "sectors"
	InputIndex      = "index"
	InputHoldings   = "holdings"
	InputPortfolio  = "portfolio"
	InputParameters = "parameters"
	InputGamma      = "gamma-matrix"
	InputMatrix     = "matrix"
	InputSpreads    = "spreads"
)

// Settings are a request's options, parsed and checked. An optional number
// that was not given is NaN.
type Settings struct {
	Methods    []string // empty for the workspace's default
	Range      panel.Range
	Inference  estimate.Inference
	Replicates int
	Scheme     resample.Scheme
	Block      int
	Seed       uint64
	FullErrors bool // also for the estimators that are slow to resample
	Factors    int

	GivenPDs []float64
	HoldPDs  bool
	Lags     int
	Exposure basel.Exposure

	MacroLogs, MacroFilter, JointLoading bool
	Lambda                               float64
	MacroLag                             int

	Drift                      returns.Drift
	Tied, CompleteOnly, Screen bool
	Splits                     []string
	Window                     int
	Alpha, Value               float64
	Mixture                    []float64

	Correlations        string
	Rho, Loading, Gamma float64
	Shock               Shock
	OneIn               float64
	MacroSD, WorstShock float64
	Rate, Recovery      float64
	Horizon, Paths      int

	Preset                    string
	Periods, Obligors, Trials int
	PD, Rho2                  float64
}

// Shock is a macro stress. The zero value is none.
type Shock struct {
	Worst   bool      // the worst observed
	Path    []float64 // by year
	OfTrend bool      // Path is in fractions of trend, not standard deviations
}
