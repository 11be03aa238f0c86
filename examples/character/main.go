// Command character dresses a glTF or OBJ character in one call, and walks it in a circle:
//
//	go run ./examples/character hero.glb [STYLE]
package main

import (
	"errors"
	"image/color"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
)

const width, height = 640, 480

type game struct {
	world  *tousle.World
	hero   *tousle.Actor
	pose   *mesh.Pose
	walk   int     // the animation, or -1
	time   float64 // s
	drawer gpu.Drawer
	err    error // of Draw, which cannot return one
}

func newGame(model *mesh.Model, style string) (*game, error) {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		return nil, err
	}
	hero, err := world.Dress(model, &tousle.RigOptions{Style: style}, nil)
	for _, line := range world.Warnings() {
		log.Println(line)
	}
	walk := slices.IndexFunc(model.Animations, func(a mesh.Animation) bool { return strings.Contains(strings.ToLower(a.Name), "walk") })
	return &game{world: world, hero: hero, pose: model.NewPose(), walk: walk}, err
}

func (g *game) Update() error {
	dt := 1 / float64(ebiten.TPS())
	g.time += dt
	g.pose.Play(g.walk, g.time)
	circle := vec.QuatRotate(float32(g.time), vec.Vec3{0, 1, 0}).Mat4().Mul4(vec.Translate3D(-g.tall()/3, 0, 0))
	// Upright puts a model of any unit and axes in metres, on its feet and facing +Z.
	return errors.Join(g.err, g.hero.Pose(g.pose, circle.Mul4(g.hero.Rig.Upright)), g.world.Update(dt))
}

// tall returns the character's height in metres.
func (g *game) tall() float32 { return g.hero.Rig.Max[1] }

func (g *game) Draw(screen *ebiten.Image) {
	screen.Fill(color.RGBA{170, 200, 225, 255})
	camera := render.Perspective(vec.Vec3{0, 0.9, 2.8}.Mul(g.tall()), vec.Vec3{0, g.tall() / 2, 0}, 0.6)
	var frame *render.Frame
	if frame, g.err = g.world.Render(camera, width, height); g.err == nil {
		g.drawer.Draw(screen, frame, nil)
	}
}

func (*game) Layout(int, int) (int, int) { return width, height }

func run(args []string) error {
	if len(args) == 0 {
		return errors.New("give a .glb, .gltf, .vrm or .obj file, and if you like a style")
	}
	model, err := mesh.Load(args[0], &mesh.Options{Triangles: 16_000}) // enough vertices to show its textures
	if err != nil {
		return err
	}
	g, err := newGame(model, strings.Join(args[1:], ","))
	if err != nil {
		return err
	}
	defer g.world.Close()
	ebiten.SetWindowTitle("Tousle: " + args[0])
	return ebiten.RunGame(g)
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}
