package render_test

import (
	"errors"
	"image"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
)

// allocated returns the bytes that a function allocates.
func allocated(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func restyle(hair tousle.Hair, change func(*components.Look)) {
	look, err := hair.Look()
	change(&look)
	lab.Check(errors.Join(err, hair.SetLook(look)))
}

func TestAChangeOfColourGivesThePictureOfHairThatAlwaysHadIt(t *testing.T) {
	change := func(l *components.Look) {
		l.Melanin, l.Redness, l.Dye, l.Shine, l.Roughness, l.TipFade = 0.1, 0.9, vec.Vec3{0.2, 0.5, 1}, 2, 0.6, 1
	}
	var pictures [2]*image.RGBA
	for i := range pictures {
		m := lab.Mannequin(t, nil)
		hair := m.Grow("bob")
		if i == 0 {
			m.Frame()
		}
		restyle(hair, change)
		pictures[i] = m.Picture()
	}
	if c := pictures[0].RGBAAt(64, 30); !slices.Equal(pictures[0].Pix, pictures[1].Pix) || c.B < c.R {
		t.Errorf("they differ by %+v, and blue hair is %v", lab.Compare(pictures[0], pictures[1]), c)
	}
}

func TestHairFadesEvenlyAndGlowsInTheDark(t *testing.T) {
	m, left, _, _ := couple(t)
	onLeft, onRight := middle().Add(image.Pt(-25, 0)), middle().Add(image.Pt(25, 0))
	solid := m.Picture()
	for _, transparency := range []float32{0.25, 0.5, 0.9, 1} {
		restyle(left, func(l *components.Look) { l.Transparency = transparency })
		picture := m.Picture()
		for c, want := range mean(solid, onLeft) {
			if got := mean(picture, onLeft)[c]; math.Abs(got-want*float64(1-transparency)) > 1.5 || mean(picture, onRight) != mean(solid, onRight) {
				t.Errorf("at %g, channel %d is %.1f of %.1f, or the other hair has changed", transparency, c, got, want)
			}
		}
	}
	m.Renderer().Light = render.Light{}
	restyle(left, func(l *components.Look) { l.Transparency, l.Glow = 0, vec.Vec3{0, 0.2, 0} })
	picture := m.Picture()
	if got, want := mean(picture, onLeft), float64(render.Display(vec.Vec3{0.2}).R); math.Abs(got[1]-want) > 10 || got[0]+mean(picture, onRight)[1] > 8 {
		t.Errorf("the glow is %v, and green should be %v", got, want)
	}
}

func TestRecolorOverridesAGroomsOwnColours(t *testing.T) {
	picture := func(own bool, recolor float32) *image.RGBA {
		m, groom, look := darkroom(t, vec.Vec3{0, 0, 1}), curtain(0, 0.05, 0), sleek(1500)
		if look.Melanin, look.Recolor = 0.3, recolor; own {
			groom.Colors = slices.Repeat([]vec.Vec3{{0.02, 0.05, 0.6}}, len(groom.Points))
		}
		m.Wear(groom, &tousle.HairOptions{Guides: 20, Segments: 2, Look: look})
		return m.Picture()
	}
	if blue := mean(picture(true, 0), middle()); blue[2] < 1.5*blue[0] {
		t.Errorf("the groom's blue is %v", blue)
	}
	if d := lab.Compare(picture(true, 1), picture(false, 0)); d.Most > 1 {
		t.Errorf("recoloured, it differs from a groom with no colours by %+v", d)
	}
}

func TestAGuideWithNoFollowersHasItsOwnColour(t *testing.T) {
	m := darkroom(t, vec.Vec3{0, 0, 1})
	hair := m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Segments: 2, Look: sleek(2000)})
	colors := make([]vec.Vec3, len(m.Strands))
	for _, strand := range m.Strands {
		if colors[strand.Guide] = (vec.Vec3{0.6}); strand.Origin[0] > 0 {
			colors[strand.Guide] = vec.Vec3{0, 0, 0.6}
		}
	}
	engine.NewMap[components.Followers](m.Engine()).Set(hair.Entity(), components.Followers{GuideColors: colors})
	picture := m.Picture()
	if left, right := mean(picture, middle().Add(image.Pt(-13, 0))), mean(picture, middle().Add(image.Pt(13, 0))); left[0] < left[2]+30 || right[2] < right[0]+30 {
		t.Errorf("the red half is %v and the blue half %v", left, right)
	}
}

func TestACutLeavesWhatRemainsOfEachRibbonWhereItWas(t *testing.T) {
	m := lab.Mannequin(t, nil)
	hair := m.Grow("wavy")
	m.Frame()
	before := centres(m, hair)
	length := func(line []vec.Vec3) (sum float32) {
		for i := 1; i < len(line); i++ {
			sum += line[i].Sub(line[i-1]).Len()
		}
		return sum
	}
	for range 10 {
		for strand := range 128 {
			lab.Check(hair.Cut(strand, 0.933)) // ten of these halve it
		}
		m.Frame()
	}
	after := centres(m, hair)
	var was, is, furthest float32
	for i, line := range after {
		was, is = was+length(before[i]), is+length(line)
		gap, tip := float32(1), line[len(line)-1]
		for j := 1; j < len(before[i]); j++ {
			from, along := before[i][j-1], before[i][j].Sub(before[i][j-1])
			gap = min(gap, from.Add(along.Mul(f32.Clamp(tip.Sub(from).Dot(along)/along.Dot(along), 0, 1))).Sub(tip).Len())
		}
		furthest = max(furthest, gap)
	}
	if len(after) != len(before) || math.Abs(float64(is/was)-0.5) > 0.03 || furthest > 0.002 {
		t.Errorf("%d of %d ribbons have %g of their length, and a tip is %g m off its old line", len(after), len(before), is/was, furthest)
	}
}

func TestPreparedRibbonsAreSharedByWorldsAndDrawTheSamePicture(t *testing.T) {
	first := lab.Mannequin(t, nil)
	model := first.Grow("bob")
	prepared, err := render.Prepare(first.Engine(), model.Entity(), render.Medium, render.Low)
	lab.Check(err)
	followers := *engine.NewMap[components.Followers](first.Engine()).Get(model.Entity())
	// Each change adds to those before it. The last two leave the prepared ribbons of no use.
	changes := []func(*lab.Rig, tousle.Hair){
		func(*lab.Rig, tousle.Hair) {},
		func(_ *lab.Rig, h tousle.Hair) {
			restyle(h, func(l *components.Look) { l.Melanin = 0.1 })
		},
		func(_ *lab.Rig, h tousle.Hair) { lab.Check(h.Cut(3, 0.5)) },
		func(_ *lab.Rig, h tousle.Hair) { restyle(h, func(l *components.Look) { l.Clump = 1 }) },
		func(m *lab.Rig, _ tousle.Hair) { m.Renderer().Quality = render.High },
	}
	var pictures [3][]*image.RGBA
	var firstFrame [3]uint64
	var group sync.WaitGroup
	var plays [3]func()
	for i := range plays {
		m := dressed(t, &tousle.Options{Workers: 1})
		hair := m.Character.Hair()[0]
		if i > 0 {
			engine.NewMap[components.Followers](m.Engine()).Set(hair.Entity(), followers)
			prepared.Share(m.Engine(), hair.Entity())
		}
		runtime.GC()
		runtime.GC() // empties the pool of spare memory
		firstFrame[i] = allocated(func() { m.Frame() })
		plays[i] = func() {
			for _, change := range changes {
				change(m, hair)
				pictures[i] = append(pictures[i], m.Picture())
			}
		}
	}
	for _, play := range plays {
		group.Go(play)
	}
	group.Wait()
	for step := range changes {
		for _, shared := range pictures[1:] {
			if d := lab.Compare(pictures[0][step], shared[step]); d.Most > 1 {
				t.Errorf("after change %d the pictures differ by %+v", step, d)
			}
		}
	}
	if firstFrame[1]+200_000 > firstFrame[0] {
		t.Errorf("the first frame takes %d bytes with prepared ribbons and %d without: they were not used", firstFrame[1], firstFrame[0])
	}
	if _, err := render.Prepare(first.Engine(), first.Character.Entity()); err == nil {
		t.Error("a character was taken for hair")
	}
}
