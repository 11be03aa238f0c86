package soft

import (
	"math"

	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

const (
	displaySteps = 2048 // of tables.display for each unit of light
	opaque       = 0.99 // a sample that is this well covered needs no more hair from behind
)

type tables struct {
	display [4 * displaySteps]uint8
	yield   [256]float32
}

func newTables() *tables {
	t := new(tables)
	for i := range t.display {
		t.display[i] = uint8(255*frame.Display((float32(i)+0.5)/displaySteps) + 0.5)
	}
	for i := range t.yield {
		t.yield[i] = frame.Yield((float32(i) + 0.5) / 255)
	}
	return t
}

// hairBuffers hold one pass of hair. See [frame.Hair] for the method.
type hairBuffers struct {
	samples   [area]hairSample
	sums      [area][4]float32 // light and opacity of the fragments that are shaded, topmost first
	limit     [area]float32    // m: a fragment beyond this changes nothing
	fragments []fragment
	parts     []part
}

type hairSample struct {
	front float32 // m, the depth at which the hair is opaque
	clear float32 // the share of the background that is left
}

// fragment is a sample of a ribbon that may be seen.
type fragment struct {
	sample   uint16
	texel    [3]uint8
	edge     int32
	along    float32 // from that edge to the next station
	z, alpha float32
}

// part is a range of the fragments, from one hair.
type part struct {
	hair *frame.Hair
	end  int
}

// next splits the first hair's pieces from a hair list.
func next(list []int32) (hair int32, pieces, rest []int32) {
	end := 2
	for end < len(list) && list[end] != newHair {
		end++
	}
	return list[1], list[2:end], list[end:]
}

// drawHair draws the passes, the farthest first. Both lists name the same hair, the nearest first.
func (t *tile) drawHair(d *Drawer, upper, lower []int32) {
	if len(upper) == 0 {
		return
	}
	p, h := d.picture, &t.hair
	pass, farUpper, farLower := p.Hair[upper[1]].Pass, upper, lower
	for len(farUpper) > 0 && p.Hair[farUpper[1]].Pass == pass {
		_, _, farUpper = next(farUpper)
		_, _, farLower = next(farLower)
	}
	t.drawHair(d, farUpper, farLower)

	h.fragments, h.parts = h.fragments[:0], h.parts[:0]
	for started := false; len(upper) > len(farUpper); {
		var index int32
		var top, bottom []int32
		index, top, upper = next(upper)
		_, bottom, lower = next(lower)
		if len(top)+len(bottom) == 0 {
			continue
		}
		if !started {
			t.startHair(&p.View)
			started = true
		}
		t.cover(d, &p.Hair[index], top)
		t.cover(d, &p.Hair[index], bottom)
		h.parts = append(h.parts, part{&p.Hair[index], len(h.fragments)})
	}
	if len(h.fragments) == 0 {
		return
	}
	clear(h.sums[:])
	first := 0
	for _, part := range h.parts {
		h.shade(part.hair, &p.Lighting, h.fragments[first:part.end])
		first = part.end
	}
	t.resolve(d.tables)
}

func (t *tile) startHair(view *frame.View) {
	fill(t.hair.samples[:], hairSample{front: math.MaxFloat32 / 2, clear: 1})
	for i, key := range &t.nearness {
		if t.hair.limit[i] = math.MaxFloat32; key != farthest {
			t.hair.limit[i] = view.Nearness(key)
		}
	}
}

// cover finds the fragments of pieces of ribbons, and the opacity and the front of the hair.
func (t *tile) cover(d *Drawer, hair *frame.Hair, pieces []int32) {
	r := ribbonPiece{tile: t, texels: d.picture.Fibres.Texels, yield: &d.tables.yield, soft: hair.Soft}
	r.near, r.far = hair.Span(d.layer)
	for _, first := range pieces {
		e := (*[4]frame.Edge)(hair.Edges[first:])
		r.first, r.from, r.to = first, &e[0], &e[2]
		r.triangle(&e[0], &e[1], &e[2], 0)
		r.triangle(&e[1], &e[3], &e[2], 1)
	}
}

// ribbonPiece is the quadrilateral between two stations.
type ribbonPiece struct {
	tile            *tile
	texels          [][4]uint8
	yield           *[256]float32
	soft, near, far float32
	first           int32
	from, to        *frame.Edge
}

// triangle covers a triangle whose first corner is at the first station, whose last is at the second, and whose
// middle one is at the given one.
func (r *ribbonPiece) triangle(u, v, w *frame.Edge, station float32) {
	t, h := r.tile, &r.tile.hair
	a, b, c := raster.Point{X: u.X, Y: u.Y}, raster.Point{X: v.X, Y: v.Y}, raster.Point{X: w.X, Y: w.Y}
	spans := raster.Spans(t.spans, a, b, c, &t.window)
	if len(spans) == 0 {
		return
	}
	basis := raster.NewBasis(a, b, c)
	tx, ty := basis.Slope(station, 1)
	ux, uy := basis.Slope(v.U-u.U, w.U-u.U)
	level := fibreLevel(ux*ux + uy*uy)
	width := 8 << (level / 2)
	texels := r.texels[level%2*frame.FibreVariants*frame.FibreRows*frame.FibreWidth+width:]
	z0, dz, v0, dv := r.from.Z, r.to.Z-r.from.Z, r.from.V, r.to.V-r.from.V
	alpha0, dAlpha, columns := r.from.Alpha/255, (r.to.Alpha-r.from.Alpha)/255, float32(width)
	for _, span := range spans {
		x, y := basis.Offset(span)
		along, across, at := x*tx+y*ty-tx, u.U+x*ux+y*uy-ux, t.index(span)
		for i, limit := range h.limit[at:][:span.X1-span.X0] {
			along, across = along+tx, across+ux
			z := z0 + along*dz
			if !(z < limit) {
				continue
			}
			column := uint(int(across * columns))
			if column >= uint(width) || !(along >= -0.001 && along <= 1.001 && z > r.near && z <= r.far) {
				continue
			}
			texel := &texels[int(v0+along*dv)*frame.FibreWidth+int(column)]
			if texel[3] == 0 {
				continue
			}
			alpha, s := float32(texel[3])*(alpha0+along*dAlpha), &h.samples[at+i]
			s.clear -= s.clear * alpha
			if front := z + r.soft*r.yield[uint8(int(alpha*255))]; front < s.front {
				s.front = front
			}
			hidden := s.front + r.soft
			if s.clear < 1-opaque && hidden < limit {
				h.limit[at+i] = hidden
			}
			if z < hidden {
				h.fragments = append(h.fragments, fragment{uint16(at + i), [3]uint8(texel[:3]), r.first, along, z, alpha})
			}
		}
	}
}

// fibreLevel returns the level of the fibre texture for a ribbon whose U changes by the root of slope2 in a sample.
func fibreLevel(slope2 float32) int {
	// The level is −log2(slope2) − 2, rounded: the exponent of a float is its logarithm, rounded down.
	exponent := int(math.Float32bits(slope2*math.Sqrt2)>>23&255) - 127
	return max(0, min(-exponent-2, frame.FibreLevels-1))
}

// shade adds the fragments near the front to the sums. The same is written in Kage, in gpu/hair.kage.
func (h *hairBuffers) shade(hair *frame.Hair, light *frame.Lighting, fragments []fragment) {
	inverse := 1 / hair.Soft
	for i := range fragments {
		f := &fragments[i]
		fade, sum := 1-(f.z-h.samples[f.sample].front)*inverse, &h.sums[f.sample]
		if fade <= 0 || sum[3] > opaque {
			continue
		}
		weight := f.alpha * (1 - sum[3])
		if fade < 1 {
			weight *= fade
		}
		e, t := (*[4]frame.Edge)(hair.Edges[f.edge:]), f.along
		a, b := &e[0], &e[2]
		angle := a.Angle + t*(b.Angle-a.Angle) + (float32(f.texel[1])-128)*(frame.Scatter/255)
		x, y := (angle-frame.ShiftR)*hair.Sharpness, (angle-frame.ShiftTRT)*hair.Sharpness*(1/frame.WidthTRT)
		x, y = 1+x*x, 1+y*y
		bright, strength := weight*float32(f.texel[0])*(1.0/128), weight*float32(f.texel[2])*(1.0/128)
		r, trt := strength*(a.R+t*(b.R-a.R))/(x*x), strength*(a.TRT+t*(b.TRT-a.TRT))/(y*y)
		sum[0] += bright*(a.Diffuse[0]+t*(b.Diffuse[0]-a.Diffuse[0])) + r*light.Key[0] + trt*hair.Glint[0]
		sum[1] += bright*(a.Diffuse[1]+t*(b.Diffuse[1]-a.Diffuse[1])) + r*light.Key[1] + trt*hair.Glint[1]
		sum[2] += bright*(a.Diffuse[2]+t*(b.Diffuse[2]-a.Diffuse[2])) + r*light.Key[2] + trt*hair.Glint[2]
		sum[3] += weight
	}
}

// resolve lays the hair over the tile.
func (t *tile) resolve(tables *tables) {
	for i := range &t.hair.sums {
		sum := &t.hair.sums[i]
		if sum[3] < 1.0/512 {
			continue
		}
		alpha := unit((1 - t.hair.samples[i].clear) / opaque)
		gain, scale := 256*alpha, displaySteps/sum[3]
		if sum[3] < alpha {
			gain = 256 * (sum[3] + frame.Recess*(alpha-sum[3]))
		}
		var color uint32
		for c := range 3 {
			color |= uint32(tables.display[max(0, min(int(sum[c]*scale), len(tables.display)-1))]) << (8 * c)
		}
		t.color[i] = over(dim(color, uint32(gain))|min(uint32(256*alpha), 255)<<24, t.color[i])
	}
}
