package play

import (
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/internal/compute/f32"
)

// closeIn takes a tool and lets the camera come close, without the game's time passing.
func (g *game) closeIn(tool input.Action) {
	g.t.Helper()
	g.press(tool)
	g.Paused = true
	g.wait(input.State{}, 2)
	g.Paused = false
	_, err := g.Render(64, 36)
	g.check(err)
}

// pixel returns the pixel that is some metres to the right of the head and above it.
func (g *game) pixel(right, up float32) [2]float32 {
	view := g.Screen()
	project := view.Projector()
	head, _ := g.Player.Focus()
	at, depth := project.Pixel(head)
	return [2]float32{at[0] + right*project.PixelsPerMetre(depth), at[1] - up*project.PixelsPerMetre(depth)}
}

// drag moves the tool in a straight line with the button down, and leaves it down.
func (g *game) drag(also input.Set, x0, y0, x1, y1 float32, frames int) {
	g.t.Helper()
	for i := range frames + 1 {
		t := float32(i) / float32(frames)
		g.frame(input.State{Held: input.Of(input.Use) | also, Cursor: g.pixel(x0+(x1-x0)*t, y0+(y1-y0)*t)}, 1.0/60)
	}
}

// sweep is a drag so quick that it falls between two frames.
func (g *game) sweep(also input.Set, x0, y0, x1, y1 float32) {
	g.t.Helper()
	g.drag(also, x0, y0, x1, y1, 1)
	g.press()
}

// length returns the mean groomed length of the strands.
func (g *game) length() (sum float32) {
	head := g.head()
	for row, segment := range head.Groomed {
		from := head.Strands[row/head.Hair.PerStrand].Origin
		if row%head.Hair.PerStrand > 0 {
			from = head.Groomed[row-1].End
		}
		sum += segment.End.Sub(from).Len()
	}
	return sum / float32(len(head.Strands))
}

// extent returns the box around the hair, in metres to the right of the head and above it as the camera sees.
func (g *game) extent() (lo, hi vec.Vec3) {
	right := g.Camera.Ground([2]float32{1, 0})
	for _, pose := range g.head().Poses {
		p := vec.Vec3{pose.End.Dot(right), pose.End[1]}
		lo, hi = lo.Min(p), hi.Max(p)
	}
	return lo, hi
}

func (g *game) pins() (held int) {
	for _, pin := range g.head().Pins {
		if pin.Strength > 0 {
			held++
		}
	}
	return held
}

// fromBehind starts a game with the camera level behind the head.
func fromBehind(t *testing.T, tool input.Action) *game {
	t.Helper()
	g := start(t, smallScene)
	g.Camera.Yaw, g.Camera.Pitch = g.Player.Heading+f32.Turn/2, 0
	g.closeIn(tool)
	return g
}

func TestScissorsCutWhereTheyPassAndRegrowingUndoesIt(t *testing.T) {
	g := fromBehind(t, input.Scissors)
	whole := g.length()
	if g.sweep(0, -0.4, 0.3, 0.4, 0.3); g.length() != whole {
		t.Error("a cut through thin air shortened the hair")
	}
	g.sweep(0, -0.3, -0.14, 0.3, -0.14)
	head, level := g.head(), 0
	for tip := head.Hair.PerStrand - 1; tip < len(head.Poses); tip += head.Hair.PerStrand {
		if f32.Abs(head.Poses[tip].End[1]+0.14) < 0.025 {
			level++
		}
	}
	if level < len(head.Strands)*3/4 {
		t.Errorf("%d of %d tips are at the height of the cut", level, len(head.Strands))
	}
	if g.press(input.Regrow); f32.Abs(g.length()-whole) > 1e-5 {
		t.Errorf("regrown hair is %v m long, not %v", g.length(), whole)
	}
}

func TestTheCombDragsHairAndGrabsALockWithoutStretchingIt(t *testing.T) {
	g := fromBehind(t, input.Comb)
	checkComb(t, g)
	g.rows = 60
	g.wait(input.State{}, 1.5)
	if idle := g.head().Hair.Idle; idle < len(g.head().Strands)/2 {
		t.Fatalf("in a tiny window, only %d strands are left out of the simulation", idle)
	}
	checkComb(t, g)
}

func checkComb(t *testing.T, g *game) {
	t.Helper()
	_, rest := g.extent()
	g.drag(0, 0, -0.2, 0.3, -0.15, 20)
	if _, hi := g.extent(); hi[0] < rest[0]+0.04 {
		t.Errorf("combed hair reaches %v m to the right, and %v at rest", hi[0], rest[0])
	}
	g.wait(input.State{}, 1.5)

	g.drag(input.Of(input.Alternate), 0, -0.2, -0.9, 0.6, 40)
	g.drag(input.Of(input.Alternate), -0.9, 0.6, -0.9, 0.6, 6)
	lo, hi := g.extent()
	if !g.Tools.Holding() || lo[0] < -0.55 || lo[0] > -0.2 || hi[1] < 0.11 {
		t.Errorf("a lock pulled far up and to the left spans %v to %v", lo, hi)
	}
	head := g.head()
	for row, pin := range head.Pins {
		if pin.Strength == 0 {
			continue
		}
		end := head.Poses[row].End
		if miss := head.Anchor.ToLocal(pin.Target).Sub(end).Len(); miss > 0.02 {
			t.Errorf("a held end is %v m from the hand", miss)
		}
		is, was := end.Sub(head.Poses[row-1].End).Len(), head.Groomed[row].End.Sub(head.Groomed[row-1].End).Len()
		if f32.Abs(is/was-1) > 1e-3 {
			t.Errorf("a held segment of %v m is %v m long", was, is)
		}
	}
	if g.press(); g.pins() != 0 || g.head().Hair.Resets != 0 {
		t.Errorf("after letting go, %d pins hold and %d strands were reset", g.pins(), g.head().Hair.Resets)
	}
}

func TestTheDryerBlowsHairAwayFromItself(t *testing.T) {
	g := fromBehind(t, input.Dryer)
	_, rest := g.extent()
	g.drag(0, -0.35, -0.15, -0.35, -0.15, 40)
	if _, hi := g.extent(); hi[0] < rest[0]+0.05 {
		t.Errorf("dried from the left, hair reaches %v m to the right, and %v at rest", hi[0], rest[0])
	}
}

func TestHairIsPlantedAndPluckedOnTheScalpOnly(t *testing.T) {
	g := fromBehind(t, input.Planter)
	count := func() int { return len(g.head().Strands) }
	full := count()
	g.sweep(0, 0.3, 0.2, 0.3, 0.2)
	if g.sweep(0, 0.05, -0.3, 0.05, -0.3); count() != full {
		t.Errorf("clicks on the air and on the back planted %d strands", count()-full)
	}
	g.drag(input.Of(input.Alternate), -0.04, 0.04, 0.04, 0.04, 8)
	if count() >= full {
		t.Fatal("nothing was plucked")
	}
	bald := count()
	if g.drag(0, -0.04, 0.04, 0.04, 0.04, 8); count() < full {
		t.Errorf("of %d strands, %d were left and %d are there after planting", full, bald, count())
	}
	before := count()
	g.drag(0, 0, -0.02, 0, -0.02, 10)
	if grown := count() - before; grown < 1 || grown > 10 || g.problem() != "" {
		t.Errorf("a long click planted %d strands; %s", grown, g.problem())
	}
}
