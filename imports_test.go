package tousle_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	module     = "github.com/tousle/tousle"
	ebitengine = "github.com/hajimehoshi/ebiten"
)

// imports returns what the files of each package import, whatever their build tags and leaving out tests.
// The module's own packages are named by their folders.
func imports(t *testing.T) map[string][]string {
	all := map[string][]string{}
	err := filepath.WalkDir(".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && file != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata") {
			return filepath.SkipDir
		}
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder := path.Dir(filepath.ToSlash(file))
		list := all[folder]
		for _, spec := range parsed.Imports {
			name := strings.Trim(spec.Path.Value, `"`)
			if rest, own := strings.CutPrefix(name, module); own {
				name = path.Join(".", rest)
			}
			list = append(list, name)
		}
		all[folder] = list
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func under(name string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return name == folder || strings.HasPrefix(name, folder+"/") })
}

// floors lists the module's folders from the ground up. A package may depend on its own floor and on those below.
var floors = [][]string{
	{"engine/vec", "internal/compute/f32"},
	{"engine"},
	{"internal/formats"},
	{"components", "internal/compute"},
	{"assets"},
	{"internal/scene"},
	{"systems"},
	{"."},
	{"game/*"}, // what any game can use, as against the demo itself
	{"internal/app"},
	{"game", "game/internal"},
	{"cmd", "examples"},
	{"internal/lab"},
}

// floor returns that of the nearest listed folder at or above a package, or -1 for another module's.
func floor(name string) int {
	listed := func(name string) int {
		return slices.IndexFunc(floors, func(folders []string) bool { return slices.Contains(folders, name) })
	}
	for ; path.Dir(name) != "."; name = path.Dir(name) {
		for _, folder := range []string{name, path.Dir(name) + "/*"} {
			if at := listed(folder); at >= 0 {
				return at
			}
		}
	}
	return listed(name)
}

// systemOf returns the name of the system that a package is part of, if it is.
func systemOf(name string) string {
	if parts := strings.Split(name, "/"); len(parts) > 1 && parts[0] == "systems" {
		return parts[1]
	}
	return ""
}

// breach says which rule is broken if a package depends on another, directly or not.
func breach(from, to string) string {
	switch {
	case to == "C":
		return "nothing needs cgo"
	case under(to, ebitengine) && !under(from, "systems/render/gpu", "game", "cmd", "examples", "internal/app/bench", "internal/lab/report"):
		return "a server must be able to build it without Ebitengine"
	case floor(to) > floor(from):
		return "imports run one way, down the floors"
	case systemOf(from) != "" && systemOf(to) != "" && systemOf(from) != systemOf(to):
		return "systems talk through components"
	}
	return ""
}

func TestImportsRunOneWay(t *testing.T) {
	all := imports(t)
	if !slices.Contains(all["."], "systems") || !slices.Contains(all["systems/render/gpu"], ebitengine+"/v2") {
		t.Fatal("the imports were not found")
	}
	for from := range all {
		if floor(from) < 0 {
			t.Errorf("%s is on no floor", from)
			continue
		}
		seen := map[string]bool{}
		var visit func(name, trail string)
		visit = func(name, trail string) {
			for _, to := range all[name] {
				if seen[to] {
					continue
				}
				seen[to] = true
				if rule := breach(from, to); rule != "" {
					t.Errorf("%s > %s, but %s", trail, to, rule)
				} else {
					visit(to, trail+" > "+to)
				}
			}
		}
		visit(from, from)
	}
}

func TestTheRulesOfImportsCatchEachKindOfBreach(t *testing.T) {
	for _, pair := range [][2]string{
		{"cmd/tousle", "internal/lab"}, {"internal/app/bench", "internal/lab/testenv"}, {".", "internal/app/rig"},
		{"internal/formats/usda", "assets"}, {"internal/compute/kdtree", "internal/scene/track"}, {"engine", "components"},
		{"internal/scene/track", "systems/chain"}, {"internal/app/studio", "game/internal/hud"}, {"game/sprite", "game"},
		{"systems/chain", "systems/rod"}, {".", ebitengine + "/v2"}, {"engine", "C"},
	} {
		if breach(pair[0], pair[1]) == "" {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

// The other papers' models and the example mods prove that a mod needs nothing that is not exported.
func TestModelsAndExamplesUseOnlyWhatIsExported(t *testing.T) {
	for from, list := range imports(t) {
		for _, to := range list {
			if under(from, "examples", "systems/rod", "systems/transport", "systems/springs", "systems/grid", "systems/wisps") &&
				under(to, "internal") && !strings.Contains(from, "/internal/") { // those help their tests
				t.Errorf("%s imports %s", from, to)
			}
		}
	}
}
