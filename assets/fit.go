package assets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// These were chosen so that the sample grooms, in every unit and axis, find their place.
const (
	minScalpSize, maxScalpSize = 0.85, 1.25 // of the standard head's, within which a declared unit is believed
	minLength, maxLength       = 0.002, 2   // m, of a strand, likewise
	typicalSize                = 0.25       // m, of a groom
	napeMargin                 = 0.06       // a scalp is turned only if its roots lean this much more to another side
	fallWeight                 = 0.5        // of the way that tips point, as a sign of up, against 1 for where roots lie
)

// choosePlace completes the unit, the up axis and the transform of a groom that is still in its file's space.
func (g *Groom) choosePlace(at Placement) error {
	if at.Unit != 0 && !at.Unit.valid() {
		return fmt.Errorf("the unit is %v m, but must be above 0 and at most 1e6", at.Unit)
	}
	if at.Up != "" {
		if err := at.Up.UnmarshalText([]byte(at.Up)); err != nil {
			return err
		}
	}
	if !at.Offset.Finite() || at.Turn*0 != 0 {
		return fmt.Errorf("the turn is %v and the offset %v, but both must be finite", at.Turn, at.Offset)
	}
	s := g.Source
	s.UnitBasis, s.UpBasis = basis(at.Unit, s.Unit), basis(at.Up, s.Up)
	s.Unit, s.Up = cmp.Or(at.Unit, s.Unit), cmp.Or(at.Up, s.Up)
	s.Fitted = at.Fit || s.Unit == 0 || s.Up == ""
	if s.Fitted {
		s.Transform = outlineOf(g).fit(s, at.Fit)
	} else {
		upright, _ := s.Up.upright()
		s.Transform = scaling(float32(s.Unit)).Mul4(upright)
	}
	s.Transform = vec.Rigid(at.Offset, euler([3]float64{1: float64(at.Turn)})).Mul4(s.Transform)
	return nil
}

func basis[T comparable](given, declared T) Basis {
	var unknown T
	switch {
	case given != unknown:
		return Given
	case declared != unknown:
		return Declared
	}
	return Inferred
}

func scaling(s float32) vec.Mat4 { return vec.Scale3D(s, s, s) }

func translation(by vec.Vec3) vec.Mat4 { return vec.Translate3D(by[0], by[1], by[2]) }

// outline is a sample of a groom's strands, from which its place is judged.
type outline struct {
	shapes []shape
	length float32 // the median of a strand
}

func outlineOf(g *Groom) (o outline) {
	const maxStrands = 4096
	var lengths []float64
	for i := range min(g.Len(), maxStrands) {
		if g.Len() > maxStrands { // a fixed stride could pick one column of a groom listed in rows; the golden ratio cannot
			_, part := math.Modf(float64(i) * math.Phi)
			i = int(part * float64(g.Len()))
		}
		o.shapes, lengths = append(o.shapes, shapeOf(g.Strand(i))), append(lengths, arcLength(g.Strand(i)))
	}
	o.length = float32(quantile(lengths, 0.5))
	return o
}

// quantile sorts the values.
func quantile(values []float64, q float64) float64 {
	slices.Sort(values)
	return values[int(q*float64(len(values)-1))]
}

func (o outline) roots(m vec.Mat4) []vec.Vec3 {
	roots := make([]vec.Vec3, len(o.shapes))
	for i := range roots {
		roots[i] = m.Point(o.shapes[i].point(0))
	}
	return roots
}

// heading returns the mean direction in which strands run between two of their shape's points.
func (o outline) heading(from, to int) (sum vec.Vec3) {
	for i := range o.shapes {
		sum = sum.Add(o.shapes[i].point(to).Sub(o.shapes[i].point(from)).Normalize())
	}
	return sum.Mul(1 / float32(len(o.shapes)))
}

// fit fills in what s does not know, and returns the transform that puts the groom on the standard head.
// If resize is set, a declared unit yields to the size of the scalp.
func (o outline) fit(s *Source, resize bool) vec.Mat4 {
	sphere, isScalp := fitSphere(o.roots(vec.Ident4()))
	if s.Up == "" {
		s.Up = o.guessUp(sphere, isScalp)
	}
	m, _ := s.Up.upright()
	if !isScalp {
		if length := o.length * float32(s.Unit); s.Unit == 0 || resize && s.UnitBasis == Declared && !(length > minLength && length < maxLength) {
			s.Unit, s.UnitBasis = o.guessUnit(), Inferred
		}
		return o.placeLock(scaling(float32(s.Unit)).Mul4(m), s.UpBasis == Inferred)
	}
	// A scalp reaches lower at the nape than at the brow, so its roots lean to the back.
	m = turnToBack(m.Direction(sphere.lean), napeMargin).Mul4(m)
	centre, unit := fitSkull(o.roots(m))
	if ratio := float32(s.Unit) / unit; s.Unit == 0 || resize && s.UnitBasis == Declared && (ratio < minScalpSize || ratio > maxScalpSize) {
		s.Unit, s.UnitBasis = Unit(unit), Inferred
		for _, usual := range []Unit{1, 0.1, 0.0254, 0.01, 0.001} {
			if usual > 0.97*s.Unit && usual < 1.06*s.Unit { // near enough; more so above, as the skull is fitted small
				s.Unit = usual
			}
		}
	}
	return scaling(float32(s.Unit)).Mul4(translation(centre.Mul(-1))).Mul4(m)
}

// guessUp weighs two signs: hair falls, and a scalp is the top of its sphere. Y, then Z, are the usual answers, and
// other axes are considered only for a scalp.
func (o outline) guessUp(b sphere, isScalp bool) Axis {
	fall := o.heading(shapePoints-2, shapePoints-1)
	if !isScalp {
		// Z is up only if the tips point clearly along it.
		if f32.Abs(fall[2]) > 2*f32.Abs(fall[1])+0.3 && (fall[2] < 0 || len(o.shapes) >= minScalpRoots) && !o.tallInY() {
			return "z"
		}
		return "y"
	}
	signs := b.lean.Sub(fall.Mul(fallWeight))
	// Each axis has a bonus or a penalty, by how usual it is.
	best, bestScore := Axis("y"), signs[1]+0.15
	for _, c := range []struct {
		axis  Axis
		score float32
	}{{"z", signs[2] + 0.1}, {"-y", -signs[1] - 0.1}, {"-z", -signs[2] - 0.2}, {"x", signs[0] - 0.2}, {"-x", -signs[0] - 0.2}} {
		if c.score > bestScore {
			best, bestScore = c.axis, c.score
		}
	}
	return best
}

// tallInY reports whether the roots spread mostly along Y, as those of a mane that is swept back do.
func (o outline) tallInY() bool {
	lo, hi := bounds(o.roots(vec.Ident4()))
	size := hi.Sub(lo)
	return size[1] > 1.2*max(size[0], size[2]) && size[1] > o.length
}

// guessUnit returns the power of ten that makes the strands and the spread of their roots nearest to typicalSize,
// with a preference for metres and centimetres.
func (o outline) guessUnit() Unit {
	lo, hi := bounds(o.roots(vec.Ident4()))
	size := math.Sqrt(float64(o.length) * float64(max(o.length, hi.Sub(lo).Len())))
	exponent := math.Log10(typicalSize / size)
	switch {
	case exponent > -0.7 && exponent < 1.5: // from 8 mm to 1.25 m
		return 1
	case exponent > -2.6 && exponent < -1.3: // from 5 to 100 cm
		return 0.01
	}
	return Unit(math.Pow(10, max(-15, min(math.Round(exponent), 6))))
}

// turnToBack returns the quarter turns about Y that bring a direction nearest to -Z. There is none unless they
// bring it nearer by more than the margin.
func turnToBack(d vec.Vec3, margin float32) vec.Mat4 {
	quarter := vec.Mat4{2: -1, 5: 1, 8: 1, 15: 1}
	best, bestScore := vec.Ident4(), max(-d[2], 0)+margin
	for i, m := 0, quarter; i < 3; i, m = i+1, quarter.Mul4(m) {
		if score := -m.Direction(d)[2]; score > bestScore {
			best, bestScore = m, score
		}
	}
	return best
}
