// Command platformer gives a 2D sprite a ponytail, in a world of pixels with Y down.
// The arrow keys run and the space bar jumps.
package main

import (
	"errors"
	"image/color"
	"log"
	"math"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/vector"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
)

// Lengths are in pixels.
const (
	width, height = 640, 360
	metre         = 260
	ground        = 200 // the height of the head when standing
	tick          = 1.0 / 60
)

type game struct {
	world              *tousle.World
	hero               tousle.Character
	drawer             gpu.Drawer
	sprite             *ebiten.Image
	x, y, fall, facing float32
	err                error // of Draw, which cannot return one
}

func newGame() (*game, error) {
	world, err := tousle.NewWorld(&tousle.Options{Gravity: vec.Vec3{0, 9.81, 0}, UnitsPerMetre: metre})
	if err != nil {
		return nil, err
	}
	groom, grown := styles.Grow("ponytail", &styles.Options{Strands: 2000})
	// A sprite starts and stops in one frame, which no neck could do.
	hero, added := world.AddCharacter(&tousle.CharacterOptions{IgnoreMotion: 0.4})
	_, haired := hero.AddHair(groom, &tousle.HairOptions{Guides: 128})
	_, skull := hero.AddCollider(styles.Bust()[0])
	_, back := hero.AddCollider(tousle.Capsule(vec.Vec3{0, -0.17, 0}, vec.Vec3{0, -0.4, 0}, 0.07))
	g := &game{world: world, hero: hero, sprite: newSprite(), x: width / 2, y: ground, facing: 1}
	return g, errors.Join(grown, added, haired, skull, back)
}

// newSprite draws a figure that faces right, with the centre of its head at (32, 32).
func newSprite() *ebiten.Image {
	sprite, skin, ink := ebiten.NewImage(64, 160), color.RGBA{240, 195, 165, 255}, color.RGBA{45, 45, 70, 255}
	vector.FillRect(sprite, 26, 48, 12, 16, skin, true)
	vector.FillCircle(sprite, 33, 33, 24, skin, true)
	vector.FillCircle(sprite, 48, 33, 2.5, ink, true)
	vector.FillRect(sprite, 19, 120, 11, 40, ink, true)
	vector.FillRect(sprite, 34, 120, 11, 40, ink, true)
	vector.FillRect(sprite, 15, 62, 34, 62, color.RGBA{215, 75, 70, 255}, true)
	return sprite
}

func (g *game) Update() error {
	return errors.Join(g.err, g.play(held(ebiten.KeyRight)-held(ebiten.KeyLeft), ebiten.IsKeyPressed(ebiten.KeySpace)))
}

func (g *game) play(run float32, jump bool) error {
	if run != 0 {
		g.facing = run
	}
	if jump && g.y == ground {
		g.fall = -780
	}
	// Leaving one side for the other is a teleport, which the hair notices by itself.
	g.x = float32(math.Mod(float64(g.x+run*780*tick+width), width))
	if g.fall += 9.81 * metre * tick; g.y+g.fall*tick >= ground {
		g.y, g.fall = ground, 0
	}
	g.y += g.fall * tick

	// A groom faces +Z with Y up, in metres: turn it to the right, then flip and scale it as the sprite is.
	right := vec.QuatRotate(math.Pi/2, vec.Vec3{0, 1, 0}).Mat4()
	head := vec.Translate3D(g.x, g.y, 0).Mul4(vec.Scale3D(g.facing*metre, -metre, metre)).Mul4(right)
	return errors.Join(g.hero.SetHead(head), g.world.Update(tick))
}

func (g *game) Draw(screen *ebiten.Image) {
	screen.Fill(color.RGBA{170, 210, 235, 255})
	vector.FillRect(screen, 0, ground+128, width, height, color.RGBA{95, 160, 90, 255}, false)
	var frame *render.Frame
	if frame, g.err = g.world.Render(render.Pixels(0, 0, width, height), width, height); g.err != nil {
		return
	}
	var at ebiten.DrawImageOptions
	at.GeoM.Translate(-32, -32)
	at.GeoM.Scale(float64(g.facing), 1)
	at.GeoM.Translate(float64(g.x), float64(g.y))

	g.drawer.Draw(screen, frame, &gpu.Options{Layer: render.Behind})
	screen.DrawImage(g.sprite, &at)
	g.drawer.Draw(screen, frame, &gpu.Options{Layer: render.Front})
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
		ebiten.SetWindowTitle("Tousle: the arrow keys run, the space bar jumps")
		err = ebiten.RunGame(g)
	}
	if err != nil {
		log.Panic(err)
	}
}
