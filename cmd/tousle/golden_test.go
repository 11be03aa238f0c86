package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/tousle/tousle/internal/lab/golden"
)

func TestGoldenCommandsAndFlagsAreStillThere(t *testing.T) {
	parser, err := kong.New(&commands{})
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]any{"default": parser.Model.DefaultCmd.Name}
	for _, command := range parser.Model.Children {
		words, required := map[string]any{}, []string{}
		for _, flag := range command.Flags {
			kind := map[bool]string{true: "switch", false: "value"}[flag.IsBool()]
			for _, name := range append([]string{flag.Name}, flag.Aliases...) {
				words["--"+name] = kind
			}
			if flag.Short != 0 {
				words["-"+string(flag.Short)] = flag.Name
			}
			if flag.Required {
				required = append(required, flag.Name)
			}
		}
		for i, argument := range command.Positional {
			words[fmt.Sprint("argument ", i+1)] = "value"
			if argument.Required {
				required = append(required, fmt.Sprint("argument ", i+1))
			}
		}
		words["required"] = strings.Join(required, ", ") // to require more breaks a script too
		all[command.Name] = words
	}
	golden.Releases(t, func(t *testing.T, release golden.Release) { release.Holds(t, "commands", all) })
}

// printedJSON runs a command with --json and decodes what it prints.
func printedJSON(t *testing.T, args ...string) (object map[string]any) {
	t.Helper()
	out, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	stdout := os.Stdout
	os.Stdout = out
	err = run(append(args, "--json"))
	os.Stdout = stdout
	if err != nil || out.Close() != nil {
		t.Fatal(args, err)
	}
	text, _ := os.ReadFile(out.Name())
	if err := json.Unmarshal(text, &object); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return object
}

// typesOf replaces each value in decoded JSON, other than an object, by the name of its type.
func typesOf(value any) any {
	object, ok := value.(map[string]any)
	if !ok {
		return fmt.Sprintf("%T", value)
	}
	for key := range object {
		object[key] = typesOf(object[key])
	}
	return object
}

func TestGoldenJSONFieldsAreStillPrinted(t *testing.T) {
	golden.Releases(t, func(t *testing.T, release golden.Release) {
		t.Chdir(release.Folder)
		for _, file := range append(release.Grooms(t), "character.gltf", "solid.obj", "saved.toml") {
			name := filepath.Base(file)
			info := printedJSON(t, "info", name)
			info["warnings"] = typesOf(info["warnings"]) // their wording is free
			release.Holds(t, "info-"+name, info)
		}
		release.Holds(t, "bench", typesOf(printedJSON(t, "bench", "--guides", "16", "--segments", "4", "--steps", "2", "--workers", "1")))
	})
}
