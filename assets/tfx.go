package assets

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
)

const (
	tfx3Header  = 296
	tfx4Header  = 160
	tfx4Spare   = 32 // the offset of the header's reserved words
	tfxRootPins = 2  // TressFX clamps a root by pinning this many points
)

// tfxLayout has the offsets of a binary .tfx file's arrays; 0 is absent.
type tfxLayout struct {
	header, stride               int64
	positions, thickness, colors int64
	strandUVs, pointUVs          int64
}

// parseTFX reads any of the three formats that TressFX has given the extension .tfx.
func parseTFX(g *Groom, data []byte) error {
	if strings.HasPrefix(textHead(data), "version") {
		return parseTFX2(g, data)
	}
	if err := need(data, 4, "the header"); err != nil {
		return err
	}
	switch version := f32At(data, 0); {
	case version >= 3 && version < 4:
		g.Source.Format = "tfx3"
		if err := need(data, tfx3Header, "the header"); err != nil {
			return err
		}
		err := tfxLayout{tfx3Header, 12, u32At(data, 144), u32At(data, 148), u32At(data, 156), u32At(data, 152), u32At(data, 164)}.read(g, data)
		if err == nil && u32At(data, 16) != 0 {
			g.tieTips()
		}
		return err
	case version >= 4 && version < 5:
		g.Source.Format = "tfx4"
		if err := need(data, tfx4Header, "the header"); err != nil {
			return err
		}
		g.Source.readNote(data[tfx4Spare:tfx4Header])
		return tfxLayout{tfx4Header, 16, u32At(data, 12), u32At(data, 24), u32At(data, 28), u32At(data, 16), u32At(data, 20)}.read(g, data)
	}
	return errors.New("not a TressFX file of version 2, 3 or 4")
}

func (l tfxLayout) read(g *Groom, data []byte) error {
	strands, each := u32At(data, 4), u32At(data, 8)
	claim := fmt.Sprintf("the %d strands of %d points that its header claims", strands, each)
	if float64(strands)*float64(each) > 1<<50 {
		return fmt.Errorf("cut off or damaged: it has %d bytes, too few for %s", len(data), claim)
	}
	points := strands * each
	if err := need(data, max(l.positions, l.header)+points*l.stride, claim); err != nil {
		return err
	}
	if points == 0 {
		return nil
	}
	if l.positions < l.header {
		return fmt.Errorf("damaged: its points start at byte %d, inside the header", l.positions)
	}
	for _, array := range [][2]int64{{l.strandUVs, 8 * strands}, {l.pointUVs, 8 * points}, {l.thickness, 4 * strands}, {l.colors, 16 * points}} {
		if err := need(data, array[0]+array[1], "the arrays that its header lists"); err != nil && array[0] != 0 {
			return err
		}
	}
	if err := checkCounts(strands, points); err != nil {
		return err
	}
	g.Points, g.Ends = appendVectors(nil, data[l.positions:], int(points), int(l.stride)), make([]int32, strands)
	for s := range g.Ends {
		g.Ends[s] = int32(s+1) * int32(each)
	}
	if l.thickness != 0 {
		g.Widths = make([]float32, points)
		for i := range g.Widths {
			g.Widths[i] = f32At(data[l.thickness:], i/int(each)*4)
		}
	}
	if l.colors != 0 {
		g.Colors = toLinear(appendVectors(nil, data[l.colors:], int(points), 16))
	}
	if l.stride == 16 {
		g.readPins(data[l.positions:], int(each))
	}
	return nil
}

// readPins ties the points past the root whose fourth float is 0.
func (g *Groom) readPins(positions []byte, each int) {
	tied, free := make([]bool, len(g.Points)), false
	for i := range tied {
		if i%each >= tfxRootPins {
			tied[i] = f32At(positions, 16*i+12) == 0
			free = free || !tied[i]
		}
	}
	// A file with no free point comes from a writer that did not fill the float in.
	if free && slices.Contains(tied, true) {
		g.Tied = tied
	}
}

func (g *Groom) tieTips() {
	g.Tied = make([]bool, len(g.Points))
	for s, end := range g.Ends {
		if int(end) > g.start(s) {
			g.Tied[end-1] = true
		}
	}
}

// writeTFX writes version 4. All strands there have one count of points, so shorter ones are subdivided.
func writeTFX(w *bufio.Writer, g *Groom, in space) error {
	_, each := g.pointRange()
	strands := g.Len()
	if size := int64(strands) * (32*int64(each) + 12); size > maxGroomBytes {
		return fmt.Errorf("%d strands of %d points are too many for a .tfx file", strands, each)
	}
	uvs := tfx4Header + 16*strands*each
	thickness, colors, next := 0, 0, uvs+8*strands
	if len(g.Widths) > 0 {
		thickness, next = next, next+4*strands
	}
	if len(g.Colors) > 0 {
		colors = next
	}
	putF32(w, 4)
	putU32(w, strands, each, tfx4Header, uvs, 0, thickness, colors)
	putPadded(w, in.note(), tfx4Header-tfx4Spare)
	g.subdivide(each, func(at, point int, t float32) {
		p, free := between(g.Points, point, t), float32(1)
		if at < tfxRootPins || len(g.Tied) > 0 && g.Tied[point] && (t == 0 || g.Tied[point+1]) {
			free = 0
		}
		putF32(w, p[0], p[1], p[2], free)
	})
	put(w, make([]byte, 8*strands)) // AMD's loader reads strand UVs whether or not there are any
	for s := 0; s < strands && thickness != 0; s++ {
		putF32(w, g.Widths[g.start(s)])
	}
	if colors != 0 {
		g.subdivide(each, func(_, point int, t float32) {
			c := toSRGB(between(g.Colors, point, t))
			putF32(w, c[0], c[1], c[2], 1)
		})
	}
	return nil
}

func between(values []vec.Vec3, i int, t float32) vec.Vec3 {
	if t == 0 {
		return values[i]
	}
	return values[i].Lerp(values[i+1], t)
}

// subdivide visits count places on each strand: all of its points, and more within its segments by their length.
// A place is number at in its strand, and lies a fraction t from g.Points[point] to the next.
func (g *Groom) subdivide(count int, visit func(at, point int, t float32)) {
	for s := range g.Ends {
		strand, at := g.Strand(s), 0
		spare, length, along := float64(count-len(strand)), arcLength(strand), 0.0
		for i := 1; i < len(strand); i++ {
			along += float64(strand[i].Sub(strand[i-1]).Len())
			pieces := i + int(math.Round(spare*(along/length))) - at
			for piece := range pieces {
				visit(at+piece, g.start(s)+i-1, float32(piece)/float32(pieces))
			}
			at += pieces
		}
		visit(at, int(g.Ends[s])-1, 0)
	}
}
