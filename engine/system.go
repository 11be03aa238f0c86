package engine

import (
	"fmt"
	"reflect"
	"slices"
)

// System is one piece of the work of a step.
type System interface {
	// Initialize resolves the system's maps and filters and checks its settings. It runs once, before Update.
	Initialize(w *World) error
	// Update does the work.
	Update(w *World)
	// Finalize runs once, when an initialized system leaves its schedule.
	Finalize(w *World)
}

// Declarer is a [System] that says what it exchanges with others, so that a wrong order is an error at start-up.
type Declarer interface {
	Access() Access
}

// Access lists the components that pass between systems within one step. State that lasts from
// step to step can be read and written anywhere, and is not listed.
type Access struct {
	Reads  []Type // an earlier system must write these
	Writes []Type // set afresh in each step
	Adds   []Type // added to: an earlier system must write these, and a later one read them
}

// Type names a component type.
type Type struct{ of reflect.Type }

// TypeOf returns the name of T.
func TypeOf[T any]() Type { return Type{reflect.TypeFor[T]()} }

// String returns the type as Go writes it.
func (t Type) String() string { return fmt.Sprint(t.of) }

func (s *slot) access() Access {
	if d, ok := s.system.(Declarer); ok {
		return d.Access()
	}
	return Access{}
}

// checkOrder finds the first system whose inputs come too late or whose outputs come too late to be used.
func checkOrder(slots []*slot) error {
	for i, s := range slots {
		access := s.access()
		for _, t := range slices.Concat(access.Reads, access.Adds) {
			if find(slots[:i], t, writes) != nil {
				continue
			}
			if late := find(slots[i+1:], t, writes); late != nil {
				return fmt.Errorf("engine: system %q in %s needs %v, which %q writes later, in %s: add it after that",
					s.Name, s.Stage, t, late.Name, late.Stage)
			}
			return fmt.Errorf("engine: system %q in %s needs %v, which no system writes", s.Name, s.Stage, t)
		}
		for _, t := range access.Adds {
			if find(slots[i+1:], t, reads) != nil {
				continue
			}
			if early := find(slots[:i], t, reads); early != nil {
				return fmt.Errorf("engine: system %q in %s adds to %v after %q has read it, in %s: add it before that",
					s.Name, s.Stage, t, early.Name, early.Stage)
			}
			return fmt.Errorf("engine: system %q in %s adds to %v, which no system reads", s.Name, s.Stage, t)
		}
	}
	return nil
}

func reads(a Access) []Type  { return a.Reads }
func writes(a Access) []Type { return a.Writes }

func find(slots []*slot, t Type, list func(Access) []Type) *slot {
	for _, s := range slots {
		if slices.Contains(list(s.access()), t) {
			return s
		}
	}
	return nil
}
