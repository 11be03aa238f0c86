// Package meshes takes the meshes of a world to the screen: it projects, culls and clips their triangles.
package meshes

import (
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
	"github.com/tousle/tousle/systems/render/internal/view"
)

const verticesPerJob = 2048

// Pass turns meshes into triangles on the screen.
type Pass struct {
	space     *view.Space
	heads     *view.Heads
	filter    *engine.Filter
	meshes    engine.Map[components.Mesh]
	occluders occluders

	surfaces           []Surface
	jobs               []vertexJob
	placeJob, shadeJob func(worker, index int)
}

type vertexJob struct{ surface, first int }

// Initialize ties m to a world.
func (m *Pass) Initialize(w *engine.World, space *view.Space, heads *view.Heads) {
	*m = Pass{space: space, heads: heads, meshes: engine.NewMap[components.Mesh](w), occluders: newOccluders()}
	m.filter = engine.NewFilter(w).With(m.meshes)
	m.placeJob = func(_, i int) { m.surfaces[i].place(&space.Picture.View) }
	m.shadeJob = func(_, i int) { m.surfaces[m.jobs[i].surface].emit(space.Picture, m.jobs[i].first) }
}

func (m *Pass) add(e engine.Entity, mesh *components.Mesh, toView vec.Mat4) {
	m.surfaces = frame.Resize(m.surfaces, len(m.surfaces)+1)
	s := &m.surfaces[len(m.surfaces)-1]
	s.Mesh, s.entity, s.toView = *mesh, e, toView
}

// Surfaces returns the meshes that were last placed.
func (m *Pass) Surfaces() []Surface { return m.surfaces }

// Place takes every mesh to the screen, with the colliders of the heads in occluding, and
// returns the first fault that it finds in one.
func (m *Pass) Place(hair []*locks.Head, occluding []view.Head) error {
	for i := range m.surfaces {
		m.surfaces[i].Mesh = components.Mesh{}
		clear(m.surfaces[i].hair)
	}
	m.surfaces = m.surfaces[:0]
	q := m.filter.Query()
	for q.Next() {
		mesh := m.meshes.At(&q)
		if transform, shown := m.heads.Place(mesh); shown && len(mesh.Indices) > 0 {
			m.add(q.Entity(), mesh, m.space.ToView(transform))
		}
	}
	for i := range occluding {
		if head := &occluding[i]; i == 0 || head.Hair.Character != occluding[i-1].Hair.Character {
			m.occluders.add(m, head.Drawn.Solids, head.ToView)
		}
	}
	m.space.Picture.Workers.Run(len(m.surfaces), m.placeJob)
	var err error
	for i := range m.surfaces {
		s := &m.surfaces[i]
		if s.fault != nil && err == nil {
			err = fmt.Errorf("render: mesh of %v: %w", s.entity, s.fault)
		}
		s.hair = s.hair[:0]
		for _, head := range hair {
			if !s.Occluder && head.Reaches(s.Lo, s.Hi) {
				s.hair = append(s.hair, head)
			}
		}
	}
	return err
}

// Finish fills the picture's vertices and indices.
func (m *Pass) Finish() {
	p, count := m.space.Picture, 0
	p.Indices, p.Far, m.jobs = p.Indices[:0], 2*p.Near, m.jobs[:0]
	for i := range m.surfaces {
		s := &m.surfaces[i]
		if len(s.facing)+len(s.backs)+len(s.crossing) > 0 {
			p.Far = max(p.Far, s.Hi[2])
		}
		if len(s.facing)+len(s.backs) == 0 {
			continue
		}
		for first := 0; first < len(s.Points); first += verticesPerJob {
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
			count += len(s.Points)
		}
	}
	p.Vertices = frame.Resize(p.Vertices, count)
	p.Workers.Run(len(m.jobs), m.shadeJob)
	for i := range m.surfaces {
		for rest := m.surfaces[i].crossing; len(rest) >= 3; rest = rest[3:] {
			m.surfaces[i].clip(p, rest[:3])
		}
	}
}
