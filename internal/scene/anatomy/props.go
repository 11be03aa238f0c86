package anatomy

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/internal/compute/surface"
)

// Role is what a piece of the mesh is to the character.
type Role uint8

// The roles. Hair grows on the first two, and collides with them.
const (
	Skin         Role = iota // the body and its clothes
	ModelledHair             // part of the mesh
	Prop                     // held, worn or standing by
)

// IsProp reports whether a vertex is of a prop.
func (b *Body) IsProp(vertex uint32) bool { return b.Roles[vertex] == Prop }

// nameOf returns the name that a part is best known by. An exporter may put it in a nameless node of its own.
func (b *Body) nameOf(p *mesh.Part) string {
	if bones := b.Model.Bones; p.Name == "" && p.Mesh == "" && p.Bone >= 0 && len(bones) > 0 && bones[p.Bone].Parent >= 0 {
		return cmp.Or(bones[bones[p.Bone].Parent].Name, p.Material)
	}
	return cmp.Or(p.Name, p.Mesh, p.Material)
}

// ignore drops the triangles of the meshes that were named to be left out.
func (b *Body) ignore() error {
	m := b.Model
	ignored, names := make([]bool, len(m.Parts)), make([]string, len(m.Parts))
	for _, pattern := range b.given.Ignore {
		pattern, found := strings.TrimSpace(pattern), false
		for i := range m.Parts {
			p := &m.Parts[i]
			if names[i] = b.nameOf(p); matches(pattern, names[i]) || matches(pattern, p.Mesh) || matches(pattern, p.Material) {
				ignored[i], found = true, true
			}
		}
		if !found {
			return fmt.Errorf("no mesh %q to ignore: its meshes are %s", pattern, cmp.Or(listed(names), "nameless"))
		}
	}
	if len(b.given.Ignore) > 0 && len(m.PartOf) > 0 {
		if m.Indices = b.Triangles(func(v uint32) bool { return !ignored[m.PartOf[v]] }); len(m.Indices) == 0 {
			return errors.New("every mesh is ignored")
		}
	}
	return nil
}

// roleNamed returns the role that a name tells of. One that ends in a part of the body is that, whoever's it is.
func roleNamed(name string) (role Role, told bool) {
	switch all := words(name); {
	case len(all) > 0 && says(all[len(all)-1], bodyWords):
		return Skin, true
	case says(name, wornWords+" "+thingWords):
		return Prop, true
	case says(name, hairWords):
		return ModelledHair, true
	}
	return Skin, says(name, headWords+" "+bodyWords)
}

// mostOfIt is a share of the surface that only the character itself has, whatever it is called.
const mostOfIt = 0.6

// findRoles tells the props and the modelled hair from the skin. It needs the model to be upright.
func (b *Body) findRoles() {
	m := b.Model
	all := surface.Spread(m.Positions, m.Indices, shapeSamples)
	ofBones, ofParts := b.boneRoles(all), b.partRoles(all)
	b.Roles = make([]Role, len(m.Positions))
	for v := range b.Roles {
		if bone := b.boneOf(uint32(v)); bone >= 0 {
			b.Roles[v] = ofBones[bone]
		}
		if len(m.PartOf) > 0 {
			b.Roles[v] = max(b.Roles[v], ofParts[m.PartOf[v]])
		}
	}
	if !b.resample() { // a model of nothing but a hat or a sword is a body
		clear(b.Roles)
		b.resample()
	}
}

// resample spreads the samples over all but the props, and reports whether that has any area.
func (b *Body) resample() bool {
	b.Samples = surface.Spread(b.Model.Positions, b.Triangles(func(v uint32) bool { return !b.IsProp(v) }), shapeSamples)
	b.Min, b.Max = surface.Box(positions(b.Samples), 0)
	return len(b.Samples) > 0
}

// boneRoles goes by the names of bones, which hold for all below them.
func (b *Body) boneRoles(all []surface.Sample) []Role {
	bones, carried := b.Model.Bones, b.carried(all)
	aboveHead := make([]bool, len(bones))
	for i, bone := range slices.Backward(bones) {
		if bone.Parent >= 0 && (aboveHead[i] || saysHead(b.names[i])) {
			aboveHead[bone.Parent] = true
		}
	}
	roles := make([]Role, len(bones))
	for i, bone := range bones {
		if carried[i] > 0 && carried[i] < mostOfIt && !aboveHead[i] {
			roles[i], _ = roleNamed(b.names[i])
		}
		if bone.Parent >= 0 {
			roles[i] = max(roles[i], roles[bone.Parent])
		}
	}
	return roles
}

// partRoles goes by the names of meshes and materials. Where a skinned body is whole, a part with no weights and no
// telling name is attached to it, and so is a prop.
func (b *Body) partRoles(all []surface.Sample) []Role {
	m := b.Model
	if len(m.PartOf) == 0 {
		return nil
	}
	var skinned []surface.Sample
	shares := map[string]float32{} // by name, as a mesh has a part for each material
	ofPart := make([]float32, len(m.Parts))
	for _, s := range all {
		part := m.PartOf[s.Corners[0]]
		if ofPart[part] += 1 / float32(len(all)); m.Parts[part].Skinned {
			skinned = append(skinned, s)
		}
	}
	namesOf := func(p *mesh.Part) []string { return slices.Compact([]string{b.nameOf(p), p.Mesh, p.Material}) }
	for i := range m.Parts {
		for _, name := range namesOf(&m.Parts[i]) {
			shares[name] += ofPart[i]
		}
	}
	lo, hi := surface.Box(positions(skinned), 0)
	floor, top := surface.Box(positions(all), 0)
	whole := hi[1]-lo[1] > (top[1]-floor[1])/2

	roles := make([]Role, len(m.Parts))
	for i := range m.Parts {
		if whole && !m.Parts[i].Skinned {
			roles[i] = Prop
		}
		for _, name := range namesOf(&m.Parts[i]) {
			if role, told := roleNamed(name); told && shares[name] < mostOfIt {
				roles[i] = role
				break
			}
		}
	}
	return roles
}

// describe notes the props, and warns of modelled hair that can be taken off.
func (b *Body) describe() {
	m := b.Model
	if len(m.PartOf) == 0 {
		return
	}
	count := make([][Prop + 1]int, len(m.Parts))
	for _, v := range m.Indices {
		count[m.PartOf[v]][b.Roles[v]]++
	}
	var names [Prop + 1][]string
	for i, n := range count {
		p := &m.Parts[i]
		for role := ModelledHair; role <= Prop && n[Skin] == 0; role++ {
			name := b.nameOf(p)
			if own, _ := roleNamed(name); own != role {
				if byMaterial, _ := roleNamed(p.Material); byMaterial == role {
					name = p.Material
				}
			}
			if n[role] > 0 {
				names[role] = append(names[role], name)
			}
		}
	}
	if props := listed(names[Prop]); props != "" {
		b.Notes = append(b.Notes, "props, which get no hair: "+props+" (--ignore takes one off)")
	}
	if hair := listed(names[ModelledHair]); hair != "" && !b.Lying {
		b.Warnings = append(b.Warnings, "it has modelled hair, and strands will grow on top of that: take "+hair+" off with --ignore")
	}
}
