package main

import (
	"context"
	"fmt"
	"io"

	"github.com/rhoscope/rhoscope/core/calc"
)

// handedOver computes a saved calibration, and returns the request that its button in the page would open in a workspace.
// Nothing that is made up to illustrate it comes along.
func handedOver(operand string, to calc.Workspace, stdin io.Reader) (calc.Request, error) {
	saved, err := readSaved(operand, stdin)
	if err != nil {
		return calc.Request{}, fmt.Errorf("--calibration: %v", err)
	}
	r, err := calc.Run(context.Background(), saved)
	if err != nil {
		return calc.Request{}, fmt.Errorf("--calibration: %s", command{request: saved}.explain(err))
	}
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Action == nil || b.Action.Workspace != string(to) {
				continue
			}
			request := calc.Request{Workspace: to}.Follow(*b.Action)
			for _, name := range b.Action.Illustrative {
				delete(request.Inputs, name)
			}
			return request, nil
		}
	}
	return calc.Request{}, fmt.Errorf("--calibration: this run of “rhoscope %s” gives no parameters for “rhoscope %s”", saved.Workspace, to)
}
