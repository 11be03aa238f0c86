package soft_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// difference returns the mean and the greatest difference of a channel within a rectangle.
func difference(a, b *image.RGBA, within image.Rectangle) (mean float64, most int) {
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for i := a.PixOffset(within.Min.X, y); i < a.PixOffset(within.Max.X, y); i++ {
			d := max(int(a.Pix[i])-int(b.Pix[i]), int(b.Pix[i])-int(a.Pix[i]))
			mean, most = mean+float64(d)/float64(4*within.Dx()*within.Dy()), max(most, d)
		}
	}
	return mean, most
}

func TestAFocusIsDrawnExactlyAndTheRestClosely(t *testing.T) {
	world := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
	defer world.Close()
	must(must(world.AddCharacter(nil)).AddHair(must(styles.Grow("bob", &styles.Options{Strands: 300})), nil))
	var drawer soft.Drawer // shared, so that what one picture leaves behind would show in the next
	for i, focus := range []image.Rectangle{
		image.Rect(60, 30, 170, 150), image.Rect(-50, 90, 120, 400), image.Rect(-99, -99, 999, 999), image.Rect(500, 0, 600, 90), image.Rect(96, 48, 101, 50),
	} {
		r := world.Renderer()
		r.Quality, r.Background = []render.Quality{render.Low, render.Medium}[i%2], []render.Background{render.Daylight(), {}, {}}[i%3]
		r.Line(vec.Vec3{-1, 0, 0}, vec.Vec3{1, 0.1, 0}, 3, color.NRGBA{255, 255, 255, 255})
		all := image.Rect(0, 0, 221+i, 187)
		frame := must(world.Render(render.Perspective(vec.Vec3{0.5, 0, 0.6}, vec.Vec3{}, 0.55), all.Dx(), all.Dy()))
		whole, focused, options := image.NewRGBA(all), image.NewRGBA(all), soft.Options{Focus: focus}
		drawer.Draw(focused, frame, &options)
		drawer.Draw(whole, frame, nil)
		if _, most := difference(whole, focused, focus.Inset(16).Intersect(all)); most > 0 {
			t.Errorf("within %v, a pixel is off by %d", focus, most)
		}
		mean, _ := difference(whole, focused, all)
		if blank, _ := difference(whole, image.NewRGBA(all), all); mean > 3 || blank < 15 {
			t.Errorf("around %v, pixels are off by %.1f on average, and by %.1f in a blank picture", focus, mean, blank)
		}
		if allocations := testing.AllocsPerRun(1, func() { drawer.Draw(focused, frame, &options) }); allocations > 0 {
			t.Errorf("drawing with %v allocates %v times", focus, allocations)
		}
	}
}
