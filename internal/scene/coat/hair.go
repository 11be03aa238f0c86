package coat

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// growOnHead grows styles on the scalp, and drapes them over the body.
func (c *Coat) growOnHead(recipes []*styles.Recipe, o Options) error {
	c.Space, c.Bone = c.headSpace(), c.body.Head.Bone
	w, lengths := c.warp(), make([]float32, len(recipes))
	for i, recipe := range recipes {
		given := o.Length / c.headScale()
		if i > 0 { // the length is that of the hair, and not of the beard
			given = 0
		}
		trial, length, err := c.suitLength(recipe, given)
		if err != nil {
			return err
		}
		c.Grooms, lengths[i] = append(c.Grooms, trial), length
	}
	positions, indices := c.scalp()
	c.hat, c.noCrown = c.findHat(positions), len(indices) == 0
	if err := c.fitSolids(c.reach()); err != nil {
		return err
	}
	if c.noCrown {
		c.Solids = append(c.Solids, mesh.Collider{Bone: -1, Solid: solid(components.Shape{Radii: times(standardRadii(), w.stretch)})})
		c.warn("the mesh has no scalp where the skull is, so the hair grows on the skull itself: --skull-center and --skull-radius move that")
	}
	body := warped{w, c.solidsAtRest()}
	for i, recipe := range recipes {
		groom, err := recipe.Grow(&styles.Options{
			Strands: o.Strands, Length: lengths[i], Seed: o.Seed, Positions: positions, Indices: indices, Colliders: []components.Solid{field(body)},
		})
		if err != nil {
			return err
		}
		if w.sweep > widestSweep/2 {
			clearFace(groom)
		}
		if c.hat != nil {
			c.hat.press(groom)
		}
		for k, p := range groom.Points {
			groom.Points[k] = w.fromStandard(p)
		}
		c.Grooms[i] = groom
	}
	c.OnMesh = !c.noCrown && c.rootsDeform()
	where := "on "
	if c.hat != nil {
		where = "under the hat on "
	}
	c.note("%s hair %s%s, %.2f times the standard size", c.Style, where, c.headName(), c.headScale())
	return nil
}

// clearFace cuts loose hair where it would fall below the brow, in the standard head's space. A head that is much
// wider than it is tall has no forehead for a fringe to lie on.
func clearFace(groom *assets.Groom) {
	const brow, cheek = 0.056, 0.065 // m
	for s := range groom.Len() {
		strand := groom.Strand(s)
		at := slices.IndexFunc(strand, func(p vec.Vec3) bool { return p[2] > faceDepth && p[1] < brow && f32.Abs(p[0]) < cheek })
		if at >= 0 && strand[0][1] > brow/2 && (len(groom.Tied) == 0 || !groom.Tied[int(groom.Ends[s])-len(strand)+1]) {
			assets.Resample(strand, slices.Clone(strand[:max(at, 2)]), 1)
		}
	}
}

// hem returns how low hair may hang, in the standard head's space. Hair in proportion to a large head would reach
// the knees, so it goes by the body: a fifth of the way from the chin to the ground.
func (c *Coat) hem() float32 {
	const drop, lowestChin = 0.2, 0.25
	b, h := c.body, &c.body.Head
	height := (1 - drop) * h.Chin
	switch {
	case b.Kind == assets.OtherBody && !c.Jointed(): // a bust does not say how tall its owner is
		return -100
	case h.Chin < lowestChin*b.Max[1]: // the head is the body too, and has the arms on it
		height = h.Center[1] - drop*h.Radii[1]
	}
	return (height - h.Center[1]) / h.Radii[1] * standardRadii()[1]
}

// suitLength returns a few strands of a style, and the length to grow it at: the one given, or else 0 if the style's
// own suits the body.
func (c *Coat) suitLength(recipe *styles.Recipe, given float32) (trial *assets.Groom, length float32, err error) {
	const strands, tries, shortest, near = 64, 4, 0.03, 0.005 // m, the last two
	length = given
	for try := 1; ; try++ {
		if trial, err = recipe.Grow(&styles.Options{Strands: strands, Length: length}); err != nil {
			return nil, 0, err
		}
		var excess float32
		for i := range trial.Len() {
			// A beard is not cut, and hair that would be rooted below the hem is not grown.
			if strand := trial.Strand(i); strand[0][1] > c.hem() && (strand[0][1] > 0 || strand[0][2] < faceDepth) {
				excess = max(excess, c.hem()-strand[len(strand)-1][1])
			}
		}
		if given > 0 || excess < near || try == tries {
			return trial, length, nil
		}
		length = f32.Clamp(cmp.Or(length, longest(trial))-excess, shortest, 3)
	}
}

func solid(shape components.Shape) components.Solid {
	const skinFriction = 0.3
	return components.Solid{Shape: shape, Rotation: vec.QuatIdent(), RotationBefore: vec.QuatIdent(), Friction: skinFriction}
}

func field(f components.Field) components.Solid {
	return solid(components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{1, 1, 1}, Field: f})
}
