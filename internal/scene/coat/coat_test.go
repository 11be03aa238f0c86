package coat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/internal/scene/anatomy"
)

func dress(t *testing.T, name string, o Options) *Coat {
	t.Helper()
	model, err := mesh.Load(testenv.Sample(t, name), &mesh.Options{Triangles: 2000})
	if err != nil {
		t.Fatal(err)
	}
	body, err := anatomy.Find(model, assets.Rigging{})
	if err != nil {
		t.Fatal(err)
	}
	c, err := New(body, o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestFurHasTheColoursOfTheSkinAndALengthInMetres(t *testing.T) {
	c := dress(t, "Fox.glb", Options{Strands: 1000, Length: 0.1})
	groom := c.Grooms[0]
	var orange, white int
	for _, c := range groom.Colors {
		if c[0] > 5*c[2] && c[0] > 0.4 {
			orange++
		} else if c[2] > 0.6 {
			white++
		}
	}
	if n := len(groom.Points); orange < n/2 || white < n/20 {
		t.Errorf("of %d points, %d are orange and %d white", n, orange, white)
	}
	var lengths []float32
	for i := range groom.Len() {
		lengths = append(lengths, length(groom.Strand(i))*c.Space.Scale())
	}
	if slices.Sort(lengths); f32.Abs(lengths[len(lengths)/2]-0.09) > 0.025 {
		t.Errorf("fur of 0.1 m has a median length of %v m", lengths[len(lengths)/2])
	}
}

func TestNoHairGoesThroughAHat(t *testing.T) {
	c := dress(t, "kaykit_Mage.glb", Options{Strands: 60})
	b, groom := c.body, c.Grooms[0]
	hat := b.Triangles(func(v uint32) bool { return b.Model.Parts[b.Model.PartOf[v]].Name == "Mage_Hat" })
	// The hat is a solid whose underside is inside the head, so hair that shows through it has nothing above it.
	const brim = 1.7 // m
	for _, p := range Transformed(groom.Points, c.Space) {
		covered := p[1] < brim
		for t := range slices.Chunk(hat, 3) {
			q, r, s := b.Model.Positions[t[0]].Sub(p), b.Model.Positions[t[1]].Sub(p), b.Model.Positions[t[2]].Sub(p)
			u, v, w := r.Cross(s)[1], s.Cross(q)[1], q.Cross(r)[1]
			covered = covered || u*v >= 0 && v*w >= 0 && u*w >= 0 && (u*q[1]+v*r[1]+w*s[1])/(u+v+w) > 0
		}
		if !covered {
			t.Fatalf("hair at %v is over the hat", p)
		}
	}
}

func TestTheWarpTakesAnySkullToTheStandardOneAndBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() vec.Vec3 { return vec.Vec3{random.Float32(), random.Float32(), random.Float32()} }
	for range 200 {
		c := &Coat{body: &anatomy.Body{}}
		skull := &c.body.Head.Skull
		skull.Radii, skull.Boxiness = point().Add(vec.Vec3{0.5, 0.5, 0.5}), random.Float32()
		w, p := c.warp(), point().Sub(vec.Vec3{0.5, 0.5, 0.5})
		if back := w.fromStandard(w.toStandard(p)); back.Sub(p).Len() > 1e-4 {
			t.Fatalf("%+v takes %v back to %v", skull, p, back)
		}
		if got, want := level(w.toStandard(p)), skull.Level(c.headSpace().Point(p)); p[1] > 0 && f32.Abs(got/want-1) > 1e-4 {
			t.Fatalf("%+v takes level %v to %v", skull, want, got)
		}
	}
}
