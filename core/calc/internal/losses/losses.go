// Package losses answers a risk manager's questions about a book whose model is complete: what it can
// lose, where that comes from, how sure it is, and what a scenario does. The Stress workspace reads the book.
package losses

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Book is a portfolio with its model, which has a position for each of the portfolio's.
type Book struct {
	Model stress.Model
	portfoliodata.Portfolio
	Grades []string // of the bonds' matrix

	// Fitted and Upper are a calibration's ρs by sector, NaN where it has none or is not used.
	Fitted, Upper []float64
	Doubts        [][]stress.Doubt // by sector, about Fitted; nil where no law came with them
	Basel         func(pd float64) float64
	YearNames     []string // the periods of a scenario's years, if it has dates
	Scenario      string   // the stress in words, such as "a macro shock of −2 standard deviations"
}

// Result is what is known of a book's losses. Its pointers are nil until their stage is done.
type Result struct {
	Book
	Settings Settings
	Paths    int
	Gamma    corrmatrix.Matrix // as simulated
	Phis     []float64         // by sector, as simulated

	Exposure      *figure.Figure
	Outcome       *Outcome
	Shares        []Shares // by sector, by grade and by name
	Concentration Concentration
	Uncertain     *Losses
	Variants      []Variant
	Reverse       *Reverse
}

// calculation fills a result.
type calculation struct {
	*work.Work
	*Result
	simulation *stress.Simulation
	tally      *stress.Tally
	mostPaths  int
}

// The limits on paths × sectors, each year counting as a sector. Tail sampling keeps more of its paths.
const maxSectorPaths, maxSampledPaths = 200_000_000, 20_000_000

// Simulate queues the book's paths, and then the other stages unless PathsOnly is set.
func Simulate(w *work.Work, book Book, s Settings) (*Result, error) {
	c := calculation{Work: w, Result: &Result{Book: book, Settings: s}}
	c.configure()
	series, limit := len(book.Sectors), maxSectorPaths
	if s.Sampling == TailSampled {
		series, limit = series+c.Model.Horizon-1, maxSampledPaths
	}
	if c.Paths = s.Paths; s.Paths == 0 {
		c.Paths = min(affordable(c.Model, s.Sampling == TailSampled, mainEffort), max(5000, 1_000_000/series/1000*1000))
	}
	if c.mostPaths = min(maxPaths, limit/series); c.Paths > c.mostPaths {
		return nil, option.Problem(PathsKey, "paths × sectors is more than the limit of "+report.Count.Show(float64(limit)))
	}
	var err error
	if c.simulation, err = (stress.Sampling{Paths: c.Paths, Seed: s.Seed, Tail: s.Sampling == TailSampled}).Prepare(c.Model); err != nil {
		return nil, err
	}
	c.Gamma, c.Phis, c.tally = c.simulation.Gamma(), c.simulation.Persistence(), c.simulation.NewTally()
	w.Explain(Simulation)
	w.Batches = append(w.Batches, work.Batch{
		Label: "Simulating the portfolio", Tasks: c.simulation.Batches(), Grain: 1, Run: c.simulation.Batch, Take: c.tally.Add,
		Done: c.record,
	})
	if !s.PathsOnly {
		c.analyse()
	}
	return c.Result, nil
}

// configure completes the model with what the settings and the portfolio's names say.
func (c calculation) configure() {
	s := c.Settings
	c.Model.WeightedTail = s.Weighting == ByLoss
	switch {
	case s.Copula == Student && math.IsNaN(s.Dof):
		c.Model.Dof = usualDof
	case s.Copula == Student:
		c.Model.Dof = s.Dof
	case s.Dof > 0:
		c.Unused("The degrees of freedom are those of the t copula, which is not chosen.")
	}
	if c.Model.Dof > 0 {
		c.Explain(studentCopula)
		c.Remark(StudentCopula, studentText(c.Model.Dof))
	}
	if s.Sampling == TailSampled {
		c.Explain(tailSampling)
	}
	c.joinBorrowers()
}

// analyse queues the stages that follow the paths.
func (c calculation) analyse() {
	c.Later("Tracing the contributions", c.contribute)
	c.doubt()
	c.reverse()
	c.concentrate()
	if c.Settings.Sensitivities {
		c.vary()
	}
}

func (c calculation) exposure() float64 { return floats.Sum(c.simulation.Exposures()) }

// joinBorrowers gives the model the portfolio's borrowers, and says what follows from them.
func (c calculation) joinBorrowers() {
	type loan struct {
		portfoliodata.Position
		joined, mixed bool
	}
	borrowers, first := make([]string, len(c.Positions)), map[string]*loan{}
	var joined int
	var mixed, pooled []string
	for i, p := range c.Positions {
		if p.Borrower == "" {
			continue
		}
		borrowers[i] = p.Borrower
		old := first[p.Borrower]
		switch {
		case old == nil:
			first[p.Borrower] = &loan{Position: p}
			continue
		case old.mixed:
		case old.Count != 1 || p.Count != 1:
			old.mixed, pooled = true, append(pooled, p.Borrower)
			continue
		case old.Sector != p.Sector || c.Rated && old.Rating != p.Rating || old.PD != p.PD:
			old.mixed, mixed = true, append(mixed, p.Borrower)
		}
		if !old.joined {
			old.joined, joined = true, joined+1
		}
	}
	if joined > 0 {
		c.Model.Borrowers = borrowers
		c.Find(sharedBorrowers(joined))
	}
	if mixed != nil {
		c.Find(mixedBorrowers(mixed))
	}
	if pooled != nil {
		c.Find(pooledBorrowers(pooled))
	}
}
