package mesh

import "encoding/json"

// gltfVRM has the two versions of VRM's extension. They stay raw, since a model is of use without them.
type gltfVRM struct {
	V0 json.RawMessage `json:"VRM"`
	V1 json.RawMessage `json:"VRMC_vrm"`
}

// readHumanoid returns the bone for each part of the body that a VRM names, or nil.
func (g *gltfReader) readHumanoid() map[string]int {
	type entry struct {
		Bone string
		Node *int
	}
	var v0 struct{ Humanoid struct{ HumanBones []entry } }
	var v1 struct {
		Humanoid struct{ HumanBones map[string]entry }
	}
	if raw := g.doc.Extensions; raw.V0 != nil && json.Unmarshal(raw.V0, &v0) != nil || raw.V1 != nil && json.Unmarshal(raw.V1, &v1) != nil {
		g.warn("the VRM humanoid map is damaged, and is left out")
		return nil
	}
	entries := v0.Humanoid.HumanBones
	for name, e := range v1.Humanoid.HumanBones {
		entries = append(entries, entry{name, e.Node})
	}
	var bones map[string]int
	for _, e := range entries {
		if e.Node == nil || *e.Node < 0 || *e.Node >= len(g.boneOf) { // version 0 writes -1 for a bone that is absent
			continue
		}
		if bones == nil {
			bones = map[string]int{}
		}
		bones[e.Bone] = g.boneOf[*e.Node]
	}
	return bones
}
