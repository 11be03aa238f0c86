package assets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

func usdCurveFile(attributes, points string) string {
	return fmt.Sprintf("#usda 1.0\ndef BasisCurves \"c\" {\n%s\nint[] curveVertexCounts = [%d]\npoint3f[] points = [%s]\n}\n",
		attributes, strings.Count(points, "("), points)
}

const busyStage = `#usda 1.0
(
    """A stage with } and # in
    its comment"""
    customLayerData = { dictionary a = { string[] "b c" = ["(", '['] } }
    metersPerUnit = 0.01; upAxis = "Z"
)
// another comment
class BasisCurves "Template" { int[] curveVertexCounts = [7] }
def Xform "Root" (prepend apiSchemas = ["X"]
    variants = { string cut = "long" })
{
    reorder nameChildren = ["b", "a"]
    double3 xformOp:translate.timeSamples = { 10: (0, 0, 999), -1.5: None, 1:(0, 0, 100), }
    uniform token[] xformOpOrder = ["xformOp:translate"]
    custom asset file = @a/b#c}.png@
    prepend rel material:binding = [</a>, </b{c=d}e>] (bindMaterialAs = "x")
    def Scope "Off" (active = false) { def BasisCurves "c" { int[] curveVertexCounts = [7] } }
    def Xform "Hidden" { token visibility = "invisible"; def BasisCurves "c" { } }
    /* def BasisCurves "old" { */
    variantSet "cut" = {
        "short" { def BasisCurves "c" { int[] curveVertexCounts = [7] } }
        "long" (doc = "x") {
            def BasisCurves "c" {
                token basis = ""
                int[] curveVertexCounts = [2]
                point3f[] points = [(0, 0, 0), (0, 0, 0)]
                point3f[] points.timeSamples = { 0: [(0, 0, 0), (1e1, -20, 0),] }
                float[] widths = [5, 2] (interpolation = "vertex")
                color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0)] (interpolation = "uniform")
                int[] primvars:displayColor:indices = [1]
                float x.connect = </a.b>
            }
        }
    }
    def "Elsewhere" (references = @other.usda@</Prim> (offset = 1)) {}
}
`

func TestUSDStageIsReadInItsDeclaredSpace(t *testing.T) {
	g, err := ReadGroom(strings.NewReader(busyStage), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	if s := g.Source; len(g.Points) != 2 || g.Points[0] != (vec.Vec3{0, 1, 0}) || g.Points[1].Sub(vec.Vec3{0.1, 1, 0.2}).Len() > 1e-6 ||
		s.UnitBasis != Declared || s.UpBasis != Declared || s.Fitted || len(s.Warnings) != 2 {
		t.Errorf("%v from %#v", g.Points, *s)
	}
	if g.Widths[1] != 0.02 || !slices.Equal(g.Colors, []vec.Vec3{{0, 1, 0}, {0, 1, 0}}) {
		t.Errorf("widths %v, colours %v", g.Widths, g.Colors)
	}
	if g = mustGroom(t, "", busyStage); g.Points[0] != (vec.Vec3{0, 0, 100}) || g.Source.UnitBasis != Given {
		t.Errorf("overridden: %v", g.Points)
	}
}

func TestUSDTransformsApplyInTheirOrder(t *testing.T) {
	const ops = `
		double3 xformOp:translate = (10, 0, 0)
		double3 xformOp:translate:pivot = (1, 0, 0)
		float3 xformOp:scale = (2, 3, 4)
		float xformOp:rotateZ = 90
		float xformOp:translateY = 5
		float3 xformOp:rotateXYZ = (90, 90, 0)
		float3 xformOp:rotateZYX = (90, 90, 0)
		quatf xformOp:orient = (0.7071068, 0.7071068, 0, 0)
		matrix4d xformOp:transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (7, 8, 9, 1))
		token type = "linear"`
	for order, want := range map[string]vec.Vec3{
		"translate scale": {12, 6, 12}, "scale translate": {22, 6, 12}, "translateY": {1, 7, 3},
		"translate:pivot rotateZ !translate:pivot": {-1, 0, 3},
		"rotateXYZ": {2, -3, -1}, "rotateZYX": {3, 1, 2}, "orient": {1, -3, 2}, "transform": {5, 9, 12},
	} {
		list := strings.ReplaceAll(`"xformOp:`+strings.ReplaceAll(order, " ", `", "xformOp:`)+`"`, "xformOp:!", "!invert!xformOp:")
		for shift, reset := range map[float32]string{100: "", 0: `"!resetXformStack!", `} {
			text := usdCurveFile(ops+"\nuniform token[] xformOpOrder = ["+reset+list+"]", "(1, 2, 3), (0, 0, 0)")
			text = strings.Replace(text, "def", `def Xform "p" { double3 xformOp:translate = (0, 0, 100); token[] xformOpOrder = ["xformOp:translate"] def`, 1) + "}"
			if got := mustGroom(t, "", text).Points[0]; got.Sub(want.Add(vec.Vec3{0, 0, shift})).Len() > 1e-4 {
				t.Errorf("%s%s: %v, want %v", reset, order, got, want)
			}
		}
	}
}

func TestUSDSplinesFollowTheirClosedForms(t *testing.T) {
	const squares = "(0, 0, 0), (1, 1, 0), (2, 4, 0), (3, 9, 0), (4, 16, 0)"
	curve := func(attributes, points string) *Groom { return mustGroom(t, "", usdCurveFile(attributes, points)) }
	wantCubic(t, "Catmull-Rom", curve(`token basis = "catmullRom"`, squares), 1, 3, func(x float32) float32 { return x * x })
	wantCubic(t, "B-spline", curve(`token basis = "bspline"`, squares), 1, 3, func(x float32) float32 { return x*x + 1.0/3 })
	cube := func(x float32) float32 { return x * x * x }
	wantCubic(t, "Bézier", curve("", "(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 27, 0), (4, 54, 0), (5, 108, 0), (6, 216, 0)"), 0, 6, cube)
	nurbs := usdCurveFile("int[] order = [4]\ndouble[] knots = [0, 0, 0, 0, 1, 1, 1, 1]", "(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 27, 0)")
	wantCubic(t, "NURBS", mustGroom(t, "", strings.Replace(nurbs, "Basis", "Nurbs", 1)), 0, 3, cube)

	for _, basis := range []string{"bspline", "catmullRom"} {
		basis = fmt.Sprintf("token basis = %q\n", basis)
		for how, g := range map[string]*Groom{
			"pinned":  curve(basis+`token wrap = "pinned"`, squares),
			"doubled": curve(basis, "(0, 0, 0), "+squares+", (4, 16, 0)"),
			"tripled": curve(basis, "(0, 0, 0), (0, 0, 0), "+squares+", (4, 16, 0), (4, 16, 0)"),
		} {
			if n := len(g.Points); g.Points[0] != (vec.Vec3{}) || g.Points[n-1] != (vec.Vec3{4, 16, 0}) || n < 16 || len(g.Source.Warnings) > 0 {
				t.Errorf("%s%s: %v, %q", basis, how, g.Points, g.Source.Warnings)
			}
		}
		if g := curve(basis+`token wrap = "periodic"`, squares); g.Points[0].Sub(g.Points[len(g.Points)-1]).Len() > 1e-6 {
			t.Errorf("periodic %sis not closed", basis)
		}
	}
	if g := curve("", squares); len(g.Points) != 5 || len(g.Source.Warnings) != 1 {
		t.Errorf("a Bézier curve of five points: %v, %q", g.Points, g.Source.Warnings)
	}
	if g := curve(`token basis = "bspline"`, "(nan, 0, 0), "+squares); !g.Points[0].Finite() || !slices.Equal(g.Source.Warnings, []string{"mended 1 non-finite control point"}) {
		t.Errorf("a spline with a NaN: %v, %q", g.Points, g.Source.Warnings)
	}
}

func TestBadUSDIsExplained(t *testing.T) {
	good := usdCurveFile("", "(0, 0, 0), (1, 1, 1)")
	doubling := "#usda 1.0\n"
	for i := range 40 {
		doubling += fmt.Sprintf(`def "p%d" { def "a" (references = </p%d>) {} def "b" (references = </p%[2]d>) {} }`, i, i+1)
	}
	for text, want := range map[string]string{
		strings.Replace(good, "[2]", "[2000000000]", 1):             "add up to 2000000000, but there are 2 points",
		strings.Replace(good, "(1, 1", "(1,5, 1", 1):                "line 5: a point has 4 numbers",
		strings.Replace(good, "(1, 1", "(x, 1", 1):                  `line 5: "x" is not a number`,
		good[:len(good)-9]:                                          "cut off",
		good[:len(good)-2]:                                          "cut off",
		"#usda 1.0\n(subLayers = [@a.usda@])":                       "usdcat --flatten",
		"#usda 1.0\n(metersPerUnit = 0,01)":                         "metersPerUnit",
		"#usda 1.0\ndef \"a\" { def \"b\" (references = </a>) {} }": "in a circle",
		doubling: "over 100 times",
		strings.Replace(good, "def", `def PointInstancer "p" { def`, 1) + "}": "PointInstancer",
		strings.Replace(good, "def", "over", 1):                               "under an over",
		"#usda 1.0\ndef Mesh \"m\" {}":                                        "no BasisCurves",
		"#usda 1.0\n" + strings.Repeat(`def "a" {`, 10_000):                   "nested",
	} {
		_, err := ReadGroom(strings.NewReader(text), "a.usda", nil)
		wantError(t, err, "a.usda: ", want)
	}
}
