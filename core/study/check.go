package study

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Check says why the design cannot be simulated, if so.
func (d Design) Check() error {
	switch {
	case d.Periods < 1:
		return errors.New("a design needs at least one period")
	case len(d.Groups) < 1 || len(d.Groups) > 2:
		return fmt.Errorf("a design has one group or two, not %d", len(d.Groups))
	case len(d.Groups) == 2 && !numeric.Within(d.Gamma, -1, 1):
		return fmt.Errorf("γ is %v; it must lie between −1 and 1", d.Gamma)
	case !(d.Phi >= 0 && d.Phi < 1):
		return fmt.Errorf("φ is %v; it must lie from 0 to below 1", d.Phi)
	case len(d.Grades) > 0 && len(d.Groups) == 2:
		return errors.New("a design with grades has one group")
	}
	for i, g := range d.parts() {
		if math.IsInf(g.Obligors, 1) && (!d.RatesAlone || g.MixPD > 0) {
			return fmt.Errorf("group %d has infinitely many obligors, which needs rates alone and a single PD", i)
		}
		if !(g.Obligors >= 1) {
			return fmt.Errorf("group %d has %v obligors; it needs at least one", i, g.Obligors)
		}
		if !numeric.Within(g.PD, 0, 1) || !numeric.Within(g.MixPD, 0, 1) || !numeric.Within(g.Rho, 0, 1) {
			return fmt.Errorf("group %d: its PDs and ρ must lie between 0 and 1", i)
		}
	}
	return nil
}

// Check says why the study cannot be run, if so.
func (s Study) Check() error {
	_, err := s.fits()
	return err
}

// checkSettings is the part of Check that does not concern the methods' names.
func (s Study) checkSettings() error {
	if len(s.Designs) == 0 || len(s.Methods) == 0 {
		return errors.New("a study needs at least one design and one method")
	}
	for i, d := range s.Designs {
		if err := d.Check(); err != nil {
			return fmt.Errorf("design %d: %w", i, err)
		}
		if len(d.Groups) != len(s.Designs[0].Groups) {
			return fmt.Errorf("design %d has another number of groups than the first", i)
		}
		if len(d.Grades) != len(s.Designs[0].Grades) || d.RatesAlone != s.Designs[0].RatesAlone {
			return fmt.Errorf("design %d differs from the first in its number of grades, or in having rates alone", i)
		}
		if s.SharedGrades && d.RatesAlone && len(d.Grades) > 1 {
			return errors.New("grades can share a factor only where their cohort sizes are known")
		}
	}
	if err := (history.Model{MaxPhi: s.MaxPhi}).Check(); err != nil {
		return err
	}
	if s.Replicates < 0 {
		return errors.New("the number of replicates is negative")
	}
	return estimate.Inference{Level: s.Level}.Check()
}

// methodNames lists the methods that a study can try.
var methodNames = func() (names []string) {
	for _, m := range defaults.RhoMethods() {
		names = append(names, m.Name)
	}
	for _, m := range calibrate.JointMethods() {
		names = append(names, m.Name)
	}
	for _, m := range defaults.GammaMethods() {
		if !slices.Contains(names, m.Name) {
			names = append(names, m.Name)
		}
	}
	return append(names, restricted, classical)
}()
