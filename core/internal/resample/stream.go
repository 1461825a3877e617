package resample

import "strings"

// A Stream names the random numbers of one kind of resampling.
//
// Its text seeds the generator and is never shown. Links and saved files depend
// on it: changing one character changes the digits that they open with.
type Stream string

// The streams of the calibrations.
const (
	RhoStream   Stream = "Resampling ρ"
	GammaStream Stream = "Resampling γ"
	MacroStream Stream = "Resampling the macro step"
	DateStream  Stream = "Resampling dates"
	BlockStream Stream = "Resampling the block model"
	PairStream  Stream = "gamma"
)

// JointStream is the stream of a method that fits all groups at once.
func JointStream(method string) Stream { return Stream("Resampling " + method) }

// Purpose is the text that, with the seed, fixes the random numbers of one method on the given groups.
func (s Stream) Purpose(method string, groups []string) string {
	return string(s) + " " + method + " " + strings.Join(groups, " ")
}
