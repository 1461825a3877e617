package option

import "testing"

func TestAnImpliedValueStandsBetweenTheDefaultAndWhatIsSet(t *testing.T) {
	for _, c := range []struct {
		given map[string]string
		want  string
	}{
		{want: "x"},
		{given: map[string]string{"model": "classical"}, want: "x"},
		{given: map[string]string{"model": " recommended "}, want: "y"},
		{given: map[string]string{"model": "recommended", "kind": ""}, want: "y"},
		{given: map[string]string{"model": "recommended", "kind": "x"}, want: "x"},
	} {
		var model Model
		var kind string
		part := OneOf(ModelParts.About("kind", "", ""), &kind, Is("x", "X"), Is("y", "Y")).Recommend("y")
		if p := Apply("toy", []Option{part, ModelSwitch(&model)}, c.given); p != nil || kind != c.want {
			t.Errorf("%v gives %q (%v)", c.given, kind, p)
		}
	}
}
