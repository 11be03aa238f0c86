package engine_test

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/engine"
)

// Height and Speed are components: any type can be one.
type (
	Height float64 // m
	Speed  float64 // m/s
)

// Fall is a system. It resolves its handles once, and its exported fields are its settings.
type Fall struct {
	Gravity float64 // m/s²

	heights engine.Map[Height]
	speeds  engine.Map[Speed]
	falling *engine.Filter
	clock   *engine.Clock
}

func (s *Fall) Initialize(w *engine.World) error {
	s.heights, s.speeds = engine.NewMap[Height](w), engine.NewMap[Speed](w)
	s.falling, s.clock = engine.NewFilter(w).With(s.heights, s.speeds), engine.NewResource[engine.Clock](w).Get()
	return nil
}

func (s *Fall) Update(*engine.World) {
	for q := s.falling.Query(); q.Next(); {
		speed := s.speeds.At(&q)
		*speed -= Speed(s.Gravity * s.clock.Step)
		*s.heights.At(&q) += Height(float64(*speed) * s.clock.Step)
	}
}

func (s *Fall) Finalize(*engine.World) {}

func Example() {
	w := engine.NewWorld()
	heights, stone := engine.NewMap[Height](w), w.NewEntity()
	heights.Set(stone, 10)
	engine.NewMap[Speed](w).Set(stone, 0)

	schedule := engine.NewSchedule(w, []engine.Stage{"Move"}, nil)
	err := schedule.Add("Move", "fall", &Fall{Gravity: 9.81})
	for range 60 {
		err = errors.Join(err, schedule.Step())
	}
	fmt.Printf("%.1f m after a second; %v\n", *heights.Get(stone), err)
	// Output: 5.0 m after a second; <nil>
}

func ExampleFilter_Without() {
	w := engine.NewWorld()
	heights, speeds := engine.NewMap[Height](w), engine.NewMap[Speed](w)
	shelf, stone := w.NewEntity(), w.NewEntity()
	heights.Set(shelf, 2)
	heights.Set(stone, 10)
	speeds.Set(stone, -1)

	for q := engine.NewFilter(w).With(heights).Without(speeds).Query(); q.Next(); {
		fmt.Println(q.Entity() == shelf, *heights.At(&q))
	}
	// Output: true 2
}

// A table keeps its entities' components in dense columns, which a loop reads as slices.
func ExampleWorld_RemoveBatch() {
	w := engine.NewWorld()
	heights, drops := engine.NewMap[Height](w), w.NewTable(w.NewEntity())
	if _, err := w.NewBatch(drops, 6); err != nil {
		panic(err)
	}
	copy(heights.Attach(drops), []Height{0, 1, 2, 3, 4, 5})

	err := w.RemoveBatch(drops, 0, 2)
	fmt.Println(heights.Column(drops), err)
	// Output: [4 5 2 3] <nil>
}

func ExampleClock_Advance() {
	clock := engine.Clock{Step: 0.01, MaxSteps: 4}
	for _, frame := range []float64{0.004, 0.021, 1} {
		fmt.Printf("%d steps, and %.1f of the next\n", clock.Advance(frame), clock.Alpha())
	}
	// Output:
	// 0 steps, and 0.4 of the next
	// 2 steps, and 0.5 of the next
	// 4 steps, and 0.5 of the next
}

func ExampleWorkers_Run() {
	workers := engine.NewWorld().Workers()
	workers.SetCount(2)
	defer workers.SetCount(1)

	squares := make([]int, 5)
	workers.Run(len(squares), func(_, i int) { squares[i] = i * i })
	fmt.Println(squares)
	// Output: [0 1 4 9 16]
}

// The second world stands for a later release, in which the type and its field have other names.
func ExampleStoreAs() {
	type Static struct{ Coulombs float32 }
	engine.StoreAs[Static]("mymod.Static")
	w := engine.NewWorld()
	e := w.NewEntity()
	engine.NewMap[Static](w).Set(e, Static{2})
	saved, _ := w.AppendSnapshot(nil)

	type Electricity struct {
		Charge float32 `stored:"Coulombs"`
	}
	engine.StoreAs[Electricity]("mymod.Static")
	later := engine.NewWorld()
	electricity := engine.NewMap[Electricity](later)
	dropped, err := later.Restore(saved)
	fmt.Println(electricity.Get(e).Charge, dropped, err)
	// Output: 2 [] <nil>
}
