package tousle_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

var golden = flag.String("golden", "", "write testdata/snapshots/`NAME`.gz and NAME.json")

const goldenFrames = 20

// goldenWorld has every strand model and hair-hair model, and each kind of collider, binding and wind, in mid-swing.
func goldenWorld(t *testing.T) *tousle.World {
	w := must(tousle.NewWorld(nil))
	t.Cleanup(w.Close)
	hero := must(w.AddCharacter(&tousle.CharacterOptions{IgnoreMotion: 0.25, Air: components.Air{Particles: 64}}))
	groom := must(styles.Grow("bob", &styles.Options{Strands: 12}))
	var hair []tousle.Hair
	for _, o := range []tousle.HairOptions{
		{Wetness: 0.5}, {Model: components.Rod, Interaction: components.Grid, Curl: 5},
		{Model: components.Transport, Interaction: components.Wisps}, {Model: components.Springs, Response: components.BoundaryParticles},
	} {
		o.Guides, o.Segments = 4, 6
		hair = append(hair, must(hero.AddHair(groom, &o)))
	}
	corners := []vec.Vec3{{0, 0.1, 0.1}, {0.1, 0.1, -0.1}, {-0.1, 0.1, -0.1}, {0, 0.05, 0}}
	check(errors.Join(
		hero.SetBones([]vec.Mat4{vec.Ident4()}), hair[1].BindMesh(corners, []uint32{0, 1, 2}), hair[0].Cut(1, 0.5),
		hair[0].Pin(0, 2, components.Pin{Target: vec.Vec3{0, 0.11, 0}, Strength: 0.1}), w.SetWind(vec.Vec3{2, 0, 0}),
		errorOf(hero.AddCollider(styles.Bust()[0])), errorOf(hero.AddBoneCollider(0, styles.Bust()[3])),
		errorOf(w.AddCollider(tousle.Box(vec.Vec3{0.3, 0, 0}, vec.Vec3{0.03, 1, 1}))), errorOf(w.AddCollider(tousle.Field(pyramid()))),
		errorOf(w.AddWind(components.Wind{Kind: components.GustWind, Velocity: up, Radius: 0.5, Turbulence: 0.5})),
	))
	(&rig{world: w, hero: hero}).play(dance, 0, goldenFrames)
	return w
}

// outward is what a game can see of a world. Its JSON, like a snapshot, matches fields by name.
type outward struct {
	Character        tousle.CharacterOptions
	Hair             []tousle.HairOptions
	Points           []vec.Vec3
	Colliders, Winds int
}

func outwardOf(w *tousle.World) outward {
	hero := w.Characters()[0]
	o := outward{Character: must(hero.Options()), Colliders: len(w.Colliders()) + len(hero.Colliders()), Winds: len(w.Winds())}
	for _, hair := range hero.Hair() {
		o.Hair, o.Points = append(o.Hair, must(hair.Options())), must(hair.AppendPoints(o.Points))
	}
	return o
}

// A release adds its snapshot with
//
//	go test . -run Golden -golden NAME
//
// and never changes that of an earlier one. If one fails here, the program is wrong: see docs/embedding.md.
func TestGoldenSnapshotsOpenAndCarryOn(t *testing.T) {
	if *golden != "" {
		var packed bytes.Buffer
		w, zip, name := goldenWorld(t), gzip.NewWriter(&packed), filepath.Join("testdata", "snapshots", *golden)
		must(zip.Write(must(w.AppendSnapshot(nil))))
		check(zip.Close())
		check(os.WriteFile(name+".gz", packed.Bytes(), 0o666))
		check(os.WriteFile(name+".json", append(must(json.Marshal(outwardOf(w))), '\n'), 0o666))
	}
	files := must(filepath.Glob("testdata/snapshots/*.gz"))
	atLeast(t, "snapshots", float64(len(files)), 1)
	for _, file := range files {
		var want outward
		check(json.Unmarshal(must(os.ReadFile(strings.TrimSuffix(file, "gz")+"json")), &want))
		w := must(tousle.NewWorld(nil))
		t.Cleanup(w.Close)
		if err := w.Restore(must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(file)))))))); err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		got := outwardOf(w)
		atMost(t, file+": distance from the saved hair, m", apart(want.Points, got.Points), 1e-5)
		if got.Points, want.Points = nil, nil; !bytes.Equal(must(json.Marshal(got)), must(json.Marshal(want))) {
			t.Errorf("%s holds %+v, want %+v", file, got, want)
		}

		r, fastest := &rig{world: w, hero: w.Characters()[0]}, 0.0
		for frame := goldenFrames; frame < 2*goldenFrames; frame++ {
			was := outwardOf(w).Points
			r.play(dance, frame, frame+1)
			fastest = max(fastest, apart(outwardOf(w).Points, was)/step)
		}
		atMost(t, file+": fastest point, m/s", fastest, 6)
		atMost(t, file+": stretch", stretch(w, r.hero.Hair()[0]), 1e-4)
		if warnings := w.Warnings(); len(warnings) > 0 {
			t.Errorf("%s: %q", file, warnings)
		}
	}
}
