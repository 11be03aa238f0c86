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

// layer returns how high a package is. Those under internal have no layer: they count as what imports them.
func layer(name string) (int, bool) {
	at := slices.IndexFunc([][]string{{"engine"}, {"components", "assets"}, {"systems"}, {"."}, {"game"}, {"cmd", "examples"}},
		func(folders []string) bool { return under(name, folders...) })
	return at, at >= 0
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
	own, _ := layer(from)
	other, layered := layer(to)
	switch {
	case to == "C":
		return "nothing needs cgo"
	case under(to, ebitengine) && !under(from, "systems/render/gpu", "game", "cmd", "examples"):
		return "a server must be able to build it without Ebitengine"
	case layered && other > own:
		return "imports run one way: cmd, game, the root, systems, components and assets, engine"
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
		if _, layered := layer(from); !layered {
			if !under(from, "internal", "scenes", "docs") {
				t.Errorf("%s is in no layer", from)
			}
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
