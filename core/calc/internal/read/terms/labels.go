package terms

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Label is what a group's name is made of.
type Label struct{ Sector, Grade string }

// The titles of columns that name groups.
const (
	GradeWords table.Vocabulary = "rating*|grade*|notation|note|calificacion|bonitat*|risk class*|risikoklasse|classe de risque|" +
		"classe di rischio|classe di merito|score band|scoreband|pd range|pd scale|pd band|pd bucket|pd class|pd klasse|masterscale|cqs"
	// The titles of a table of counts, whose columns name its groups even where fewer would tell them apart.
	BySector, ByGrade, ByGroup = "by sector", "by grade", "by group"
)

// IsAlwaysLabel reports whether a title is that of a label in a table of counts.
func IsAlwaysLabel(title string) bool {
	return title == BySector || title == ByGrade || title == ByGroup
}

// NamesLabel reports whether a title names a sector or a rating.
func NamesLabel(title string) bool {
	return roles.SectorWords.In(title) || roles.RatingWords.In(title) || GradeWords.In(title)
}

var (
	pdRange       = lex.Pattern(`^[\[(]?\d+([.,]\d+)? ?%? ?(to|bis|à|a|-|–|;|, ) ?[<≤]? ?\d+([.,]\d+)? ?%?[\])]?$`)
	numberedGrade = lex.Pattern(`(?i)^(grade|rating|class|klasse|classe|clase|cqs|pd|rk|r)[ _-]?\d{1,2}[a-c+-]?$`)
)

// AreGrades reports whether names are plainly rating grades: nearly all are of an agency's scale, numbered grades or ranges of PD.
func AreGrades(names []string) bool {
	const broad table.Vocabulary = "ig|sg|hy|investment grade|speculative grade|investmentgrade|speculativegrade|high yield"
	grades := 0
	for _, name := range names {
		_, _, agency := scale.AgencyGrade(name)
		ranged := pdRange().MatchString(name) && strings.ContainsAny(name, ".,%<")
		if agency || ranged || numberedGrade().MatchString(name) || broad.Is(name) {
			grades++
		}
	}
	return grades > 0 && 3*grades >= 2*len(names)
}

// GradeEvidence is 0 for labels that are no grades, and the higher the surer it is that they are.
func GradeEvidence(title string, names []string) (evidence int) {
	if GradeWords.In(title) && !table.Vocabulary("agency|agentur|system|model|notes").In(title) {
		evidence += 2
	}
	if AreGrades(names) {
		evidence++
	}
	return evidence
}

// LabelGroups splits groups into sector and grade. parts holds each group's labels, under the titles given.
func LabelGroups(titles []string, parts [][]string) (labels []Label, graded bool) {
	grade, best, rank := len(titles)-1, 0, -1
	for k, title := range titles {
		var names panel.Names
		for _, p := range parts {
			names.Add(p[k])
		}
		evidence := GradeEvidence(title, names.List)
		own := 2 * evidence
		if !roles.SectorWords.In(title) {
			own++
		}
		if own >= rank {
			grade, best, rank = k, evidence, own
		}
	}
	var sectors, grades panel.Names // so that each has one spelling
	for _, p := range parts {
		label := Label{Sector: panel.Ungrouped, Grade: GroupName(p)}
		if len(p) > 1 {
			sector, at := sectors.Add(GroupName(slices.Delete(slices.Clone(p), grade, grade+1))), grades.Add(p[grade])
			label = Label{Sector: sectors.List[sector], Grade: grades.List[at]}
		}
		labels = append(labels, label)
	}
	return labels, best > 0
}

// GroupName joins a group's labels into its name.
func GroupName(parts []string) string { return cmp.Or(strings.Join(parts, " / "), panel.Ungrouped) }

// IsDefaultGrade reports whether a cell names the state of default on a rating scale.
func IsDefaultGrade(cell string) bool {
	return table.Vocabulary("d|sd|rd|ld").Is(cell) || len(cell) < 16 && MeaningOf(cell) == Default
}
