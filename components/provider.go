package components

// Provider is a system that acts on the heads of hair, or on the characters, that name it.
// Asking for a name that no system in the schedule provides is an error that lists the known ones.
type Provider interface {
	Provides() Names
}

// Names lists what a [Provider] answers to.
type Names struct {
	Models       []Model
	Interactions []Interaction
	Responses    []Response
	Air          []AirModel
}
