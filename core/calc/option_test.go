package calc

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/form"
)

func TestAConditionFollowsTheOtherOptionsValueOrDefault(t *testing.T) {
	options := []Option{{Key: "class", Default: "corporate"}, {Key: "shock"}}
	for _, c := range []struct {
		when  form.Condition
		given map[string]string
		want  bool
	}{
		{form.Condition{}, nil, true},
		{form.Condition{Option: "class", Values: []string{"sme"}}, nil, false},
		{form.Condition{Option: "class", Values: []string{"sme"}}, map[string]string{"class": " sme "}, true},
		{form.Condition{Option: "class", Values: []string{"corporate"}}, map[string]string{"class": " "}, true},
		{form.Condition{Option: "shock", Values: []string{""}}, nil, true},
		{form.Condition{Option: "shock", Values: []string{""}}, map[string]string{"shock": "-2"}, false},
	} {
		if got := (Option{When: c.when}).InPlay(options, c.given); got != c.want {
			t.Errorf("%+v with %v gives %v", c.when, c.given, got)
		}
	}
}
