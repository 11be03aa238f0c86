package mesh

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

const (
	maxWarnings = 20
	// farthest is the largest coordinate that is kept. Squares and volumes of it still fit a float32.
	farthest = 1e12
)

// vertex is a corner as a reader found it. A zero normal is one that the file does not give.
type vertex struct {
	boundVertex
	color   vec.Vec3
	uv      [2]float32
	texture *texture
	part    int32
}

// builder gathers what a reader finds, and does the work that all formats share.
type builder struct {
	source     Source
	vertices   []vertex
	indices    []uint32
	colored    bool
	bones      []Bone
	animations []Animation
	parts      []Part
	humanoid   map[string]int
	rigging    *rigging
	budget     int // of triangles, for subdivision
	pixels     int // decoded so far
	boxed      bool
}

func (b *builder) warn(format string, args ...any) {
	if len(b.source.Warnings) >= maxWarnings {
		return
	}
	if text := fmt.Sprintf(format, args...); !slices.Contains(b.source.Warnings, text) {
		b.source.Warnings = append(b.source.Warnings, text)
	}
}

// store counts a position as the file holds it.
func (b *builder) store(p vec.Vec3) {
	s := &b.source
	s.Points++
	if !p.Finite() {
		return
	}
	if !b.boxed {
		s.Min, s.Max, b.boxed = p, p, true
	}
	s.Min, s.Max = s.Min.Min(p), s.Max.Max(p)
}

// checkSize refuses a model with these counts.
func checkSize(vertices, triangles int) error {
	if vertices > maxVertices || triangles > maxTriangles {
		return fmt.Errorf("the model is over the limit of %d vertices and %d triangles", maxVertices, maxTriangles)
	}
	return nil
}

func usable(p vec.Vec3) bool { return p.Len() < farthest }

func (b *builder) finish() (*Model, error) {
	m := &Model{Bones: b.bones, Animations: b.animations, Parts: b.parts, Humanoid: b.humanoid, rigging: b.rigging}
	matrices := b.restMatrices()
	b.dropBroken(matrices)
	if len(b.indices) == 0 {
		return nil, errors.New("it has no usable triangles")
	}
	b.fillNormals(matrices)
	for i := range b.vertices {
		v := &b.vertices[i]
		position, normal := v.skin(matrices)
		m.Positions, m.Normals = append(m.Positions, position), append(m.Normals, normal)
		if m.PartOf = append(m.PartOf, v.part); b.rigging == nil {
			continue
		}
		var bones Influence
		for k, j := range v.joints.Bones {
			bones.add(int32(b.rigging.joints[j].bone), v.joints.Weights[k])
		}
		m.Influences = append(m.Influences, bones)
		b.rigging.vertices = append(b.rigging.vertices, v.boundVertex)
	}
	m.Indices = b.indices
	if b.colored {
		b.paint(m)
	}
	m.Source = b.source
	return m, nil
}

// restMatrices returns the skinning matrix of each joint at rest, or nil if there are no bones.
func (b *builder) restMatrices() []vec.Mat4 {
	if b.rigging == nil {
		return nil
	}
	matrices := make([]vec.Mat4, len(b.rigging.joints))
	for i, j := range b.rigging.joints {
		matrices[i] = b.bones[j.bone].Rest.Mul4(j.inverseBind)
	}
	return matrices
}

// dropBroken removes the triangles that have a corner nowhere, and the vertices that no triangle uses.
func (b *builder) dropBroken(matrices []vec.Mat4) {
	broken, used := make([]bool, len(b.vertices)), make([]bool, len(b.vertices))
	for i := range b.vertices {
		v := &b.vertices[i]
		if v.normal = v.normal.Normalize(); !v.normal.Finite() {
			v.normal = vec.Vec3{}
		}
		position, normal := v.skin(matrices)
		broken[i] = !usable(v.position) || !usable(position) || !normal.Finite()
	}
	kept := b.indices[:0]
	for t := range slices.Chunk(b.indices, 3) {
		if !broken[t[0]] && !broken[t[1]] && !broken[t[2]] {
			used[t[0]], used[t[1]], used[t[2]] = true, true, true
			kept = append(kept, t...)
		}
	}
	if dropped := (len(b.indices) - len(kept)) / 3; dropped > 0 {
		b.warn("triangles dropped for a corner that is not finite: %d", dropped)
	}
	moved, vertices := make([]uint32, len(b.vertices)), b.vertices[:0]
	for i, v := range b.vertices {
		if used[i] {
			moved[i], vertices = uint32(len(vertices)), append(vertices, v)
		}
	}
	for i, index := range kept {
		kept[i] = moved[index]
	}
	b.vertices, b.indices = vertices, kept
}

// fillNormals gives a normal to each corner that has none: the mean of the faces around it, up to a crease.
// A vertex on a crease is split.
func (b *builder) fillNormals(matrices []vec.Mat4) {
	const (
		creaseCosine = 0.4
		manyFaces    = 32 // beyond this, creases are not looked for: it would take quadratic time
	)
	if !slices.ContainsFunc(b.vertices, func(v vertex) bool { return v.normal == vec.Vec3{} }) {
		return
	}
	faces, around := make([]vec.Vec3, len(b.indices)/3), map[vec.Vec3][]int{}
	for t := range faces {
		p, q, r := b.vertices[b.indices[3*t]].position, b.vertices[b.indices[3*t+1]].position, b.vertices[b.indices[3*t+2]].position
		faces[t] = q.Sub(p).Cross(r.Sub(p))
		if matrices != nil && matrices[b.vertices[b.indices[3*t]].joints.Bones[0]].Det() < 0 {
			faces[t] = faces[t].Mul(-1) // its winding is for the mirror image
		}
		around[p], around[q], around[r] = append(around[p], t), append(around[q], t), append(around[r], t)
	}
	type corner struct {
		index  uint32
		normal vec.Vec3
	}
	made, filled := map[corner]uint32{}, make([]bool, len(b.vertices))
	for i, index := range b.indices {
		v := b.vertices[index]
		if v.normal != (vec.Vec3{}) && !filled[index] {
			continue
		}
		own, near := faces[i/3].Normalize(), around[v.position]
		var sum vec.Vec3
		for k := 0; k < len(near); k += 1 + len(near)/manyFaces {
			if face := faces[near[k]]; face.Dot(own) >= creaseCosine*face.Len() {
				sum = sum.Add(face)
			}
		}
		if v.normal = sum.Normalize(); v.normal == (vec.Vec3{}) {
			v.normal = own
		}
		key := corner{index, v.normal}
		if !filled[index] {
			filled[index], b.vertices[index], made[key] = true, v, index
		} else if _, ok := made[key]; !ok {
			made[key], b.vertices = uint32(len(b.vertices)), append(b.vertices, v)
		}
		b.indices[i] = made[key]
	}
}
