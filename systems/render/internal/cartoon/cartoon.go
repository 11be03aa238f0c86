// Package cartoon turns the guides of each head of hair into the broad locks of the toon and the pixel shadings.
// Package cel lights and paints them.
package cartoon

import (
	"image"
	"image/color"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// Style is how hair is to be drawn.
type Style struct {
	On      bool // hair is drawn by this package
	Whole   bool // as pixel art
	Outline bool
	Palette color.Palette
}

// Pass fills a picture's [frame.Cartoon]. The zero Pass is ready to use.
type Pass struct {
	known   map[engine.Entity]*head
	palette []color.RGBA
	points  []vec.Vec3
	nodes   []cel.Node
}

// head is what is kept of a head of hair between frames.
type head struct {
	locks
	steady cel.Steady
}

// Sizes on the screen.
const (
	pixelLock    = 2.5    // pixels, half the width of a lock in pixel art
	toonLock     = 0.0095 // m, and in a close picture
	toonLine     = 0.0011 // m, the width of the outline
	thinnestLine = 0.7    // pixels
	longestLeg   = 5      // pixels, of a lock's straight pieces
	flatness     = 0.5    // a lock's thickness over its width
)

// The most that the middle of a lock is darker or lighter than where its sides meet, in pixel art.
const darkest, lightest = 0.2, 0.14

// Align moves an orthographic camera to the grid of whole pixels, so that pixel art stands still as that scrolls.
func (s Style) Align(space *view.Space) {
	if v := &space.Picture.View; s.Whole && !v.Perspective {
		space.Origin = space.Origin.Sub(space.Turn.Inv().Direction(toGrid(v, space.Point(vec.Vec3{}))))
	}
}

// toGrid returns the move, in view space, that puts a point on the nearest corner of a pixel.
func toGrid(v *frame.View, p vec.Vec3) vec.Vec3 {
	x, y := v.Project(p)
	if move := (vec.Vec3{f32.Floor(x+0.5) - x, f32.Floor(y+0.5) - y, 0}).Mul(1 / v.Scale(p[2])); move.Finite() {
		return move
	}
	return vec.Vec3{}
}

// Take draws the heads if the style is on, and returns those that are left for the lit shading.
// For pixel art it moves each head to the grid.
func (p *Pass) Take(heads []view.Head, all *view.Heads, space *view.Space, style Style) []view.Head {
	out := &space.Picture.Cartoon
	*out = frame.Cartoon{Hair: out.Hair[:0], Whole: style.Whole}
	for e := range p.known {
		if !style.On || !all.Has(e) {
			delete(p.known, e)
		}
	}
	if !style.On {
		return heads
	}
	if p.palette = cel.AppendOpaque(p.palette[:0], style.Palette); style.Whole {
		out.Palette = p.palette
	}
	if p.known == nil {
		p.known = map[engine.Entity]*head{}
	}
	for i := range heads {
		in := &heads[i]
		if style.Whole {
			move := toGrid(&space.Picture.View, in.ToView.Col(3))
			in.ToView[12], in.ToView[13] = in.ToView[12]+move[0], in.ToView[13]+move[1]
		}
		if p.known[in.Entity] == nil {
			p.known[in.Entity] = new(head)
		}
		out.Hair = frame.Resize(out.Hair, len(out.Hair)+1)
		if !p.draw(&out.Hair[len(out.Hair)-1], p.known[in.Entity], in, space.Picture, style) {
			out.Hair = out.Hair[:len(out.Hair)-1]
		}
	}
	return nil
}

// draw fills out with a head's locks, and reports whether any is in the picture.
func (p *Pass) draw(out *frame.CartoonHair, h *head, in *view.Head, picture *frame.Picture, style Style) bool {
	strands, pieces := len(in.Strands), in.Hair.PerStrand
	opacity := 1 - f32.Clamp(in.Look.Transparency, 0, 1)
	if style.Whole {
		opacity = f32.Round(opacity)
	}
	size := f32.Pow(f32.Abs(in.ToView.Det()), 1.0/3) // metres of view space in one of head space
	if strands == 0 || len(in.Drawn.Points) != strands*(pieces+1) || len(in.Drawn.Frames) != strands*pieces ||
		!(size > 0) || !in.ToView.Finite() || opacity == 0 {
		return false
	}
	h.measure(in)
	centre, samples := in.ToView.Point(h.centre), float32(picture.Samples)
	scale := picture.Scale(max(centre[2], picture.Near, h.radius*size/2)) // samples in a metre of view space
	pixel := samples / (scale * size)                                     // m of head space
	// Hair within one pixel would be only a speck of outline.
	if reach := h.radius + h.longest; reach < pixel/2 || !inSight(&picture.View, centre, reach*size) {
		return false
	}
	h.gather(in, max(pixelLock*pixel, toonLock), pixel, style.Whole)

	out.Reset()
	out.Owner, out.Ramp = in.Owner(), cel.NewRamp(h.color(in, &picture.Lighting), p.palette)
	for ink, c := range out.Ramp {
		fade := func(x uint8) uint8 { return uint8(float32(x)*opacity + 0.5) }
		out.Ramp[ink] = color.RGBA{fade(c.R), fade(c.G), fade(c.B), fade(c.A)}
	}
	out.Depth, out.Unit, out.Split, out.Gap, out.Outline = in.ToView[14], 1/scale, 0, h.gap()*scale*size, 0
	switch {
	case style.Whole:
		if out.Ramp[cel.Lit] = out.Ramp[cel.Base]; style.Outline {
			out.Outline = 1
		}
	case style.Outline:
		out.Outline = max(toonLine/pixel, thinnestLine) * samples
	}

	// Points are held still as seen from the head, so that they keep their pixels when that moves.
	var origin vec.Vec3
	if in.ToView[14] > picture.Near {
		x, y := picture.Project(in.ToView.Col(3))
		origin = vec.Vec3{f32.Round(x), f32.Round(y), 0}
	}
	p.points = p.points[:0]
	for i := range h.all {
		lock := &h.all[i]
		for j := lock.first; j < lock.end; j++ {
			q := in.ToView.Point(h.strands.list[lock.strand].drawn(in, h.stations[j].along, h.stations[j].offset))
			x, y := picture.Project(vec.Vec3{q[0], q[1], max(q[2], picture.Near)})
			p.points = append(p.points, vec.Vec3{x - origin[0], y - origin[1], (q[2] - out.Depth) * scale})
		}
		if style.Whole {
			smooth(p.points[lock.first:lock.end], lock.length/pixel)
		}
	}
	h.steady.Hold(p.points, style.Whole)
	for i := range h.all {
		p.trace(&h.locks, i, in, picture, &out.Hair, size, pixel)
		for j := range p.nodes {
			p.nodes[j].At = p.nodes[j].At.Add(origin)
		}
		out.Add(p.nodes, picture.ToKey)
	}
	// With so few pixels, a lock reads as a shape only if it has both a lit and a dark side.
	for i := 0; style.Whole && i < len(out.Points); i++ {
		out.Points[i].Tone = f32.Clamp(out.Points[i].Tone, cel.BaseTone-darkest, cel.BaseTone+lightest)
	}
	return out.Bounds.Overlaps(image.Rect(0, 0, picture.Width, picture.Height))
}

// smooth irons out the bends of a lock, which is some pixels long, that are too fine for those to show.
func smooth(points []vec.Vec3, pixels float32) {
	const mostRounds = 16
	legsInPixel := float32(len(points)-1) / pixels
	for range int(f32.Clamp(3*legsInPixel*legsInPixel, 0, mostRounds)) {
		before := points[0]
		for j := 1; j < len(points)-1; j++ {
			before, points[j] = points[j], points[j].Lerp(before.Lerp(points[j+1], 0.5), 0.5)
		}
	}
}

// inSight reports whether a ball may be in the picture.
func inSight(v *frame.View, centre vec.Vec3, radius float32) bool {
	scale := v.Scale(centre[2] + radius)
	return centre[2]+radius > v.Near &&
		(f32.Abs(centre[0])-radius)*scale < float32(v.Width)/2 && (f32.Abs(centre[1])-radius)*scale < float32(v.Height)/2
}

// trace fills p.nodes with the i-th lock, as far as that stays beyond the near plane.
func (p *Pass) trace(l *locks, i int, in *view.Head, picture *frame.Picture, out *cel.Hair, size, pixel float32) {
	const gleamSpan = 0.13 // the cosine between a lock and the half vector at the ends of its highlight
	lock := &l.all[i]
	points, stations, pieces := p.points[lock.first:lock.end], l.stations[lock.first:lock.end], lock.end-lock.first-1
	legs := min(max(int(lock.length/(longestLeg*pixel)), min(pieces, int(lock.length/pixel)), 2), max(mostLegs, pieces))
	half := picture.ToKey.Add(vec.Vec3{0, 0, -1}).Normalize()
	// On a skull, a highlight is then at least two pixels long.
	span, gloss := max(gleamSpan*(0.5+1.4*f32.Clamp(in.Look.Roughness, 0, 1)), 10*pixel), f32.Clamp(in.Look.Shine, 0, 1)
	if lock.patch || l.matted {
		gloss = 0
	}

	p.nodes = frame.Resize(p.nodes, legs+1)
	for j := range p.nodes {
		p.nodes[j].At = cel.Spline(points, float32(j)/float32(legs))
	}
	for j := range p.nodes {
		n, t := &p.nodes[j], float32(j)/float32(legs)
		depth := out.Depth + n.At[2]*out.Unit
		if !(depth > picture.Near) {
			p.nodes = p.nodes[:j]
			break
		}
		k := min(int(t*float32(pieces)), pieces-1)
		from, to, u := &stations[k], &stations[k+1], t*float32(pieces)-float32(k)
		tangent := p.nodes[min(j+1, legs)].At.Sub(p.nodes[max(j-1, 0)].At).Normalize()
		n.Normal = in.ToView.Direction(from.normal.Lerp(to.normal, u)).Normalize()
		// A lock lies flat on the hair under it, so it is narrower where it is seen from its edge.
		edge := (n.Normal[1]*tangent[0] - n.Normal[0]*tangent[1]) / (f32.Hypot(tangent[0], tangent[1]) + 1e-3)
		n.Radius = f32.Lerp(from.radius, to.radius, u) * l.profile(lock, t) * f32.Sqrt(1-(1-l.flatness*l.flatness)*min(edge*edge, 1)) * size * picture.Scale(depth)
		n.Tone, n.Gleam, n.Gloss = f32.Lerp(from.tone, to.tone, u)+lock.tone, tangent.Dot(half)/span+lock.stagger, gloss
	}
	// It lies on its guide, and not half inside the scalp.
	lift := flatness * l.width * size / out.Unit
	if lock.patch {
		lift /= 2
	}
	for j := range p.nodes {
		p.nodes[j].At[2] -= lift
	}
}

// color returns the hair's main colour in the light, in sRGB.
func (l *locks) color(in *view.Head, light *frame.Lighting) color.RGBA {
	// Cartoons paint black hair as dark slate, which leaves room for a shadow and a line.
	slate, own := vec.Vec3{0.012, 0.012, 0.02}, in.Look.Color()
	if l.colored {
		groomed := l.groomed
		for c := range groomed {
			if in.Look.Dye != (vec.Vec3{}) {
				groomed[c] *= in.Look.Dye[c]
			}
		}
		own = groomed.Lerp(own, f32.Clamp(in.Look.Recolor, 0, 1))
	}
	level := func(c int) uint8 {
		lit := (own[c]+slate[c])*(light.Key[c]+0.8*light.Sky[c]) + in.Look.Glow[c]
		return uint8(255*frame.Display(f32.Clamp(lit, 0, 100)) + 0.5)
	}
	return color.RGBA{level(0), level(1), level(2), 255}
}
