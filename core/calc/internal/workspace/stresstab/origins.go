package stresstab

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
)

// parameter is a kind of number that a simulation rests on, in the order of their table.
type parameter int

const (
	ofRho parameter = iota
	ofLoading
	ofPhi
	ofGamma
	ofPositions
	ofPD
	ofLGD
	ofMatrix
	ofSpreads
	ofRate
	ofRecovery
)

var parameterNames = [...]string{"Asset correlation ρ", "Macro loading b", "Persistence φ", "Factor correlation γ", "Positions", "PD",
	"LGD", matrixLabel, "Spreads", "Risk-free rate", "Recovery"}

// origin says where a parameter of some sectors came from.
type origin struct {
	work.Origin
	sectors []string // nil for all
}

// origins lists them by parameter. One that was not used has none.
type origins [len(parameterNames)][]origin

func stated(text string) work.Origin { return work.Origin{Brief: text, Full: text} }

var enteredForAll = stated("the one value entered for all sectors")

// note records where a parameter came from, for some sectors or, with none named, for all.
func (o *origins) note(p parameter, from work.Origin, sectors ...string) {
	if at := slices.IndexFunc(o[p], func(old origin) bool { return old.Full == from.Full }); at >= 0 {
		o[p][at].sectors = append(o[p][at].sectors, sectors...)
		return
	}
	o[p] = append(o[p], origin{from, sectors})
}

// setting is the origin of an option's value.
func setting(value, fallback float64) work.Origin {
	if math.Abs(value-fallback) < 1e-12 {
		return stated("the default, " + draw.Percent(value))
	}
	return stated("the value entered, " + draw.Percent(value))
}

// originText is a sentence on the ρs and where they came from.
func (r *Result) originText() string {
	text := "ρ"
	if known := slices.DeleteFunc(slices.Clone(r.Rhos), math.IsNaN); len(known) == len(r.Rhos) {
		text += " is " + draw.Percent(slices.Min(known))
		if slices.Max(known) > slices.Min(known) {
			text += " to " + draw.Percent(slices.Max(known)) + " by sector"
		}
		text += ","
	} else {
		text += " comes"
	}
	switch from := r.origins[ofRho]; len(from) {
	case 0:
		return text + " as calibrated here."
	case 1:
		return text + " from " + from[0].Brief + "."
	}
	for i, from := range r.origins[ofRho] {
		if i > 0 {
			text += ", and"
		}
		text += " from " + from.Brief + " for " + table.Several(len(from.sectors), "sector")
	}
	return text + "."
}

// parameterBlocks shows the sectors' parameters as simulated, and where every parameter came from.
func (r *Result) parameterBlocks() []report.Block {
	titles, shocked, persistent := []string{"Sector", parameterNames[ofRho]}, r.Model.Shocks != nil, slices.Max(r.Phis) > 0
	if shocked {
		titles = append(titles, parameterNames[ofLoading])
	}
	if persistent {
		titles = append(titles, parameterNames[ofPhi])
	}
	title := "Parameters simulated"
	if r.Correlations == Adjusted || r.Correlations == Upper {
		title += " (" + string(r.Correlations) + " correlations)"
	}
	t := draw.NewTable("parameters", title, draw.Titles(append(titles, "ρ from")...))
	for i, name := range r.Sectors {
		cells := []report.Cell{draw.Number(report.Percent, r.Rhos[i])}
		if math.IsNaN(r.Rhos[i]) {
			cells[0] = draw.Text("Basel, by PD")
		}
		if shocked {
			cells = append(cells, draw.Number(report.Decimal, r.Model.Sectors[i].Loading))
		}
		if persistent {
			cells = append(cells, draw.Number(report.Decimal, r.Phis[i]))
		}
		from := ""
		for _, o := range r.origins[ofRho] {
			if slices.Contains(o.sectors, name) {
				from = figure.Capital(o.Brief)
			}
		}
		t.Row(name, append(cells, draw.Text(from))...)
	}
	return []report.Block{t.Block(), r.originTable()}
}

func (r *Result) originTable() report.Block {
	t := draw.NewTable("origins", "Where each parameter came from", draw.Titles("Parameter", "Sectors", "From"))
	for p, list := range r.origins {
		for _, o := range list {
			sectors, from := "All", draw.Text(figure.Capital(o.Full))
			if o.sectors != nil && len(o.sectors) < len(r.Sectors) {
				sectors = table.List(o.sectors)
			}
			for _, f := range o.Findings {
				from.Notes = append(from.Notes, f.Text)
			}
			t.Row(parameterNames[p], draw.Text(sectors), from)
		}
	}
	return t.Block()
}
