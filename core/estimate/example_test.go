package estimate_test

import (
	"errors"
	"fmt"

	"github.com/rhoscope/rhoscope/core/estimate"
)

func ExampleUndefined() {
	e := estimate.Undefined(errors.New("the group has no defaults"))
	fmt.Println(e.Defined(), e.Note)
	// Output: false the group has no defaults
}
