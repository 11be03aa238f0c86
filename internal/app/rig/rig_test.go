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
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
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
	return s
}

func (s stage) check(err error) {
	if err != nil {
		s.t.Fatal(err)
	}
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
	body, winding := s.meshes.Get(s.Body), 0.0
	for t := range slices.Chunk(body.Indices, 3) {
		a, b, c := body.Positions[t[0]].Sub(p), body.Positions[t[1]].Sub(p), body.Positions[t[2]].Sub(p)
		la, lb, lc := a.Len(), b.Len(), c.Len()
		winding += math.Atan2(float64(a.Dot(b.Cross(c))), float64(la*lb*lc+a.Dot(b)*lc+b.Dot(c)*la+c.Dot(a)*lb)) / (2 * math.Pi)
	}
	if winding < 0.5 {
		return 0
	}
	return s.toSkin(p)
}

// toSkin returns the distance to the posed mesh, from every triangle.
func (s stage) toSkin(p vec.Vec3) float32 {
	body, distance := s.meshes.Get(s.Body), float32(math.MaxFloat32)
	for t := range slices.Chunk(body.Indices, 3) {
		a, b, c := body.Positions[t[0]].Sub(p), body.Positions[t[1]].Sub(p), body.Positions[t[2]].Sub(p)
		if a.Len() > distance+b.Sub(a).Len()+c.Sub(a).Len() {
			continue
		}
		normal, over := b.Sub(a).Cross(c.Sub(a)).Normalize(), true
		for _, e := range [3][2]vec.Vec3{{a, b}, {b, c}, {c, a}} {
			along := e[1].Sub(e[0])
			distance = min(distance, e[0].Lerp(e[1], ramp(0, max(along.Dot(along), 1e-20), -e[0].Dot(along))).Len())
			over = over && e[0].Cross(along).Dot(normal) > 0
		}
		if over {
			distance = min(distance, f32.Abs(a.Dot(normal)))
		}
	}
	return distance
}

func (s stage) rootsAreOnTheSkin(within float32) {
	s.t.Helper()
	for i, strand := range s.strands() {
		if d := s.toSkin(strand[0]); d > within {
			s.t.Fatalf("root %d is %v m from the skin", i, d)
		}
	}
}

func TestTheFoxRunsInFurOfItsOwnColours(t *testing.T) {
	r := must(Load(testenv.Sample(t, "Fox.glb"), Options{Strands: 2000}))
	if !r.coat.pelt || r.Clips[r.clip] != "Run" || f32.Abs(r.Max[1]-0.79) > 0.01 {
		t.Fatalf("clip %d of %q, and %q", r.clip, r.Clips, r.Notes)
	}
	var orange, white int
	for _, c := range r.coat.groom.Colors {
		if c[0] > 5*c[2] && c[0] > 0.4 {
			orange++
		} else if c[2] > 0.6 {
			white++
		}
	}
	if n := len(r.coat.groom.Points); orange < n/2 || white < n/20 {
		t.Errorf("of %d points, %d are orange and %d white", n, orange, white)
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
	before := m.Positions[0]
	r := must(New(m, Options{Groom: file}))
	shift, stored := m.Positions[0].Sub(before.Mul(0.01)), must(assets.LoadGroom(file, &assets.Placement{Unit: 0.01, Up: "y"}))
	for i := range stored.Len() {
		if got, want := r.coat.space.Point(r.coat.groom.Strand(i)[0]), stored.Strand(i)[0].Add(shift); got.Sub(want).Len() > 1e-5 {
			t.Fatalf("root %d is at %v, want %v", i, got, want)
		}
	}
	s := enter(t, r, 64)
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
	notes := strings.Join(r.Notes, "\n")
	if r.coat.bones == nil || !strings.Contains(notes, "fitted to the head") || !strings.Contains(notes, "lacks") {
		t.Fatal(notes)
	}
	s := enter(t, r, 16)
	inHead := func() vec.Vec3 { return s.Head().Inv().Point(s.strands()[0][0]) }
	before := inHead()
	if s.play(20); inHead().Sub(before).Len() > 1e-3 {
		t.Fatalf("a root went from %v to %v in head space", before, inHead())
	}
}

func TestUnitUpAndFacingAreInferred(t *testing.T) {
	placed := func(m *mesh.Model, o Options) *Rig {
		r := &Rig{model: m}
		must(r.place(o))
		return r
	}
	for _, name := range []string{"Fox.glb", "cesium_man.gltf", "sintel.obj"} {
		want := placed(model(t, name), Options{})
		standing := want.model
		for quarter := range 4 {
			m := &mesh.Model{
				Positions: slices.Clone(standing.Positions), Normals: slices.Clone(standing.Normals), Bones: slices.Clone(standing.Bones),
				Influences: standing.Influences, Indices: standing.Indices,
			}
			m.Source.Format = "obj"
			turn := vec.QuatRotate(float32(quarter)*math.Pi/2, vec.Vec3{0, 1, 0}).Mat4()
			m.Transform(scaling([]float32{1, 100, 1000, 10}[quarter]).Mul4(upright([]assets.Axis{"y", "-z"}[quarter/2])).Mul4(turn))
			for i := 0; i < len(m.Bones) && quarter%2 == 1; i++ {
				m.Bones[i].Name = strings.NewReplacer("Left", "", "Right", "").Replace(m.Bones[i].Name)
			}
			got := placed(m, Options{})
			if off := got.model.Positions[7].Sub(want.model.Positions[7]).Len() + got.head.centre.Sub(want.head.centre).Len(); off > 0.01 {
				t.Errorf("%s turned %d quarters is %v m out: %q", name, quarter, off, got.Notes)
			}
		}
		if nose := want.head.centre[2]; name == "Fox.glb" && nose < 0.4 {
			t.Errorf("the fox's head is at %v", want.head.centre)
		}
	}
	r := placed(model(t, "sintel.obj"), Options{Unit: 0.02, Up: "Z", Turn: 90})
	if size := r.Max.Sub(r.Min); f32.Abs(size[1]-0.44) > 0.01 {
		t.Errorf("with the unit and up axis given, the size is %v", size)
	}
}

func TestTheSkullOfTheStandardHeadIsFound(t *testing.T) {
	var points []vec.Vec3
	for _, s := range surface.Spread([]vec.Vec3{{}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, []uint32{0, 1, 2, 0, 2, 3}, 5000) {
		y := 2*float64(s.Position[1]) - 1
		sin, cos := math.Sincos(2 * math.Pi * float64(s.Position[0]))
		ring := math.Sqrt(1 - y*y)
		points = append(points, vec.Vec3{float32(0.08 * ring * sin), float32(1.6 + 0.095*y), float32(0.095 * ring * cos)})
		points = append(points, vec.Vec3{float32(0.2 * sin), float32(1 + 0.4*y), float32(0.1 * cos)}) // a trunk
	}
	if centre, scale := skullOf(points); centre.Sub(vec.Vec3{0, 1.6, 0}).Len() > 0.004 || f32.Abs(scale-1) > 0.03 {
		t.Fatalf("the skull is at %v with a scale of %v", centre, scale)
	}
}

func TestChangingAnimationNeverMakesTheBodyJump(t *testing.T) {
	s := enter(t, must(New(model(t, "Fox.glb"), Options{Strands: 50})), 8)
	for i, speed := range []float32{0, 1, 4, 0, 4, 1} {
		before := slices.Clone(s.meshes.Get(s.Body).Positions)
		s.Move(speed)
		s.check(s.Update(1e-4, vec.Ident4()))
		for k, p := range s.meshes.Get(s.Body).Positions {
			if p.Sub(before[k]).Len() > 0.003 {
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

func TestALengthIsInMetresOnACharacterOfAnySize(t *testing.T) {
	r := must(New(model(t, "Fox.glb"), Options{Strands: 200, Length: 0.1}))
	var lengths []float32
	for i := range r.coat.groom.Len() {
		lengths = append(lengths, length(r.coat.groom.Strand(i))*r.coat.space.Col(0).Len())
	}
	if slices.Sort(lengths); f32.Abs(lengths[len(lengths)/2]-0.09) > 0.025 {
		t.Errorf("fur of 0.1 m has a median length of %v m", lengths[len(lengths)/2])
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
	start := s.meshes.Get(s.Body).Positions[0]
	for range 12 {
		s.check(s.Update(0.25, vec.Ident4()))
		if p := s.meshes.Get(s.Body).Positions[0]; p.Sub(start).Len() > 1e-5 {
			t.Fatalf("a vertex went from %v to %v", start, p)
		}
	}
}

func TestBadOptionsNameTheChoices(t *testing.T) {
	if _, err := Load(testenv.Sample(t, "SimpleSkin.gltf"), Options{Up: "w"}); err == nil || !strings.Contains(err.Error(), "SimpleSkin.gltf: ") {
		t.Errorf("got %v, want the file's name", err)
	}
	for want, options := range map[string]Options{
		"Survey, Walk, Run, none": {Animation: "fly"},
		"ringlets":                {Style: "mullet"},
		"not both":                {Style: "bob", Groom: "a.hair"},
		"nowhere.hair":            {Groom: "nowhere.hair"},
		"0.001 to 10":             {Length: -1},
		"no axis":                 {Up: "w"},
		"give another unit":       {Unit: 1000},
	} {
		if _, err := New(model(t, "Fox.glb"), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", options, err, want)
		}
	}
}
