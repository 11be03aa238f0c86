package chain

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Hair that rough play has left out of place is led back once, when all is calm. At any other time nothing pulls it,
// so it swings, hangs from a tilted head and blows in the wind as if it had no style to go back to.
const (
	roughSpeed = 0.3  // m/s, the mean of the tips relative to the head, that calls for a recovery
	calmSpeed  = 0.12 // m/s, and that under which it can start
	calmTime   = 0.4  // s, for which the tips must have been that slow
	calmAir    = 1    // m/s, the most wind that it starts in
	upright    = 0.3  // the most by which the weight may differ from that of the groom, as a share of it

	// A strand is led from when an end is this far from its place, and in full from twice as far, as shares of its length.
	astray = 0.025
	// It is led from the root down, as by a comb, or its lower part would only be pressed against a shoulder.
	// An end is let go as the one before it goes from combed to uncombed: distances from its place, again as shares.
	combed, uncombed = 0.05, 0.15
	// At the most, an end is pulled with its mass times mostPull, which lifts the rest of a lock over a shoulder.
	// That takes a distance of fullPull.
	mostPull = 150  // m/s²
	fullPull = 0.05 // m
	easing   = 25   // 1/s, a drag on the rest of it, so that it does not drop from the shoulder
	// Shares of Hair.Recover: the time constant of the way back, and the times in which the pull sets in and lets go.
	pace, onset, release = 0.06, 0.2, 0.2

	probedStrands = 64 // that stand for all, in judging whether hair is calm
)

// recovery is the state of a head of hair's way back to its style. It is a component of the hair's entity.
type recovery struct {
	Due      bool    // the hair has been thrown about since the last recovery
	Calm     float32 // s, for which it has been calm
	Progress float32 // from 0 to 1, of the present recovery
}

// recoverer serves [components.Hair.Recover].
type recoverer struct {
	states engine.Map[recovery]
	sets   engine.Map[components.Particles]
	drags  engine.Map[components.Drag]
}

func newRecoverer(w *engine.World) recoverer {
	return recoverer{engine.NewMap[recovery](w), engine.NewMap[components.Particles](w), engine.NewMap[components.Drag](w)}
}

func (r *recoverer) step(head *components.Head, step float32) {
	seconds, kept := head.Hair.Recover, f32.Clamp(head.Hair.KeepShape, 0, 1)
	if !(seconds > 0 && kept > 0) {
		return
	}
	state := r.states.Get(head.Entity)
	if state == nil || head.Hair.Fresh {
		state = r.states.Set(head.Entity, recovery{})
	}
	speed, a := tipSpeed(head), head.Anchor
	tilted := a.Fall().Sub(a.Head.Rotate(a.RestGravity)).Len() > upright*a.RestGravity.Len()
	switch {
	case tilted || speed > roughSpeed || r.airSpeed(head) > calmAir:
		*state = recovery{Due: true}
	case !state.Due:
	case state.Calm < calmTime:
		if state.Calm += step; speed > calmSpeed {
			state.Calm = 0
		}
	default:
		if state.Progress += step / max(seconds, step); state.Progress >= 1 {
			*state = recovery{}
			return
		}
		lead(head, kept*f32.Smooth(0, onset, state.Progress)*f32.Smooth(0, release, 1-state.Progress), pace*seconds)
	}
}

// tipSpeed returns the mean speed of some tips relative to the head's centre.
func tipSpeed(head *components.Head) (speed float32) {
	count, n := min(probedStrands, len(head.Roots)), head.Hair.PerStrand
	for i := range count {
		speed += head.Motions[i*len(head.Roots)/count*n+n-1].Velocity.Len()
	}
	return speed / float32(count)
}

// airSpeed returns the mean speed of the air that some tips met in the last step.
func (r *recoverer) airSpeed(head *components.Head) (speed float32) {
	set := r.sets.Get(head.Entity)
	if set == nil {
		return 0
	}
	drags, count := r.drags.Column(set.Table), min(probedStrands, len(head.Roots))
	for i := range count {
		if tip := (i*len(head.Roots)/count+1)*set.PerStrand - 1; tip >= 0 && tip < len(drags) {
			speed += drags[tip].Air.Len()
		}
	}
	return speed / float32(count)
}

// lead adds a spring and a damper towards the groomed place to each end of the strands that are astray.
func lead(head *components.Head, strength, timeConstant float32) {
	n := head.Hair.PerStrand
	var ways [components.MaxSegments]vec.Vec3
	for strand := range head.Roots {
		root, origin, first := &head.Roots[strand], head.Strands[strand].Origin, strand*n
		var farthest float32
		for i := range n {
			place := root.Position.Add(root.Rotation.Rotate(head.Groomed[first+i].End.Sub(origin)))
			ways[i] = place.Sub(head.Poses[first+i].End)
			farthest = max(farthest, ways[i].Dot(ways[i]))
		}
		length := head.Predicted[first+n-1].Reach
		share := strength * f32.Smooth(astray, 2*astray, f32.Sqrt(farthest)/length)
		for i, pulled := 0, share; i < n && share > 0; i++ {
			way, motion, load := ways[i], &head.Motions[first+i], &head.Loads[first+i]
			spring := pulled * motion.Mass * mostPull / fullPull
			damping := spring*timeConstant + share*motion.Mass*easing
			load.Force = load.Force.Add(way.Mul(spring * fullPull / max(way.Len(), fullPull))).Sub(motion.Velocity.Mul(damping))
			load.Stiffness, load.Damping = load.Stiffness+spring, load.Damping+damping
			pulled = min(pulled, strength*f32.Smooth(uncombed, combed, way.Len()/length))
		}
	}
}
