package assets

import (
	"bufio"
	"math"
	"strconv"
)

func writeOBJ(w *bufio.Writer, g *Groom, in space) error {
	putf(w, "# %s\n", in.note())
	for i, p := range g.Points {
		line := appendNumbers(append(w.AvailableBuffer(), "v "...), " ", p[:]...)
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
	return nil
}

// appendNumbers writes the fewest digits that read back exactly.
func appendNumbers(dst []byte, separator string, values ...float32) []byte {
	for i, v := range values {
		if i > 0 {
			dst = append(dst, separator...)
		}
		format := byte('f')
		if size := math.Abs(float64(v)); size != 0 && size < 1e-9 || size > 1e12 {
			format = 'e'
		}
		dst = strconv.AppendFloat(dst, float64(v), format, -1, 32)
	}
	return dst
}
