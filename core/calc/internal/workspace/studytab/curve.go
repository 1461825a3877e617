package studytab

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/study"
)

// Curve is the precision of the leading target against the length of the history.
type Curve struct {
	Target  *Target
	Lengths []Length
	Needed  *figure.Figure // years, for the wanted width
}

// Length is one point of the curve.
type Length struct {
	Years               int
	Width, SD, Coverage *figure.Figure
}

// lengths doubles from 5 years to 160. It stops before 1,000 periods, unless that leaves under three lengths.
func lengths(perYear int) (periods []int) {
	for years := 5; years <= 160 && (years*perYear < 1000 || len(periods) < 3); years *= 2 {
		periods = append(periods, years*perYear)
	}
	return periods
}

// traceCurve queues the curve's trials after the study's own.
func (r *Result) traceCurve(w *work.Work) {
	curve := study.Curve{Study: r.Study, Periods: lengths(r.Settings.PerYear)}
	n := len(curve.Periods)
	cost := float64(curve.Periods[n/2]) * periodCost(r.Study)
	w.Collect("Simulating other lengths", n*r.Settings.CurveTrials, cost, curve.Trial, func(trials [][]float64) {
		points, _ := curve.Summarise(trials) // the study has been checked, and these are its curve's trials
		r.recordCurve(&w.Ledger, points)
	})
}

func (r *Result) recordCurve(l *figure.Ledger, points []study.Precision) {
	s, c := r.Settings, &Curve{Target: r.Targets[0]}
	key := c.Target.Mean.Key
	for _, p := range points {
		at := key
		at.Period = strconv.Itoa(p.Periods)
		length := Length{Years: p.Periods / s.PerYear,
			Width: l.Put(at.Of(curveWidth), p.Width), SD: l.Put(at.Of(curveSD), p.SD), Coverage: l.Put(at.Of(curveCoverage), p.Coverage)}
		if p.Undefined > 0 && p.SD.Defined() {
			length.SD.Annotate(leftOut(p.Undefined, s.CurveTrials))
		}
		c.Lengths = append(c.Lengths, length)
	}
	periods, err := study.PeriodsNeeded(points, s.Width)
	c.Needed = l.PutValue(key.Of(yearsNeeded), math.Ceil(periods/float64(s.PerYear)), err)
	if c.extrapolated() {
		c.Needed.Annotate(extrapolatedNote)
	}
	if s.Phi > 0 && !r.fitsPhi(c.Target) {
		l.Find(tooFewYears)
	}
	r.Curve = c
}

func (c *Curve) extrapolated() bool {
	return c.Needed.Value > float64(c.Lengths[len(c.Lengths)-1].Years)
}

// fitsPhi reports whether a target's method allows for persistence.
func (r *Result) fitsPhi(t *Target) bool {
	for _, other := range r.Targets {
		if other.Method == t.Method && isPhi(other.Parameter) {
			return true
		}
	}
	return false
}

// widthAt is the mean width at any length, by a power law through the two nearest lengths.
func (c *Curve) widthAt(years float64) float64 {
	i := 1
	for i < len(c.Lengths)-1 && float64(c.Lengths[i].Years) < years {
		i++
	}
	a, b := c.Lengths[i-1], c.Lengths[i]
	share := math.Log(years/float64(a.Years)) / math.Log(float64(b.Years)/float64(a.Years))
	return a.Width.Value * math.Pow(b.Width.Value/a.Width.Value, share)
}
