// Package scale orders the grades of a rating scale, and knows the agencies' spellings.
package scale

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Where a rating leads, besides the live grades from 0 up.
const (
	Defaulted = -1 - iota
	Withdrawn
)

// The labels of the two ways to leave the live grades.
const (
	DefaultLabels table.Vocabulary = "d|sd|rd|ld|def|default|defaults|defaulted|ausfall|defaut|incumplimiento|impago|insolvenza|" +
		"d sd|sd d|d default|default d"
	WithdrawnLabels table.Vocabulary = "nr|n r|wr|wd|withdrawn|withdrawal|withdrawals|not rated|unrated|nr wr|wr nr|zuruckgezogen|" +
		"retire|retirado|ritirato|paid off|matured"
)

var agencyLetters = map[string]int{
	"aaa": 0, "aa": 1, "a": 2, "bbb": 3, "baa": 3, "bb": 4, "ba": 4, "b": 5, "ccc": 6, "caa": 6, "cc": 7, "ca": 7, "c": 8,
}

// AgencyGrade places a label on the S&P, Fitch and Moody's scales. rank is ten
// times the letter grade's position, plus 1 to 3 for the notch. letters is the
// label without its notch.
func AgencyGrade(label string) (rank int, letters string, ok bool) {
	label = strings.NewReplacer("−", "-", "–", "-", "(sf)", "", "(P)", "").Replace(label)
	label = strings.TrimSpace(strings.TrimSuffix(strings.TrimRight(label, " ."), "sf"))
	end := strings.IndexFunc(label+" ", func(r rune) bool { return !strings.ContainsRune("aAbBcC", r) })
	letter, ok := agencyLetters[strings.ToLower(label[:end])]
	switch rest := strings.ToLower(strings.Trim(label[end:], " ()")); rest {
	case "", "2":
		return 10*letter + 2, label[:end], ok
	case "+", "1", "high":
		return 10*letter + 1, label[:end], ok
	case "-", "3", "low":
		return 10*letter + 3, label[:end], ok
	default: // a band, such as Caa-C or CCC/C
		band := table.Vocabulary("c|cc|ca|to c|cc c|ca c|and below|below|or below|and lower").Is(rest)
		return 10*letter + 2, label, ok && band && letter >= 6
	}
}

// GradeKey is the same for all spellings of one grade, also across agencies.
func GradeKey(label string) string {
	if rank, _, ok := AgencyGrade(label); ok {
		return string(rune(0x100 + rank))
	}
	return table.Fold(label)
}

// LetterKey is the GradeKey of a label without its notch.
func LetterKey(label string) string {
	if _, letters, ok := AgencyGrade(label); ok {
		label = letters
	}
	return GradeKey(label)
}

// Scale is an ordered rating scale with what each label in the data means.
type Scale struct {
	Grades []string
	State  map[string]int // by label as written
	Agency bool
}

// Hints is what the layout knows besides the labels.
type Hints struct {
	Merge   bool // notches become letter grades unless the user says otherwise
	Ordered bool // the labels come in the file's own order of grades
	DMoves  bool // obligors leave the grade D
}

// New orders the labels, which are distinct and in order of appearance.
func New(t *table.Table, labels []string, hints Hints) (*Scale, error) {
	s := &Scale{State: map[string]int{}}
	var live, defaults []string
	var left bool
	for _, label := range labels {
		switch {
		case WithdrawnLabels.Is(label):
			s.State[label], left = Withdrawn, true
		case DefaultLabels.Is(label) && !strings.HasSuffix(label, "+") && !strings.HasSuffix(label, "-"):
			defaults = append(defaults, label)
		default:
			live = append(live, label)
		}
	}
	if left {
		t.Note("Obligors whose rating was withdrawn leave their cohort, so the probabilities are among those still rated.")
	}
	isAgency := func(label string) bool { _, _, ok := AgencyGrade(label); return ok }
	typical := slices.DeleteFunc(slices.Clone(live), func(label string) bool {
		_, letters, ok := AgencyGrade(label)
		return !ok || len(letters) < 2
	})
	odd := slices.IndexFunc(live, func(l string) bool { return !isAgency(l) })
	if odd >= 0 && len(typical) >= 3 && !t.Overridden("grades") && !t.Overridden("default") {
		t.Guess("grades", "Grades, best first", strings.Join(live, ", "))
		t.Guess("default", "Labels that mean default", strings.Join(defaults, ", "))
		return nil, &unknownGrade{live[odd]}
	}
	s.Agency = len(typical) > 0 && !slices.ContainsFunc(live, func(l string) bool { return !isAgency(l) })
	if !s.Agency {
		// On a bank's own scale D is a grade if there is an E, or another word for default.
		beyond := slices.ContainsFunc(live, func(l string) bool { return strings.EqualFold(l, "e") })
		other := slices.ContainsFunc(defaults, func(l string) bool { return len(l) > 2 })
		if beyond || hints.DMoves || other && slices.ContainsFunc(live, func(l string) bool { return strings.EqualFold(l, "c") }) {
			defaults = slices.DeleteFunc(defaults, func(l string) bool { return strings.EqualFold(l, "d") })
		}
	}
	for _, label := range labels {
		meant := listed(t.Guess("default", "Labels that mean default", cmp.Or(strings.Join(defaults, ", "), "none")))
		if slices.ContainsFunc(meant, func(d string) bool { return strings.EqualFold(d, label) }) {
			s.State[label] = Defaulted
		}
	}
	live = slices.DeleteFunc(slices.Clone(labels), func(label string) bool { _, placed := s.State[label]; return placed })
	return s, s.order(t, live, hints)
}

// unknownGrade is a label that does not belong on an agency's scale.
type unknownGrade struct{ label string }

func (e *unknownGrade) Error() string {
	return table.Quote(e.label) + " is not a grade of the agency scale that the other ratings use; " +
		"correct it, or give the order of grades under “How it was read”"
}

func listed(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (s *Scale) order(t *table.Table, live []string, hints Hints) error {
	name := func(label string) string { return label }
	if s.Agency {
		rank := func(label string) int { r, _, _ := AgencyGrade(label); return r }
		letters := func(label string) string { _, l, _ := AgencyGrade(label); return l }
		slices.SortStableFunc(live, func(a, b string) int { return rank(a) - rank(b) })
		guess := map[bool]string{true: "merged", false: "kept"}[hints.Merge]
		if slices.ContainsFunc(live, func(l string) bool { return letters(l) != l }) &&
			t.Guess("notches", "Notches", guess, "merged", "kept") == "merged" {
			name = letters
			t.Say("notches merged")
		}
	} else if !hints.Ordered {
		slices.SortStableFunc(live, naturalOrder)
	}
	var guess []string
	for _, label := range live {
		if !slices.ContainsFunc(guess, func(g string) bool { return GradeKey(g) == GradeKey(name(label)) }) {
			guess = append(guess, name(label))
		}
	}
	if s.Grades = guess; t.Overridden("grades") {
		s.Grades = listed(t.Guess("grades", "Grades, best first", ""))
	} else if t.Guess("grades", "Grades, best first", strings.Join(guess, ", ")); !s.Agency {
		t.Note("This is not an agency scale. The grades were taken, best first, as " + strings.Join(guess, ", ") +
			"; change the order if that is wrong.")
	}
	const size = "a rating scale must have between 1 and 60 grades"
	if len(s.Grades) == 0 {
		return errors.New(size)
	} else if len(s.Grades) > panel.MaxGrades {
		return panel.OverLimit(size)
	}
	for _, label := range live {
		g := slices.IndexFunc(s.Grades, func(g string) bool { return GradeKey(g) == GradeKey(name(label)) })
		if s.State[label] = g; g < 0 {
			return errors.New("the grade " + table.Quote(label) + " is in the data but not in the given order of grades")
		}
	}
	return nil
}

// naturalOrder sorts R2 before R10.
func naturalOrder(a, b string) int {
	return slices.CompareFunc(table.Words(a), table.Words(b), func(x, y table.Word) int {
		if table.IsNumber(x.Text) && table.IsNumber(y.Text) && len(x.Text) != len(y.Text) {
			return len(x.Text) - len(y.Text)
		}
		return strings.Compare(x.Text, y.Text)
	})
}

// Locate turns an error of New about an unknown grade into a refusal at the first of the rows that holds it.
func Locate(t *table.Table, err error, rows []table.Row) error {
	unknown, ok := errors.AsType[*unknownGrade](err)
	if !ok {
		return err
	}
	for _, r := range rows {
		if c := slices.Index(r.Cells, unknown.label); c >= 0 {
			return t.Refuse(report.Unmapped, r, c, err.Error())
		}
	}
	return &report.Problem{Message: err.Error(), Cause: report.Unmapped}
}
