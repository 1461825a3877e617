package roles

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// layoutKey is the key of the guess among layouts.
const layoutKey = "layout"

// Resolve gives the columns their roles, under the layout that the evidence
// favours. It records each role as a guess, names its column in the summary, and
// asks wherever another reading comes near and gives other data. It refuses a
// table in which a needed role has no column, or two that are equally good.
func Resolve(f *table.Frame, layouts ...*Layout) (Mapping, error) {
	mappings := chooseLayout(f, layouts)
	best := mappings[0]
	record(f, best, layouts)
	if err := checkChoices(f, best); err != nil {
		return best, err
	}
	if role, lacks := best.lacking(); lacks {
		return best, unfilledRole(f, best, role)
	}
	asked := map[string]bool{}
	for _, role := range best.Layout.Roles {
		rivals := rivalsFor(f, role, mappings)
		if len(rivals) == 0 || asked[role.Name] {
			continue
		}
		answers := []table.Answer{answer(f, role, best, rivals...)}
		for _, rival := range rivals {
			answers = append(answers, answer(f, role, rival, best))
			// Two roles that trade columns are one question.
			if c := rival.Column(role.Name); c >= 0 && best.Column(role.Name) == rival.Column(best.Roles[c]) {
				asked[best.Roles[c]] = true
			}
		}
		if role.Needed && rivals[0].Score == best.Score {
			return best, f.Undecided(tieText(f, role, best, rivals), answers...)
		}
		f.Ask(questionText(f, role, best, rivals), answers...)
	}
	return best, nil
}

// chooseLayout returns the best layout's mappings, and asks if another layout comes near.
func chooseLayout(f *table.Frame, layouts []*Layout) []Mapping {
	var all [][]Mapping
	var names []string
	for _, l := range layouts {
		all, names = append(all, Weigh(f, l)), append(names, l.Name)
	}
	if len(all) == 1 {
		return all[0]
	}
	slices.SortStableFunc(all, func(a, b []Mapping) int { return cmp.Compare(b[0].Score, a[0].Score) })
	first := all[0][0]
	near := []string{first.Layout.Name}
	for _, mappings := range all[1:] {
		if m := mappings[0]; m.Complete() && m.Score > first.Score-margin {
			near = append(near, m.Layout.Name)
		}
	}
	if len(near) > 1 {
		f.Doubt("The table was read as "+near[0]+", but it could be "+strings.Join(near[1:], " or ")+".", layoutKey, near...)
	}
	chosen := f.Guess(layoutKey, "Layout", first.Layout.Name, names...)
	return all[slices.IndexFunc(all, func(m []Mapping) bool { return m[0].Layout.Name == chosen })]
}

func record(f *table.Frame, m Mapping, layouts []*Layout) {
	var choices []string
	for _, l := range append([]*Layout{m.Layout}, layouts...) {
		for _, r := range l.Roles {
			if !slices.Contains(choices, r.Name) {
				choices = append(choices, r.Name)
			}
		}
	}
	for _, r := range m.Layout.Roles {
		if columns := m.Columns(r.Name); columns != nil {
			f.Say(r.noun() + " from " + names(f, columns))
		}
		if !r.Many {
			f.Reading.Preview.Sole = append(f.Reading.Preview.Sole, r.Name)
		}
	}
	f.Roles(slices.Clone(m.Roles), choices...)
}

// checkChoices refuses overrides that cannot all be obeyed.
func checkChoices(f *table.Frame, m Mapping) error {
	for c, role := range m.Roles {
		if chosen := f.Override(Key(c)); chosen != "" && chosen != Ignore && chosen != role {
			return &report.Problem{Cause: report.Unmapped,
				Message: f.Name(c) + " is set to " + table.Quote(chosen) + ", which has no place in a table read as " + m.Layout.Name}
		}
	}
	for _, r := range m.Layout.Roles {
		columns := m.Columns(r.Name)
		if r.Many || len(columns) < 2 {
			continue
		}
		var answers []table.Answer
		for _, keep := range columns {
			a := table.Answer{Label: f.Name(keep), Overrides: map[string]string{}}
			for _, c := range columns {
				a.Overrides[Key(c)] = Ignore
			}
			a.Overrides[Key(keep)] = r.Name
			answers = append(answers, a)
		}
		return f.Undecided("only one column can be the "+r.Name+", but that is set for "+names(f, columns), answers...)
	}
	return nil
}

// unfilledRole is the refusal that names the role, and the columns that could not serve.
func unfilledRole(f *table.Frame, m Mapping, role Role) error {
	var left []int
	var answers []table.Answer
	for c, column := range f.Columns {
		if m.Roles[c] != "" || column.Empty {
			continue
		}
		left = append(left, c)
		if role.weigh(column) > Impossible/2 {
			answers = append(answers, table.Set(f.Name(c), Key(c), role.Name))
		}
	}
	text := "no column was recognised as the " + role.Name + ", and every column has another role"
	if left != nil {
		text = "no column was recognised as the " + role.Name + " among " + names(f, left)
	}
	if answers != nil {
		listed := min(len(answers), mostCandidates)
		f.Ask("Which column is the "+role.Name+"?"+moreText(len(answers)-listed), answers[:listed]...)
	}
	return AskMapping(text)
}

// rivalsFor returns the best mapping for each other column that could have a role and would give other data.
func rivalsFor(f *table.Frame, role Role, mappings []Mapping) (rivals []Mapping) {
	if role.Many {
		return nil
	}
	best := mappings[0]
	seen := []int{best.Column(role.Name)}
	for _, m := range mappings[1:] {
		c := m.Column(role.Name)
		usedOrNot := c < 0 || seen[0] < 0
		if !m.Complete() || usedOrNot && m.Score <= best.Score-doubt ||
			slices.ContainsFunc(seen, func(k int) bool { return role.same(f, k, c) }) {
			continue
		}
		seen, rivals = append(seen, c), append(rivals, m)
	}
	return rivals
}

func (r Role) same(f *table.Frame, a, b int) bool {
	if a == b || a < 0 || b < 0 {
		return a == b
	}
	return !slices.ContainsFunc(f.Body, func(row table.Row) bool { return row.Cell(a) != row.Cell(b) }) || r.Same != nil && r.Same(f, a, b)
}

// answer selects a mapping against others: it sets the role's own column, and those that the others give it.
func answer(f *table.Frame, role Role, m Mapping, others ...Mapping) table.Answer {
	if c := m.Column(role.Name); c >= 0 {
		a := table.Set(f.Name(c), Key(c), role.Name)
		for _, other := range others {
			if k := other.Column(role.Name); k >= 0 && m.Roles[k] != "" {
				a.Overrides[Key(k)] = m.Roles[k]
			}
		}
		return a
	}
	a := table.Answer{Label: "No " + role.Name, Overrides: map[string]string{}}
	for _, other := range others {
		k := other.Column(role.Name)
		a.Overrides[Key(k)] = cmp.Or(m.Roles[k], Ignore)
	}
	return a
}

func names(f *table.Frame, columns []int) string {
	var list []string
	for _, c := range columns {
		list = append(list, f.Name(c))
	}
	return table.List(list)
}

func rivalNames(f *table.Frame, role Role, rivals []Mapping) string {
	var list []string
	for _, m := range rivals {
		if c := m.Column(role.Name); c >= 0 {
			list = append(list, f.Name(c))
		} else {
			list = append(list, "no column at all")
		}
	}
	return strings.Join(list, " or ")
}

func questionText(f *table.Frame, role Role, best Mapping, rivals []Mapping) string {
	taken := "no column"
	if c := best.Column(role.Name); c >= 0 {
		taken = f.Name(c)
	}
	return "Which column is the " + role.Name + "? The reader took " + taken + ", but it could be " + rivalNames(f, role, rivals) + "." +
		moreText(unlisted(f, role, best, rivals))
}

func tieText(f *table.Frame, role Role, best Mapping, rivals []Mapping) string {
	text := "the " + role.Name + " could as well be " + f.Name(best.Column(role.Name)) + " as " + rivalNames(f, role, rivals)
	if more := unlisted(f, role, best, rivals); more > 0 {
		text += " or " + table.Several(more, "other column")
	}
	return text
}

// unlisted counts the unused columns that suit a role nearly as well as the one taken, but for which a question has no room.
func unlisted(f *table.Frame, role Role, best Mapping, rivals []Mapping) (more int) {
	if len(rivals)+1 < mostCandidates {
		return 0
	}
	least := role.threshold() - doubt
	if c := best.Column(role.Name); c >= 0 {
		least = max(least, role.weigh(f.Columns[c])-margin)
	}
	for c, column := range f.Columns {
		listed := slices.ContainsFunc(rivals, func(m Mapping) bool { return m.Column(role.Name) == c })
		if !listed && best.Roles[c] == "" && !f.Overridden(Key(c)) && role.weigh(column) > least {
			more++
		}
	}
	return more
}

func moreText(more int) string {
	if more == 0 {
		return ""
	}
	return " The answers leave out " + table.Several(more, "other column") + " that it could be."
}
