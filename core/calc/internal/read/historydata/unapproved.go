package historydata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	approvedWords table.Vocabulary = "approved|accepted|confirmed|final|valid|validated|authorised|authorized|released|published|active|" +
		"genehmigt|freigegeben|gultig|valide|approuve|aprobado|approvato"
	unapprovedWords table.Vocabulary = "rejected|declined|draft|proposed|pending|pending approval|not approved|unapproved|" +
		"in progress|void|invalid|deleted|cancelled|canceled|simulation|test|abgelehnt|entwurf|storniert|ungultig|rejete|brouillon|" +
		"rechazado|borrador|respinto|bozza"
)

// voidMarks returns the cells by which a column would mark a rating as never in force, if it marks others as in force.
// Titles such as Active and Valid are left alone, since their No is on every rating but the latest.
func voidMarks(c table.Column) table.Vocabulary {
	const (
		mostLevels                  = 12
		yes, no    table.Vocabulary = "1|y|yes|true|t|x|j|ja|oui|si", "0|n|no|false|f|nein|non"
		approval   table.Vocabulary = "approved|approval|authorised|authorized|confirmed|genehmigt|freigegeben|approuve|aprobado|approvato"
		removal    table.Vocabulary = "deleted|rejected|void|voided|draft|geloscht|storniert|abgelehnt|supprime|eliminado|cancellato"
	)
	has := func(words table.Vocabulary) bool { return slices.ContainsFunc(c.Levels, words.Is) }
	switch {
	case c.Distinct <= 2 && approval.In(c.Title) && has(yes):
		return no
	case c.Distinct <= 2 && removal.In(c.Title):
		return yes
	case !c.Values && c.Distinct <= mostLevels && has(approvedWords):
		return unapprovedWords
	}
	return ""
}

// settleUnapproved asks about ratings that an unused column marks as never in force, where it marks others as approved.
// They count until the answer.
func settleUnapproved(f *table.Frame, m roles.Mapping) {
	for c, column := range f.Columns {
		if m.Roles[c] != "" {
			continue
		}
		voiding := voidMarks(column)
		if voiding == "" {
			continue
		}
		void, marks := map[string]bool{}, []string{}
		for _, r := range f.Body {
			if _, seen := void[r.Cell(c)]; !seen {
				if void[r.Cell(c)] = voiding.Is(r.Cell(c)); void[r.Cell(c)] {
					marks = append(marks, table.Quote(r.Cell(c)))
				}
			}
		}
		if len(marks) == 0 {
			continue
		}
		doubt := "The ratings that " + f.Name(c) + " marks as " + table.List(marks) + " were kept, but they may never have been in force."
		if f.AskToLeaveOut(doubt, "unapproved", "Ratings that were not approved") {
			all := len(f.Body)
			f.Body = slices.DeleteFunc(slices.Clone(f.Body), func(r table.Row) bool { return void[r.Cell(c)] })
			f.Say(table.Several(all-len(f.Body), "unapproved rating") + " left out")
		}
		return
	}
}
