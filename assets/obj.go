package assets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/formats/spline"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// objReader gathers the records of an OBJ file. Indices are checked at the end, as they may point forwards.
type objReader struct {
	vertices, colors []vec.Vec3
	indices          []int32
	elements         []objElement
	faces            int
	lastLine         int // of the last element
	highest          struct{ index, line int }
	basis            string
	degree           int
}

// objElement is an l or curv record.
type objElement struct {
	from, to int32 // in indices
	curve    *objCurve
}

type objCurve struct {
	basis      string
	degree     int
	start, end float64
	knots      []float64
	backwards  bool // it is listed from the tip
}

func parseOBJ(g *Groom, data []byte) error {
	g.Source.Format = "obj"
	text, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("not an OBJ file: %w", err)
	}
	r := objReader{degree: 1}
	for line, fields := range textfile.Records(text) {
		if err := r.record(line, fields); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	switch {
	case len(r.elements) == 0 && r.faces > 0:
		return fmt.Errorf("%w: it has faces but no lines (l records); export the hair as curves or loose edges", ErrMesh)
	case len(r.elements) == 0 && len(r.vertices) > 0:
		return errors.New("it has vertices but no lines (l records): it may be cut off")
	case r.highest.index > len(r.vertices):
		return fmt.Errorf("line %d: it names vertex %d, but the file has %d", r.highest.line, r.highest.index, len(r.vertices))
	case r.faces > 0:
		g.Source.warn("left out %s", counted(r.faces, "face"))
	case r.highest.index < len(r.vertices)-1 && text[len(text)-1] != '\n' && r.lastLine == bytes.Count(text, []byte("\n"))+1:
		return fmt.Errorf("cut off: it ends within line %d, and no line reaches its last %d vertices", r.lastLine, len(r.vertices)-r.highest.index)
	}
	g.Source.readNote(text[:min(len(text), 1024)])
	return r.assemble(g)
}

func (r *objReader) record(line int, fields [][]byte) (err error) {
	keyword, args := fields[0], fields[1:]
	if keyword[0] < 'a' {
		keyword = bytes.ToLower(keyword)
	}
	switch string(keyword) {
	case "v":
		return r.vertex(args)
	case "f":
		r.faces++
	case "l":
		return r.element(line, args, nil)
	case "cstype":
		r.basis = strings.ToLower(string(fields[len(args)]))
	case "deg":
		if r.degree, err = parseCount(fields[min(len(args), 1)]); r.degree > spline.MaxDegree {
			return fmt.Errorf("degree %d is over the limit of %d", r.degree, spline.MaxDegree)
		}
	case "curv":
		span, err := parseNumbers(args[:min(len(args), 2)])
		if err != nil || len(span) < 2 {
			return cmp.Or(err, errors.New("a curv record starts with two numbers"))
		}
		// Blender writes a curve's vertices from its root, and then lists them as -1 -2 -3.
		backwards := len(args) > 3 && string(args[2]) == "-1" && string(args[3]) == "-2"
		return r.element(line, args[2:], &objCurve{basis: r.basis, degree: r.degree, start: span[0], end: span[1], backwards: backwards})
	case "parm":
		if n := len(r.elements); n > 0 && len(args) > 0 && r.elements[n-1].curve != nil && r.elements[n-1].curve.knots == nil {
			r.elements[n-1].curve.knots, err = parseNumbers(args[1:])
		}
	}
	return err
}

func parseNumbers(fields [][]byte) (out []float64, err error) {
	for _, field := range fields {
		x, err := textfile.Float(field)
		if err != nil {
			return nil, err
		}
		out = append(out, float64(x))
	}
	return out, nil
}

func (r *objReader) vertex(args [][]byte) error {
	p, err := parseVector(args)
	if r.vertices = append(r.vertices, p); err != nil || len(args) < 6 {
		return err
	}
	color, err := parseVector(args[3:])
	r.colors = append(padded(r.colors, len(r.vertices)-1, vec.Vec3{unknown}), color)
	return err
}

func (r *objReader) element(line int, args [][]byte, curve *objCurve) error {
	from := len(r.indices)
	r.lastLine = line
	for _, arg := range args {
		arg, _, _ = bytes.Cut(arg, []byte("/"))
		index, err := strconv.ParseInt(string(arg), 10, 32)
		if err != nil {
			x, _ := textfile.Float(arg)
			if index = int64(x); !(f32.Abs(x) < 1<<24) || float32(index) != x || x == 0 {
				return fmt.Errorf("%.40q is not a vertex number", arg)
			}
		}
		if index < 0 {
			index += int64(len(r.vertices)) + 1
		}
		if index < 1 {
			return fmt.Errorf("there is no vertex %s: they count from 1, or back from -1", arg)
		}
		if int(index) > r.highest.index {
			r.highest.index, r.highest.line = int(index), line
		}
		r.indices = append(r.indices, int32(index-1))
	}
	r.elements = append(r.elements, objElement{int32(from), int32(len(r.indices)), curve})
	return checkCounts(0, int64(len(r.indices)))
}

func (r *objReader) assemble(g *Groom) error {
	if len(r.colors) > 0 {
		r.colors = toLinear(padded(r.colors, len(r.vertices), vec.Vec3{unknown}))
	}
	stored := make([]vec.Vec3, 0, len(r.vertices))
	edges := newEdgeChains(len(r.vertices))
	for _, e := range r.elements {
		if e.curve == nil && e.to-e.from == 2 {
			edges.add(r.indices[e.from], r.indices[e.from+1])
		}
	}
	edges.link()
	g.Points = make([]vec.Vec3, 0, len(r.vertices))
	edge, unsuited, mended := int32(0), 0, 0
	for _, e := range r.elements {
		strand := r.indices[e.from:e.to]
		if e.curve == nil && len(strand) == 2 {
			strand, edge = edges.strand(edge), edge+1
		}
		if len(strand) == 0 {
			continue
		}
		from := len(stored)
		for _, index := range strand {
			if stored = append(stored, r.vertices[index]); r.colors != nil && e.curve == nil {
				g.Colors = append(g.Colors, r.colors[index])
			}
		}
		if e.curve != nil && e.curve.degree > 1 {
			mended += mendControl(stored[from:])
		}
		points, ok := e.curve.points(stored[from:])
		if g.Add(points...); !ok {
			unsuited++
		}
		if r.colors != nil && e.curve != nil { // a curve has the colour of its first vertex
			g.Colors = padded(g.Colors, len(g.Points), r.colors[strand[0]])
		}
		if e.curve != nil && e.curve.backwards {
			slices.Reverse(g.Strand(g.Len() - 1))
		}
		if err := checkCounts(int64(g.Len()), int64(len(g.Points))); err != nil {
			return err
		}
	}
	g.Source.warnOfControl(mended)
	if unsuited > 0 {
		g.Source.warn("took the control points of %s as polylines, as the type or the knots are not understood", counted(unsuited, "curve"))
	}
	if r.faces == 0 {
		stored = r.vertices
		if n := r.unused(); n > 0 {
			g.Source.warn("dropped %s that no line uses", counted(n, "point"))
		}
	}
	g.Source.Strands, g.Source.Points = g.Len(), len(stored)
	g.Source.Min, g.Source.Max = bounds(stored)
	return nil
}

func (r *objReader) unused() int {
	used, n := make([]bool, len(r.vertices)), len(r.vertices)
	for _, index := range r.indices {
		if !used[index] {
			used[index], n = true, n-1
		}
	}
	return n
}

// points evaluates a curve, or returns the control points and false if it cannot. A nil curve is a polyline.
func (c *objCurve) points(control []vec.Vec3) ([]vec.Vec3, bool) {
	if c == nil || c.degree <= 1 && c.basis != "cardinal" || len(control) < 3 {
		return control, true
	}
	var curve spline.Curve
	ok := false
	switch c.basis {
	case "bspline":
		curve, ok = spline.BSpline(c.degree, len(control), c.knots, c.start, c.end)
	case "bezier":
		curve, ok = spline.Bezier(c.degree, len(control))
	case "cardinal":
		curve, ok = spline.CatmullRom(len(control))
	}
	if !ok {
		return control, false
	}
	return curve.Points(control), true
}
