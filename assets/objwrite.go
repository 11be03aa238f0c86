package assets

import (
	"bufio"
	"strconv"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

func writeOBJ(w *bufio.Writer, g *Groom, in space) error {
	putOBJ(w, g, in, [3]float64{})
	return nil
}

func putOBJ(w *bufio.Writer, g *Groom, in space, origin [3]float64) {
	putf(w, "# %s\n", in.note())
	for i, p := range g.Points {
		line := appendPoint(append(w.AvailableBuffer(), "v "...), " ", p, origin)
		if len(g.Colors) > 0 {
			color := toSRGB(g.Colors[i])
			line = appendNumbers(append(line, ' '), " ", color[:]...)
		}
		put(w, append(line, '\n'))
	}
	for s, end := range g.Ends {
		put(w, []byte("l"))
		for i := g.start(s); i < int(end); i++ {
			put(w, strconv.AppendInt(append(w.AvailableBuffer(), ' '), int64(i+1), 10))
		}
		put(w, []byte("\n"))
	}
}

// appendPoint writes origin + p, to a nanometre where float32 could not hold the sum.
func appendPoint(dst []byte, separator string, p vec.Vec3, origin [3]float64) []byte {
	for i, v := range p {
		if i > 0 {
			dst = append(dst, separator...)
		}
		if origin[i] == 0 {
			dst = appendNumbers(dst, "", v)
		} else {
			dst = strconv.AppendFloat(dst, origin[i]+float64(v), 'f', 9, 64)
		}
	}
	return dst
}

// appendNumbers writes the fewest digits that read back exactly.
func appendNumbers(dst []byte, separator string, values ...float32) []byte {
	for i, v := range values {
		if i > 0 {
			dst = append(dst, separator...)
		}
		format := byte('f')
		if size := f32.Abs(v); size != 0 && size < 1e-9 || size > 1e12 {
			format = 'e'
		}
		dst = strconv.AppendFloat(dst, float64(v), format, -1, 32)
	}
	return dst
}
