package study

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

func endless(periods int, phi float64) Design {
	return Design{Periods: periods, Groups: []Group{{Obligors: math.Inf(1), PD: 0.02, Rho: 0.2}}, Phi: phi, RatesAlone: true}
}

func probits(d Design, series int) (y []float64) {
	for _, rate := range d.Draw(numeric.Stream(1, "test", 0))[series].Rates() {
		y = append(y, numeric.Quantile(rate))
	}
	return y
}

// For an infinite cohort, Φ⁻¹(rate) is a Gaussian autoregression with variance ρ/(1−ρ).
func TestDrawsHaveTheirPersistenceAndCorrelation(t *testing.T) {
	d := endless(20_000, 0.6)
	d.Groups, d.Gamma = slices.Repeat(d.Groups, 2), 0.5
	a, b := probits(d, 0), probits(d, 1)
	for what, gap := range map[string]float64{
		"the first φ": stat.Correlation(a[1:], a[:len(a)-1], nil) - 0.6, "the second φ": stat.Correlation(b[1:], b[:len(b)-1], nil) - 0.6,
		"γ": stat.Correlation(a, b, nil) - 0.5, "the variance": stat.Variance(a, nil) - 0.25,
	} {
		if !(math.Abs(gap) < 0.025) {
			t.Errorf("%s is off by %v", what, gap)
		}
	}
}

func TestGradesMoveOnOneFactorAndKeepTheirPDs(t *testing.T) {
	d := endless(10, 0.3)
	d.Grades = []Grade{{Obligors: math.Inf(1), PD: 0.01}, {Obligors: math.Inf(1), PD: 0.1}}
	a, b, want := probits(d, 0), probits(d, 1), (numeric.Quantile(0.1)-numeric.Quantile(0.01))/math.Sqrt(0.8)
	for i := range a {
		if !(math.Abs(b[i]-a[i]-want) < 1e-9) {
			t.Fatalf("the grades lie %v apart, want %v", b[i]-a[i], want)
		}
	}
}

func TestOnlyThePersistentIntervalHoldsUnderPersistence(t *testing.T) {
	s := Study{Designs: []Design{endless(30, 0.8)}, Methods: []string{"reml", "classical"}, Level: 0.95, MaxPhi: 0.9, Seed: 1}
	var trials [][]float64
	for i := range 200 {
		trials = append(trials, s.Trial(i))
	}
	persistent, phi, plain := s.Summarise(trials, 0), s.Summarise(trials, 1), s.Summarise(trials, 2)
	if !(persistent.Coverage.Value > 0.9 && plain.Coverage.Value < 0.75 && phi.Truth == 0.8 && math.Abs(phi.Bias.Value) < 0.1) {
		t.Errorf("they cover %v and %v, and φ is %v", persistent.Coverage.Value, plain.Coverage.Value, phi.Mean.Value)
	}
}

// With independent periods and no sampling noise, the restricted estimate of ρ/(1−ρ) is the sample variance.
func TestTheRestrictedFitOfRatesIsTheSampleVariance(t *testing.T) {
	d := endless(12, 0)
	var y []float64
	for _, rate := range d.Draw(numeric.Stream(0, dataStream, 3))[0].Rates() {
		y = append(y, numeric.Quantile(rate))
	}
	got, v := Study{Designs: []Design{d}, Methods: []string{"reml"}}.Trial(3)[0], stat.Variance(y, nil)
	if !(math.Abs(got-v/(1+v)) < 1e-5) {
		t.Errorf("ρ is %v, want %v", got, v/(1+v))
	}
}

func TestACurveFollowsTheSquareRootLaw(t *testing.T) {
	c := Curve{Study: Study{Designs: []Design{endless(2, 0)}, Methods: []string{"asymptotic"}, Level: 0.95}, Periods: []int{100, 400}}
	var trials [][]float64
	for i := range 200 {
		trials = append(trials, c.Trial(i))
	}
	points, err := c.Summarise(trials)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range points {
		sd := 0.2 * 0.8 * math.Sqrt(2/float64(p.Periods)) // by the delta method
		if !(math.Abs(p.Width.Value/(2*1.96*sd)-1) < 0.05 && math.Abs(p.SD.Value/sd-1) < 0.25) {
			t.Errorf("%+v, want a deviation of %v", p, sd)
		}
	}
}

func TestPeriodsNeededInvertsAPowerLaw(t *testing.T) {
	var points []Precision
	for _, periods := range []int{4, 16, 64} {
		points = append(points, Precision{Periods: periods, Width: estimate.Point(1 / math.Sqrt(float64(periods)))})
	}
	for width, want := range map[float64]float64{0.9: 4, 0.25: 16, 0.2: 25, 0.1: 100} {
		if got, err := PeriodsNeeded(points, width); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("a width of %v needs %v (%v), want %v", width, got, err, want)
		}
	}
	_, none := PeriodsNeeded(nil, 0.1)
	if _, zero := PeriodsNeeded(points, 0); none == nil || zero == nil {
		t.Errorf("the errors are %v and %v", none, zero)
	}
}

func TestBadModelsAreRefused(t *testing.T) {
	two := []Grade{{Obligors: 100, PD: 0.01}, {Obligors: 100, PD: 0.1}}
	for says, spoil := range map[string]func(c *Curve, d *Design){
		"φ is 1":             func(_ *Curve, d *Design) { d.Phi = 1 },
		"needs rates alone":  func(_ *Curve, d *Design) { d.RatesAlone = false },
		"has one group":      func(_ *Curve, d *Design) { d.Grades, d.Groups = two, slices.Repeat(d.Groups, 2) },
		"sizes are known":    func(c *Curve, d *Design) { d.Grades, c.Study.SharedGrades = two, true },
		"needs cohort sizes": func(c *Curve, _ *Design) { c.Study.Methods = []string{"jdp"} },
		"rising":             func(c *Curve, _ *Design) { c.Periods = []int{5, 5} },
	} {
		c := Curve{Study: Study{Designs: []Design{endless(10, 0)}, Methods: []string{"reml"}}, Periods: []int{5}}
		spoil(&c, &c.Study.Designs[0])
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), says) || c.Trial(0) != nil {
			t.Errorf("want %q, got %v", says, err)
		}
	}
}
