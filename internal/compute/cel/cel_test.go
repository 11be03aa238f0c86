package cel_test

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
)

var (
	ginger = color.RGBA{220, 100, 50, 255}
	toKey  = vec.Vec3{-0.6, -0.5, -0.62}
)

// scribble returns a lock that wanders at random, with sharp turns and legs of no length among the rest.
func scribble(random *rand.Rand, radius float32) []cel.Node {
	at, angle := vec.Vec3{20 * random.Float32(), 20 * random.Float32(), 5 * random.Float32()}, 7*random.Float64()
	nodes := make([]cel.Node, 2+random.IntN(8))
	for i := range nodes {
		nodes[i] = cel.Node{At: at, Radius: radius, Normal: vec.Vec3{0, 0, -1}, Gleam: float32(i) - 2, Gloss: 1}
		angle += random.NormFloat64()
		at = at.Add(vec.Vec3{float32(math.Cos(angle)), float32(math.Sin(angle)), 0}.Mul(float32(random.IntN(8))))
	}
	return nodes
}

func TestALockCoversJustWhatIsWithinItsRadius(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var canvas cel.Canvas
	for range 100 {
		h, nodes := cel.Hair{Ramp: cel.NewRamp(ginger, nil), Unit: 1, Gap: 1, Outline: 1.5}, scribble(random, 0.5+9*random.Float32())
		h.Add(nodes, toKey)
		canvas.Reset(h.Bounds.Inset(-3))
		canvas.Paint(&h, cel.Both)
		for y := canvas.Rect.Min.Y; y < canvas.Rect.Max.Y; y++ {
			for i, s := range canvas.Row(y) {
				p, outside := vec.Vec3{float32(canvas.Rect.Min.X+i) + 0.5, float32(y) + 0.5}, float32(1e9)
				for j := range nodes[1:] {
					for k := range 65 {
						way := nodes[j].At.Lerp(nodes[j+1].At, float32(k)/64).Sub(p)
						outside = min(outside, vec.Vec3{way[0], way[1]}.Len()-nodes[0].Radius-h.Outline)
					}
				}
				if painted := s.Color.A != 0; painted && outside > 0.01 || !painted && outside < -0.01 {
					t.Fatalf("%v is %v outside the lock %v, and painted is %v", p, outside, nodes, painted)
				}
			}
		}
	}
}

// islands counts the groups of touching pixels that have one key, other than zero, and those of a single pixel.
func islands(c *cel.Canvas, key func(cel.Sample) color.RGBA) (all, single int) {
	seen, width := make([]bool, len(c.Samples)), c.Rect.Dx()
	var flood func(at int) int
	flood = func(at int) int {
		size := 1
		seen[at] = true
		for _, step := range [...]int{-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1} {
			if !seen[at+step] && key(c.Samples[at+step]) == key(c.Samples[at]) {
				size += flood(at + step)
			}
		}
		return size
	}
	for at, s := range c.Samples {
		if !seen[at] && s.Color.A != 0 {
			if all++; flood(at) == 1 {
				single++
			}
		}
	}
	return all, single
}

func TestPixelArtHasNoBrokenLineAndNoStrayPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var canvas cel.Canvas
	for round := range 2000 {
		h := cel.Hair{Ramp: cel.NewRamp(ginger, nil), Unit: 1, Gap: 1, Outline: float32(round % 2)}
		locks := 1 + random.IntN(4)
		for range locks {
			h.Add(scribble(random, float32(random.IntN(3))*2*random.Float32()), toKey)
		}
		canvas.Reset(h.Bounds)
		canvas.PaintWhole(&h)
		canvas.Tidy()
		if shapes, _ := islands(&canvas, func(s cel.Sample) color.RGBA { return color.RGBA{A: s.Color.A} }); shapes > locks {
			t.Fatalf("round %d: %d locks are in %d pieces", round, locks, shapes)
		}
		if _, strays := islands(&canvas, func(s cel.Sample) color.RGBA { return s.Color }); strays > 0 {
			t.Fatalf("round %d: %d pixels touch none of their own colour", round, strays)
		}
	}
}

func TestTheSideOfALockThatFacesTheLightIsLighter(t *testing.T) {
	for _, way := range []float32{1, -1} {
		h := cel.Hair{Ramp: cel.NewRamp(ginger, nil), Unit: 1, Gap: 1}
		h.Add([]cel.Node{{At: vec.Vec3{0, -9 * way}, Radius: 4, Normal: vec.Vec3{0, 0, -1}}, {At: vec.Vec3{0, 9 * way}, Radius: 4, Normal: vec.Vec3{0, 0, -1}}}, toKey)
		var canvas cel.Canvas
		canvas.Reset(image.Rect(-4, 0, 4, 1))
		canvas.Paint(&h, cel.Both)
		if left, right := canvas.Samples[0].Color, canvas.Samples[7].Color; cel.Lightness(left) <= cel.Lightness(right) || right.A == 0 {
			t.Errorf("with the light on the left, a lock is %v there and %v on the right", left, right)
		}
	}
}

func TestARampRunsFromDarkToLightInThePalettesColours(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	some := func() color.RGBA {
		return color.RGBA{uint8(random.Uint32()), uint8(random.Uint32()), uint8(random.Uint32()), 255}
	}
	for size := range 40 {
		palette := make([]color.RGBA, size)
		for i := range palette {
			if palette[i] = some(); size <= cel.LongestRamp {
				palette[i] = color.RGBA{uint8(30 * i), 0, 0, 255}
			}
		}
		ramp := cel.NewRamp(some(), palette)
		for ink, c := range ramp {
			if size > 0 && cel.Nearest(c, palette) != c || ink > 0 && cel.Lightness(c) < cel.Lightness(ramp[ink-1]) {
				t.Errorf("the palette %v gives the ramp %v", palette, ramp)
			}
		}
	}
}

func TestATremorMovesNoPoint(t *testing.T) {
	var steady cel.Steady
	steady.Hold([]vec.Vec3{{3, 4, 5}}, true)
	for _, tremor := range []float32{0.15, -0.15, 0.1} {
		if points := []vec.Vec3{{3 + tremor, 4, 5}}; steady.Hold(points, true) || points[0][0] != 3 {
			t.Errorf("a tremor of %v moved a point to %v", tremor, points[0])
		}
	}
	if points := []vec.Vec3{{5, 4, 5}}; !steady.Hold(points, true) || points[0][0] < 4.7 {
		t.Errorf("a point that moved to 5 is at %v", points[0])
	}
}
