package migrationdata

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	fromWords table.Vocabulary = "from|start*|initial*|begin*|previous|prev|prior|before|ago|earlier|former|lag*|old|bop|boy|opening|" +
		"origin*|source|von|anfang*|ausgang*|alt|alte*|vorher*|vorjahr*|vorperiode|depart|debut|ancien*|precedent*|avant|desde|" +
		"inicial|inicio|origen|anterior|previo|previa|da|iniziale|inizio|partenza"
	toWords table.Vocabulary = "to|end*|final*|next|new|after|later|ahead|lead|eop|eoy|closing|destination|dest|target|nach|nachher|neu*|" +
		"ziel*|folge*|vers|arrivee|fin|suivant*|nouveau|nouvelle|apres|hasta|destino|siguiente|posterior|nuevo|nueva|arrivo|fine|" +
		"successiv*|nuovo|nuova"
)

func isDefault(label string) bool { return scale.MeansDefault(label) }

func isExit(label string) bool { return scale.MeansExit(label) }

func isAgency(label string) bool {
	_, _, ok := scale.AgencyGrade(label)
	return ok
}

// isRating reports whether a label has a meaning of its own on a rating scale.
func isRating(label string) bool { return scale.Known(label) }

// gradeIn is the grade that a cell such as "to BB" or "from_BB" names.
func gradeIn(cell string) string {
	at := strings.IndexAny(cell, " _.-:")
	if at < 0 || !slices.Contains([]string{"to", "nach", "vers", "from", "von"}, strings.ToLower(cell[:at])) {
		return cell
	}
	return cmp.Or(strings.TrimSpace(cell[at+1:]), cell)
}

// roughly is a cell's number under either decimal mark, or zero. It serves as evidence, never as data.
func roughly(cell string) float64 {
	if n, ok := table.ParseTyped(strings.TrimRight(cell, "% "), false); ok && n > 0 {
		return n
	}
	return 0
}
