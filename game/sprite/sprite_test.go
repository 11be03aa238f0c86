package sprite_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/game/sprite"
	"github.com/tousle/tousle/internal/lab"
)

const tick = 1.0 / 60

var flame = color.Palette{
	color.RGBA{0x42, 0x21, 0x36, 255}, color.RGBA{0xab, 0x52, 0x36, 255}, color.RGBA{0xff, 0xa3, 0, 255}, color.RGBA{0xff, 0xec, 0x27, 255},
}

// actor is one sprite in a world of its own.
type actor struct {
	*sprite.Hair
	world  *sprite.World
	x, y   float64
	facing sprite.Facing
}

func newActor(preset sprite.Preset, options *sprite.Options) *actor {
	world := lab.Must(sprite.NewWorld())
	a := &actor{Hair: lab.Must(world.Add(preset, options)), world: world}
	a.move(1, 0, 0)
	return a
}

// move goes on for some frames, at a speed in pixels a frame.
func (a *actor) move(frames int, dx, dy float64) {
	for range frames {
		a.x, a.y = a.x+dx, a.y+dy
		lab.Check(a.Place(math.Round(a.x), math.Round(a.y), a.facing))
		lab.Check(a.world.Update(tick))
	}
}

// picture draws the hair in an image that reaches so far from the sprite, and has its origin there.
func (a *actor) picture(reach int) *image.RGBA {
	around := image.Rect(-reach, -reach, reach, reach)
	img := image.NewRGBA(around.Add(image.Pt(int(math.Round(a.x)), int(math.Round(a.y)))))
	a.Draw(img)
	img.Rect = around
	return img
}

// extent returns the bounds of what is drawn, and its mean X.
func extent(img *image.RGBA) (bounds image.Rectangle, meanX float64) {
	var count float64
	for i := range len(img.Pix) / 4 {
		if at := img.Rect.Min.Add(image.Pt(i%img.Rect.Dx(), i/img.Rect.Dx())); img.Pix[4*i+3] != 0 {
			bounds, meanX, count = bounds.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))}), meanX+float64(at.X)+0.5, count+1
		}
	}
	return bounds, meanX / count
}

func TestEveryPresetIsCleanPixelArtAtEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for preset := sprite.Ponytail; preset <= sprite.Grass; preset++ {
		for _, size := range []int{5, 12, 40} {
			a := newActor(preset, &sprite.Options{Size: float64(size), Palette: flame})
			for range 5 {
				a.facing = sprite.Facing(random.IntN(4))
				a.move(1+random.IntN(15), float64(size)*random.NormFloat64()/4, float64(size)*random.NormFloat64()/4)
				img := a.picture(5 * size)
				bounds, _ := extent(img)
				if bounds.Dx()+bounds.Dy() < size || !bounds.In(img.Rect.Inset(1)) {
					t.Fatalf("%v of size %d covers %v", preset, size, bounds)
				}
				for i := range bounds.Dx() * bounds.Dy() {
					x, y, alike := bounds.Min.X+i%bounds.Dx(), bounds.Min.Y+i/bounds.Dx(), 0
					c := img.RGBAAt(x, y)
					for k := range 9 {
						if img.RGBAAt(x+k%3-1, y+k/3-1) == c {
							alike++
						}
					}
					if c != (color.RGBA{}) && (alike == 1 || !slices.Contains(flame, color.Color(c))) {
						t.Fatalf("%v of size %d has the stray pixel %v at %d, %d", preset, size, c, x, y)
					}
				}
			}
		}
	}
}

func TestHairComesToRestAndKeepsItsPixelsUnderAnyCamera(t *testing.T) {
	for preset := sprite.Ponytail; preset <= sprite.Grass; preset++ {
		a := newActor(preset, nil)
		a.move(20, 2, 0)
		a.x, a.facing = 0, sprite.Left
		a.move(480, 0, 0)
		still := a.picture(60)
		for i := range 20 {
			a.move(1, 0, 0)
			var camera ebiten.GeoM
			scroll, zoom := 0.37*float64(i), 1+i%2*2
			camera.Translate(scroll, 0)
			camera.Scale(float64(zoom), float64(zoom))
			lab.Check(a.world.SetCamera(camera))
			moved, shift := a.picture(180), int(math.Round(scroll*float64(zoom)))
			for k := range 120 * 120 {
				if x, y := k%120-60, k/120-60; x < 50 && still.RGBAAt(x, y) != moved.RGBAAt(x*zoom+shift, y*zoom) {
					t.Fatalf("%v: pixel %d, %d changed with a scroll of %v and a zoom of %d", preset, x, y, scroll, zoom)
				}
			}
		}
	}
}

func TestAPonytailWhipsRoundBehindTheHead(t *testing.T) {
	a := newActor(sprite.Ponytail, &sprite.Options{Size: 24, NoScalp: true})
	a.move(30, 0, 0)
	_, rest := extent(a.picture(80))
	a.facing = sprite.Left
	var path []float64
	for range 180 {
		a.move(1, 0, 0)
		_, x := extent(a.picture(80))
		path = append(path, x)
		face := image.NewRGBA(image.Rect(-7, -5, 7, 9))
		if a.DrawFront(face); slices.Max(face.Pix) != 0 {
			t.Fatalf("%d frames into the turn, the ponytail is before the face", len(path))
		}
	}
	if end := path[len(path)-1]; rest > -10 || path[1] > 0.5*rest || slices.Max(path) < -1.15*rest || math.Abs(end+rest) > 1 {
		t.Errorf("from %.1f, the ponytail goes to %.1f after two frames, %.1f at most, and %.1f in the end", rest, path[1], slices.Max(path), end)
	}
}

func TestRunningAndWindLiftHairAlike(t *testing.T) {
	reach := func(run, wind float64) (farthest int) {
		a := newActor(sprite.Long, nil)
		lab.Check(a.world.SetWind(sprite.Wind{X: -60 * wind}))
		a.move(90, run, 0)
		for range 30 {
			a.move(1, run, 0)
			bounds, _ := extent(a.picture(40))
			farthest = max(farthest, -bounds.Min.X)
		}
		return farthest
	}
	if still, running, blown := reach(0, 0), reach(1.5, 0), reach(0, 1.5); running < still+8 || max(running-blown, blown-running) > 1 {
		t.Errorf("hair reaches back %d pixels at rest, %d at a run and %d in that wind", still, running, blown)
	}
}

func TestHairFollowsTheAnchorOfEachFrameAndAGeoM(t *testing.T) {
	options := &sprite.Options{Anchors: []sprite.Point{{X: 8, Y: 6}, {X: 9, Y: 8}}}
	placed, drawn := newActor(sprite.Bob, options), newActor(sprite.Bob, options)
	before, _ := extent(placed.picture(40))
	lab.Check(placed.SetFrame(1))
	if after, _ := extent(placed.picture(40)); after != before.Add(image.Pt(1, 2)) {
		t.Errorf("the hair went from %v to %v", before, after)
	}
	drawn.picture(40) // a picture depends a little on the last
	lab.Check(drawn.SetFrame(1))
	placed.facing = sprite.Left
	var geoM ebiten.GeoM
	geoM.Scale(-1, 1)
	for range 9 {
		placed.move(1, -2, 0)
		geoM.Translate(-2, 0)
		lab.Check(drawn.SetGeoM(geoM))
		lab.Check(drawn.world.Update(tick))
	}
	if drawn.x = placed.x; !bytes.Equal(placed.picture(40).Pix, drawn.picture(40).Pix) {
		t.Error("a mirroring GeoM is not the same as facing left")
	}

	// A sprite that is drawn three times as large, and lies on its back, has large pixels and its crown to the left.
	geoM.Reset()
	geoM.Translate(-9, -8)
	geoM.Scale(3, 3)
	geoM.Rotate(-math.Pi / 2)
	lab.Check(drawn.SetGeoM(geoM))
	lab.Check(drawn.Reset())
	drawn.x = 0
	if bounds, _ := extent(drawn.picture(90)); bounds.Min.X%3 != 0 || bounds.Dy()%3 != 0 || bounds.Min.X < -27 || bounds.Max.X < 24 {
		t.Errorf("the hair covers %v", bounds)
	}
}

func TestARopeStaysOutOfColliders(t *testing.T) {
	for name, add := range map[string]func(*sprite.World) (*sprite.Collider, error){
		"circle": func(w *sprite.World) (*sprite.Collider, error) { return w.AddCircle(0, 5064, 5000) },
		"rect":   func(w *sprite.World) (*sprite.Collider, error) { return w.AddRect(-100, 64, 400, 8) },
		"tiles": func(w *sprite.World) (*sprite.Collider, error) {
			return w.AddTiles(40, 12, 8, func(_, row int) bool { return row == 8 })
		},
	} {
		a := newActor(sprite.Rope, nil)
		floor := lab.Must(add(a.world))
		lowest := func() int {
			bounds, _ := extent(a.picture(60))
			return int(math.Round(a.y)) + bounds.Max.Y
		}
		// The rope is lowered on to the floor and dragged. It is drawn 3 pixels wide of its centre line.
		for frame := range 120 {
			if a.move(1, 0.8, 0.5*float64(1-frame/80)); lowest() > 64+4 {
				t.Fatalf("%s: in frame %d the rope reaches %d", name, frame, lowest())
			}
		}
		lying := lowest()
		lab.Check(floor.Remove())
		if a.move(120, 0, 0); lying < 63 || lowest() < 80 {
			t.Errorf("%s: the rope reaches %d on the floor, and %d without it", name, lying, lowest())
		}
	}
}

func TestGrassBendsForAWalkerAndStandsUpAgain(t *testing.T) {
	a := newActor(sprite.Grass, nil)
	feet := lab.Must(a.world.AddCircle(-60, -6, 4))
	a.move(120, 0, 0)
	_, rest := extent(a.picture(30))
	bent := rest
	for frame := range 240 {
		lab.Check(feet.Move(float64(frame-60), -6))
		a.move(1, 0, 0)
		_, x := extent(a.picture(30))
		bent = max(bent, x)
	}
	if _, end := extent(a.picture(30)); bent < rest+2 || math.Abs(end-rest) > 0.3 {
		t.Errorf("the grass leans from %.1f to %.1f, and back to %.1f", rest, bent, end)
	}
}

func TestStillHairWaitsWhileItIsOffTheScreen(t *testing.T) {
	a := newActor(sprite.Long, nil)
	lab.Check(a.world.SetWind(sprite.Wind{X: 90}))
	changes := func(screen image.Rectangle) bool {
		var pictures [2]*image.RGBA
		for i := range pictures {
			for range 40 / (1 + 9*i) {
				a.move(1, 0, 0)
				a.Draw(image.NewRGBA(screen))
			}
			pictures[i] = a.Peek(image.Rect(-40, -40, 40, 40))
		}
		return !bytes.Equal(pictures[0].Pix, pictures[1].Pix)
	}
	if changes(image.Rect(500, 0, 501, 1)) || !changes(image.Rect(0, 0, 1, 1)) {
		t.Error("hair must move in the wind on the screen, and not off it")
	}
}

func TestALeapOrAResetIsNotFelt(t *testing.T) {
	a := newActor(sprite.Ponytail, nil)
	a.move(60, 0, 0)
	rest, _ := extent(a.picture(40))
	for name, upset := range map[string]func(){
		"leap":  func() { a.move(1, 9e5, -300) },
		"reset": func() { a.move(20, 3, 0); lab.Check(a.Reset()) },
	} {
		upset()
		for range 30 {
			a.move(1, 0, 0)
			if bounds, _ := extent(a.picture(40)); !bounds.In(rest.Inset(-1)) || !rest.In(bounds.Inset(-1)) {
				t.Fatalf("after a %s the hair covers %v, not %v", name, bounds, rest)
			}
		}
	}
}

func TestEbitengineDrawsWhatSoftwareDoes(t *testing.T) {
	const width, height = 300, 120
	screen := newScreen(t, width, height)
	for shading, most := range map[sprite.Shading]float64{sprite.Pixel: 0, sprite.Toon: 1} {
		world := lab.Must(sprite.NewWorld())
		var all []*sprite.Hair
		for preset := sprite.Ponytail; preset <= sprite.Grass; preset++ {
			all = append(all, lab.Must(world.Add(preset, &sprite.Options{Shading: shading})))
		}
		for frame := range 6 {
			var camera ebiten.GeoM
			camera.Scale(float64(1+frame/3), float64(1+frame/3))
			lab.Check(world.SetCamera(camera))
			for i, hair := range all {
				lab.Check(hair.Place(float64(25*i+2*frame), 25, sprite.Facing(i%2)))
			}
			lab.Check(world.Update(tick))
			got, want := image.NewRGBA(screen.Bounds()), image.NewRGBA(screen.Bounds())
			screen.Clear()
			for _, hair := range all {
				lab.Check(hair.SetPalette(flame[:1+frame%4])) // so that each is uploaded after the last was drawn
				hair.Draw(screen)
				hair.Draw(want)
			}
			screen.ReadPixels(got.Pix)
			if d := lab.Compare(got, want); !(d.Mean <= most) {
				t.Errorf("shading %d, frame %d: %+v", shading, frame, d)
			}
		}
	}
}

func TestAFrameAllocatesNothing(t *testing.T) {
	a, screen := newActor(sprite.Ponytail, &sprite.Options{Size: 64}), image.NewRGBA(image.Rect(-500, -50, 500, 50))
	lab.Must(a.world.AddTiles(9, 9, 8, func(column, _ int) bool { return column == 8 }))
	frame := func() {
		a.move(1, 1, 0)
		lab.Check(a.SetPalette(flame))
		a.Draw(screen)
	}
	for range 100 {
		frame()
	}
	if allocs := testing.AllocsPerRun(100, frame); allocs > 0 {
		t.Errorf("a frame makes %v allocations", allocs)
	}
}

func TestBadInputIsNamedAndChangesNothing(t *testing.T) {
	a, gone := newActor(sprite.Ponytail, nil), newActor(sprite.Bob, nil)
	w, nan, before := a.world, math.NaN(), a.picture(40)
	add := func(o sprite.Options) error { _, err := w.Add(sprite.Long, &o); return err }
	failure := func(_ *sprite.Collider, err error) error { return err }
	_, unknown := w.Add(99, nil)
	var flat, lost ebiten.GeoM
	flat.Scale(0, 1)
	lost.Translate(nan, 0)
	lab.Check(gone.Remove())
	for cause, err := range map[string]error{
		"preset is 99": unknown, "Size is 1": add(sprite.Options{Size: 1}), "Length is NaN": add(sprite.Options{Length: nan}),
		"Anchors[1].Y": add(sprite.Options{Anchors: []sprite.Point{{}, {Y: nan}}}), "Shading": add(sprite.Options{Shading: 2}),
		"257 colours": a.SetPalette(make(color.Palette, 257)), "x is NaN": a.Place(nan, 0, sprite.Left), "facing is -1": a.Place(9, 0, -1),
		"scale by at least": a.SetGeoM(flat), "camera is": w.SetCamera(lost), "frames 0 to 0": a.SetFrame(1), "dt is -1": w.Update(-1),
		"wind.Gusts": w.SetWind(sprite.Wind{X: 99, Gusts: 2}), "radius is 0": failure(w.AddCircle(0, 0, 0)), "height": failure(w.AddRect(0, 0, 1, -1)),
		"rows is": failure(w.AddTiles(1<<20, 1<<20, 1, nil)), "solid is nil": failure(w.AddTiles(1, 1, 1, nil)),
		"has been removed": gone.Place(0, 0, sprite.Right), "NewWorld": new(sprite.World).Update(tick), "collider": new(sprite.Collider).Move(0, 0),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, not %q", err, cause)
		}
	}
	a.Draw(nil)
	a.Draw((*ebiten.Image)(nil))
	gone.Draw(before)
	if a.move(1, 0, 0); !bytes.Equal(before.Pix, a.picture(40).Pix) {
		t.Error("the picture has changed")
	}
}
