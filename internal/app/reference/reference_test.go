package reference

import (
	"math"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

func started(t testing.TB, workers int) *Scene {
	t.Helper()
	s, err := New(Guides, Segments, workers)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.World.Close)
	for range 30 {
		if err := s.Step(); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func count[T components.Particle | components.AirParticle](w *engine.World) (n int) {
	q := engine.NewFilter(w).With(engine.NewMap[T](w)).Query()
	for q.Next() {
		n++
	}
	return n
}

func TestTheSceneIsAsLargeAsItsFiguresClaim(t *testing.T) {
	s := started(t, 1)
	w := s.World.Engine()
	head := components.NewHeads(w).Awake()[0]
	got := [...]int{len(head.Roots), len(head.Poses), len(head.Body.Solids), count[components.Particle](w), count[components.AirParticle](w)}
	if want := [...]int{1024, 16384, 8, 8192, 2048}; got != want {
		t.Errorf("guides, segments, colliders, hair and air particles are %v, want %v", got, want)
	}
	for strand := range head.Roots {
		if length := head.Predicted[(strand+1)*Segments-1].Reach; math.Abs(float64(length)-Length) > 0.001 {
			t.Fatalf("strand %d is %g m long", strand, length)
		}
	}
	if mean, err := s.Neighbours(); err != nil || mean < 26 || mean > 36 {
		t.Errorf("a particle has %.1f neighbours, want about 30; error %v", mean, err)
	}
}

func TestAStepAllocatesNothing(t *testing.T) {
	for _, workers := range []int{1, 2} {
		s := started(t, workers)
		if allocations := testing.AllocsPerRun(20, func() { _ = s.Step() }); allocations != 0 {
			t.Errorf("with %d workers, a step makes %g allocations", workers, allocations)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	s := started(b, 1)
	b.ReportAllocs()
	for b.Loop() {
		if err := s.Step(); err != nil {
			b.Fatal(err)
		}
	}
}
