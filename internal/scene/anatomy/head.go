package anatomy

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// Head is where the skull is, and what moves it.
type Head struct {
	Skull
	Chin   float32 // m, the height of its underside
	Bone   int     // or -1 if there are no bones
	Moves  []bool  // for each bone, whether its skin is part of the head
	Named  bool    // a name or a map told the bone, and not the shape
	Hollow bool    // the mesh has no volume to hold a skull
}

// How many voxels a head and a whole body are cut into, along their longest sides.
const headVoxels, bodyVoxels = 32, 80

const settleHead = "--head-bone, --skull-center and --skull-radius settle it"

// findHead finds the head's bone and its skull. It returns a warning if it is unsure.
func (b *Body) findHead() (doubt string, err error) {
	h := &b.Head
	*h = Head{}
	if h.Bone, err = b.namedBone(); err != nil {
		return "", err
	}
	h.Named = h.Bone >= 0
	onHead := b.namedRegion()
	anywhere := func(uint32) bool { return true }
	if onHead != nil {
		b.takeOffHats(onHead, true)
	} else if !b.Lying {
		b.takeOffHats(anywhere, false)
	}
	var inner ball
	switch {
	case b.given.SkullCenter != nil:
		if inner, err = b.givenBall(); err != nil {
			return "", err
		}
		onHead = anywhere
	case onHead != nil:
		inner = b.ballIn(onHead)
	}
	sure := inner.radius > 0
	if !sure {
		inner, sure = b.ballByShape()
		onHead = anywhere
	}
	if h.Hollow = inner.radius == 0; h.Hollow {
		inner.radius = b.Max.Sub(b.Min).Len() / 12
		inner.center = vec.Vec3{0, b.Max[1] - inner.radius, 0}
	}
	if owner := b.owner(inner); !h.Named || b.given.HeadBone == "" && owner >= 0 && !b.below(h.Bone)[owner] && b.given.SkullCenter != nil {
		h.Bone, h.Named = owner, owner >= 0 && saysHead(b.names[owner])
	}
	fit := b.measure(inner, onHead)
	if !b.Lying && b.takeOffBrim(onHead) {
		fit = 0
	}
	b.findMoves()
	return b.doubtOfHead(sure, fit), nil
}

func (b *Body) doubtOfHead(sure bool, fit float32) string {
	const goodFit = 0.6
	where := b.SkullText()
	if b.Head.Bone >= 0 {
		where += fmt.Sprintf(", on the bone %q", b.BoneName(b.Head.Bone))
	}
	switch given := b.given.SkullCenter != nil; {
	case given && (b.given.SkullRadius > 0 || fit >= goodFit):
	case b.Head.Hollow:
		return "it has no volume that could be a head: " + settleHead
	case !sure && b.given.HeadBone == "" && !b.Head.Named && fit > 0:
		return "no name tells its head, and its shape leaves doubt. The skull is put " + where + ": " + settleHead
	case fit < goodFit && !b.Lying:
		return "its head is not the shape of a skull, and may wear a hat. The skull is put " + where + ": --ignore, --skull-center and --skull-radius settle it"
	case !given && b.given.HeadBone == "" && !b.Lying && b.Head.Center[1] < 0.4*b.Max[1]:
		return "its head is low on its body, " + where + ": --up or " + settleHead
	}
	return ""
}

// namedBone returns the bone that is given, or that a VRM's map or a name makes the head; or -1.
func (b *Body) namedBone() (int, error) {
	const leastSkin, mostSkin = 0.005, 0.9 // shares of the body: a control has none, and a root may be named anything
	m := b.Model
	carried := b.carried(b.Samples)
	if name := b.given.HeadBone; name != "" {
		var likely []string
		best := m.Bone(name)
		for i, bone := range m.Bones {
			if best >= 0 && bone.Name == m.Bones[best].Name && carried[i] > carried[best] { // a mesh may share its bone's name
				best = i
			}
			if carried[i] > leastSkin {
				likely = append(likely, b.BoneName(i))
			}
		}
		if number, err := strconv.Atoi(name); best < 0 && err == nil && number >= 0 && number < len(m.Bones) {
			best = number
		}
		if best < 0 || len(m.Influences) == 0 {
			return -1, fmt.Errorf("no bone %q for the head: those with skin are %s", name, cmp.Or(listed(likely), "none"))
		}
		return best, nil
	}
	if bone, mapped := m.Humanoid["head"]; mapped && bone >= 0 && bone < len(m.Bones) && len(m.Influences) > 0 {
		return bone, nil
	}
	best, withProps := -1, b.carried(surface.Spread(m.Positions, m.Indices, shapeSamples/4))
	for i, name := range b.names {
		if withProps[i] > leastSkin && carried[i] < mostSkin && saysHead(name) &&
			(best < 0 || cmp.Or(cmp.Compare(carried[i], carried[best]), cmp.Compare(withProps[i], withProps[best])) > 0) {
			best = i
		}
	}
	return best, nil
}

// namedRegion returns a test for the vertices of the head's bone, or else of meshes that are named for it; or nil.
func (b *Body) namedRegion() func(vertex uint32) bool {
	m := b.Model
	if b.Head.Bone >= 0 {
		marked := b.below(b.Head.Bone)
		return func(v uint32) bool { return b.Share(v, marked) > 0.5 }
	}
	named := make([]bool, len(m.Parts))
	for i := range m.Parts {
		named[i] = saysHead(b.nameOf(&m.Parts[i]))
	}
	onHead := func(v uint32) bool { return len(m.PartOf) > 0 && named[m.PartOf[v]] }
	if n := len(b.samples(func(s *surface.Sample) bool { return onHead(s.Corners[0]) })); n == 0 || n > len(b.Samples)*3/4 {
		return nil
	}
	return onHead
}

// ballIn returns the largest ball in the head. If the skin holds none to speak of, then the modelled hair, or else
// a helmet, is the head.
func (b *Body) ballIn(onHead func(uint32) bool) ball {
	var balls [Prop + 1]ball
	count := -1
	for role := Skin; role <= Prop; role++ {
		if indices := b.Triangles(func(v uint32) bool { return onHead(v) && b.Roles[v] <= role }); len(indices) == count {
			balls[role] = balls[role-1]
		} else {
			balls[role], count = newVolume(b.Model.Positions, indices, headVoxels).largest(), len(indices)
		}
	}
	role := Role(slices.IndexFunc(balls[:], func(in ball) bool { return in.radius >= 0.4*balls[Prop].radius }))
	if role == Skin {
		return balls[Skin]
	}
	for v := range b.Roles {
		if onHead(uint32(v)) && b.Roles[v] <= role {
			b.Roles[v] = Skin
		}
	}
	b.resample()
	return balls[role]
}

// givenBall returns the ball about the centre that was given.
func (b *Body) givenBall() (ball, error) {
	center, size := b.Upright.Point(*b.given.SkullCenter), b.Max.Sub(b.Min).Len()
	if center.Sub(b.Min.Lerp(b.Max, 0.5)).Len() > size {
		back := b.Upright.Inv()
		lo, hi := back.Point(b.Min), back.Point(b.Max)
		return ball{}, fmt.Errorf("the skull's center %v is far outside the model, which runs from %.4g to %.4g", *b.given.SkullCenter, lo.Min(hi), lo.Max(hi))
	}
	if b.given.SkullRadius > 0 {
		return ball{center, 0.9 * f32.Clamp(b.given.SkullRadius*b.Upright.Scale(), size/1000, size)}, nil
	}
	near := b.volume().best(func(in ball) float32 { return in.radius - 2*in.center.Sub(center).Len() })
	return ball{center, cmp.Or(near.radius, size/12)}, nil
}

// volume fills the skin, but for that of bones whose names say that they are no head.
func (b *Body) volume() volume {
	offshoot, carried := make([]bool, len(b.Model.Bones)), b.carried(b.Samples)
	for i, bone := range b.Model.Bones {
		offshoot[i] = carried[i] > 0 && carried[i] < mostOfIt/2 && says(b.names[i], offshootWords) || bone.Parent >= 0 && offshoot[bone.Parent]
	}
	return newVolume(b.Model.Positions, b.Triangles(func(v uint32) bool {
		return b.Roles[v] == Skin && (b.boneOf(v) < 0 || !offshoot[b.boneOf(v)])
	}), bodyVoxels)
}

// ballByShape looks for the head as the ball at the top of an upright body, or at the front of a lying one.
// It reports whether the shape leaves no doubt.
func (b *Body) ballByShape() (head ball, sure bool) {
	v := b.volume()
	widest := v.largest().radius
	if b.Lying {
		const weight, smallest = 2.5, 0.25
		front, back := v.farthest(vec.Vec3{0, 0.6, 0.8}, weight, smallest*widest), v.farthest(vec.Vec3{0, 0.6, -0.8}, weight, smallest*widest)
		// A head is carried higher than a rump, and is thicker than a tail.
		if likely := func(end ball) float32 { return end.center[1] + end.radius }; likely(back) > 1.15*likely(front) && !b.sided {
			return back, false
		}
		return front, false
	}
	// The top ball may be a bun or a hat. Each larger one under it is likelier, until the one that has the arms.
	const smallest, larger, lowestChin = 0.35, 1.3, 0.3
	up := vec.Vec3{0, 1, 0}
	head = v.farthest(up, 2, smallest*widest)
	sure = head.radius > 0 && !b.hasArms(head)
	for _, weight := range []float32{3, 4, 6, 9} {
		next := v.farthest(up, weight, smallest*widest)
		if next.radius < larger*head.radius {
			continue
		}
		if next.center.Sub(head.center).Len() > 2*(next.radius+head.radius) || b.hasArms(next) || next.center[1]-next.radius < lowestChin*b.Max[1] {
			break
		}
		head, sure = next, false
	}
	return head, sure && head.radius > (smallest+0.1)*widest
}

// hasArms reports whether something reaches out on both sides of a ball: the skin that its bone carries, or with
// no skeleton, whatever is level with it.
func (b *Body) hasArms(in ball) bool {
	const reach = 1.7 // radii
	carries, lowest := b.below(b.owner(in)), float32(-0.4)
	if len(b.Model.Influences) > 0 {
		lowest = -1
	}
	var lo, hi vec.Vec3
	for i := range b.Samples {
		s := &b.Samples[i]
		if d := s.Position.Sub(in.center).Mul(1 / in.radius); d[1] > lowest && d[1] < 0.6 && b.Share(s.Nearest(), carries) > 0.5 {
			lo, hi = lo.Min(d), hi.Max(d)
		}
	}
	sideways := min(hi[0], -lo[0])
	return sideways > reach && min(hi[2], -lo[2]) < 0.8*sideways // a brim reaches out all round
}

// owner returns the bone that has most of the skin over a ball, or -1.
func (b *Body) owner(in ball) int {
	over := b.samples(func(s *surface.Sample) bool {
		d := s.Position.Sub(in.center)
		return d.Len() < 1.6*in.radius && d[1] > -0.3*in.radius
	})
	if len(over) == 0 || len(b.Model.Influences) == 0 {
		return b.Trunk()
	}
	bones, bone := b.Model.Bones, largest(b.skinOf(over))
	// An exporter may put a rigid mesh in a nameless node under its own.
	holdsMesh := slices.ContainsFunc(b.Model.Parts, func(p mesh.Part) bool { return p.Bone == bone && !p.Skinned })
	if up := bones[bone].Parent; holdsMesh && bones[bone].Name == "" && up >= 0 && bones[up].Name != "" && b.skinOf(b.Samples)[up] == 0 {
		bone = up
	}
	for bones[bone].Parent >= 0 && says(b.names[bone], offshootWords+" "+markerWords) {
		bone = bones[bone].Parent
	}
	return bone
}

// measure fits the skull to the head's surface about a ball, and returns the share of that which fits.
func (b *Body) measure(inner ball, onHead func(uint32) bool) (fit float32) {
	const samples, standardChin = 12_000, 1.35 // the second in radii under the centre
	m, h := b.Model, &b.Head
	near := func(v uint32) bool { return onHead(v) && b.Roles[v] == Skin }
	spread, own := surface.Spread(m.Positions, b.about(inner, near), samples), b.below(h.Bone)
	h.Chin = inner.center[1] - inner.radius
	for _, s := range spread {
		if p := s.Position; b.Share(s.Nearest(), own) > 0.5 && f32.Hypot(p[0]-inner.center[0], p[2]-inner.center[2]) < inner.radius {
			h.Chin = min(h.Chin, p[1])
		}
	}
	h.Chin = max(h.Chin, inner.center[1]-standardChin*inner.radius)
	h.Skull, fit = fitSkull(positions(spread), inner, h.Chin)
	if b.given.SkullCenter != nil {
		h.Center = inner.center
	}
	if b.given.SkullRadius > 0 {
		size := b.Max.Sub(b.Min).Len()
		h.Radii = h.Radii.Mul(f32.Clamp(b.given.SkullRadius*b.Upright.Scale(), size/1000, size) / h.Radius())
	}
	h.Chin = f32.Clamp(h.Chin, h.Center[1]-standardChin*h.Radii[1], h.Center[1]-h.Radii[1])
	return fit
}

// about returns the triangles that suit and may come within three radii of a ball's centre.
func (b *Body) about(in ball, suits func(uint32) bool) (indices []uint32) {
	p := b.Model.Positions
	for t := range slices.Chunk(b.Triangles(suits), 3) {
		if p[t[0]].Sub(in.center).Len() < 3*in.radius+max(p[t[1]].Sub(p[t[0]]).Len(), p[t[2]].Sub(p[t[0]]).Len()) {
			indices = append(indices, t...)
		}
	}
	return indices
}

// findMoves marks the head's bone and those below it, but for arms and long ears, whose skin is out at the side.
func (b *Body) findMoves() {
	h := &b.Head
	h.Moves = b.below(h.Bone)
	middles, counts := make([]vec.Vec3, len(h.Moves)), make([]float32, len(h.Moves))
	for i := range b.Samples {
		if bone := b.boneOf(b.Samples[i].Nearest()); bone >= 0 {
			counts[bone]++
			middles[bone] = middles[bone].Lerp(h.Unit(b.Samples[i].Position), 1/counts[bone])
		}
	}
	for i, bone := range b.Model.Bones {
		if h.Moves[i] && i != h.Bone {
			h.Moves[i] = h.Moves[bone.Parent] && (f32.Abs(middles[i][0]) < 1.1 || middles[i][1] > 0)
		}
	}
}
