package lab

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/chain"
	"github.com/tousle/tousle/systems/collision"
	"github.com/tousle/tousle/systems/frames"
	"github.com/tousle/tousle/systems/rod"
	"github.com/tousle/tousle/systems/springs"
	"github.com/tousle/tousle/systems/transport"
)

// Bare returns chain hair in a vacuum, at rest in the shape of the strands, which must have equally many points.
// Its local space stands still, and the experiment sets its Anchor, Body and Clock itself. Its systems are named
// stiffness, drag, collision, advance and frames.
func Bare(material components.Material, strands ...[]vec.Vec3) *Rig {
	w := engine.NewWorld()
	r := newRig(w, engine.NewSchedule(w, []engine.Stage{
		components.Stiffness, components.Continuum, components.Collision, components.Advance, components.Frames,
	}, nil))
	Check(r.schedule.Add(components.Stiffness, "stiffness", &chain.Stiffness{}))
	Check(r.schedule.Add(components.Continuum, "drag", Hook(r.addDrag)))
	Check(r.schedule.Add(components.Collision, "collision", &collision.System{}))
	Check(r.schedule.Add(components.Advance, "advance", &chain.Advance{}))
	Check(r.schedule.Add(components.Frames, "frames", &frames.System{}))

	character, entity, down := w.NewEntity(), w.NewEntity(), vec.Vec3{0, -Gravity, 0}
	engine.NewMap[components.Anchor](w).Set(character, components.Anchor{
		Scale: 1, Size: 1, Head: vec.QuatIdent(), HeadBefore: vec.QuatIdent(), Gravity: down, RestGravity: down,
	})
	engine.NewMap[components.Body](w).Set(character, components.Body{})
	hair := components.Hair{
		Character: character, Strands: w.NewTable(entity), Segments: w.NewTable(entity), PerStrand: len(strands[0]) - 1,
		Model: components.Chain, Interaction: components.NoInteraction, Response: components.Contacts, Stiffness: 1,
	}
	engine.NewMap[components.Hair](w).Set(entity, hair)
	Must(w.NewBatch(hair.Strands, len(strands)))
	Must(w.NewBatch(hair.Segments, len(strands)*hair.PerStrand))
	r.Head, _ = r.heads.Whole(entity)
	r.riders = map[int]components.Solid{}
	for i := range r.Materials {
		r.Materials[i] = material
	}
	for s, points := range strands {
		Check(r.Groom(s, points))
		r.Roots[s] = components.Root{Position: points[0], Rotation: vec.QuatIdent(), Turn: vec.QuatIdent()}
		r.Reset(s)
	}
	return r
}

// Using gives a bare rig a strand model with its default settings, and returns the rig.
func (r *Rig) Using(model components.Model) *Rig {
	return r.UsingSystem(model, map[components.Model]engine.System{
		components.Chain: &chain.Advance{}, components.Rod: &rod.System{},
		components.Transport: &transport.System{}, components.Springs: &springs.System{},
	}[model])
}

// UsingSystem is [Rig.Using] with the system that serves the model.
func (r *Rig) UsingSystem(model components.Model, system engine.System) *Rig {
	r.Hair.Model = model
	Check(r.schedule.Replace("advance", system))
	return r
}

// still is a strand model that moves nothing.
type still struct{ Hook }

func (still) Access() engine.Access { return components.AdvanceAccess() }

// Frozen returns a bare rig with a hair-hair model, whose loads can be read since the strands stay where they are put.
// Each stands for 100 fibres.
func Frozen(interaction components.Interaction, system engine.System, strands ...[]vec.Vec3) *Rig {
	material := components.DefaultMaterial()
	material.Fibres = 100
	r := Bare(material, strands...).UsingSystem("frozen", still{func() {}})
	r.Hair.Interaction = interaction
	Check(r.schedule.AddBefore(components.Continuum, "interaction", system))
	return r
}

// AddSolid puts a solid at rest into a bare rig's body. A zero rotation is none.
func (r *Rig) AddSolid(s components.Solid) {
	s.Rotation = s.Rotation.Normalize()
	s.PositionBefore, s.RotationBefore = s.Position, s.Rotation
	r.Body.Solids = append(r.Body.Solids, s)
}

// AddSolidOnHead is [Rig.AddSolid] for one that turns with the head.
func (r *Rig) AddSolidOnHead(s components.Solid) {
	at := len(r.Body.Solids)
	r.AddSolid(s)
	r.riders[at] = r.Body.Solids[at]
}

func (r *Rig) addDrag() {
	for i := range r.Loads {
		load, damping := &r.Loads[i], r.Drag*r.Motions[i].Mass
		load.Force, load.Damping = load.Force.Sub(r.Motions[i].Velocity.Mul(damping)), load.Damping+damping
	}
}

// stepBare does the work of the Animate stage for a head that turns about the origin, and then steps.
func (r *Rig) stepBare(head vec.Quat) {
	r.Anchor.HeadBefore, r.Anchor.Head = r.Anchor.Head, head
	turn := vec.QuatIdent()
	if head != r.Anchor.HeadBefore {
		turn = head.Mul(r.Anchor.HeadBefore.Conjugate())
	}
	for s := range r.Roots {
		r.Roots[s] = components.Root{Position: head.Rotate(r.Strands[s].Origin), Rotation: head, Turn: turn}
	}
	for i, rest := range r.riders {
		r.Body.Solids[i].Position, r.Body.Solids[i].Rotation = head.Rotate(rest.Position), head.Mul(rest.Rotation)
	}
	Check(r.schedule.Step())
	for i := range r.Body.Solids {
		solid := &r.Body.Solids[i]
		solid.PositionBefore, solid.RotationBefore = solid.Position, solid.Rotation
	}
	r.note()
}
