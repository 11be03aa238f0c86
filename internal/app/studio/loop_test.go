package studio

import (
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// drift draws a point that goes on by 1 in each frame, and so never comes back.
type drift struct {
	engine.System
	point []vec.Vec3
	frame float32
}

func (d *drift) Update(*engine.World) { d.point[0][0], d.frame = d.frame, d.frame+1 }

func TestALoopsLastFrameLeadsIntoItsFirst(t *testing.T) {
	const frames = 24
	w, inner := engine.NewWorld(), &drift{point: make([]vec.Vec3, 1), frame: frames / 2}
	engine.NewMap[components.Drawn](w).Set(w.NewEntity(), components.Drawn{Points: inner.point})
	l := &looper{System: inner, frames: frames, recording: true}
	for range frames / 2 {
		l.Update(w)
	}
	l.recording = false
	var shown [frames]float32
	for i := range shown {
		l.Update(w)
		shown[i] = inner.point[0][0]
	}
	for i := range shown {
		if step := shown[(i+1)%frames] - shown[i]; f32.Abs(step) > 2 {
			t.Fatalf("the point leaps by %v after frame %d of %v", step, i, shown)
		}
	}
}
