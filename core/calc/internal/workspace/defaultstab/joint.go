package defaultstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// Joint is the estimates of a model of all groups together.
type Joint struct {
	Margins
	Between *figure.Figure   // ρ₀, in a two-factor model
	Gammas  []*figure.Figure // in the unconstrained one
}

func (c calculation) jointly() {
	s := c.out.Options
	held := calibrate.HeldPDs{Hold: s.HoldPDs || s.GivenPDs != nil}
	for g := range c.out.Data.Groups {
		held.Values = append(held.Values, s.givenPD(g))
	}
	for _, m := range calibrate.JointMethods() {
		words := catalogue.Rho(m.Name)
		if !c.Chosen(words) {
			continue
		}
		recorded := c.Record(calibrate.Joint(m, c.out.Data.Series, held), estimation.Recording{
			Method: words, Names: c.out.Data.Groups, Stream: resample.JointStream(m.Name), Label: "Resampling " + words.Name,
			Cost: 300 * float64(len(c.out.Data.Groups)*len(c.Periods)), Slow: true, Heavy: true,
		})
		j := Joint{Gammas: recorded.Of(figure.Gamma)}
		j.Method, j.Figures, j.PDs = words, recorded.Of(figure.Rho), recorded.Of(figure.PD)
		if between := recorded.Of(figure.RhoBetween); between != nil {
			j.Between = between[0]
			for _, rho := range j.Figures {
				if rho.Value == j.Between.Value && rho.Value > 0 {
					rho.Annotate(bindingNote)
				}
			}
		}
		c.out.Joint = append(c.out.Joint, j)
	}
}
