package mesh

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

type gltfReader struct {
	*builder
	doc     *document
	binary  []byte
	beside  *folder
	buffers map[whole][]byte
	tables  map[whole]table
	images  map[whole]image.Image
	skins   map[whole]int32 // the first of each skin's joints
	counted map[whole]bool  // accessors of positions
	boneOf  []int           // for each node
	spent   int64

	unpacked      map[whole][]byte // compressed buffer views
	unpackedBytes int64
}

func decodeGLTF(text, binary []byte, beside *folder, b *builder) error {
	doc, err := parseDocument(text)
	if err != nil {
		return err
	}
	g := &gltfReader{
		builder: b, doc: doc, binary: binary, beside: beside,
		buffers: map[whole][]byte{}, tables: map[whole]table{}, images: map[whole]image.Image{},
		skins: map[whole]int32{}, counted: map[whole]bool{}, unpacked: map[whole][]byte{},
	}
	if len(doc.Nodes) == 0 {
		for i := range doc.Meshes {
			doc.Nodes = append(doc.Nodes, gltfNode{Mesh: new(whole(i))})
		}
	}
	order, err := g.skeleton()
	if err != nil {
		return err
	}
	shown, err := g.scene()
	if err != nil {
		return err
	}
	hidden := make([]bool, len(order))
	for bone, node := range order {
		n, parent := &doc.Nodes[node], g.bones[bone].Parent
		hidden[bone] = !valueOr(n.Extensions.Visibility.Visible, true) || parent >= 0 && hidden[parent]
		if shown[bone] && !hidden[bone] && n.Mesh != nil {
			if err := g.instance(n, bone); err != nil {
				return fmt.Errorf("node %d: %w", node, err)
			}
		}
	}
	if len(g.parts) == 0 && slices.Contains(hidden, true) {
		return errors.New("it shows no mesh: KHR_node_visibility hides its nodes")
	}
	b.humanoid = g.readHumanoid()
	for i := range doc.Animations {
		if err := g.animation(&doc.Animations[i]); err != nil {
			return fmt.Errorf("animation %d: %w", i, err)
		}
	}
	return nil
}

// skeleton makes a bone of each node, parents first, and returns the node of each bone.
func (g *gltfReader) skeleton() (order []int, err error) {
	nodes := g.doc.Nodes
	if len(nodes) > maxBones {
		return nil, fmt.Errorf("it has %d nodes, over the limit of %d", len(nodes), maxBones)
	}
	parents := make([]int, len(nodes)) // one more than the index, or 0
	for i := range nodes {
		for _, child := range nodes[i].Children {
			if _, err := pick(nodes, child, "node"); err != nil {
				return nil, fmt.Errorf("node %d: %w", i, err)
			}
			if parents[child] != 0 {
				return nil, fmt.Errorf("node %d is a child twice", child)
			}
			parents[child] = i + 1
		}
	}
	for i, parent := range parents {
		if parent == 0 {
			order = append(order, i)
		}
	}
	g.boneOf, g.rigging = make([]int, len(nodes)), &rigging{root: vec.Ident4()}
	for i := 0; i < len(order); i++ {
		node := order[i]
		own, err := nodes[node].local()
		if err != nil {
			return nil, fmt.Errorf("node %d: %w", node, err)
		}
		bone := Bone{Name: nodes[node].Name, Parent: -1, Rest: own.matrix()}
		if parents[node] != 0 {
			bone.Parent = g.boneOf[parents[node]-1]
			bone.Rest = g.bones[bone.Parent].Rest.Mul4(bone.Rest)
		}
		if !bone.Rest.Finite() {
			return nil, fmt.Errorf("node %d: its transform is not finite", node)
		}
		g.boneOf[node], g.bones, g.rigging.locals = i, append(g.bones, bone), append(g.rigging.locals, own)
		for _, child := range nodes[node].Children {
			order = append(order, int(child))
		}
	}
	if len(order) < len(nodes) {
		return nil, errors.New("its nodes form a cycle")
	}
	return order, nil
}

func (n *gltfNode) local() (local, error) {
	l := local{rotation: vec.QuatIdent(), scale: vec.Vec3{1, 1, 1}}
	for _, key := range []struct {
		name      string
		has, want int
	}{{"matrix", len(n.Matrix), 16}, {"translation", len(n.Translation), 3}, {"rotation", len(n.Rotation), 4}, {"scale", len(n.Scale), 3}} {
		if key.has != 0 && key.has != key.want {
			return l, fmt.Errorf("its %s has %d numbers, and needs %d", key.name, key.has, key.want)
		}
	}
	if len(n.Matrix) > 0 {
		m := vec.Mat4(n.Matrix)
		l = local{m.Col(3), m.Rotation(), vec.Vec3{m.Col(0).Len(), m.Col(1).Len(), m.Col(2).Len()}}
		if m.Det() < 0 {
			l.scale[0] = -l.scale[0]
		}
	}
	copy(l.translation[:], n.Translation)
	copy(l.scale[:], n.Scale)
	if len(n.Rotation) > 0 {
		l.rotation = quaternion([4]float32(n.Rotation))
	}
	return l, nil
}

// scene reports for each bone whether it is in the default scene. With no scene, all are.
func (g *gltfReader) scene() ([]bool, error) {
	shown, all := make([]bool, len(g.bones)), len(g.doc.Scenes) == 0
	if !all {
		scene, err := pick(g.doc.Scenes, valueOr(g.doc.Scene, 0), "scene")
		if err != nil {
			return nil, err
		}
		for _, node := range scene.Nodes {
			bone, err := pick(g.boneOf, node, "node")
			if err != nil {
				return nil, fmt.Errorf("scene: %w", err)
			}
			shown[*bone] = true
		}
	}
	for i, bone := range g.bones {
		shown[i] = shown[i] || all || bone.Parent >= 0 && shown[bone.Parent]
	}
	return shown, nil
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// binding says which of the model's joints move a mesh.
type binding struct {
	own         int32 // the joint of the mesh's node, for vertices that have no weights
	first, size int32 // the joints of its skin
	morphs      []float32
}

// instance adds the mesh that a node shows.
func (g *gltfReader) instance(n *gltfNode, bone int) error {
	mesh, err := pick(g.doc.Meshes, *n.Mesh, "mesh")
	if err != nil {
		return err
	}
	bind := binding{own: int32(len(g.rigging.joints)), morphs: mesh.Weights}
	g.rigging.joints = append(g.rigging.joints, joint{bone, vec.Ident4()})
	if n.Weights != nil {
		bind.morphs = n.Weights
	}
	if n.Skin != nil {
		if bind.first, bind.size, err = g.skin(*n.Skin); err != nil {
			return fmt.Errorf("skin %d: %w", *n.Skin, err)
		}
	}
	for i := range mesh.Primitives {
		if len(g.parts) == maxBones {
			return fmt.Errorf("the model shows more than the limit of %d primitives", maxBones)
		}
		part := Part{Name: n.Name, Mesh: mesh.Name, Bone: bone, Skinned: n.Skin != nil}
		if material := mesh.Primitives[i].Material; material != nil && int(*material) < len(g.doc.Materials) {
			part.Material = g.doc.Materials[*material].Name
		}
		g.parts = append(g.parts, part)
		if err := g.primitive(&mesh.Primitives[i], bind); err != nil {
			return fmt.Errorf("mesh %d: %w", *n.Mesh, err)
		}
	}
	return nil
}

func (g *gltfReader) skin(index whole) (first, size int32, err error) {
	skin, err := pick(g.doc.Skins, index, "skin")
	if err != nil {
		return 0, 0, err
	}
	if first, ok := g.skins[index]; ok {
		return first, int32(len(skin.Joints)), nil
	}
	var matrices table
	if skin.InverseBindMatrices != nil {
		if matrices, err = g.accessor(*skin.InverseBindMatrices, 16, 16); err != nil {
			return 0, 0, err
		}
		if matrices.len() < len(skin.Joints) {
			return 0, 0, fmt.Errorf("it has %d inverse bind matrices for %d joints", matrices.len(), len(skin.Joints))
		}
	}
	g.skins[index] = int32(len(g.rigging.joints))
	for i, node := range skin.Joints {
		bone, err := pick(g.boneOf, node, "node")
		if err != nil {
			return 0, 0, err
		}
		j := joint{*bone, vec.Ident4()}
		if matrices.len() > 0 {
			j.inverseBind = vec.Mat4(matrices.row(i))
		}
		g.rigging.joints = append(g.rigging.joints, j)
	}
	return g.skins[index], int32(len(skin.Joints)), nil
}

func (g *gltfReader) animation(a *gltfAnimation) error {
	clip := Animation{Name: a.Name}
	for _, c := range a.Channels {
		target, known := map[string]property{"translation": translation, "rotation": rotation, "scale": scale}[c.Target.Path]
		if !known || c.Target.Node == nil {
			g.warn("animation of %.40q left out: only bones are animated", c.Target.Path)
			continue
		}
		bone, err := pick(g.boneOf, *c.Target.Node, "node")
		if err != nil {
			return err
		}
		sampler, err := pick(a.Samplers, c.Sampler, "sampler")
		if err != nil {
			return err
		}
		track, err := g.channel(sampler, target)
		if err != nil {
			return fmt.Errorf("sampler %d: %w", c.Sampler, err)
		}
		track.bone = *bone
		clip.channels, clip.Duration = append(clip.channels, track), max(clip.Duration, track.times[len(track.times)-1])
	}
	g.animations = append(g.animations, clip)
	return nil
}

func (g *gltfReader) channel(s *gltfSampler, target property) (channel, error) {
	curve, known := map[string]curve{"": linearCurve, "LINEAR": linearCurve, "STEP": stepCurve, "CUBICSPLINE": cubicCurve}[s.Interpolation]
	if !known {
		return channel{}, fmt.Errorf("%.40q is not an interpolation", s.Interpolation)
	}
	width, perKey := 3, 1
	if target == rotation {
		width = 4
	}
	if curve == cubicCurve {
		perKey = 3
	}
	times, err := g.accessor(s.Input, 1, 1)
	if err != nil {
		return channel{}, err
	}
	values, err := g.accessor(s.Output, width, width)
	if err != nil {
		return channel{}, err
	}
	if times.len() == 0 || values.len() != perKey*times.len() {
		return channel{}, fmt.Errorf("it has %d values for %d times", values.len(), times.len())
	}
	if err := g.spend(int64(times.len())); err != nil {
		return channel{}, err
	}
	for i, time := range times.values {
		if !(time > -farthest && time < farthest) || i > 0 && time < times.values[i-1] {
			return channel{}, fmt.Errorf("time %d is not finite or runs backwards", i)
		}
	}
	for _, value := range values.values {
		if !(value > -farthest && value < farthest) {
			return channel{}, errors.New("a value is not finite")
		}
	}
	return channel{target: target, curve: curve, times: times.values, values: values}, nil
}
