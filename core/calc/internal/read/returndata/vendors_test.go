package returndata

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// showNumbers writes the dates and returns, without the firms' names.
func showNumbers(t *table.Table) (string, error) {
	data, err := Read(t, panel.Range{}, false)
	text := fmt.Sprint(data.Dates)
	for _, f := range data.Firms {
		text += fmt.Sprintf("\n%.9f", f.Returns)
	}
	return text, err
}

func file(t *testing.T, name string) table.Source {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return table.Source{Text: string(text)}
}

func kinds(reading report.Reading) (list []report.FindingKind) {
	for _, f := range reading.Findings {
		list = append(list, f.Kind)
	}
	return list
}

func TestVendorFilesEqualTheirCleanTwins(t *testing.T) {
	asked := []report.FindingKind{report.Question}
	for name, findings := range map[string][]report.FindingKind{
		"yfinance": nil, "yfinance-close-only": nil, "quantmod-ohlc": nil, "stooq-long": nil, "long-close-and-adjusted": nil,
		"bloomberg-pairs": nil, "bloomberg-pairs-one-header": nil, "bloomberg-na": nil, "bloomberg-field-row": nil,
		"french-missing-code": nil, "french-percent-unmarked": nil, "french-two-tables": asked,
		"crsp-negative-price": nil, "crsp-letter-codes": asked, "crsp-price-with-split-and-ret": asked,
		"prices-with-index-column": asked, "prices-firms-down": nil, "index-investing": {OneFirm},
	} {
		t.Run(name, func(t *testing.T) {
			want, clean, err := table.Read(file(t, name+".clean.csv"), showNumbers)
			if err != nil || clean.Findings != nil {
				t.Fatalf("the clean twin gives %v, %v", err, clean.Findings)
			}
			got, reading, err := table.Read(file(t, name+".csv"), showNumbers)
			if err != nil || got != want || !slices.Equal(kinds(reading), findings) {
				t.Errorf("got %s, %v, %v\nwant %s, %v", got, err, reading.Findings, want, findings)
			}
			readtest.CheckAnswers(t, file(t, name+".csv"), showNumbers)
		})
	}
}

func TestOneStockIsOneFirmAndServesAsAnIndex(t *testing.T) {
	source := file(t, "one-stock-ohlc.csv")
	data, reading, err := table.Read(source, func(t *table.Table) (Data, error) { return Read(t, panel.Range{}, false) })
	if err != nil || len(data.Firms) != 1 || !slices.Contains(kinds(reading), OneFirm) {
		t.Errorf("got %d firms, %v, %v", len(data.Firms), reading.Findings, err)
	}
	data, reading, err = table.Read(source, func(t *table.Table) (Data, error) { return ReadIndex(t, panel.Range{}) })
	if err != nil || reading.Findings != nil || math.Abs(data.Firms[0].Returns[0]-math.Log(45.15/44.46)) > 1e-12 {
		t.Errorf("got %v, %v, %v", data.Firms, reading.Findings, err)
	}
	source.Text = strings.Replace(source.Text, "Open,High,Low,Close,Volume", "a,b,c,d,e", 1)
	if _, reading, _ = table.Read(source, showNumbers); !slices.Equal(kinds(reading), []report.FindingKind{FieldsAsFirms, NotPrices}) {
		t.Errorf("without titles, got %v", reading.Findings)
	}
}

// weeks puts a date before each row, wherever it has an @.
func weeks(header string, rows ...string) string {
	for i, row := range rows {
		header += " / " + strings.ReplaceAll(row, "@", table.Period{Unit: table.Day, N: 19727 + 7*i}.String())
	}
	return header
}

func TestVendorLayouts(t *testing.T) {
	const want = "1/52 X{ } 2 0.5 1.1 LOW{ } 0.5 0.5 2"
	fields := []string{"@,7,10,8,40", "@,6,20,9,20", "@,5,10,7,10", "@,7,11,9,20"}
	readtest.Check(t, []readtest.Transcript{
		{"tickers above fields", weeks("Ticker,X,X,LOW,LOW / Price,Close,Adj Close,Close,Adj Close / Date,,,,", fields...), want},
		{"merged tickers", weeks(",X,,LOW, / Dates,PX_VOLUME,PX_LAST,PX_VOLUME,PX_LAST", fields...), want},
		{"a ticker spelt like a field", weeks("Index,X.Open,X.Close,LOW.Open,LOW.Close", fields...), want},
		{"fields first, in German", weeks("Datum,Hoch X,Schluss X,Hoch LOW,Schluss LOW", fields...), want},
		{"parts of the date", weeks("Date,Year,X,Week,LOW", "@,2024,10,1,40", "@,2024,20,2,20", "@,2024,10,3,10", "@,2024,11,4,20"), want},
		{"names over the dates", weeks("X,,,LOW,", "@,10,,@,40", "@,20,,@,20", "@,10,,@,10", "@,11,,@,20"), want},
		{"a column of fields", weeks("date,ticker,field,value",
			"@,X,Close,10 / @,X,Volume,5 / @,LOW,Close,40", "@,X,Close,20 / @,X,Volume,6 / @,LOW,Close,20",
			"@,X,Close,10 / @,X,Volume,7 / @,LOW,Close,10", "@,X,Close,11 / @,X,Volume,8 / @,LOW,Close,20"), want + " & only the rows of “Close”"},
		{"aligned tables under titles", "Some Weighted Returns /          X     Y / 202401  10.0 -10.0 / 202402 -10.0  10.0 / 202403   0.0   0.0 / " +
			"202404  10.0  10.0 / Annual Returns /          X     Y / 2024    10.0  10.0",
			"1/12 X{ } 1.11 0.905 1 1.11 Y{ } 0.905 1.11 1 1.11 & several tables"},
		{"a terminal's excuses", weeks("Date,X", "@,10", "@,#N/A Invalid Security", "@,10", "@,11"), "1/52 X{ } NaN NaN 1.1"},
		{"portfolios named like fields", weeks("Date,Low Vol Return,High Vol Return,A Return,B Return",
			"@,0,0,0,-0.1", "@,0,0,-0.1,0", "@,0,-0.1,0,0", "@,-0.1,0,0,0"),
			"1/52 Low Vol Return{ } 1 1 1 0.905 High Vol Return{ } 1 1 0.905 1 A Return{ } 1 0.905 1 1 B Return{ } 0.905 1 1 1"},
		{"a code among returns", weeks("Date,X", "@,10", "@,-999", "@,-10", "@,-99.99"), "1/52 X{ } 1.11 NaN 0.905 NaN & -999, -99.99"},
		{"an unknown code", weeks("Date,X", "@,0.1", "@,-88", "@,-0.1", "@,0.1"), "1/52 X{ } 1.11 6.05e-39 0.905 1.11 & hundredfold"},
		{"every bad cell", weeks("Date,X,Y", "@,10,1", "@,1O,2", "@,10,3x", "@,11,4"), "!line 3, column 2 & “3x”"},
		{"every bad price", weeks("Date,X,Y", "@,10,1", "@,0,2", "@,10,0.0", "@,11,4"), "!line 3, column 2 & “0.0”"},
	}, showReturns)
}

func TestAChosenFieldTakesTheRoleFromTheGuess(t *testing.T) {
	source := readtest.Source(weeks("Date,X.Close,X.Adjusted", "@,10,1", "@,20,1", "@,10,1", "@,11,2"))
	source.Overrides = map[string]string{"column-2": roleValue}
	if got, _, err := table.Read(source, showReturns); got != "1/52 X{ } 2 0.5 1.1" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestCRSPReturnsAnsweredAsSimpleEqualItsPrices(t *testing.T) {
	read := func(t *table.Table) (Data, error) { return Read(t, panel.Range{}, false) }
	source := file(t, "crsp-letter-codes.csv")
	source.Overrides = map[string]string{"values": simpleReturns}
	got, _, err := table.Read(source, read)
	want, _, other := table.Read(file(t, "crsp-negative-price.csv"), read)
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
	if err != nil || other != nil || !slices.EqualFunc(got.Firms[0].Returns, want.Firms[0].Returns, near) {
		t.Errorf("got %v, %v\nwant %v, %v", got.Firms, err, want.Firms, other)
	}
}

func TestSecondTablesRestOnEvidence(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"shares before the amount", "Titel;Stück;Kurs;Marktwert / X;10;7;70 / Y;15;2;30", "[70 30]"},
		{"two amounts that differ", "ticker,amount,weight / X,70,40 / Y,30,60", "[70 30] & Which column is the amount?"},
		{"shares alone", "ticker,shares / X,70 / Y,30", "[70 30] & is no amount"},
		{"an unknown firm first, and no header", "Z,10 / X,70 / Y,20", "!no usable returns: Z"},
	}, func(t *table.Table) (string, error) {
		amounts, err := ReadHoldings(t, firms)
		return fmt.Sprint(amounts), err
	})
	readtest.Check(t, []readtest.Transcript{
		{"a country first", "Symbol,Country,GICS Sector / X,US,Banks / Y,FR,Oil", "[{Banks } {Oil }]"},
		{"two groupings", "Symbol,Country,Industry / X,US,Banks / Y,US,Oil", "[{US } {US }] & Which column is the sector?"},
	}, func(t *table.Table) (string, error) {
		labels, err := ReadSectors(t, firms)
		return fmt.Sprint(labels), err
	})
}
