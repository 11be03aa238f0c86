package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

const (
	skim      = 0.001 // m; a path that goes no deeper is hair that slides over the surface
	mostSteps = 16    // of a march
	flipped   = -0.5  // the cosine between the normals on the two sides of a wall too thin to be sampled inside
	// Below this cosine between its ends' normals a segment runs through a wall, and no way round is nearer than another.
	opposed = -0.7
)

// A flag is 1 or 0, so that a product says that both hold.
func flag(m lanes.Mask) f   { return lanes.Select(m, lanes.Const(1), f{}) }
func not(flag f) f          { return lanes.Const(1).Sub(flag) }
func set(flag f) lanes.Mask { return lanes.Less(f{}, flag) }

func less(a f, b float32) f { return flag(lanes.Less(a, lanes.Const(b))) }
func more(a f, b float32) f { return flag(lanes.Less(lanes.Const(b), a)) }

// sample is a kernel.Sample.
type sample struct {
	at, normal vec
	distance   f
}

func sampleIn(r ref) sample { return sample{r.Vec("At"), r.Vec("Normal"), r.F("Distance")} }

func (s sample) store(r ref) {
	r.SetFields(lanes.Fields{"At": s.at, "Normal": s.normal, "Distance": s.distance})
}

func choose(m lanes.Mask, a, b sample) sample {
	return sample{lanes.Select(m, a.at, b.at), lanes.Select(m, a.normal, b.normal), lanes.Select(m, a.distance, b.distance)}
}

// foot returns the point of the surface under the sample.
func (s sample) foot() vec { return s.at.Sub(s.normal.Mul(s.distance)) }

// depth returns how far p is behind the tangent plane there.
func (s sample) depth(p vec) f { return s.distance.Neg().AddDot(s.at.Sub(p), s.normal) }

// plane returns that plane, raised by lift.
func (s sample) plane(lift f) lanes.List {
	return gradient(lift.Sub(s.distance).AddDot(s.at, s.normal), s.normal)
}

// past returns the flag of a sample that is well inside, or through a wall, as seen from one that is outside.
func (s sample) past(outside sample) f {
	return less(s.distance, -skim).Max(less(s.normal.Dot(outside.normal), flipped))
}

// strands is a kernel.StrandArgs.
type strands struct {
	k *lanes.Kernel
	ref
}

// joint is one of them with its probes.
type joint struct {
	ref
	here, before, extra ref
	index               lanes.Int
}

func (s strands) joint(i lanes.Int) joint {
	return joint{s.Field("Joints").At(i), s.Field("Here").At(i), s.Field("Before").At(i), s.Field("Extra").At(i), i}
}

// each runs body for the joints from first on.
func (s strands) each(first int, body func(joint)) {
	s.k.Loop(lanes.Index(first), s.Int("PerStrand").Plus(1), func(i lanes.Int) { body(s.joint(i)) })
}

func (s strands) segment(column string, end joint) ref {
	return s.Field(column).Rows(s.Field("First"), end.index.Plus(-1))
}

// isStart returns the flag of the joint that stands for the root.
func (s strands) isStart(j joint) f { return less(j.index.F().Sub(s.F("From")).Abs(), 0.5) }

// eased returns how far a joint may be pushed out in this step.
func (s strands) eased(j joint) f { return s.F("Ease").Mul(j.index.F()) }

func (s strands) mark(j joint, flag f) { s.Field("Marks").At(j.index).OrBits("", set(flag)) }

func (j joint) touch() sample { return sampleIn(j.Field("Touch")) }

func (s strands) gather() {
	root := s.Field("Roots").Rows(s.Field("Strand"), lanes.Index(0)).Vec("Position")
	s.joint(lanes.Index(0)).SetFields(lanes.Fields{"Predicted": root, "Old": root, "Pushed": vec{}, "Reach": f{}})
	s.each(1, func(j joint) {
		predicted := s.segment("Predicted", j)
		j.SetFields(lanes.Fields{"Predicted": predicted.Vec("End"), "Reach": predicted.F("Reach"), "Old": s.segment("Poses", j).Vec("End")})

		// A gust can throw an end from rest into a wall that its predicted place is far from.
		load, rate := s.segment("Loads", j), s.F("Step").Inv()
		stiffness := s.segment("Motions", j).F("Mass").Mul(rate).Add(load.F("Damping")).Mul(rate).Add(load.F("Stiffness"))
		pushed := load.Vec("Force").Mul(stiffness.Inv())
		j.Set("Pushed", lanes.Select(lanes.Less(pushed.Dot(pushed), lanes.Const(kernel.Far)), pushed, vec{}))

		c := s.segment("Contacts", j)
		contact := append(gradient(c.F("Planes.0.Offset"), c.Vec("Planes.0.Normal")), gradient(c.F("Planes.1.Offset"), c.Vec("Planes.1.Normal"))...)
		j.Set("Contact", append(contact, gradient(c.F("Friction"), c.Vec("Slide"))...))
	})
}

func (s strands) scatter() {
	s.each(1, func(j joint) {
		c := j.List("Contact", 12)
		storeContact(s.segment("Contacts", j), c[:4], c[4:8], c[8:])
	})
}

func (s strands) aim() {
	reached := lanes.NewVar(s.k, f{})
	s.each(0, func(j joint) {
		now, old, start := j.Vec("Predicted"), j.Vec("Old"), s.isStart(j)
		before := lanes.Select(set(start), now, old.Sub(mapped(s.Field("Surface.Rewind"), old)))
		path := now.Sub(before).Len()
		within := j.F("Reach").Sub(reached.Get()).Add(path).Plus(kernel.Margin)
		reached.Set(j.F("Reach"))
		tested := lanes.Less(s.F("From"), j.index.F()).And(lanes.Less(j.index.F(), s.F("Until").Plus(1)))
		j.here.SetFields(lanes.Fields{"At": now, "Within": lanes.Select(tested, within.Add(j.Vec("Pushed").Len()), start.Scale(kernel.Far))})
		j.before.Set("At", before)
		j.SetFields(lanes.Fields{"Path": path, "Range": within})
	})
}

func (s strands) sweep() {
	s.each(0, func(j joint) {
		here, end := sampleIn(j.here), not(s.isStart(j))
		near := lanes.Select(lanes.Less(here.distance, j.F("Range").Sub(j.Vec("Pushed").Dot(here.normal).Min(f{}))), end, f{})
		j.before.Set("Within", lanes.Select(lanes.Less(here.distance, j.F("Path")), end.Scale(kernel.Far), f{}))
		here.store(j.Field("Touch"))
		j.SetFields(lanes.Fields{"Near": near, "Pad": f{}, "Inside": f{}, "Buried": f{}})
		s.OrBits("Busy", set(near))
	})
}

// The march goes along a joint's path. The joint touches the surface as seen from the last sample before the path is
// well inside, or else from the path's end.

func (s strands) enter() {
	s.each(0, func(j joint) {
		j.extra.Set("Within", f{})
		s.k.IfAny(set(j.before.F("Within")), func() {
			swept, from := set(j.before.F("Within")), sampleIn(j.before)
			j.Set("Inside", lanes.Select(swept, from.distance.Neg().Sub(s.eased(j)), f{}))
			s.stride(j, choose(swept, from, j.touch()), f{}, lanes.Select(swept, not(less(from.distance, -skim)), f{}))
		})
	})
}

func (s strands) march() {
	s.each(0, func(j joint) {
		s.k.IfAny(set(j.extra.F("Within")), func() {
			outside, next := j.touch(), sampleIn(j.extra)
			going := lanes.Select(set(j.extra.F("Within")), not(next.past(outside)), f{})
			s.stride(j, choose(set(going), next, outside), j.F("Marched"), going)
		})
	})
}

// stride sets the next probe of the lanes that are going on from a sample that is outside, or ends their march.
func (s strands) stride(j joint, outside sample, marched, going f) {
	path, here, from := j.F("Path"), sampleIn(j.here), j.before.Vec("At")
	marched = marched.Add(outside.distance.Plus(2 * skim).Max(path.Scale(1.0 / mostSteps)))
	short := lanes.Select(lanes.Less(marched, path), going, f{})
	choose(set(going.Sub(short).Mul(not(here.past(outside)))), here, outside).store(j.Field("Touch"))
	j.Set("Marched", marched)
	j.extra.SetFields(lanes.Fields{"At": from.Lerp(here.at, marched.Div(path.Plus(1e-9))), "Within": short.Scale(kernel.Far)})
	s.OrBits("Busy", set(short))
}

func (s strands) probeAbove() {
	s.each(0, func(j joint) {
		touch := j.touch()
		j.extra.SetFields(lanes.Fields{"At": touch.foot().Add(touch.normal.Mul(s.F("Above"))), "Within": j.F("Near").Mul(s.F("Within"))})
	})
}

func (s strands) nextWall() {
	s.each(1, func(j joint) {
		wall := sampleIn(j.extra)
		near := j.F("Near").Mul(less(wall.normal.Dot(j.touch().normal), kernel.Smooth))
		wall.store(j.Field("Touch"))
		j.SetFields(lanes.Fields{"Near": near, "Inside": wall.depth(j.before.Vec("At")).Sub(s.eased(j))})
		s.OrBits("Busy", set(near))
	})
}

// span returns the start of the segment that ends at b, the flag of both its ends being near, and the cosine between
// their normals.
func (s strands) span(b joint) (a joint, near, cosine f) {
	a = s.joint(b.index.Plus(-1))
	return a, a.F("Near").Max(s.isStart(a)).Mul(b.F("Near")), a.touch().normal.Dot(b.touch().normal)
}

func (s strands) probeMiddles() {
	s.Field("Extra").At(lanes.Index(0)).Set("Within", f{})
	s.each(1, func(b joint) {
		a, near, cosine := s.span(b)
		from, to := sampleIn(a.here), sampleIn(b.here)
		edge := to.at.Sub(from.at)
		bulges := more(to.normal.Sub(from.normal).Dot(edge), 1e-4).Mul(flag(lanes.Less(s.F("Surface.Even"), cosine)))
		within := lanes.Select(lanes.Less(from.distance.Min(to.distance), edge.Len().Scale(0.5)), near.Mul(bulges).Scale(kernel.Far), f{})
		b.extra.SetFields(lanes.Fields{"At": from.at.Add(edge.Scale(0.5)), "Within": within})
	})
}

func (s strands) clear() {
	rise := lanes.NewVar(s.k, f{}) // how deep the root is, and Climb times its reach
	s.each(1, func(b joint) {
		a, near, cosine := s.span(b)
		rise.Set(lanes.Select(set(s.isStart(a)), a.F("Reach").Scale(kernel.Climb).Sub(a.here.F("Distance")), rise.Get()))
		buried := func(j joint) f { return rise.Get().Sub(j.F("Reach").Scale(kernel.Climb)) }

		// The sag is how much nearer a smooth solid comes between two ends than at them.
		sag := a.here.F("Distance").Add(b.here.F("Distance")).Scale(0.5).Sub(b.extra.F("Distance"))
		sag = lanes.Select(set(b.extra.F("Within")), sag.Positive(), f{})
		outside := not(more(a.F("Inside").Max(b.F("Inside")).Max(buried(a)), 0))
		edged := near.Mul(outside).Mul(more(cosine, opposed)).Mul(not(flag(lanes.Less(s.F("Surface.Even"), cosine))))
		b.SetFields(lanes.Fields{"Pad": sag, "Buried": buried(b)})
		a.Set("Pad", a.F("Pad").Max(sag))
		s.k.IfAny(set(edged), func() { s.corner(a, b, edged) })
	})
}

func (s strands) corner(a, b joint, edged f) {
	first, second := a.touch(), b.touch()
	// In a hollow, each end is in front of the other's face too.
	hollow := less(second.foot().Sub(first.foot()).Dot(second.normal.Sub(first.normal)), -1e-6)

	// How far behind both planes the segment was at the start of the step, where it was equally far behind each.
	from, to := a.before.Vec("At"), b.before.Vec("At")
	start, finish := first.depth(from).Sub(second.depth(from)), first.depth(to).Sub(second.depth(to))
	wedged := lanes.Select(set(start.Neg().Min(finish)), first.depth(from.Lerp(to, start.Div(start.Sub(finish)))), f{})

	lower := wedged.Sub(s.eased(b)).Plus(-kernel.Seniority).Positive()
	b.Set("Marked", append(first.plane(lower.Neg()), second.plane(lower.Neg())...))
	s.mark(b, edged.Mul(not(hollow)))
}

func (s strands) add() {
	s.each(1, func(j joint) {
		s.k.IfAny(set(j.F("Near")), func() {
			touch, pad, inside, end := j.touch(), j.F("Pad"), j.F("Inside"), j.Vec("Predicted")
			plane := touch.plane(pad.Sub(inside.Add(inside.Min(pad)).Max(j.F("Buried")).Positive()))
			plane[3] = plane[3].Min(j.F("Reach").AddDot(touch.normal, s.joint(lanes.Index(0)).Vec("Predicted")))
			live := j.F("Near").Mul(less(touch.normal.Dot(touch.normal).Plus(-1).Abs(), 0.01))
			gapTo := func(plane lanes.List) f {
				n := normalOf(plane)
				return lanes.Select(set(n.Dot(n)), plane[3].Neg().AddDot(n, end), lanes.Const(none))
			}

			contact := j.List("Contact", 12)
			held, other, gap := contact[:4:4], contact[4:8], gapTo(plane)
			nearest := set(lanes.Select(lanes.Less(gap.Plus(kernel.Seniority), gapTo(held)), live, f{}))
			first, loser := lanes.Select(nearest, plane, held), lanes.Select(nearest, held, plane)
			firstGap, loserGap := lanes.Select(nearest, gap, gapTo(held)), lanes.Select(nearest, gapTo(held), gap)
			slide := gradient(s.F("Surface.Friction"), mapped(s.Field("Surface.Slide"), touch.foot()))

			// Tiles give the same plane twice, and it must not take the place of another.
			const alike = kernel.Seniority / kernel.Skid
			apart := normalOf(loser).Sub(normalOf(first))
			live = live.Mul(more(apart.Dot(apart), alike*alike))
			second := set(lanes.Select(lanes.Less(room(loser, loserGap, first, firstGap), room(other, gapTo(other), first, firstGap)), live, f{}))
			spare := lanes.Select(second, other, loser)
			s.mark(j, live.Mul(less(lanes.Select(second, gapTo(other), loserGap), kernel.Skid)))
			j.SetFields(lanes.Fields{
				"Contact":  append(append(first, lanes.Select(second, loser, other)...), lanes.Select(nearest, slide, contact[8:])...),
				"Marked.0": spare[0], "Marked.1": spare[1], "Marked.2": spare[2], "Marked.3": spare[3],
			})
		})
	})
}
