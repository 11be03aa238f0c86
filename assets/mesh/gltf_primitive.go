package mesh

import (
	"errors"
	"fmt"
	"image"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The primitive modes of glTF that have triangles.
const (
	triangleList  = 4
	triangleStrip = 5
	triangleFan   = 6
)

func (g *gltfReader) primitive(p *gltfPrimitive, bind binding) error {
	mode := valueOr(p.Mode, triangleList)
	source, placed := p.Attributes["POSITION"]
	if mode < triangleList || mode > triangleFan || !placed {
		g.warn("primitives that are not triangles left out")
		return nil
	}
	positions, err := g.accessor(source, 3, 3)
	if err != nil {
		return err
	}
	first := len(g.vertices)
	if err := checkSize(first+positions.len(), 0); err != nil {
		return err
	}
	for i := range positions.len() {
		v := vertex{color: vec.Vec3{1, 1, 1}, part: int32(len(g.parts) - 1)}
		if v.position = vec.Vec3(positions.row(i)); !g.counted[source] {
			g.store(v.position)
		}
		g.vertices = append(g.vertices, v)
	}
	g.counted[source] = true
	vertices := g.vertices[first:]
	if err := g.shape(p, bind.morphs, vertices); err != nil {
		return err
	}
	if err := g.weights(p, bind, vertices); err != nil {
		return err
	}
	if err := g.surface(p, vertices); err != nil {
		return err
	}
	return g.faces(p, mode, first)
}

// attribute decodes a per-vertex accessor. The table is empty if there is none of that name.
func (g *gltfReader) attribute(attributes map[string]whole, name string, count, least, most int) (table, error) {
	index, ok := attributes[name]
	if !ok {
		return table{}, nil
	}
	t, err := g.accessor(index, least, most)
	if err == nil && t.len() != count {
		err = fmt.Errorf("it has %d elements for %d positions", t.len(), count)
	}
	if err != nil {
		return table{}, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

// shape reads the normals, and applies the morph targets at their default weights.
func (g *gltfReader) shape(p *gltfPrimitive, morphs []float32, vertices []vertex) error {
	normals, err := g.attribute(p.Attributes, "NORMAL", len(vertices), 3, 3)
	if err != nil {
		return err
	}
	for i := range normals.len() {
		vertices[i].normal = vec.Vec3(normals.row(i))
	}
	for k, weight := range morphs[:min(len(morphs), len(p.Targets))] {
		if weight == 0 {
			continue
		}
		moves, err := g.attribute(p.Targets[k], "POSITION", len(vertices), 3, 3)
		if err != nil {
			return err
		}
		turns, err := g.attribute(p.Targets[k], "NORMAL", len(vertices), 3, 3)
		if err != nil {
			return err
		}
		if err := g.spend(int64(1 + len(vertices))); err != nil {
			return err
		}
		for i := range moves.len() {
			vertices[i].position = vertices[i].position.Add(vec.Vec3(moves.row(i)).Mul(weight))
		}
		for i := range min(turns.len(), normals.len()) {
			vertices[i].normal = vertices[i].normal.Add(vec.Vec3(turns.row(i)).Mul(weight))
		}
	}
	return nil
}

// weights keeps the four strongest joints of each vertex.
func (g *gltfReader) weights(p *gltfPrimitive, bind binding, vertices []vertex) error {
	const mostSets = 8
	for set := 0; set < mostSets && bind.size > 0; set++ {
		joints, err := g.attribute(p.Attributes, fmt.Sprint("JOINTS_", set), len(vertices), 4, 4)
		if err != nil {
			return err
		}
		weights, err := g.attribute(p.Attributes, fmt.Sprint("WEIGHTS_", set), len(vertices), 4, 4)
		if err != nil {
			return err
		}
		for i, j := range joints.values[:min(len(joints.values), len(weights.values))] {
			if weight := weights.values[i]; within(j, int(bind.size)) {
				vertices[i/4].joints.add(bind.first+int32(j), weight)
			} else if weight > 0 {
				return fmt.Errorf("vertex %d uses joint %v of a skin that has %d", i/4, j, bind.size)
			}
		}
	}
	for i := range vertices {
		if !vertices[i].joints.normalize() {
			vertices[i].joints = Influence{[4]int32{bind.own}, [4]float32{1}}
		}
	}
	return nil
}

// surface reads the colours, the material and the texture coordinates.
func (g *gltfReader) surface(p *gltfPrimitive, vertices []vertex) error {
	colors, err := g.attribute(p.Attributes, "COLOR_0", len(vertices), 3, 4)
	if err != nil {
		return err
	}
	for i := range colors.len() {
		vertices[i].color, g.colored = vec.Vec3(colors.row(i)), true
	}
	if p.Material == nil {
		return nil
	}
	material, err := pick(g.doc.Materials, *p.Material, "material")
	if err != nil {
		return err
	}
	factor, use := material.PBRMetallicRoughness.BaseColorFactor, material.PBRMetallicRoughness.BaseColorTexture
	if glossy := material.Extensions.Glossy; glossy != nil {
		factor, use = glossy.DiffuseFactor, glossy.DiffuseTexture
	}
	g.colored = true
	for i := range vertices {
		for k := range min(3, len(factor)) {
			vertices[i].color[k] *= factor[k]
		}
	}
	if use != nil {
		// A model is of use without its colours.
		if err := g.applyTexture(p, use, vertices); err != nil {
			g.warn("texture %d left out: %v", use.Index, err)
		}
	}
	return nil
}

// applyTexture lays a texture on vertices.
func (g *gltfReader) applyTexture(p *gltfPrimitive, use *gltfTextureUse, vertices []vertex) error {
	transform := use.Extensions.Transform
	uvs, err := g.attribute(p.Attributes, fmt.Sprint("TEXCOORD_", valueOr(transform.TexCoord, use.TexCoord)), len(vertices), 2, 2)
	if err != nil {
		return err
	}
	entry, err := pick(g.doc.Textures, use.Index, "texture")
	if err != nil {
		return err
	}
	source := entry.Source
	if source == nil {
		if source = entry.Extensions.WebP.Source; source == nil {
			return errors.New("it has no PNG, JPEG or WebP image")
		}
	}
	t := &texture{}
	if t.image, err = g.image(*source); t.image == nil {
		return err
	}
	if entry.Sampler != nil {
		sampler, err := pick(g.doc.Samplers, *entry.Sampler, "sampler")
		if err != nil {
			return err
		}
		t.wrap = [2]int{int(sampler.WrapS), int(sampler.WrapT)}
	}
	sin, cos := f32.Sincos(transform.Rotation)
	size := valueOr(transform.Scale, [2]float32{1, 1})
	for i := range uvs.len() {
		u, v := uvs.row(i)[0]*size[0], uvs.row(i)[1]*size[1]
		vertices[i].texture, vertices[i].uv = t, [2]float32{transform.Offset[0] + cos*u + sin*v, transform.Offset[1] - sin*u + cos*v}
	}
	return nil
}

// image decodes an image once. If that fails, later calls return nil with no error.
func (g *gltfReader) image(index whole) (image.Image, error) {
	if decoded, tried := g.images[index]; tried {
		return decoded, nil
	}
	g.images[index] = nil
	entry, err := pick(g.doc.Images, index, "image")
	if err != nil {
		return nil, err
	}
	var data []byte
	if entry.BufferView != nil {
		data, _, err = g.view(*entry.BufferView)
	} else {
		data, err = g.fetch(entry.URI)
	}
	if err != nil {
		return nil, err
	}
	decoded, err := g.decodeImage(data)
	if err != nil {
		return nil, err
	}
	g.images[index] = decoded
	return decoded, nil
}

// faces adds the triangles of a primitive whose vertices start at first.
func (g *gltfReader) faces(p *gltfPrimitive, mode whole, first int) error {
	vertices := g.vertices[first:]
	count, at := len(vertices), func(i int) uint32 { return uint32(first + i) }
	if p.Indices != nil {
		indices, err := g.accessor(*p.Indices, 1, 1)
		if err != nil {
			return err
		}
		for _, index := range indices.values {
			if !within(index, len(vertices)) {
				return fmt.Errorf("index %v is not among its %d vertices", index, len(vertices))
			}
		}
		count, at = indices.len(), func(i int) uint32 { return uint32(first + int(indices.values[i])) }
	}
	step := 1
	if mode == triangleList {
		step = 3
	}
	start := len(g.indices)
	if err := checkSize(0, start/3+count/step); err != nil {
		return err
	}
	for i := 0; i+2 < count; i += step {
		switch {
		case mode == triangleFan:
			g.indices = append(g.indices, at(0), at(i+1), at(i+2))
		case mode == triangleStrip && i%2 == 1:
			g.indices = append(g.indices, at(i), at(i+2), at(i+1))
		default:
			g.indices = append(g.indices, at(i), at(i+1), at(i+2))
		}
	}
	if len(vertices) > 0 {
		if j := g.rigging.joints[vertices[0].joints.Bones[0]]; g.bones[j.bone].Rest.Mul4(j.inverseBind).Det() < 0 {
			flip(g.indices[start:])
		}
	}
	return nil
}
