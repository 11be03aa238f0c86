package rig

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// coat is the hair or the fur, and what carries it.
type coat struct {
	groom *assets.Groom // in the space below
	space vec.Mat4      // its head space to the rig's space at rest
	bone  int           // that carries that space, or -1
	pelt  bool          // it is fur all over

	// The roots follow the bones that the groom names, or else the mesh, or else only the bone above.
	bones  []int // the model's bone for each of the groom's, or -1
	onMesh bool
}

// reach returns how far from the centre of its space the hair can get, in metres.
func (c *coat) reach() (reach float32) {
	for i := range c.groom.Len() {
		reach = max(reach, c.groom.Strand(i)[0].Len()+length(c.groom.Strand(i)))
	}
	return reach * c.space.Col(0).Len()
}

func length(strand []vec.Vec3) (sum float32) {
	for i, p := range strand[1:] {
		sum += p.Sub(strand[i]).Len()
	}
	return sum
}

// grow gives the character a style.
func (r *Rig) grow(o Options) error {
	style := cmp.Or(strings.ToLower(o.Style), "long")
	if o.Style == "" && r.onAllFours() {
		style = "fur"
	}
	if r.Style = style; style == "fur" {
		return r.growFur(o)
	}
	r.coat = coat{space: r.head.matrix(), bone: r.head.bone}
	length := o.Length / r.head.scale
	var err error
	if r.coat.groom, err = styles.Grow(style, &styles.Options{Strands: 64, Length: length}); err != nil { // to learn how far it reaches
		return err
	}
	options := styles.Options{
		Strands: o.Strands, Length: length, Seed: o.Seed,
		Positions: transformed(r.model.Positions, r.coat.space.Inv()), Indices: r.headTriangles(),
	}
	// On a figure with a large head, hair in proportion to the head would reach the knees.
	reach := r.coat.reach()
	if room := max(0.52*r.Max[1], 0.25*r.head.scale); length == 0 && r.Max[1] > 7*r.head.radius() && reach > room+r.head.radius() {
		options.Length, reach = room/r.head.scale, room-r.head.radius()
	}
	if err := r.fitSolids(reach); err != nil {
		return err
	}
	options.Colliders = r.solidsAtRest()
	if r.coat.groom, err = styles.Grow(style, &options); err != nil && o.Style == "" {
		r.note("no scalp was found")
		r.Style, r.solids = "fur", nil
		return r.growFur(o)
	} else if err != nil {
		return fmt.Errorf("no scalp was found for the style: try another up axis, or fur: %w", err)
	}
	r.coat.onMesh = r.rootsDeform(r.finder())
	r.note("%s hair on %s, %.2f times the standard size", style, r.headName(), r.head.scale)
	return nil
}

func (r *Rig) headName() string {
	switch {
	case r.head.bone < 0 || !r.animated():
		return "the head"
	case r.model.Bones[r.head.bone].Name == "":
		return fmt.Sprintf("the head (bone %d)", r.head.bone)
	}
	return fmt.Sprintf("the head (bone %q)", r.model.Bones[r.head.bone].Name)
}

// triangles returns those that have a corner that suits.
func (r *Rig) triangles(suits func(vertex uint32) bool) (indices []uint32) {
	for t := range slices.Chunk(r.model.Indices, 3) {
		if slices.ContainsFunc(t, suits) {
			indices = append(indices, t...)
		}
	}
	return indices
}

// headTriangles returns the part of the mesh that moves with the head: all of it, if nothing moves.
func (r *Rig) headTriangles() []uint32 {
	indices := r.triangles(func(v uint32) bool { return r.share(v, r.head.moves) > 0.5 })
	if !r.animated() || len(indices) == 0 {
		return r.model.Indices
	}
	return indices
}

// finder finds the skin under a point that is on it, or nearly.
func (r *Rig) finder() *surface.Finder {
	return surface.NewFinder(r.samples, r.Max.Sub(r.Min).Len()/50)
}

// rootsDeform reports whether other bones than the coat's move the skin under its roots.
func (r *Rig) rootsDeform(finder *surface.Finder) bool {
	if !r.animated() {
		return false
	}
	own := make([]bool, len(r.model.Bones))
	own[r.coat.bone] = true
	for i := 0; i < r.coat.groom.Len(); i += 1 + r.coat.groom.Len()/2000 {
		if s := finder.Nearest(r.coat.space.Point(r.coat.groom.Strand(i)[0])); s != nil && r.share(s.Nearest(), own) < 0.98 {
			return true
		}
	}
	return false
}

// trunk returns the bone with the most skin, or -1.
func (r *Rig) trunk() int {
	if len(r.model.Influences) == 0 {
		return -1
	}
	return largest(r.skinOf(r.samples))
}

// solidsAtRest returns the colliders in the coat's space.
func (r *Rig) solidsAtRest() (solids []components.Solid) {
	for _, c := range r.solids {
		if c.Bone >= 0 {
			c.Solid = carried(c.Solid, r.coat.space.Inv().Mul4(r.rest(c.Bone)))
		}
		solids = append(solids, c.Solid)
	}
	return solids
}
