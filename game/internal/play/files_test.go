package play

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/internal/compute/f32"
)

const twoStrands = "v 0.05 0.08 0\nv 0.15 0.08 0\nv -0.05 0.08 0\nv -0.15 0.08 0\nl 1 2\nl 3 4\n"

// census counts what a scene may leave behind.
func (g *game) census() [4]int {
	ecs, meshes := g.World.Engine(), 0
	for q := engine.NewFilter(ecs).With(engine.NewMap[components.Mesh](ecs)).Query(); q.Next(); {
		meshes++
	}
	return [4]int{len(g.World.Characters()), len(g.World.Colliders()), len(g.World.Winds()), meshes}
}

func TestAChangedSceneIsPlayedAndAWrongOneIsNot(t *testing.T) {
	g := start(t, smallScene)
	g.press(input.Pause)
	player, census := g.Player, g.census()
	for want, text := range map[string]string{
		"line 2":   "[[hair]]\nguidse = 3\n",
		"gone.obj": "gravity = [0, -1, 0]\n[[hair]]\ngroom = 'gone.obj'\n",
		"noodle":   "[[collider]]\nshape = 'sphere'\n[[hair]]\nmodel = 'noodle'\n",
	} {
		g.Notices = nil
		g.write("scene.toml", text)
		g.wait(input.State{}, 1)
		if !strings.Contains(g.problem(), want) || g.Player != player || g.census() != census || g.World.Options().Gravity[1] != -9.81 {
			t.Errorf("%q: reported %q; the world went from %v to %v", text, g.problem(), census, g.census())
		}
	}

	g.write("scene.toml", "[[collider]]\nattach = 'world'\n[[wind]]\nkind = 'cone'\n[[hair]]\ngroom = 'late.obj'\nunit = 1\nup = 'y'\n")
	g.wait(input.State{}, 1)
	g.write("late.obj", twoStrands)
	if g.wait(input.State{}, 1); len(g.head().Strands) != 2 || g.problem() != "" {
		t.Errorf("once its groom is there, the scene has %d strands; %s", len(g.head().Strands), g.problem())
	}
	g.write("scene.toml", smallScene)
	if g.wait(input.State{}, 1); len(g.head().Strands) != 96 || g.census() != census {
		t.Errorf("back at the first scene, the world has %v, not %v", g.census(), census)
	}
}

func TestDroppedFilesArePlayedOrRefused(t *testing.T) {
	g := start(t, smallScene)
	drop := func(files map[string]string) {
		dropped := fstest.MapFS{}
		for name, text := range files {
			dropped[name] = &fstest.MapFile{Data: []byte(text)}
		}
		g.Notices = nil
		g.Drop(dropped)
	}
	for want, files := range map[string]map[string]string{"notes.txt": {"notes.txt": "hello"}, "folder": {"hair/a.obj": twoStrands}} {
		if drop(files); !strings.Contains(g.problem(), want) || g.Wearing() != "long" {
			t.Errorf("%v: reported %q, and wears %s", files, g.problem(), g.Wearing())
		}
	}
	if drop(map[string]string{"PAIR.OBJ": twoStrands}); g.Wearing() != "PAIR.OBJ" || len(g.head().Strands) != 2 {
		t.Errorf("a groom: wears %s; %s", g.Wearing(), g.problem())
	}
	drop(map[string]string{"a.obj": twoStrands, "b.toml": "[[hair]]\ngroom = 'a.obj'\nsegments = 5\n"})
	if g.Wearing() != "a.obj" || g.head().Hair.PerStrand != 5 {
		t.Errorf("a scene with its groom: wears %s; %s", g.Wearing(), g.problem())
	}
	if drop(map[string]string{"Tuft.toml": "[[layer]]\nstrands = 9\n"}); g.Wearing() != "Tuft.toml" || len(g.head().Strands) != 9 {
		t.Errorf("a recipe: wears %s; %s", g.Wearing(), g.problem())
	}
}

func TestSavedHairAndSettingsPlayAgain(t *testing.T) {
	g := start(t, strings.Replace(smallScene, "long", "mane", 1)+"[[hair.tie]]\ncenter = [0, 0.1, 0]\nradius = 0.03\n")
	g.Breeze = 7
	g.Adjust(func(o *tousle.HairOptions) {
		o.Stiffness, o.Curl, o.Volume.Fullness, o.Look.Melanin, o.Model = 2, 9, 1.5, 0.1, components.Springs
	})
	g.press(input.Save)
	g.Camera.Yaw += 2
	g.closeIn(input.Scissors)
	g.sweep(0, -0.3, -0.1, 0.3, -0.1)
	if g.press(input.Save); g.Tools.Tally.Cut == 0 || g.problem() != "" {
		t.Fatalf("cut %d strands; %s", g.Tools.Tally.Cut, g.problem())
	}
	if files, _ := filepath.Glob(filepath.Join(g.dir, "tousle-*")); len(files) != 3 {
		t.Errorf("two saves, one of them after a cut, wrote %v", files)
	}

	moved := filepath.Join(t.TempDir(), "moved")
	g.check(os.Rename(g.dir, moved))
	again := &game{t: t}
	var err error
	again.Session, err = New(Config{Source: source.Source{Scene: filepath.Join(moved, "tousle-2.toml")}, Workers: 1})
	g.check(err)
	defer again.Close()
	was, is := g.Settings(), again.Settings()
	if was.Material.Fibres = is.Material.Fibres; was != is || f32.Abs(again.Breeze-7) > 1e-4 {
		t.Errorf("saved %+v, got %+v in a breeze of %v", was, is, again.Breeze)
	}
	if was, is := g.length(), again.length(); f32.Abs(is/was-1) > 0.03 || len(again.head().Pins) == 0 {
		t.Errorf("saved hair %v m long, got %v with %d pins", was, is, len(again.head().Pins))
	}

	if g.press(input.Save); !strings.Contains(g.problem(), g.dir) {
		t.Errorf("a save into a folder that is gone reports %q", g.problem())
	}
}
