package assets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/binfile"
	"github.com/tousle/tousle/internal/formats/usd"
)

const (
	flattenAdvice = "flatten it first, as with usdcat --flatten IN -o OUT.usdc"
	realiseAdvice = "realise or unpack the instances before exporting"
	primvarPrefix = "primvars:"
)

var usdCurveTypes = []string{"BasisCurves", "NurbsCurves", "HermiteCurves"}

// The purposes of curves. Only those of the first that a stage has are its groom.
const (
	renderPurpose = iota
	proxyPurpose
	guidePurpose
	purposes
)

// usdPlace is a prim with what it takes from those above it.
type usdPlace struct {
	*usd.Prim
	parent    *usdPlace
	transform vec.Mat4
	purpose   int
	passed    map[string]*usdPlace // the owner of each primvar that its children have asked for
}

// usdReader gathers the curves of a stage.
type usdReader struct {
	*curveReader
	blender            bool // wrote the file
	found              [purposes][]*usdPlace
	hidden, instancers int // prims
}

// parseUSD reads USD in any of its forms.
func parseUSD(g *Groom, data []byte) error {
	guard := binfile.NewGuard(len(data))
	stage, err := usd.Open(data, guard)
	if err != nil {
		return err
	}
	if err := g.Source.readUSDHeader(stage.Header); err != nil {
		return err
	}
	r := usdReader{curveReader: newCurveReader(g, guard)}
	r.blender = strings.HasPrefix(stage.Doc, "Blender") || strings.HasPrefix(stage.Creator, "Blender")
	if err := r.visit(&usdPlace{Prim: stage.Root, transform: vec.Ident4()}); err != nil {
		return err
	}
	standIns := 0
	for _, places := range r.found {
		if len(r.Points) > 0 {
			standIns += len(places)
			continue
		}
		for _, place := range places {
			if err := r.curves(place); err != nil {
				return cmp.Or(guard.Err(), fmt.Errorf("prim %.60q: %w", place.Name, err))
			}
		}
	}
	if r.Len() == 0 {
		return cmp.Or(guard.Err(), r.whyEmpty(stage))
	}
	for _, left := range []struct {
		count        int
		noun, format string
	}{
		{stage.External, "reference", "left out %s to another file: " + flattenAdvice},
		{stage.Unresolved, "reference", "left out %s to a prim that does not exist"},
		{r.hidden, "invisible prim", "left out %s"},
		{standIns, "prim", "left out %s of proxy or guide curves"},
		{r.instancers, "PointInstancer", "left out %s: " + realiseAdvice},
	} {
		if left.count > 0 {
			g.Source.warn(left.format, counted(left.count, left.noun))
		}
	}
	return cmp.Or(guard.Err(), r.finish())
}

func (s *Source) readUSDHeader(h usd.Header) error {
	s.Format = h.Format
	if h.MetersPerUnit != "" {
		if err := s.Unit.UnmarshalText([]byte(h.MetersPerUnit)); err != nil {
			return fmt.Errorf("metersPerUnit: %w", err)
		}
	}
	if h.UpAxis != "" {
		if err := s.Up.UnmarshalText([]byte(h.UpAxis)); err != nil {
			return fmt.Errorf("upAxis: %w", err)
		}
	}
	s.readNote([]byte(h.Doc))
	return nil
}

func (r *usdReader) whyEmpty(stage *usd.Stage) error {
	hasCurves := slices.ContainsFunc(usdCurveTypes, func(name string) bool { return stage.Types[name] })
	switch {
	case stage.External > 0:
		return errors.New("it has no curves of its own, and other files are not followed: " + flattenAdvice)
	case r.hidden > 0:
		return errors.New("all of its curves are invisible")
	case r.instancers > 0 && hasCurves:
		return errors.New("all of its curves are in a PointInstancer, which is not read: " + realiseAdvice)
	case hasCurves && len(slices.Concat(r.found[:]...)) == 0:
		return errors.New("none of its curves is shown: they are inactive, under an over or a class, or in a variant that is not selected")
	}
	return errors.New("it has no BasisCurves with points: export it with hair or curves on")
}

func isUSDCurves(typeName string) bool { return slices.Contains(usdCurveTypes, typeName) }

func countCurves(prim *usd.Prim) int {
	n := oneIf(isUSDCurves(prim.Type))
	for _, child := range prim.Children {
		n += countCurves(child)
	}
	return n
}

// visit finds the curves at and below a place, which so far has its parent's transform and purpose.
func (r *usdReader) visit(at *usdPlace) (err error) {
	if at.Attribute("visibility").Text() == "invisible" {
		r.hidden += countCurves(at.Prim)
		return nil
	}
	if at.Type == "PointInstancer" { // its prototypes are its children, or are under an over or elsewhere
		r.instancers += oneIf(len(at.Children) == 0 || countCurves(at.Prim) > 0)
		return nil
	}
	if at.transform, err = at.Transform(at.transform); err != nil {
		return fmt.Errorf("prim %.60q: %w", at.Name, err)
	}
	switch at.Attribute("purpose").Text() {
	case "default", "render":
		at.purpose = renderPurpose
	case "proxy":
		at.purpose = proxyPurpose
	case "guide":
		at.purpose = guidePurpose
	}
	if isUSDCurves(at.Type) {
		r.found[at.purpose] = append(r.found[at.purpose], at)
	}
	for _, child := range at.Children {
		if err := r.visit(&usdPlace{Prim: child, parent: at, transform: at.transform, purpose: at.purpose}); err != nil {
			return err
		}
	}
	return r.guard.Err()
}

func (r *usdReader) curves(at *usdPlace) (err error) {
	b := &curveBatch{transform: at.transform}
	read := func(name string) binfile.Array {
		array, failure := at.Attribute(name).Array()
		if failure != nil && err == nil {
			err = fmt.Errorf("%s: %w", name, failure)
		}
		return array
	}
	if b.points, b.counts = read("points"), read("curveVertexCounts"); err != nil {
		return err
	}
	if err := b.check("curveVertexCounts"); err != nil || b.counts.Len() == 0 {
		return err
	}
	b.findAttributes(func(name string) curveAttribute { return r.primvar(at, name) }, []string{"displayColor"}, []string{"widths"}, []string{"st"})
	if b.colors.len() == 1 && b.colors.values.Vec3(0) == (vec.Vec3{0.8, 0.8, 0.8}) {
		b.colors = curveAttribute{} // Blender's colour for what has none
	}
	switch at.Type {
	case "NurbsCurves":
		b.basis, b.nurbsData = nurbs, nurbsData{read("order"), read("knots"), read("pointWeights"), read("ranges")}
	case "HermiteCurves":
		points, tangents, counts := b.points, read("tangents"), b.counts
		if tangents.Len() != points.Len() {
			return cmp.Or(err, fmt.Errorf("it has %d tangents for %d points", tangents.Len(), points.Len()))
		}
		b.fromHermite(func(curve int) int { return int(counts.At(curve, 0)) }, func(i int) (point, tangent vec.Vec3) { return points.Vec3(i), tangents.Vec3(i) })
	default:
		err = r.readBasis(at, b)
	}
	if err != nil {
		return err
	}
	return r.add(b)
}

func (r *usdReader) readBasis(at *usdPlace, b *curveBatch) error {
	token := func(name string) string { return strings.ToLower(at.Attribute(name).Text()) }
	switch token("wrap") {
	case "periodic":
		b.wrap = periodic
	case "pinned":
		b.wrap = pinned
	}
	switch basis := token("basis"); {
	case token("type") == "linear" || basis == "" && at.Attribute("basis").Present():
		b.basis = linear
	case basis == "" || basis == "bezier":
		b.basis = bezier
	case basis == "catmullrom":
		b.basis = catmullRom
	case basis != "bspline":
		return fmt.Errorf("the basis %.40q is not one of bezier, bspline and catmullRom", basis)
	default:
		if b.basis = bspline; r.blender && b.wrap == nonperiodic {
			b.wrap = pinned // Blender's particle hair starts at its first control point, but does not say so
		}
	}
	return nil
}

var usdScopes = map[string]attributeScope{
	"constant": perBatch, "uniform": perCurve, "vertex": perPoint, "varying": perSpanEnd, "faceVarying": perSpanEnd,
}

// primvar returns a prim's own primvar, or else the one that it inherits. For widths, the schema's attribute is last.
func (r *usdReader) primvar(at *usdPlace, name string) curveAttribute {
	full, owner := primvarPrefix+name, at
	if !at.Attribute(full).Present() {
		if owner = at.parent.passes(full); owner == nil && name == "widths" {
			full, owner = name, at
		}
	}
	if owner == nil {
		return curveAttribute{}
	}
	attribute := owner.Attribute(full)
	values, err := attribute.Array()
	indices, indexErr := owner.Attribute(full + ":indices").Array()
	if err != nil || indexErr != nil {
		r.leaveOut(full)
		return curveAttribute{}
	}
	a := curveAttribute{name: full, values: values, indices: indices, scope: usdScopes[attribute.Interpolation]}
	if owner != at {
		a.scope = perBatch
	}
	return a
}

// passes returns the prim whose primvar this one's children inherit, or nil. Only a constant one is inherited.
func (p *usdPlace) passes(name string) *usdPlace {
	if p == nil {
		return nil
	}
	owner, known := p.passed[name]
	if known {
		return owner
	}
	if a := p.Attribute(name); !a.Present() {
		owner = p.parent.passes(name)
	} else if a.Interpolation == "" || a.Interpolation == "constant" {
		owner = p
	}
	if len(p.Children) > 1 { // an only child asks only once
		if p.passed == nil {
			p.passed = map[string]*usdPlace{}
		}
		p.passed[name] = owner
	}
	return owner
}
