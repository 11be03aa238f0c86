package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// infoJSON runs tousle info --json and decodes what it prints.
func infoJSON(t *testing.T, args ...string) (info fileInfo) {
	t.Helper()
	out, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	stdout := os.Stdout
	os.Stdout = out
	err = run(append([]string{"info", "--json"}, args...))
	os.Stdout = stdout
	if err != nil || out.Close() != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(out.Name())
	if err := json.Unmarshal(text, &info); err != nil || info.Warnings == nil {
		t.Fatalf("%v in %s", err, text)
	}
	return info
}

func TestInfoTellsGroomsMeshesAndBonesApart(t *testing.T) {
	for name, want := range map[string]fileInfo{
		"Cube_Hair.obj":         {Kind: "groom", Strands: 1000, Points: 5000},
		"sintel.obj":            {Kind: "mesh", Points: 3046},
		"Fox.glb":               {Kind: "mesh", Points: 1728},
		"Ratboy_mohawk.tfxbone": {Kind: "bone weights", Strands: 2228},
	} {
		got := infoJSON(t, testenv.Sample(t, name))
		if got.Kind != want.Kind || got.Strands != want.Strands || got.Points != want.Points || !strings.Contains(got.String(), want.Kind) {
			t.Errorf("%s:\n%v", name, &got)
		}
	}
}

func TestInfoSaysWhereTheHeadIsAndTakesThatBack(t *testing.T) {
	file := testenv.Sample(t, "kenney_character.glb")
	got := infoJSON(t, file)
	if got.Body != "biped" || *got.HeadBone != "torso" || len(got.Warnings) != 1 || !strings.Contains(got.String(), "--head-bone") {
		t.Fatalf("got\n%v", &got)
	}
	scene := filepath.Join(t.TempDir(), "scene.toml")
	write(t, scene, fmt.Sprintf("character = %q\n[rig]\nbody = 'Quadruped'\nskull_center = [0, 1, 0]\nskull_radius = 0.5\nignore = ['arm*']", file))
	for _, args := range [][]string{{file, "--body", "quadruped", "--skull-center", "0,1,0", "--ignore", "arm-left,leg*"}, {scene}} {
		got := infoJSON(t, append(args, "--skull-radius", "0.1", "--head-bone", "antenna")...)
		if got.Body != "quadruped" || *got.HeadBone != "antenna" || got.Skull.Center.Sub(vec.Vec3{0, 1, 0}).Len() > 1e-5 ||
			got.Skull.Radius < 0.0999 || got.Skull.Radius > 0.1001 || len(got.Warnings) > 0 {
			t.Errorf("%q gives\n%v", args, &got)
		}
	}
	for want, flags := range map[string][]string{"leg-left": {"--ignore", "hat"}, "three numbers": {"--skull-center", "1,2"}} {
		if err := run(append([]string{"info", file}, flags...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", flags, err)
		}
	}
}

func TestConvertKeepsTheBoxAndDeclaresTheFlags(t *testing.T) {
	dir := t.TempDir()
	from, to, scene := filepath.Join(dir, "in.obj"), filepath.Join(dir, "OUT.HAIR"), filepath.Join(dir, "scene.toml")
	for path, text := range map[string]string{from: "v 1 2 3\nv 1 2 -27\nl 1 2\n", scene: "[[hair]]\ngroom = 'out.hair'\n"} {
		write(t, path, text)
	}
	if err := run([]string{"info", scene}); err == nil || !strings.Contains(err.Error(), "out.hair") {
		t.Errorf("a scene with a missing groom gives %v", err)
	}
	if err := run([]string{"convert", from, to, "--unit", "cm", "--up", "Z"}); err != nil {
		t.Fatal(err)
	}
	if got := infoJSON(t, to); *got.Box != *infoJSON(t, from).Box || got.Unit != 0.01 || got.Up != "z" || got.UpBasis != "declared" {
		t.Errorf("got\n%v", &got)
	}
	if got := infoJSON(t, to, "--unit", "0.5"); got.Length != 15 || got.UnitBasis != "given" {
		t.Errorf("got\n%v", &got)
	}
	if got := infoJSON(t, scene); got.Strands != 1 {
		t.Errorf("got\n%v", &got)
	}
}

func TestInfoRefusesWhateverSimWould(t *testing.T) {
	t.Chdir(t.TempDir())
	const hair = "[[hair]]\ngroom = 'a.obj'\nunit = 1\nup = 'y'\n"
	write(t, "a.obj", "v 0 0 0\nv 0.2 0 0\nl 1 2\n")
	write(t, "flat.obj", "v 0 0 0\nf 1 1 1\n")
	for text, want := range map[string]string{
		"[[hair]]\nstyle = 'mullet'":                        `"mullet"`,
		"[[hair]]\nstyle = 'fur'\nlength = 9":               "length",
		hair + "model = 'rope'":                             `"rope"`,
		hair + "interaction = 'glue'":                       `"glue"`,
		hair + "response = 'bounce'":                        `"bounce"`,
		"[air]\nmodel = 'steam'":                            `"steam"`,
		"[[collider]]\nshape = 'mesh'\nmesh = 'scene.toml'": "not a glTF, GLB or OBJ file",
		"[[collider]]\nshape = 'mesh'\nmesh = 'flat.obj'":   "no area",
	} {
		write(t, "scene.toml", text)
		info, sim := run([]string{"info", "scene.toml"}), run([]string{"sim", "scene.toml", "--seconds", "0", "--out", "frames"})
		if info == nil || sim == nil || info.Error() != sim.Error() || !strings.Contains(info.Error(), want) {
			t.Errorf("for %q info gives %v and sim %v, want %q from both", text, info, sim, want)
		}
	}
	write(t, "scene.toml", "character = 'gone.glb'")
	if err := run([]string{"info", "scene.toml"}); err == nil || !strings.Contains(err.Error(), "gone.glb") {
		t.Errorf("a missing character gives %v", err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestASimulationIsExportedAsTimeSampledUSD(t *testing.T) {
	dir := t.TempDir()
	scene, out := filepath.Join(dir, "scene.toml"), filepath.Join(dir, "out", "hair.usda")
	for path, text := range map[string]string{
		filepath.Join(dir, "a.obj"): "v 0 0 0\nv 0.2 0 0\nl 1 2\n",
		scene:                       "hair = [{groom = 'a.obj', unit = 1, up = 'y', segments = 4, keep_shape = 0}]",
	} {
		write(t, path, text)
	}
	if err := run([]string{"sim", scene, "--seconds", "0.2", "--fps", "10", "--out", out}); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(out)
	tips := regexp.MustCompile(`(?m)^ +\d: \[.*, (\S+), \S+\)\],$`).FindAllStringSubmatch(string(text), -1)
	if len(tips) != 3 || !strings.HasPrefix(tips[2][1], "-0.") || !strings.Contains(string(text), "endTimeCode = 2") {
		t.Errorf("want three samples of a strand that falls, got\n%s", text)
	}
	if got := infoJSON(t, out); got.Points != 5 || got.Box.Max.Sub(vec.Vec3{0.2, 0, 0}).Len() > 1e-6 {
		t.Errorf("its first frame is\n%v", &got)
	}
}
