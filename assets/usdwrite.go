package assets

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/tousle/tousle/engine/vec"
)

const usdCurves = `
def Xform "Groom"
{
    def BasisCurves "Hair"
    {
        uniform token type = "linear"
        uniform token wrap = "nonperiodic"
`

// putUSDSpace starts a layer and leaves its metadata open.
func putUSDSpace(w *bufio.Writer, in space) {
	putf(w, "#usda 1.0\n(\n    defaultPrim = \"Groom\"\n")
	if in.unit != 0 {
		putf(w, "    metersPerUnit = %s\n", in.unit.text())
	}
	switch in.up {
	case "":
	case "y", "z":
		putf(w, "    upAxis = %q\n", strings.ToUpper(string(in.up)))
	default: // USD has only those two
		putf(w, "    doc = %q\n", in.note())
	}
}

func writeUSD(w *bufio.Writer, g *Groom, in space) error {
	putUSDSpace(w, in)
	putf(w, ")\n%s        int[] curveVertexCounts = ", usdCurves)
	putCounts(w, g.Ends)
	putf(w, "\n        point3f[] points = ")
	putVectors(w, g.Points)
	lo, hi := bounds(g.Points)
	putf(w, "\n        float3[] extent = ")
	putVectors(w, []vec.Vec3{lo, hi})
	attribute := func(typeName, name, interpolation string, n int, item func(dst []byte, i int) []byte) {
		if n > 0 {
			putf(w, "\n        %s[] %s = ", typeName, name)
			putArray(w, n, item)
			putf(w, " (interpolation = %q)", interpolation)
		}
	}
	integers := func(name, interpolation string, n int, item func(i int) int) {
		attribute("int", primvarPrefix+name, interpolation, n, func(dst []byte, i int) []byte { return strconv.AppendInt(dst, int64(item(i)), 10) })
	}
	tuple := func(dst []byte, values []float32) []byte {
		return append(appendNumbers(append(dst, '('), ", ", values...), ')')
	}
	attribute("float", "widths", "vertex", len(g.Widths), func(dst []byte, i int) []byte { return appendNumbers(dst, "", g.Widths[i]) })
	attribute("color3f", primvarPrefix+"displayColor", "vertex", len(g.Colors), func(dst []byte, i int) []byte { return tuple(dst, g.Colors[i][:]) })
	attribute("texCoord2f", primvarPrefix+groomRootUV, "uniform", len(g.RootUVs), func(dst []byte, s int) []byte { return tuple(dst, g.RootUVs[s][:]) })
	integers(tiedName, "vertex", len(g.Tied), func(i int) int { return oneIf(g.Tied[i]) })
	integers(groomGroup, "uniform", len(g.Groups), func(s int) int { return int(g.Groups[s]) })
	integers(groomGuide, "uniform", len(g.Follows), func(s int) int { return oneIf(int(g.Follows[s]) == s) })
	integers(followsName, "uniform", len(g.Follows), func(s int) int { return int(g.Follows[s]) })
	putf(w, "\n    }\n}\n")
	return nil
}

func putArray(w *bufio.Writer, n int, item func(dst []byte, i int) []byte) {
	putf(w, "[")
	for i := range n {
		dst := w.AvailableBuffer()
		if i > 0 {
			dst = append(dst, ", "...)
		}
		put(w, item(dst, i))
	}
	putf(w, "]")
}

func putCounts(w *bufio.Writer, ends []int32) {
	g := Groom{Ends: ends}
	putArray(w, g.Len(), func(dst []byte, s int) []byte { return strconv.AppendInt(dst, int64(int(ends[s])-g.start(s)), 10) })
}

func putVectors(w *bufio.Writer, values []vec.Vec3) { putPoints(w, values, [3]float64{}) }

func putPoints(w *bufio.Writer, values []vec.Vec3, origin [3]float64) {
	putArray(w, len(values), func(dst []byte, i int) []byte {
		return append(appendPoint(append(dst, '('), ", ", values[i], origin), ')')
	})
}
