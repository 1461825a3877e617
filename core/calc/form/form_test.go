package form

import (
	"testing"
)

func TestAConditionFollowsTheOtherOptionsValueOrDefault(t *testing.T) {
	options := []Option{{Key: "class", Default: "corporate"}, {Key: "shock"}}
	for _, c := range []struct {
		when  Condition
		given map[string]string
		want  bool
	}{
		{Condition{}, nil, true},
		{Condition{Option: "class", Values: []string{"sme"}}, nil, false},
		{Condition{Option: "class", Values: []string{"sme"}}, map[string]string{"class": " sme "}, true},
		{Condition{Option: "class", Values: []string{"corporate"}}, map[string]string{"class": " "}, true},
		{Condition{Option: "shock", Values: []string{""}}, nil, true},
		{Condition{Option: "shock", Values: []string{""}}, map[string]string{"shock": "-2"}, false},
	} {
		if got := c.when.Chosen(options, c.given); got != c.want {
			t.Errorf("%+v with %v gives %v", c.when, c.given, got)
		}
	}
}
