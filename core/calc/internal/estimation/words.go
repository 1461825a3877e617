package estimation

import (
	"fmt"
	"math"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	smallestEigenvalue = &figure.Quantity{Code: "smallest-eigenvalue", Name: "Smallest eigenvalue of the γ matrix", Format: report.Decimal}
	gammaFactorFit     = &figure.Quantity{Code: "gamma-factor-fit", Name: "γ in the factor fit", Format: report.Percent}
	gammaNearest       = &figure.Quantity{Code: "gamma-nearest", Name: "γ in the nearest correlation matrix", Format: report.Percent}

	repair = &figure.Method{
		Name: "matrix repair", Heading: "gamma-factor-fit, gamma-nearest", Source: figure.Perraudin + "; Higham (2002)",
		Formula: "The least-squares fit of BBᵀ + diagonal with k factors; or the nearest correlation matrix in the Frobenius norm.",
		Assumes: "Every pair counts alike, however well it is measured.",
		Use:     "Before simulating. The nearest matrix changes least; the factor fit also smooths.",
	}
	adjustment = &figure.Method{
		Name: "bias adjustment", Heading: "adjusted", Source: "Efron and Tibshirani (1993)",
		Formula: "2·estimate − the mean of the resampled estimates, kept within range. The jackknife uses T·estimate − (T−1)·mean, and the double bootstrap 3·estimate − 3·mean₁ + mean₂.",
		Assumes: "The parametric bootstrap assumes the fitted model; resampling periods assumes that they are independent, and blocks that distant ones are.",
		Use:     "Where the level of ρ matters, as for capital. It removes most of the bias and adds a little spread.",
	}
)

// The kinds of finding on any calibration.
const (
	NotResampled  report.FindingKind = "not-resampled"
	DoubtfulGamma report.FindingKind = "doubtful-gamma"
)

const (
	onRequestNote = "Switch on “" + option.AllErrorsLabel + "” for this method's intervals and bias adjustment."
	filledInNote  = "this pair has no estimate; its value is filled in from the factor fit and is not evidence"
)

func notResampled(m *figure.Method, q *figure.Quantity) report.Finding {
	return report.Finding{
		Kind: NotResampled, Severity: report.Remark, Concerns: report.Scope{Methods: []string{m.Code}, Quantities: figure.Codes(q)},
		Text: q.Name + " by " + m.Name + " was not resampled: replicates × estimates would pass the limit of 20,000,000.",
	}
}

func doubtfulGamma(m *figure.Method, pairs [][2]string) report.Finding {
	var names []string
	for _, p := range pairs {
		names = append(names, p[0]+"–"+p[1])
	}
	return report.Finding{
		Kind: DoubtfulGamma, Severity: report.Caution, Concerns: report.Scope{Methods: []string{m.Code}, Pairs: pairs, WholeSpan: true},
		Text: "Read the interval of γ, the correlation between two groups' factors, and not its estimate for " + table.List(names) +
			": γ is on its boundary of ±100%, or the data rule out no value.",
	}
}

func boundaryNotes(n calibrate.Number) []string {
	lo, hi := n.Quantity.Range()
	switch {
	case n.Quantity == calibrate.PD || n.Quantity == calibrate.Mass || n.Err != nil:
	case lo == 0 && n.Value == 0 && n.Quantity != calibrate.RhoBetween:
		return []string{"ρ is on its boundary of 0: the periods differ no more than chance alone would make them. That does not show the correlation to be zero; read the interval's upper end."}
	case n.Value == lo:
		return []string{"The estimate is on its boundary of " + strings.ReplaceAll(draw.Exact(lo), "-", "−") + "; read the interval."}
	case n.Value == hi || lo == 0 && math.Abs(n.Value-probit.MaxRho) < 1e-9:
		return []string{"The estimate is on its upper boundary; read the interval."}
	}
	return nil
}

func mostFailedNote(s resample.Summary) string {
	return fmt.Sprintf("%d of %d replicates gave no estimate, so there is no adjusted value.", s.Undefined, s.Undefined+len(s.Replicates))
}

func adjustmentNotes(s resample.Summary, cutOff bool) (notes []string) {
	if cutOff {
		notes = append(notes, "The adjustment would pass the boundary and was cut off there; the data say little about this number.")
	}
	if s.Undefined > 0 {
		notes = append(notes, fmt.Sprintf("%d of %d replicates gave no estimate and were left out.", s.Undefined, s.Undefined+len(s.Replicates)))
	}
	return notes
}

func intervalNote(plan resample.Plan, s resample.Sample, summary resample.Summary) string {
	switch {
	case len(summary.Replicates) < 2 && plan.Scheme == resample.Jackknife:
		return "The jackknife gives no interval: without one of its periods the data give no estimate."
	case len(summary.Replicates) < resample.MinForInterval && plan.Scheme != resample.Jackknife:
		return fmt.Sprintf("An interval needs at least %d replicates that give an estimate.", resample.MinForInterval)
	case math.IsNaN(summary.Lower):
		return "Every replicate gave the same value, so resampling gives no interval."
	case summary.Rough && math.IsNaN(summary.Adjusted):
		return "One of the two shows no factor (its ρ is 0), so this γ may be noise. It has no adjusted value, and its interval is a rough normal one."
	case summary.Rough:
		return "This method is strongly biased on data like these, so its interval is a rough normal one and may cover far less often than stated."
	case plan.Scheme == resample.Jackknife:
		return "The interval is approximate (jackknife)."
	case s.Simulate == nil && plan.Scheme != resample.Periods:
		return fmt.Sprintf("The interval is approximate (BCa bootstrap over blocks of %d), and too narrow where tails are heavy or dates few.", plan.BlockLength(s.Periods))
	case plan.Scheme == resample.Blocks:
		return fmt.Sprintf("The interval is approximate (BCa bootstrap over blocks of %d).", plan.BlockLength(s.Periods))
	}
	return "The interval is approximate (BCa bootstrap)."
}
