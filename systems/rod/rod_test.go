package rod_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

var alongZ = vec.Vec3{0, 0, 1}

func weightless(strand []vec.Vec3) *lab.Rig {
	r := lab.Bare(components.DefaultMaterial(), strand).Using(components.Rod)
	r.Anchor.Gravity, r.Anchor.RestGravity = vec.Vec3{}, vec.Vec3{}
	return r
}

// pinTip gives the tip of a rig's only strand a pin where it is, and returns it.
func pinTip(r *lab.Rig) *components.Pin {
	head := r.Head
	pins := engine.NewMap[components.Pin](r.Engine()).Attach(head.Hair.Segments)
	pins[len(pins)-1] = components.Pin{Target: r.Tip(0), Strength: 1, Rotation: head.Poses[len(pins)-1].Rotation}
	return &pins[len(pins)-1]
}

// buckles reports whether a sideways nudge grows in a rod that is clamped at both ends and twisted by the moment
// M = factor × EI/L. One clamp slides along the rod, so that there is no tension.
func buckles(factor float64) bool {
	const length, segments = 0.1, 64
	r := weightless(lab.Line(vec.Vec3{}, alongZ, length, segments))
	pin, head := pinTip(r), r.Head
	// The clamp holds the last segment, whose middle is half a segment short of the tip. GJ is 2GI.
	angle := factor * float64(r.Materials[0].Young/(2*r.Materials[0].Shear)) * (1 - 0.5/segments)
	sway := func(steps int) (farthest float64) {
		for range steps {
			pin.Target[2] = r.Tip(0)[2]
			r.Step(vec.QuatIdent())
		}
		for _, pose := range head.Poses {
			farthest = max(farthest, math.Hypot(float64(pose.End[0]), float64(pose.End[1])))
		}
		return farthest
	}
	for i := range 61 {
		pin.Rotation = vec.QuatRotate(float32(angle*float64(i)/60), alongZ)
		sway(1)
	}
	head.Motions[segments/3].Velocity[0] = 0.01
	early := sway(20)
	return sway(100) > early
}

func TestClampedRodBucklesUnderTwistAtGreenhillsMoment(t *testing.T) {
	const exact = 8.987
	straight, buckled := 0.8*exact, 1.2*exact
	if buckles(straight) || !buckles(buckled) {
		t.Fatalf("it does not buckle between %.2f and %.2f EI/L", straight, buckled)
	}
	for range 6 {
		if middle := (straight + buckled) / 2; buckles(middle) {
			buckled = middle
		} else {
			straight = middle
		}
	}
	t.Logf("buckles between %.3f and %.3f EI/L; exactly at %.3f", straight, buckled, exact)
	if straight < 0.95*exact || buckled > 1.05*exact {
		t.Error("that is more than 5% off")
	}
}

func TestTwistSpreadsEvenlyBetweenClampsAndLeavesByAFreeEnd(t *testing.T) {
	const segments, angle = 16, 5
	r := weightless(lab.Line(vec.Vec3{}, alongZ, 0.1, segments))
	pin := pinTip(r)
	for i := range 21 {
		pin.Rotation = vec.QuatRotate(angle*float32(i)/20, alongZ)
		r.Step(vec.QuatIdent())
	}
	check := func(total float32) {
		t.Helper()
		for i, pose := range r.Poses {
			want := vec.QuatRotate(total*(float32(i)+0.5)/(segments-0.5), alongZ)
			if off := want.Conjugate().Mul(pose.Rotation).Log().Len(); !(off < 0.005) {
				t.Errorf("with %v rad of twist, segment %d is %.3f rad off", total, i, off)
			}
		}
	}
	check(angle)
	pin.Rotation = vec.Quat{}
	r.Run(0.1)
	check(0)
}

func TestWorldClampHoldsInAMirroredCharacter(t *testing.T) {
	r := weightless(lab.Line(vec.Vec3{}, alongZ, 0.1, 8))
	pin := pinTip(r)
	r.Anchor.Mirrored, pin.InWorld, pin.Rotation = true, true, vec.QuatRotate(0.5, alongZ)
	r.Run(0.2)
	if got := r.Poses[7].Rotation.Log(); !(got.Sub(vec.Vec3{0, 0, -0.5}).Len() < 0.005) {
		t.Errorf("the clamp turns the tip by %v in local space, want -0.5 about Z", got)
	}
}

func TestEllipticalRodSagsByTheStiffnessOfTheAxisThatItBendsAbout(t *testing.T) {
	const length, gamma = 0.1, 0.1
	for _, aspect := range []float32{0.5, 2} {
		material := lab.WithGamma(gamma, length)
		material.Aspect = aspect
		r := lab.Bare(material, lab.Line(vec.Vec3{}, alongZ, length, 16)).Using(components.Rod)
		r.Run(2)
		// At one area, the second moment about X of an ellipse is that of the circle over its aspect.
		if got, want := -r.Tip(0)[1]/length, gamma/8*aspect; !(math.Abs(float64(got/want-1)) < 0.01) {
			t.Errorf("aspect %v: the tip drops by %.5f of the length, want %.5f", aspect, got, want)
		}
	}
}
