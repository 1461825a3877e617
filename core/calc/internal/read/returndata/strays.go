package returndata

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Series that stand beside the firms in an analyst's sheet. The names count only alone, since firms have them in theirs.
const (
	strayWords table.Vocabulary = "portfolio value|portfolio return|portfolio total|total value|equal weight*|risk free|riskfree|euribor|" +
		"libor|sofr|eonia|fed funds|t bill|tbill|interest rate|swap rate|policy rate|exchange rate|fx rate|y yield|year yield|" +
		"bond yield|treasury yield|bund yield|depotwert|risikolos*|taux sans risque"
	strayNames table.Vocabulary = "portfolio|portefeuille|portafoglio|cartera|depot|basket|average|avg|mean|median|sum|summe|mittelwert|" +
		"durchschnitt|moyenne|promedio|grand total|totaal|gesamt|yield|rate|estr|sonia|cpi|inflation|brent|wti"
	companyWords table.Vocabulary = "inc|corp|ltd|plc|llc|ag|gmbh|spa|holding"
)

// withoutStrays asks about series that are named like a sum of the firms or an interest rate. They are kept until the user answers.
func withoutStrays(t *table.Table, data Data) Data {
	var found []int
	var names []string
	for i, f := range data.Firms {
		// Total is a firm too, but hardly one that stands last and moves as all the others together.
		total := f.Name == "Total" && i == len(data.Firms)-1 && correlationWithRest(data, i) > 0.9
		if total || strayNames.Is(f.Name) && !isCapitals(f.Name) || len(f.Name) > 3 && strayWords.In(f.Name) && !companyWords.In(f.Name) {
			found, names = append(found, i), append(names, table.Quote(f.Name))
		}
	}
	if found == nil || 2*len(found) >= len(data.Firms) {
		return data
	}
	doubt := "What is named like a sum of the firms or a market rate was kept as a firm: " + table.List(names) + "."
	if !t.AskToLeaveOut(doubt, "other-series", "Other series among the firms") {
		return data
	}
	t.Say("of which " + table.List(names) + " left out")
	return data.without(found)
}

// correlationWithRest is that of a firm's returns, about zero, with the sum of the others'.
func correlationWithRest(data Data, firm int) float64 {
	var xx, xy, yy float64
	for date, y := range data.Firms[firm].Returns {
		x := -y
		for _, f := range data.Firms {
			if r := f.Returns[date]; !math.IsNaN(r) {
				x += r
			}
		}
		if !math.IsNaN(y) {
			xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
		}
	}
	return xy / math.Sqrt(xx*yy)
}
