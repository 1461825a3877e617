package report

// Sample is the stretch of time that a calibration's data cover. It is the zero value where there are no such data.
type Sample struct {
	First, Last string // periods, as the tables write them
	Periods     int
	// From and To are the first and last day covered, counted from 1970, or the
	// numbers of the first and last period where those are only Numbered.
	From, To int
	Numbered bool
	Level    float64 // of the intervals that rest on it
}

// Apart reports whether two samples are known to share no day. Numbers say
// that only of the same table, which the caller must see to.
func (s Sample) Apart(t Sample) bool {
	return s.Periods > 0 && t.Periods > 0 && s.Numbered == t.Numbered && (s.To < t.From || t.To < s.From)
}
