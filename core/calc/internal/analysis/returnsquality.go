package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// qualitySection shows how well every firm, used or not, suits a normal model.
func (r *returnsWork) qualitySection() report.Section {
	r.explain("returns/screen")
	firms := &report.Table{ID: "firms", Title: "Firms, least normal first", Columns: []string{"Firm", "Sector", "Returns", "Gaps", "KS distance", "5% limit", "Passes", "Distinct returns θ"}}
	tallies := map[string]*[3]float64{} // passing, with gaps, and the least θ
	for i, f := range r.data.Firms {
		if !f.Varies() {
			continue
		}
		q, sector := returns.Assess(f), cmp.Or(r.data.Labels[i].Sector, "–")
		r.putValue(key{"ks", "screen", r.data.Labels[i].Sector, f.Name, ""}, q.Distance, nil)
		r.putValue(key{"theta", "screen", r.data.Labels[i].Sector, f.Name, ""}, q.Distinct, nil)
		passes := 0.0
		if q.Normal() {
			passes = 1
		}
		tallies[f.Name] = &[3]float64{passes, min(1, float64(q.Gaps)), q.Distinct}
		firms.Rows = append(firms.Rows, row(f.Name, list(label(sector), number(report.Count, float64(q.Dates)), number(report.Count, float64(q.Gaps)),
			number(report.Decimal, q.Distance), number(report.Decimal, q.Critical), label([]string{"no", "yes"}[int(passes)]), number(report.Percent, q.Distinct))))
	}
	slices.SortStableFunc(firms.Rows, func(a, b []report.Cell) int { return cmp.Compare(b[4].Value/b[5].Value, a[4].Value/a[5].Value) })
	sectors := &report.Table{ID: "quality", Title: "Data quality by sector", Columns: []string{"Sector", "Firms", "Pass the screen", "With gaps", "Lowest θ", "Distance from normal", "Distance from t(3)"}}
	var charts []report.Block
	for g, name := range r.names {
		sum := [3]float64{0, 0, 1}
		for _, f := range r.market.Sectors[g] {
			t := tallies[f.Name]
			sum = [3]float64{sum[0] + t[0], sum[1] + t[1], min(sum[2], t[2])}
		}
		pooled := returns.Pool(r.market.Sectors[g])
		sectors.Rows = append(sectors.Rows, row(name, list(number(report.Count, float64(len(r.market.Sectors[g]))), number(report.Count, sum[0]), number(report.Count, sum[1]),
			number(report.Percent, sum[2]), number(report.Decimal, pooled.Distance(numeric.CDF)), number(report.Decimal, pooled.Distance(returns.StudentCDF)))))
		charts = append(charts, among("group", "Sector", name, chartBlock(pooledChart(name, pooled)))...)
	}
	s := report.Section{ID: "quality", Title: "Data quality", Folded: true, Blocks: slices.Concat([]report.Block{tableBlock(sectors)}, charts, []report.Block{tableBlock(firms)})}
	if !r.settings.Screen {
		s.Blocks = append(s.Blocks, setOption("Leave out the firms that fail the screen", "screen", "true"))
	}
	return s
}

func pooledChart(name string, p returns.Pooled) *report.Chart {
	const merge = 5
	bars := report.Series{Name: "Standardised returns", X: p.X[:1:1]}
	for i := merge; i < len(p.X); i += merge {
		bars.X, bars.Y = append(bars.X, p.X[i]), append(bars.Y, p.CDF[i]-p.CDF[i-merge])
	}
	return &report.Chart{ID: "pooled", Title: "Pooled returns against the normal: " + name, Kind: report.Histogram,
		X: report.Axis{Title: "Standard deviations", Format: report.Amount}, Y: report.Axis{Title: "Share of returns", Format: report.Percent},
		Series: []report.Series{bars, density("Normal", bars.X, numeric.CDF), density("Student's t(3)", bars.X, returns.StudentCDF)}}
}

// density is the curve of a law's probability in a bin as wide as those given.
func density(name string, edges []float64, cdf func(float64) float64) report.Series {
	const points = 120
	s, half := report.Series{Name: name, Curve: true}, math.Abs(edges[1]-edges[0])/2
	for i := range points + 1 {
		x := edges[0] + (edges[len(edges)-1]-edges[0])*float64(i)/points
		s.X, s.Y = append(s.X, x), append(s.Y, cdf(x+half)-cdf(x-half))
	}
	return s
}
