package assets

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/binfile"
)

// The attributes of Unreal's schema for grooms. In USD they are primvars.
const (
	groomGuide  = "groom_guide"
	groomGroup  = "groom_group_id"
	groomRootUV = "groom_root_uv"
	groomColor  = "groom_color"
	groomWidth  = "groom_width"
)

// attributeScope says what an attribute has one value for.
type attributeScope uint8

const (
	unstated attributeScope = iota
	perBatch
	perCurve
	perPoint   // control point
	perSpanEnd // USD and Alembic call this varying
)

// curveAttribute is an attribute of a batch of curves. The zero value is absent.
type curveAttribute struct {
	name            string
	values, indices binfile.Array
	scope           attributeScope
	minWidth        int  // the numbers that a value needs
	perStrand       bool // only the value at the root is used
	bytesAreShares  bool // 255 in an array of bytes stands for 1

	unpinned bool // its span ends are counted as if the curves were not pinned
	next     int  // the first of its span ends that the next curve has
}

func (a *curveAttribute) present() bool { return a.values.Len() > 0 }

func (a *curveAttribute) len() int {
	if a.indices.Len() > 0 {
		return a.indices.Len()
	}
	return a.values.Len()
}

func (a *curveAttribute) index(i int) int {
	if a.indices.Len() > 0 {
		return int(a.indices.At(i, 0))
	}
	return i
}

func (a *curveAttribute) number(i int) float64 {
	if x := a.values.At(a.index(i), 0); math.Abs(x) < 1<<53 {
		return x
	}
	return 0
}

func (a *curveAttribute) vector(i int) vec.Vec3 {
	v := a.values.Vec3(a.index(i))
	switch {
	case a.perStrand && !usable(v):
		return vec.Vec3{}
	case a.bytesAreShares && a.values.Kind == binfile.Uint8:
		return v.Mul(1.0 / math.MaxUint8)
	}
	return v
}

// ofRoot returns which value belongs to a curve whose control points start at first.
func (a *curveAttribute) ofRoot(curve, first int) int {
	switch a.scope {
	case perCurve:
		return curve
	case perPoint:
		return first
	}
	return 0
}

// fit settles an attribute's scope. Writers often misstate it, so the number of values has the last word.
// If the attribute cannot be used, fit makes it absent and reports false.
func (a *curveAttribute) fit(b *curveBatch) bool {
	if !a.present() {
		return true
	}
	valid := a.values.Width >= a.minWidth
	for i := 0; i < a.indices.Len() && valid; i++ {
		index := a.indices.At(i, 0)
		valid = index >= 0 && index < float64(a.values.Len())
	}
	for _, scope := range []attributeScope{a.scope, perBatch, perPoint, perCurve, perSpanEnd} {
		if valid && a.suits(scope, b) {
			a.scope = scope
			return true
		}
	}
	if valid && a.scope == perBatch { // the first value counts
		return true
	}
	a.values = binfile.Array{}
	return false
}

func (a *curveAttribute) suits(scope attributeScope, b *curveBatch) bool {
	switch scope {
	case perBatch:
		return a.len() == 1
	case perCurve:
		return a.len() == b.counts.Len()
	case perPoint:
		return a.len() == b.points.Len()
	case perSpanEnd:
		for _, a.unpinned = range []bool{false, true} {
			total := 0
			for curve := range b.counts.Len() {
				total += b.spanEnds(curve, a.unpinned)
			}
			if a.len() == total && b.basis != linear && !a.perStrand {
				return true
			}
		}
	}
	return false
}

// spanEnds returns the number of ends that the spans of a curve have.
func (b *curveBatch) spanEnds(curve int, unpinned bool) int {
	n := b.count(curve)
	switch {
	case b.basis == nurbs:
		n -= b.order(curve) - 2
	case b.basis == bezier && b.wrap == periodic:
		n /= 3
	case b.basis == bezier:
		n = (n-1)/3 + 1
	case b.wrap == nonperiodic || b.wrap != periodic && unpinned:
		n -= 2
	}
	return max(n, 1)
}

// findAttributes sets the attributes of a batch. find returns the attribute that has a name, or an absent one.
// Unreal's names are tried first, and then the format's own.
func (b *curveBatch) findAttributes(find func(name string) curveAttribute, colors, widths, uvs []string) {
	firstOf := func(name string, others ...string) curveAttribute {
		a := find(name)
		for i := 0; i < len(others) && !a.present(); i++ {
			a = find(others[i])
		}
		return a
	}
	b.colors, b.widths, b.tied = firstOf(groomColor, colors...), firstOf(groomWidth, widths...), find(tiedName)
	b.guide, b.group, b.rootUV, b.following = find(groomGuide), find(groomGroup), find(groomRootUV), find(followsName)
	// Texture coordinates that vary along a curve are the curve's own, not the scalp's.
	for _, name := range uvs {
		if !b.rootUV.present() {
			if a := find(name); a.len() == b.counts.Len() {
				b.rootUV = a
			}
		}
	}
	b.colors.minWidth, b.colors.bytesAreShares, b.rootUV.minWidth = 3, true, 2
	b.guide.perStrand, b.group.perStrand, b.rootUV.perStrand, b.following.perStrand = true, true, true, true
}

// Tousle's own attributes.
const (
	tiedName    = "tied"
	followsName = "follows"
)
