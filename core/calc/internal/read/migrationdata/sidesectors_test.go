package migrationdata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestSectorsThatRepeatOthers(t *testing.T) {
	const key, leftOut = "side-groups", "left out"
	const parts = "Year,Segment,From,BB,B,D / 2001,X,BB,90,9,1 / 2001,X,B,5,40,5 / 2001,Y,BB,50,4,0 / 2001,Y,B,2,20,3 / " +
		"2002,X,BB,80,18,2 / 2002,X,B,2,38,10 / 2002,Y,BB,40,6,1 / 2002,Y,B,1,22,4"
	const x = ":[[[90 9 1] [5 40 5]] [[80 18 2] [2 38 10]]]"
	const both = "[2001 2002] [BB B] X" + x + " Y:[[[50 4 0] [2 20 3]] [[40 6 1] [1 22 4]]]"
	const head = " / From,BB,B,D / "
	const years = "2001" + head + "BB,90,9,1 / B,5,40,5 / 2002" + head + "BB,80,18,2 / B,2,38,10 / 2003" + head + "BB,70,5,0 / B,3,30,2 / "
	const three = "[2001 2002 2003] [BB B] all:[[[90 9 1] [5 40 5]] [[80 18 2] [2 38 10]] [[70 5 0] [3 30 2]]]"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"the whole bank", parts + " / 2001,Bank,BB,140,13,1 / 2001,Bank,B,7,60,8 / 2002,Bank,BB,120,24,3 / 2002,Bank,B,3,60,14",
			key, leftOut, both},
		{"all years pooled", years + "Whole sample" + head + "BB,240,32,3 / B,10,108,17", key, leftOut, three},
		{"their average", years + "2001-2003" + head + "BB,80,11,1 / B,3,36,6", key, leftOut, three},
		{"under any title", years + "Through the cycle" + head + "BB,80,11,1 / B,3,36,6", key, leftOut, three},
		{"a forecast", parts + " / 2003,Forecast,BB,80,11,1 / 2003,Forecast,B,3,36,6", key, leftOut, both},
		{"balances beside counts", "Year,Measure,From,BB,B,D / 2001,Number,BB,90,9,1 / 2001,Number,B,5,40,5 / 2001,Exposure,BB,700,80,9 / " +
			"2001,Exposure,B,60,300,45 / 2002,Number,BB,80,18,2 / 2002,Number,B,2,38,10 / 2002,Exposure,BB,650,99,20 / 2002,Exposure,B,9,280,70",
			key, leftOut, "[2001 2002] [BB B] Number" + x},
	}, showMigrations)
	readtest.Check(t, []readtest.Transcript{
		{"a third sector", parts + " / 2001,Z,BB,140,13,1 / 2001,Z,B,7,60,8 / 2002,Z,BB,120,24,3 / 2002,Z,B,3,61,13",
			both + " Z:[[[140 13 1] [7 60 8]] [[120 24 3] [3 61 13]]]"},
	}, readtest.Calm(showMigrations))
}

func TestAMatrixForAForecastYear(t *testing.T) {
	readtest.CheckAnswered(t, []readtest.Answered{
		{"marked", "Year,From,BB,B,D / 2001,BB,90,9,1 / 2001,B,5,40,5 / 2002,BB,80,18,2 / 2002,B,2,38,10 / 2003F,BB,70,5,0 / 2003F,B,3,30,2",
			"forecast-years", "left out", "[2001 2002] [BB B] all:[[[90 9 1] [5 40 5]] [[80 18 2] [2 38 10]]]"},
	}, showMigrations)
}
