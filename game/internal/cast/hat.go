package cast

import (
	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The figure's cap, in metres and in its own space, which is head space tipped back.
const (
	hatTilt    = -0.33 // rad about X
	hatRim     = 0.022 // the height of its opening
	hatCloth   = 0.006 // its thickness
	visorCurve = 1.6   // 1/m, down to the sides
	visorDip   = 0.25  // its slope down to the front
)

// hatRoom has the radii of the space in the hat, which leaves about a centimetre round the skull.
var hatRoom = vec.Vec3{0.091, 0.108, 0.106}

// hat is one that is being worn.
type hat struct {
	collider tousle.Collider
	mesh     engine.Entity
}

func hatTurn() vec.Quat { return vec.QuatRotate(hatTilt, vec.Vec3{1, 0, 0}) }

// hatMesh returns the hat's surface in its own space.
func hatMesh() components.Mesh {
	const rings, sides = 12, 32
	cloth, trim := shapes.RGB(0x2f5fa8), shapes.RGB(0xf3ead8)
	radii := hatRoom.Add(vec.Vec3{hatCloth, hatCloth, hatCloth})
	// The outline is of a unit sphere, which the lathe stretches to the radii. It starts inside, with the lining.
	rim := hatRim / radii[1]
	opening := f32.Sqrt(1 - rim*rim)
	outline := []shapes.Ring{{Radius: 0.92 * opening, Height: rim + 0.1, Color: cloth.Mul(0.2)}, {Radius: 0.97 * opening, Height: rim, Color: cloth.Mul(0.5)}}
	for i := range rings + 1 {
		height, radius := f32.Sincos(f32.Lerp(f32.Atan2(rim, opening), f32.Turn/4, float32(i)/rings))
		outline = append(outline, shapes.Ring{Radius: max(radius, 0), Height: height, Color: cloth})
	}
	b := shapes.New()
	b.Lathe(vec.Scale3D(radii[0], radii[1], radii[2]), sides, outline...)
	b.Ball(vec.Vec3{0, radii[1], 0}, vec.Vec3{0.009, 0.005, 0.009}, 10, trim, trim) // the button
	visor := len(b.Mesh.Positions)
	b.Ball(vec.Vec3{0, hatRim + 0.007, 0.095}, vec.Vec3{0.076, 0.004, 0.085}, sides, trim.Mul(0.6), trim)
	for i := visor; i < len(b.Mesh.Positions); i++ {
		p := &b.Mesh.Positions[i]
		p[1] -= visorCurve*p[0]*p[0] + visorDip*max(p[2]-radii[2], 0)
	}
	b.Mesh.Hidden = true
	return b.Mesh
}

// SetHat puts a hat on the built-in figure, or takes it off. Other actors have none.
func (a *Actor) SetHat(on bool) (err error) {
	p, ok := a.body.(*person)
	if !ok || on == p.hatOn {
		return nil
	}
	if p.hatOn = on; !on {
		return p.hat.collider.Remove()
	}
	if p.hat.mesh == (engine.Entity{}) {
		p.hat.mesh = a.addMesh(hatMesh())
	}
	const skull = 0 // the bone of that collider, whose space is head space
	room := tousle.Ellipsoid(vec.Vec3{}, hatRoom)
	room.Rotation = hatTurn()
	p.hat.collider, err = a.character.AddBoneCollider(skull, tousle.Hat(room, hatRim))
	return err
}

func (p *person) showHat(a *Actor, hidden bool) {
	if mesh := a.meshes.Get(p.hat.mesh); mesh != nil {
		mesh.Hidden, mesh.Transform = hidden || !p.hatOn, a.Transform().Mul4(p.figure.Head()).Mul4(hatTurn().Mat4())
	}
}
