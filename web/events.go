package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// Handle does what a control asks for.
func (a *App) Handle(e Event) {
	t := a.active
	switch view.Action(e.Action) {
	case view.EditText:
		a.edit(e.Key, e.Value)
		a.renderControls()
		return
	case view.SetOption:
		a.setOption(e.Key, e.Value)
		a.renderControls()
		return
	case view.SetModel:
		a.setModel(e.Value)
	case view.KeepModel:
		a.keepModel()
	case view.ToggleMethod:
		a.toggleMethod(e.Key, e.Value == "true")
	case view.Override:
		slot, guess, _ := strings.Cut(e.Key, "/")
		a.setGuess(slot, guess, e.Value)
	case view.ResetGuesses:
		a.override(e.Key, func(overrides map[string]string) { clear(overrides) })
	case view.LoadFile:
		a.loadFile(e.Key, e.Value, e.File)
	case view.ClearInput:
		a.replaceInput(e.Key, calc.Input{}, "The box was cleared.")
	case view.LoadExample:
		a.replace(t.example, "The example took the place of your data.")
	case view.MoveInput:
		a.move(calc.Workspace(e.Key))
	case view.Undo:
		a.travel(&t.history.past, &t.history.future, "Undone")
	case view.Redo:
		a.travel(&t.history.future, &t.history.past, "Redone")
	case view.Instead:
		if i, err := strconv.Atoi(e.Key); err == nil && i >= 0 && i < len(t.notice.others) {
			a.replace(t.notice.others[i].request, "")
		}
	case view.UseAllPeriods:
		a.change(withoutSpan(t.request), "")
	case view.GoTo:
		a.goTo(cmp.Or(e.Key, e.Value))
		return
	case view.Follow:
		a.follow(e.Key)
	case view.Mend:
		a.mend(e.Key)
	case view.Answer:
		a.answer(e.Key)
	case view.TakeOffer:
		a.takeOffer(e.Key)
	case view.Fill:
		a.fill(e.Key)
	case view.Adopt:
		a.adopt(e.Key)
	case view.Renew:
		a.renew()
	case view.UseCounts:
		a.useCounts()
	case view.SwitchTab:
		if w := calc.Workspace(e.Key); slices.Contains(calc.Workspaces(), w) { // the browser's history may be of another release
			a.dialog = view.Dialog{}
			a.show(a.tab(w))
		}
	case view.Cancel:
		a.cancel()
	case view.Restart:
		a.run()
	case view.Resume:
		a.compute(true)
	case view.Fold:
		a.fold(e.Key, e.Value == "true")
	case view.Choose:
		t.choices[e.Key] = e.Value
	case view.Pin:
		a.togglePin()
	case view.OpenLink:
		a.openLink(e.Value)
	case view.OpenDialog:
		a.dialog = view.Dialog{Name: e.Key, Licences: a.setting.Licences}
	case view.FillReport:
		a.fillReport(e.Key, e.Value)
		a.renderControls()
		return
	case view.CloseDialog:
		a.dialog = view.Dialog{}
	case view.SetDecimal:
		a.setting.Decimal = e.Value
		a.host.Remember("decimal", e.Value)
	default:
		a.export(view.Action(e.Action), e.Key)
		a.renderControls()
		return
	}
	a.render()
}

func (a *App) setOptions(options map[string]string) {
	a.change(a.active.request.Mend(report.Remedy{Options: options}), "")
}

// setOption takes the value of one control. Keystrokes in a field make one step together.
func (a *App) setOption(key, value string) {
	field := ""
	if slices.ContainsFunc(a.active.request.Workspace.Options(), func(o calc.Option) bool { return o.Key == key && o.Kind == calc.Typed }) {
		field = "option-" + key
	}
	a.change(a.active.request.Mend(report.Remedy{Options: map[string]string{key: value}}), field)
}

// goTo opens a section if it is folded, and scrolls to it.
func (a *App) goTo(place string) {
	a.active.folds[place] = true
	delete(a.shown, "contents") // its drop-down list springs back
	a.renderResults()
	if n, ok := a.host.(Navigator); ok {
		n.GoTo(place)
	}
}

func (a *App) toggleMethod(name string, on bool) {
	options := a.active.request.Workspace.Options()
	o := options[slices.IndexFunc(options, func(o calc.Option) bool { return o.Kind == calc.SomeOf })]
	chosen := view.ChosenMethods(o, o.Value(a.active.request.Options))
	chosen = slices.DeleteFunc(chosen, func(m string) bool { return m == name })
	if on {
		chosen = append(chosen, name)
	}
	delete(a.shown, "side") // the box that was clicked may have to spring back
	a.setOptions(map[string]string{o.Key: strings.Join(chosen, ",")})
}
