package scale

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// place is where a label stands in its family. Labels of one scale share the stem.
type place struct {
	stem     string
	rank     float64
	impaired bool // the family's own state of default
}

// family is a kind of scale whose labels give their order.
type family struct {
	name     string // empty if the labels do not say which end is best
	place    func(label string) (place, bool)
	signaled func(labels []string, title string) bool // nil if any labels that it places will do
}

const (
	stageWords   table.Vocabulary = "stage|stufe|etape|phase|etapa|fase|stadio|ifrs|staging"
	arrearsWords table.Vocabulary = "dpd|day|days|past due|overdue|arrears|late|delinq*|tage*|verzug*|jours|" +
		"retard|impaye*|dias|mora|atraso|" +
		"giorni|gg|ritardo|aging|ageing"
	currentWords table.Vocabulary = "current|curr|performing|up to date|not past due|not due|not overdue|" +
		"no arrears|on time|aktuell|laufend|" +
		"kein verzug|nicht uberfallig|a jour|sain|al dia|al corriente|vigente|corriente|regolare|corrente|in bonis|bonis"
)

var families = []family{
	{name: "IFRS 9 stages", place: stage, signaled: func(labels []string, title string) bool {
		return stageWords.In(title) || slices.ContainsFunc(labels, stageWords.In)
	}},
	{name: "arrears buckets", place: arrears, signaled: inDays},
	{name: "supervisory classes", place: supervisory},
	{place: numbered},
	{place: roman},
	{place: lettered, signaled: func(labels []string, _ string) bool {
		return slices.ContainsFunc(labels, func(l string) bool { p, _ := lettered(l); return p.rank < 'c'*100-50 })
	}},
}

// familyOf returns the family that places all the labels.
func familyOf(labels []string, title string) (family, bool) {
	for _, f := range families {
		if len(labels) > 0 && len(f.members(labels)) == len(labels) && (f.signaled == nil || f.signaled(labels, title)) {
			return f, true
		}
	}
	return family{}, false
}

// members returns the labels that the family places under the commonest stem.
func (f family) members(labels []string) (most []string) {
	byStem := map[string][]string{}
	for _, label := range labels {
		if p, ok := f.place(label); ok {
			if byStem[p.stem] = append(byStem[p.stem], label); len(byStem[p.stem]) > len(most) {
				most = byStem[p.stem]
			}
		}
	}
	return most
}

func (f family) sorted(labels []string) []string {
	ranks := map[string]float64{}
	for _, label := range labels {
		p, _ := f.place(label)
		ranks[label] = p.rank
	}
	return slices.SortedStableFunc(slices.Values(labels), func(a, b string) int { return cmp.Compare(ranks[a], ranks[b]) })
}

var (
	stagePattern = lex.Pattern(
		`^(?:ifrs ?9?[ _-]*)?(?:stage|stufe|etape|phase|etapa|fase|stadio|s)?[ _-]*([123])([a-c]?)(?:$|[ (:-])`)
	numberPattern   = lex.Pattern(`^(\D*?)(\d+(?:[.,]\d+)?)([a-z]\b)? ?(\++|-+$)?`)
	letterPattern   = lex.Pattern(`^(\pL{3,}[ _-])?([a-z])(\d?) ?([+-]?)(?:$| [-(:])`)
	digitsPattern   = lex.Pattern(`\d+`)
	plainDashes     = strings.NewReplacer("−", "-", "–", "-")
	orderingPattern = lex.Pattern(`^(?:\d{1,2}|[a-z])(?:[.):_]| -) ?`)
)

func folded(label string) string {
	return plainDashes.Replace(table.Fold(label))
}

func stage(label string) (place, bool) {
	if strings.EqualFold(label, "poci") {
		return place{rank: 4000, impaired: true}, true
	}
	m := stagePattern().FindStringSubmatch(folded(label))
	if m == nil {
		return place{}, false
	}
	return place{rank: 1000*float64(m[1][0]-'0') + float64((m[2] + " ")[0]), impaired: m[1] == "3"}, true
}

// arrears ranks a bucket by the fewest days that it holds. From 90 days on it is default.
func arrears(label string) (place, bool) {
	text := orderingPattern().ReplaceAllString(folded(label), "")
	numbers := digitsPattern().FindAllString(text, 3)
	if numbers == nil {
		grace := table.Vocabulary("grace").In(text)
		if grace {
			return place{rank: 0.25}, true
		}
		return place{rank: -1}, currentWords.Is(text)
	}
	worded := strings.ContainsFunc(text, func(r rune) bool { return r >= 'a' && r <= 'z' })
	const links table.Vocabulary = "to|bis|a|d|plus|over|more|under|uber|mas|oltre|current|bucket"
	if len(numbers) > 2 || len(numbers[0]) > 3 || worded && !arrearsWords.In(text) && !links.In(text) {
		return place{}, false
	}
	days, _ := strconv.ParseFloat(numbers[0], 64)
	const below table.Vocabulary = "under|less|up to|below|unter|bis|moins|jusqu|menos|hasta|fino|meno"
	if len(numbers) == 1 && (strings.ContainsAny(text, "<≤") || below.In(text)) {
		return place{rank: days / 1000}, true
	}
	return place{rank: days, impaired: days >= 90}, true
}

// inDays reports whether buckets are marked as arrears, or step by months of days.
func inDays(labels []string, title string) bool {
	steps := 0
	for _, label := range labels {
		p, _ := arrears(label)
		if slices.Contains([]float64{30, 31, 60, 61, 90, 91}, p.rank) && (!table.IsNumber(label) || arrearsWords.In(title)) {
			steps++
		}
	}
	return steps > 1 || slices.ContainsFunc(labels, func(l string) bool { return arrearsWords.In(l) || currentWords.Is(l) })
}

var supervisoryClasses = []table.Vocabulary{
	"pass|standard|normal|normale|performing|current|sain|in bonis|bonis|estandar",
	"watch|watchlist|watch list|pass watch",
	"special mention|specially mentioned|special mentioned|sm|sma|oaem|olem|precautionary|underperforming|under performing|sensible|" +
		"vigilancia especial|seguimiento especial|mencion especial|con problemas potenciales",
	"substandard|sub standard|subestandar|deficiente|pre douteux|incaglio|inadempienza probabile",
	"doubtful|dudoso|douteux|zweifelhaft|dubbio",
	"loss|estimated loss|perdida|perte|compromis|verlust|perdita|irrecuperable|incobrable",
}

func supervisory(label string) (place, bool) {
	label = orderingPattern().ReplaceAllString(folded(label), "")
	at := slices.IndexFunc(supervisoryClasses, func(v table.Vocabulary) bool { return v.Is(label) })
	return place{rank: float64(at), impaired: at == len(supervisoryClasses)-1}, at >= 0
}

// notch is what a run of plus or minus signs adds to a rank, in units of one sign.
func notch(signs string) float64 {
	return float64(strings.Count(signs, "-") - strings.Count(signs, "+"))
}

// numbered places 7, R10, 2b, 1+ and "3 - Fair".
func numbered(label string) (place, bool) {
	m := numberPattern().FindStringSubmatch(folded(label))
	if m == nil {
		return place{}, false
	}
	n, err := strconv.ParseFloat(strings.Replace(m[2], ",", ".", 1), 64)
	return place{stem: strings.TrimSpace(m[1]), rank: n + 1e-7*float64((m[3] + " ")[0]) + 1e-8*notch(m[4])}, err == nil
}

func roman(label string) (place, bool) {
	at := strings.LastIndexByte(label, ' ') + 1
	n := slices.Index(strings.Fields("I II III IV V VI VII VIII IX X XI XII"), label[at:])
	return place{stem: label[:at], rank: float64(n)}, n >= 0
}

// lettered places A, B+, C2 and "Class D".
func lettered(label string) (place, bool) {
	m := letterPattern().FindStringSubmatch(folded(label))
	if m == nil {
		return place{}, false
	}
	digit, _ := strconv.Atoi(m[3])
	return place{stem: m[1], rank: 100*float64(m[2][0]) + 3*float64(digit) + notch(m[4])}, m[2][0] <= 'p'
}
