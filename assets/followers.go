package assets

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// bind makes a follower of every strand that is no guide, and shares the groom out among the guides.
func (g *Guides) bind(groom *Groom, shapes []shape, chosen []int32) {
	isGuide, shares := make([]bool, groom.Len()), make([]float64, len(chosen))
	for i, s := range chosen {
		isGuide[s], shares[i] = true, 1
	}
	total := float64(len(chosen))
	if count := groom.Len() - len(chosen); count > 0 {
		f, n, finder := &g.Followers, followerPoints(groom, g.Segments), newGuideFinder(groom, shapes, chosen)
		f.PerStrand, f.Points = n, make([]vec.Vec3, count*n)
		f.Guides, f.Weights = make([][3]int32, 0, count), make([][3]float32, 0, count)
		for s := range shapes {
			if isGuide[s] {
				continue
			}
			length, leader, counts := arcLength(groom.Strand(s)), groom.leader(s), 1.0
			sample(f.Points[len(f.Guides)*n:][:n], groom.Strand(s), length)
			if leader != s { // a short hair beside a long guide adds little to its mass
				counts = min(1, length/arcLength(groom.Strand(leader)))
			}
			guides, weights := finder.guidesOf(leader)
			total += counts
			f.Guides, f.Weights = append(f.Guides, guides), append(f.Weights, weights)
			for i, guide := range guides {
				shares[guide] += counts * float64(weights[i])
			}
			if len(groom.Colors) > 0 {
				f.Colors = append(f.Colors, groom.meanColor(s))
			}
		}
	}
	for _, share := range shares {
		g.Share = append(g.Share, float32(share/total))
	}
}

// guideFinder finds the guides of a strand among those of its group, or among all if its group has none.
type guideFinder struct {
	shapes  []shape
	groups  []int32 // of each strand, or empty
	all     *shapeTree
	ofGroup map[int32]groupGuides
}

type groupGuides struct {
	tree   *shapeTree
	guides []int32 // for each shape of the tree
}

func newGuideFinder(groom *Groom, shapes []shape, chosen []int32) guideFinder {
	f := guideFinder{shapes, groom.Groups, newShapeTree(pick(shapes, chosen)), map[int32]groupGuides{}}
	if groups := groom.byGroup(chosen); len(groups) > 1 {
		for _, guides := range groups {
			f.ofGroup[groom.Groups[chosen[guides[0]]]] = groupGuides{newShapeTree(pick(f.all.shapes, guides)), guides}
		}
	}
	return f
}

func (f guideFinder) guidesOf(strand int) (guides [3]int32, weights [3]float32) {
	if len(f.ofGroup) > 0 {
		if group, ok := f.ofGroup[f.groups[strand]]; ok {
			found, weights := follow(&f.shapes[strand], group.tree)
			return [3]int32{group.guides[found[0]], group.guides[found[1]], group.guides[found[2]]}, weights
		}
	}
	return follow(&f.shapes[strand], f.all)
}

// followerPoints returns how many points a follower gets: as many as the groom's strands have on average, so
// that it keeps detail that the guides lose, but enough to bend with them.
func followerPoints(groom *Groom, segments int) int {
	const maxPoints = 129
	mean := (len(groom.Points) + groom.Len() - 1) / groom.Len()
	return min(max(mean, min(segments, defaultSegments)+1), maxPoints)
}

// follow returns the guides of a strand and their weights. A slot that is not used repeats the first at weight 0.
func follow(s *shape, tree *shapeTree) (guides [3]int32, weights [3]float32) {
	type candidate struct {
		guide    int32
		distance float32
	}
	var found [3]neighbour
	var room [3]candidate
	near := room[:min(len(room), len(tree.shapes))]
	tree.nearest(s, found[:len(near)])
	for i := range near {
		near[i].guide = found[i].index
		for p := range shapePoints {
			near[i].distance += s.point(p).Sub(tree.shapes[found[i].index].point(p)).Len()
		}
	}
	slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
	first := near[0]
	guides, weights[0] = [3]int32{first.guide, first.guide, first.guide}, 1
	used, sum := 1, float32(1)
	for _, c := range near[1:] {
		if first.distance > 0 && !parted(s, &tree.shapes[c.guide]) {
			guides[used], weights[used] = c.guide, first.distance/c.distance
			used, sum = used+1, sum+weights[used]
		}
	}
	return guides, vec.Vec3(weights).Mul(1 / sum)
}

// parted reports whether two strands go separate ways: seen from their roots, some pair of their points lies
// more than 45 degrees apart, or one reaches under half as far as the other.
func parted(a, b *shape) bool {
	const cos45 = 0.7071
	var reachA, reachB float32
	for p := 1; p < shapePoints; p++ {
		u, v := a.point(p).Sub(a.point(0)), b.point(p).Sub(b.point(0))
		if u.Dot(v) < cos45*u.Len()*v.Len() {
			return true
		}
		reachA, reachB = max(reachA, u.Len()), max(reachB, v.Len())
	}
	return 2*min(reachA, reachB) < max(reachA, reachB)
}
