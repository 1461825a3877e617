package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
)

// readColumn reads cells, separated by "|", as a column of periods.
func readColumn(column string, overrides map[string]string) ([]Period, report.Reading, error) {
	text := "sep=;\n" + strings.ReplaceAll(column, "|", ";x\n") + ";x"
	return Read(Source{Text: text, Overrides: overrides}, func(t *Table) ([]Period, error) {
		periods, err := t.Periods(t.Rows, 0)
		Coarsen(periods)
		return periods, err
	})
}

func TestColumnsOfPeriods(t *testing.T) {
	for column, want := range map[string]string{
		"2005/06|2006/07|2012/13":                      "[2005 2006 2012]",
		"98/99|99/00|00/01":                            "[1998 1999 2000]",
		"FY05/06|FY2006/07|FY07":                       "[2005 2006 2007]",
		"2005-06|2005-07":                              "[2005-06 2005-07]",
		"2005M01|FEB2005|200503":                       "[2005-01 2005-02 2005-03]",
		"31JAN2005:00:00:00|28FEB2005:00:00:00":        "[2005-01 2005-02]",
		"2005 [YR2005]|2006 [YR2006]|2007 p":           "[2005 2006 2007]",
		"2005-Q1|2. Quartal 2005|2005-S2":              "[2005Q1 2005Q2 2005Q3]",
		"2020-W53|2021-W01":                            "[2020-12-28 2021-01-04]",
		"2005年9月|2005年10月":                             "[2005-09 2005-10]",
		"20053|20054|20061|20062|20063":                "[2005Q3 2005Q4 2006Q1 2006Q2 2006Q3]",
		"2019|2020*|2021 (1)|2022E":                    "[2019 2020 2021 2022]",
		"98|99|00|01":                                  "[1998 1999 2000 2001]",
		"2005.75|2006|2006.25":                         "[2005Q4 2006Q1 2006Q2]",
		"2005.917|2006.000|2006.083":                   "[2005-12 2006-01 2006-02]",
		"2005.09|2005.1|2005.11":                       "[2005-09 2005-10 2005-11]",
		"2005.3|2005.4|2006.1":                         "[2005Q3 2005Q4 2006Q1]",
		"2005.125|2005.375|2005.625":                   "[2005Q1 2005Q2 2005Q3]",
		"Dec-19|Dec-02|Dec-85|Dec-67|Dec-50|Dec-49":    "[2019 2002 1985 1967 1950 1949]",
		"31-Dec-60|31-Dec-05|31-Dec-20":                "[1960 2005 2020]",
		"01/04/2005|01/04/2006|01/04/2007":             "[2005 2006 2007]",
		"01/02/2020;30/01/2020|03/04/2020;1/1/2020":    "[2020-02 2020-04]",
		"20161231|20171231|20181231|20191231|20200930": "[2016 2017 2018 2019 2020]",
	} {
		if got, reading, err := readColumn(column, nil); fmt.Sprint(got) != want || reading.Findings != nil {
			t.Errorf("%s: got %v, %v, %v; want %s", column, got, reading.Findings, err, want)
		}
	}
}

func TestDoubtfulPeriodsAreAskedAbout(t *testing.T) {
	for column, want := range map[string][2]string{
		"01/01/2020|01/02/2020|01/03/2020":          {"2020-03", "2020-01-03"},
		"01.02.2020|05.03.2020|09.03.2020":          {"2020-03-09", "2020Q3"},
		"Dec-48|Dec-49|Dec-50|Dec-51":               {"1951", "2051"},
		"2005:1|2005:2|2005:3|2005:4|2006:1|2006:2": {"2006Q2", "2006-02"},
	} {
		_, reading, _ := readColumn(column, nil)
		if len(reading.Findings) != 1 {
			t.Fatalf("%s: got %v", column, reading.Findings)
		}
		for i, answer := range reading.Findings[0].Remedies {
			got, after, err := readColumn(column, answer.Overrides)
			if err != nil || got[len(got)-1].String() != want[i] || after.Findings != nil {
				t.Errorf("%s, %s: got %v, %v, %v", column, answer.Label, got, after.Findings, err)
			}
		}
	}
}

func TestTheOrderDatesMoreThanACentury(t *testing.T) {
	var cells []string
	for year := 2023; year >= 1920; year-- {
		cells = append(cells, fmt.Sprintf("31-Dec-%02d", year%100))
	}
	got, _, err := readColumn(strings.Join(cells, "|"), nil)
	if err != nil || got[0].N != 2023 || got[len(got)-1].N != 1920 || len(Distinct(got)) != len(cells) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestEveryBadPeriodIsListed(t *testing.T) {
	_, reading, err := readColumn("2001Q1|2002|2OO3|2004||2006", nil)
	var lines []int
	for _, cell := range reading.BadCells {
		lines = append(lines, cell.Line)
	}
	if fmt.Sprint(lines) != "[2 4 6]" || err == nil {
		t.Errorf("got %v, %v", reading.BadCells, err)
	}
}
