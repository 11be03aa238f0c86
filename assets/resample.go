package assets

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// Tolerances of a segment's length, relative to it.
const (
	evenAsGiven  = 1e-3 // a strand this even is copied, so that resampling twice changes nothing
	evenAsChords = 2e-5 // chords this near to their arcs need no correction
	evenAsSolved = 1e-5
)

// Resample fills dst with the ends of equal segments that follow the first part of strand and have that part's
// length. The part is given by extent, from 0 to 1: 1 is the whole strand, and less cuts it. The root stays put.
// dst must not overlap strand. With up to [components.MaxSegments] segments, nothing is allocated.
func Resample(dst, strand []vec.Vec3, extent float32) {
	if len(dst) == 0 || len(strand) == 0 {
		return
	}
	length := arcLength(strand)
	if extent < 1 {
		length *= float64(max(extent, 0))
	} else if len(dst) == len(strand) && even(strand, length/float64(len(dst)-1), evenAsGiven) {
		copy(dst, strand)
		return
	}
	sample(dst, strand, length)
	if each := length / float64(len(dst)-1); !even(dst, each, evenAsChords) {
		restoreLength(dst, each)
	}
}

func arcLength(strand []vec.Vec3) float64 {
	var sum float64
	for i := 1; i < len(strand); i++ {
		sum += float64(strand[i].Sub(strand[i-1]).Len())
	}
	return sum
}

// even reports whether every segment has the given length, within a relative tolerance.
func even(strand []vec.Vec3, each, tolerance float64) bool {
	for i := 1; i < len(strand); i++ {
		if math.Abs(float64(strand[i].Sub(strand[i-1]).Len())-each) > tolerance*each {
			return false
		}
	}
	return true
}

// sample fills dst with points on strand, at equal steps along it from the root to the given length.
func sample(dst, strand []vec.Vec3, length float64) {
	dst[0] = strand[0]
	at, start, end := 0, 0.0, 0.0 // the segment that ends at strand[at] spans start to end
	for i := 1; i < len(dst); i++ {
		want := length * (float64(i) / float64(len(dst)-1))
		for end < want && at < len(strand)-1 {
			at++
			start, end = end, end+float64(strand[at].Sub(strand[at-1]).Len())
		}
		if dst[i] = strand[at]; want < end {
			dst[i] = strand[at-1].Lerp(strand[at], float32((want-start)/(end-start)))
		}
	}
}

// restoreLength gives back the length that chords lose against a curve, by moving the points as little as it can
// with the root held: Newton's method on the length constraints, whose normal equations are tridiagonal. So a
// curl widens a little and keeps its turns and its reach, where stretching each chord would unwind it.
func restoreLength(points []vec.Vec3, each float64) {
	const maxIterations = 12
	type link struct {
		end, tangent vec64.Vec
		upper, push  float64
	}
	var small [components.MaxSegments + 2]link
	links, n := small[:], len(points)-1
	if n+2 > len(links) {
		links = make([]link, n+2)
	}
	root := wide(points[0])
	for i, p := range points {
		links[i].end = wide(p).Sub(root)
	}
	links[0].tangent = vec64.Vec{Y: -1}
	for iteration := 0; ; iteration++ {
		worst := 0.0
		for i := 1; i <= n; i++ {
			edge := links[i].end.Sub(links[i-1].end)
			size := edge.Len()
			if links[i].tangent = links[i-1].tangent; size > 1e-9*each {
				links[i].tangent = edge.Mul(1 / size)
			}
			links[i].push, worst = each-size, max(worst, math.Abs(each-size))
		}
		if worst < evenAsSolved*each || iteration == maxIterations {
			break
		}
		for i := 1; i <= n; i++ {
			pivot, lower := 1.0, 0.0
			if i > 1 {
				lower = -links[i-1].tangent.Dot(links[i].tangent)
				pivot = 2 - lower*links[i-1].upper
			}
			links[i].upper = -links[i].tangent.Dot(links[i+1].tangent) / pivot
			links[i].push = (links[i].push - lower*links[i-1].push) / pivot
		}
		for i := n; i >= 1; i-- {
			this, next := &links[i], &links[i+1]
			this.push -= this.upper * next.push
			this.end = this.end.AddMul(this.tangent, this.push).AddMul(next.tangent, -next.push)
		}
	}
	for i := 1; i <= n; i++ {
		root = root.AddMul(links[i].tangent, each)
		points[i] = root.Vec3()
	}
}

func wide(p vec.Vec3) vec64.Vec { return vec64.FromVec3(&p) }

// keptByChords is the least share of a strand's length that its chords must have for its curl to count as
// resolved. A circle reaches it with about six chords to a turn.
const keptByChords = 0.95

// resolves reports whether so many segments can follow the strand. scratch needs room for their points.
func resolves(strand []vec.Vec3, segments int, scratch []vec.Vec3) bool {
	length := arcLength(strand)
	sample(scratch[:segments+1], strand, length)
	return arcLength(scratch[:segments+1]) >= keptByChords*length
}
