package form

import "testing"

func TestABlankValueIsTheDefault(t *testing.T) {
	o := Option{Key: "level", Default: "95%"}
	for typed, want := range map[string]string{"": "95%", " \t": "95%", " 90% ": "90%"} {
		if got := o.Value(map[string]string{"level": typed}); got != want {
			t.Errorf("%q gives %q, want %q", typed, got, want)
		}
	}
}
