package studytab

import (
	"fmt"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) curve() []report.Block {
	c := r.Curve
	switch {
	case r.Preset != "" || r.Targets == nil:
		return nil
	case !r.Settings.Curve:
		return []report.Block{draw.SetOption("Try histories of other lengths (slow)", curveKey, "true")}
	case c == nil:
		return []report.Block{draw.Paragraph("The curve appears when its trials are complete.")}
	}
	level := draw.Level(r.Study.Level).String()
	t := draw.NewTable("curve", fmt.Sprintf("%s, over %d data sets of each length", c.Target.title(), r.Settings.CurveTrials),
		draw.Titles("Years", "Mean width of the "+level+" interval", "Std. dev. of the estimates", level+" coverage"))
	width, spread := report.Series{Name: "Mean width of the " + level + " interval"}, report.Series{Name: "Std. dev. of the estimates"}
	for _, l := range c.Lengths {
		t.Row(strconv.Itoa(l.Years), l.Width.Cell(), l.SD.Cell(), l.Coverage.Cell())
		width.X, width.Y = append(width.X, float64(l.Years)), append(width.Y, l.Width.Value)
		spread.X, spread.Y = append(spread.X, float64(l.Years)), append(spread.Y, l.SD.Value)
	}
	return []report.Block{
		draw.As(report.Essential, draw.Paragraph(r.neededText())),
		draw.Chart(&report.Chart{
			ID: "study-curve", Title: "Precision against the length of the history", Kind: report.Lines,
			X:      report.Axis{Title: "Years", Format: report.Count},
			Y:      report.Axis{Title: "Uncertainty of " + symbol(c.Target.Parameter), Format: report.Percent},
			Series: []report.Series{width, spread},
			Marks:  draw.Marks(report.Mark{Label: "wanted width", At: r.Settings.Width, Horizontal: true, Series: -1}),
		}),
		t.Block(),
	}
}

func (r *Result) neededText() string {
	c := r.Curve
	if !c.Needed.Defined() {
		return "There are no intervals to measure, so the curve shows only the spread of the estimates. A moment or rank method needs replicates for its interval."
	}
	years := report.Count.Show(c.Needed.Value)
	need := "you would need about " + years + " years"
	switch {
	case c.extrapolated():
		need = "you would need roughly " + years + " years, which is extrapolated from the longest history tried"
	case c.Needed.Value == float64(c.Lengths[0].Years):
		need = years + " years are enough, the shortest history tried"
	}
	return fmt.Sprintf("For a %s interval of %s by %s that is on average at most %.4g percentage points wide, %s.",
		draw.Level(r.Study.Level), symbol(c.Target.Parameter), c.Target.Method.Name, 100*r.Settings.Width, need)
}

// widerThanSpread keeps the range of the estimates from being taken for the width of an interval. It is empty unless that is larger.
func (r *Result) widerThanSpread() string {
	c := r.Curve
	if c.widthAt(float64(r.Settings.Periods)/float64(r.Settings.PerYear)) > c.Target.High-c.Target.Low {
		return " An interval is wider than the estimates' spread around one known truth, since it must reach every " +
			symbol(c.Target.Parameter) + " that could have given the one history at hand."
	}
	return ""
}
