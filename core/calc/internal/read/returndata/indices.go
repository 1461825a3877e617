package returndata

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

const (
	indexWords table.Vocabulary = "index|indice|indices|indx|benchmark|s p 500|sp 500|s p 100|s p 1500|gspc|dow jones|djia|" +
		"stoxx|eurostoxx|ftse|nikkei|hang seng|topix|russell 1000|russell 2000|russell 3000|nasdaq 100|nasdaq composite|msci world|" +
		"msci europe|msci acwi|cac 40|ibex 35|dax 30|dax 40|gdaxi|sx 5 e|vwretd|ewretd|sprtrn|mkt rf|vergleichsindex"
	indexNames table.Vocabulary = "market|mkt|markt|marche|mercado|mercato|spx|dax|mdax|ndx|ukx|sxxp|s p|vix"
	// trackerNames are an index's or its fund's, but could be a firm's ticker too.
	trackerNames table.Vocabulary = "spy|qqq|cac|smi|ibex|aex|atx|mib|nasdaq"
	// factorNames are Fama and French's beside their market factor, and tickers elsewhere.
	factorNames table.Vocabulary = "rf|smb|hml|rmw|cma|mom|umd"
)

const currencies = "(EUR|USD|GBP|CHF|JPY|CAD|AUD|CNY|SEK|NOK)"

// exchangeRate matches a name such as EURUSD or EUR/CHF, which is no more a firm's than an index's is.
var exchangeRate = lex.Pattern("^" + currencies + "[/_.-]?" + currencies + `\b`)

// namedLike reports whether a name is an index's, and whether surely so.
func namedLike(name string) (index, sure bool) {
	if exchangeRate().MatchString(name) {
		return true, false
	}
	if len(name) <= 6 && !strings.ContainsAny(name, " &^.-_") {
		// Most names are short tickers, and there may be thousands.
		word := "|" + strings.ToLower(name) + "|"
		sure = strings.Contains("|"+string(indexWords+"|"+indexNames)+"|sp500|sx5e|cac40|dax30|dax40|ibex35|", word)
		return sure || strings.Contains("|"+string(trackerNames)+"|", word), sure
	}
	sure = name[0] == '^' || name[0] == '.' || indexWords.In(name) || indexNames.Is(name)
	return sure, sure
}

// withoutIndices finds an index among the firms, which would raise every correlation. One that
// is surely named so is left out, one that is only suspected is kept; either way the user is asked.
func withoutIndices(t *table.Table, data Data) Data {
	const key, kept, leftOut = "indices", "kept", "left out"
	var named, suspected []int
	factors := slices.ContainsFunc(data.Firms, func(f returns.Firm) bool { return strings.EqualFold(f.Name, "Mkt-RF") })
	for i, f := range data.Firms {
		if index, sure := namedLike(f.Name); sure || factors && factorNames.Is(f.Name) {
			named = append(named, i)
		} else if index {
			suspected = append(suspected, i)
		}
	}
	// Where most are indices, they are what the user compares.
	if 2*(len(named)+len(suspected)) >= len(data.Firms) {
		return data
	}
	if named == nil && suspected == nil {
		suspected = likeTheAverage(data.Firms)
	}
	found, guess, other := named, leftOut, kept
	if named == nil {
		found, guess, other = suspected, kept, leftOut
	}
	if found == nil {
		return data
	}
	var names []string
	for _, i := range found {
		names = append(names, table.Quote(data.Firms[i].Name))
	}
	t.Doubt("What looks like an index among the firms was "+guess+": "+table.List(names)+". Taken as a firm, an index raises the correlations.",
		key, guess, other)
	if t.Guess(key, "Indices among the firms", guess, leftOut, kept) == kept {
		return data
	}
	t.Say("of which " + table.List(names) + " left out as an index")
	return data.without(found)
}

// without drops the firms at the given places, which must be in order.
func (data Data) without(places []int) Data {
	for _, i := range slices.Backward(places) {
		data.Firms, data.Labels = slices.Delete(data.Firms, i, i+1), slices.Delete(data.Labels, i, i+1)
	}
	return data
}

// likeTheAverage lists the series that the mean of the others explains almost wholly, and far better than it explains the usual firm.
func likeTheAverage(firms []returns.Firm) (found []int) {
	if len(firms) < 4 {
		return nil
	}
	sums, counts := make([]float64, len(firms[0].Returns)), make([]float64, len(firms[0].Returns))
	for _, f := range firms {
		for i, r := range f.Returns {
			if !math.IsNaN(r) {
				sums[i], counts[i] = sums[i]+r, counts[i]+1
			}
		}
	}
	unexplained := make([]float64, len(firms)) // 1 − R²
	for k, f := range firms {
		var xx, xy, yy float64
		n := 0
		for i, y := range f.Returns {
			if !math.IsNaN(y) && counts[i] > 1 {
				x := (sums[i] - y) / (counts[i] - 1)
				xx, xy, yy, n = xx+x*x, xy+x*y, yy+y*y, n+1
			}
		}
		if unexplained[k] = 1; n >= 2*enough && xy > 0 {
			unexplained[k] = 1 - xy*xy/(xx*yy)
		}
	}
	usual := slices.Sorted(slices.Values(unexplained))[len(firms)/2]
	for k, share := range unexplained {
		if share < 0.1 && 6*share < usual && usual > 0.01 && usual < 1 {
			found = append(found, k)
		}
	}
	return found
}
