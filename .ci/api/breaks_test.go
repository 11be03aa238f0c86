package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"
)

// released is a module of three packages, each of which may import those before it.
const released = `m/internal/frame
type Frame struct{ Width int; Hair []Ribbon }
type Ribbon struct{ Alpha float32 }
func (*Frame) Size() int { return 0 }
type Layer uint8
const Front Layer = 2
--
m/render
import "m/internal/frame"
type Frame = frame.Frame
type Layer = frame.Layer
const Front = frame.Front
type Options struct{ Scale float32 }
type System interface{ Update() }
--
m
import "m/render"
func Render(width int) *render.Frame { return nil }`

type module map[string]*types.Package

func (m module) Import(path string) (*types.Package, error) { return m[path], nil }

// compile returns the public packages of a module, by way of the file that a release leaves.
func compile(t *testing.T, source string) (public []*types.Package) {
	all, files := module{}, token.NewFileSet()
	for text := range strings.SplitSeq(source, "\n--\n") {
		path, code, _ := strings.Cut(text, "\n")
		file, err := parser.ParseFile(files, path, "package "+filepath.Base(path)+"\n"+code, 0)
		if err != nil {
			t.Fatal(err)
		}
		if all[path], err = (&types.Config{Importer: all}).Check(path, files, []*ast.File{file}, nil); err != nil {
			t.Fatal(err)
		}
		if !internal(all[path]) {
			public = append(public, all[path])
		}
	}
	archive := filepath.Join(t.TempDir(), "api.zip")
	if err := write(archive, public); err != nil {
		t.Fatal(err)
	}
	public, err := read(archive)
	if err != nil {
		t.Fatal(err)
	}
	return public
}

func TestOnlyChangesThatBreakAProgramAreReported(t *testing.T) {
	const ownFrame = "type Frame struct{ Width int; Hair []frame.Ribbon }\n"
	for _, c := range []struct {
		want  string   // in the report; nothing if the change is compatible
		edits []string // old and new text, in pairs
	}{
		{"", nil},
		{"", []string{"Width int", "Width, Height int", "Scale float32", "Scale, Bias float32"}},
		{"", []string{"type Frame = frame.Frame", ownFrame + "func (*Frame) Size() int { return 0 }"}},
		{"", []string{"type Layer = frame.Layer", "type Layer uint8", "const Front = frame.Front", "const Front Layer = 2"}},
		{"", []string{"type Frame struct", "type Picture struct", "(*Frame)", "(*Picture)", "frame.Frame", "frame.Picture"}},
		{"Render: removed", []string{"func Render", "func Draw"}},
		{"Render: changed", []string{"width int", "width, height int"}},
		{"m: removed", []string{"\nm\n", "\nm/world\n"}},
		{"Options: old is comparable", []string{"Scale float32", "Scale float32; lights []int"}},
		{"System.Close: added", []string{"Update()", "Update(); Close()"}},
		{"Front: value changed", []string{"= 2", "= 3"}},
		{"Frame.Width: removed", []string{"Width int; ", ""}},
		{"Frame.Width: changed", []string{"Width int", "Width uint"}},
		{"Size: removed", []string{"type Frame = frame.Frame", ownFrame}},
		{"Ribbon.Alpha: removed", []string{"Alpha", "Opacity"}},
		{"Layer: changed", []string{"Layer uint8", "Layer float32"}},
	} {
		got := strings.Join(breaks(compile(t, released), compile(t, strings.NewReplacer(c.edits...).Replace(released))), "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("after %q the report is %q, want %q", c.edits, got, c.want)
		}
	}
}
