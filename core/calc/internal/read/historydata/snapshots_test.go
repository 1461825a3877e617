package historydata

import (
	"slices"
	"testing"
)

func TestAStrayRowMakesNoSnapshot(t *testing.T) {
	rows := map[int32]int{0: 3, 12: 80, 15: 2, 24: 100, 36: 90, 48: 4}
	if got, want := withoutStrays(rows), []int32{0, 12, 24, 36, 48}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
