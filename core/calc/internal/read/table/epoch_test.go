package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/xlsx/xlsxtest"
)

func TestPlainSerialsFollowTheWorkbooksEpoch(t *testing.T) {
	dates := func(t *table.Table) (string, error) {
		periods, err := t.Periods(t.Rows[1:], 0)
		return fmt.Sprint(periods), err
	}
	parts := xlsxtest.Parts(xlsxtest.Sheet{Name: "S", XML: xlsxtest.Rows("date|x / 36525|1 / 2005-01-01|2")})
	checkSource(t, table.Source{Workbook: xlsxtest.Zip(parts)}, "[1999-12-31 2005-01-01]", "", dates)
	parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], "<sheets>", `<workbookPr date1904="1"/><sheets>`, 1)
	book := xlsxtest.Zip(parts)
	checkSource(t, table.Source{Workbook: book}, "[2004-01-01 2005-01-01]", "counted from 1904", dates)
	checkSource(t, table.Source{Workbook: book, Overrides: override("epoch=1900")}, "[1999-12-31 2005-01-01]", "", dates)
}
