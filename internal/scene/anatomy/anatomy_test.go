package anatomy_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/internal/scene/anatomy"
)

func find(t *testing.T, m *mesh.Model, given assets.Rigging) *anatomy.Body {
	t.Helper()
	b, err := anatomy.Find(m, given)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func sample(t *testing.T, name string) *mesh.Model {
	t.Helper()
	m, err := mesh.Load(testenv.Sample(t, name), nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func warns(b *anatomy.Body, flag string) bool {
	return strings.Contains(strings.Join(b.Warnings, "\n"), flag)
}

// fault says how what was found differs from the doll, if it does.
func (d *doll) fault(b *anatomy.Body, kind assets.BodyKind) string {
	center, radius := b.SkullInFile()
	want := (d.radii[0] + d.radii[2]) / 2
	if b.Kind != kind || b.Head.Bone != d.head || center.Sub(d.center).Len() > 0.3*want || f32.Abs(radius/want-1) > 0.15 {
		return fmt.Sprintf("%s with the skull on bone %d at %.3g, radius %.3g; want %s, %d, %.3g, %.3g. It warns %q",
			b.Kind, b.Head.Bone, center, radius, kind, d.head, d.center, want, b.Warnings)
	}
	return ""
}

func sorted[T build | string | func(*doll, func(string) string)](m map[string]T) []string {
	return slices.Sorted(maps.Keys(m))
}

func TestTheSkullOfAStylisedBipedIsFoundWhateverItWears(t *testing.T) {
	tools, n := sorted(namings()), 0
	for _, shape := range sorted(builds()) {
		for _, extra := range sorted(extras()) {
			for range 2 {
				n++
				tool, form := tools[n/3%len(tools)], []string{"named", "unnamed", "static"}[n%3]
				d := newBiped(builds()[shape], namings()[tool])
				extras()[extra](d, func(name string) string { return map[string]string{"named": name}[form] })
				if n%4 == 0 {
					d.rigid()
				}
				if form == "static" {
					d.static()
				}
				if n%5 == 0 {
					d.export(vec.Translate3D(30, -5, 0).Mul4(vec.Scale3D(100, 100, 100)))
				}
				b := find(t, &d.Model, assets.Rigging{})
				if fault := d.fault(b, assets.Biped); fault != "" {
					t.Errorf("%s, %s, with %s, %s: %s", shape, tool, extra, form, fault)
				}
			}
		}
	}
}

func TestTheSkullOfTheStandardHeadIsFound(t *testing.T) {
	d := newBiped(builds()["lifelike"], namings()["Mixamo"])
	d.Indices = d.Indices[:2*len(d.Indices)/len(d.Parts)] // the trunk and the neck
	d.blob("", d.head, d.center, vec.Vec3{0.08, 0.095, 0.095}, false)
	d.blob("", d.head, d.center.Add(vec.Vec3{0, -0.052, 0.032}), vec.Vec3{0.066, 0.076, 0.066}, false)
	if center, radius := find(t, &d.Model, assets.Rigging{}).SkullInFile(); center.Sub(d.center).Len() > 0.005 || f32.Abs(radius/0.0875-1) > 0.04 {
		t.Errorf("the skull is at %v with a radius of %v", center, radius)
	}
}

func TestAHatThatIsOneWithTheHeadIsSeenThroughAndWarnedOf(t *testing.T) {
	for _, tool := range []string{"Mixamo", "Blender"} {
		d := newBiped(builds()["chibi"], namings()[tool])
		n := len(d.Indices) / len(d.Parts)
		d.Indices = slices.Delete(d.Indices, 2*n, 3*n) // the plain head
		d.lathe("", d.head, func(sin, cos, up float32) vec.Vec3 {
			at := [][2]float32{{0, -1}, {0.7, -0.7}, {1, -0.1}, {1, 0.4}, {1.8, 0.45}, {1, 0.55}, {0.6, 1.5}, {0.3, 2.3}, {0, 3}}[int(8*up)]
			return d.above(at[1]).Add(vec.Vec3{sin * d.radii[0], 0, cos * d.radii[2]}.Mul(at[0]))
		})
		b := find(t, &d.Model, assets.Rigging{})
		if center, _ := b.SkullInFile(); center.Sub(d.center).Len() > d.radii[1]/2 || !warns(b, "--skull-center") {
			t.Errorf("%s: the skull is at %v and not %v, with the warnings %q", tool, center, d.center, b.Warnings)
		}
	}
}

func TestLegsAreCountedAndTheHeadLeads(t *testing.T) {
	for i, c := range []struct {
		pairs      int
		legs, neck float32
		kind       assets.BodyKind
	}{
		{2, 0.4, 0, assets.Quadruped}, {2, 0.1, 0, assets.Quadruped}, {2, 1.1, 1.2, assets.Quadruped},
		{1, 0.4, 0.1, assets.Biped}, {4, 0.3, 0, assets.OtherBody},
	} {
		for _, named := range []bool{true, false} {
			d := newAnimal(c.pairs, c.legs, c.neck, named)
			d.export(vec.QuatRotate(float32(i+1)*math.Pi/2, vec.Vec3{0, 1, 0}).Mat4())
			b := find(t, &d.Model, assets.Rigging{})
			if fault := d.fault(b, c.kind); fault != "" || !b.Lying || b.Head.Center[2] < 0.3 || warns(b, "--head-bone") == named {
				t.Errorf("%+v, named %v: lying is %v, the head is at %v, and %q: %s", c, named, b.Lying, b.Head.Center, b.Warnings, fault)
			}
		}
	}
}

func TestAHumanoidMapOutranksNames(t *testing.T) {
	d := newBiped(builds()["chibi"], namings()["Blender"])
	d.Bones[d.hand].Name = "Head"
	d.Humanoid = map[string]int{"head": d.head, "leftUpperArm": d.hand - 2, "rightUpperArm": d.hand}
	d.export(vec.QuatRotate(math.Pi, vec.Vec3{0, 1, 0}).Mat4()) // as version 0 faces
	if b := find(t, &d.Model, assets.Rigging{}); d.fault(b, assets.Biped) != "" || b.Upright.Col(2)[2] > 0 || len(b.Warnings) > 0 {
		t.Errorf("%s; upright is %v", d.fault(b, assets.Biped), b.Upright)
	}
}

func TestWhatIsUnsureNamesTheFlagThatSettlesIt(t *testing.T) {
	robed := newBiped(builds()["lifelike"], namings()["Mixamo"])
	robed.static()
	robed.blob("", 0, vec.Vec3{0, 0.5, 0}, vec.Vec3{0.2, 0.5, 0.16}, true)
	robed.Indices = slices.DeleteFunc(robed.Indices, func(v uint32) bool { return slices.Contains([]int32{5, 6, 8, 9}, robed.PartOf[v]) }) // its legs
	robed.Influences = nil
	bun := newBiped(builds()["chibi"], namings()["Blender"])
	extras()["a bun"](bun, func(string) string { return "" })
	wig := newBiped(builds()["chibi"], namings()["Unreal"])
	wig.blob("Hair001", wig.head, wig.above(0.2), wig.radii.Mul(1.1), false)
	for flag, c := range map[string]struct {
		*doll
		given assets.Rigging
	}{
		"--body":         {robed, assets.Rigging{Body: "Biped"}},
		"--head-bone":    {bun, assets.Rigging{HeadBone: "bone.003"}},
		"--skull-center": {bun, assets.Rigging{SkullCenter: &bun.center}},
		"--ignore":       {wig, assets.Rigging{Ignore: []string{"hair*"}}},
	} {
		if b := find(t, &c.Model, assets.Rigging{}); !warns(b, flag) {
			t.Errorf("no warning names %s: %q", flag, b.Warnings)
		}
		if b := find(t, &c.Model, c.given); warns(b, flag) || c.fault(b, assets.Biped) != "" {
			t.Errorf("with %s: %q: %s", flag, b.Warnings, c.fault(b, assets.Biped))
		}
	}
}

func TestAGivenSkullIsKeptAndFindsItsBone(t *testing.T) {
	d := newBiped(builds()["brute"], namings()["Unreal"])
	d.export(vec.Scale3D(100, 100, 100).Mul4(vec.QuatRotate(math.Pi/2, vec.Vec3{0, 1, 0}).Mat4()))
	before, chest := slices.Clone(d.Positions), d.Bones[1].Rest.Col(3)
	b := find(t, &d.Model, assets.Rigging{SkullCenter: &chest, SkullRadius: 35})
	if center, radius := b.SkullInFile(); center.Sub(chest).Len() > 1e-3 || f32.Abs(radius-35) > 1e-3 || b.Head.Bone != 1 {
		t.Errorf("the skull is at %v with a radius of %v, on bone %d", center, radius, b.Head.Bone)
	}
	if !slices.Equal(before, d.Positions) {
		t.Error("the model was changed")
	}
}

func TestTheSampleCharacters(t *testing.T) {
	if b := find(t, sample(t, "sintel.obj"), assets.Rigging{}); b.Kind != assets.OtherBody || b.Lying {
		t.Errorf("a bust is %s", b.Kind)
	}
	for name, want := range map[string]struct {
		kind           assets.BodyKind
		bone           string
		height, radius float32 // of the skull, from the boxes of the files' head meshes
		unsure         bool
	}{
		"kaykit_Rogue.glb":     {assets.Biped, "head", 1.68, 0.5, false},
		"kaykit_Mage.glb":      {assets.Biped, "head", 1.68, 0.5, false},
		"kenney_character.glb": {assets.Biped, "torso", 0.5, 0.3, true},
		"RobotExpressive.glb":  {assets.Biped, "Head", 3.6, 1.27, false},
		"cesium_man.gltf":      {assets.Biped, "15", 1.33, 0.145, false},
		"Fox.glb":              {assets.Quadruped, "b_Head_05", 59, 13, false},
		"Fox_meshopt.glb":      {assets.Quadruped, "b_Head_05", 59, 13, false},
	} {
		b := find(t, sample(t, name), assets.Rigging{})
		center, radius := b.SkullInFile()
		if b.Kind != want.kind || b.BoneName(b.Head.Bone) != want.bone || (len(b.Warnings) > 0) != want.unsure ||
			f32.Abs(center[1]-want.height) > 0.15*want.radius || f32.Abs(radius/want.radius-1) > 0.1 {
			t.Errorf("%s is %s, with the skull on %q at %v, radius %v, and %q", name, b.Kind, b.BoneName(b.Head.Bone), center, radius, b.Warnings)
		}
	}
}

func TestUnitUpAndFacingAreInferred(t *testing.T) {
	for _, name := range []string{"Fox.glb", "cesium_man.gltf", "sintel.obj"} {
		want := find(t, sample(t, name), assets.Rigging{})
		standing := want.Model
		for quarter := range 4 {
			m := &mesh.Model{
				Positions: slices.Clone(standing.Positions), Bones: slices.Clone(standing.Bones), Influences: standing.Influences, Indices: standing.Indices,
			}
			m.Source.Format = "obj"
			turn, unit := vec.QuatRotate(float32(quarter)*math.Pi/2, vec.Vec3{0, 1, 0}).Mat4(), []float32{1, 100, 1000, 10}[quarter]
			m.Transform(vec.Scale3D(unit, unit, unit).Mul4(anatomy.Upright([]assets.Axis{"y", "-z"}[quarter/2])).Mul4(turn))
			for i := 0; i < len(m.Bones) && quarter%2 == 1; i++ {
				m.Bones[i].Name = strings.NewReplacer("Left", "", "Right", "").Replace(m.Bones[i].Name)
			}
			got := find(t, m, assets.Rigging{})
			if off := got.Model.Positions[7].Sub(standing.Positions[7]).Len() + got.Head.Center.Sub(want.Head.Center).Len(); off > 0.01 {
				t.Errorf("%s turned %d quarters is %v m out: %q", name, quarter, off, got.Notes)
			}
		}
	}
	if b := find(t, sample(t, "sintel.obj"), assets.Rigging{Unit: 0.02, Up: "Z", Turn: 90}); f32.Abs(b.Max[1]-0.44) > 0.01 {
		t.Errorf("with the unit and up axis given, it is %v m tall", b.Max[1])
	}
}

func TestBadInputIsNamed(t *testing.T) {
	nan := float32(math.NaN())
	for want, spoil := range map[string]func(*doll, *assets.Rigging){
		"are pelvis":         func(_ *doll, g *assets.Rigging) { g.HeadBone = "noggin" },
		"meshes are Sword":   func(d *doll, g *assets.Rigging) { d.Parts[0].Name, g.Ignore = "Sword", []string{"hat"} },
		"no kind of body":    func(_ *doll, g *assets.Rigging) { g.Body = "fish" },
		"radius is NaN":      func(_ *doll, g *assets.Rigging) { g.SkullRadius = nan },
		"must be finite":     func(_ *doll, g *assets.Rigging) { g.SkullCenter = &vec.Vec3{nan} },
		"far outside":        func(_ *doll, g *assets.Rigging) { g.SkullCenter = &vec.Vec3{0, 160, 0} },
		"no axis":            func(_ *doll, g *assets.Rigging) { g.Up = "w" },
		"give another unit":  func(_ *doll, g *assets.Rigging) { g.Unit = 1000 },
		"no area":            func(d *doll, _ *assets.Rigging) { clear(d.Positions) },
		"are not triangles":  func(d *doll, _ *assets.Rigging) { d.Indices[0] = 1 << 30 },
		"is not finite":      func(d *doll, _ *assets.Rigging) { d.Positions[0][0] = nan },
		"bone that it lacks": func(d *doll, _ *assets.Rigging) { d.Influences[0].Bones[3] = 99 },
		"before its parent":  func(d *doll, _ *assets.Rigging) { d.Bones[0].Parent = 0 },
	} {
		d, given := newBiped(builds()["chibi"], namings()["Unreal"]), assets.Rigging{}
		spoil(d, &given)
		if _, err := anatomy.Find(&d.Model, given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
