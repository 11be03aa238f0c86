package figure

import (
	"testing"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

func TestAManeIsSeatedOnTheBackAndStaysThereAsTheHeadTurns(t *testing.T) {
	var mane, tuft assets.Groom
	top := vec.Vec3{0, 0.095, 0}
	tuft.Add(top, top.Mul(2))
	mane.Add(top, top.Mul(2))
	mane.Add(vec.Vec3{0, -0.35, -0.16}, vec.Vec3{0, -0.35, -0.26})
	if Seat(&tuft) || !Seat(&mane) || mane.Points[0] != top {
		t.Fatalf("only the roots on the back must move: %v", mane.Points)
	}
	root := mane.Points[2]
	if gap := Slim.distance(root.Add(vec.Vec3{0, HeadHeight, 0})); f32.Abs(gap) > 0.006 || f32.Abs(mane.Points[3].Sub(root).Len()-0.1) > 1e-6 {
		t.Errorf("the strand runs from %v, %g m off the skin, to %v", root, gap, mane.Points[3])
	}
	f := newFigure()
	for range 60 {
		f.Update(1.0/60, State{Look: 1})
	}
	if at := f.ManeBones()[mane.Skin[1].Bones[0]].Point(root); mane.Skin[1].Weights[0] != 1 || f32.Abs(at[0]) > 0.04 {
		t.Errorf("it is skinned %v, and has swung to %v", mane.Skin[1], at)
	}
}
