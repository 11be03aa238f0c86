package sprite

import "unsafe"

// hidden is a pointer whose type the linker cannot see. A program with Ebitengine keeps every exported method of the
// types that its game's fields lead to, and those of package tousle bring in the readers of scenes, grooms and
// characters: 3 MB of a browser's download that a sprite never uses.
type hidden[T any] struct{ pointer unsafe.Pointer }

func hide[T any](value *T) hidden[T] { return hidden[T]{unsafe.Pointer(value)} }

func (h hidden[T]) get() *T { return (*T)(h.pointer) }
