package wisps

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/engine/vec/vec64"
)

func RandomVec(random *rand.Rand, size float64) vec64.Vec {
	return vec64.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Mul(size)
}

func TestNearestPointsAgreeWithSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 300 {
		offset, a, b := RandomVec(random, 1), RandomVec(random, 1), RandomVec(random, 1)
		switch i % 5 {
		case 0:
			b = a.Mul(random.NormFloat64())
		case 1:
			b = a.Add(RandomVec(random, 0.001))
		case 2:
			b = vec64.Vec{}
		}
		want := math.Inf(1)
		for u := -1.0; u < 1.001; u += 0.01 {
			for v := -1.0; v < 1.001; v += 0.01 {
				want = min(want, offset.AddMul(a, u).AddMul(b, -v).Len())
			}
		}
		if u, v, gap := nearest(offset, a, b); !(gap.Len() < want+1e-3 && math.Abs(u) < 1+1e-9 && math.Abs(v) < 1+1e-9) {
			t.Errorf("case %d: %v apart at %v and %v, but sampling finds %v", i, gap.Len(), u, v, want)
		}
	}
}

// CheckPairs compares the pairs of the last step with those that brute force finds within a reach.
func (s *System) CheckPairs(t *testing.T, reach float64) {
	found := map[[2]int32]int{}
	for _, pairs := range s.search.batches {
		for _, p := range pairs {
			found[[2]int32{min(p.a, p.b), max(p.a, p.b)}]++
		}
	}
	want := 0
	for i, a := range s.index.unsorted {
		for _, b := range s.index.unsorted[i+1:] {
			if _, _, gap := nearest(a.middle.Sub(b.middle), a.half, b.half); a.strand != b.strand && gap.Len() < reach {
				want++
				if n := found[[2]int32{a.row, b.row}]; n != 1 {
					t.Errorf("segments %d and %d overlap, and are listed %d times", a.row, b.row, n)
				}
			}
		}
	}
	if len(found) != want || want < 200 {
		t.Errorf("%d pairs are listed, and %d overlap", len(found), want)
	}
}
