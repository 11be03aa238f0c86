package render_test

import (
	"image"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// BenchmarkFrame times the Render stage and the software back end apart, on one worker, for a head of long hair
// that fills a picture of 480 × 480.
func BenchmarkFrame(b *testing.B) {
	m := lab.Mannequin(b, &tousle.Options{Workers: 1})
	groom, err := styles.Grow("long", nil)
	lab.Check(err)
	m.Wear(groom, nil)
	for _, solid := range styles.Bust() {
		_, err := m.Character.AddCollider(solid)
		lab.Check(err)
	}
	m.AddMesh(lab.Skull())
	m.Side = 480
	var drawer soft.Drawer
	picture := image.NewRGBA(image.Rect(0, 0, m.Side, m.Side))
	for q := render.Lowest; q <= render.Best; q++ {
		b.Run(q.String()+"/stage", func(b *testing.B) {
			m.Renderer().Quality = q
			m.Frame()
			for b.Loop() {
				m.Frame()
			}
		})
		b.Run(q.String()+"/soft", func(b *testing.B) {
			m.Renderer().Quality = q
			f := m.Frame()
			drawer.Draw(picture, f, nil)
			for b.Loop() {
				drawer.Draw(picture, f, nil)
			}
		})
	}
}

// BenchmarkChange times the Render stage with a change to the hair before each frame, on one worker.
func BenchmarkChange(b *testing.B) {
	groom, err := styles.Grow("long", nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range []string{"none", "dye", "cut", "zoom"} {
		b.Run(name, func(b *testing.B) {
			m := lab.Mannequin(b, &tousle.Options{Workers: 1})
			hair := m.Wear(groom, &tousle.HairOptions{Guides: 1024})
			m.Side = 480
			m.Frame()
			for i := 0; b.Loop(); i++ {
				switch name {
				case "dye":
					restyle(hair, func(l *components.Look) { l.Dye = vec.Vec3{1, float32(i%100) / 100, 1} })
				case "cut":
					lab.Check(hair.Cut(i%1024, 0.99))
				case "zoom":
					m.Side = 240 + 240*(i%2)
				}
				m.Frame()
			}
		})
	}
}

// BenchmarkCloseUp times the software back end on one worker, for a head of long hair that is as tall as a picture of
// 1280 × 720, before a floor and the sky.
func BenchmarkCloseUp(b *testing.B) {
	m := lab.Mannequin(b, &tousle.Options{Workers: 1})
	m.Wear(lab.Must(styles.Grow("long", nil)), nil)
	for _, solid := range styles.Bust() {
		lab.Must(m.Character.AddCollider(solid))
	}
	m.AddMesh(lab.Skull())
	m.AddMesh(lab.Sheet(vec.Vec3{0, -1.6, 0}, vec.Vec3{30, 0, 0}, vec.Vec3{0, 0, -30}))
	m.Renderer().Background = render.Daylight()
	f := lab.Must(m.Render(render.Perspective(vec.Vec3{0.5, 0, 0.7}, vec.Vec3{0, -0.1, 0}, 0.55), 1280, 720))
	var drawer soft.Drawer
	picture := image.NewRGBA(image.Rect(0, 0, 1280, 720))
	for b.Loop() {
		drawer.Draw(picture, f, nil)
	}
}
