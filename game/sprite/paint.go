package sprite

import (
	"image"
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The layers of a picture.
const (
	behind = iota
	front
	layers
)

// picture is hair as it was last painted, on a grid of its own that has the anchor in its first texel.
type picture struct {
	look   look
	steady cel.Steady
	layers [layers]cel.Layer
	// The fixed locks are painted only when the look changes.
	fixed cel.Hair
	scalp cel.Canvas
	tick  float64 // the world's time when the simulation was last read
	slot  slot    // in the atlas
}

// look is all that a picture depends on but the simulation.
type look struct {
	ramp   cel.Ramp
	facing Facing
	texel  float64    // its size in the level
	radius float32    // of the head, in texels
	shape  [4]float32 // the sprite's turn and squash, by rows, with no scale or mirror
	centre [2]float32 // where the anchor is within its texel
}

const (
	// mostReach bounds a picture, in texels from the anchor. Hair that reaches further gets larger texels.
	mostReach = 1000
	// smallHead is the radius, in pixels, below which a head has no room for fine shading.
	smallHead = 12
)

func (h *Hair) look() look {
	scale := scaleOf(&h.geoM)
	l := look{ramp: h.ramp, facing: h.facing, texel: max(math.Round(scale), 1)}
	if h.options.Shading == Toon {
		l.texel = 1 / scaleOf(&h.world.camera)
	}
	l.texel *= math.Ceil(h.radius() * float64(h.design.reach) / (mostReach * l.texel))
	l.radius = float32(h.radius() / l.texel)
	mirror := math.Copysign(1, determinant(&h.geoM))
	for row := range 2 {
		l.shape[2*row], l.shape[2*row+1] = float32(mirror*h.geoM.Element(row, 0)/scale), float32(h.geoM.Element(row, 1)/scale)
	}
	// The sprite's pixels start at its origin, so an anchor in the middle of one puts the hair on the same grid.
	if at := h.options.Anchors[h.frame]; h.options.Shading == Pixel {
		l.centre = [2]float32{float32(mirror*at.X - math.Floor(mirror*at.X)), float32(at.Y - math.Floor(at.Y))}
	}
	return l
}

// painter holds what painting needs for a moment.
type painter struct {
	points []vec.Vec3
	fixed  []vec.Vec3
	nodes  []cel.Node
	hair   cel.Hair
	canvas cel.Canvas
}

// paint brings the hair's picture up to date.
func (p *painter) paint(h *Hair) {
	pic, now := &h.picture, h.look()
	if pic.look == now && pic.tick == h.world.time {
		return
	}
	restyled := pic.look != now
	pic.look, pic.tick = now, h.world.time
	p.readLoose(h)
	if moved := pic.steady.Hold(p.points, h.options.Shading == Pixel); !moved && !restyled {
		return
	}

	samples := 1
	if h.options.Shading == Toon {
		// A small picture needs more samples, and can afford them.
		if samples = 2; now.radius < 24 {
			samples = 3
		}
	}
	if restyled {
		p.addFixed(h, samples)
		pic.scalp.Reset(pic.fixed.Bounds)
		paintOn(&pic.scalp, &pic.fixed, samples)
	}
	d := &h.design
	h.prepare(&p.hair, samples)
	sin, cos := f32.Sincos(float32(yawOf(now.facing, d.yaw)))
	for i := range d.loose {
		// A lock keeps the depth that its root has on the sprite, as a layer of a drawing does. So one from the far side
		// of the head never blows across the face, and two never flicker through each other.
		points, root := p.points[i*(d.segments+1):][:d.segments+1], d.loose[i].points[0]
		for j := range points {
			points[j][2] = (sin*root[0] - cos*root[2]) * now.radius
		}
		p.addLock(&p.hair, &d.loose[i], &now, points, samples)
	}
	bounds := cel.Pixels(p.hair.Bounds.Union(pic.fixed.Bounds), samples)
	p.canvas.Reset(image.Rectangle{bounds.Min.Mul(samples), bounds.Max.Mul(samples)})
	p.canvas.Copy(&pic.scalp)
	if paintOn(&p.canvas, &p.hair, samples); samples == 1 {
		p.canvas.Tidy()
	}
	p.canvas.Split(&pic.layers[behind], &pic.layers[front], samples)
	pic.slot = slot{}
}

func paintOn(canvas *cel.Canvas, hair *cel.Hair, samples int) {
	if samples == 1 {
		canvas.PaintWhole(hair)
	} else {
		canvas.Paint(hair, cel.Both)
	}
}

// prepare empties a set of locks, and gives it the hair's colours and sizes.
func (h *Hair) prepare(locks *cel.Hair, samples int) {
	const toonLine, thinnestLine = 1.0 / 16, 0.8 // of the head's radius, and in texels
	l, d := &h.picture.look, &h.design
	radius := l.radius * float32(samples)
	*locks = cel.Hair{Points: locks.Points[:0], Locks: locks.Locks[:0]}
	locks.Ramp, locks.Unit, locks.Split, locks.Gap, locks.Outline = l.ramp, 1, d.split*radius, d.gap*radius, 1
	if samples > 1 {
		locks.Outline = max(toonLine*l.radius, thinnestLine) * float32(samples)
	} else if radius < smallHead {
		locks.Ramp[cel.Lit] = locks.Ramp[cel.Base]
		if d.face {
			locks.FaceX, locks.FaceY, locks.FaceRadius = l.centre[0], l.centre[1], radius-0.6
		}
	}
	if h.options.NoOutline || d.bare {
		locks.Outline = 0
	}
}

// readLoose puts the simulated points in p.points, in texels from the picture's origin.
func (p *painter) readLoose(h *Hair) {
	m, l := &h.motion, &h.picture.look
	p.points, _ = h.hair.get().AppendPoints(p.points[:0]) // it fails only for hair that has been removed
	origin, scale := toCore(m.x, m.y), l.radius/float32(m.radius)
	sin, cos := f32.Sincos(float32(m.roll))
	for i := range p.points {
		q := &p.points[i]
		x, y := (q[0]-origin[0])*scale, (q[1]-origin[1])*scale
		*q = l.place(cos*x+sin*y, cos*y-sin*x, q[2]*scale)
	}
}

// place returns the place on the picture of a point on the upright sprite, which has Y up and Z towards the player.
func (l *look) place(x, y, z float32) vec.Vec3 {
	return vec.Vec3{l.shape[0]*x - l.shape[1]*y + l.centre[0], l.shape[2]*x - l.shape[3]*y + l.centre[1], -z}
}

// light returns the way to the light. It is above and behind the head, and turns round with the sprite, as the light
// that is painted on that does.
func (l *look) light() vec.Vec3 {
	if l.facing == Left {
		return vec.Vec3{0.42, -0.72, -0.55}
	}
	return vec.Vec3{-0.42, -0.72, -0.55}
}

// addFixed finds the locks that lie on the sprite, which turn at once when that does.
func (p *painter) addFixed(h *Hair, samples int) {
	d, l := &h.design, &h.picture.look
	h.prepare(&h.picture.fixed, samples)
	sin, cos := f32.Sincos(float32(yawOf(l.facing, scalpYaw)))
	for i := range d.fixed {
		p.fixed = p.fixed[:0]
		for _, q := range d.fixed[i].points {
			if !d.fixed[i].flat {
				q[0], q[2] = cos*q[0]+sin*q[2], cos*q[2]-sin*q[0]
			} else if l.facing == Left {
				q[0] = -q[0]
			}
			p.fixed = append(p.fixed, l.place(q[0]*l.radius, q[1]*l.radius, q[2]*l.radius))
		}
		p.addLock(&h.picture.fixed, &d.fixed[i], l, p.fixed, samples)
	}
}

func (p *painter) addLock(to *cel.Hair, lock *lock, l *look, points []vec.Vec3, samples int) {
	const longestLeg = 4 // texels
	zoom := float32(samples)
	gleam, gloss := max(lock.gleam, 0.9/l.radius), float32(0)
	if lock.gleam > 0 {
		gloss = 1
	}
	legs := len(points) - 1
	pieces := min(1+int(lock.reach*l.radius/float32(legs*longestLeg)), 8)
	count := legs*pieces + 1
	p.nodes = slices.Grow(p.nodes[:0], count)[:count]
	for i := range p.nodes {
		t := float32(i) / float32(count-1)
		at := points[i/pieces]
		if i%pieces != 0 {
			at = cel.Spline(points, t)
		}
		// Hair on a head is lit as a ball. Anything else is lit as if it faced up at the player.
		x, y, z := (at[0]-l.centre[0])/l.radius, (at[1]-l.centre[1])/l.radius, at[2]/l.radius
		normal := vec.Vec3{0, -0.15, -0.99}
		if lock.round {
			y = min(y, 0.25*y)
			size := 1 / f32.Sqrt(x*x+y*y+z*z+1e-6)
			normal = vec.Vec3{x * size, y * size, z * size}
		}
		tone := f32.Lerp(lock.tone[0], lock.tone[1], t)
		if lock.paleTip && t > 0.74 {
			tone += cel.HighlightTone - cel.BaseTone + 0.25
		}
		p.nodes[i] = cel.Node{
			At: vec.Vec3{at[0] * zoom, at[1] * zoom, (at[2] + lock.sink*l.radius) * zoom}, Radius: lock.radius(t) * l.radius * zoom,
			Normal: normal, Tone: tone, Gleam: (t - lock.shine) * lock.reach / gleam, Gloss: gloss,
		}
	}
	if lock.plait == plain {
		to.Add(p.nodes, l.light())
	} else {
		p.addPlait(to, lock, l)
	}
}

// addPlait adds the lock in p.nodes as a row of lobes that slant across it, each in the shadow of the one before.
func (p *painter) addPlait(out *cel.Hair, lock *lock, l *look) {
	const shortest = 3.5 // texels, from one lobe to the next
	pitch, weave := 2.2*lock.radius(0.5), float32(0)
	if lock.plait == braided {
		pitch, weave = 1.15*lock.radius(0.5), 1
	}
	lobes := max(int(lock.reach/max(pitch, shortest/l.radius)), 2)
	for k := range lobes {
		var lobe [5]cel.Node
		for j := range lobe {
			u := float32(j) / float32(len(lobe)-1)
			t := f32.Clamp((float32(k)+1.5*u-0.5)/float32(lobes), 0, 1) * float32(len(p.nodes)-1)
			i := min(int(t), len(p.nodes)-2)
			from, to := &p.nodes[i], &p.nodes[i+1]
			along, aside := to.At.Sub(from.At).Normalize(), weave*(0.5-0.55*u*u)*float32(1-k%2*2)*from.Radius
			lobe[j] = *from
			lobe[j].At = from.At.Lerp(to.At, t-float32(i)).Add(vec.Vec3{-along[1] * aside, along[0] * aside, 3 * (1 - u) * from.Radius})
			lobe[j].Radius = from.Radius * f32.Lerp(1-0.25*u*u, 0.5+1.1*u*(1-u), weave)
			lobe[j].Tone += 0.75 * (u - 0.95 + 0.23*weave)
		}
		out.Add(lobe[:], l.light())
	}
}
