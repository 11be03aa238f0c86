package chain

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// mend replaces whatever is impossible in a strand's own data, puts it back into its groomed shape and counts that.
func mend(head *components.Head, strand int) {
	n := head.Hair.PerStrand
	mendMaterials(head.Materials[strand*n:][:n], head.Materials)
	origin, root := &head.Strands[strand].Origin, &head.Roots[strand]
	if !near(*origin) {
		*origin = vec.Vec3{}
	}
	if !near(root.Position) || !unit(root.Rotation) || !unit(root.Turn) {
		*root = components.Root{Position: head.Anchor.Head.Rotate(*origin), Rotation: head.Anchor.Head, Turn: vec.QuatIdent()}
	}
	length := float32(0.01) // m, for a segment that has lost its own
	before := components.Groomed{End: *origin, Rotation: vec.QuatIdent()}
	for i := strand * n; i < (strand+1)*n; i++ {
		groomed, rest := &head.Groomed[i], &head.Rests[i]
		if !unit(groomed.Rotation) {
			groomed.Rotation = before.Rotation
		}
		if !near(groomed.End) || groomed.End == before.End {
			groomed.End = before.End.Add(groomed.Rotation.Rotate(vec.Vec3{0, 0, length}))
		}
		if !unit(rest.Rotation) {
			rest.Rotation = before.Rotation.Conjugate().Mul(groomed.Rotation)
		}
		before, length = *groomed, groomed.End.Sub(before.End).Len()
	}
	head.Reset(strand)
	head.Hair.Resets++
}

// mendMaterials copies a sound material over each broken one: the strand's own if it has one, else the hair's.
func mendMaterials(strand, all []components.Material) {
	if !slices.ContainsFunc(strand, func(m components.Material) bool { return !sound(m) }) {
		return
	}
	spare := components.DefaultMaterial()
	if at := slices.IndexFunc(strand, sound); at >= 0 {
		spare = strand[at]
	} else if at := slices.IndexFunc(all, sound); at >= 0 {
		spare = all[at]
	}
	for i, m := range strand {
		if !sound(m) {
			strand[i] = spare
		}
	}
}

func sound(m components.Material) bool {
	for _, x := range [...]float32{m.Radius, m.Aspect, m.Density, m.Young, m.Shear, m.Fibres} {
		if !(x > 1e-9 && x < 1e15) {
			return false
		}
	}
	return true
}

func near(p vec.Vec3) bool { return p.Len() < 1e4 }
func unit(q vec.Quat) bool { return math.Abs(float64(q.Dot(q))-1) < 0.01 }
