package option

import "github.com/rhoscope/rhoscope/core/calc/form"

// Model is a set of defaults for the options that make a model.
type Model string

// The models. Classical is what release 1.0.0 computes, and so the default of every request.
const (
	Classical   Model = "classical"
	Recommended Model = "recommended"
)

// ModelKey is the key of the option that selects one.
const ModelKey = "model"

// ModelParts is the group of the options that the model sets, each of which can be set alone.
var ModelParts = Group{Title: "Parts of the model"}

// ModelSwitch is the option that selects the model.
func ModelSwitch(field *Model) Option {
	about := ModelParts.About(ModelKey, "Model",
		"Recommended allows for persistence, shared grades and uncertain parameters. Classical is the papers' model. An option set alone wins.")
	o := OneOf(about, field, Is(Classical, "Classical"), Is(Recommended, "Recommended")).As(form.Model)
	o.Fresh = string(Recommended)
	return o
}

// IdleModelSwitch is that option for a workspace in which both models give the same results.
func IdleModelSwitch(field *Model) Option {
	o := ModelSwitch(field)
	o.Help = "Both models give the same results here."
	return o
}

// Recommend gives the value that the option takes under the recommended model, unless it is set.
func (o Option) Recommend(value string) Option {
	o.Implied = form.Implied{Option: ModelKey, Is: string(Recommended), Value: value}
	return o
}
