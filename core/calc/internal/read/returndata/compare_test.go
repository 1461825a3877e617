package returndata

import (
	"errors"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestExchangeRatesAreSuspected(t *testing.T) {
	for name, want := range map[string]bool{"EURUSD": true, "EUR/CHF": true, "GBPUSD=X": true, "EURN": false, "ALFA USD": false} {
		if suspected, sure := namedLike(name); suspected != want || sure {
			t.Errorf("%s: suspected %t, sure %t", name, suspected, sure)
		}
	}
}

func TestColumnsBesideThePrices(t *testing.T) {
	const start = "Datum;Aktie;Kurs;Rendite in % / 2024-01;X;100;1 / 2024-02;X;110;10 / 2024-03;X;99;-10 / " +
		"2024-01;Y;50;2 / 2024-02;Y;55;10 / 2024-03;Y;44;-20 / 2024-04;Y;44;0 / "
	readtest.Check(t, []readtest.Transcript{
		{"returns that part from them", start + "2024-04;X;66;0", "1/12 X{ } 1.1 0.9 0.667 Y{ } 1.1 0.8 1 & in 1 row, such as line 9"},
		{"factors", "month,X,Y,Z,Mkt-RF,RF / 2024-01,1%,-1%,0%,1%,0.1% / 2024-02,-1%,1%,1%,-2%,0.2% / 2024-03,0%,1%,-1%,1%,0.1% / " +
			"2024-04,0%,0%,0%,2%,0.1%", "1/12 X{ } 1.01 0.99 1 1 Y{ } 0.99 1.01 1.01 1 Z{ } 1 1.01 0.99 1 & “Mkt-RF”, “RF” left out"},
	}, showReturns)
	readtest.Check(t, []readtest.Transcript{
		{"returns that follow them", start + "2024-04;X;99;0", "1/12 X{ } 1.1 0.9 1 Y{ } 1.1 0.8 1"},
		{"initials", "ticker,date,o,h,l,c / X,2024-01,9.5,12.5,8.5,10 / X,2024-02,9.6,12.6,8.6,11 / X,2024-03,9.7,12.7,8.7,9.9 / " +
			"X,2024-04,9.8,12.8,8.8,9.9 / Y,2024-01,4.5,6.5,3.5,5 / Y,2024-02,4.6,6.6,3.6,5.5 / Y,2024-03,4.7,6.7,3.7,4.4 / " +
			"Y,2024-04,4.8,6.8,3.8,4.4", "1/12 X{ } 1.1 0.9 1 Y{ } 1.1 0.8 1"},
	}, func(t *table.Table) (string, error) {
		text, err := showReturns(t)
		if len(t.Reading.Findings) > 0 {
			return text, errors.New(t.Reading.Findings[0].Text)
		}
		return text, err
	})
}
