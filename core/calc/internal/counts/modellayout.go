package counts

import (
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Basis names the periods and the model behind the first table. leading is false for a fit of independent periods beside the leading one.
func (c *Calibration) Basis(leading bool) report.Block {
	model := "one normal factor for each " + c.Noun
	if c.Shared {
		model = "one normal factor, which all grades share"
	}
	if leading && c.Lead != nil && c.Settings.Persistent() {
		model += "; it persists from one " + c.Clock.Noun() + " to the next"
	} else {
		model += "; periods are independent"
	}
	return work.Basis(report.Fact{Label: "Periods", Text: draw.Span(c.Periods)}, report.Fact{Label: "Model", Text: model})
}

// LeadTable is the first table. The persistent and restricted fits have no adjusted value unless they are resampled.
func (c *Calibration) LeadTable(t draw.Table) report.Block {
	if c.Lead != nil && !c.Settings.AllErrors {
		t.Drop(report.BiasAdjusted)
	}
	return t.Block()
}

// BesideClassical sets the leading estimates beside those for independent periods,
// and says why they differ. It is empty where those lead. What precedes its table belongs in the card.
func (c *Calibration) BesideClassical() []report.Block {
	h := c.Lead
	if h == nil || h.Phis == nil && h.Method != catalogue.REML {
		return nil
	}
	level := c.Level().String()
	t := draw.NewTable("classical", "Beside the classical estimate, which takes periods as independent", c.GroupColumn(),
		draw.Interval("ρ", level+" lower", level+" upper"),
		draw.Titles("Classical ρ", "Classical lower", "Classical upper", "Classical, bias-adjusted"))
	for g, name := range c.Names {
		lead, classical := h.Figures[g], c.Rhos[g].Cells()
		t.Row(name, lead.Brief(), lead.Bare(lead.Lower), lead.Bare(lead.Upper), classical[0], classical[1], classical[2], classical[4])
	}
	blocks := append(c.whyWider(), draw.As(report.Sequel, t.Block()), draw.Paragraph(c.whyTheyDiffer()))
	if h.Phis == nil {
		return blocks
	}
	t = draw.NewTable("persistence", "How much of one period's factor carries into the next", c.GroupColumn(),
		draw.Interval("Persistence φ", level+" lower", level+" upper"), draw.Titles("p-value of φ = 0"))
	for g, name := range c.Names {
		t.Row(name, append(h.Phis[g].Cells()[:3], draw.PCell(h.Tests[g].P.Value))...)
	}
	return append(blocks, t.Block())
}

func (c *Calibration) whyTheyDiffer() string {
	var reasons []string
	if c.Lead.Method == catalogue.REML {
		reasons = append(reasons, "The restricted likelihood allows for the average rates being estimated from the same history, which otherwise pulls ρ down.")
	}
	if c.Lead.Phis != nil {
		reasons = append(reasons, "Where bad periods come in runs, a history holds fewer independent cycles than periods: it usually shows less of the long-run variation, and supports a wider interval. φ is the correlation of one period's factor with the next; it is kept even where its test does not reject 0, since short histories seldom can.")
	}
	return strings.Join(reasons, " ")
}

// pathCharts draws each group's factor with its band and forecast.
func (c *Calibration) pathCharts() (blocks []report.Block) {
	z := numeric.TwoSided(c.Settings.Level)
	for g, d := range c.Diagnoses {
		if d.Band == nil {
			continue
		}
		names, past := draw.PeriodNames(c.Periods), len(c.Periods)
		fitted, forecast := report.Series{Name: "Factor, " + c.Level().String() + " band"}, report.Series{Name: "Forecast"}
		add := func(s *report.Series, t int) {
			n := d.Band[t]
			s.X, s.Y = append(s.X, float64(t)), append(s.Y, n.Mean)
			s.Lower, s.Upper = append(s.Lower, n.Mean-z*n.SD), append(s.Upper, n.Mean+z*n.SD)
		}
		for t := range d.Band {
			if t < past {
				add(&fitted, t)
			} else {
				names = append(names, "+"+strconv.Itoa(t-past+1))
			}
			if t >= past-1 {
				add(&forecast, t)
			}
		}
		blocks = append(blocks, c.GroupView().Choice(c.Names[g], draw.Chart(&report.Chart{
			ID: "factor-band", Title: "The factor and its forecast: " + c.Names[g], Kind: report.Lines, Series: []report.Series{fitted, forecast},
			X: report.Axis{Title: figure.Capital(c.Clock.Noun()), Names: names}, Y: factorAxis,
		}))...)
	}
	return blocks
}

// PathSection shows where in its cycle each group is. It is empty where the classical fit leads.
func (c *Calibration) PathSection() report.Section {
	s := report.Section{ID: "cycle", Title: "The credit cycle", Blocks: c.pathCharts()}
	if s.Blocks != nil {
		s.Blocks = append(s.Blocks, draw.Paragraph("The factor is in standard deviations, and a low one is a bad period. The band is what the data leave unknown of it at the estimated parameters; the forecast returns to 0 at the speed that φ sets."))
	}
	return s
}
