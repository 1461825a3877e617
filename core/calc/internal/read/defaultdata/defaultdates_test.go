package defaultdata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestWhenLoansDefault(t *testing.T) {
	const want, never = "[2001 2002 2003] all: 1/4 1/3 0/2", "9999-12-31 9999-12-31 9999-12-31"
	checkCalm(t, []readtest.Transcript{
		{"a date", loans("id,year,default_date", "NA NA NA", "NA 2002-05-17", "2001-03-20", "NA NA NA"), want},
		{"a date on every row", loans("Konto,Jahr,Ausfalldatum", never, "2002-05-17 2002-05-17 2002-05-17", "2001-03-20", never),
			want + " & already in default: 1 row"},
		{"a flag beside the date", loans("id,year,default,default_date", "0, 0, 0,", "0, 1,2002-05-17", "1,2001-03-20", "0, 0, 0,"), want},
		{"bank words", loans("id,year,stato", "Bonis Bonis Bonis", "Bonis Sofferenza", "Sofferenza", "Bonis Bonis Bonis"), want},
		{"non-events", "year,events,non_events / 2001,1,3 / 2002,1,2 / 2003,0,2", want},
	})
	readtest.Check(t, []readtest.Transcript{
		{"a year after the last row", loans("id,year,default_date", "NA NA NA", "2003-05-17 2003-05-17", "2002-03-20", "NA NA NA"),
			want + " & falls in the next period"},
		{"vintages", "id,year,default_date / a,2001, / b,2001,2004-05-17 / c,2002, / d,2002,2002-07-21 / e,2002,",
			"[2001 2002] all: 1/2 1/3 & at any time"},
		{"a flag for life", loans("id,year,default", "0 0 0", "1 1", "1", "0 0 0"), want + " & marks every row"},
		{"minus one for yes", loans("id,year,npl", "0 0 0", "0 -1", "-1", "0 0 0"), want + " & What does “-1”"},
	}, showDefaults)
}
