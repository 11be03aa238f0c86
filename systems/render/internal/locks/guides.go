package locks

import (
	"cmp"
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

const (
	neighbours = 6
	lonely     = 0.05    // m: guides that are further apart have no hair between them
	lockShare  = 0.2     // of guides lead a lock
	maxGuideID = 1 << 22 // a larger one is treated as planted
	maxReach   = 1e3     // m: a groomed point further out is not drawn
)

// guide is what drawing needs to know of a strand.
type guide struct {
	id        int32 // see [components.Strand.Guide]
	seed      uint32
	extent    float32
	length    float32 // m; 0 if its points are not finite
	spacing   float32 // m, between roots around here
	near      [neighbours]int32
	nearCount int
	leader    int32 // the guide that its lock gathers towards
	planted   bool
	atEdge    bool    // it leads fine hairs, and so is at a hairline
	share     float32 // of the ribbons, over that of a usual guide
	followers []int32 // those that it leads
}

// guides describes the groomed strands of a head of hair.
type guides struct {
	all      []guide
	nodes    []vec.Vec3 // root and segment ends, strand after strand
	pieces   int
	rows     []int32 // by guide number; -1 if it is gone
	slots    int     // the number of guides that share out the fibres
	spacing  float32 // m, the mean
	length   float32 // m, the mean
	longest  float32
	shares   float32 // the sum
	rootSpan float32 // m, the diagonal of the bounds of the roots

	roots     []vec.Vec3 // as the neighbours were found for
	sorted    []int32
	followers []int32
	counts    []int32
}

func (g *guides) curve(row int32) []vec.Vec3 {
	return g.nodes[int(row)*(g.pieces+1):][:g.pieces+1]
}

// row returns the strand with a guide number, or -1.
func (g *guides) row(id int32) int32 {
	if id < 0 || int(id) >= len(g.rows) {
		return -1
	}
	return g.rows[id]
}

func (g *guides) read(head *components.Head, followers *components.Followers) {
	n := len(head.Strands)
	g.pieces = head.Hair.PerStrand
	g.all, g.nodes, g.rows = frame.Resize(g.all, n), frame.Resize(g.nodes, n*(g.pieces+1)), g.rows[:0]
	moved := len(g.roots) != n
	g.roots = frame.Resize(g.roots, n)
	g.longest = 0
	for row, strand := range head.Strands {
		g.readStrand(int32(row), strand, head.Groomed[row*g.pieces:][:g.pieces])
		root := g.curve(int32(row))[0]
		moved, g.roots[row] = moved || g.roots[row] != root, root
		g.longest = max(g.longest, g.all[row].length)
	}
	if g.slots = len(g.rows); g.slots == 0 {
		g.slots = n
	}
	if moved {
		g.findNeighbours()
	}
	g.findLeaders()
	g.shareOut(followers)
	g.weigh(len(followers.Guides))
}

// weigh gives guides equal shares of the ribbons, which covers the scalp best, but more to one that leads over twice
// the usual number of followers, as the spine of a braid does. It goes by the counts as groomed, so that plucking one
// guide changes no other.
func (g *guides) weigh(followers int) {
	g.length, g.shares = 0, 0
	for row := range g.all {
		me := &g.all[row]
		me.share = max(float32(1+len(me.followers))*float32(g.slots)/float32(g.slots+followers)-1, 1)
		g.length, g.shares = g.length+me.length*me.share, g.shares+me.share
	}
	g.length /= g.shares
}

func (g *guides) readStrand(row int32, strand components.Strand, groomed []components.Groomed) {
	me, curve := &g.all[row], g.curve(row)
	me.id, me.extent, me.length, curve[0] = strand.Guide, extentOf(&strand), 0, strand.Origin
	for i := range groomed {
		curve[i+1] = groomed[i].End
		me.length += f32.Sqrt(distance2(&curve[i], &curve[i+1]))
	}
	if !(me.length+curve[0].Len() < maxReach) {
		me.length = 0
		clear(curve)
	}

	me.planted = strand.Guide < 0 || strand.Guide >= maxGuideID
	if me.planted {
		me.seed = mix(mix(math.Float32bits(curve[0][0]), math.Float32bits(curve[0][1])), math.Float32bits(curve[0][2]))
		return
	}
	for int(strand.Guide) >= len(g.rows) {
		g.rows = append(g.rows, -1)
	}
	me.seed, g.rows[strand.Guide] = mix(uint32(strand.Guide), 0), row
}

func extentOf(strand *components.Strand) float32 {
	if strand.Extent > 0 {
		return min(strand.Extent, 1000)
	}
	return 1
}

// findNeighbours sweeps the roots along their longest axis. Unlike a tree, that needs no memory for each cut.
func (g *guides) findNeighbours() {
	lo, hi := g.roots[0], g.roots[0]
	g.sorted = frame.Resize(g.sorted, len(g.roots))
	for i, root := range g.roots {
		lo, hi, g.sorted[i] = lo.Min(root), hi.Max(root), int32(i)
	}
	size := hi.Sub(lo)
	axis := slices.Index(size[:], slices.Max(size[:]))
	slices.SortFunc(g.sorted, func(a, b int32) int { return cmp.Or(cmp.Compare(g.roots[a][axis], g.roots[b][axis]), int(a-b)) })
	g.spacing, g.rootSpan = 0, size.Len()
	// On a large body, a few guides stand for much hair.
	reach := max(lonely, min(4*g.rootSpan/f32.Sqrt(float32(len(g.roots))), g.rootSpan/8))
	for at, row := range g.sorted {
		me, root := &g.all[row], &g.roots[row]
		var gaps [neighbours]float32
		limit := reach * reach
		me.nearCount = 0
		for _, step := range [2]int{-1, 1} {
			for i := at + step; i >= 0 && i < len(g.sorted); i += step {
				other := g.sorted[i]
				if along := g.roots[other][axis] - root[axis]; along*along >= limit {
					break
				}
				if gap := distance2(root, &g.roots[other]); gap < limit {
					k := min(me.nearCount, neighbours-1)
					for ; k > 0 && gaps[k-1] > gap; k-- {
						gaps[k], me.near[k] = gaps[k-1], me.near[k-1]
					}
					gaps[k], me.near[k], me.nearCount = gap, other, min(me.nearCount+1, neighbours)
					if me.nearCount == neighbours {
						limit = gaps[neighbours-1]
					}
				}
			}
		}
		me.spacing = 0.004
		if me.nearCount > 0 {
			me.spacing = max(f32.Sqrt(gaps[me.nearCount-1]*math.Pi/float32(me.nearCount+1)), 1e-4)
		}
		g.spacing += me.spacing / float32(len(g.sorted))
	}
}

// apart returns how far two guides get from each other, beyond the gap between their roots.
func (g *guides) apart(a, b int32) float32 {
	p, q := g.curve(a), g.curve(b)
	half := g.pieces / 2
	return f32.Sqrt(max(distance2(&p[half], &q[half]), distance2(&p[g.pieces], &q[g.pieces])/4)) - f32.Sqrt(distance2(&p[0], &q[0]))
}

func (g *guides) findLeaders() {
	leads := func(row int32) bool {
		d := dice(g.all[row].seed + 1)
		return d.unit() < lockShare
	}
	for row := range int32(len(g.all)) {
		me := &g.all[row]
		me.leader = row
		for _, other := range me.near[:me.nearCount] {
			if !leads(me.leader) && leads(other) && g.apart(row, other) < 1.5*me.spacing {
				me.leader = other
			}
		}
	}
}

// shareOut gives each guide its followers. Those of a guide that is gone are left out.
func (g *guides) shareOut(f *components.Followers) {
	g.counts = frame.Resize(g.counts, len(g.all))
	clear(g.counts)
	for i := range f.Guides {
		if row := g.row(f.Guides[i][0]); row >= 0 {
			g.counts[row]++
		}
	}
	g.followers = frame.Resize(g.followers, len(f.Guides))
	rest := g.followers
	for row, count := range g.counts {
		g.all[row].followers, rest = rest[:0:count], rest[count:]
	}
	for i := range f.Guides {
		if row := g.row(f.Guides[i][0]); row >= 0 {
			// A shuffle, since a file may list its strands row by row over the scalp.
			g.all[row].followers = append(g.all[row].followers, int32(i))
			list := g.all[row].followers
			swap := mix(uint32(i), 2) % uint32(len(list))
			list[swap], list[len(list)-1] = list[len(list)-1], list[swap]
		}
	}
	for row := range g.all {
		leadWithUpstream(g.all[row].followers, f)
	}
}

// leadWithUpstream puts first the follower whose root the others flow away from, and second the one whose root is
// furthest to a side of it. Those two cover most of the scalp under the rest, right up to a parting or the hairline.
func leadWithUpstream(list []int32, f *components.Followers) {
	if len(list) < 3 {
		return
	}
	root := func(i int) vec.Vec3 { return f.Points[int(list[i])*f.PerStrand] }
	flow := f.Points[int(list[0])*f.PerStrand+1+f.PerStrand/16].Sub(root(0)).Normalize()
	for place := range 2 {
		best, lowest := place, float32(huge)
		for i := place; i < len(list); i++ {
			from := root(i).Sub(root(0))
			along := from.Dot(flow)
			if score := along - float32(place)*1.5*f32.Sqrt(f32.Abs(from.Dot(from)-along*along)); score < lowest {
				best, lowest = i, score
			}
		}
		list[place], list[best] = list[best], list[place]
	}
}
