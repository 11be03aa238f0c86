package assets

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/formats/tomlfile"
	"github.com/tousle/tousle/internal/lab/testenv"
)

const fullScene = `version = 1
rate = 120
gravity = [0, -9.5, 0]
interaction = "grid"

[head]
inertia = 0

[air]
model = "drag"
wind = [3, 0, 0]

[[hair]]
groom = "grooms/new.obj"   # é
unit = 1.0
up = "y"
guides = 10
segments = 8.0
model = "rod"
keep_shape = 0
material = { radius = 40e-6, density = 1300, young = 4e9, shear = 1.5e9 }
look.melanin = 0

[[hair.tie]]
center = [0, 0, -0.1]

[[hair]]
style = "bob"
model = "MyOwn"

[[collider]]
shape = "capsule"
from = [0, 0, 0]
to = [0.2, 0, 0]
radius = 0.05
friction = 0

[[wind]]
kind = "cone"
velocity = [0, 0, 5]

[[key]]
time = 1
position = [10000.001, 0, 0]
rotation = [0, 720, 0]

[mod.static]
charge = 2
spark_gap = [1, 2.5]
`

func mustScene(t *testing.T, text string) *Scene {
	t.Helper()
	s, err := ReadScene(strings.NewReader(text), "scene.toml")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error, want one with %q", parts)
		return
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Errorf("error %q, want one line with %q", err, part)
		}
	}
}

func written(t *testing.T, s *Scene) string {
	t.Helper()
	var text strings.Builder
	if err := WriteScene(&text, "scene.toml", s); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAbsentKeysTakeDefaultsAndZerosStayZero(t *testing.T) {
	s := mustScene(t, "[[hair]]\n[[collider]]\n")
	if s.Rate != 60 || s.Gravity[1] != -9.81 || s.Interaction != components.SPH || s.Air.Model != components.SPHAir {
		t.Errorf("defaults are %+v", s)
	}
	if h, c := s.Hair[0], s.Colliders[0].Solid(); h.KeepShape != 1 || h.Style != "long" || c.Friction != 0.3 || c.Shape.Radii[0] != 0.09 {
		t.Errorf("defaults are %+v and %+v", h, c)
	}
	s = mustScene(t, fullScene)
	look := s.Hair[0].Look.Over(components.DefaultLook())
	if s.Hair[0].KeepShape != 0 || s.Colliders[0].Friction != 0 || *s.Head.Inertia != 0 || s.Head.Headwind != nil ||
		look.Melanin != 0 || look.Shine != 1 || s.Hair[1].KeepShape != 1 || s.Hair[1].Model != "MyOwn" {
		t.Errorf("zeros were lost: %+v", s)
	}
}

func TestSceneErrorsGiveLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"\ngravty = [0, 0, 0]":                                   `line 2: unknown key "gravty"; did you mean "gravity"?`,
		"[[hair]]\n[[hair]]\n\nsegmnets = 3":                     `line 4: unknown key "segmnets" in hair; did you mean "segments"?`,
		"[[hair]]\nmaterial = { yung = 3 }":                      `line 2: unknown key "yung" in hair.material; did you mean "young"?`,
		"[[hair]]\n[[hair]]\n[hair.look]\nshiny = 1":             `line 4: unknown key "shiny" in hair.look; did you mean "shine"?`,
		"[[hair]]\nyoung = 3":                                    `did you mean "hair.material.young"?`,
		"[air]\nrate = 3":                                        `line 2: unknown key "rate" in air; it belongs at the top`,
		"\n[[colliders]]":                                        `line 2: unknown key "colliders"; did you mean "collider"?`,
		"[[collider]]\nradius = 0,09":                            "line 2: 0,09 has a decimal comma: write 0.09",
		"[[collider]]\nradius = \"0,09\"":                        "decimal comma",
		"gravity = [0, -9,81, 0]":                                "line 1: gravity needs 3 values, not 4: -9,81 has a decimal comma",
		"gravity = [0,-9,81,0]":                                  "decimal comma",
		"[[collider]]\ncenter = [0, 0,05, 0]":                    "0,05 has a decimal comma",
		"[[hair]]\nmaterial = { density = 1300, young = 1,5e9 }": "1,5e9 has a decimal comma",
		"[[hair]]\nsegments = 1":                                 "line 2: hair.segments is 1, but must be at least 2 and at most 256",
		"[[hair]]\nguides = 2.5":                                 "whole number",
		"[[hair]]\nup = \"w\"":                                   `line 2: hair.up: "w" is no axis`,
		"[[hair]]\nup = y":                                       "line 2: y is not a value: put text in straight quotes",
		"[[hair]]\nunit = 0":                                     "above 0",
		"[[hair]]\ngroom = \"a.obj\"\nstyle = \"bob\"":           "line 3: hair.style is for a built-in style",
		"rate = nan":                                             "finite",
		"rate = \"fast\"":                                        "rate must be a number",
		"rate = 1\nrate = 2":                                     "line 2",
		"version = 2\nnovelty = 1":                               "line 1: version is 2",
		"[[collider]]\nshape = \"cube\"":                         "one of sphere, capsule",
		"[[collider]]\nshape = \"box\"\nradius = 1":              `line 3: collider.radius is not for shape "box", which takes size`,
		"[[collider]]\nshape = \"mesh\"":                         "needs the key mesh",
		"[[key]]\ntime = 2\n[[key]]\ntime = 1":                   "line 4: key.time is 1",
		"[[hair]\n":                                              "line 1",
		"HAIR\x00\x00\x00\x01":                                   "not a scene file",
	} {
		_, err := ReadScene(strings.NewReader(text), "my.toml")
		wantError(t, err, "my.toml: ", want)
	}
	_, err := LoadScene("missing.toml")
	if wantError(t, err, "missing.toml"); strings.Count(err.Error(), "missing.toml") != 1 {
		t.Errorf("the name is repeated in %q", err)
	}
}

func utf16Text(text string, bigEndian bool) string {
	var out []byte
	for _, r := range text {
		if bigEndian {
			out = append(out, byte(r>>8), byte(r))
		} else {
			out = append(out, byte(r), byte(r>>8))
		}
	}
	return string(out)
}

// savedDifferently returns text as various editors would save it.
func savedDifferently(text string) map[string]string {
	return map[string]string{
		"BOM": "\ufeff" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE": utf16Text("\ufeff"+text, false), "UTF-16BE": utf16Text("\ufeff"+text, true), "bare UTF-16": utf16Text(text, false),
		"tabs": strings.ReplaceAll(text, " ", "\t"), "Windows-1252": strings.ReplaceAll(text, "é", "\xe9"),
		"no last newline": strings.TrimSpace(text),
	}
}

func TestSceneIsTheSameHoweverItIsSaved(t *testing.T) {
	variants := savedDifferently(fullScene)
	variants["upper case"] = strings.NewReplacer(`"grid"`, `"GRID"`, `"y"`, `"Y"`, `"bob"`, `"Bob"`, `"capsule"`, `"CAPSULE"`).Replace(fullScene)
	variants["backslash"] = strings.Replace(fullScene, "grooms/", `grooms\`, 1)
	variants["escaped backslash"] = strings.Replace(fullScene, "grooms/", `.\\grooms\\`, 1)
	variants["literal backslash"] = strings.Replace(fullScene, `"grooms/new.obj"`, `'grooms\new.obj'`, 1)
	variants["named unit"] = strings.Replace(fullScene, "unit = 1.0", `unit = "M"`, 1)
	want := written(t, mustScene(t, fullScene))
	for name, text := range variants {
		if got := written(t, mustScene(t, text)); got != want {
			t.Errorf("with %s:\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestValuesWithOneMeaningNeedNotBeStrictTOML(t *testing.T) {
	got := mustScene(t, "gravity = [.5,-.25e1, 3.] # TRUE\ncharacter = 'TRUE .5'\nhead = {bust = TRUE}\n[[key]]\nteleport = False")
	if got.Gravity != (vec.Vec3{0.5, -2.5, 3}) || got.Character != "TRUE .5" || !got.Head.Bust || got.Keys[0].Teleport {
		t.Errorf("got %+v", got)
	}
}

func TestSavedSceneLoadsAgainFromAnotherFolder(t *testing.T) {
	dir := t.TempDir()
	s, err := ReadScene(strings.NewReader(fullScene), filepath.Join(dir, "a", "scene.toml"))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "saved.toml")
	if err := SaveScene(path, s); err != nil {
		t.Fatal(err)
	}
	again, err := LoadScene(path)
	if err != nil {
		t.Fatal(err)
	}
	before, _ := os.ReadFile(path)
	if !strings.Contains(string(before), `groom = "a/grooms/new.obj"`) || !strings.Contains(string(before), "[mod.static]\ncharge = 2") {
		t.Errorf("saved:\n%s", before)
	}
	if again.Path, again.mods = s.Path, s.mods; !reflect.DeepEqual(s, again) {
		t.Errorf("got %+v, want %+v", again, s)
	}
	s.Hair[0].KeepShape = float32(math.NaN())
	wantError(t, SaveScene(path, s), "saved.toml", "keep_shape")
	if after, _ := os.ReadFile(path); string(after) != string(before) {
		t.Error("a failed save changed the file")
	}
}

func TestPathsMatchAsOnWindows(t *testing.T) {
	fsys := fstest.MapFS{"level/a.toml": {Data: []byte(`hair = [{groom = "..\Grooms\BOB.OBJ"}]`)}, "grooms/bob.obj": {}}
	s, err := LoadSceneFS(fsys, "level/a.toml")
	if err != nil || !reflect.DeepEqual(s.Files(), []string{"grooms/bob.obj"}) {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestModReadsItsOwnKeys(t *testing.T) {
	type static struct {
		Charge   float32 `min:"0"`
		Decay    float64
		SparkGap []float32
	}
	s, got := mustScene(t, fullScene), static{Decay: 7}
	if err := s.Mod("static", &got); err != nil || !reflect.DeepEqual(got, static{2, 7, []float32{1, 2.5}}) {
		t.Errorf("got %+v, %v", got, err)
	}
	wantError(t, mustScene(t, "[mod.static]\n\nchrage = 1").Mod("static", &got), `scene.toml: line 3: unknown key "chrage" in mod.static; did you mean "charge"?`)
	wantError(t, s.Mod("static", got), "pointer to a struct")
	if err := s.SetMod("other one", static{Decay: 3}); err != nil {
		t.Fatal(err)
	}
	if err := mustScene(t, written(t, s)).Mod("other one", &got); err != nil || got.Charge != 0 || got.Decay != 3 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestKeysInterpolateHoldAndTeleport(t *testing.T) {
	s := mustScene(t, `key = [
		{time = 1, position = [2, 0, 0], rotation = [0, 720, 0]},
		{time = 2, position = [100, 0, 0], rotation = [90, 90, 0], teleport = true},
	]`)
	for _, c := range []struct {
		time, x   float64
		z         vec.Vec3
		teleports int
	}{
		{0, 0, vec.Vec3{0, 0, 1}, 0}, {0.125, 0.25, vec.Vec3{1, 0, 0}, 0}, {1.99, 2, vec.Vec3{0, 0, 1}, 0},
		{2 - 1e-12, 100, vec.Vec3{0, -1, 0}, 1}, {50, 100, vec.Vec3{0, -1, 0}, 1},
	} {
		position, rotation, teleports := s.Pose(c.time)
		if z := rotation.Rotate(vec.Vec3{0, 0, 1}); position[0] != c.x || z.Sub(c.z).Len() > 1e-6 || teleports != c.teleports {
			t.Errorf("at %v s: %v, facing %v, %d teleports", c.time, position, z, teleports)
		}
	}
}

func TestCollidersHaveTheirSurfacesWhereTheSceneSays(t *testing.T) {
	for text, surface := range map[string]vec.Vec3{
		`center = [1, 0, 0], radius = 0.5`:                                   {1.5, 0, 0},
		`shape = "capsule", from = [1, 0, 0], to = [2, 0, 0], radius = 0.25`: {2.25, 0, 0},
		`shape = "ellipsoid", radii = [1, 2, 3], rotation = [0, 90, 0]`:      {3, 0, 0},
		`shape = "box", size = [1, 2, 3]`:                                    {0.2, 1, 1},
		`shape = "plane", center = [0, 0, 2], normal = [0, 0, -3]`:           {5, 6, 2},
	} {
		solid := mustScene(t, "collider = [{"+text+"}]").Colliders[0].Solid()
		if d, _ := solid.Distance(surface); f32.Abs(d) > 1e-5 {
			t.Errorf("%s: %v is %v from the surface", text, surface, d)
		}
	}
}

func TestSceneTablesCoverTheirComponents(t *testing.T) {
	var look components.Look
	for _, f := range reflect.ValueOf(&look).Elem().Fields() {
		switch {
		case f.CanFloat():
			f.SetFloat(0.5)
		case f.CanInt():
			f.SetInt(7)
		default:
			f.Set(reflect.ValueOf(vec.Vec3{1, 1, 1}))
		}
	}
	if got := NewSceneLook(look).Over(components.Look{}); got != look {
		t.Errorf("got %+v, want %+v", got, look)
	}
}

func TestTheManualHasEveryKeyAndItsExamplesLoad(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "scenes.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range strings.Split(string(page), "```toml")[1:] {
		example, _, _ := strings.Cut(block, "```")
		mustScene(t, example)
	}
	s := Scene{Hair: []SceneHair{{Ties: []SceneTie{{}}, Look: NewSceneLook(components.Look{})}}, Colliders: []SceneCollider{{}}, Winds: []SceneWind{{}}, Keys: []SceneKey{{}}}
	text, err := tomlfile.Codec{}.Encode(s, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`(\w+) =`).FindAllStringSubmatch(text, -1) {
		if key := match[1]; !strings.Contains(string(page), "`"+key+"`") && !strings.Contains(string(page), "."+key+"]") {
			t.Errorf("the key %s is not described", key)
		}
	}
}

func TestTiesHoldThePointsInTheirBall(t *testing.T) {
	var g Groom
	g.Add(vec.Vec3{}, vec.Vec3{0, 0, -0.2})
	guides := mustCluster(t, &g, 1, 4)
	mustScene(t, fullScene).Hair[0].Tie(guides)
	if want := []bool{false, false, true, false, false}; !reflect.DeepEqual(guides.Tied, want) {
		t.Errorf("got %v, want %v", guides.Tied, want)
	}
}

func TestWindTablesBecomeSourcesInRadians(t *testing.T) {
	s := mustScene(t, `wind = [{kind = "cone", spread = 45}, {kind = "gust"}, {kind = "gust", turbulence = 0}]`)
	if cone := s.Winds[0].Wind(); cone.Kind != components.ConeWind || f32.Abs(cone.Spread-math.Pi/4) > 1e-6 || cone.Radius != 0.3 ||
		s.Winds[1].Wind().Turbulence != 0.5 || s.Winds[2].Wind().Turbulence != 0 {
		t.Errorf("got %+v", s.Winds)
	}
}
