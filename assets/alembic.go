package assets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/alembic"
	"github.com/tousle/tousle/internal/formats/binfile"
)

// The first and the third byte of curveBasisAndType. The second is 1 for periodic curves.
const (
	abcCubic, abcLinear, abcVariableOrder = 0, 1, 2
	abcBezier, abcCatmullRom, abcHermite  = 1, 3, 4
)

var (
	abcScopes = map[string]attributeScope{"con": perBatch, "uni": perCurve, "vtx": perPoint, "var": perSpanEnd, "fvr": perSpanEnd}
	// Alembic has no name for colour. These are Houdini's, USD's, RenderMan's and Blender's.
	abcColors = []string{"Cd", "displayColor", "Cs", "color", "Color", "Col"}
)

func parseAlembic(g *Groom, data []byte) error {
	g.Source.Format = "abc"
	guard := binfile.NewGuard(len(data))
	file, err := alembic.Read(data, guard)
	if err != nil {
		return err
	}
	// Unreal pays no heed to visibility, so a groom that was made for it may be hidden whole.
	shown := slices.DeleteFunc(slices.Clone(file.Curves), func(c *alembic.Curves) bool { return c.Hidden })
	if hidden := len(file.Curves) - len(shown); len(shown) == 0 {
		shown = file.Curves
	} else if hidden > 0 {
		g.Source.warn("left out %s", counted(hidden, "invisible object"))
	}
	r := newCurveReader(g, guard)
	for _, curves := range shown {
		b, err := alembicBatch(curves, strings.HasPrefix(file.Application, "Blender"))
		if err == nil {
			err = r.add(b)
		}
		if err != nil || !guard.OK() {
			return fmt.Errorf("object %.60q: %w", curves.Name, cmp.Or(guard.Err(), err))
		}
	}
	return r.finish()
}

func alembicBatch(curves *alembic.Curves, blender bool) (*curveBatch, error) {
	geom := curves.Geometry()
	b := &curveBatch{points: geom.Array("P"), counts: geom.Array("nVertices"), transform: curves.Transform}
	if err := b.check("nVertices"); err != nil || b.counts.Len() == 0 {
		return b, err
	}
	b.findAttributes(func(name string) curveAttribute {
		p := geom.Param(name)
		return curveAttribute{name: name, values: p.Values, indices: p.Indices, scope: abcScopes[p.Scope]}
	}, abcColors, []string{"width"}, []string{"uv", "surface_uv_coordinate"})

	code := geom.Array("curveBasisAndType")
	if code.Len() == 0 || code.Width < 3 {
		return nil, errors.New("it does not say what type its curves are")
	}
	// Alembic cannot say that a curve is pinned, but Maya, Blender and Unreal all start one at its first point.
	if b.wrap = reaching; code.At(0, 1) == 1 {
		b.wrap = periodic
	}
	knots := geom.Array(".knots")
	switch degree, basis := code.At(0, 0), code.At(0, 2); {
	case degree == abcLinear && basis == abcCatmullRom && blender: // so it writes its hair curves
		b.basis = catmullRom
	case degree == abcLinear:
		b.basis = linear
	case degree == abcVariableOrder:
		b.basis, b.nurbsData = nurbs, nurbsData{orders: geom.Array(".orders"), knots: knots, weights: geom.Array("w")}
	case degree != abcCubic || basis > abcHermite:
		return nil, fmt.Errorf("its curves are of type %v and basis %v, which is not read: export them as linear, Bézier or B-spline", degree, basis)
	case basis == abcBezier:
		b.basis = bezier
	case basis == abcCatmullRom:
		b.basis = catmullRom
	case basis == abcHermite: // points and tangents take turns
		points, counts := b.points, b.counts
		if slices.ContainsFunc(counts.Numbers(), func(n float64) bool { return int(n)%2 != 0 }) {
			return nil, errors.New("a Hermite curve has a point with no tangent")
		}
		b.fromHermite(func(curve int) int { return int(counts.At(curve, 0)) / 2 },
			func(i int) (point, tangent vec.Vec3) { return points.Vec3(2 * i), points.Vec3(2*i + 1) })
	case suitsCubics(knots, b):
		b.basis, b.nurbsData = nurbs, nurbsData{knots: knots, weights: geom.Array("w")}
	default: // a B-spline, or no basis at all from older versions of Maya
		b.basis = bspline
	}
	return b, nil
}

// suitsCubics reports whether there are enough knots for each curve of a batch, or for one that all are like.
func suitsCubics(knots binfile.Array, b *curveBatch) bool {
	curves, points := b.counts.Len(), b.points.Len()
	return slices.ContainsFunc([]int{4, 2}, func(extra int) bool {
		return knots.Len() == points+extra*curves || knots.Len() == b.count(0)+extra && points == curves*b.count(0)
	})
}
