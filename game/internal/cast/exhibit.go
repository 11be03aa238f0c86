package cast

import (
	"math"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/compute/f32"
)

// IsExhibit reports whether a scene has a body or a motion of its own, and so is shown as written
// instead of on the figure.
func IsExhibit(scene *assets.Scene) bool {
	held := slices.ContainsFunc(scene.Hair, func(h assets.SceneHair) bool { return h.Tips == "pinned" || h.Tips == "clamped" })
	return scene.Character == "" && (len(scene.Colliders) > 0 || len(scene.Keys) > 0 || held)
}

const (
	exhibitHeight = 1.5 // m, of the scene's origin above the actor's feet
	replayAfter   = 3   // s from the last key until the keys play again
)

// exhibit is a scene's own head, which floats.
type exhibit struct {
	ball
	sway
	scene     *assets.Scene
	parts     []part
	head      vec.Mat4
	time      float64
	teleports int
}

// part is the mesh of a collider.
type part struct {
	mesh   engine.Entity
	attach string
	place  vec.Mat4
}

// embody gives a new actor the scene's colliders to show. Those that stay put are already in world space.
func (x *exhibit) embody(a *Actor) error {
	a.body = x
	add := func(solid components.Solid, attach string, surface components.Mesh) {
		x.parts = append(x.parts, part{a.addMesh(surface), attach, vec.Rigid(solid.Position, solid.Rotation).Mul4(surface.Transform)})
	}
	for i, solid := range styles.Bust() {
		if x.scene.Head.Bust {
			add(solid, []string{"head", "head", "body"}[min(i, 2)], surfaceOf(solid.Shape))
		}
	}
	for _, listed := range x.scene.Colliders {
		solid := listed.Solid()
		surface := surfaceOf(solid.Shape)
		if listed.Shape == "mesh" {
			model, err := loadMesh(x.scene, listed.Mesh)
			if err != nil {
				return err
			}
			surface.Positions, surface.Normals, surface.Indices = model.Positions, model.Normals, model.Indices
			surface.Transform = vec.Scale3D(solid.Shape.Radii[0], solid.Shape.Radii[1], solid.Shape.Radii[2])
		}
		add(solid, listed.Attach, surface)
	}
	return x.pose(a, 0)
}

func surfaceOf(shape components.Shape) components.Mesh {
	b, clay, r := shapes.New(), shapes.RGB(0xe3d3c4), shape.Radii
	b.Mesh.Color = clay
	switch shape.Kind {
	case components.RoundShape:
		var outline []shapes.Ring
		for _, end := range []float32{-1, 1} {
			for i := range 13 {
				angle := f32.Turn / 4 * (float32(i)/12 + (end+1)/2)
				outline = append(outline, shapes.Ring{Radius: max(f32.Sin(angle), 0), Height: end*shape.HalfLength/r[1] - f32.Cos(angle), Color: clay})
			}
		}
		b.Lathe(vec.Scale3D(r[0], r[1], r[2]), 40, outline...)
	case components.BoxShape:
		b.Box(vec.Ident4(), r, clay)
	case components.PlaneShape:
		b.Drum(vec.Vec3{0, -0.02, 0}, 0.6, 0.02, 40, clay, clay)
	}
	return b.Mesh
}

func (x *exhibit) pose(a *Actor, dt float32) error {
	x.time += float64(dt)
	moment, rounds := x.time, 0
	if keys := x.scene.Keys; len(keys) > 0 {
		round := keys[len(keys)-1].Time + replayAfter
		moment, rounds = math.Mod(x.time, round), int(x.time/round)
	}
	position, rotation, teleports := x.scene.Pose(moment)
	rotation = x.advance(dt).Mul(rotation)
	x.head = a.Transform().Mul4(vec.Rigid(vec.Vec3{float32(position[0]), exhibitHeight + float32(position[1]), float32(position[2])}, rotation))
	if teleports += rounds * (len(x.scene.Keys) + 1); teleports != x.teleports {
		x.teleports = teleports
		return a.character.Teleport(x.head)
	}
	return a.character.SetHead(x.head)
}

func (x *exhibit) show(a *Actor, _ figure.Detail, _ bool) {
	for _, p := range x.parts {
		carrier := x.head
		switch p.attach {
		case "body":
			carrier = shapes.At(x.head.Col(3))
		case "world":
			carrier = vec.Ident4()
		}
		a.meshes.Get(p.mesh).Transform = carrier.Mul4(p.place)
	}
}
