package counts

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/report"
)

// The stages of the progress bar.
const (
	rhoLabel   = "Resampling ρ"
	gammaLabel = "Resampling γ"
	macroLabel = "Resampling the macro step"
)

// OpenInStress is the label of the hand-over.
const OpenInStress = "Open this calibration in Stress"

var (
	factor   = &figure.Quantity{Code: "factor", Name: "Implied factor", Format: report.Decimal, Role: report.Observed}
	ljungBox = &figure.Quantity{Code: "ljung-box-p", Name: "p-value of the Ljung–Box test",
		Format: report.Decimal, Role: report.Observed}
	macroFactor = &figure.Quantity{Code: "macro", Name: "Macro factor", Format: report.Amount, Role: report.Observed}
	persistence = &figure.Quantity{Code: "persistence", Name: "Persistence φ", Format: report.Decimal, Rank: 2}
	beta        = &figure.Quantity{Code: "beta", Name: "Share of the factor that the macro series explains", Format: report.Percent}

	filtered     = &figure.Method{Code: "hp", Name: "the Hodrick–Prescott filter"}
	standardised = &figure.Method{Code: "standardised", Name: "standardising"}
	conditioning = &figure.Method{
		Name: "macro conditioning", Heading: "macro/hp, loading", Source: figure.Perraudin,
		Formula: "The transformed series, by default its log less the Hodrick–Prescott trend, standardised, is m. Then f = b·m + √(1−b²)·g, β = b², and implied γ = b₁b₂ + √((1−b₁²)(1−b₂²))·residual γ.",
		Assumes: "The cycle acts in the period itself, or at the chosen lag. The filter's last few values shift as the series grows.",
		Use:     "To stress by an economic scenario.",
	}
)

// The kinds of finding on counts.
const (
	SerialDependence report.FindingKind = "serial-dependence"
	FewEvents        report.FindingKind = "few-events"
	FewPeriods       report.FindingKind = "few-periods"
	NotReverting     report.FindingKind = "not-reverting"
)

// suspect is a group that a finding concerns, with the evidence against it.
type suspect struct{ name, evidence string }

// concerning makes a finding whose text names the suspects between two phrases.
func concerning(kind report.FindingKind, severity report.Severity, before string, suspects []suspect, after string) report.Finding {
	f := report.Finding{Kind: kind, Severity: severity}
	var listed []string
	for _, s := range suspects {
		f.Concerns.Groups, listed = append(f.Concerns.Groups, s.name), append(listed, s.name+" ("+s.evidence+")")
	}
	f.Text = before + table.List(listed) + after
	return f
}

var letPersist = report.Remedy{Label: "Let the factor persist", Options: map[string]string{PersistenceKey: string(Autoregressive)}}

func serialDependence(suspects []suspect, s estimation.Settings) report.Finding {
	const opening = "Serial dependence: the Ljung–Box test finds that one period's factor predicts the next for "
	f := concerning(SerialDependence, report.Grave, opening, suspects, ". The intervals assume independent periods and are then too narrow.")
	f.Remedies = []report.Remedy{letPersist}
	blocks := report.Remedy{Label: "Compare with intervals from blocks of periods"}
	blocks.Options = map[string]string{estimation.SchemeKey: string(resample.Blocks)}
	if s.Replicates < resample.MinForInterval {
		blocks.Options[option.ReplicatesKey] = "1000"
	}
	if s.Scheme != resample.Blocks || s.Replicates < resample.MinForInterval {
		f.Remedies = append(f.Remedies, blocks)
	}
	return f
}

func notReverting(suspects []suspect) report.Finding {
	return concerning(NotReverting, report.Grave, "The series does not revert within the sample for ", suspects,
		". The persistence is at its bound of 0.9 a year, so the long-run ρ and PD rest on that bound, and their intervals leave out that the cycle may be slower still. Do not use a ρ below the classical one.")
}

func fewEvents(suspects []suspect, restricted bool, remedies []report.Remedy) report.Finding {
	after := ". Estimates from so few are unreliable (Meyer's rule of thumb)."
	if restricted {
		after += " The restricted likelihood then runs a few points high."
	}
	f := concerning(FewEvents, report.Caution, "Few events: there are fewer events than periods for ", suspects, after)
	f.Remedies = remedies
	return f
}

func shortHistory(suspects []suspect, restricted bool) report.Finding {
	after := ". With fewer than eight, ρ is biased well downwards and its interval covers less often than stated."
	if restricted {
		after = ". With fewer than eight, the data say little about ρ and less about persistence; quote the interval."
	}
	return concerning(FewPeriods, report.Grave, "Few periods: ", suspects, after)
}

// independentPeriods names the hypothesis that φ is 0, in a row's Other.
const independentPeriods = "independent"

const atMaxRhoNote = "The estimate is on this model's upper boundary of 95%; read the interval."

// ShockText names the first year's shock.
func (m *Macro) ShockText() string {
	return "a shock of " + report.Amount.Show(m.Shocks[0]) + " standard deviations"
}
