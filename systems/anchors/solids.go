package anchors

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/internal/scene/track"
)

// longestSweep is the farthest that a collider can move in one step and be taken to have passed through the space
// between, in metres.
const longestSweep = 2

// A solid matters to a character within airReach times the reach of its hair plus airMargin metres, which takes in
// the air around the hair.
const airReach, airMargin = 1.25, 0.1

// moment is when a step is, in seconds of the game's time.
type moment struct {
	end, span float64
	newest    float64 // when the game's newest poses are for
}

// step is one character's part of a step.
type step struct {
	moment
	character state.Character
	anchor    *components.Anchor
}

// moveWorldColliders moves the world's colliders to the end of the step, and reports whether none needed it.
func (s *Characters) moveWorldColliders(at moment) (settled bool) {
	settled = true
	for _, e := range s.maps.Roster.Colliders {
		c, ok := s.maps.Collider(e)
		if !ok || c.Settled {
			continue
		}
		target, shape := c.Place(c.Transform)
		at.pursue(c, target, float64(s.maps.Environment.UnitsPerMetre))
		c.Shape, settled = shape, false
	}
	return settled
}

// pursue moves a collider along its path towards the game's newest pose for it. A metre is in their units.
func (at moment) pursue(c state.Collider, target track.Pose, metre float64) {
	newest := max(at.newest, at.end)
	if !c.Stepped || target.Position.Sub(c.Now.Position).Len()*at.span > longestSweep*metre*(at.span+newest-at.end) {
		c.Now, c.Before, c.Stepped = target, target, true
	}
	if c.Now == c.Before { // its path has not been kept while it rested
		c.Path.Start(at.end-at.span, at.span, c.Now)
	}
	c.Path.Push(newest, target)
	if c.Before = c.Now; c.Now != target {
		c.Now = c.Path.At(at.end, metre)
	}
	c.Settled = c.Before == target
}

// gather lists the solids that a character's hair can meet, and reports whether they are all at rest.
func (s *Characters) gather(st *step, body *components.Body) (still bool) {
	c, a := st.character, st.anchor
	clear(body.Solids)
	body.Solids, still = body.Solids[:0], true
	for _, e := range c.Colliders {
		switch collider, ok := s.maps.Collider(e); {
		case !ok:
		case collider.Mount == components.OnHead:
			solid := collider.Solid
			solid.PositionBefore, solid.RotationBefore = a.HeadBefore.Rotate(solid.Position), a.HeadBefore.Mul(solid.Rotation)
			solid.Position, solid.Rotation = a.Head.Rotate(solid.Position), a.Head.Mul(solid.Rotation)
			body.Solids = append(body.Solids, solid)
		default:
			body.Solids = append(body.Solids, st.carried(collider))
			still = still && collider.Settled
		}
	}
	for _, e := range s.maps.Roster.Colliders {
		if collider, ok := s.maps.Collider(e); ok {
			if solid, near := st.fromWorld(collider); near {
				body.Solids = append(body.Solids, solid)
			}
		}
	}

	c.SolidsMoved = farthestMove(body.Solids, c.Reach)
	return still && c.SolidsMoved == 0
}

// farthestMove bounds how far any of the solids has moved in the step, within the reach of the hair, in metres.
func farthestMove(solids []components.Solid, reach float32) (moved float32) {
	for i := range solids {
		solid := &solids[i]
		if solid.Position != solid.PositionBefore || solid.Rotation != solid.RotationBefore {
			turn := 2 * solid.Rotation.Mul(solid.RotationBefore.Conjugate()).V.Len()
			moved = max(moved, solid.Position.Sub(solid.PositionBefore).Len()+turn*reach)
		}
	}
	return moved
}

// carried moves a character's collider that is on a bone or has a matrix of its own.
func (st *step) carried(c state.Collider) components.Solid {
	m := c.Matrix(st.character.Character)
	for i := 12; i < 15; i++ {
		m[i] -= st.character.Sampled[i]
	}
	shrink := 1 / st.anchor.Scale
	toLocal := st.anchor.Reflect(vec.Vec3{shrink, shrink, shrink})
	target, shape := c.Place(vec.Scale3D(toLocal[0], toLocal[1], toLocal[2]).Mul4(m))
	if jump := st.anchor.Jump; jump != (vec.Quat{}) {
		c.Now, c.Before = c.Now.Turned(jump), c.Before.Turned(jump)
		c.Path.Turn(jump)
	}
	if c.Stepped {
		target.Position = deadBand(c.Now.Position, target.Position, rounding(st.anchor))
	}
	st.pursue(c, target, 1)
	return solidOf(shape, c.Now, c.Before, c.Solid.Friction)
}

// fromWorld returns one of the world's colliders in local space, and whether the hair or its air can reach it.
func (st *step) fromWorld(c state.Collider) (components.Solid, bool) {
	a := st.anchor
	now, before := track.Reflect(c.Now, a.Mirrored), track.Reflect(c.Before, a.Mirrored)
	now.Position = now.Position.Sub(st.character.Track.Last.Position).Mul(1 / float64(a.Scale))
	before.Position = before.Position.Sub(st.character.Before.Position).Mul(1 / float64(a.Scale))
	shape := state.Resize(c.Shape, 1/a.Scale, a.Mirrored)
	if shape.Kind == components.PlaneShape { // its origin may be too far away for float32
		normal := track.PointOf(now.Rotation.Rotate(vec.Vec3{0, 1, 0}))
		p := now.Position
		aside := p.Sub(normal.Mul(p[0]*normal[0] + p[1]*normal[1] + p[2]*normal[2]))
		if now.Rotation == before.Rotation {
			now.Position, before.Position = p.Sub(aside), before.Position.Sub(aside)
		}
	}
	reach := airReach*float64(st.character.Reach) + airMargin + now.Position.Sub(before.Position).Len()
	if now.Position.Len() > reach+radius(&shape) {
		return components.Solid{}, false
	}
	solid := solidOf(shape, now, before, c.Solid.Friction)
	if shape.Kind == components.RoundShape { // away from an ellipsoid, its distance is only an estimate
		return solid, true
	}
	distance, _ := solid.Distance(vec.Vec3{})
	return solid, float64(distance) < reach
}

// radius returns that of a ball about a shape's origin that holds it.
func radius(s *components.Shape) float64 {
	switch s.Kind {
	case components.PlaneShape:
		return math.Inf(1)
	case components.FieldShape:
		lo, hi := s.Field.Bounds()
		return float64(hi.Max(lo.Mul(-1)).Len()) * math.Abs(float64(s.Radii[0]))
	case components.BoxShape:
		return float64(s.Radii.Len())
	default:
		return float64(max(s.Radii[0], s.Radii[1], s.Radii[2]) + s.HalfLength)
	}
}

func solidOf(shape components.Shape, now, before track.Pose, friction float32) components.Solid {
	return components.Solid{
		Shape: shape, Friction: friction,
		Position: now.Position.Vec3(), PositionBefore: before.Position.Vec3(),
		Rotation: now.Rotation, RotationBefore: before.Rotation,
	}
}
