package roles

import "github.com/rhoscope/rhoscope/core/calc/internal/read/table"

// Score is the weight of evidence that a column has a role. Scores add up.
type Score float64

// What a column's values can say.
const (
	Impossible Score = -1000 // they cannot be read so
	Odd        Score = -3    // they can, but such a column hardly ever looks like this
	Neutral    Score = 0
	Suits      Score = 1 // they look right, as other columns' might
	Telling    Score = 3 // hardly any other column looks like this
)

// What its title can say.
const (
	Named  Score = 6 // it is a name of the role, and no more
	Worded Score = 4 // it holds such a name
	Hinted Score = 2 // it holds a word that other columns have too
	Better Score = 2 // a qualifier marks the wanted one of several, such as "current"
	Worse  Score = -3
)

const (
	// margin is the lead that one reading needs over another to raise no question.
	margin Score = 2
	// bar is the evidence that a role needs if the table can do without it. Within
	// doubt of the bar, using the column or not is a question.
	bar, doubt Score = 2.5, 1
)

// Title lists what the title of a role's column may say.
type Title struct {
	Names  table.Vocabulary
	Hints  table.Vocabulary
	Better table.Vocabulary // counts only beside a name or hint
	Worse  table.Vocabulary // marks a like column that is not the one wanted, such as "prior"
	Never  table.Vocabulary // marks a column of another kind altogether
}

// Weigh returns the evidence of a title.
func (t Title) Weigh(title string) (score Score) {
	holds := func(words table.Vocabulary) bool { return words != "" && words.In(title) }
	switch {
	case title == "":
		return Neutral
	case holds(t.Never):
		return Impossible
	case t.Names != "" && t.Names.Spans(title):
		score = Named
	case holds(t.Names):
		score = Worded
	case holds(t.Hints):
		score = Hinted
	}
	if holds(t.Worse) {
		return score + Worse
	}
	if score > 0 && holds(t.Better) {
		return min(score, Worded) + Better
	}
	return score
}

// Role is one thing that a column can be for, with the evidence that speaks for it.
type Role struct {
	Name   string // as an override gives it; links hold it, so it never changes
	Needed bool   // the layout cannot be read without it
	Many   bool   // any number of columns may have it
	Title  Title
	// Values weighs the column's cells, and anything else but its title's words. Nil is Neutral.
	Values func(table.Column) Score
	// Same reports whether two columns give the same data in this role, so that
	// the choice is no question. Columns with equal cells always do.
	Same func(f *table.Frame, a, b int) bool
}

// noun names the role in a sentence, where a preposition cannot.
func (r Role) noun() string {
	switch r.Name {
	case "from":
		return "initial grade"
	case "to":
		return "final grade"
	}
	return r.Name
}

func (r Role) weigh(c table.Column) Score {
	if c.Empty {
		return Impossible
	}
	score := r.Title.Weigh(c.Title)
	if r.Values != nil && score > Impossible/2 {
		score += r.Values(c)
	}
	return score
}

// SameGrouping is the Same of a role that only tells rows apart, as a code and a name for one thing do.
func SameGrouping(f *table.Frame, a, b int) bool {
	forth, back := map[string]string{}, map[string]string{}
	for _, r := range f.Body {
		x, y := r.Cell(a), r.Cell(b)
		if old, seen := forth[x]; seen && old != y {
			return false
		}
		if old, seen := back[y]; seen && old != x {
			return false
		}
		forth[x], back[y] = y, x
	}
	return true
}

// Layout is one way in which a table can hold a kind of data.
type Layout struct {
	Name  string // in words, such as "a row a loan"
	Roles []Role
	// Prior is the evidence for the layout that no single column gives.
	Prior Score
	// Coherence weighs what must hold between columns, such as that defaults never
	// exceed obligors. It returns Neutral or less, and may be nil. It runs for each
	// mapping that is worth it, so it should look at a sample of the rows.
	Coherence func(Mapping) Score
}
