package soft

import (
	"math"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

const (
	displaySteps = 2048      // of tables.display for each unit of light
	faintest     = 1.0 / 512 // of opacity
	opaque       = frame.Opaque
)

type tables struct {
	display [4 * displaySteps]uint8
	yield   [256]float32
}

func newTables() *tables {
	t := new(tables)
	for i := range t.display {
		t.display[i] = uint8(255*frame.Display(float32(i)/displaySteps) + 0.5)
	}
	for i := range t.yield {
		t.yield[i] = frame.Yield(float32(i) / 255)
	}
	return t
}

// hairBuffers hold one pass of hair. See [frame.Hair] for the method.
type hairBuffers struct {
	samples   [area]hairSample
	sums      [area][4]float32 // light and opacity of the fragments that are shaded, topmost first
	limit     [area]float32    // m: a fragment beyond this changes nothing
	fragments []fragment
	pieces    []piece // topmost first
	nearFirst []int32 // indices of pieces
	parts     []part
	blocks    [blocks * blocks]float32 // the greatest limit in each
}

type hairSample struct {
	front float32 // m, the depth at which the hair is opaque
	clear float32 // the share of the background that is left
}

// fragment is a sample of a ribbon that may be seen.
type fragment struct {
	sample   uint16
	texel    [4]uint8
	along    float32 // its piece, from 0 to 1
	z, alpha float32
}

// part is a range of the pieces, from one hair.
type part struct {
	hair *frame.Hair
	end  int
}

// next splits the first hair's pieces from a hair list.
func next(list []item) (hair int32, pieces, rest []item) {
	end := 1
	for end < len(list) && list[end].edge >= 0 {
		end++
	}
	return ^list[0].edge, list[1:end], list[end:]
}

// drawHair draws the sheets of every pass, the farthest first. Both lists name the same hair, the nearest first.
func (t *tile) drawHair(d *Drawer, upper, lower []item) {
	if len(upper) == 0 {
		return
	}
	p, h := d.picture, &t.hair
	first, farUpper, farLower := &p.Hair[^upper[0].edge], upper, lower
	for len(farUpper) > 0 && p.Hair[^farUpper[0].edge].Pass == first.Pass && p.Hair[^farUpper[0].edge].Sheet == first.Sheet {
		_, _, farUpper = next(farUpper)
		_, _, farLower = next(farLower)
	}
	t.drawHair(d, farUpper, farLower)
	if t.veil.of != nil && t.veil.of.Pass != first.Pass {
		t.lowerVeil()
	}

	h.fragments, h.pieces, h.parts = h.fragments[:0], h.pieces[:0], h.parts[:0]
	for started := false; len(upper) > len(farUpper); {
		var index int32
		var top, bottom []item
		index, top, upper = next(upper)
		_, bottom, lower = next(lower)
		if len(top)+len(bottom) == 0 {
			continue
		}
		if !started {
			t.startHair(&p.View)
			started = true
		}
		t.cover(d, &p.Hair[index], top, bottom)
		h.parts = append(h.parts, part{&p.Hair[index], len(h.pieces)})
	}
	if len(h.fragments) == 0 {
		return
	}
	clear(h.sums[:])
	start := 0
	for _, part := range h.parts {
		for i := start; i < part.end; i++ {
			if piece := &h.pieces[i]; piece.end > piece.start {
				h.shade(part.hair, &p.Lighting, (*[4]frame.Edge)(part.hair.Edges[piece.edge:]), h.fragments[piece.start:piece.end])
			}
		}
		start = part.end
	}
	if first.Sheets {
		t.addToVeil(d.tables, first, p.Recess())
		return
	}
	for i := range &h.sums {
		if h.sums[i][3] >= faintest {
			t.color[i] = over(h.resolve(d.tables, i, first.Opacity, p.Recess()), t.color[i])
		}
	}
}

func (t *tile) startHair(view *frame.View) {
	fill(t.hair.samples[:], hairSample{front: math.MaxFloat32 / 2, clear: 1})
	for i, key := range &t.nearness {
		if t.hair.limit[i] = math.MaxFloat32; key != farthest {
			t.hair.limit[i] = view.Nearness(key)
		}
	}
}

// shade adds the fragments near the front to the sums. The same is written in Kage, in gpu/kage/hair.kage.
func (h *hairBuffers) shade(hair *frame.Hair, light *frame.Lighting, edges *[4]frame.Edge, fragments []fragment) {
	inverse, a, b := 1/hair.Soft, &edges[0], &edges[2]
	base, gain := 1-hair.Contrast, hair.Contrast/frame.Neutral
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
		t := f.along
		angle := a.Angle + t*(b.Angle-a.Angle) + (float32(f.texel[1])-frame.Neutral)*(frame.Scatter/255)
		x, y := (angle-frame.ShiftR)*hair.Sharpness, (angle-frame.ShiftTRT)*hair.Sharpness*(1/frame.WidthTRT)
		x, y = 1+x*x, 1+y*y
		bright, strength := weight*(base+float32(f.texel[0])*gain), weight*(base+float32(f.texel[2])*gain)
		r, trt := strength*(a.R+t*(b.R-a.R))/(x*x), strength*(a.TRT+t*(b.TRT-a.TRT))/(y*y)
		sum[0] += bright*(a.Diffuse[0]+t*(b.Diffuse[0]-a.Diffuse[0])) + r*light.Key[0] + trt*hair.Glint[0]
		sum[1] += bright*(a.Diffuse[1]+t*(b.Diffuse[1]-a.Diffuse[1])) + r*light.Key[1] + trt*hair.Glint[1]
		sum[2] += bright*(a.Diffuse[2]+t*(b.Diffuse[2]-a.Diffuse[2])) + r*light.Key[2] + trt*hair.Glint[2]
		sum[3] += weight
	}
}

// resolve returns the colour of a sample that has some hair.
func (h *hairBuffers) resolve(tables *tables, i int, opacity, recess float32) uint32 {
	sum, alpha := &h.sums[i], unit((1-h.samples[i].clear)/opaque)
	gain, scale := 256*alpha, displaySteps/sum[3]
	if sum[3] < alpha {
		gain = 256 * (sum[3] + recess*(alpha-sum[3]))
	}
	level := func(c int) uint32 {
		return uint32(tables.display[min(uint(int(sum[c]*scale+0.5)), uint(len(tables.display)-1))])
	}
	return dim(level(0)|level(1)<<8|level(2)<<16, uint32(gain*opacity)) | min(uint32(256*alpha*opacity), 255)<<24
}
