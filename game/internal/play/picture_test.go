package play

import (
	"image"
	"testing"

	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/systems/render/soft"
)

func TestTheHeadStaysInViewAndAllItsHairInFocus(t *testing.T) {
	g := start(t, smallScene)
	g.closeIn(input.CloseUp)
	g.press(input.Jump, input.Shake)
	for frame := range 12 {
		g.frame(input.State{Held: input.Of(input.Left)}, 1.0/15)
		if head := g.pixel(0, 0); head[0] < 200 || head[0] > 1080 || head[1] < 100 || head[1] > 620 {
			t.Errorf("frame %d: the head is at %v", frame, head)
		}
		view, focus := g.Screen(), g.Focus(1280, 720)
		project := view.Projector()
		points, err := g.Player.Hair[0].AppendPoints(nil)
		g.check(err)
		for _, point := range points {
			if at, _ := project.Pixel(point); !image.Pt(int(at[0]), int(at[1])).In(focus) {
				t.Fatalf("frame %d: hair at %v is outside the focus %v", frame, at, focus)
			}
		}
		if seen := focus.Intersect(image.Rect(0, 0, 1280, 720)); seen.Dx()*seen.Dy() > 1280*720*2/3 {
			t.Errorf("frame %d: the focus %v saves little", frame, focus)
		}
	}
}

// BenchmarkAFrameWithNoGPU plays and draws the first view at 15 frames a second, without the window's share.
func BenchmarkAFrameWithNoGPU(b *testing.B) {
	s, err := New(Config{Quality: "lowest", Workers: 1})
	if err != nil {
		b.Fatal(err)
	}
	defer s.Close()
	var drawer soft.Drawer
	width, height := s.Quality.Tier().Size(1280, 720)
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for b.Loop() {
		if err := s.Update(Frame{Seconds: 1.0 / 15, Width: 1280, Height: 720}); err != nil {
			b.Fatal(err)
		}
		frame, err := s.Render(1280, 720)
		if err != nil {
			b.Fatal(err)
		}
		drawer.Draw(picture, frame, &soft.Options{Focus: s.Focus(width, height)})
	}
}
