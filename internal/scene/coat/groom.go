package coat

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/anatomy"
)

// wear puts a groom on the character: where it was made, if it was made on this character, and otherwise fitted to
// the head.
func (c *Coat) wear(given *assets.Groom) error {
	if _, err := assets.Cluster(given, 1, components.MinSegments); err != nil { // it checks the groom
		return err
	}
	groom, file := new(*given), "the groom"
	if groom.Source != nil {
		file, c.Warnings = cmp.Or(groom.Source.Name, file), append(c.Warnings, groom.Source.Warnings...)
	}
	for i := range groom.Len() {
		if len(groom.Strand(i)) == 0 || !groom.Strand(i)[0].Finite() || length(groom.Strand(i))*0 != 0 {
			return fmt.Errorf("strand %d of %s is empty or not finite", i, file)
		}
	}
	c.Grooms, c.Space, c.Bone = []*assets.Groom{groom}, c.headSpace(), c.body.Head.Bone
	toUpright, own := c.ownPlace(groom)
	if own {
		c.note("%s is in the character's own space, and stays where it was groomed", file)
		if c.shareOfRoots(groom, toUpright, func(p vec.Vec3) bool { return p.Sub(c.body.Head.Center).Len() < 2*c.body.Head.Radius() }) < 0.5 {
			c.Space, c.Bone = c.bodySpace(), c.body.Trunk()
			c.Pelt = longest(groom)*toUpright.Scale() < 2.5*furLength*c.Space.Scale()
		} else if c.headScale() > 0.8 && c.headScale() < 1.25 { // the groom is of its true size
			c.Space = moving(c.body.Head.Center)
		}
		groom.Points = Transformed(groom.Points, c.Space.Inv().Mul4(toUpright))
	} else {
		groom.Points, groom.Tied = slices.Clone(groom.Points), slices.Clone(groom.Tied)
		scalp, _ := c.scalp()
		if c.hat = c.findHat(scalp); c.hat != nil {
			c.hat.press(groom)
		}
		for i, w := 0, c.warp(); i < len(groom.Points); i++ {
			groom.Points[i] = w.fromStandard(groom.Points[i])
		}
		c.note("%s was not groomed on this character, and is fitted to %s", file, c.headName())
	}
	if !c.Pelt {
		if err := c.fitSolids(c.reach()); err != nil {
			return err
		}
	}
	if !own {
		c.wrap()
	}
	if c.matchBones(file); c.Bones == nil {
		c.OnMesh = c.rootsDeform()
	}
	return nil
}

// ownPlace looks for the transform to upright space that puts a groom's roots on the skin. The groom and the
// character may have left one tool by exporters that differ in unit and up axis.
func (c *Coat) ownPlace(groom *assets.Groom) (best vec.Mat4, found bool) {
	if groom.Source == nil {
		return best, false
	}
	most, finder := float32(0.8), c.finder()
	for _, up := range []assets.Axis{"y", "z", "-z"} {
		for _, unit := range []float32{1, 0.01, 100, 0.1, 10, 0.001, 1000} {
			to := c.body.Upright.Mul4(scaling(unit)).Mul4(anatomy.Upright(up)).Mul4(groom.Source.Transform.Inv())
			if to.Scale() < 0.25*c.headScale() { // shrunk to a speck, any groom might touch the skin
				continue
			}
			if share := c.shareOfRoots(groom, to, func(p vec.Vec3) bool { return finder.Nearest(p) != nil }); share > most {
				best, most, found = to, share, true
			}
		}
	}
	return best, found
}

func (c *Coat) shareOfRoots(groom *assets.Groom, to vec.Mat4, suits func(vec.Vec3) bool) float32 {
	n, count := min(groom.Len(), 200), 0
	for i := range n {
		if suits(to.Point(groom.Strand(i * (groom.Len() / n))[0])) {
			count++
		}
	}
	return float32(count) / float32(n)
}

// wrap moves a groom from the standard skull to this head: each strand goes by as much as brings its root to the
// skin, and what is then inside the body is lifted out.
func (c *Coat) wrap() {
	const gap, farthestRoot = 0.002, 0.06 // m
	solids := c.solidsAtRest()
	for i := range c.Grooms[0].Len() {
		strand := c.Grooms[0].Strand(i)
		var shift vec.Vec3
		for range 3 {
			if d, n := nearest(solids, strand[0].Add(shift)); d < farthestRoot {
				shift = shift.Sub(n.Mul(d))
			}
		}
		for k := range strand {
			if d, n := nearest(solids, strand[k].Add(shift)); k > 0 && d < gap {
				shift = shift.Add(n.Mul(gap - d))
			}
			strand[k] = strand[k].Add(shift)
		}
	}
}

// matchBones finds the bones that the groom names. It leaves Bones nil if the character has none of them.
func (c *Coat) matchBones(file string) {
	groom := c.Grooms[0]
	if len(groom.Skin) == 0 {
		return
	}
	bones, used, missing := make([]int, len(groom.Bones)), make([]bool, len(groom.Bones)), []string{}
	for i, name := range groom.Bones {
		bones[i] = c.body.Model.Bone(name)
	}
	matched := 0
	for _, skin := range groom.Skin {
		for k, bone := range skin.Bones {
			if skin.Weights[k] == 0 || used[bone] {
				continue
			}
			if used[bone] = true; bones[bone] >= 0 && Regular(c.rest(bones[bone])) {
				matched++
			} else {
				bones[bone], missing = -1, append(missing, groom.Bones[bone])
			}
		}
	}
	if len(missing) > 0 {
		c.warn("the character lacks %d of the %d bones that %s is bound to, such as %q", len(missing), matched+len(missing), file, missing[0])
	}
	if matched > 0 {
		for i := range bones {
			if !used[i] {
				bones[i] = -1
			}
		}
		c.Bones = bones
	}
}
