package chain

import "github.com/tousle/tousle/internal/compute/batch"

// A pin at full strength is this many times as stiff as the segment's inertia and its joint.
const (
	pinOverMass = 1000
	pinOverBend = 20
)

// addPins adds a spring to each pinned end.
func addPins(b *batch.Batch, step float32) {
	head, n := b.Head, b.Head.Hair.PerStrand
	for strand := b.First; strand < b.First+b.Count; strand++ {
		root := &head.Roots[strand]
		for i := strand * n; i < (strand+1)*n; i++ {
			pin := &head.Pins[i]
			if !(pin.Strength > 0) || !pin.Target.Finite() {
				continue
			}
			way := root.Rotation.Rotate(pin.Target.Sub(head.Strands[strand].Origin))
			if pin.InWorld {
				way = head.Anchor.ToLocal(pin.Target).Sub(root.Position)
			}
			// A target out of reach would only raise the tension.
			if distance, reach := way.Len(), head.Predicted[i].Reach; distance > reach {
				way = way.Mul(reach / distance)
			}
			// The fourth power spreads the range from loose to fast evenly over the strength.
			strength, joint := min(pin.Strength, 1), &head.Joints[i]
			spring := pinOverMass*head.Motions[i].Mass/(step*step) + pinOverBend*joint.Stiffness[0]/(joint.Length*joint.Length)
			spring *= strength * strength * strength * strength
			load := &head.Loads[i]
			load.Force, load.Stiffness = load.Force.Add(root.Position.Add(way).Sub(head.Poses[i].End).Mul(spring)), spring
		}
	}
}
