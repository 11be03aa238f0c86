package mods_test

import (
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

// Record is the highest speed that a strand's tip has had.
type Record struct{ Speed float32 }

// Speedometer keeps a Record on each strand.
type Speedometer struct {
	heads   *components.Heads
	records engine.Map[Record]
}

func (s *Speedometer) Initialize(w *engine.World) error {
	s.heads, s.records = components.NewHeads(w), engine.NewMap[Record](w)
	return nil
}

func (s *Speedometer) Update(*engine.World) {
	for _, head := range s.heads.Awake() {
		records, n := s.records.Attach(head.Hair.Strands), head.Hair.PerStrand
		for strand := range head.Strands {
			tip := head.Motions[strand*n+n-1]
			records[strand].Speed = max(records[strand].Speed, tip.Velocity.Len())
		}
	}
}

func (s *Speedometer) Finalize(*engine.World) {}

func Example_component() {
	world, _ := lock(nil)
	defer world.Close()
	check(world.Schedule().AddAfter(components.Advance, "speedometer", &Speedometer{}))
	run(world, 1)

	records := engine.NewMap[Record](world.Engine())
	q := engine.NewFilter(world.Engine()).With(records).Query()
	for q.Next() {
		fmt.Println(records.At(&q).Speed > 0.1)
	}
	// Output:
	// true
	// true
	// true
}
