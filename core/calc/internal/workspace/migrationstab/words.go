package migrationstab

import (
	"errors"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	transition        = &figure.Quantity{Code: "transition", Name: "Transition probability", Format: report.Percent, Role: report.Observed}
	moveCount         = &figure.Quantity{Code: "count", Name: "Number of moves", Format: report.Count, Role: report.Observed}
	shockedTransition = &figure.Quantity{Code: "transition-conditional", Name: "Transition probability given the shock",
		Format: report.Percent}
	tailTransition = &figure.Quantity{Code: "transition-tail", Name: "Transition probability in the 1-in-N tail", Format: report.Percent}

	pooling = &figure.Method{Code: "cohort", Name: "pooling the cohorts"}
	mle     = &figure.Method{
		Code: "mle", Name: "maximum likelihood over ρ and the cutoffs", Heading: "rho/mle", Source: figure.Perraudin,
		Formula: "Each grade's moves are reduced to down, stay and up. Maximise Σₜ ln ∫ Π P(outcome | f)^count φ(f) df over ρ and two cutoffs a grade.",
		Assumes: "One normal factor a period, periods independent, and one ρ for all grades of a sector.",
		Use:     "The first choice; its profile interval allows for the cutoffs being estimated.",
	}
	cohort = &figure.Method{
		Code: "cohort", Name: "the likelihood with cutoffs from the pooled matrix", Heading: "rho/cohort", Source: figure.Perraudin,
		Formula: "The same likelihood over ρ alone, with the cutoffs of the pooled transition matrix.",
		Assumes: "As mle. Its curvature understates the error, so the interval is a bootstrap one.",
		Use:     "To match the paper.",
	}
	kendall = &figure.Method{
		Code: "kendall", Name: "Kendall's tau, for the factor correlation γ", Heading: "gamma/kendall", Source: figure.Perraudin,
		Formula: "γ = sin(πτ/2), τ being tau-b of (ups − downs)/obligors.",
		Assumes: "Normal factors.",
		Use:     "A check that needs no ρ; pulled towards 0 in small sectors.",
	}
)

// pairLikelihood is the pair likelihood on the margins of a method, whose code its rows take.
func pairLikelihood(margins *figure.Method) *figure.Method {
	m := *catalogue.PairLikelihood
	m.Code = margins.Code
	return &m
}

// OnePeriod is the kind of finding on data that hold a single matrix.
const OnePeriod report.FindingKind = "one-period"

var onePeriod = report.Finding{
	Kind: OnePeriod, Severity: report.Grave,
	Text: "The data hold one period. That gives a transition matrix, shown below, but a correlation needs several periods.",
}

var errEmptyGrade = errors.New("no obligor started a period in this grade")
