// Package migrationdata reads migration matrices, lists of moves and rating histories.
package migrationdata

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// Data is migration matrices by sector, on one time axis and one scale.
type Data struct {
	Periods   []table.Period
	Sectors   []string
	Grades    []string
	Histories []migrations.History
	// Shares says that the matrices hold probabilities, for want of cohort sizes.
	Shares bool
	Sums   []RowSum
}

// RowSum is what one row of probabilities adds up to, withdrawals included.
type RowSum struct {
	Line  int
	Grade string
	Sum   float64
}

// move is some obligors' move from one rating to another.
type move struct {
	row      table.Row
	period   table.Period
	sector   string
	from, to string
	count    float64
}

// Read reads count matrices in any layout, or rating histories.
func Read(t *table.Table, selection panel.Range) (Data, error) {
	if blocks := findBlocks(t); blocks != nil {
		return readBlocks(t, blocks, selection)
	}
	f, err := t.Frame(false)
	if err != nil {
		return Data{}, err
	}
	assigned := guessListRoles(f)
	f.Roles(assigned, roles.Period, roles.Quarter, roles.Sector, roleFrom, roleTo, roles.Count, roleObligor, roles.Rating)
	has := func(role string) bool { return slices.Contains(assigned, role) }
	switch {
	case has(roleFrom) && has(roleTo):
		return readMoves(f, assigned, selection)
	case has(roleObligor) && has(roles.Rating) && has(roles.Period):
		return readHistories(f, assigned, selection)
	}
	return Data{}, roles.AskMapping("this is neither a matrix with a column for each grade, a list of from, to and count, " +
		"nor a history of obligor, date and rating")
}

// The roles in a list of moves or of rating actions.
const (
	roleFrom    = "from"
	roleTo      = "to"
	roleObligor = "obligor"
)

const (
	fromWords table.Vocabulary = "from|start*|initial|begin*|previous|prev|old|bop|origin*|von|anfang*|alt|depart|debut|desde|" +
		"inicial|origen|da|iniziale|partenza"
	toWords table.Vocabulary = "to|end*|final*|next|new|eop|destination|nach|neu|vers|arrivee|fin|hasta|destino|arrivo"
	idWords table.Vocabulary = "id|obligor*|issuer*|customer*|client*|borrower*|counterpart*|company|firm|name|entity|isin|cusip|" +
		"lei|ticker|kunde*|kreditnehmer*|emittent*|emetteur|emisor|deudor|debitore"
)

// holdsRatings reports whether most of a column's first cells are agency ratings.
func holdsRatings(f *table.Frame, c int) bool {
	rows, rated := f.Body[:min(len(f.Body), 50)], 0
	for _, r := range rows {
		if _, _, ok := scale.AgencyGrade(r.Cell(c)); ok || scale.DefaultLabels.Is(r.Cell(c)) || scale.WithdrawnLabels.Is(r.Cell(c)) {
			rated++
		}
	}
	return 3*rated > 2*len(rows)
}

func guessListRoles(f *table.Frame) []string {
	assigned := make([]string, len(f.Columns))
	roles.ClaimPeriod(f, assigned, func(title string) bool { return idWords.In(title) || roles.SizeWords.Is(title) })
	grade := func(words table.Vocabulary) func(table.Column) bool {
		return func(c table.Column) bool { return words.In(c.Title) && !c.Periods }
	}
	roles.Claim(f, assigned, roles.Sector, roles.Titled(roles.SectorWords))
	from, to := roles.Claim(f, assigned, roleFrom, grade(fromWords)), roles.Claim(f, assigned, roleTo, grade(toWords))
	var rated []int
	for c := range f.Columns {
		if title := f.Columns[c].Title; assigned[c] == "" && holdsRatings(f, c) && (!idWords.In(title) || roles.RatingWords.In(title)) {
			rated = append(rated, c)
		}
	}
	switch {
	case from >= 0 && to >= 0:
	case from >= 0 && rated != nil:
		assigned[rated[0]] = roleTo
	case to >= 0 && rated != nil:
		assigned[rated[0]] = roleFrom
	case len(rated) == 2 && !slices.ContainsFunc(f.Columns, roles.Titled(idWords)):
		assigned[rated[0]], assigned[rated[1]] = roleFrom, roleTo
	case rated != nil:
		assigned[rated[0]] = roles.Rating
	default:
		roles.Claim(f, assigned, roles.Rating, roles.Titled(roles.RatingWords))
	}
	if slices.Contains(assigned, roles.Rating) {
		if roles.Claim(f, assigned, roleObligor, roles.Titled(idWords)) < 0 {
			roles.Claim(f, assigned, roleObligor, func(c table.Column) bool {
				return !c.Counter && (c.Whole || !c.Values) && f.Head == nil
			})
		}
	} else if roles.Claim(f, assigned, roles.Count, func(c table.Column) bool {
		return c.Values && !c.Counter &&
			(roles.SizeWords.In(c.Title) || roles.ObligorWords.In(c.Title) && strings.HasSuffix(table.Fold(c.Title), "s"))
	}) < 0 {
		roles.Claim(f, assigned, roles.Count, func(c table.Column) bool {
			return c.Values && !c.Counter && !c.Periods && !idWords.In(c.Title) && (c.Title != "" || f.Head == nil)
		})
	}
	if f.Head == nil {
		roles.Claim(f, assigned, roles.Sector, func(c table.Column) bool { return !c.Values })
	}
	return assigned
}

// readMoves reads rows of period, sector, from, to and count. Without a count
// each row is one obligor.
func readMoves(f *table.Frame, assigned []string, selection panel.Range) (Data, error) {
	sector, counted := slices.Index(assigned, roles.Sector), slices.Index(assigned, roles.Count)
	from, to := slices.Index(assigned, roleFrom), slices.Index(assigned, roleTo)
	periods := slices.Repeat([]table.Period{{Unit: table.Index, N: 1}}, len(f.Body))
	if slices.Contains(assigned, roles.Period) {
		var err error
		if periods, err = roles.ReadPeriods(f, assigned); err != nil {
			return Data{}, err
		}
		table.Coarsen(periods)
	}
	if f.DecideDecimal(f.Body, []int{counted}, []int{counted}); counted < 0 {
		f.Say("a row an obligor")
	}
	moves := make([]move, len(f.Body))
	for i, r := range f.Body {
		moves[i] = move{r, periods[i], r.Cell(sector), r.Cell(from), r.Cell(to), 1}
		if err := filledIn(f.Table, r, map[int]string{sector: "sector", from: "starting grade", to: "final grade"}); err != nil {
			return Data{}, err
		}
		if counted >= 0 {
			n, err := panel.ReadCount(f.Table, r, counted, "a number of obligors")
			if err != nil {
				return Data{}, err
			} else if math.IsNaN(n) {
				return Data{}, f.Fault(r, counted, "the count is missing; enter 0 for none")
			}
			moves[i].count = n
		}
	}
	return assemble(f.Table, moves, nil, selection, counted >= 0)
}

// filledIn refuses a row that leaves one of the named columns blank.
func filledIn(t *table.Table, r table.Row, columns map[int]string) error {
	first := -1
	for c := range columns {
		if c >= 0 && r.Cell(c) == "" && (first < 0 || c < first) {
			first = c
		}
	}
	if first >= 0 {
		return t.Fault(r, first, "the "+columns[first]+" is blank")
	}
	return nil
}

// assemble adds moves up into matrices. header holds the grades in the file's
// order where it has one; with unique, no move may be listed twice.
func assemble(t *table.Table, moves []move, header []string, selection panel.Range, unique bool) (Data, error) {
	hints, labels := scale.Hints{Ordered: header != nil}, slices.Clone(header)
	periods := make([]table.Period, len(moves))
	for i, m := range moves {
		for _, label := range []string{m.from, m.to} {
			if !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
		if len(labels) > 4*panel.MaxGrades {
			return Data{}, panel.OverLimit("the data have more than the limit of 60 grades")
		}
		periods[i] = m.period
		hints.DMoves = hints.DMoves || strings.EqualFold(m.from, "d") && m.count > 0 && scale.DefaultLabels.Is(m.to) && len(m.to) > 2
	}
	s, err := scale.New(t, labels, hints)
	if err != nil {
		return Data{}, scale.Locate(t, err, t.Rows)
	}
	b, err := newMatrices(t, s, periods, selection)
	if err != nil {
		return Data{}, err
	}
	type cell struct {
		period   table.Period
		sector   int
		from, to string
	}
	seen := map[cell]table.Row{}
	for _, m := range moves {
		if s.State[m.from] < 0 {
			t.Say("rows from default or withdrawal dropped")
			continue
		}
		sector, err := b.add(m.sector, m.period, s.State[m.from], s.State[m.to], m.count)
		if err != nil {
			return Data{}, err
		}
		if key := (cell{m.period, sector, m.from, m.to}); unique && sector >= 0 {
			if earlier, repeated := seen[key]; repeated {
				return Data{}, t.Fault(m.row, -1, fmt.Sprintf("the moves from %s in the period %s appear twice for %s; they are also at %s",
					m.from, m.period, table.Quote(b.sectors.List[sector]), t.Place(earlier)))
			}
			seen[key] = m.row
		}
	}
	return b.finish(t)
}

// matrices collects counts by sector and period.
type matrices struct {
	scale     *scale.Scale
	axis      panel.Axis
	sectors   panel.Names
	histories []migrations.History
	cells     int
}

func newMatrices(t *table.Table, s *scale.Scale, periods []table.Period, selection panel.Range) (*matrices, error) {
	a, err := panel.NewAxis(t, periods, selection)
	return &matrices{scale: s, axis: a}, err
}

// add counts a move from a live grade, and returns its sector, or −1 if its
// period is not selected.
func (b *matrices) add(sector string, period table.Period, from, to int, count float64) (int, error) {
	t, selected := b.axis.Index[period]
	if !selected {
		return -1, nil
	}
	if sector == "" {
		sector = panel.Ungrouped
	}
	g, grades := b.sectors.Add(sector), len(b.scale.Grades)
	if g == panel.MaxGroups {
		return 0, panel.TooManyGroups()
	} else if g == len(b.histories) {
		b.histories = append(b.histories, make(migrations.History, len(b.axis.Periods)))
	}
	if b.histories[g][t] == nil {
		if b.cells += grades * (grades + 1); b.cells > panel.MaxCells {
			return 0, panel.OverLimit("the matrices have more than the limit of 25,000,000 cells")
		}
		b.histories[g][t] = migrations.NewMatrix(grades)
	}
	if to == scale.Defaulted {
		to = grades
	}
	if to != scale.Withdrawn {
		b.histories[g][t][from][to] += count
	}
	return g, nil
}

func (b *matrices) finish(t *table.Table) (Data, error) {
	if b.histories == nil {
		return Data{}, errors.New("no obligor starts a selected period in a live grade")
	}
	b.axis.Describe(t, len(b.histories), "sector")
	t.Say(table.Several(len(b.scale.Grades), "grade"))
	var first, last [2]float64 // defaults and obligors
	for _, h := range b.histories {
		pooled := h.Pooled()
		best, worst := pooled[0], pooled[len(pooled)-1]
		first = [2]float64{first[0] + best[len(pooled)], first[1] + floats.Sum(best)}
		last = [2]float64{last[0] + worst[len(pooled)], last[1] + floats.Sum(worst)}
	}
	if first[0]*last[1] > last[0]*first[1] && !b.scale.Agency {
		t.Note("The first grade defaults more often than the last. If the scale runs worst first, reverse the order of grades.")
	}
	return Data{Periods: b.axis.Periods, Sectors: b.sectors.List, Grades: b.scale.Grades, Histories: b.histories}, nil
}
