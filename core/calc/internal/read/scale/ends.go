package scale

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// sorting parts the labels into grades, defaults and exits, and orders the grades.
type sorting struct {
	*table.Table
	hints           Hints
	flows           flows
	labels          []string // without their marks
	given           []string // the user's order of grades
	defaults, exits []string
}

func (s *sorting) live() []string { return without(s.labels, slices.Concat(s.defaults, s.exits)...) }

func (s *sorting) agency() bool {
	live := s.live()
	return slices.ContainsFunc(live, typicalOfAgency) && len(those(live, isAgency)) == len(live)
}

// chosen returns the labels that an override lists.
func (s *sorting) chosen(key string) []string {
	list := listed(s.Override(key), s.labels)
	return those(s.labels, func(label string) bool {
		return slices.ContainsFunc(list, func(item string) bool {
			return strings.EqualFold(item, label) || strings.EqualFold(Plain(item), label)
		})
	})
}

// findEnds decides which labels mean default and which an exit, and records that.
func (s *sorting) findEnds() error {
	s.exits = those(s.labels, func(l string) bool { return plainWithdrawals.Is(l) || MeansExit(l) && !holds(s.given, l) })
	if s.Overridden(exitsKey) {
		s.exits = s.chosen(exitsKey)
	}
	var err error
	if s.Overridden(defaultKey) {
		s.defaults = s.chosen(defaultKey)
		s.exits = without(s.exits, s.defaults...)
	} else {
		s.defaults = those(without(s.labels, s.exits...), func(l string) bool {
			return MeansDefault(l) && (plainDefaults.Is(l) || !holds(s.given, l))
		})
		if err = s.checkAgencyScale(); err == nil && !s.agency() {
			s.weighLetterD()
			s.findImpaired()
			s.findAbsorbing()
		}
	}
	s.Guess(defaultKey, "Labels that mean default", written(s.defaults))
	if len(s.exits) > 0 || s.Overridden(exitsKey) || !s.agency() {
		s.Guess(exitsKey, "Labels that mean an exit", written(s.exits))
	}
	return err
}

// meaning is the answer that makes some labels defaults, exits or, with any other state, grades.
func (s *sorting) meaning(state int, labels ...string) table.Answer {
	defaults, exits, text := without(s.defaults, labels...), without(s.exits, labels...), "A grade"
	switch state {
	case Defaulted:
		defaults, text = append(defaults, labels...), "Default"
	case Withdrawn:
		exits, text = append(exits, labels...), "An exit without default"
	}
	answer := table.Set(text, defaultKey, written(defaults))
	if !slices.Equal(exits, s.exits) || slices.ContainsFunc(exits, func(l string) bool { return !MeansExit(l) }) {
		answer.Overrides[exitsKey] = written(exits)
	}
	return answer
}

// checkAgencyScale refuses a label that stands among an agency's grades and is none of them.
func (s *sorting) checkAgencyScale() error {
	live := s.live()
	odd := those(live, func(l string) bool { return !isAgency(l) })
	if len(odd) == 0 || len(those(live, typicalOfAgency)) < 3 || s.Overridden(gradesKey) {
		return nil
	}
	s.Guess(gradesKey, gradesLabel, written(live))
	s.Ask("What does "+table.Quote(odd[0])+" mean, if it is not mistyped?", s.meaning(Withdrawn, odd[0]), s.meaning(Defaulted, odd[0]))
	return &unknownGrade{odd[0]}
}

// weighLetterD makes D a grade of a bank's own letters if there is an E or another word for default, and asks if many leave it.
func (s *sorting) weighLetterD() {
	d, live := those(s.defaults, func(l string) bool { return strings.EqualFold(l, "d") }), s.live()
	if len(d) == 0 {
		return
	}
	other := slices.ContainsFunc(s.defaults, func(l string) bool { return len(l) > 2 })
	back := s.flows.between(d, live)
	switch {
	case s.hints.DMoves || holds(live, "e") || holds(live, "d+") || holds(live, "d-") || other && holds(live, "c"):
		s.defaults = without(s.defaults, d...)
	case holds(live, "c") && back >= 3 && back > 0.1*s.flows.between(d, s.labels):
		s.Ask("“D” was taken as default, but many obligors move from it to better grades, so it could be an ordinary grade.",
			s.meaning(Defaulted, d...), s.meaning(0, d...))
	}
}

// findImpaired adds the states that their family counts as default, such as Stage 3.
func (s *sorting) findImpaired() {
	live := s.live()
	for _, f := range families {
		members := f.members(live)
		if f.name == "" || len(members) < max(2, len(live)-1) || f.signaled != nil && !f.signaled(members, s.hints.Title) {
			continue
		}
		impaired := those(members, func(l string) bool { p, _ := f.place(l); return p.impaired && !holds(s.given, l) })
		if len(impaired) == 0 {
			return
		}
		if s.flows.between(impaired, s.defaults) == 0 {
			s.defaults = append(s.defaults, impaired...)
			s.Say(written(impaired) + " as default")
			return
		}
		s.Ask("Obligors move on from "+written(impaired)+" to "+written(s.defaults)+", so only that was taken as default. "+
			"Default could also begin at "+f.sorted(impaired)[0]+".", s.meaning(0, impaired...), s.meaning(Defaulted, impaired...))
		return
	}
}

// findAbsorbing asks about each label that nobody leaves, and takes it as default or as an exit.
func (s *sorting) findAbsorbing() {
	live := s.live()
	if len(live) > maxLabels/4+2 || s.hints.Flagged {
		return
	}
	sinks := those(live, func(l string) bool { return !holds(s.given, l) && s.flows.absorbs(l, live) })
	grades := without(live, sinks...)
	if len(sinks) == 0 || len(sinks) > 3 || len(grades) < 2 {
		return
	}
	ordered := grades
	if f, ok := familyOf(grades, s.hints.Title); ok {
		ordered = f.sorted(grades)
	} else if !s.hints.Ordered {
		ordered, _ = s.flows.ties(grades).shortest()
		ordered = s.bestFirst(ordered, slices.Concat(s.defaults, sinks))
	}
	strength := func(label string) float64 { z := s.flows.trend(ordered, []string{label}); return z * z }
	slices.SortStableFunc(sinks, func(a, b string) int { return int(1000 * (strength(b) - strength(a))) })
	var found []string
	for _, label := range sinks {
		switch inner, best, worst := s.standing(label, ordered); {
		case inner, best && s.flows.trend(ordered, []string{label}) > -2 && label != "0" && len(s.defaults) > 0:
			continue
		case len(s.defaults) == 0 && (!best || s.flows.trend(ordered, []string{label}) < -2):
			s.defaults = append(s.defaults, label)
		case worst || best && label != "0":
			continue
		default:
			s.exits = append(s.exits, label)
		}
		found = append(found, label)
	}
	for _, label := range found {
		taken, other, text := Defaulted, Withdrawn, "default. It could also be an ordinary grade, or an exit."
		if slices.Contains(s.exits, label) {
			taken, other, text = Withdrawn, Defaulted, "an exit. It could also be an ordinary grade, or default."
		}
		s.Ask("No obligor ever leaves "+table.Quote(label)+" for another grade, so it was taken as "+text,
			s.meaning(taken, label), s.meaning(0, label), s.meaning(other, label))
	}
}

// standing says where a label's own spelling puts it among ordered grades. A code such as 99 stands nowhere.
func (s *sorting) standing(label string, ordered []string) (inner, best, worst bool) {
	all := append(slices.Clone(ordered), label)
	f, ok := familyOf(all, s.hints.Title)
	if !ok {
		// A matrix that gives it a row of its own has placed it.
		own := s.hints.Ordered && s.flows.between([]string{label}, s.labels) > 0
		return false, false, own
	}
	at := slices.Index(f.sorted(all), label)
	code := len(label) > 1 && strings.Trim(label, "9") == ""
	return at > 0 && at < len(ordered), at == 0, at == len(ordered) && !code
}
