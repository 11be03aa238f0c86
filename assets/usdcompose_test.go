package assets

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// stageOf completes a stage in which $n stands for the attributes of one strand whose tip is at x = n.
func stageOf(text string) string {
	return "#usda 1.0\n" + regexp.MustCompile(`\$(\d)`).ReplaceAllString(strings.ReplaceAll(text, " C ", " BasisCurves "),
		"\nuniform token type = \"linear\"\nint[] curveVertexCounts = [2]\npoint3f[] points = [(0, 0, 0), (${1}, 1, 0)]\n")
}

// compositions has stages with the tips of the strands that they show.
var compositions = map[string]struct {
	stage string
	want  []float32
}{
	"the referring prim's selection wins": {`class C "A" (variants = {string s = "a"}; variantSets = "s") { variantSet "s" = { "a" {$1} "b" {$2} } }
		def "B" (references = </A>; variants = {string s = "b"}) {} def "C" (references = </A>) {}`, []float32{2, 1}},
	"a selection reaches a nested set": {`def C "A" (variants = {string s = "a"; string t = "b"}; variantSets = "s") {
		variantSet "s" = { "a" (variantSets = "t"; variants = {string t = "a"}) { variantSet "t" = { "a" {$1} "b" {$2} } } } }`, []float32{2}},
	"a variant selects from an earlier set": {`def C "A" (variants = {string t = "a"}; variantSets = ["s", "t"]) {
		variantSet "s" = { "a" {$1} "b" {$2} } variantSet "t" = { "a" (variants = {string s = "b"}) {} } }`, []float32{2}},
	"an override selects for a child": {`class "A" { def C "c" (variantSets = "s") { variantSet "s" = { "a" {$1} } } }
		def "B" (references = </A>) { over "c" (variants = {string s = "a"}) {} }`, []float32{1}},
	"sets are as strong as they are listed": {`def C "A" (variants = {string s = "a"; string t = "a"}; variantSets = ["t", "s"]) {
		variantSet "s" = { "a" {$1} } variantSet "t" = { "a" {$2} } }`, []float32{2}},
	"a class beats a variant, which beats a reference": {`class "K" {$1} class C "R" {$3}
		def "A" (inherits = </K>; references = </R>; variants = {string s = "a"}; variantSets = "s") { variantSet "s" = { "a" {$2} } }
		def "B" (references = </R>; variants = {string s = "a"}; variantSets = "s") { variantSet "s" = { "a" {$2} } }`, []float32{1, 2}},
	"what is specialized is weakest of all": {`class "S" {$1} class C "R" (specializes = </S>) {} class "P" {$2}
		def "A" (references = </R>; payload = </P>) {}`, []float32{2}},
	"lists are edited": {`class C "X" {$1} class C "Y" {$2}
		def "A" (append references = </X>; prepend references = </Y>) {} def "B" (delete references = </X>) {}
		def "C" (prepend references = </X> (offset = 1); reorder references = </Y>) {}`, []float32{2, 1}},
	"a prim's own reference beats its parent's": {`over C "X" {$1} class "W" { def C "c" {$2} }
		def "A" (references = </W>) { over "c" (references = </X>) {} }`, []float32{1}},
	"a target may lie within a variant": {`over "W" (variants = {string s = "a"}; variantSets = "s") { variantSet "s" = { "a" { def C "c" {$1} } } }
		def "A" (references = </W/c>) {}`, []float32{1}},
	"a path may be relative, or the default prim": {`(defaultPrim = "D") over C "D" {$1} def "A" (references = <>) {}
		def "G" { class C "K" {$2} def "B" (inherits = <../K>) {} }`, []float32{1, 2}},
	"only what is defined is shown": {`over C "A" {$1} over "B" { def C "c" {$2} } class "K" { def C "c" {$3} } def C "D" {$4}
		over "E" (references = </D>) {} over "F" (inherits = </K>) {}`, []float32{4, 4}},
	"an instance's children cannot be overridden": {`class "W" { def C "c" {$1} }
		def "A" (instanceable = true; references = </W>) { over "c" {$2} def C "d" {$3} }`, []float32{1}},
	"false is spelt in many ways": {`def C "A" (active = False) {$1} def C "B" (active = 0) {$2} def C "D" (active = FALSE) {$3}
		def "E" (active = True; references = </A>) {}`, []float32{1}},
	"None hides a weaker value": {`class C "A" {$1 token visibility = "invisible"} def "B" (references = </A>) { token visibility = None }
		def "D" (references = </A>) { token visibility.timeSamples = { 0: None } } def "E" (references = </A>) { token visibility }`, []float32{1, 1}},
	"the nearest purpose counts": {`def Xform "G" { uniform token purpose = "guide"; def C "a" {$1} def C "b" {$2 uniform token purpose = "render"} }
		def C "c" {$3} def C "d" {$4 uniform token purpose = "proxy"}`, []float32{2, 3}},
	"proxies stand in for an empty groom": {`def C "a" {$1 uniform token purpose = "guide"} def C "b" {$2 uniform token purpose = "proxy"} def C "c" {}`, []float32{2}},
	"so do guides":                        {`def C "a" {$1 uniform token purpose = "guide"}`, []float32{1}},
	"a scope has no transform": {`def Scope "S" { double3 xformOp:translate = (5, 0, 0); uniform token[] xformOpOrder = ["xformOp:translate"]
		def C "c" {$1} }`, []float32{1}},
	"a name may be used twice": {`def C "a" {$1} def C "a" {$2}`, []float32{1, 2}},
}

func TestUSDIsComposedByOpenUSDsRules(t *testing.T) {
	for rule, c := range compositions {
		g, err := ReadGroom(strings.NewReader(stageOf(c.stage)), "", asIs())
		if err != nil {
			t.Errorf("%s: %v", rule, err)
			continue
		}
		var tips []float32
		for _, end := range g.Ends {
			tips = append(tips, g.Points[end-1][0])
		}
		if !slices.Equal(tips, c.want) {
			t.Errorf("%s: tips at %v, want %v", rule, tips, c.want)
		}
	}
}

func TestUSDPrimvarsAreInheritedAndGapsFilled(t *testing.T) {
	g := mustGroom(t, "", stageOf(`def C "bare" {$1}
		def Xform "G" { color3f[] primvars:displayColor = [(1, 0, 0)]; float[] primvars:widths = [2]
			def Scope "S" { def C "heir" {$2 float[] widths = [9]} }
			def C "own" {$3 color3f[] primvars:displayColor = [(0, 1, 0), (0, 0, 1), (0, 0, 1)] (interpolation = "constant")
				float[] primvars:widths = [4] }
			def Xform "V" { color3f[] primvars:displayColor = [(0, 0, 1)] (interpolation = "vertex")
				def C "cut" {$4 float[] primvars:widths = [1, 2, 3] } } }`))
	plain := components.DefaultLook().Color()
	if tips := []int32{1, 3, 5, 7}; !slices.Equal(pick(g.Colors, tips), []vec.Vec3{plain, {1, 0, 0}, {0, 1, 0}, plain}) ||
		!slices.Equal(pick(g.Widths, tips), []float32{3, 2, 4, 3}) || len(g.Source.Warnings) != 1 || !strings.Contains(g.Source.Warnings[0], "primvars:widths") {
		t.Errorf("colours %v, widths %v, %q", g.Colors, g.Widths, g.Source.Warnings)
	}
}

func TestVaryingValuesAreLinearBetweenTheEndsOfSpans(t *testing.T) {
	// Along each of these curves, x is the parameter. The widths are squares, so they tell varying from vertex.
	for attributes, ends := range map[string][]float64{
		`token basis = "bspline"`:                                                 {1, 2, 3, 4, 5},
		`token basis = "catmullRom"`:                                              {1, 2, 3, 4, 5},
		`token basis = "bspline"; token wrap = "pinned"`:                          {0, 1, 2, 3, 4, 5, 6},
		`token basis = "catmullRom"; token wrap = "pinned"`:                       {1, 2, 3, 4, 5},
		`token basis = "bezier"`:                                                  {0, 3, 6},
		`int[] order = [4]; double[] knots = [-2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8]`: {1, 2, 3, 4, 5},
	} {
		var widths []string
		for _, x := range ends {
			widths = append(widths, fmt.Sprint(x*x))
		}
		text := usdCurveFile(attributes+"\nfloat[] widths = ["+strings.Join(widths, ", ")+`] (interpolation = "varying")`,
			"(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 0, 0), (4, 0, 0), (5, 0, 0), (6, 0, 0)")
		if strings.Contains(attributes, "knots") {
			text = strings.Replace(text, "Basis", "Nurbs", 1)
		}
		g := mustGroom(t, "", text)
		if len(g.Widths) != len(g.Points) {
			t.Fatalf("%s: %q", attributes, g.Source.Warnings)
		}
		for i, p := range g.Points {
			x, step := max(ends[0], min(float64(p[0]), ends[len(ends)-1])), ends[1]-ends[0]
			from := step * math.Floor(x/step)
			if want := from*from + (x-from)*(2*from+step); f32.Abs(g.Widths[i]-float32(want)) > 1e-4 {
				t.Errorf("%s: the width at %v is %v, want %v", attributes, p[0], g.Widths[i], want)
			}
		}
	}
}

func TestUSDsOtherCurvesFollowTheirClosedForms(t *testing.T) {
	cube := func(x float32) float32 { return x * x * x }
	as := func(kind, attributes, points string) *Groom {
		return mustGroom(t, "", strings.Replace(usdCurveFile(attributes, points), "Basis", kind, 1))
	}
	const handles = "(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 27, 0)"
	wantCubic(t, "Hermite", as("Hermite", "vector3f[] tangents = [(1, 0, 0), (1, 3, 0), (1, 12, 0)]", "(0, 0, 0), (1, 1, 0), (2, 8, 0)"), 0, 2, cube)
	wantCubic(t, "a range", as("Nurbs", "int[] order = [4]; double[] knots = [0, 0, 0, 0, 3, 3, 3, 3]; double2[] ranges = [(1, 2)]", handles), 1, 2, cube)
	two := mustGroom(t, "", `#usda 1.0
		def NurbsCurves "c" { int[] curveVertexCounts = [3, 4]; int[] order = [3, 4]; double[] knots = [0, 0, 1, 1, 0, 0, 0, 1, 1, 1]
		point3f[] points = [(0, 0, 0), (1, 1, 0), (2, 0, 0), `+handles+"] }")
	wantCubic(t, "the second of two with Maya's knots", &Groom{Points: two.Strand(1), Source: two.Source}, 0, 3, cube)
}

func TestSharedUSDCasesGiveTheirRightValues(t *testing.T) {
	red := func(g *Groom) bool { return len(g.Colors) > 0 && g.Colors[0] == vec.Vec3{1, 0, 0} }
	long := func(g *Groom) bool { return g.Len() == 1 && g.Source.Min[1] == -0.9 }
	one := func(g *Groom) bool { return g.Len() == 1 }
	for name, right := range map[string]func(g *Groom) bool{
		"variant_ref": long, "variant_nested": long, "purpose": one, "active": one, "colour_one": red, "colour_inherit": red,
		"over":    func(g *Groom) bool { return one(g) && g.Points[0][0] == 1 },
		"varying": func(g *Groom) bool { return red(g) && g.Widths[0] == 0.003 && g.Widths[len(g.Widths)/2] == 0.002 },
	} {
		if g := stored(t, testenv.Shared(t, "cases/usd/"+name+".usda")); !right(g) {
			t.Errorf("%s: %+v", name, *g)
		}
	}
}
