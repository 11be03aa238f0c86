package rig

import (
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// The size of the standard skull, in metres.
const (
	skullHeight = 0.095  // from its centre to its top
	skullRadius = 0.0875 // the mean of its two horizontal radii
)

// head is where the skull is, and what moves it.
type head struct {
	bone   int      // or -1 if there are no bones
	moves  []bool   // for each bone, whether it is the head's bone or below it
	centre vec.Vec3 // m, of the skull at rest
	scale  float32  // the skull's size over the standard one
}

func (h *head) radius() float32 { return skullRadius * h.scale }

// matrix takes head space to the rig's space at rest.
func (h *head) matrix() vec.Mat4 { return moving(h.centre).Mul4(scaling(h.scale)) }

// share returns how much of a vertex's weight is on the marked bones.
func (r *Rig) share(vertex uint32, marked []bool) (share float32) {
	if len(r.model.Influences) == 0 {
		return 1
	}
	in := &r.model.Influences[vertex]
	for k, bone := range in.Bones {
		if marked[bone] {
			share += in.Weights[k]
		}
	}
	return share
}

// below marks a bone and those that hang from it.
func (r *Rig) below(bone int) []bool {
	marked := make([]bool, len(r.model.Bones))
	for i, b := range r.model.Bones {
		marked[i] = i == bone || b.Parent >= 0 && marked[b.Parent]
	}
	return marked
}

// skinOf returns, for each bone, the share of the samples that it moves most.
func (r *Rig) skinOf(samples []surface.Sample) []float32 {
	shares := make([]float32, len(r.model.Bones))
	for i := range samples {
		shares[r.model.Influences[samples[i].Nearest()].Bones[0]] += 1 / float32(len(samples))
	}
	return shares
}

func largest(values []float32) int { return slices.Index(values, slices.Max(values)) }

func (r *Rig) findHead() head {
	h := head{bone: r.headBone()}
	h.moves = r.below(h.bone)
	points := r.points(func(s *surface.Sample) bool { return r.share(s.Nearest(), h.moves) > 0.5 })
	if len(points) < 50 {
		points = r.points(func(*surface.Sample) bool { return true })
	}
	h.centre, h.scale = skullOf(points)
	h.scale = max(h.scale, r.Max.Sub(r.Min).Len()/10)
	return h
}

// headBone returns the bone named for the head, or else the one that carries the top of the body.
func (r *Rig) headBone() int {
	const leastSkin = 0.015 // a head has more of the surface than this; an ear or a hat's tassel has less
	bones := r.model.Bones
	if len(r.model.Influences) == 0 {
		return -1
	}
	carried := r.skinOf(r.samples)
	for i, bone := range slices.Backward(bones) {
		if bone.Parent >= 0 {
			carried[bone.Parent] += carried[i]
		}
	}
	best := -1
	for i, bone := range bones {
		if strings.Contains(strings.ToLower(bone.Name), "head") && carried[i] > leastSkin && (best < 0 || carried[i] > carried[best]) {
			best = i
		}
	}
	if best >= 0 && carried[best] < 0.9 {
		return best
	}
	top := slices.Clone(r.samples)
	slices.SortFunc(top, func(a, b surface.Sample) int { return slices.Compare(b.Position[1:2], a.Position[1:2]) })
	best = largest(r.skinOf(top[:1+len(top)/40]))
	for carried[best] < leastSkin && bones[best].Parent >= 0 {
		best = bones[best].Parent
	}
	return best
}

// skullOf takes more and more off the top of a shape, until that is as deep as the upper half of a skull as wide.
func skullOf(points []vec.Vec3) (centre vec.Vec3, scale float32) {
	slices.SortFunc(points, func(a, b vec.Vec3) int { return slices.Compare(b[1:2], a[1:2]) })
	top := points[len(points)/500][1]
	for n := min(len(points), 30+len(points)/100); ; n = min(n+1+n/20, len(points)) {
		lo, hi := surface.Box(points[:n], 0.01)
		centre, scale = lo.Lerp(hi, 0.5), (hi[0]-lo[0]+hi[2]-lo[2])/4/skullRadius
		if centre[1] = top - skullHeight*scale; points[n-1][1] <= centre[1] || n == len(points) {
			return centre, scale
		}
	}
}
