package cast

import (
	"errors"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/figure"
)

// person is the built-in figure.
type person struct {
	figure  *figure.Figure
	follows bool // the figure is another actor's, who animates it
	mesh    engine.Entity
	bones   []vec.Mat4
	hat     hat
	hatOn   bool
	tinted  components.Look
}

// embody gives a new actor the figure's body.
func (p *person) embody(a *Actor) error {
	a.body, p.mesh = p, a.addMesh(components.Mesh{Hidden: true})
	if err := p.pose(a, 0); err != nil {
		return err
	}
	for bone, solid := range p.figure.Colliders() {
		solid.Position, solid.Rotation = vec.Vec3{}, vec.QuatIdent()
		if _, err := a.character.AddBoneCollider(bone, solid); err != nil {
			return err
		}
	}
	return nil
}

func (p *person) pose(a *Actor, dt float32) error {
	if !p.follows {
		p.figure.Update(dt, figure.State{
			Speed: a.Speed(), Turn: a.Turning, Airborne: a.Airborne, VerticalSpeed: a.Velocity[1], Crouch: a.Crouched, Look: a.Look,
		})
	}
	place := a.Transform()
	p.bones = p.bones[:0]
	for _, solid := range p.figure.Colliders() {
		p.bones = append(p.bones, place.Mul4(vec.Rigid(solid.Position, solid.Rotation)))
	}
	return errors.Join(a.character.SetHead(place.Mul4(p.figure.Head())), a.character.SetBones(p.bones))
}

func (p *person) show(a *Actor, detail figure.Detail, hidden bool) {
	p.showHat(a, hidden)
	mesh := a.meshes.Get(p.mesh)
	if mesh.Hidden = hidden; hidden {
		return
	}
	if len(a.Hair) > 0 && !p.follows {
		p.match(a.Hair[0])
	}
	p.figure.Skin(mesh, detail)
	mesh.Transform = a.Transform()
}

// match gives the brows the colour of the hair.
func (p *person) match(hair tousle.Hair) {
	if options, err := hair.Options(); err == nil && options.Look != p.tinted {
		outfit := p.figure.Outfit()
		p.tinted, outfit.Hair = options.Look, options.Look.Color()
		p.figure.Dress(outfit)
	}
}

func (p *person) focus() (vec.Vec3, float32) { return vec.Vec3{0, p.figure.Head()[13], 0}, 0.16 }

func (p *person) gesture(g Gesture) {
	if g == Shake {
		p.figure.Shake()
	} else {
		p.figure.Toss()
	}
}
