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

// settleUnapproved asks about ratings that an unused column marks as never in force, where it marks others as approved.
// They count until the answer.
func settleUnapproved(f *table.Frame, m roles.Mapping) {
	const key, kept, leftOut, mostLevels = "unapproved", "kept", "left out", 12
	for c, column := range f.Columns {
		if m.Roles[c] != "" || column.Values || column.Distinct > mostLevels || !slices.ContainsFunc(column.Levels, approvedWords.Is) {
			continue
		}
		void, marks := map[string]bool{}, []string{}
		for _, r := range f.Body {
			if _, seen := void[r.Cell(c)]; !seen {
				if void[r.Cell(c)] = unapprovedWords.Is(r.Cell(c)); void[r.Cell(c)] {
					marks = append(marks, table.Quote(r.Cell(c)))
				}
			}
		}
		if len(marks) == 0 {
			continue
		}
		f.Doubt("The ratings that "+f.Name(c)+" marks as "+table.List(marks)+" were kept, but they may never have been in force.",
			key, kept, leftOut)
		if f.Guess(key, "Ratings that were not approved", kept, kept, leftOut) == leftOut {
			all := len(f.Body)
			f.Body = slices.DeleteFunc(slices.Clone(f.Body), func(r table.Row) bool { return void[r.Cell(c)] })
			f.Say(table.Several(all-len(f.Body), "unapproved rating") + " left out")
		}
		return
	}
}
