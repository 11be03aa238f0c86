package assets

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

const (
	lloydIterations = 6
	rivals          = 8  // of each mean, itself included
	samplesPerGuide = 16 // k-means looks at no more strands than this for each guide
	minSamples      = 4096
	smallGroom      = 64 // a groom of fewer strands, all of them guides, keeps its order

	// In ordering guides, the points past the root count a little, so that both sides of a parting get an early one.
	pastRootWeight = 1.0 / 8
)

// chooseGuides returns up to k strands that stand for them all, in progressive order.
func chooseGuides(groom *Groom, shapes []shape, k int) (chosen []int32) {
	var allowed []int32
	for s, leader := range groom.Follows {
		if int(leader) == s {
			allowed = append(allowed, leader)
		}
	}
	if len(allowed) == 0 {
		allowed = upTo(len(shapes))
	}
	switch {
	case k >= len(allowed) && len(allowed) < smallGroom:
		return allowed
	case k >= len(allowed):
		return progressive(shapes, allowed)
	}
	groups := groom.byGroup(allowed)
	// Each group gets one guide, if there are enough, and the rest go by size. Rounding a running total hands out all.
	each, before := min(k/len(groups), 1), 0
	rest, among := int64(k-each*len(groups)), int64(len(allowed)-each*len(groups))
	for _, places := range groups {
		after := before + len(places) - each
		if count := each + int(rest*int64(after)/among-rest*int64(before)/among); count > 0 {
			chosen = append(chosen, representatives(shapes, pick(allowed, places), count)...)
		}
		before = after
	}
	return progressive(shapes, chosen)
}

// representatives returns k of the strands in all, which it reorders.
func representatives(shapes []shape, all []int32, k int) []int32 {
	if enough := max(samplesPerGuide*k, minSamples); enough < len(all) {
		// Files often list strands in rows, so a fixed stride could pick only a few columns.
		random := rand.NewPCG(1, 1)
		for i := range enough {
			j := i + int(random.Uint64()%uint64(len(all)-i))
			all[i], all[j] = all[j], all[i]
		}
		all = all[:enough]
	}
	return pick(all, kMeans(pick(shapes, all), k))
}

// kMeans runs Lloyd's algorithm and returns, for each of k clusters, the shape that is nearest to its mean.
func kMeans(shapes []shape, k int) []int32 {
	nearest := make([]neighbour, len(shapes))
	splitEvenly(shapes, upTo(len(shapes)), 0, k, nearest)
	means := make([]shape, k)
	for range lloydIterations {
		average(means, shapes, nearest)
		assign(means, shapes, nearest)
	}
	byFit := upTo(len(shapes))
	slices.SortStableFunc(byFit, func(a, b int32) int { return cmp.Compare(nearest[a].distance2, nearest[b].distance2) })
	var chosen, others []int32
	filled := make([]bool, k)
	for _, i := range byFit {
		if cluster := nearest[i].index; filled[cluster] {
			others = append(others, i)
		} else {
			filled[cluster], chosen = true, append(chosen, i)
		}
	}
	// The places of clusters that ran empty go to the strands that fit worst.
	return append(chosen, others[len(others)-(k-len(chosen)):]...)
}

// assign moves each shape to the mean that is nearest. By the triangle inequality, that is no further from its last
// mean than twice as far as the shape is, so a few neighbours of that mean usually settle it.
func assign(means, shapes []shape, nearest []neighbour) {
	const reach = 4.001 // the square of twice, and room for rounding
	tree, listed := newShapeTree(means), min(rivals, len(means))
	around := make([]neighbour, listed*len(means))
	for i := range means {
		tree.nearest(&means[i], around[i*listed:][:listed])
	}
	for i := range shapes {
		s, best := &shapes[i], &nearest[i]
		list := around[int(best.index)*listed:][:listed]
		best.distance2 = s.distance2(&means[best.index])
		limit := reach * best.distance2
		if list[listed-1].distance2 <= limit {
			tree.search(&tree.nodes[0], s, nearest[i:i+1])
			continue
		}
		for ; list[0].distance2 <= limit; list = list[1:] {
			if d := s.distance2(&means[list[0].index]); d < best.distance2 {
				*best = neighbour{list[0].index, d}
			}
		}
	}
}

// splitEvenly starts the clusters from first to first+k as boxes with equal numbers of members.
func splitEvenly(shapes []shape, members []int32, first, k int, nearest []neighbour) {
	if k == 1 {
		for _, i := range members {
			nearest[i].index = int32(first)
		}
		return
	}
	sortAlongWidest(shapes, members)
	cut := int64(len(members)) * int64(k/2) / int64(k)
	splitEvenly(shapes, members[:cut], first, k/2, nearest)
	splitEvenly(shapes, members[cut:], first+k/2, k-k/2, nearest)
}

// average moves each mean that has members to their centre.
func average(means, shapes []shape, nearest []neighbour) {
	sums, counts := make([][len(shape{})]float64, len(means)), make([]float64, len(means))
	for i, n := range nearest {
		counts[n.index]++
		for axis, v := range &shapes[i] {
			sums[n.index][axis] += float64(v)
		}
	}
	for i, count := range counts {
		for axis := 0; axis < len(shape{}) && count > 0; axis++ {
			means[i][axis] = float32(sums[i][axis] / count)
		}
	}
}

// progressive orders guides so that each prefix covers the scalp evenly, starting from the highest root.
func progressive(shapes []shape, guides []int32) []int32 {
	roots, top := pick(shapes, guides), 0
	for i := range roots {
		for axis := 3; axis < len(shape{}); axis++ {
			roots[i][axis] *= pastRootWeight
		}
		if roots[i][1] > roots[top][1] {
			top = i
		}
	}
	return pick(guides, newShapeTree(roots).farthestFirst(int32(top)))
}
