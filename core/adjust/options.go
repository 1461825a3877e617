package adjust

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/choice"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// Scheme is a way of making replicates.
type Scheme string

// The schemes.
const (
	Parametric Scheme = "parametric" // simulate from the fitted model
	Periods    Scheme = "periods"    // draw periods with replacement
	Blocks     Scheme = "blocks"     // draw runs of consecutive periods
	Jackknife  Scheme = "jackknife"  // leave periods out in turn
	Double     Scheme = "double"     // Parametric, with the bias of the adjustment removed too
)

// ParseScheme finds a scheme by its name, in any case. The empty name is Parametric.
func ParseScheme(name string) (Scheme, error) {
	return choice.Parse("resampling scheme", cmp.Or(name, string(Parametric)), Parametric, Periods, Blocks, Jackknife, Double)
}

// Options say how to resample. Start from NewOptions.
type Options struct {
	estimate.Inference // its Level must be above 0

	Scheme      Scheme // read as by ParseScheme
	Replicates  int    // at least 2; Jackknife ignores it
	BlockLength int    // periods in a block; zero means the cube root of their number
	// Seed and Group together fix the random numbers. Group is the name that the
	// data have in a report, where it is "all" for a table without groups.
	Seed  uint64
	Group string
}

// NewOptions returns the command line's defaults for the named group: 1,000
// parametric replicates, a level of 95% and a seed of 1.
func NewOptions(group string) Options {
	return Options{Inference: estimate.Inference{Level: 0.95}, Scheme: Parametric, Replicates: 1000, Seed: 1, Group: group}
}

// Check says why the options cannot be used, if so.
func (o Options) Check() error {
	scheme, err := ParseScheme(string(o.Scheme))
	switch {
	case err != nil:
		return err
	case o.Level == 0:
		return errors.New("no confidence level is given; NewOptions sets the usual one")
	case o.Replicates < 2 && scheme != Jackknife:
		return fmt.Errorf("a bootstrap needs at least two replicates, not %d", o.Replicates)
	case o.BlockLength < 0:
		return fmt.Errorf("the block length is %d; it must not be negative", o.BlockLength)
	}
	return o.Inference.Check()
}

// plan is for options that pass Check.
func (o Options) plan(purpose string, intervals bool) resample.Plan {
	scheme, _ := ParseScheme(string(o.Scheme))
	return resample.Plan{
		Scheme: resample.Scheme(scheme), Replicates: o.Replicates, Block: o.BlockLength,
		Intervals: intervals, Level: o.Level, Seed: o.Seed, Purpose: purpose,
	}
}
