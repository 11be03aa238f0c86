// Command minimal is the least that a 3D Ebitengine game needs for hair. The arrow keys move and turn the head.
package main

import (
	"errors"
	"image/color"
	"log"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/vector"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
)

const (
	width, height = 640, 480
	skull         = 0.085 // m
)

type game struct {
	world  *tousle.World
	hero   tousle.Character
	drawer gpu.Drawer
	x, yaw float32
	err    error // of Draw, which cannot return one
}

func newGame() (*game, error) {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		return nil, err
	}
	world.Renderer().Occlude = true // the game draws the head, so hide the hair behind it
	groom, grown := styles.Grow("long", nil)
	hero, added := world.AddCharacter(nil)
	_, haired := hero.AddHair(groom, nil)
	_, solid := hero.AddCollider(tousle.Sphere(vec.Vec3{}, skull))
	return &game{world: world, hero: hero}, errors.Join(grown, added, haired, solid, world.SetWind(vec.Vec3{1, 0, -1}))
}

func (g *game) Update() error {
	g.x += 0.015 * (held(ebiten.KeyRight) - held(ebiten.KeyLeft))
	g.yaw += 0.08 * (held(ebiten.KeyUp) - held(ebiten.KeyDown))
	head := vec.Rigid(vec.Vec3{g.x, 0, 0}, vec.QuatRotate(g.yaw, vec.Vec3{0, 1, 0}))
	return errors.Join(g.err, g.hero.SetHead(head), g.world.Update(1/float64(ebiten.TPS())))
}

func (g *game) Draw(screen *ebiten.Image) {
	camera := render.Perspective(vec.Vec3{0, 0, 1.3}, vec.Vec3{0, -0.12, 0}, 0.6)
	screen.Fill(color.RGBA{170, 200, 225, 255})
	x, y, _, _ := camera.Project(vec.Vec3{g.x, 0, 0}, width, height)
	_, top, _, _ := camera.Project(vec.Vec3{g.x, skull, 0}, width, height)
	vector.FillCircle(screen, x, y, y-top, color.RGBA{235, 190, 160, 255}, true)
	for _, side := range []float32{-0.03, 0.03} {
		if eye := vec.QuatRotate(g.yaw, vec.Vec3{0, 1, 0}).Rotate(vec.Vec3{side, 0, 0.08}); eye[2] > 0.02 {
			x, y, _, _ := camera.Project(eye.Add(vec.Vec3{g.x, 0, 0}), width, height)
			vector.FillCircle(screen, x, y, 4, color.RGBA{45, 45, 70, 255}, true)
		}
	}

	var frame *render.Frame
	if frame, g.err = g.world.Render(camera, width, height); g.err == nil {
		g.drawer.Draw(screen, frame, nil)
	}
}

func (*game) Layout(int, int) (int, int) { return width, height }

func held(key ebiten.Key) float32 {
	if ebiten.IsKeyPressed(key) {
		return 1
	}
	return 0
}

func main() {
	g, err := newGame()
	if err == nil {
		defer g.world.Close()
		ebiten.SetWindowTitle("Tousle: the arrow keys move and turn")
		err = ebiten.RunGame(g)
	}
	if err != nil {
		log.Panic(err)
	}
}
