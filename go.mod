module github.com/rhoscope/rhoscope

go 1.26.0

require (
	github.com/thedatashed/xlsxreader v1.2.8
	golang.org/x/text v0.44.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)

require maragu.dev/gomponents v1.4.0
