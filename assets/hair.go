package assets

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// Cem Yuksel's .hair: a header, then the arrays whose bits are set in it.
const (
	hairSegments = 1 << iota
	hairPoints
	hairThickness
	hairTransparency
	hairColors

	hairHeader = 128
	hairColor  = 28 // the offset of the colour of a file with no array of them
	hairText   = 40 // the offset of the header's free text
)

func parseHair(g *Groom, data []byte) error {
	g.Source.Format = "hair"
	if len(data) >= 4 && !bytes.EqualFold(data[:4], []byte("hair")) {
		return errors.New("not a .hair file: it does not start with HAIR")
	}
	if err := need(data, hairHeader, "the header"); err != nil {
		return err
	}
	strands, points, arrays, segments := u32At(data, 4), u32At(data, 8), u32At(data, 12), u32At(data, 16)
	if arrays&hairPoints == 0 {
		return errors.New("its header says that it has no array of points")
	}
	size, start := int64(hairHeader), map[int64]int64{}
	for i, length := range []int64{2 * strands, 12 * points, 4 * points, 4 * points, 12 * points} {
		if bit := int64(1) << i; arrays&bit != 0 {
			start[bit], size = size, size+length
		}
	}
	if err := need(data, size, fmt.Sprintf("the %d strands and %d points that its header claims", strands, points)); err != nil {
		return err
	}
	if err := checkCounts(strands, points); err != nil {
		return err
	}
	count := func(strand int64) int64 {
		if arrays&hairSegments == 0 {
			return segments + 1
		}
		return int64(binary.LittleEndian.Uint16(data[hairHeader+2*strand:])) + 1
	}
	total := strands * (segments + 1)
	if arrays&hairSegments != 0 {
		total = 0
		for s := range strands {
			total += count(s)
		}
	}
	if total != points {
		return fmt.Errorf("its header claims %d points, but its %d strands have %d", points, strands, total)
	}
	g.Ends = make([]int32, strands)
	for s := range g.Ends {
		g.Ends[s] = int32(g.start(s)) + int32(count(int64(s)))
	}
	g.Points = appendVectors(nil, data[start[hairPoints]:], int(points), 12)
	if arrays&hairThickness != 0 {
		g.Widths = floats(data[start[hairThickness]:], int(points))
	}
	if arrays&hairTransparency != 0 {
		g.Transparency = floats(data[start[hairTransparency]:], int(points))
	}
	if arrays&hairColors != 0 {
		g.Colors = toLinear(appendVectors(nil, data[start[hairColors]:], int(points), 12))
	} else if color := appendVectors(nil, data[hairColor:], 1, 12); !isPlaceholder(color[0], data[hairText:hairHeader]) {
		g.Colors = slices.Repeat(toLinear(color), int(points))
	}
	if extra := len(data) - int(size); extra > 0 {
		g.Source.warn("left out %s after the last array", counted(extra, "byte"))
	}
	g.Source.readNote(data[hairText:hairHeader])
	return nil
}

// viewerBrown is the default colour that is written for other programs, which need one.
func viewerBrown() vec.Vec3 { return vec.Vec3{0.4, 0.27, 0.16} }

// isPlaceholder reports whether a file's default colour says nothing of its hair: it is no colour, or the black of
// an empty header, or the white that the format's own library starts with, or what writeHair put there.
func isPlaceholder(color vec.Vec3, text []byte) bool {
	lo, hi := min(color[0], color[1], color[2]), max(color[0], color[1], color[2])
	return !(lo >= 0 && hi <= math.MaxUint8) || lo == hi && (lo == 0 || lo == 1 || lo == math.MaxUint8) ||
		color == viewerBrown() && spaceNote.Match(text)
}

func writeHair(w *bufio.Writer, g *Groom, in space) error {
	fewest, most := g.pointRange()
	arrays, segments := hairPoints, most-1
	if fewest != most {
		if arrays, segments = arrays|hairSegments, 0; most-1 > math.MaxUint16 {
			return fmt.Errorf("a strand has %d segments, and a .hair file holds at most %d", most-1, math.MaxUint16)
		}
	}
	for bit, n := range map[int]int{hairThickness: len(g.Widths), hairTransparency: len(g.Transparency), hairColors: len(g.Colors)} {
		if n > 0 {
			arrays |= bit
		}
	}
	lo, hi := bounds(g.Points)
	put(w, []byte("HAIR"))
	putU32(w, g.Len(), len(g.Points), arrays, segments)
	brown := viewerBrown()
	putF32(w, hi.Sub(lo).Len()/1000, 0, brown[0], brown[1], brown[2]) // for viewers: thin and opaque
	putPadded(w, in.note(), hairHeader-hairText)
	for s := 0; s < g.Len() && arrays&hairSegments != 0; s++ {
		put(w, binary.LittleEndian.AppendUint16(w.AvailableBuffer(), uint16(len(g.Strand(s))-1)))
	}
	for i := range g.Points {
		putF32(w, g.Points[i][:]...)
	}
	putF32(w, g.Widths...)
	putF32(w, g.Transparency...)
	for _, color := range g.Colors {
		color = toSRGB(color)
		putF32(w, color[:]...)
	}
	return nil
}

// pointRange returns the fewest and the most points that a strand has.
func (g *Groom) pointRange() (fewest, most int) {
	fewest = len(g.Points)
	for s := range g.Ends {
		fewest, most = min(fewest, len(g.Strand(s))), max(most, len(g.Strand(s)))
	}
	return fewest, most
}
