package defaultdata

import (
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

const ownerWords table.Vocabulary = "loan|account|contract|facility|obligor|borrower|customer|client|counterparty|issuer|firm|company|" +
	"name|entity|kunde*|konto*|vertrag*|kredit|darlehen*|kreditnehmer*|contrat|pret|dossier|emprunteur|cliente|contrato|prestamo|" +
	"contratto|pratica|debitore|deudor"

// loanLayout is the layout of a row a loan and period, or of so many loans a row.
func (s *survey) loanLayout() *roles.Layout {
	layout := &roles.Layout{Name: layoutLoans}
	counted := s.apart && (len(s.sizeEvidence()) > 0 || s.kinds(terms.RoleSurvivors, true) != nil) &&
		!slices.ContainsFunc(s.labels, s.namesLoans)
	titledRates := s.apart && slices.ContainsFunc(s.kinds(terms.RoleRate, true), func(c int) bool { return !s.measures[c].Aside })
	var best roles.Score
	for _, score := range s.events {
		best = max(best, score)
	}
	switch {
	case counted || titledRates && best <= roles.Telling || best <= roles.Telling && s.kinds(terms.RoleDefaults, false) != nil:
		layout.Prior = -withCounts
	case best > 0:
		layout.Prior = proven + withCounts
	default:
		layout.Prior = -withSizes
	}
	period := s.period
	period.Needed = true
	layout.Roles = []roles.Role{
		period, s.partRole(), s.events.sole(terms.RoleFlag),
		{Name: terms.RoleID, Values: s.idScore, Same: roles.SameGrouping},
		{Name: roles.Sector, Values: s.sectorScore, Same: roles.SameGrouping},
		{Name: roles.Rating, Values: s.ratingScore, Same: roles.SameGrouping},
		{Name: roles.Count, Values: s.weightScore},
		{Name: roles.Group, Many: true, Values: evidence{}.of},
	}
	return layout
}

// namesLoans reports whether a column's title is that of a loan's or a customer's id.
func (s *survey) namesLoans(c int) bool {
	title := s.Columns[c].Title
	return !terms.NamesLabel(title) && (terms.KeyWords.In(title) && !s.measures[c].Outcome() || ownerWords.Spans(title))
}

func (s *survey) idScore(c table.Column) roles.Score {
	if len(s.events) == 0 || c.Distinct < 3 || c.Numbers > 0 && !c.Whole || s.events[c.Index] > 0 || slices.Contains(s.dating(), c.Index) ||
		s.measures[c.Index].Kind == terms.KindMoney || terms.NamesLabel(c.Title) {
		return roles.Impossible
	}
	const finest table.Vocabulary = "id|loan*|account*|contract*|facility|konto*|vertrag*|contrat*|pret|prestamo"
	titled := s.namesLoans(c.Index)
	switch {
	case titled && s.separates(c.Index) && finest.In(c.Title):
		return roles.Named + roles.Telling
	case titled && s.separates(c.Index):
		return roles.Named
	case titled && c.Distinct > mostStatuses:
		return roles.Worded
	case titled || c.Periods && c.Numbers == 0 || !s.separates(c.Index):
		return roles.Impossible
	case c.Numbers == 0 || c.Rising || c.Index == 0:
		return roles.Worded
	}
	return roles.Impossible
}

// couldGroup reports whether a column has few enough values to divide loans into groups.
func (s *survey) couldGroup(c table.Column) bool {
	return len(s.events) > 0 && c.Distinct > 1 && c.Distinct <= panel.MaxGroups && 2*c.Distinct <= c.Filled &&
		s.events[c.Index] <= roles.Telling &&
		(c.Numbers == 0 && !c.Periods || c.Whole && !c.Periods) && !s.namesLoans(c.Index)
}

func (s *survey) sectorScore(c table.Column) roles.Score {
	const mostUntitled = 12
	switch {
	case !s.couldGroup(c) || terms.GradeEvidence(c.Title, c.Levels) > 0:
		return roles.Impossible
	case table.Vocabulary("sector*|seg|segment*|industry|portfolio|branche|sektor|secteur|settore|group").In(c.Title):
		return roles.Named
	case roles.SectorWords.In(c.Title):
		return roles.Worded
	case c.Numbers == 0 && c.Distinct <= mostUntitled && s.events[c.Index] == 0:
		return roles.Hinted // near enough to ask
	}
	return roles.Impossible
}

func (s *survey) ratingScore(c table.Column) roles.Score {
	switch evidence := terms.GradeEvidence(c.Title, c.Levels); {
	case !s.couldGroup(c) || evidence == 0 || c.Distinct > panel.MaxGrades:
		return roles.Impossible
	case terms.GradeWords.Spans(c.Title), terms.OpeningWords.In(c.Title):
		return roles.Named + roles.Suits
	}
	return roles.Worded
}

// weightScore weighs a column as the number of loans that a row stands for. Such rows are one to a period, group and status.
func (s *survey) weightScore(c table.Column) roles.Score {
	kind := s.measures[c.Index].Kind
	if len(s.events) == 0 || !c.Whole || s.events[c.Index] > 0 || !slices.Contains(s.numeric, c.Index) || consecutive(c) ||
		s.namesLoans(c.Index) || kind != terms.RoleObligors && kind != "" {
		return roles.Impossible
	}
	key := slices.Collect(maps.Keys(s.events))
	for k, column := range s.Columns {
		if k != c.Index && s.couldGroup(column) && (column.Numbers == 0 || terms.NamesLabel(column.Title)) {
			key = append(key, k)
		}
	}
	switch {
	case !s.separates(key...) || s.datedByDay():
		return roles.Impossible
	case kind == terms.RoleObligors || table.Vocabulary("freq*|cnt|value|haufigkeit").In(c.Title):
		return roles.Named
	}
	return roles.Telling // near enough to ask
}
