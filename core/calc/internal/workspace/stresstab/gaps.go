package stresstab

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

const missingRhoKey, likeKey, lgdKey = "missing-rho", "like", "lgd"

// The kinds of finding on what the inputs leave open.
const (
	MissingRho   report.FindingKind = "missing-rho"
	BorrowedRow  report.FindingKind = "borrowed-row"
	MissingGamma report.FindingKind = "missing-gamma"
	AssumedLGD   report.FindingKind = "assumed-lgd"
)

// Gaps says what stands in for parameters that the inputs lack. The zero value refuses them.
type Gaps struct {
	Rho  Correlations // Basel lets a sector without a ρ take that
	Like string       // the sector whose rows serve those that have none
	LGD  float64
}

func (g *Gaps) options() []option.Option {
	group := option.Group{Title: "Missing parameters"}
	return []option.Option{
		option.OneOf(group.About(missingRhoKey, "Sectors without a ρ", "With Basel's, a γ that the matrix lacks is assumed too."), &g.Rho,
			option.Is[Correlations]("refuse", "Are refused"), option.Is(Basel, "Take Basel's ρ")).Recommend(string(Basel)).Keep(),
		group.About(likeKey, "Unlisted sectors are like", "The sector whose parameters and transition matrix serve those that have none.").
			Text(&g.Like),
		group.About(lgdKey, "LGD", "Of loans whose table has neither an LGD nor a recovery.").Number("", 0.001, 1, &g.LGD).
			Recommend("45%").Keep(),
	}
}

// spare says which inputs and options have no bearing on the portfolio.
func (b *builder) spare() {
	n, p := &b.w.Needs, b.portfolio
	n.Known = true
	if !p.Rated && !p.NoPD {
		n.IdleInputs = append(n.IdleInputs, matrixInput)
	}
	if !p.Rated {
		n.IdleInputs, n.IdleOptions = append(n.IdleInputs, spreadsInput), append(n.IdleOptions, "rate", "recovery")
	}
	if len(p.Sectors) == 1 {
		n.IdleInputs, n.IdleOptions = append(n.IdleInputs, gammaInput), append(n.IdleOptions, "gamma")
	}
	if !p.NoLGD {
		n.IdleOptions = append(n.IdleOptions, lgdKey)
		return
	}
	b.w.Find(report.Finding{Kind: AssumedLGD, Severity: report.Caution,
		Text: "The portfolio has no LGD, so " + draw.Percent(b.settings.Gaps.LGD) + " is assumed for every loan, and all losses are in " +
			"proportion to it. Add an LGD column, or set your own under “Missing parameters”."})
}

// row finds a sector in a list of names, or else the sector that it is said to be like.
func (b *builder) row(listed []string, sector int) (at int, borrowed bool) {
	if at = lookUp(listed, b.portfolio.Sectors[sector]); at >= 0 || b.settings.Gaps.Like == "" {
		return at, false
	}
	at = lookUp(listed, b.settings.Gaps.Like)
	return at, at >= 0
}

// about names some sectors for a sentence.
func about(sectors []string) string {
	if slices.Equal(sectors, []string{report.WholeGroup}) {
		return "the portfolio, which has no sector column"
	}
	return table.List(sectors)
}

// likeRemedies offers the first few of an input's sectors to those that it lacks.
func likeRemedies(listed []string) (remedies []report.Remedy) {
	const most = 3
	for _, name := range listed[:min(len(listed), most)] {
		remedies = append(remedies, report.Remedy{Label: "Treat as " + table.Quote(name), Options: map[string]string{likeKey: name}})
	}
	return remedies
}

func baselTaken(sectors, listed []string) report.Finding {
	f := report.Finding{Kind: MissingRho, Severity: report.Caution, Concerns: report.Scope{Groups: sectors}, Remedies: likeRemedies(listed),
		Text: "No ρ is given for " + about(sectors) + ", so Basel's is used, by PD. It is a regulatory value, not an estimate for this book."}
	if listed != nil {
		f.Text += " “" + parametersLabel + "” has only " + table.List(listed) + "."
	}
	f.Remedies = append(f.Remedies, report.Remedy{Label: "Choose Basel's ρ for all",
		Options: map[string]string{correlationsKey: string(Basel)}})
	return f
}

func (b *builder) rowBorrowed(sectors []string, what string) {
	b.w.Find(report.Finding{Kind: BorrowedRow, Severity: report.Caution, Concerns: report.Scope{Groups: sectors},
		Text:     "The " + what + " of " + table.Quote(b.settings.Gaps.Like) + " stand in for those of " + about(sectors) + ".",
		Remedies: []report.Remedy{{Label: "Do not borrow them", Options: map[string]string{likeKey: ""}}}})
}

// baselMeans is Basel's ρ over each sector's positions, weighted by exposure, to two decimals of a percent.
func (b *builder) baselMeans() []float64 {
	sums, weights := make([]float64, len(b.model.Sectors)), make([]float64, len(b.model.Sectors))
	add := func(sector int, pd, exposure float64) {
		if rho := b.settings.Exposure.Correlation(pd); !math.IsNaN(rho) {
			sums[sector], weights[sector] = sums[sector]+exposure*rho, weights[sector]+exposure
		}
	}
	for _, l := range b.model.Loans {
		add(l.Sector, l.PD, float64(l.Count)*l.Exposure)
	}
	for _, bond := range b.model.Bonds {
		add(bond.Sector, b.model.Sectors[bond.Sector].Matrix[bond.Grade][len(b.grades)], float64(bond.Count)*bond.Face)
	}
	for i := range sums {
		sums[i] = math.Round(1e4*sums[i]/weights[i]) / 1e4
	}
	return sums
}

// offerRows offers the parameters with a row for every sector that has no ρ of its own: the one that it borrows, or Basel's.
func (b *builder) offerRows(rows []portfoliodata.SectorParameters, listed []string, means []float64) {
	all, added, none := slices.Clone(rows), false, math.NaN()
	for i, name := range b.portfolio.Sectors {
		at, borrowed := b.row(listed, i)
		switch {
		case borrowed:
			all = append(all, rows[at])
			all[len(all)-1].Name = name
		case at < 0:
			all = append(all, portfoliodata.SectorParameters{Name: name, Rho: means[i], Adjusted: none, Upper: none, Loading: none})
		case at >= 0 && math.IsNaN(all[at].Rho):
			all[at].Rho = means[i]
		default:
			continue
		}
		added = true
	}
	if !added {
		return
	}
	columns := [][]string{{"sector"}, {"rho"}, {"adjusted"}, {"upper"}, {"macro loading"}, {"persistence"}}
	for _, r := range all {
		cells := []string{r.Name, percent(r.Rho), percent(r.Adjusted), percent(r.Upper), draw.Exact(r.Loading), draw.Exact(r.Phi)}
		for c, cell := range cells {
			columns[c] = append(columns[c], cell)
		}
	}
	records := make([][]string, len(all)+1)
	for c, column := range columns {
		const loadings, persistence = 4, 5
		used := slices.ContainsFunc(column[1:], func(cell string) bool { return cell != "" && (cell != "0" || c != persistence) })
		for i := 0; i < len(column) && (used || c == loadings && b.model.Shocks != nil); i++ {
			records[i] = append(records[i], column[i])
		}
	}
	fill := report.Fill{Label: "Fill in a row for each sector",
		Inputs: map[string]string{parametersInput: draw.Tabbed(records)}, Answers: MissingRho}
	if b.settings.Gaps.Like != "" {
		fill.Answers = BorrowedRow
	}
	b.w.Needs.Fills = append(b.w.Needs.Fills, fill)
}

func percent(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(100*v, 'g', 8, 64) + "%"
}

// askForBonds is the one refusal of all that bonds need and lack, with made-up tables on offer where the ratings allow.
func (b *builder) askForBonds(missing []string) error {
	grades, texts := b.grades, map[string]string{}
	unusual := func(p portfoliodata.Position) bool {
		return !slices.ContainsFunc(example.Grades, func(g string) bool { return scale.GradeKey(g) == scale.LetterKey(p.Rating) })
	}
	if grades == nil && !slices.ContainsFunc(b.portfolio.Positions, unusual) {
		grades, texts[matrixInput] = example.Grades, workedExample().Inputs[matrixInput]
	}
	if grades != nil && slices.Contains(missing, spreadsInput) {
		texts[spreadsInput] = Calibration{Grades: grades}.spreads()
	}
	var needed []string
	for _, input := range missing {
		needed = append(needed, map[string]string{matrixInput: "a transition matrix", spreadsInput: "a spread for each rating"}[input])
	}
	b.w.Needs.Missing = missing
	if len(texts) > 0 {
		b.w.Needs.Fills = append(b.w.Needs.Fills, report.Fill{Label: "Try it with made-up values", Inputs: texts, Illustrative: true})
	}
	message := "rated bonds need " + strings.Join(needed, " and ")
	if missing[0] == matrixInput {
		message += "; a calibration from the Migrations tab brings its own matrix"
	}
	return &report.Problem{Input: missing[0], Message: message}
}
