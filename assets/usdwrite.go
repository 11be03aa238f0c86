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
	if len(g.Widths) > 0 {
		putf(w, "\n        float[] widths = ")
		putArray(w, len(g.Widths), func(dst []byte, i int) []byte { return appendNumbers(dst, "", g.Widths[i]) })
		putf(w, ` (interpolation = "vertex")`)
	}
	if len(g.Colors) > 0 {
		putf(w, "\n        color3f[] primvars:displayColor = ")
		putVectors(w, g.Colors)
		putf(w, ` (interpolation = "vertex")`)
	}
	if len(g.Tied) > 0 {
		putf(w, "\n        int[] %s = ", usdTied)
		putArray(w, len(g.Tied), func(dst []byte, i int) []byte {
			if g.Tied[i] {
				return append(dst, '1')
			}
			return append(dst, '0')
		})
		putf(w, ` (interpolation = "vertex")`)
	}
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
