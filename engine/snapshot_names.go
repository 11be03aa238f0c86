package engine

import (
	"reflect"
	"slices"
	"sync"
)

// storedNames maps a type to the names that [StoreAs] gave it, the present one first.
var storedNames sync.Map

// StoreAs gives T the name that snapshots store it under, in every world, so that T can be renamed or moved without
// losing what users have saved. Call it in an init function. Without it, the name is T's import path and Go name, as
// in "example.com/game/mods.Charge".
//
// [World.Restore] also reads T from that default name and from the former ones. Several types may share a former
// name, and each takes the fields that it has: that is how a type is split.
//
// A field is stored under its Go name. To rename one, keep that in a tag:
//
//	Charge float32 `stored:"Coulombs"`
func StoreAs[T any](name string, former ...string) {
	storedNames.Store(reflect.TypeFor[T](), append([]string{name}, former...))
}

// namesOf returns the name that a type is written under, and then the others that it is read from.
func namesOf(t reflect.Type) []string {
	if t.PkgPath() == "" && t.Kind() == reflect.Pointer {
		names := namesOf(t.Elem())
		for i, name := range names {
			names[i] = "*" + name
		}
		return names
	}
	goName := t.String()
	if t.PkgPath() != "" {
		goName = t.PkgPath() + "." + t.Name()
	}
	found, _ := storedNames.Load(t)
	given, _ := found.([]string)
	return append(slices.Clone(given), goName)
}

func (l *layout) name() string { return l.names[0] }

// know lets an interface in a snapshot hold a t.
func (a *archive) know(t reflect.Type) {
	for _, name := range a.layout(t).names {
		a.dynamic[name] = t
	}
}
