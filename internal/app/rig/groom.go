package rig

import (
	"io/fs"
	"math"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// bindGroom puts a groom file on the character: where it was made, if it was made on this character, and otherwise
// fitted to the head.
func (r *Rig) bindGroom(files fs.FS, file string, fromFile vec.Mat4) error {
	groom, err := assets.LoadGroomFS(files, file, &assets.Placement{Fit: true})
	if err != nil {
		return err
	}
	r.Notes = append(r.Notes, groom.Source.Warnings...)
	r.coat = coat{groom: groom, space: r.head.matrix(), bone: r.head.bone}
	finder := r.finder()
	toRig, own := r.ownPlace(groom, fromFile, finder)
	if own {
		r.note("%s is in the character's own space, and stays where it was groomed", file)
		if r.shareOfRoots(groom, toRig, func(p vec.Vec3) bool { return p.Sub(r.head.centre).Len() < 2*r.head.radius() }) < 0.5 {
			r.coat.space, r.coat.bone = r.bodySpace(), r.trunk()
			r.coat.pelt = longest(groom)*toRig.Col(0).Len() < 2.5*furLength*r.coat.space.Col(0).Len()
		} else if r.head.scale > 0.8 && r.head.scale < 1.25 { // the groom is of its true size
			r.coat.space = moving(r.head.centre)
		}
		groom.Points = transformed(groom.Points, r.coat.space.Inv().Mul4(toRig))
	} else {
		r.note("%s was not groomed on this character, and is fitted to %s", file, r.headName())
	}
	if !r.coat.pelt {
		if err := r.fitSolids(r.coat.reach()); err != nil {
			return err
		}
	}
	if !own {
		r.wrap()
	}
	if r.matchBones(file); r.coat.bones == nil {
		r.coat.onMesh = r.rootsDeform(finder)
	}
	return nil
}

// ownPlace looks for the transform to the rig's space that puts a groom's roots on the skin. The groom and the
// character may have left one tool by exporters that differ in unit and up axis.
func (r *Rig) ownPlace(groom *assets.Groom, fromFile vec.Mat4, finder *surface.Finder) (best vec.Mat4, found bool) {
	most := float32(0.8)
	for _, up := range []assets.Axis{"y", "z", "-z"} {
		for _, unit := range []float32{1, 0.01, 100, 0.1, 10, 0.001, 1000} {
			to := fromFile.Mul4(scaling(unit)).Mul4(upright(up)).Mul4(groom.Source.Transform.Inv())
			if to.Col(0).Len() < 0.25*r.head.scale { // shrunk to a speck, any groom might touch the skin
				continue
			}
			if share := r.shareOfRoots(groom, to, func(p vec.Vec3) bool { return finder.Nearest(p) != nil }); share > most {
				best, most, found = to, share, true
			}
		}
	}
	return best, found
}

func longest(groom *assets.Groom) (most float32) {
	for i := range groom.Len() {
		most = max(most, length(groom.Strand(i)))
	}
	return most
}

func (r *Rig) shareOfRoots(groom *assets.Groom, to vec.Mat4, suits func(vec.Vec3) bool) float32 {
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
func (r *Rig) wrap() {
	const gap, farthestRoot = 0.002, 0.06 // m
	solids := r.solidsAtRest()
	nearest := func(p vec.Vec3) (distance float32, normal vec.Vec3) {
		distance = math.MaxFloat32
		for i := range solids {
			if d, n := solids[i].Distance(p); d < distance {
				distance, normal = d, n
			}
		}
		return distance, normal
	}
	for i := range r.coat.groom.Len() {
		strand := r.coat.groom.Strand(i)
		var shift vec.Vec3
		for range 3 {
			if d, n := nearest(strand[0].Add(shift)); d < farthestRoot {
				shift = shift.Sub(n.Mul(d))
			}
		}
		for k := range strand {
			if d, n := nearest(strand[k].Add(shift)); k > 0 && d < gap {
				shift = shift.Add(n.Mul(gap - d))
			}
			strand[k] = strand[k].Add(shift)
		}
	}
}

// matchBones finds the bones that the groom names. It leaves coat.bones nil if the character has none of them.
func (r *Rig) matchBones(file string) {
	groom := r.coat.groom
	if len(groom.Skin) == 0 {
		return
	}
	bones, used, missing := make([]int, len(groom.Bones)), make([]bool, len(groom.Bones)), []string{}
	for i, name := range groom.Bones {
		bones[i] = r.model.Bone(name)
	}
	matched := 0
	for _, skin := range groom.Skin {
		for k, bone := range skin.Bones {
			if skin.Weights[k] == 0 || used[bone] {
				continue
			}
			if used[bone] = true; bones[bone] >= 0 && regular(r.rest(bones[bone])) {
				matched++
			} else {
				bones[bone], missing = -1, append(missing, groom.Bones[bone])
			}
		}
	}
	if len(missing) > 0 {
		r.note("the character lacks %d of the %d bones that %s is bound to, such as %q", len(missing), matched+len(missing), file, missing[0])
	}
	if matched > 0 {
		for i := range bones {
			if !used[i] {
				bones[i] = -1
			}
		}
		r.coat.bones = bones
	}
}
