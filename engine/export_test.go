package engine

import "reflect"

// Stored describes a type that snapshots hold.
type Stored struct {
	Type   reflect.Type
	Name   string
	Named  bool     // by StoreAs
	Fields []string // its own, by their stored names
}

// StoredTypes lists the components and resources that snapshots of w hold, and what their interfaces may hold.
func StoredTypes(w *World) (all []Stored) {
	components, resources := w.savedTypes()
	types := map[reflect.Type]bool{}
	for _, s := range append(components, resources...) {
		types[s.of] = true
	}
	for _, t := range w.archive().dynamic {
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		}
		types[t] = true
	}
	for t := range types {
		l := w.archive().layout(t)
		s := Stored{Type: t, Name: l.name(), Named: len(l.names) > 1}
		if !t.Implements(reflect.TypeFor[marshaler]()) && !reflect.PointerTo(t).Implements(reflect.TypeFor[marshaler]()) {
			s.Fields = appendFields(nil, "", l, 0)
		}
		all = append(all, s)
	}
	return all
}

// appendFields appends the path of each field, down to the vectors.
func appendFields(to []string, path string, l *layout, depth int) []string {
	switch {
	case depth > 8:
	case l.elem != nil:
		return appendFields(to, path, l.elem, depth+1)
	case l.form == formStruct && (path == "" || l.of.Name() != "Quat" && l.of.PkgPath() != reflect.TypeFor[Entity]().PkgPath()):
		for _, f := range l.fields {
			to = appendFields(to, path+"."+f.name, f.layout, depth+1)
		}
		return to
	}
	return append(to, path[min(1, len(path)):])
}
