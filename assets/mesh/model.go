package mesh

import (
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
)

// The largest model that is read. A mesh counts once for each node that shows it.
const (
	maxFileBytes = 1 << 30 // of the file and those that it names, together
	maxVertices  = 4_000_000
	maxTriangles = 8_000_000
	maxBones     = 100_000
	maxPixels    = 1 << 27 // of all base colour textures together
)

// Model is everything in a file as one triangle mesh, with its skeleton and animations.
// Model space has the file's unit and axes until [Model.Transform] changes them.
type Model struct {
	Positions  []vec.Vec3  // model space, in the rest pose
	Normals    []vec.Vec3  // one for each position
	Colors     []vec.Vec3  // linear RGB for each position, or empty if the file has no colour
	Influences []Influence // one for each position, or empty if there are no bones
	Indices    []uint32    // triangles, counter-clockwise from outside
	PartOf     []int32     // for each position, its index in Parts; or empty
	Parts      []Part

	Bones      []Bone // every node of a glTF file, each after its parent
	Animations []Animation
	Humanoid   map[string]int // of a VRM, the bone for each of its names, such as "head" or "leftFoot"
	Source     Source

	rigging *rigging // nil if the model has no bones, or was not read from a file
}

// Source describes the file that a model came from.
type Source struct {
	Format   string   // "gltf", "glb" or "obj"
	Points   int      // the number of positions stored in it
	Min, Max vec.Vec3 // the box of those positions as stored, before any node moves them
	Warnings []string // what was mended or left out
}

// Part is a piece of the mesh that the file keeps apart: a glTF primitive, or an OBJ group in one material.
// Its names may be empty.
type Part struct {
	Name           string // of its node or group
	Mesh, Material string // the names of its mesh or object, and of its material
	Bone           int    // its node, in Model.Bones, or -1
	Skinned        bool   // its vertices have weights; otherwise it rides on its node
}

// Bone is a node of the skeleton.
type Bone struct {
	Name   string   // may be empty
	Parent int      // its index in Model.Bones, or -1
	Rest   vec.Mat4 // bone space to model space, in the rest pose
}

// Influence says which bones move a vertex.
type Influence struct {
	Bones   [4]int32   // indices in Model.Bones, the strongest first
	Weights [4]float32 // their shares, which sum to one
}

// Animation is a clip that a [Pose] can play.
type Animation struct {
	Name     string  // may be empty
	Duration float32 // s

	channels []channel
}

// rigging is what posing needs beyond the exported fields. The rest pose need not be the one that the mesh was
// bound in, and skinning cannot be undone, so the bound mesh is kept too.
type rigging struct {
	root      vec.Mat4 // the file's space to model space
	locals    []local  // for each bone, relative to its parent at rest
	joints    []joint
	vertices  []boundVertex
	midpoints [][2]uint32 // each further vertex lies half way between two earlier ones
}

// joint is a bone as one skin uses it.
type joint struct {
	bone        int
	inverseBind vec.Mat4
}

type boundVertex struct {
	position, normal vec.Vec3
	joints           Influence // of rigging.joints
}

// Bone returns the index of the first bone with a name, or -1. Failing an exact match, it ignores case and
// prefixes such as "mixamorig:" or "Armature|".
func (m *Model) Bone(name string) int {
	if i := slices.IndexFunc(m.Bones, func(b Bone) bool { return b.Name == name }); i >= 0 {
		return i
	}
	bare := func(s string) string { return s[strings.LastIndexAny(s, ":|")+1:] }
	return slices.IndexFunc(m.Bones, func(b Bone) bool { return strings.EqualFold(bare(b.Name), bare(name)) })
}

// Bounds returns the box of the rest pose.
func (m *Model) Bounds() (lo, hi vec.Vec3) { return bounds(m.Positions) }

// Transform moves the model, its bones and its animations by an affine matrix, as for a change of unit or up axis.
// A pose takes the change when it is next played.
func (m *Model) Transform(by vec.Mat4) {
	for i, p := range m.Positions {
		m.Positions[i] = by.Point(p)
	}
	for i, n := range m.Normals {
		m.Normals[i] = turnNormal(&by, n)
	}
	if by.Det() < 0 {
		flip(m.Indices)
	}
	for i := range m.Bones {
		m.Bones[i].Rest = by.Mul4(m.Bones[i].Rest)
	}
	if m.rigging != nil {
		moved := *m.rigging // a copy of the model must not see the change
		moved.root = by.Mul4(moved.root)
		m.rigging = &moved
	}
}

func bounds(points []vec.Vec3) (lo, hi vec.Vec3) {
	if len(points) > 0 {
		lo, hi = points[0], points[0]
	}
	for _, p := range points {
		lo, hi = lo.Min(p), hi.Max(p)
	}
	return lo, hi
}

// flip turns triangles inside out.
func flip(indices []uint32) {
	for i := 0; i+2 < len(indices); i += 3 {
		indices[i+1], indices[i+2] = indices[i+2], indices[i+1]
	}
}

// turnNormal transforms a normal by the cofactors of m, which keeps it square to a surface that m stretches.
func turnNormal(m *vec.Mat4, n vec.Vec3) vec.Vec3 {
	a, b, c, d, e, f, g, h, i := m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]
	u, v, w := e*i-f*h, f*g-d*i, d*h-e*g
	out := vec.Vec3{
		n[0]*u + n[1]*(h*c-i*b) + n[2]*(b*f-c*e),
		n[0]*v + n[1]*(i*a-g*c) + n[2]*(c*d-a*f),
		n[0]*w + n[1]*(g*b-h*a) + n[2]*(a*e-b*d),
	}
	if a*u+b*v+c*w < 0 {
		out = out.Mul(-1)
	}
	return out.Normalize()
}

// add gives a bone a further share, and keeps the four strongest.
func (in *Influence) add(bone int32, weight float32) {
	if !(weight > 0) {
		return
	}
	at := 3
	if i := slices.Index(in.Bones[:], bone); i >= 0 && in.Weights[i] > 0 {
		at, weight = i, weight+in.Weights[i]
	}
	if weight <= in.Weights[at] {
		return
	}
	for ; at > 0 && in.Weights[at-1] < weight; at-- {
		in.Bones[at], in.Weights[at] = in.Bones[at-1], in.Weights[at-1]
	}
	in.Bones[at], in.Weights[at] = bone, weight
}

// normalize makes the weights sum to one, and reports whether they can.
func (in *Influence) normalize() bool {
	sum := in.Weights[0] + in.Weights[1] + in.Weights[2] + in.Weights[3]
	if !(sum > 1e-20 && sum < 1e20) {
		return false
	}
	for i := range in.Weights {
		in.Weights[i] /= sum
	}
	return true
}
