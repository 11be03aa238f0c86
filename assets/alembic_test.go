package assets

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// abcProperty is a property with one sample, or a compound one if it has no data.
type abcProperty struct {
	name, metadata string
	pod, extent    int
	data           string
	members        []abcProperty
}

type abcObject struct {
	name, metadata string
	properties     []abcProperty
	children       []abcObject
	offset         uint64 // in place of its own, if it is not 0
}

// The types of element.
const abcBool, abcUint8, abcInt8, abcInt16, abcInt32, abcFloat, abcDouble, abcString = 0, 1, 2, 4, 6, 10, 11, 12

func abcArray(name string, pod, extent int, data ...any) abcProperty {
	return abcProperty{name: name, pod: pod, extent: extent, data: pack(data...)}
}

func (p abcProperty) with(metadata string) abcProperty {
	p.metadata = metadata
	return p
}

func abcCompound(name string, members ...abcProperty) abcProperty {
	return abcProperty{name: name, members: members}
}

// abcCurves returns an object of curves. Its code is their type, wrap and basis.
func abcCurves(g *Groom, code string, more ...abcProperty) abcObject {
	return abcObject{name: "curves", metadata: "schema=AbcGeom_Curve_v2", properties: []abcProperty{abcCompound(".geom", append([]abcProperty{
		abcArray("P", abcFloat, 3, g.Points), abcArray("nVertices", abcInt32, 1, pointCounts(g)), abcArray("curveBasisAndType", abcUint8, 4, code+code[2:]),
	}, more...)...)}}
}

const abcLinearCode = "\x01\x00\x00"

func abcXform(name, ops string, values []float64, child abcObject, more ...abcProperty) abcObject {
	return abcObject{name: name, metadata: "schema=AbcGeom_Xform_v3", children: []abcObject{child}, properties: []abcProperty{
		abcCompound(".xform", append(more, abcArray(".ops", abcUint8, len(ops), ops), abcArray(".vals", abcDouble, 1, values))...),
	}}
}

func abcInstance(name, source string) abcObject {
	return abcObject{name: name, metadata: "isInstance=1", properties: []abcProperty{abcArray(".instanceSource", abcString, 1, source+"\x00")}}
}

func (o abcObject) visible(state int8) abcObject {
	o.properties = append(slices.Clone(o.properties), abcArray("visible", abcInt8, 1, state))
	return o
}

type ogawaWriter struct{ bytes.Buffer }

func (w *ogawaWriter) data(data string) uint64 {
	at := uint64(w.Len())
	w.WriteString(pack(int64(len(data))))
	w.WriteString(data)
	return 1<<63 | at
}

func (w *ogawaWriter) group(children ...uint64) uint64 {
	at := uint64(w.Len())
	w.WriteString(pack(int64(len(children)), children))
	return at
}

func (w *ogawaWriter) compound(members []abcProperty) uint64 {
	var children []uint64
	var headers strings.Builder
	for _, p := range members {
		const fourByteSizes, array, inlineMetadata = 2 << 2, 2, 255 << 20
		if p.data == "" {
			headers.WriteString(pack(fourByteSizes | inlineMetadata))
			children = append(children, w.compound(p.members))
		} else {
			headers.WriteString(pack(fourByteSizes|inlineMetadata|array|p.pod<<4|p.extent<<12, 1))
			children = append(children, w.group(w.data(zeros(16)+p.data), 1<<63))
		}
		headers.WriteString(pack(len(p.name), p.name, len(p.metadata), p.metadata))
	}
	return w.group(append(children, w.data(headers.String()))...)
}

func (w *ogawaWriter) object(o abcObject) uint64 {
	if o.offset != 0 {
		return o.offset
	}
	children := []uint64{w.compound(o.properties)}
	var headers strings.Builder
	for _, child := range o.children {
		children = append(children, w.object(child))
		headers.WriteString(pack(len(child.name), child.name, uint8(255), len(child.metadata), child.metadata))
	}
	return w.group(append(children, w.data(headers.String()+zeros(32)))...)
}

func abcFile(application string, objects ...abcObject) string {
	var w ogawaWriter
	w.WriteString("Ogawa\xff\x00\x01" + zeros(8))
	root := w.group(w.data(pack(0)), w.data(pack(10808)), w.object(abcObject{children: objects}), w.data("_ai_Application="+application), 1<<63, 1<<63)
	copy(w.Bytes()[8:], pack(root))
	return w.String()
}

func TestAlembicTransformsApplyInTheirOrder(t *testing.T) {
	curve := abcCurves(&Groom{Points: []vec.Vec3{{1, 2, 3}, {}}, Ends: []int32{2}}, abcLinearCode)
	for _, c := range []struct {
		ops    string
		values []float64
		want   vec.Vec3
	}{
		{"\x10\x00", []float64{10, 0, 0, 2, 3, 4}, vec.Vec3{12, 6, 12}},
		{"\x00\x13", []float64{2, 3, 4, 10, 0, 0}, vec.Vec3{22, 6, 12}},
		{"\x20", []float64{0, 0, 5, 90}, vec.Vec3{-2, 1, 3}},
		{"\x50\x40", []float64{90, 90}, vec.Vec3{2, -3, -1}},
		{"\x60", []float64{-90}, vec.Vec3{2, -1, 3}},
		{"\x30", []float64{0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 7, 8, 9, 1}, vec.Vec3{5, 9, 12}},
	} {
		for _, inherits := range []bool{false, true} {
			inner := abcXform("b", c.ops, c.values, curve, abcArray(".inherits", abcBool, 1, inherits))
			got := mustGroom(t, "", abcFile("", abcXform("a", "\x10", []float64{0, 0, 100}, inner))).Points[0]
			if got.Sub(c.want.Add(vec.Vec3{0, 0, 100 * float32(oneIf(inherits))})).Len() > 1e-4 {
				t.Errorf("%q, inherits %v: %v, want %v", c.ops, inherits, got, c.want)
			}
		}
	}
}

func TestAlembicSplinesFollowTheirClosedForms(t *testing.T) {
	curve := func(application, code string, points []vec.Vec3, more ...abcProperty) *Groom {
		return mustGroom(t, "", abcFile(application, abcCurves(&Groom{Points: points, Ends: []int32{int32(len(points))}}, code, more...)))
	}
	cube, handles := func(x float32) float32 { return x * x * x }, []vec.Vec3{{}, {1, 0, 0}, {2, 0, 0}, {3, 27, 0}}
	for what, g := range map[string]*Groom{
		"Bézier":                  curve("", "\x00\x00\x01", handles),
		"B-spline with knots":     curve("", "\x00\x00\x02", handles, abcArray(".knots", abcFloat, 1, []float32{0, 0, 0, 0, 1, 1, 1, 1})),
		"no basis, Maya's knots":  curve("", "\x00\x00\x00", handles, abcArray(".knots", abcFloat, 1, []float32{0, 0, 0, 1, 1, 1})),
		"an order, with no knots": curve("", "\x02\x00\x02", handles, abcArray(".orders", abcUint8, 1, "\x04")),
		"Hermite":                 curve("", "\x00\x00\x04", []vec.Vec3{{}, {3, 0, 0}, {3, 27, 0}, {3, 81, 0}}),
	} {
		wantCubic(t, what, g, 0, 3, cube)
	}
	// Between its second point and its last but one, a pinned curve is the uniform one.
	squares := []vec.Vec3{{}, {1, 1, 0}, {2, 4, 0}, {3, 9, 0}, {4, 16, 0}}
	doubled := slices.Concat(squares[:1], squares, squares[4:])
	for i, c := range []struct {
		g    *Groom
		lift float32
	}{
		{curve("", "\x00\x00\x02", squares), 1.0 / 3}, {curve("", "\x00\x00\x02", doubled), 1.0 / 3},
		{curve("", "\x00\x00\x03", squares), 0}, {curve("", "\x00\x00\x03", doubled), 0}, {curve("Blender", "\x01\x00\x03", squares), 0},
	} {
		points := c.g.Points
		if points[0] != squares[0] || points[len(points)-1] != squares[4] || slices.ContainsFunc(points, func(p vec.Vec3) bool { return p[0] < 0 || p[0] > 4 }) {
			t.Errorf("curve %d does not run from its first point to its last: %v", i, points)
		}
		inner := slices.DeleteFunc(points, func(p vec.Vec3) bool { return p[0] < 1 || p[0] > 3 })
		if len(inner) < 10 || slices.ContainsFunc(inner, func(p vec.Vec3) bool { return math.Abs(float64(p[1]-p[0]*p[0]-c.lift)) > 1e-5 }) {
			t.Errorf("curve %d is off its parabola: %v", i, inner)
		}
	}
	arc := curve("", "\x02\x00\x02", []vec.Vec3{{1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, abcArray(".orders", abcUint8, 1, "\x03"), abcArray("w", abcFloat, 1, 1.0, math.Sqrt(0.5), 1.0))
	if len(arc.Points) < 16 || slices.ContainsFunc(arc.Points, func(p vec.Vec3) bool { return math.Abs(float64(p.Len()-1)) > 1e-6 }) {
		t.Errorf("a rational arc is not round: %v", arc.Points)
	}
	if a, b := curve("", "\x00\x01\x02", squares), curve("", "\x00\x01\x02", slices.Concat(squares, squares[:3])); !slices.Equal(a.Points, b.Points) {
		t.Errorf("a ring changes when its first points are repeated: %v, %v", a.Points, b.Points)
	}
}

// unrealGroom has hair with attributes of its own, and then a guide whose group of objects says that it is one.
func unrealGroom() string {
	hair := abcCurves(sixGroom(), abcLinearCode, abcArray("width", abcFloat, 1, 9.0), abcCompound(".arbGeomParams",
		abcArray("groom_width", abcFloat, 1, []float32{1, 2, 3, 4, 5, 6}).with("geoScope=vtx"),
		abcArray("groom_group_id", abcInt32, 1, 3, 4).with("geoScope=uni"),
		abcArray("groom_root_uv", abcFloat, 1, 0.1, 0.2, 0.3, 0.4).with("arrayExtent=2;geoScope=uni"),
		abcCompound("groom_color", abcArray(".vals", abcUint8, 4, "\xff\x00\x00\xff\x00\x00\xff\xff"), abcArray(".indices", abcInt32, 1, 1, 0)).with("geoScope=uni")))
	guide := abcCurves(&Groom{Points: six()[:2], Ends: []int32{2}}, abcLinearCode, abcArray("width", abcFloat, 1, 7.0), abcArray("uv", abcFloat, 2, 0.5, 0.6))
	return abcFile("", abcXform("hair", "\x00", []float64{2, 2, 2}, hair), abcXform("guides", "\x10", []float64{0, 0, 1}, guide,
		abcCompound(".arbGeomParams", abcArray("groom_guide", abcInt16, 1, int16(1)).with("geoScope=con")),
		abcCompound(".userProperties", abcArray("groom_group_id", abcInt32, 1, 3))))
}

func TestUnrealsAttributesAreReadAndSurviveUSD(t *testing.T) {
	g := mustGroom(t, "", unrealGroom())
	var text strings.Builder
	if err := WriteGroom(&text, "a.usda", g); err != nil {
		t.Fatal(err)
	}
	for _, g := range []*Groom{g, mustGroom(t, "", text.String())} {
		// Group 4 has no guide of the artist's, so its strand may be one.
		if !slices.Equal(g.Follows, []int32{-1, 1, 2}) || !slices.Equal(g.Groups, []int32{3, 4, 3}) ||
			!slices.Equal(g.RootUVs, [][2]float32{{0.1, 0.2}, {0.3, 0.4}, {0.5, 0.6}}) || !slices.Equal(g.Widths, []float32{2, 4, 6, 8, 10, 12, 7, 7}) ||
			g.Colors[2] != (vec.Vec3{0, 0, 1}) || g.Colors[3] != (vec.Vec3{1, 0, 0}) || len(g.Source.Warnings) > 0 {
			t.Errorf("%+v, %q", *g, g.Source.Warnings)
		}
		if guides := mustCluster(t, g, 0, 4); !slices.Equal(guides.Source, []int32{1, 2}) || guides.Followers.Guides[0] != [3]int32{1, 1, 1} {
			t.Errorf("guides %v, which move the rest by %v", guides.Source, guides.Followers.Guides)
		}
	}
}

func instancedAlembic() string {
	lock := abcCurves(&Groom{Points: six()[:3], Ends: []int32{3}}, abcLinearCode)
	moved := func(name string, x float64, child abcObject) abcObject {
		return abcXform(name, "\x10", []float64{x, 0, 0}, child)
	}
	return abcFile("", moved("hidden", 1, lock.visible(-1)).visible(0), moved("b", 2, abcInstance("i", "/hidden/curves")), moved("c", 3, lock.visible(1)).visible(0))
}

func TestAlembicInstancesAreReadAndHiddenObjectsLeftOut(t *testing.T) {
	if g := mustGroom(t, "", instancedAlembic()); g.Len() != 2 || g.Points[0][0] != 2 || g.Points[3][0] != 3 || !slices.Equal(g.Source.Warnings, []string{"left out 1 invisible object"}) {
		t.Errorf("%v, %q", g.Points, g.Source.Warnings)
	}
	wantSix(t, "all hidden", mustGroom(t, "", abcFile("", abcCurves(sixGroom(), abcLinearCode).visible(0))))
}

func TestHoudinisWidthsAndColoursRunFromRootToTip(t *testing.T) {
	g := stored(t, testenv.Sample(t, "houdini_widthTest.abc"))
	for s, end := range g.Ends {
		if root, tip := g.start(s), end-1; g.Points[root] != (vec.Vec3{}) || g.Points[tip] != (vec.Vec3{0, 0, 1}) ||
			g.Widths[root] != 0.2 || g.Widths[tip] != 0.05 || g.Colors[tip].Sub(vec.Vec3{0.9, 0.9, 0}).Len() > 1e-6 {
			t.Errorf("strand %d: %v, widths %v", s, g.Strand(s), g.Widths[root:end])
		}
	}
}

// badAlembic returns files with what their errors must say.
func badAlembic() map[string]string {
	curves := abcCurves(sixGroom(), abcLinearCode)
	good, deep := abcFile("", curves), curves
	for range 300 {
		deep = abcObject{name: "a", children: []abcObject{deep}}
	}
	const mark = 0x1122334455 // follows the count and the properties of the group that it is to point at
	loop := abcFile("", abcObject{name: "loop", children: []abcObject{{name: "self", offset: mark}}})
	loop = strings.Replace(loop, pack(int64(mark)), pack(int64(strings.Index(loop, pack(int64(mark)))-16)), 1)
	return map[string]string{
		"\x89HDF\r\n\x1a\n":               "export it again with the format set to Ogawa",
		"<html>":                          "not an Alembic file",
		good[:len(good)-1]:                "cut off",
		"Ogawa\x00" + good[6:]:            "did not finish",
		abcFile("", abcObject{name: "a"}): "no curves",
		abcFile("", deep):                 "nested more than 200",
		loop:                              "in a circle",
		abcFile("", abcXform("a", "\x40", []float64{0}, abcInstance("b", "/a"))): "in a circle",
		abcFile("", abcInstance("a", "/b")):                                      `an instance of "/b"`,
		abcFile("", abcXform("a", "\x30", []float64{1}, curves)):                 "too few numbers",
		abcFile("", abcCurves(sixGroom(), "\x00\x00\x05")):                       "basis 5",
		strings.Replace(good, pack(3, 3), pack(3, 1<<31-1), 1):                   "nVertices add up to 2147483650, but there are 6 points",
		strings.Replace(good, pack(3, 3), pack(7, -1), 1):                        "-1, which is not a count",
		strings.Replace(good, pack(int64(16+6*12)), pack(int64(1<<40)), 1):       "too few bytes",
	}
}

func TestBadAlembicIsExplained(t *testing.T) {
	bad := badAlembic()
	var doubling []abcObject
	for i := range 40 {
		next := fmt.Sprint("/", min(i+1, 39))
		doubling = append(doubling, abcObject{name: fmt.Sprint(i), children: []abcObject{abcInstance("a", next), abcInstance("b", next)}})
	}
	doubling[39].children = nil
	bad[abcFile("", doubling...)] = "over 100 times"
	for data, want := range bad {
		_, err := ReadGroom(strings.NewReader(data), "a.abc", nil)
		wantError(t, err, "a.abc: ", want)
	}
}
