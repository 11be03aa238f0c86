package render

import (
	"fmt"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const verticesPerJob = 2048

// meshPass turns meshes into triangles on the screen.
type meshPass struct {
	stage     *stage
	filter    *engine.Filter
	meshes    engine.Map[components.Mesh]
	occluders occluders

	surfaces           []surface
	jobs               []vertexJob
	placeJob, shadeJob func(worker, index int)
}

type vertexJob struct{ surface, first int }

func (m *meshPass) initialize(w *engine.World, st *stage) {
	*m = meshPass{stage: st, meshes: engine.NewMap[components.Mesh](w), occluders: newOccluders()}
	m.filter = engine.NewFilter(w).With(m.meshes)
	m.placeJob = func(_, i int) { m.surfaces[i].place(&st.Picture.View) }
	m.shadeJob = func(_, i int) { m.surfaces[m.jobs[i].surface].emit(st.Picture, m.jobs[i].first) }
}

func resize[T any](s []T, n int) []T { return slices.Grow(s, max(n-len(s), 0))[:n] }

func (m *meshPass) add(e engine.Entity, mesh *components.Mesh, toView vec.Mat4) {
	m.surfaces = resize(m.surfaces, len(m.surfaces)+1)
	s := &m.surfaces[len(m.surfaces)-1]
	s.Mesh, s.entity, s.toView = *mesh, e, toView
}

// place takes every mesh to the screen, and returns the first fault that it finds in one.
func (m *meshPass) place(hair *hairPass, occlude bool) error {
	for i := range m.surfaces {
		m.surfaces[i].Mesh = components.Mesh{}
		clear(m.surfaces[i].hair)
	}
	m.surfaces = m.surfaces[:0]
	q := m.filter.Query()
	for q.Next() {
		if mesh := m.meshes.At(&q); !mesh.Hidden && len(mesh.Indices) > 0 {
			transform := mesh.Transform
			if transform == (vec.Mat4{}) {
				transform = vec.Ident4()
			}
			m.add(q.Entity(), mesh, m.stage.toView(transform))
		}
	}
	for _, head := range hair.active {
		if solids, toView := head.Body(); occlude {
			m.occluders.add(m, solids, toView)
		}
	}
	m.stage.Picture.Workers.Run(len(m.surfaces), m.placeJob)
	var err error
	for i := range m.surfaces {
		s := &m.surfaces[i]
		if s.fault != nil && err == nil {
			err = fmt.Errorf("render: mesh of %v: %w", s.entity, s.fault)
		}
		s.hair = s.hair[:0]
		for _, head := range hair.active {
			if !s.Occluder && head.Reaches(s.lo, s.hi) {
				s.hair = append(s.hair, head)
			}
		}
	}
	return err
}

// finish fills the picture's vertices and indices.
func (m *meshPass) finish() {
	p, count := m.stage.Picture, 0
	p.Indices, p.Far, m.jobs = p.Indices[:0], 2*p.Near, m.jobs[:0]
	for i := range m.surfaces {
		s := &m.surfaces[i]
		if len(s.facing)+len(s.backs)+len(s.crossing) > 0 {
			p.Far = max(p.Far, s.hi[2])
		}
		if len(s.facing)+len(s.backs) == 0 {
			continue
		}
		for first := 0; first < len(s.points); first += verticesPerJob {
			m.jobs = append(m.jobs, vertexJob{i, first})
		}
		s.base = count
		// The backs have a second copy of the vertices, with their normals reversed.
		for copied, triangles := range [2][]uint32{s.facing, s.backs} {
			if copied > 0 && len(triangles) == 0 {
				break
			}
			for _, index := range triangles {
				p.Indices = append(p.Indices, uint32(count)+index)
			}
			count += len(s.points)
		}
	}
	p.Vertices = resize(p.Vertices, count)
	p.Workers.Run(len(m.jobs), m.shadeJob)
	for i := range m.surfaces {
		for rest := m.surfaces[i].crossing; len(rest) >= 3; rest = rest[3:] {
			m.surfaces[i].clip(p, rest[:3])
		}
	}
}
