package kdtree

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"pgregory.net/rapid"
)

type cloud struct {
	Tree
	points  []vec.Vec3
	order   Order
	workers engine.Workers
}

func newCloud(seed uint64, n int, size vec.Vec3) *cloud {
	random, c := rand.New(rand.NewPCG(seed, 1)), &cloud{points: make([]vec.Vec3, n)}
	for i := range c.points {
		c.points[i] = vec.Vec3{random.Float32() * size[0], random.Float32() * size[1], random.Float32() * size[2]}
	}
	c.Form = slices.Max(simd.Available())
	return c
}

func (c *cloud) load(first, end int) {
	for slot := first; slot < end; slot++ {
		p := c.points[c.order.Points[slot]]
		c.Leaves[slot/Width].Set(slot%Width, p[0], p[1], p[2])
	}
}

func (c *cloud) update(radius float32) { c.Update(&c.workers, &c.order, len(c.points), radius, c.load) }

func (c *cloud) jiggle(seed uint64, by float32) {
	random := rand.New(rand.NewPCG(seed, 2))
	for i := range c.points {
		c.points[i] = c.points[i].Add(vec.Vec3{random.Float32() - 0.5, random.Float32() - 0.5, random.Float32() - 0.5}.Mul(by))
	}
}

// check compares the neighbours of the points of every so many leaves with those that brute force finds.
func (c *cloud) check(t rapid.TB, radius float32, every int) {
	for i, point := range slices.Sorted(slices.Values(c.order.Points)) {
		if int(point) != i {
			t.Fatalf("point %d is missing from the order", i)
		}
	}
	for leaf := 0; leaf < len(c.Leaves); leaf += every {
		visited := 0
		done := []int{0, leaf / 2, leaf, len(c.Leaves)}[leaf%4] * Width
		c.Each(0, leaf, done, func(slot int, near []int32) {
			all := slices.Clone(near)
			for seen := done; seen < slot; seen++ {
				all = append(all, int32(seen))
			}
			slices.Sort(all)
			if visited++; !slices.IsSorted(near) || len(slices.Compact(slices.Clone(all))) != len(all) {
				t.Fatalf("slot %d: the slots %v do not rise, or are done from %d on", slot, near, done)
			}
			c.checkPoint(t, c.order.Points[slot], all, radius)
		})
		if visited != min(Width, len(c.points)-leaf*Width) {
			t.Fatalf("leaf %d: %d points were visited", leaf, visited)
		}
		for half := range 2 {
			near := slices.Clone(c.Near(0, leaf)[half])
			if !slices.IsSorted(near) || len(slices.Compact(slices.Clone(near))) != len(near) || !slices.Equal(near, c.Again(0, leaf)[half]) {
				t.Fatalf("leaf %d: the slots %v do not rise, or differ the second time", leaf, near)
			}
			first := min(leaf*Width+half*Half, len(c.points))
			for _, i := range c.order.Points[first:min(first+Half, len(c.points))] {
				c.checkPoint(t, i, near, radius)
			}
		}
	}
}

func (c *cloud) checkPoint(t rapid.TB, i int32, near []int32, radius float32) {
	for slot, j := range c.order.Points {
		if gap := c.points[i].Sub(c.points[j]); gap.Dot(gap) < radius*radius*0.9999 {
			if _, found := slices.BinarySearch(near, int32(slot)); !found {
				t.Fatalf("point %d misses its neighbour %d", i, j)
			}
		}
	}
}

func TestNeighboursAgreeWithBruteForceAsPointsMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SampledFrom([]float32{0, 0.01, 1, 1, 5})
		size := vec.Vec3{sizes.Draw(t, "x"), sizes.Draw(t, "y"), sizes.Draw(t, "z")}
		c := newCloud(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 600).Draw(t, "points"), size)
		c.Form = rapid.SampledFrom(simd.Available()).Draw(t, "form")
		c.Whole = rapid.Bool().Draw(t, "whole")
		radius := rapid.Float32Range(0.01, 1).Draw(t, "radius")
		for step, by := range []float32{0, 0.02, 0.02, 0.3, 5} {
			c.Hurried = rapid.Bool().Draw(t, "hurried")
			c.jiggle(uint64(step), by*radius)
			c.update(radius)
			c.check(t, radius, 3)
		}
	})
}

func TestDeepAndCrowdedTreesAgreeWithBruteForce(t *testing.T) {
	for _, radius := range []float32{0.05, 0.6} { // at 0.6, more leaves are near than a list holds
		c := newCloud(1, 9001, vec.Vec3{1, 1, 1})
		c.update(radius)
		c.check(t, radius, 47)
	}
}

func TestSmallMotionsReuseTheOrderAndTheLists(t *testing.T) {
	const radius = 0.1
	c := newCloud(2, 4000, vec.Vec3{1, 1, 1})
	for _, step := range []struct {
		by              float32
		sorts, listings int
	}{{0, 1, 1}, {0.002, 1, 1}, {0.002, 1, 1}, {0.02, 1, 2}, {0.3, 2, 3}} {
		c.jiggle(uint64(c.Listings), step.by)
		if c.update(radius); c.Sorts != step.sorts || c.Listings != step.listings {
			t.Errorf("after a move of %v: %d sorts and %d listings, want %d and %d", step.by, c.Sorts, c.Listings, step.sorts, step.listings)
		}
	}
}

func TestLeavesAreCompact(t *testing.T) {
	c := newCloud(3, 8000, vec.Vec3{1, 1, 1})
	c.update(0.096) // 30 neighbours
	total := 0
	for leaf := range c.Leaves {
		total += len(c.Near(0, leaf)[1])
	}
	// A cube of 8 points, widened by the radius, holds about 140.
	if mean := total / len(c.Leaves); mean > 140 {
		t.Errorf("half a leaf has %d candidates", mean)
	}
}

func TestOrderIsTheSameForAnyWorkerCount(t *testing.T) {
	one, three := newCloud(4, 5000, vec.Vec3{1, 2, 1}), newCloud(4, 5000, vec.Vec3{1, 2, 1})
	three.workers.SetCount(3)
	defer three.workers.SetCount(1)
	one.update(0.1)
	three.update(0.1)
	if !slices.Equal(one.order.Points, three.order.Points) {
		t.Error("the orders differ")
	}
}

func BenchmarkSort(b *testing.B) {
	c := newCloud(5, 8192, vec.Vec3{1, 1, 1})
	for b.Loop() {
		c.order.Invalidate()
		c.update(0.096)
	}
}

func BenchmarkRefitAndSearch(b *testing.B) {
	c := newCloud(5, 8192, vec.Vec3{1, 1, 1})
	for b.Loop() {
		c.update(0.096)
		for leaf := range c.Leaves {
			c.Near(0, leaf)
		}
	}
}
