package engine_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle/engine"
)

type (
	height struct{ Metres float32 }
	label  struct{ Text *int }
	tag    struct{}
)

// TestRandomEditsAgreeWithPlainMaps holds a world to the obvious model of one.
func TestRandomEditsAgreeWithPlainMaps(t *testing.T) {
	random, w := rand.New(rand.NewPCG(1, 1)), engine.NewWorld()
	heights, labels, tags := engine.NewMap[height](w), engine.NewMap[label](w), engine.NewMap[tag](w)
	table := w.NewTable(engine.Entity{})
	heights.Attach(table)
	var all []engine.Entity
	alive, wantHeight, wantLabel, wantTag := map[engine.Entity]bool{}, map[engine.Entity]float32{}, map[engine.Entity]int{}, map[engine.Entity]bool{}
	forget := func(e engine.Entity) {
		delete(alive, e)
		delete(wantHeight, e)
		delete(wantLabel, e)
		delete(wantTag, e)
	}
	for step := range 1500 {
		e := w.NewEntity()
		all, alive[e] = append(all, e), true
		switch e = all[max(0, len(all)-1-random.IntN(300))]; random.IntN(7) {
		case 0:
			first, _ := w.NewBatch(table, random.IntN(9))
			for row := first; row < w.Len(table); row++ {
				e = w.EntityAt(table, row)
				all, alive[e], wantHeight[e] = append(all, e), true, 0
			}
		case 1:
			first := random.IntN(w.Len(table) + 1)
			n := random.IntN(min(6, w.Len(table)-first) + 1)
			for row := range n {
				forget(w.EntityAt(table, first+row))
			}
			if err := w.RemoveBatch(table, first, n); err != nil {
				t.Fatal(err)
			}
		case 2:
			if err := w.RemoveEntity(e); err == nil {
				forget(e)
			} else if errors.Is(err, engine.ErrStale) == alive[e] {
				t.Fatalf("removing a live entity (%v) gave %v", alive[e], err)
			}
		case 3, 4:
			if heights.Set(e, height{float32(step)}) != nil && labels.Set(e, label{&step}) != nil {
				wantHeight[e], wantLabel[e] = float32(step), step
			}
		case 5:
			if heights.Remove(e) {
				delete(wantHeight, e)
			}
		default:
			if tags.Set(e, tag{}) != nil {
				wantTag[e] = true
			}
		}
		if step%50 > 0 {
			continue
		}
		got, want := map[engine.Entity]float32{}, maps.Clone(wantHeight)
		maps.DeleteFunc(want, func(e engine.Entity, _ float32) bool { return wantTag[e] })
		q := engine.NewFilter(w).With(heights).Without(tags).Query()
		for q.Next() {
			got[q.Entity()] = heights.At(&q).Metres
		}
		if !maps.Equal(got, want) {
			t.Fatalf("step %d: the query found %d entities, want %d", step, len(got), len(want))
		}
		for _, e := range all {
			text, has := wantLabel[e]
			if l := labels.Get(e); w.Alive(e) != alive[e] || has != (l != nil) || has && *l.Text != text {
				t.Fatalf("step %d: entity %v is wrong", step, e)
			}
		}
	}
}

func TestRemovingAGroupKeepsTheOthersInOrder(t *testing.T) {
	w := engine.NewWorld()
	owner := w.NewEntity()
	table, numbers := w.NewTable(owner), engine.NewMap[int](w)
	_, _ = w.NewBatch(table, 9)
	copy(numbers.Attach(table), []int{0, 1, 2, 3, 4, 5, 6, 7, 8})
	last := w.EntityAt(table, 8)
	if err := w.RemoveBatch(table, 0, 3); err != nil {
		t.Fatal(err)
	}
	if _, row, _ := w.Locate(last); row != 2 || !slices.Equal(numbers.Column(table), []int{6, 7, 8, 3, 4, 5}) {
		t.Errorf("the last entity is in row %d of %v", row, numbers.Column(table))
	}
	if w.RemoveBatch(table, 4, 3) == nil || w.RemoveEntity(last) == nil {
		t.Error("rows that are not there, or one row of a table, were removed")
	}

	_ = w.RemoveEntity(owner)
	reused := w.NewTable(engine.Entity{})
	if _, err := w.NewBatch(table, 1); w.Alive(last) || !errors.Is(err, engine.ErrStale) || numbers.Column(reused) != nil {
		t.Errorf("the table outlived its owner: %v", err)
	}
}

func TestAQuerySurvivesRemovalsOnItsWay(t *testing.T) {
	w := engine.NewWorld()
	tags := engine.NewMap[tag](w)
	for range 200 {
		tags.Set(w.NewEntity(), tag{})
	}
	removed := 0
	for before := -1; removed > before; {
		before = removed
		q := engine.NewFilter(w).With(tags).Query()
		for q.Next() {
			if err := w.RemoveEntity(q.Entity()); err != nil {
				t.Fatal(err)
			}
			removed++
		}
	}
	if removed != 200 {
		t.Errorf("removed %d entities of 200", removed)
	}
}

func BenchmarkQueryOverTwoComponents(b *testing.B) {
	type (
		position struct{ X, Y, Z float32 }
		velocity struct{ X, Y, Z float32 }
	)
	const entities = 16384
	w := engine.NewWorld()
	positions, velocities := engine.NewMap[position](w), engine.NewMap[velocity](w)
	for range entities {
		e := w.NewEntity()
		positions.Set(e, position{})
		velocities.Set(e, velocity{1, 2, 3})
	}
	filter := engine.NewFilter(w).With(positions, velocities)
	move := func() {
		q := filter.Query()
		for q.Next() {
			p, v := positions.At(&q), velocities.At(&q)
			p.X, p.Y, p.Z = p.X+v.X, p.Y+v.Y, p.Z+v.Z
		}
	}
	for b.Loop() {
		move()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/entities, "ns/entity")
}
