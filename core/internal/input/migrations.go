package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/table"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// Migrations is migration matrices by sector, on one time axis and one scale.
type Migrations struct {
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

// ReadMigrations reads count matrices in any layout, or rating histories.
func ReadMigrations(t *table.Table, selection Range) (Migrations, error) {
	if blocks := findBlocks(t); blocks != nil {
		return readBlocks(t, blocks, selection)
	}
	f, err := t.Frame(false)
	if err != nil {
		return Migrations{}, err
	}
	roles := guessListRoles(f)
	f.Roles(roles, rolePeriod, roleQuarter, roleSector, roleFrom, roleTo, roleCount, roleObligor, roleRating)
	has := func(role string) bool { return slices.Contains(roles, role) }
	switch {
	case has(roleFrom) && has(roleTo):
		return readMoves(f, roles, selection)
	case has(roleObligor) && has(roleRating) && has(rolePeriod):
		return readHistories(f, roles, selection)
	}
	return Migrations{}, askMapping("this is neither a matrix with a column for each grade, a list of from, to and count, nor a history of obligor, date and rating")
}

// The roles in a list of moves or of rating actions.
const (
	roleSector  = "sector"
	roleFrom    = "from"
	roleTo      = "to"
	roleCount   = "count"
	roleObligor = "obligor"
	roleRating  = "rating"
)

const (
	fromWords table.Vocabulary = "from|start*|initial|begin*|previous|prev|old|bop|origin*|von|anfang*|alt|depart|debut|desde|inicial|origen|da|iniziale|partenza"
	toWords   table.Vocabulary = "to|end*|final*|next|new|eop|destination|nach|neu|vers|arrivee|fin|hasta|destino|arrivo"
	idWords   table.Vocabulary = "id|obligor*|issuer*|customer*|client*|borrower*|counterpart*|company|firm|name|entity|isin|cusip|lei|ticker|kunde*|kreditnehmer*|emittent*|emetteur|emisor|deudor|debitore"
)

// holdsRatings reports whether most of a column's first cells are agency ratings.
func holdsRatings(f *table.Frame, c int) bool {
	rows, rated := f.Body[:min(len(f.Body), 50)], 0
	for _, r := range rows {
		if _, _, ok := agencyGrade(r.Cell(c)); ok || defaultLabels.Is(r.Cell(c)) || withdrawnLabels.Is(r.Cell(c)) {
			rated++
		}
	}
	return 3*rated > 2*len(rows)
}

func guessListRoles(f *table.Frame) []string {
	roles := make([]string, len(f.Columns))
	claimPeriod(f, roles, func(title string) bool { return idWords.In(title) || sizeWords.Is(title) })
	grade := func(words table.Vocabulary) func(table.Column) bool {
		return func(c table.Column) bool { return words.In(c.Title) && !c.Periods }
	}
	claim(f, roles, roleSector, titled(sectorWords))
	from, to := claim(f, roles, roleFrom, grade(fromWords)), claim(f, roles, roleTo, grade(toWords))
	var rated []int
	for c := range f.Columns {
		if title := f.Columns[c].Title; roles[c] == "" && holdsRatings(f, c) && (!idWords.In(title) || ratingWords.In(title)) {
			rated = append(rated, c)
		}
	}
	switch {
	case from >= 0 && to >= 0:
	case from >= 0 && rated != nil:
		roles[rated[0]] = roleTo
	case to >= 0 && rated != nil:
		roles[rated[0]] = roleFrom
	case len(rated) == 2 && !slices.ContainsFunc(f.Columns, titled(idWords)):
		roles[rated[0]], roles[rated[1]] = roleFrom, roleTo
	case rated != nil:
		roles[rated[0]] = roleRating
	default:
		claim(f, roles, roleRating, titled(ratingWords))
	}
	if slices.Contains(roles, roleRating) {
		if claim(f, roles, roleObligor, titled(idWords)) < 0 {
			claim(f, roles, roleObligor, func(c table.Column) bool { return !c.Counter && (c.Whole || !c.Values) && f.Head == nil })
		}
	} else if claim(f, roles, roleCount, func(c table.Column) bool {
		return c.Values && !c.Counter && (sizeWords.In(c.Title) || obligorWords.In(c.Title) && strings.HasSuffix(table.Fold(c.Title), "s"))
	}) < 0 {
		claim(f, roles, roleCount, func(c table.Column) bool {
			return c.Values && !c.Counter && !c.Periods && !idWords.In(c.Title) && (c.Title != "" || f.Head == nil)
		})
	}
	if f.Head == nil {
		claim(f, roles, roleSector, func(c table.Column) bool { return !c.Values })
	}
	return roles
}

// readMoves reads rows of period, sector, from, to and count. Without a count
// each row is one obligor.
func readMoves(f *table.Frame, roles []string, selection Range) (Migrations, error) {
	sector, from, to, counted := slices.Index(roles, roleSector), slices.Index(roles, roleFrom), slices.Index(roles, roleTo), slices.Index(roles, roleCount)
	periods := slices.Repeat([]table.Period{{Unit: table.Index, N: 1}}, len(f.Body))
	if slices.Contains(roles, rolePeriod) {
		var err error
		if periods, err = readPeriods(f, roles); err != nil {
			return Migrations{}, err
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
			return Migrations{}, err
		}
		if counted >= 0 {
			n, err := count(f.Table, r, counted, "a number of obligors")
			if err != nil {
				return Migrations{}, err
			} else if math.IsNaN(n) {
				return Migrations{}, f.Fault(r, counted, "the count is missing; enter 0 for none")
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

// locate gives an unknown grade's refusal its place.
func locate(t *table.Table, err error, rows []table.Row) error {
	if unknown, ok := errors.AsType[*unknownGrade](err); ok {
		for _, r := range rows {
			if c := slices.Index(r.Cells, unknown.label); c >= 0 {
				return t.Fault(r, c, err.Error())
			}
		}
	}
	return err
}

// assemble adds moves up into matrices. header holds the grades in the file's
// order where it has one; with unique, no move may be listed twice.
func assemble(t *table.Table, moves []move, header []string, selection Range, unique bool) (Migrations, error) {
	hints, labels := scaleHints{ordered: header != nil}, slices.Clone(header)
	periods := make([]table.Period, len(moves))
	for i, m := range moves {
		for _, label := range []string{m.from, m.to} {
			if !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
		if len(labels) > 4*maxGrades {
			return Migrations{}, errors.New("the data have more than the limit of 60 grades")
		}
		periods[i], hints.dMoves = m.period, hints.dMoves || strings.EqualFold(m.from, "d") && m.count > 0 && defaultLabels.Is(m.to) && len(m.to) > 2
	}
	s, err := newScale(t, labels, hints)
	if err != nil {
		return Migrations{}, locate(t, err, t.Rows)
	}
	b, err := newMatrices(t, s, periods, selection)
	if err != nil {
		return Migrations{}, err
	}
	type cell struct {
		period   table.Period
		sector   int
		from, to string
	}
	seen := map[cell]table.Row{}
	for _, m := range moves {
		if s.state[m.from] < 0 {
			t.Say("rows from default or withdrawal dropped")
			continue
		}
		sector, err := b.add(m.sector, m.period, s.state[m.from], s.state[m.to], m.count)
		if err != nil {
			return Migrations{}, err
		}
		if key := (cell{m.period, sector, m.from, m.to}); unique && sector >= 0 {
			if earlier, repeated := seen[key]; repeated {
				return Migrations{}, t.Fault(m.row, -1, fmt.Sprintf("the moves from %s in the period %s appear twice for %s; they are also at %s",
					m.from, m.period, table.Quote(b.sectors.list[sector]), t.Place(earlier)))
			}
			seen[key] = m.row
		}
	}
	return b.finish(t)
}

// matrices collects counts by sector and period.
type matrices struct {
	scale     *scale
	axis      axis
	sectors   names
	histories []migrations.History
	cells     int
}

func newMatrices(t *table.Table, s *scale, periods []table.Period, selection Range) (*matrices, error) {
	a, err := newAxis(t, periods, selection)
	return &matrices{scale: s, axis: a}, err
}

// add counts a move from a live grade, and returns its sector, or −1 if its
// period is not selected.
func (b *matrices) add(sector string, period table.Period, from, to int, count float64) (int, error) {
	t, selected := b.axis.index[period]
	if !selected {
		return -1, nil
	}
	if sector == "" {
		sector = Ungrouped
	}
	g, grades := b.sectors.add(sector), len(b.scale.grades)
	if g == maxGroups {
		return 0, errManyGroups
	} else if g == len(b.histories) {
		b.histories = append(b.histories, make(migrations.History, len(b.axis.periods)))
	}
	if b.histories[g][t] == nil {
		if b.cells += grades * (grades + 1); b.cells > maxCells {
			return 0, errors.New("the matrices have more than the limit of 25,000,000 cells")
		}
		b.histories[g][t] = migrations.NewMatrix(grades)
	}
	if to == defaulted {
		to = grades
	}
	if to != withdrawn {
		b.histories[g][t][from][to] += count
	}
	return g, nil
}

func (b *matrices) finish(t *table.Table) (Migrations, error) {
	if b.histories == nil {
		return Migrations{}, errors.New("no obligor starts a selected period in a live grade")
	}
	b.axis.describe(t, len(b.histories), "sector")
	t.Say(table.Several(len(b.scale.grades), "grade"))
	var first, last [2]float64 // defaults and obligors
	for _, h := range b.histories {
		pooled := h.Pooled()
		best, worst := pooled[0], pooled[len(pooled)-1]
		first, last = [2]float64{first[0] + best[len(pooled)], first[1] + floats.Sum(best)}, [2]float64{last[0] + worst[len(pooled)], last[1] + floats.Sum(worst)}
	}
	if first[0]*last[1] > last[0]*first[1] && !b.scale.agency {
		t.Note("The first grade defaults more often than the last. If the scale runs worst first, reverse the order of grades.")
	}
	return Migrations{Periods: b.axis.periods, Sectors: b.sectors.list, Grades: b.scale.grades, Histories: b.histories}, nil
}
