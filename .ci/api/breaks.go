package main

import (
	"cmp"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
)

func internal(p *types.Package) bool { return p != nil && strings.Contains(p.Path()+"/", "/internal/") }

// breaks lists the incompatible changes between two versions of the public packages.
//
// apidiff knows a type of another package only by its path and name. So it would miss a field that is lost from an
// internal type behind an alias, and object to moving such a type, which no user can see. Those types are therefore
// compared apart, under their public names.
func breaks(then, now []*types.Package) (list []string) {
	before, after := survey(then), survey(now)
	compare := func(a, b *types.Package) {
		for _, change := range apidiff.Changes(a, b).Changes {
			_, pair, _ := strings.Cut(change.Message, ": changed from ")
			from, to, _ := strings.Cut(pair, " to ")
			if moved := pair != "" && before.spell(from, a) == after.spell(to, b) && before.mentionsHidden(from, a); !change.Compatible && !moved {
				list = append(list, a.Path()+": "+change.Message)
			}
		}
	}
	for _, a := range then {
		if at := slices.IndexFunc(now, func(b *types.Package) bool { return b.Path() == a.Path() }); at < 0 {
			list = append(list, a.Path()+": removed")
		} else {
			compare(a, now[at])
		}
	}
	for _, name := range before.hidden {
		if t := after.types[name]; t != nil {
			compare(alone(name, before.types[name]), alone(name, t))
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}

// surface holds the types that a user can reach. A type's public name is that of its alias, if it has one.
type surface struct {
	types  map[string]*types.Named // by public name
	public map[string]string       // from the declared name of an internal type to its public name
	hidden []string                // the public names of internal types
}

func fullName(o types.Object) string { return o.Pkg().Path() + "." + o.Name() }

func survey(public []*types.Package) *surface {
	s := &surface{types: map[string]*types.Named{}, public: map[string]string{}}
	var exported []types.Object
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			o := p.Scope().Lookup(name)
			if !o.Exported() {
				continue
			}
			exported = append(exported, o)
			_, isType := o.(*types.TypeName)
			if t, ok := types.Unalias(o.Type()).(*types.Named); ok && isType && internal(t.Obj().Pkg()) {
				s.public[fullName(t.Obj())] = fullName(o)
			}
		}
	}
	for _, o := range exported {
		s.reach(o.Type())
	}
	return s
}

// reach records the named types in t, and in their exported fields and methods.
func (s *surface) reach(t types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			s.reach(argument)
		}
		if t = t.Origin(); t.Obj().Pkg() == nil {
			return
		}
		name := cmp.Or(s.public[fullName(t.Obj())], fullName(t.Obj()))
		if s.types[name] != nil {
			return
		}
		if s.types[name] = t; internal(t.Obj().Pkg()) {
			s.hidden = append(s.hidden, name)
		}
		s.reach(t.Underlying())
		for method := range t.Methods() {
			if method.Exported() {
				s.reach(method.Type())
			}
		}
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() || field.Embedded() {
				s.reach(field.Type())
			}
		}
	case *types.Interface:
		for method := range t.Methods() {
			s.reach(method.Type())
		}
	case *types.Signature:
		for _, v := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			s.reach(v.Type())
		}
	case *types.Map:
		s.reach(t.Key())
		s.reach(t.Elem())
	case interface{ Elem() types.Type }:
		s.reach(t.Elem())
	}
}

var word = regexp.MustCompile(`\w[\w./-]*`)

// spell rewrites a type from a message about package p, with the full public name of each type in it.
func (s *surface) spell(text string, p *types.Package) string {
	return word.ReplaceAllStringFunc(text, func(name string) string {
		if s.types[p.Path()+"."+name] != nil {
			return p.Path() + "." + name
		}
		return cmp.Or(s.public[name], name)
	})
}

func (s *surface) mentionsHidden(text string, p *types.Package) bool {
	return slices.ContainsFunc(word.FindAllString(s.spell(text, p), -1), func(name string) bool { return slices.Contains(s.hidden, name) })
}

// alone returns a package that declares nothing but a copy of t, under its public name.
func alone(name string, t *types.Named) *types.Package {
	dot := strings.LastIndex(name, ".")
	p := types.NewPackage(name[:dot], "alone")
	twin := types.NewNamed(types.NewTypeName(token.NoPos, p, name[dot+1:], nil), t.Underlying(), nil)
	for method := range t.Methods() {
		sig, receiver := method.Signature(), types.Type(twin)
		if _, ok := sig.Recv().Type().(*types.Pointer); ok {
			receiver = types.NewPointer(twin)
		}
		twin.AddMethod(types.NewFunc(token.NoPos, p, method.Name(),
			types.NewSignatureType(types.NewParam(token.NoPos, p, "", receiver), nil, nil, sig.Params(), sig.Results(), sig.Variadic())))
	}
	p.Scope().Insert(twin.Obj())
	return p
}
