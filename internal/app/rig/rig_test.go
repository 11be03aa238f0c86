package rig

import (
	"encoding/base64"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab/testenv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func model(t testing.TB, name string) *mesh.Model {
	return must(mesh.Load(testenv.Sample(t, name), nil))
}

// stage is an actor in a world of its own.
type stage struct {
	*Actor
	t     testing.TB
	world *tousle.World
}

func enter(t testing.TB, r *Rig, guides int) stage {
	w := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
	t.Cleanup(w.Close)
	s := stage{must(r.Add(w, &tousle.HairOptions{Guides: guides})), t, w}
	options := must(s.Character.Options())
	options.Air.Model = components.DragAir
	s.check(s.Character.SetOptions(options))
	s.check(s.Update(0, vec.Ident4()))
	return s
}

func (s stage) check(err error) {
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s stage) body() *components.Mesh {
	return engine.NewMap[components.Mesh](s.world.Engine()).Get(s.Body)
}

func (s stage) play(frames int) {
	for range frames {
		s.check(s.Update(1.0/60, vec.Ident4()))
		s.check(s.world.Update(1.0 / 60))
	}
}

func (s stage) strands() [][]vec.Vec3 {
	stats := must(s.Hair.Stats())
	if stats.Resets > 0 {
		s.t.Fatalf("%d strands were reset", stats.Resets)
	}
	return slices.Collect(slices.Chunk(must(s.Hair.AppendPoints(nil)), stats.Segments+1))
}

// depth returns how far p is inside the posed mesh, as told by its winding number, or 0.
func (s stage) depth(p vec.Vec3) float32 {
	body, winding := s.body(), 0.0
	p = body.Transform.Inv().Point(p)
	for t := range slices.Chunk(body.Indices, 3) {
		a, b, c := body.Positions[t[0]].Sub(p), body.Positions[t[1]].Sub(p), body.Positions[t[2]].Sub(p)
		la, lb, lc := a.Len(), b.Len(), c.Len()
		winding += math.Atan2(float64(a.Dot(b.Cross(c))), float64(la*lb*lc+a.Dot(b)*lc+b.Dot(c)*la+c.Dot(a)*lb)) / (2 * math.Pi)
	}
	if winding < 0.5 {
		return 0
	}
	return s.toSkin(body.Transform.Point(p))
}

// toSkin returns the distance to the posed mesh, from every triangle.
func (s stage) toSkin(p vec.Vec3) float32 {
	body, distance := s.body(), float32(math.MaxFloat32)
	p = body.Transform.Inv().Point(p)
	for t := range slices.Chunk(body.Indices, 3) {
		a, b, c := body.Positions[t[0]].Sub(p), body.Positions[t[1]].Sub(p), body.Positions[t[2]].Sub(p)
		if a.Len() > distance+b.Sub(a).Len()+c.Sub(a).Len() {
			continue
		}
		normal, over := b.Sub(a).Cross(c.Sub(a)).Normalize(), true
		for _, e := range [3][2]vec.Vec3{{a, b}, {b, c}, {c, a}} {
			along := e[1].Sub(e[0])
			distance = min(distance, e[0].Lerp(e[1], f32.Clamp(-e[0].Dot(along)/max(along.Dot(along), 1e-20), 0, 1)).Len())
			over = over && e[0].Cross(along).Dot(normal) > 0
		}
		if over {
			distance = min(distance, f32.Abs(a.Dot(normal)))
		}
	}
	return distance * body.Transform.Scale()
}

func (s stage) rootsAreOnTheSkin(within float32) {
	s.t.Helper()
	for i, strand := range s.strands() {
		if d := s.toSkin(strand[0]); d > within {
			s.t.Fatalf("root %d is %v m from the skin", i, d)
		}
	}
}

func TestTheFoxRunsInFur(t *testing.T) {
	r := must(Load(testenv.Sample(t, "Fox.glb"), Options{Strands: 2000}))
	if r.Style != "fur" || r.Clips[r.clip] != "Run" || f32.Abs(r.Max[1]-0.79) > 0.01 {
		t.Fatalf("clip %d of %q, and %q", r.clip, r.Clips, r.Notes)
	}
	s := enter(t, r, 64)
	for range 3 {
		s.play(11)
		s.rootsAreOnTheSkin(0.002)
	}
	if n := testing.AllocsPerRun(10, func() { s.check(s.Update(0.01, vec.Ident4())) }); n > 0 {
		t.Errorf("an update makes %v allocations", n)
	}
}

func TestCesiumManWalksWithLongHairOutsideHisBody(t *testing.T) {
	r := must(New(model(t, "cesium_man.gltf"), Options{Strands: 300}))
	s := enter(t, r, 32)
	for range 2 {
		s.play(45)
		s.rootsAreOnTheSkin(0.002)
		points, deep, lowest := 0, 0, float32(2)
		for _, strand := range s.strands() {
			if strand[0][1] < 1.15 {
				t.Fatalf("a root is at %v, below the head", strand[0])
			}
			for _, p := range strand[1:] {
				if s.depth(p) > 0.01 {
					deep++
				}
				points, lowest = points+1, min(lowest, p[1])
			}
		}
		if deep > points/50 || lowest > 1.1 || lowest < 0.7 {
			t.Fatalf("%d of %d points are 1 cm into him, and the lowest is at %v m", deep, points, lowest)
		}
	}
}

func TestSintelsHairStaysWhereItWasGroomedAndRestsOnHerSkin(t *testing.T) {
	file, m := testenv.Sample(t, "sintel_hair.tfx"), model(t, "sintel.obj")
	r := must(New(m, Options{Groom: file}))
	s, stored := enter(t, r, 64), must(assets.LoadGroom(file, &assets.Placement{Unit: 1, Up: "y"}))
	strands := s.strands()
	for i, source := range must(s.Hair.AppendSources(nil)) {
		if got, want := strands[i][0], r.Upright.Point(stored.Strand(source)[0]); got.Sub(want).Len() > 1e-5 {
			t.Fatalf("root %d is at %v, want %v", i, got, want)
		}
	}
	s.play(180)
	deepest := float32(0)
	for _, strand := range s.strands() {
		if s.depth(strand[0]) > 0.0003 {
			continue // the artist sank this root
		}
		for _, p := range strand[1:] {
			deepest = max(deepest, s.depth(p))
		}
	}
	if t.Logf("%.3f mm deep at most", 1000*deepest); deepest > 0.0003 {
		t.Fail()
	}
}

func TestAGroomFromElsewhereIsFittedToTheHeadAndBoundByBoneNames(t *testing.T) {
	m := model(t, "Fox.glb")
	m.Bones[m.Bone("b_Head_05")].Name = "rig:frenchHornMonster_head_JNT"
	r := must(New(m, Options{Groom: testenv.Sample(t, "Ratboy_mohawk.tfx")}))
	notes := strings.Join(slices.Concat(r.Notes, r.Warnings), "\n")
	if !strings.Contains(notes, "fitted to the head") || !strings.Contains(notes, "lacks") {
		t.Fatal(notes)
	}
	s := enter(t, r, 16)
	inHead := func() vec.Vec3 { return s.Head().Inv().Point(s.strands()[0][0]) }
	before := inHead()
	if s.play(20); inHead().Sub(before).Len() > 1e-3 {
		t.Fatalf("a root went from %v to %v in head space", before, inHead())
	}
}

func TestChangingAnimationNeverMakesTheBodyJump(t *testing.T) {
	s := enter(t, must(New(model(t, "Fox.glb"), Options{Strands: 50})), 8)
	for i, speed := range []float32{0, 1, 4, 0, 4, 1} {
		before := slices.Clone(s.body().Positions)
		s.Move(speed)
		s.check(s.Update(1e-4, vec.Ident4()))
		for k, p := range s.body().Positions {
			if p.Sub(before[k]).Len()*s.body().Transform.Scale() > 0.003 {
				t.Fatalf("change %d moves a vertex from %v to %v at once", i, before[k], p)
			}
		}
		if got, want := s.rig.Clips[s.Playing()], map[float32]string{0: "Survey", 1: "Walk", 4: "Run"}[speed]; got != want {
			t.Errorf("at %v m/s it plays %s, want %s", speed, got, want)
		}
		s.play(7)
	}
	if s.Update(math.NaN(), vec.Ident4()) == nil || s.Update(0, vec.Mat4{}) == nil {
		t.Error("a NaN time or a singular place was taken")
	}
	if s.check(s.Remove()); len(s.world.Characters()) > 0 || s.Update(0, vec.Ident4()) == nil {
		t.Error("the actor outlives its removal")
	}
}

func TestStylisedCharactersKeepTheirHairOnTheHeadAndOffTheFace(t *testing.T) {
	// Heights are in metres, from the files: the lowest root and tip allowed, the top of the head, and an eye.
	for name, want := range map[string]struct {
		root, tip, top float32
		eye            vec.Vec3
	}{
		"kaykit_Rogue.glb":     {1.15, 0.8, 2.19, vec.Vec3{0.19, 1.6, 0.45}},
		"kaykit_Mage.glb":      {1.1, 0.8, 2.21, vec.Vec3{0.19, 1.6, 0.45}},
		"kenney_character.glb": {0.4, 0.2, 0.8, vec.Vec3{0.12, 0.5, 0.3}},
		"RobotExpressive.glb":  {2.7, 1.9, 4.45, vec.Vec3{0.7, 3.65, 1.2}},
	} {
		r := must(New(model(t, name), Options{Strands: 300, Animation: "none"}))
		s := enter(t, r, 64)
		s.play(20)
		toFile, size, highest := r.Upright.Inv(), s.Head().Scale()*0.0875, float32(0)
		for _, strand := range s.strands() {
			for i, p := range strand {
				p = toFile.Point(p)
				if i == 0 {
					highest = max(highest, p[1])
				}
				overEye := p[2] > want.eye[2]/2 && f32.Hypot(f32.Abs(p[0])-want.eye[0], p[1]-want.eye[1]) < 0.12*size
				if i == 0 && p[1] < want.root || p[1] < want.tip || overEye {
					t.Fatalf("%s: point %d of a strand is at %v", name, i, p)
				}
			}
		}
		if f32.Abs(highest-want.top) > 0.2*size {
			t.Errorf("%s: the highest root is at %v m", name, highest)
		}
	}
}

func TestAShapeWithNoScalpGetsFur(t *testing.T) {
	r := must(New(model(t, "SimpleSkin.gltf"), Options{Strands: 100}))
	if r.Style != "fur" {
		t.Fatal(r.Notes)
	}
	s := enter(t, r, 16)
	s.play(60)
	s.rootsAreOnTheSkin(0.002)
}

// walker returns a glTF of a tetrahedron a metre tall that slides 2 m along Z in each second.
func walker() string {
	data, _ := binary.Append(nil, binary.LittleEndian, []float32{
		-0.2, 0, 0.1, 0.2, 0, 0.1, 0, 1, 0, 0.2, 0, 0.1, 0, 0, -0.2, 0, 1, 0, 0, 0, -0.2, -0.2, 0, 0.1, 0, 1, 0, -0.2, 0, 0.1, 0, 0, -0.2, 0.2, 0, 0.1,
		0, 1, 0, 0, 0, 0, 0, 2,
	})
	return `{"asset":{"version":"2.0"},"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}],
"animations":[{"name":"Walk","channels":[{"sampler":0,"target":{"node":0,"path":"translation"}}],"samplers":[{"input":1,"output":2}]}],
"accessors":[{"bufferView":0,"componentType":5126,"count":12,"type":"VEC3"},
{"bufferView":0,"byteOffset":144,"componentType":5126,"count":2,"type":"SCALAR"},
{"bufferView":0,"byteOffset":152,"componentType":5126,"count":2,"type":"VEC3"}],
"bufferViews":[{"buffer":0,"byteLength":176}],"buffers":[{"byteLength":176,"uri":"data:;base64,` + base64.StdEncoding.EncodeToString(data) + `"}]}`
}

func TestAnAnimationThatTravelsIsPlayedOnTheSpot(t *testing.T) {
	r := must(New(must(mesh.Read(strings.NewReader(walker()), nil)), Options{Style: "fur", Strands: 50}))
	s := enter(t, r, 8)
	start := s.body().Transform.Point(s.body().Positions[0])
	for range 12 {
		s.check(s.Update(0.25, vec.Ident4()))
		if p := s.body().Transform.Point(s.body().Positions[0]); p.Sub(start).Len() > 1e-5 {
			t.Fatalf("a vertex went from %v to %v", start, p)
		}
	}
}

func TestBadOptionsNameTheChoices(t *testing.T) {
	if _, err := Load(testenv.Sample(t, "SimpleSkin.gltf"), Options{Rigging: assets.Rigging{Up: "w"}}); err == nil || !strings.Contains(err.Error(), "SimpleSkin.gltf: ") {
		t.Errorf("got %v, want the file's name", err)
	}
	for want, options := range map[string]Options{
		"Survey, Walk, Run, none": {Animation: "fly"},
		"ringlets":                {Style: "mullet"},
		"not both":                {Style: "bob", Groom: testenv.Sample(t, "sintel_hair.tfx")},
		"nowhere.hair":            {Groom: "nowhere.hair"},
		"0.001 to 10":             {Length: -1},
	} {
		if _, err := New(model(t, "Fox.glb"), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", options, err, want)
		}
	}
}
