package option

import (
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/form"
)

type settings struct {
	count   int
	share   float64
	on      bool
	kind    string
	methods []string
}

func (s *settings) options() []Option {
	about := func(key string) About { return Group{}.About(key, "", "") }
	return []Option{
		about("count").Whole("", 1, 5000, &s.count), about("share").Number("", 0, 1, &s.share), about("on").Switch(&s.on),
		OneOf(about("kind"), &s.kind, Is("x", "X"), Is("y", "Y")),
		about("method").Methods([]form.Choice{{Value: "a"}, {Value: "b"}}, &s.methods),
	}
}

func TestValuesReachTheirFields(t *testing.T) {
	var s settings
	if p := Apply("toy", s.options(), nil); p != nil || s.count != 0 || !math.IsNaN(s.share) || s.on || s.kind != "x" || s.methods != nil {
		t.Errorf("the defaults are %+v: %v", s, p)
	}
	p := Apply("toy", s.options(), map[string]string{"count": "1,000", "share": "25%", "on": "true", "kind": "y", "method": "B; a,b"})
	if p != nil || s.count != 1000 || s.share != 0.25 || !s.on || s.kind != "y" || !slices.Equal(s.methods, []string{"b", "a"}) {
		t.Errorf("the settings are %+v: %v", s, p)
	}
}

func TestARefusalNamesItsOption(t *testing.T) {
	for key, texts := range map[string][]string{
		"count": {"0", "1.5", "5001", "NaN"}, "share": {"25", "-1%", "Inf", "NaN"}, "on": {"perhaps"}, "kind": {"z"}, "method": {"a,c"},
	} {
		for _, text := range texts {
			if p := Apply("toy", new(settings).options(), map[string]string{key: text}); p == nil || p.Option != key {
				t.Errorf("%s=%s gives %v", key, text, p)
			}
		}
	}
	if Apply("toy", new(settings).options(), map[string]string{"cuont": "1"}) == nil {
		t.Error("an unknown option is taken")
	}
}

func TestACommaSeparatesNumbersUnlessItCouldBeDecimal(t *testing.T) {
	for text, want := range map[string][]float64{
		"0,5": {0.5}, "0.5,0.25": {0.5, 0.25}, "0,5; 0,25": {0.5, 0.25}, "50%,25%": {0.5, 0.25}, "50 %, 25 %": {0.5, 0.25}, "": nil,
	} {
		if got, err := Numbers(text, 0, 1); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}
