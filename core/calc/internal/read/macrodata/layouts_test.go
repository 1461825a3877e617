package macrodata

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func show(s Series, err error) (string, error) { return fmt.Sprint(s.Periods, s.Values), err }

func series(t *table.Table) (string, error) { return show(Read(t)) }

const (
	want      = "[2001 2002 2003] [1.5 -2 3]"
	countries = "geo,country,TIME_PERIOD,OBS_VALUE / AR,Arland,2001,9 / AR,Arland,2002,8 / AR,Arland,2003,9.5 / " +
		"ZZ,Zedland,2001,1.5 / ZZ,Zedland,2002,-2 / ZZ,Zedland,2003,3"
	outlook = "WEO Country Code\tISO\tWEO Subject Code\tCountry\tSubject Descriptor\tUnits\t" +
		"2000\t2001\t2002\t2003\tEstimates Start After / " +
		"111\tZED\tNGDP\tZedland\tGross domestic product, current prices\tNational currency\tn/a\t1,200.5\t1,300.5\t1,350.5\t2002 / " +
		"111\tZED\tNGDP_RPCH\tZedland\tGross domestic product, constant prices\tPercent change\t--\t1.5\t-2\t3\t2002 / " +
		"111\tZED\tLUR\tZedland\tUnemployment rate\tPercent\t4\t5\t7\t6\t2002 / International Monetary Fund"
)

func TestOneSeriesRaisesNoQuestion(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"a year beside the date", "DATE,Jahrgang,X / 2001-12-31,2001,1.5 / 2002-12-31,2002,-2 / 2003-12-31,2003,3", want},
		{"no header", "2001,1.5 / 2002,-2 / 2003,3", want},
		{"numbered periods", "t,x / 1,1.5 / 2,-2 / 3,3", "[1 2 3] [1.5 -2 3]"},
		{"levels like years", "year,GDP / 2001,1950 / 2002,2010 / 2003,1990", "[2001 2002 2003] [1950 2010 1990]"},
		{"levels like serial dates", "year,GDP / 2001,41950 / 2002,42010 / 2003,41990", "[2001 2002 2003] [41950 42010 41990]"},
		{"year and quarter", "Jahr;Quartal;BIP / 2001;3;1,5 / 2001;4;-2 / 2002;1;3", "[2001Q3 2001Q4 2002Q1] [1.5 -2 3]"},
		{"the OECD's explorer", "REF_AREA,TIME_PERIOD,Time period,OBS_VALUE,OBS_STATUS,UNIT_MULT,BASE_PER,DECIMALS / " +
			"ZED,2003,,3,P,0,2015,2 / ZED,2001,,1.5,A,0,2015,2 / ZED,2002,,-2,A,0,2015,2", want},
		{"flags and gaps", "freq,geo\\TIME_PERIOD\t2000 \t2001 \t2002 \t2003  / A,ZZ\t: c\t1.5 b\t-2 \t3 ep", want},
		{"Eurostat's spreadsheet", "TIME;2001;;2002;;2003; / GEO (Labels);;;;;; / Zedland;1,5;;-2;p;3;p / " +
			"Special value / :;not available", want},
		{"the IMF's mapper", "Real GDP growth,2000,2001,2002,2003 / Zedland,no data,1.5,-2,3", want},
		{"years among quarters", "Country,2001,2001Q1,2001Q2,2001Q3 / Zedland,9,1.5,-2,3", "[2001Q1 2001Q2 2001Q3] [1.5 -2 3]"},
		{"DataBank across, under a title", "# Exported: 2024-05-03 / Series Name,Country Name,1998 [YR1998],1999 [YR1999],2000 [YR2000]," +
			"2001 [YR2001],2002 [YR2002],2003 [YR2003] / GDP growth (annual %),Zedland,..,..,..,1.5,-2,3 / Data from database: WDI", want},
		{"DataBank down", "Country Name,Time,Time Code,GDP growth [NY.GDP] / Z,2000,YR2000,.. / Z,2001,YR2001,1.5 / Z,2002,YR2002,-2 / " +
			"Z,2003,YR2003,3", want},
	}, func(t *table.Table) (string, error) {
		text, err := series(t)
		if len(t.Reading.Findings) > 0 {
			return t.Reading.Findings[0].Text, err
		}
		return text, err
	})
}

func TestManySeries(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"real GDP among columns", "year,Nominal GDP,Unemployment,Real GDP / 2001,4,5,1.5 / 2002,1,7,-2 / 2003,6,6,3",
			want + " & “Nominal GDP”"},
		{"no better column", "year,CPI,Unemployment / 2001,4,5 / 2002,1,7", "!could as well be “CPI” as “Unemployment”"},
		{"countries down", countries, "!differ in “geo”, and one must be chosen: “AR”, “ZZ”"},
		{"countries across", "Land,2001,2002,2003 / Arland,1,2,4 / Zedland,1.5,-2,3", "!“Arland”, “Zedland”"},
		{"rows with one label", "Land,2001,2002,2003 / Z,1,2,4 / Z,1.5,-2,3", "!“line 2”, “line 3”"},
		{"the IMF's outlook", outlook, want + " & took “NGDP_RPCH”"},
		{"measures down", "Jahr;Merkmal;Wert / 2001;Preise;2 / 2001;BIP;1,5 / 2002;Preise;1 / 2002;BIP;-2 / 2003;BIP;3",
			want + " & “Merkmal”"},
		{"two frequencies", "FREQ,TIME,Value / A,2001,1 / A,2002,3 / Q,2001-Q1,1 / Q,2001-Q2,2", "!differ in “FREQ”"},
		{"a period twice", "year,gdp / 2001,1 / 2001,2 / 2002,x / 2003,1", "!appears twice & “x”"},
		{"only the calendar", "DATE,TIME PERIOD / 2001-12-31,2001 / 2002-12-31,2002", "!no column was recognised as the value"},
		{"a trend", "year,x / 2001,10 / 2002,20 / 2003,30 / 2004,40 / 2005,50",
			"[2001 2002 2003 2004 2005] [10 20 30 40 50] & as the calendar"},
	}, series)
}

func TestOverridesChooseASeries(t *testing.T) {
	for _, c := range []struct{ text, key, value string }{
		{text: countries, key: seriesKey, value: "ZZ"},
		{text: countries, key: seriesKey, value: "zedland"},
		{text: outlook, key: seriesKey, value: "ZED, NGDP_RPCH"},
		{text: "year,GDP,x / 2001,4,1.5 / 2002,1,-2 / 2003,2,3", key: "column-3", value: roleValue},
		{text: "Land,2001,2002,2003 / Arland,1,2,4 / Zedland,1.5,-2,3", key: "column-3", value: roleValue},
	} {
		source := readtest.Source(c.text)
		source.Overrides = map[string]string{c.key: c.value}
		if got, reading, err := table.Read(source, series); err != nil || got != want || len(reading.Findings) > 0 {
			t.Errorf("%s=%s gives %s, %v, %v", c.key, c.value, got, err, reading.Findings)
		}
	}
	source := readtest.Source(countries)
	source.Overrides = map[string]string{seriesKey: "Nowhere"}
	if _, _, err := table.Read(source, series); err == nil {
		t.Error("an unknown series was accepted")
	}
}

func TestAScenarioIsReadByTheHistorysName(t *testing.T) {
	for _, c := range []struct {
		history, key, value, scenario string
		questions                     int
	}{
		{history: "Date,Real GDP,Jobless / 1999,1,5 / 2000,2,4", key: "column-3", value: roleValue,
			scenario: "Date,Jobless,Real GDP / 2001,1.5,0 / 2002,-2,1 / 2003,3,1"},
		{history: countries, key: seriesKey, value: "Zedland", scenario: countries},
		{history: outlook, key: seriesKey, value: "NGDP_RPCH", scenario: outlook},
		{history: "Date,Jobless / 1999,5 / 2000,4", scenario: "Date,Prices / 2001,1.5 / 2002,-2 / 2003,3", questions: 1},
	} {
		source := readtest.Source(c.history)
		source.Overrides = map[string]string{c.key: c.value}
		history, _, err := table.Read(source, Read)
		if err != nil {
			t.Fatal(err)
		}
		named := func(t *table.Table) (string, error) { return show(ReadNamed(t, history.Name)) }
		got, reading, err := table.Read(readtest.Source(c.scenario), named)
		if err != nil || got != want || len(reading.Findings) != c.questions {
			t.Errorf("%q gives %s, %v, %v", history.Name, got, err, reading.Findings)
		}
	}
}

func TestExportsEqualTheirCleanTwins(t *testing.T) {
	twins, _ := filepath.Glob("testdata/*.clean.csv")
	if len(twins) == 0 {
		t.Fatal("no test data")
	}
	read := func(path string) string {
		data, _ := os.ReadFile(path)
		s, _, err := table.Read(table.Source{Text: string(data)}, Read)
		if err == nil {
			s, err = s.Average(table.Year)
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
		return fmt.Sprintf("%v %.9g", s.Periods, s.Values)
	}
	for _, twin := range twins {
		if got, want := read(strings.Replace(twin, ".clean", "", 1)), read(twin); got != want {
			t.Errorf("%s: got %s, want %s", twin, got, want)
		}
	}
}

func TestADisguisedSeriesIsNeverMisreadInSilence(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var columns [][]string
		for k, column := range []string{
			"year|TIME_PERIOD|Année|x1,2001,2002,2003", "GDP|Value|PIB réel|x2,1.5,-2,3", "DATE|x3,2001-12-31,2002-12-31,2003-12-31",
			"Unemployment|x4,4.5,7,6", "BASE_PER|x5,2015,2015,2015", "No|x6,1,2,3", "geo|x7,ZZ,ZZ,ZZ",
		} {
			cells := strings.Split(column, ",")
			titles := strings.Split(cells[0], "|")
			cells[0] = titles[random.IntN(len(titles))]
			if k < 2 || random.IntN(2) == 0 {
				columns = append(columns, cells)
			}
		}
		random.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
		text := ""
		for i := range 4 {
			for _, cells := range columns {
				text += cells[i] + ","
			}
			text += "\n"
		}
		if got, reading, err := table.Read(table.Source{Text: text}, series); err == nil && got != want && len(reading.Findings) == 0 {
			t.Fatalf("misread as %s:\n%s", got, text)
		}
	}
}

func TestYearsWithTheirQuarters(t *testing.T) {
	const want = "[2001Q3 2001Q4 2002Q1] [1.5 -2 3]"
	readtest.Check(t, []readtest.Transcript{
		{"above", ",2001,,2002 / ,Q3,Q4,Q1 / GDP,1.5,-2,3", want},
		{"newest first", ",2002,2001, / ,Q1,Q4,Q3 / GDP,3,-2,1.5", want},
		{"beside, in Dutch", "Jaar;Kwartaal;BBP / 2001;3;1,5 / 2001;4;-2 / 2002;1;3", want},
	}, readtest.Calm(series))
}
