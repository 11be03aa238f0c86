package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tousle/tousle/engine"
)

// scribe writes what happens to it into a log.
type scribe struct {
	name   string
	log    *strings.Builder
	access engine.Access
	err    error
}

func (s *scribe) Initialize(*engine.World) error { s.log.WriteString("+" + s.name); return s.err }
func (s *scribe) Update(*engine.World)           { s.log.WriteString(s.name) }
func (s *scribe) Finalize(*engine.World)         { s.log.WriteString("-" + s.name) }
func (s *scribe) Access() engine.Access          { return s.access }

func newSchedule() (*engine.Schedule, *strings.Builder) {
	return engine.NewSchedule(engine.NewWorld(), []engine.Stage{"Early", "Late"}, []engine.Stage{"Draw"}), &strings.Builder{}
}

func TestSystemsRunInTheOrderOfTheirStages(t *testing.T) {
	s, log := newSchedule()
	system := func(name string) *scribe { return &scribe{name: name, log: log} }
	expect := func(want string, errs ...error) {
		t.Helper()
		if err := errors.Join(errs...); err != nil || log.String() != want {
			t.Errorf("got %q and %v, want %q", log, err, want)
		}
		log.Reset()
	}
	expect("+a+b+c+d+eabcd", s.Add("Draw", "e", system("e")), s.Add("Late", "d", system("d")), s.AddAfter("Early", "c", system("c")),
		s.Add("Early", "b", system("b")), s.AddBefore("Early", "a", system("a")), s.Step())
	expect("e", s.Frame())
	expect("-b-d+xax", s.Replace("b", system("x")), s.Remove("d"), s.SetEnabled("c", false), s.Step())
	s.Finalize()
	expect("-e-c-x-a")
}

func TestAMistakeInAScheduleIsNamed(t *testing.T) {
	heights := []engine.Type{engine.TypeOf[height]()}
	with := func(s *engine.Schedule, accesses ...engine.Access) error {
		for i, access := range accesses {
			_ = s.Add("Early", string(rune('a'+i)), &scribe{log: &strings.Builder{}, access: access})
		}
		return s.Step()
	}
	for want, mistake := range map[string]func(*engine.Schedule) error{
		`no stage "Soon"; the stages are [Early Late Draw]`: func(s *engine.Schedule) error { return s.Add("Soon", "a", &scribe{}) },
		`"a": it is nil`: func(s *engine.Schedule) error { return s.Add("Early", "a", nil) },
		`the name is taken`: func(s *engine.Schedule) error {
			return errors.Join(s.Add("Early", "a", &scribe{}), s.Add("Late", "a", &scribe{}))
		},
		`remove system "a": there is none`: func(s *engine.Schedule) error { return s.Remove("a") },
		`initialize system "a": no fuel`: func(s *engine.Schedule) error {
			return errors.Join(s.Add("Early", "a", &scribe{log: &strings.Builder{}, err: errors.New("no fuel")}), s.Step())
		},
		`"a" in Early needs engine_test.height, which no system writes`: func(s *engine.Schedule) error { return with(s, engine.Access{Reads: heights}) },
		`which "b" writes later`: func(s *engine.Schedule) error {
			return with(s, engine.Access{Reads: heights}, engine.Access{Writes: heights})
		},
		`"c" in Early adds to engine_test.height after "b" has read it`: func(s *engine.Schedule) error {
			return with(s, engine.Access{Writes: heights}, engine.Access{Reads: heights}, engine.Access{Adds: heights})
		},
	} {
		s, _ := newSchedule()
		if err := mistake(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheClockGivesTheSameStepsAtAnyFrameRate(t *testing.T) {
	for _, fps := range []float64{20, 30, 60, 144, 240} {
		clock, steps := engine.Clock{Step: 1.0 / 60, MaxSteps: 4}, 0
		for range int(10 * fps) {
			steps += clock.Advance(float64(float32(1 / fps)))
		}
		if steps != 600 {
			t.Errorf("10 s at %g fps gave %d steps", fps, steps)
		}
	}
	clock := engine.Clock{Step: 1.0 / 60, MaxSteps: 4}
	for dt, want := range map[float64]int{0: 0, -1: 0, 2: 4, math.Inf(1): 4, math.NaN(): 0} {
		if got := clock.Advance(dt); got != want || clock.Alpha() != 0 {
			t.Errorf("%g s gave %d steps and left %g, want %d and 0", dt, got, clock.Alpha(), want)
		}
	}
}

func TestWorkersVisitEachIndexOnce(t *testing.T) {
	workers := engine.NewWorld().Workers()
	defer workers.SetCount(1)
	for _, count := range []int{1, 2, 5} {
		workers.SetCount(count)
		for n := range 70 {
			visits, busy := make([]int, n), make([]atomic.Bool, count)
			workers.Run(n, func(worker, index int) {
				if !busy[worker].Swap(true) {
					visits[index]++
				}
				busy[worker].Store(false)
			})
			for index, got := range visits {
				if got != 1 {
					t.Fatalf("%d workers, %d indices: index %d was visited %d times", count, n, index, got)
				}
			}
		}
	}
}

func TestWorkersFinishLoopsThatStallAndLoopsThatAreFarApart(t *testing.T) {
	workers := engine.NewWorld().Workers()
	defer workers.SetCount(1)
	workers.SetCount(3)
	random := rand.New(rand.NewPCG(1, 1))
	for loop := range 200 {
		slow, visits := random.IntN(12), make([]int, 6)
		workers.Run(len(visits), func(_, index int) {
			if time.Sleep(20 * time.Microsecond); index == slow {
				time.Sleep(time.Millisecond)
			}
			visits[index]++
		})
		if slices.Min(visits) != 1 || slices.Max(visits) != 1 {
			t.Fatalf("loop %d returned with these visits: %v", loop, visits)
		}
		time.Sleep(time.Duration(random.IntN(3)) * 100 * time.Microsecond)
	}
}
