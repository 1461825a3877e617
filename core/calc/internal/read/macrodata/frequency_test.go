package macrodata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestStatisticalOffices(t *testing.T) {
	const ons = "Title,GDP growth / CDID,IHYP / PreUnit, / Unit,% / Release date,15-02-2024 / Important notes, / " +
		"2001,1.5 / 2002,-2 / 2003,3"
	readtest.Check(t, []readtest.Transcript{
		{"keys and values above", ons, want},
		{"years, then quarters", ons + " / 2001 Q1,1 / 2001 Q2,4 / 2001 Q3,2 / 2001 Q4,3",
			"[2001Q1 2001Q2 2001Q3 2001Q4] [1 4 2 3] & it also has years"},
		{"a stray quarter", ons + " / 2004 Q1,1", "!is a quarter, but the column holds years"},
		{"the Bundesbank", ";BBNZ1.A;BBNZ1.A_FLAGS / ;BIP; / Einheit;Prozent; / Dezimalstellen;2; / Stand vom;23.02.2024 08:12:11 Uhr; / " +
			"2001;1,5; / 2002;-2; / 2003;3;Vorläufiger Wert", want},
		{"a release date", "Release date,Year,GDP / 2002-02-15,2001,1.5 / 2003-02-15,2002,-2 / 2004-02-15,2003,3", want},
		{"quarters across", "Jahr;Q1;Q2;Q3;Q4;Gesamt / 2001;1,5;2;4;3;9 / 2002;7;;;; / Quelle: Amt",
			"[2001Q1 2001Q2 2001Q3 2001Q4 2002Q1] [1.5 2 4 3 7]"},
		{"months across", "Series Id:,LNS14 / Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec / " +
			"2001,,,,,,,,,,,4,5 / 2002,3,,,,,,,,,,,", "[2001-11 2001-12 2002-01] [4 5 3]"},
		{"a year written once", "Jahr;Quartal;BIP / 2001;Q3;1,5 / ;Q4;-2 / 2002;Q1;3 / ;Q2;...", "[2001Q3 2001Q4 2002Q1] [1.5 -2 3]"},
		{"a thirteenth month", "year,period,value / 2001,M11,4 / 2001,M12,5 / 2001,M13,9 / 2002,M01,3",
			"[2001-11 2001-12 2002-01] [4 5 3]"},
		{"a year twice", "Year,Q1,Q2,Q3,Q4 / 2001,1,2,4,3 / 2001,1,2,4,3", "!appears twice"},
		{"DataBank with a line of spaces", "Country Name,Series Name,2001 [YR2001],2002 [YR2002],2003 [YR2003] / " +
			"Z,GDP growth,1.5,-2,3 /     / Data from database: World Development Indicators / Last Updated: 06/28/2024", want},
	}, series)
}
