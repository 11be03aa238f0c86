package mesh

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Pose is a model's skeleton at one moment. Any number of poses can share a model. Its methods do not allocate.
type Pose struct {
	// Bones takes each bone's space to model space. A game may change it before it calls Skin.
	Bones []vec.Mat4

	model         *Model
	locals, other []local
	matrices      []vec.Mat4 // for each joint
}

// NewPose returns the rest pose.
func (m *Model) NewPose() *Pose {
	p := &Pose{model: m, Bones: make([]vec.Mat4, len(m.Bones)), matrices: make([]vec.Mat4, len(m.Bones))}
	if r := m.rigging; r != nil {
		p.locals, p.other, p.matrices = slices.Clone(r.locals), slices.Clone(r.locals), make([]vec.Mat4, len(r.joints))
	}
	p.Play(-1, 0)
	return p
}

// Play takes the pose that an animation has at a time in seconds. Past its duration, the animation repeats.
// An index that is not in Model.Animations, such as -1, gives the rest pose.
func (p *Pose) Play(animation int, time float64) {
	p.sample(p.locals, animation, time)
	p.compose()
}

// Blend moves a share of the way, from 0 to 1, from the pose last played or blended to the one that [Pose.Play]
// would give.
func (p *Pose) Blend(animation int, time float64, share float32) {
	if !(share > 0) {
		return
	}
	share = min(share, 1)
	p.sample(p.other, animation, time)
	for i, to := range p.other {
		from := &p.locals[i]
		*from = local{from.translation.Lerp(to.translation, share), from.rotation.Slerp(to.rotation, share).Normalize(), from.scale.Lerp(to.scale, share)}
	}
	p.compose()
}

func (p *Pose) sample(locals []local, animation int, time float64) {
	m := p.model
	if m.rigging == nil {
		return
	}
	copy(locals, m.rigging.locals)
	if animation < 0 || animation >= len(m.Animations) {
		return
	}
	clip := &m.Animations[animation]
	if duration := float64(clip.Duration); time < 0 || time > duration {
		time -= duration * math.Floor(time/duration)
	}
	if math.IsNaN(time) {
		time = 0
	}
	for i := range clip.channels {
		c := &clip.channels[i]
		c.apply(&locals[c.bone], float32(time))
	}
}

func (p *Pose) compose() {
	m := p.model
	for i := range p.Bones {
		switch bone := &m.Bones[i]; {
		case m.rigging == nil:
			p.Bones[i] = bone.Rest
		case bone.Parent < 0:
			p.Bones[i] = m.rigging.root.Mul4(p.locals[i].matrix())
		default:
			p.Bones[i] = p.Bones[bone.Parent].Mul4(p.locals[i].matrix())
		}
	}
}

// Skin writes the posed surface, in model space, into the Positions and Normals of dst, which it grows if they are
// too short. It points Colors and Indices at the model's. If dst has a zero Transform or Color, it sets the identity
// or a light grey.
func (p *Pose) Skin(dst *components.Mesh) {
	m, n := p.model, len(p.model.Positions)
	positions, normals := slices.Grow(dst.Positions[:0], n)[:n], slices.Grow(dst.Normals[:0], n)[:n]
	dst.Positions, dst.Normals, dst.Colors, dst.Indices = positions, normals, m.Colors, m.Indices
	if dst.Transform == (vec.Mat4{}) {
		dst.Transform = vec.Ident4()
	}
	if dst.Color == (vec.Vec3{}) {
		dst.Color = vec.Vec3{0.6, 0.6, 0.6}
	}
	r := m.rigging
	if r == nil {
		p.skinFromRest(positions, normals)
		return
	}
	for i := range r.joints {
		p.matrices[i] = p.Bones[r.joints[i].bone].Mul4(r.joints[i].inverseBind)
	}
	for i := range r.vertices {
		positions[i], normals[i] = r.vertices[i].skin(p.matrices)
	}
	for k, ends := range r.midpoints {
		i := len(r.vertices) + k
		positions[i] = positions[ends[0]].Add(positions[ends[1]]).Mul(0.5)
		normals[i] = normals[ends[0]].Add(normals[ends[1]]).Normalize()
	}
}

// skinFromRest serves a model that has no bones, or that a game filled in itself: its rest pose is its bind pose.
func (p *Pose) skinFromRest(positions, normals []vec.Vec3) {
	m := p.model
	copy(positions, m.Positions)
	copy(normals, m.Normals)
	for i := range m.Bones {
		p.matrices[i] = p.Bones[i].Mul4(m.Bones[i].Rest.Inv())
	}
	for i := range min(len(m.Influences), len(positions)) {
		v := boundVertex{positions[i], normals[i], m.Influences[i]}
		positions[i], normals[i] = v.skin(p.matrices)
	}
}

// skin blends the matrices of the vertex's joints. With no matrices, the vertex stays.
func (v *boundVertex) skin(matrices []vec.Mat4) (position, normal vec.Vec3) {
	if len(matrices) == 0 {
		return v.position, v.normal
	}
	m := &matrices[v.joints.Bones[0]]
	if v.joints.Weights[0] < 1 {
		var blend vec.Mat4
		for k, weight := range v.joints.Weights {
			if weight > 0 {
				for i, value := range &matrices[v.joints.Bones[k]] {
					blend[i] += weight * value
				}
			}
		}
		m = &blend
	}
	return m.Point(v.position), turnNormal(m, v.normal)
}
