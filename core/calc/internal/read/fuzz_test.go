package read_test

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// No text may make a reader panic, or give counts that cannot be.
func FuzzReaders(f *testing.F) {
	for _, seed := range []string{
		"year,sector,obligors,defaults\n2001,A,100,1\n2002,A,110,2\nTotal,,210,3",
		"\tA\t\nYear\tdefaults\tobligors\n1995\t8\t290\n1996\t6\t278",
		"s,m,2001,2002,2003\nA,obligors,1,2,3\nA,defaults,0,1,1", "  year  n  d\n0 2001 10  1\n1 2002 12  2",
		"id,year,status\n1,2001,Current\n2,2001,Default\n1,2002,Late\n2,2002,Default\n1,2002,Current", "year,0,1\n2001,9,1\n2002,8,",
		"year,measure,value\n2001,obligors,9\n2001,defaults,1\n2002,obligors,8\n2002,defaults,0",
		"Row Labels,n,defaults\n2001,9,1\nA,4,1\nB,5,0\n2002,9,1\nA,4,0\nB,5,1",
		"Year;A;B\n1920;0,323;2,153\n1921;0;1",
		"Banks 2001\nfrom,BB,B,D,NR\nBB,9,1,-,1\nB,1,8,1,0\n2002\nfrom,BB,B,D,NR\nBB,8,2,0,0\nB,0,7,3,1",
		"to/from,BBB,BB\nBBB,90,5\nBB,9,40\nD,1,5", "BBB,BB,D\n.9,.09,.01\n.1,.8,.1", "horizon,rating,lag,n\n1,B,B,9\n1,D,B,1\n2,D,B,3",
		"year,from,n,BBB,BB,D\n2001,BBB,100,90%,9%,1%\n2001,BB,50,10%,80%,10%",
		"year,from,to,count\n2001,BB,B,9\n2001,B,D,1", "id,date,rating\n1,30-05-2000,BB+\n1,31-12-2001,D\n2,01-01-2000,AA",
		"date,X,Y\nsector,a,b\n2024-01-05,10,40\n2024-01-12,20,\n2024-01-19,10,10\n2024-01-26,11,20",
		"Price,Close,Open\nTicker,X,X\nDate,,\n2024-01-05,1,2\n2024-01-12,2,3\n2024-01-19,1,2\n2024-01-26,3,2",
		"X,,Y,\nDate,PX_LAST,Date,PX_LAST\n2024-01-05,1,2024-01-12,2\n2024-01-12,2,2024-01-19,3\n2024-01-26,1,,",
		"PERMNO,date,PRC,RET\n1,20240131,-2,C\n2,20240131,3,C\n1,20240229,2,0.1\n2,20240229,3,-66",
		"Monthly\n,X,Y\n202401,1,-99.99\n202402,-2,1\n202403,1,2\n202404,3,-1\nAnnual\n,X,Y\n2024,3,2",
		"date,ticker,close\n20240105,X,1\n20240105,Y,2\n20240112,X,1\n20240112,Y,3",
		"sector,rating,count,face,maturity\nOil,BB,3,100,2", "sector,PD,exposure,LGD\nOil,1%,100,45%",
		"as of,rating,face,maturity\n2024-12-31,BB,100,2030-06-30", "Number,PD 12m,EAD,Limit,Recovery\n1,1%,5,9,40%",
		"unit,geo\\TIME_PERIOD\t2001\t2002\t2003\nPC,ZZ\t1 p\t:\t3", "geo,time,value\nA,2001,1\nB,2001,2",
		"id,2001,2002,2003\na,1,2,2\nb,2,2,3\nc,1,1,\nd,2,3,3",
		"id,from,to,rating,default\na,2001-01-01,2002-05-01,Stage 1,0\na,2002-06-01,,S2,1",
		"period,sector,from,to,obligors,rank of from,rank of to\n2001,a,x,default,3,1,default",
		"id,time,state\n1,0.0,Good\n1,1.5,Weak\n2,0,Weak",
		"q,g,n,defaults ytd\n2001Q1,a,9,1\n2001Q2,a,9,2\n2002Q1,a,8,0", ",2001,,2002\n,Q3,Q4,Q1\nn ('000),1,2,3\ndefaults,0,1,2",
		"year,Q1,Q2,Q3,Q4\n2001,1%,2%,,1%", "year,half,type,rate ‰\n2001,H1,Plan,1\n,H1,Actual,2\n,H2,Actual,3",
		"year,sector,PD,EAD,LGD\n2001,a,1%,5,1\n2001,b,1%,5,1\n2002,a,1%,6,1\n2002,b,1%,6,1",
		"sector,a,b\na,1,0.5\nb,0.5,1", "ticker,sector\nX,a\nY,b",
	} {
		f.Add(seed)
	}
	firms := []returns.Firm{{Name: "X"}, {Name: "Y"}}
	f.Fuzz(func(t *testing.T, text string) {
		source := table.Source{Text: text}
		d, _, err := table.Read(source, func(t *table.Table) (defaultdata.Data, error) { return defaultdata.Read(t, panel.Range{}) })
		if err == nil {
			for _, s := range d.Series {
				for _, o := range s {
					if !(o.Rate >= 0 && o.Rate <= 1 && o.Defaults <= o.Obligors) {
						t.Fatalf("impossible counts %+v", o)
					}
				}
			}
		}
		table.Read(source, func(t *table.Table) (migrationdata.Data, error) { return migrationdata.Read(t, panel.Range{}) })
		table.Read(source, func(t *table.Table) (returndata.Data, error) { return returndata.Read(t, panel.Range{}, true) })
		table.Read(source, portfoliodata.ReadPortfolio)
		table.Read(source, portfoliodata.ReadSpreads)
		table.Read(source, portfoliodata.ReadParameters)
		table.Read(source, func(t *table.Table) (bool, error) { _, _, err := portfoliodata.ReadGamma(t); return true, err })
		table.Read(source, func(t *table.Table) ([]returndata.Label, error) { return returndata.ReadSectors(t, firms) })
		table.Read(source, func(t *table.Table) ([]float64, error) { return returndata.ReadHoldings(t, firms) })
		if s, _, err := table.Read(source, macrodata.Read); err == nil {
			s.Average(table.Year)
		}
	})
}
