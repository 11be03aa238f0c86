package assets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
	"github.com/tousle/tousle/internal/formats/usda"
)

const (
	flattenAdvice = "flatten it first, as with usdcat --flatten IN -o OUT.usda"
	realiseAdvice = "realise or unpack the instances before exporting"

	usdColors = "primvars:displayColor"
	usdWidths = "widths"
	usdTied   = "primvars:tied"
)

// usdReader gathers the curves of a stage.
type usdReader struct {
	*Groom
	blender                     bool // the writer
	anyTied                     bool
	corners                     []vec.Vec3
	widths, tied                []vec.Vec3 // in X, so that they are blended as colours are
	hidden, external, instanced int        // prims
	unsuited, mended            int        // curves, and control points
}

func parseUSD(g *Groom, data []byte) error {
	s := g.Source
	s.Format = "usda"
	text, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("not a text USD file: %w", err)
	}
	layer, err := usda.Parse(text)
	if err != nil {
		return err
	}
	if unit := layer.Metadata["metersPerUnit"]; unit.Present() {
		if err := s.Unit.UnmarshalText([]byte(unit.Text())); err != nil {
			return fmt.Errorf("metersPerUnit: %w", err)
		}
	}
	if up := layer.Metadata["upAxis"]; up.Present() {
		if err := s.Up.UnmarshalText([]byte(up.Text())); err != nil {
			return fmt.Errorf("upAxis: %w", err)
		}
	}
	s.readNote([]byte(layer.Metadata["doc"].Text()))
	r := usdReader{Groom: g, blender: strings.HasPrefix(layer.Metadata["doc"].Text(), "Blender") ||
		strings.Contains(layer.Metadata["customLayerData"].Text(), `"Blender v`)}
	if err := r.visit(layer, vec.Ident4()); err != nil {
		return err
	}
	return r.finish()
}

func (r *usdReader) visit(prim *usda.Prim, parent vec.Mat4) error {
	if active := prim.Metadata["active"].Text(); prim.Specifier == "class" || active == "false" || active == "0" {
		return nil
	}
	if prim.Attributes["visibility"].Text() == "invisible" {
		r.hidden += countCurves(prim)
		return nil
	}
	if prim.Type == "PointInstancer" {
		r.instanced += countCurves(prim)
		return nil
	}
	if prim.External {
		r.external++
	}
	transform, err := prim.Transform(parent)
	if err == nil && isCurves(prim) {
		err = r.curves(prim, transform)
	}
	if err != nil {
		return fmt.Errorf("prim %.60q: %w", prim.Name, err)
	}
	for _, child := range prim.Children {
		if err := r.visit(child, transform); err != nil {
			return err
		}
	}
	return nil
}

func isCurves(prim *usda.Prim) bool { return prim.Type == "BasisCurves" || prim.Type == "NurbsCurves" }

func countCurves(prim *usda.Prim) (n int) {
	if isCurves(prim) {
		n = 1
	}
	for _, child := range prim.Children {
		n += countCurves(child)
	}
	return n
}

func (r *usdReader) finish() error {
	s := r.Source
	switch {
	case r.Len() == 0 && r.external > 0:
		return errors.New("it has no curves of its own, and other files are not followed: " + flattenAdvice)
	case r.Len() == 0 && r.hidden > 0:
		return errors.New("all of its curves are invisible")
	case r.Len() == 0 && r.instanced > 0:
		return errors.New("all of its curves are in a PointInstancer, which is not read: " + realiseAdvice)
	case r.Len() == 0:
		return errors.New("it has no BasisCurves with points: export it with hair or curves on")
	}
	if r.external > 0 {
		s.warn("left out what %s refer to: %s", counted(r.external, "prim"), flattenAdvice)
	}
	if r.hidden > 0 {
		s.warn("left out %s", counted(r.hidden, "invisible prim"))
	}
	if r.instanced > 0 {
		s.warn("left out %s of curves in a PointInstancer: %s", counted(r.instanced, "prim"), realiseAdvice)
	}
	if r.unsuited > 0 {
		s.warn("took the control points of %s as polylines, as their number does not suit the basis", counted(r.unsuited, "curve"))
	}
	s.warnOfControl(r.mended)
	s.Strands = r.Len()
	s.Min, s.Max = bounds(r.corners)
	if len(r.Colors) != len(r.Points) {
		r.Colors = nil
	}
	for i := 0; i < len(r.Points) && len(r.widths) == len(r.Points); i++ {
		r.Widths = append(r.Widths, r.widths[i][0])
	}
	for i := 0; i < len(r.tied) && r.anyTied; i++ {
		r.Tied = append(r.Tied, r.tied[i][0] >= 0.5)
	}
	return nil
}

func (r *usdReader) curves(prim *usda.Prim, transform vec.Mat4) error {
	points, err := prim.Attributes["points"].Vectors()
	if err != nil {
		return err
	}
	counts, err := vertexCounts(prim, len(points))
	if err != nil || len(counts) == 0 {
		return err
	}
	basis, err := newUSDBasis(prim, r.blender)
	if err != nil {
		return err
	}
	for i := 0; i < len(points) && transform != vec.Ident4(); i++ {
		points[i] = transform.Point(points[i])
	}
	if i := slices.IndexFunc(points, vec.Vec3.Finite); i >= 0 {
		lo, hi := bounds(points)
		r.corners = append(r.corners, lo, hi)
	}
	r.Source.Points += len(points)
	colors := primvar(prim, usdColors, len(counts), len(points), 1)
	if len(colors) == 1 && colors[0] == (vec.Vec3{0.8, 0.8, 0.8}) {
		colors = nil // Blender's colour for what has none
	}
	widths := primvar(prim, usdWidths, len(counts), len(points), float32(math.Cbrt(math.Abs(float64(transform.Det())))))
	tied := primvar(prim, usdTied, len(counts), len(points), 1)
	if r.anyTied = r.anyTied || tied != nil; tied == nil {
		tied = []vec.Vec3{{}}
	}
	at := 0
	for curve, count := range counts {
		if basis.basis != "linear" {
			r.mended += mendControl(points[at : at+count])
		}
		shape, suited := basis.next(points[at : at+count])
		if !suited {
			r.unsuited++
		}
		samples := shape.apply(points[at : at+count])
		for _, column := range []struct{ values, out *[]vec.Vec3 }{{&colors, &r.Colors}, {&widths, &r.widths}, {&tied, &r.tied}} {
			switch values := *column.values; len(values) {
			case 0:
			case len(points):
				*column.out = append(*column.out, shape.thin(shape.apply(values[at:at+count]), samples)...)
			default:
				*column.out = append(*column.out, shape.thin(slices.Repeat(values[curve%len(values):][:1], len(samples)), samples)...)
			}
		}
		r.Add(shape.thin(samples, samples)...)
		at += count
	}
	return checkCounts(int64(r.Len()), int64(len(r.Points)))
}

func vertexCounts(prim *usda.Prim, points int) ([]int, error) {
	numbers, err := prim.Attributes["curveVertexCounts"].Numbers()
	if err != nil {
		return nil, err
	}
	counts, total := make([]int, len(numbers)), 0.0
	for i, n := range numbers {
		if n < 0 || n != math.Trunc(n) {
			return nil, fmt.Errorf("curveVertexCounts has %v, which is not a count", n)
		}
		counts[i], total = int(n), total+n
	}
	if total != float64(points) {
		return nil, fmt.Errorf("curveVertexCounts add up to %.0f, but there are %d points", total, points)
	}
	return counts, nil
}

// primvar returns colours, or numbers in X, if there is one in all, one for each curve or one for each point.
// They are extras, so any that cannot be read are left out.
func primvar(prim *usda.Prim, name string, curves, points int, scale float32) []vec.Vec3 {
	var values []vec.Vec3
	var err error
	if name == usdColors {
		values, err = prim.Attributes[name].Vectors()
	} else {
		var numbers []float64
		numbers, err = prim.Attributes[name].Numbers()
		for _, x := range numbers {
			values = append(values, vec.Vec3{float32(x) * scale})
		}
	}
	if indices, _ := prim.Attributes[name+":indices"].Numbers(); len(indices) > 0 {
		table := values
		values = make([]vec.Vec3, len(indices))
		for i, index := range indices {
			if !(index >= 0 && index < float64(len(table))) {
				return nil
			}
			values[i] = table[int(index)]
		}
	}
	if n := len(values); err != nil || n != 1 && n != curves && n != points {
		return nil
	}
	return values
}
