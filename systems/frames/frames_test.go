package frames_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
)

var x, z = vec.Vec3{1, 0, 0}, vec.Vec3{0, 0, 1}

// posed returns a trial whose poses stay as the test sets them.
func posed(t *testing.T, segments int) *lab.Rig {
	t.Helper()
	run := lab.Bare(components.DefaultMaterial(), lab.Line(vec.Vec3{}, z, 0.3, segments))
	if err := run.Schedule().SetEnabled("advance", false); err != nil {
		t.Fatal(err)
	}
	return run
}

func TestTheBishopFrameIsParallelAlongAnyStrand(t *testing.T) {
	for _, form := range simd.Available() {
		t.Setenv("TOUSLE_KERNEL", form.String())
		random, run := rand.New(rand.NewPCG(3, 4)), posed(t, 200)
		bishop, twist := vec.QuatIdent(), float32(0)
		want := []components.Frame{{Bishop: bishop, Material: bishop}}
		for i := 1; i < 200; i++ {
			sin, cos := math.Sincos(7 * random.Float64())
			axis, angle := bishop.Rotate(vec.Vec3{float32(cos), float32(sin), 0}), 2*random.Float32()
			bishop, twist = vec.QuatRotate(angle, axis).Mul(bishop).Normalize(), twist+5*random.Float32()-2
			run.Poses[i].Rotation = bishop.Mul(vec.QuatRotate(twist, z))
			want = append(want, components.Frame{Bishop: bishop, Curvature: axis.Mul(2 * float32(math.Tan(float64(angle)/2))), Twist: twist, Material: run.Poses[i].Rotation})
		}
		run.Step(vec.QuatIdent())
		for i, got := range run.Frames {
			if got.Bishop.Rotate(x).Sub(want[i].Bishop.Rotate(x)).Len() > 1e-3 || got.Curvature.Sub(want[i].Curvature).Len() > 1e-3 ||
				math.Abs(float64(got.Twist-want[i].Twist)) > 1e-3 || got.Material != want[i].Material {
				t.Fatalf("%v, segment %d: got %v, want %v", form, i, got, want[i])
			}
		}
	}
}

func TestARoundTripInTimeTurnsTheBishopFrameByTheSolidAngle(t *testing.T) {
	const tilt, steps = 0.6, 400
	run := posed(t, 2)
	for step := range steps + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(step) / steps)
		rotation := vec.QuatRotate(tilt, vec.Vec3{float32(cos), float32(sin), 0})
		run.Poses[0].Rotation, run.Poses[1].Rotation = rotation, rotation
		run.Step(vec.QuatIdent())
	}
	// The material frame is back where it was, so the twist is all holonomy.
	if got, want := float64(run.Frames[1].Twist), -2*math.Pi*(1-math.Cos(tilt)); math.Abs(got-want) > 1e-3 {
		t.Errorf("the twist is %g, want %g", got, want)
	}
}

func TestFramesStayFiniteAtAFoldAndAfterNaN(t *testing.T) {
	run := posed(t, 3)
	run.Poses[1].Rotation, run.Frames[0].Bishop.W = vec.Quat{V: x}, float32(math.NaN())
	run.Step(vec.QuatIdent())
	for i, frame := range run.Frames {
		if !frame.Curvature.Finite() || !(frame.Bishop.Rotate(z).Sub(frame.Material.Rotate(z)).Len() < 1e-5) || frame.Twist*0 != 0 {
			t.Errorf("segment %d has the frame %v", i, frame)
		}
	}
}
