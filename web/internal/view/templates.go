package view

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
)

// Template shows one accepted layout, with made-up numbers.
type Template struct{ Title, Text string }

// template takes rows separated by " / " and cells by commas.
func template(title, rows string) Template {
	return Template{title, strings.NewReplacer(" / ", "\n", ",", "\t").Replace(rows) + "\n"}
}

// Templates lists the layouts that an input accepts.
func Templates(w calc.Workspace, slot string) []Template {
	if slot == "data" {
		slot = string(w)
	}
	return map[string][]Template{
		"defaults": {
			template("A row for each period and group", "year,sector,obligors,defaults / 2022,Retail,840,9 / 2023,Retail,865,31 / 2024,Retail,851,14 / 2022,Energy,310,2 / 2023,Energy,322,11 / 2024,Energy,335,3"),
			template("Two columns for each group", "year,A obligors,A defaults,B obligors,B defaults / 2022,1200,1,640,22 / 2023,1230,4,655,51 / 2024,1215,0,649,30"),
			template("Years across", "sector,measure,2022,2023,2024 / Retail,obligors,840,865,851 / Retail,defaults,9,31,14"),
			template("A rate and a cohort size", "year,obligors,default rate / 2022,800,1.25% / 2023,1000,3.10% / 2024,900,2.00%"),
			template("Rates alone", "year,BB,B / 2022,0.4%,2.1% / 2023,1.3%,5.6% / 2024,0.6%,3.0%"),
		},
		"migrations": {
			template("A row for each starting grade", "year,sector,from,A,BBB,BB,D / 2023,Banks,A,92,7,1,0 / 2023,Banks,BBB,5,140,9,1 / 2023,Banks,BB,0,6,71,3 / 2024,Banks,A,80,15,2,0 / 2024,Banks,BBB,2,128,19,4 / 2024,Banks,BB,0,2,70,9"),
			template("A row for each move", "year,from,to,count / 2023,BBB,BBB,140 / 2023,BBB,BB,9 / 2023,BB,BB,71 / 2023,BB,D,3 / 2024,BBB,BBB,128 / 2024,BBB,BB,19 / 2024,BB,BB,70 / 2024,BB,D,9"),
			template("Matrices under titles", "2023 / from,BBB,BB,D / BBB,140,9,1 / BB,6,71,3 / 2024 / from,BBB,BB,D / BBB,128,19,4 / BB,2,70,9"),
			template("Percentages with cohort sizes", "year,from,obligors,BBB,BB,D / 2023,BBB,200,94%,5.5%,0.5% / 2023,BB,80,7.5%,87.5%,5% / 2024,BBB,200,85%,13%,2% / 2024,BB,80,2.5%,85%,12.5%"),
			template("Rating histories", "obligor,date,rating,sector / 1,2021-03-15,BBB+,Banks / 1,2023-06-01,BB,Banks / 2,2021-09-30,BB-,Banks / 2,2023-12-10,D,Banks"),
		},
		"returns": {
			template("A column for each firm", "date,ALFA,BETA,GAMA / sector,Banks,Banks,Banks / 2024-01-05,41.2,18.05,77.1 / 2024-01-12,42.0,18.31,76.4 / 2024-01-19,40.7,17.62,75.2 / 2024-01-26,41.5,18.10,77.9"),
			template("A row for each date and firm", "date,ticker,close,sector / 2024-01-05,ALFA,41.2,Banks / 2024-01-05,BETA,18.05,Banks / 2024-01-12,ALFA,42.0,Banks / 2024-01-12,BETA,18.31,Banks / 2024-01-19,ALFA,40.7,Banks / 2024-01-19,BETA,17.62,Banks / 2024-01-26,ALFA,41.5,Banks / 2024-01-26,BETA,18.10,Banks"),
		},
		"macro":    {template("Dates and values", "date,GDP / 2023-01-01,101.2 / 2023-04-01,101.9 / 2023-07-01,102.1 / 2023-10-01,102.8")},
		"sectors":  {template("A row for each firm", "ticker,sector,rating / ALFA,Banks,Investment / BETA,Banks,Speculative")},
		"index":    {template("Dates and levels", "date,index / 2024-01-05,4697.2 / 2024-01-12,4783.8 / 2024-01-19,4639.8 / 2024-01-26,4710.9")},
		"holdings": {template("A row for each firm", "ticker,amount / ALFA,250000 / BETA,100000")},
		"portfolio": {
			template("Rated bonds", "sector,rating,count,face,maturity,coupon / Utilities,A,25,100,5,4% / Real estate,BB,10,100,3,6.5%"),
			template("Default-only loans", "sector,count,PD,exposure,LGD / Utilities,400,0.8%,100,45% / Real estate,150,2.5%,250,35%"),
		},
		"parameters":   {template("A row for each sector", "sector,rho,adjusted,upper,macro loading / Utilities,7%,7.5%,14%,0.4 / Real estate,15%,16%,26%,0.75")},
		"gamma-matrix": {template("A square matrix", "sector,Utilities,Real estate / Utilities,1,0.5 / Real estate,0.5,1")},
		"matrix":       {template("Probabilities or counts", "from,A,BBB,BB,D / A,92%,7%,0.9%,0.1% / BBB,4%,90%,5.7%,0.3% / BB,0.5%,6%,91.5%,2%")},
		"spreads":      {template("A row for each rating", "rating,spread / A,0.9% / BBB,1.6% / BB,3.5%")},
	}[slot]
}
