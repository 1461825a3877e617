package resample

import (
	"testing"
)

// These are the texts that the links of release 1.0.0 were seeded with.
func TestStreamsKeepTheirText(t *testing.T) {
	for stream, want := range map[Stream]string{
		RhoStream: "Resampling ρ", GammaStream: "Resampling γ", MacroStream: "Resampling the macro step", DateStream: "Resampling dates",
		BlockStream: "Resampling the block model", PairStream: "gamma", JointStream("joint"): "Resampling joint",
	} {
		if got := stream.Purpose("mle", []string{"A", "B"}); got != want+" mle A B" {
			t.Errorf("got %q for %q", got, want)
		}
	}
}
