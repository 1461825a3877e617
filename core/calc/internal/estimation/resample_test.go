package estimation

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

func TestNoAdjustedValueWhereMostReplicatesFailed(t *testing.T) {
	for failed, withheld := range map[int]bool{1: false, 50: false, 51: true, 100: true} {
		f := figure.New(figure.Key{Quantity: figure.Rho}, estimate.Point(0.1))
		adjust(f, resample.Summary{Adjusted: 0.12, Replicates: make([]float64, 100-failed), Undefined: failed}, 0, 1)
		if math.IsNaN(f.Adjusted) != withheld || len(f.AdjustedNotes) != 1 {
			t.Errorf("with %d of 100 failed: %v, %q", failed, f.Adjusted, f.AdjustedNotes)
		}
	}
}
