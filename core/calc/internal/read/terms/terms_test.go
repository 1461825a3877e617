package terms

import "testing"

func TestTitlesNameAMeasureAndAGroup(t *testing.T) {
	for title, want := range map[string]Measure{
		"Energy defaults":    {Kind: RoleDefaults, Group: "Energy"},
		"BBBobligors":        {Kind: RoleObligors, Group: "BBB"},
		"Default rate":       {Kind: RoleRate},
		"GDP growth":         {Kind: KindMacro},
		"Loss given default": {Kind: KindOther},
		"Energy":             {},
	} {
		if got := MeasureOf(title); got != want {
			t.Errorf("%q: got %+v, want %+v", title, got, want)
		}
	}
}

func TestStatusesInWords(t *testing.T) {
	for status, want := range map[string]string{"Charged Off": Default, "Fully Paid": NoDefault, "not defaulted": NoDefault, "Late": ""} {
		if got := MeaningOf(status); got != want {
			t.Errorf("%q: got %q, want %q", status, got, want)
		}
	}
}

func TestAFlagOfSurvivalIsInverted(t *testing.T) {
	got := GuessStatuses("survived", RoleSurvivors, []string{"0", "1"}, map[string]int{"0": 2, "1": 98})
	if got["0"].Meaning != Default || got["1"].Meaning != NoDefault {
		t.Errorf("got %+v", got)
	}
}

func TestLabelsSplitIntoSectorAndGrade(t *testing.T) {
	labels, graded := LabelGroups([]string{"rating", "sector"}, [][]string{{"BB", "Energy"}, {"B", "Retail"}})
	if !graded || labels[1] != (Label{Sector: "Retail", Grade: "B"}) {
		t.Errorf("got %+v, graded %v", labels, graded)
	}
}
