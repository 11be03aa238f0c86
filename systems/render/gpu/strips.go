package gpu

import (
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// strips are the triangles of a head of hair. They change only with its level of detail.
type strips struct {
	order   []int32
	points  int
	indices []uint32
}

func (s *strips) update(hair *frame.Hair) {
	if s.points == hair.Points && slices.Equal(s.order, hair.Order) {
		return
	}
	s.order, s.points, s.indices = append(s.order[:0], hair.Order...), hair.Points, s.indices[:0]
	for _, ribbon := range hair.Order {
		// From the tip, so that a ribbon's root lies over its tip, as it does in package soft.
		for j := hair.Points - 2; j >= 0; j-- {
			v := uint32(2 * (int(ribbon)*hair.Points + j))
			s.indices = append(s.indices, v, v+1, v+2, v+1, v+3, v+2)
		}
	}
}

func (d *Drawer) drawMarks(p *frame.Picture) {
	d.vertices, d.indices = d.vertices[:0], d.indices[:0]
	for i := range p.Marks {
		m := &p.Marks[i]
		dx, dy, reach := m.X1-m.X0, m.Y1-m.Y0, m.Radius+1
		length := f32.Hypot(dx, dy)
		if length > 1e-3 {
			dx, dy = dx/length, dy/length
		} else {
			dx, dy = 1, 0
		}
		v := uint32(len(d.vertices))
		d.indices = append(d.indices, v, v+1, v+2, v+1, v+3, v+2)
		for _, at := range [...][2]float32{{-reach, -reach}, {-reach, reach}, {length + reach, -reach}, {length + reach, reach}} {
			d.vertices = append(d.vertices, ebiten.Vertex{
				DstX: m.X0 + at[0]*dx - at[1]*dy, DstY: m.Y0 + at[0]*dy + at[1]*dx, SrcX: at[0], SrcY: at[1],
				ColorR: m.Color[0], ColorG: m.Color[1], ColorB: m.Color[2], ColorA: m.Color[3],
				Custom0: length, Custom1: m.Radius, Custom2: m.Key0, Custom3: m.Key1,
			})
		}
	}
	d.use(ebiten.BlendSourceOver, d.ranks, nil, nil)
	d.scene.DrawTrianglesShader32(d.vertices, d.indices, d.shaders.mark, &d.options)
}
