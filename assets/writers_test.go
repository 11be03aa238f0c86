package assets

import (
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

// The files here hold the strands of six, laid out as other programs lay out theirs.

const houdiniStage = `#usda 1.0
(
    endTimeCode = 1
    framesPerSecond = 24
    metersPerUnit = 1
    startTimeCode = 1
    upAxis = "Y"
)

def HoudiniLayerInfo "HoudiniLayerInfo" (
    customData = {
        int HoudiniCreatorNode = 31
        int[] HoudiniEditorNodes = [31]
    }
)
{
}

def Xform "groom" (
    prepend apiSchemas = ["GeomModelAPI"]
    prepend inherits = </__class__/groom>
    kind = "component"
)
{
    def BasisCurves "curve_0"
    {
        uniform token basis = ""
        int[] curveVertexCounts.timeSamples = {
            1: [3, 3],
        }
        point3f[] points (
            interpolation = "vertex"
        )
        point3f[] points.timeSamples = {
            1: [(0, 0, 0), (0, 1, 0), (0, 2, 0), (1, 0, 0), (1, 1, 0), (1, 2, 0.5)],
        }
        int[] primvars:id:indices = None
        uniform token type = "linear"
        token visibility.timeSamples = {
            1: "inherited",
        }
        float[] widths = [0.001, 5e-4] (
            interpolation = "uniform"
        )
        uniform token wrap = "nonperiodic"
    }
}
`

// flattenedStage has an instance, and a copy of it with other points.
const flattenedStage = `#usda 1.0
(
    doc = """Generated from Composed Stage of root layer C:\\art\\hair.usdc
"""
)

over "Flattened_Prototype_1"
{
    def BasisCurves "lock"
    {
        int[] curveVertexCounts = [3]
        point3f[] points = [(0, 0, 0), (0, 1, 0), (0, 2, 0)]
        uniform token type = "linear"
    }
}

def Xform "World"
{
    def Xform "left" (
        instanceable = true
        add references = </Flattened_Prototype_1>
    )
    {
    }

    def Xform "right" (
        instanceable = false
        prepend references = [</World/left>]
    )
    {
        double3 xformOp:translate = (1, 0, 0)
        uniform token[] xformOpOrder = ["xformOp:translate"]

        over "lock"
        {
            point3f[] points = [(0, 0, 0), (0, 1, 0), (0, 2, 0.5)]
        }
    }
}
`

func TestFilesOfOtherProgramsGiveTheSameStrands(t *testing.T) {
	v2, p := smallFiles()["v2.tfx"], six()
	for name, data := range map[string]string{
		"houdini.usda":   houdiniStage,
		"flattened.usda": flattenedStage,
		"text.usd":       houdiniStage,
		"houdini.obj":    "# File exported by Houdini\n# 6 points\n# 6 vertices\n# 2 primitives\ng \n" + sixVertices + "g \nl 1 2 3\nl 4 5 6\n",
		"blender nurbs.obj": "o A\nv 0 0 0\nv 0 1 0\nv 0 2 0\ng A\ncstype bspline\ndeg 1\ncurv 0.0 1.0 -1 -2 -3\nparm u 0 0 0.5 1 1\nend\n" +
			"v 1 0 0\nv 1 1 0\nv 1 2 0.5\ng B\ncstype bspline\ndeg 1\ncurv 0.0 1.0 -1 -2 -3\nparm u 0 0 0.5 1 1\nend\n",
		"extruded edges.obj": sixVertices + "s 0\nl 2 1\nl 3 2\nl 5 4\nl 6 5\n",
		"tips first.obj":     "v 0 2 0\nv 0 1 0\nv 0 0 0\nv 1 2 0.5\nv 1 1 0\nv 1 0 0\nl 3 2\nl 2 1\nl 6 5\nl 5 4\n",
		"commas.tfx":         strings.NewReplacer("\n0 1 0", "\n0.000000, 1.000000, 0.000000", "\n1 2 0.5", "\n1, 2, 0.5").Replace(v2),
		"maya.tfx": pack(4.0, 2, 3, 160, 256, 0, 0, 0, zeros(128),
			p[0], 0.0, p[1], 0.0, p[2], 1.0, p[3], 0.0, p[4], 0.0, p[5], 1.0, 0.1, 0.2, 0.3, 0.4),
	} {
		g := mustGroom(t, name, data)
		if wantSix(t, name, g); len(g.Source.Warnings) > 0 || len(g.Tied) > 0 {
			t.Errorf("%s: %q, ties %v", name, g.Source.Warnings, g.Tied)
		}
	}
}

func TestSplinesOfOtherProgramsRunFromTheirRoots(t *testing.T) {
	const vertices, points = "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 3 27 0\n", "(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 27, 0)"
	nurbs := func(attributes string) string {
		return strings.Replace(usdCurveFile(attributes, points), "Basis", "Nurbs", 1)
	}
	for name, data := range map[string]string{
		"blender.obj":     vertices + "cstype bspline\ndeg 3\ncurv 0.0 1.0 -1 -2 -3 -4\nparm u 0 0 0 0 1 1 1 1\nend\n",
		"short knots.obj": vertices + "cstype rat bspline\ndeg 3\ncurv 0 1 1 2 \\\n3 4\nparm u 0 0 0 \\\n1 1 1\nend\n",
		"maya.usda":       nurbs("int[] order = [4]\ndouble[] knots = [0, 0, 0, 0, 1, 1, 1, 1]\ndouble2[] ranges = [(0, 1)]"),
		"short.usda":      nurbs("int[] order = [4]\ndouble[] knots = [0, 0, 0, 1, 1, 1]"),
	} {
		wantCubic(t, name, mustGroom(t, name, data), 0, 3, func(x float32) float32 { return x * x * x })
	}
	for _, mark := range []string{`doc = "Blender v3.6"`, `customLayerData = { string creator = "Blender v5.0.0" }`} {
		g := mustGroom(t, "", strings.Replace(usdCurveFile(`token basis = "bspline"`, points), "\n", "\n("+mark+")\n", 1))
		if ends := []vec.Vec3{g.Points[0], g.Points[len(g.Points)-1]}; !slices.Equal(ends, []vec.Vec3{{}, {3, 27, 0}}) {
			t.Errorf("with %s, particle hair runs between %v", mark, ends)
		}
	}
}
