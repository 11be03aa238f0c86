package collision

import (
	"iter"
	"math/bits"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

// strands is a batch on its way through the stages that meet boxes, planes and fields. Joint i of a strand is the end
// of its segment i−1.
type strands struct {
	kernel.StrandArgs
	measuring kernel.MeasureArgs
	form      simd.Form
	count     int
	corners   []components.Corner
	inReach   []*sampled
	spares    []sparePlane
	atRim     []uint32 // for each joint, the lanes in which it holds its segment under the rim of a hat
	changed   bool     // some contact has gained a plane
}

// start points the stages at a batch.
func (t *strands) start(runner *batch.Runner[scratch], b *batch.Batch, step, ease float32) {
	head, joints := b.Head, b.Head.Hair.PerStrand+1
	b.Rows(&t.Strand, &t.First)
	t.form, t.count, t.PerStrand, t.Step, t.Ease = runner.Form, b.Count, joints-1, step, ease
	t.Roots, t.Poses, t.Predicted, t.Motions, t.Loads = head.Roots, head.Poses, head.Predicted, head.Motions, head.Loads
	t.Contacts, t.corners, t.spares, t.changed = head.Contacts, head.Corners, t.spares[:0], false
	t.Joints = batch.Sized(runner, t.Joints[:cap(t.Joints)], joints)[:joints]
	for _, probes := range [...]*[]kernel.Probe{&t.Here, &t.Before, &t.Extra} {
		*probes = batch.Sized(runner, (*probes)[:cap(*probes)], joints)[:joints]
	}
	for _, marks := range [...]*[]uint32{&t.Marks, &t.atRim} {
		*marks = batch.Sized(runner, (*marks)[:cap(*marks)], joints)[:joints]
	}
}

// meet adds the planes and corners of a body's boxes, planes, fields and hats.
func (t *strands) meet(b *body) {
	t.inReach = t.inReach[:0]
	for i := range b.others {
		if t.reaches(&b.others[i]) {
			t.inReach = append(t.inReach, &b.others[i])
		}
	}
	reachesHat := false
	for i := range b.hats {
		reachesHat = reachesHat || t.reaches(&b.hats[i].shell)
	}
	if len(t.inReach) == 0 && !reachesHat {
		return
	}
	kernel.Gather(t.form, &t.StrandArgs, t.count)
	t.From, t.Until = simd.Wide{}, filled(float32(t.PerStrand))
	for _, s := range t.inReach {
		t.keepOutside(s, t.inReach)
	}
	for i := range b.hats {
		if t.reaches(&b.hats[i].shell) {
			b.hats[i].wear(t)
		}
	}
	if t.changed {
		t.scatter()
		t.holdInCorners()
	}
}

// reaches reports whether any strand is long enough to touch a solid.
func (t *strands) reaches(s *sampled) bool {
	for lane := range t.count {
		root, reach := vec64.FromVec3(&t.Roots[t.Strand[lane]].Position), t.Predicted[t.row(t.PerStrand, lane)].Reach
		if s.within(root, float64(reach)+kernel.Margin+mapped(&s.surface.Slide, root).Len()) {
			return true
		}
	}
	return false
}

// keepOutside adds a solid's planes and corners for the joints after From. It may meet the others in seams.
func (t *strands) keepOutside(s *sampled, others []*sampled) {
	if !t.find(s) {
		return
	}
	if len(others) > 1 {
		t.leaveSeams(s, others)
	}
	kernel.ProbeMiddles(t.form, &t.StrandArgs, t.count)
	t.measure(s, t.Extra)
	clear(t.Marks)
	kernel.Clear(t.form, &t.StrandArgs, t.count)
	for i, marks := range t.Marks {
		for lane := range t.lanes(marks) {
			t.corners[t.row(i, lane)] = components.Corner{Start: t.marked(i, lane, 0), End: t.marked(i, lane, 1)}
		}
	}
	t.add()
}

// find looks for the surface that each joint meets on its way, and reports whether any is near.
func (t *strands) find(s *sampled) bool {
	t.Surface = &s.surface
	kernel.Aim(t.form, &t.StrandArgs, t.count)
	if t.measure(s, t.Here); !t.busyAfter(kernel.Sweep) {
		return false
	}
	t.measure(s, t.Before)
	for stage := kernel.Enter; t.busyAfter(stage); stage = kernel.March {
		t.measure(s, t.Extra)
	}
	return true
}

// measure takes the samples of probes, and returns the lanes in which any is nearer than its Within.
func (t *strands) measure(s *sampled, probes []kernel.Probe) uint32 {
	if s.inGo {
		return s.measureInGo(probes, t.count)
	}
	m := &t.measuring
	m.Shape, m.Probes, m.Count, m.Close = &s.measured, probes, len(probes), 0
	kernel.Measure(t.form, m, t.count)
	return m.Close
}

func (t *strands) busyAfter(stage func(simd.Form, *kernel.StrandArgs, int)) bool {
	t.Busy = 0
	stage(t.form, &t.StrandArgs, t.count)
	return t.Busy&(1<<t.count-1) != 0
}

// touch makes a joint near to a surface, which it may still be some way inside.
func (t *strands) touch(i, lane int, surface sample, inside float64) {
	j := &t.Joints[i]
	surface.store(&j.Touch, lane)
	j.Near[lane], j.Inside[lane], j.Pad[lane], j.Buried[lane] = 1, float32(inside), 0, 0
}

// add gives each near joint its plane.
func (t *strands) add() {
	clear(t.Marks)
	kernel.Add(t.form, &t.StrandArgs, t.count)
	for i, marks := range t.Marks {
		for lane := range t.lanes(marks) {
			t.spares = append(t.spares, sparePlane{t.row(i, lane), t.marked(i, lane, 0)})
		}
	}
	t.changed = true
}

func (t *strands) scatter() {
	// The lanes that pad a batch write to its last strand too, and have missed what was done in Go.
	for i := 1; i < len(t.Joints) && t.count < simd.Lanes; i++ {
		for number := range t.Joints[i].Contact {
			w := &t.Joints[i].Contact[number]
			for lane := t.count; lane < simd.Lanes; lane++ {
				w[lane] = w[t.count-1]
			}
		}
	}
	kernel.Scatter(t.form, &t.StrandArgs, t.count)
}

// marked returns the first or the second of the planes that a stage has marked at a joint.
func (t *strands) marked(i, lane, which int) components.Plane {
	p := t.Joints[i].Marked[4*which:]
	return components.Plane{Normal: vec.Vec3{p[0][lane], p[1][lane], p[2][lane]}, Offset: p[3][lane]}
}

// row returns that of the segment that ends at a joint.
func (t *strands) row(i, lane int) int { return int(t.First[lane]) + i - 1 }

// eased returns how far a joint may be pushed out of a solid in this step, in metres.
func (t *strands) eased(i int) float64 { return float64(t.Ease) * float64(i) }

// lanes yields those of the batch whose bits are set.
func (t *strands) lanes(mask uint32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for mask &= 1<<t.count - 1; mask != 0 && yield(bits.TrailingZeros32(mask)); {
			mask &= mask - 1
		}
	}
}
