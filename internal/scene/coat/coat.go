// Package coat grows hair or fur on a character, or puts a groom on it, and fits the colliders that go with that.
// It touches no world.
package coat

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
	"github.com/tousle/tousle/internal/scene/anatomy"
)

// Options say what a character wears. They are those of tousle.RigOptions.
type Options struct {
	Style   string
	FS      fs.FS
	Length  float32
	Seed    uint64
	Strands int
	Groom   *assets.Groom
}

// Coat is the hair or the fur of a character, and what carries it.
type Coat struct {
	Grooms []*assets.Groom // in the space below
	Style  string          // that was grown, or ""
	Space  vec.Mat4        // its head space to the body's upright space, at rest
	Bone   int             // that carries that space, or -1
	Pelt   bool            // it is short fur all over
	Solids []mesh.Collider // a bone of -1 means head space

	// The roots follow the bones that the groom names, or else the mesh, or else only the bone above.
	Bones  []int // the model's bone for each of the groom's, or -1
	OnMesh bool

	Notes    []string
	Warnings []string // with those of the body that matter to it

	body    *anatomy.Body
	hat     *hat // or nil
	noCrown bool // the mesh has no scalp where the top of the skull is
}

// New dresses a body.
func New(body *anatomy.Body, o Options) (*Coat, error) {
	c, err := newCoat(body, o)
	if err == nil && !Regular(c.rest(c.Bone)) {
		err = fmt.Errorf("the bone %q would carry the hair, but is scaled to nothing at rest: give another with --head-bone", body.BoneName(c.Bone))
	}
	return c, err
}

func newCoat(body *anatomy.Body, o Options) (*Coat, error) {
	if o.Style != "" && o.Groom != nil {
		return nil, errors.New("give a style or a groom, not both")
	}
	if o.Length != 0 && !(o.Length >= 0.001 && o.Length <= 10) {
		return nil, fmt.Errorf("the length is %v m, and must be from 0.001 to 10", o.Length)
	}
	c := &Coat{body: body, Warnings: slices.Clone(body.Warnings)}
	if o.Groom != nil {
		return c, c.wear(o.Groom)
	}
	usual := "long"
	if body.Lying || body.Head.Hollow {
		usual = "fur"
	}
	var recipes []*styles.Recipe
	var names []string
	for _, name := range styles.Split(cmp.Or(o.Style, usual)) {
		recipe, err := styles.LoadFS(o.FS, name)
		if err != nil {
			return nil, err
		}
		if len(recipes) > 0 && recipe.OnBody() != recipes[0].OnBody() {
			c.warn("%s is left out: of it and %s, one grows on a head and one on a whole body", recipe.Name(), names[0])
			continue
		}
		recipes, names = append(recipes, recipe), append(names, recipe.Name())
	}
	if c.Style = strings.Join(names, ","); recipes[0].OnBody() {
		c.Warnings = slices.DeleteFunc(c.Warnings, func(line string) bool { return line == body.HeadDoubt })
		return c, c.growOnBody(recipes, o)
	}
	err := c.growOnHead(recipes, o)
	if err != nil && o.Style == "" {
		o.Style = "fur"
		if furred, again := newCoat(body, o); again == nil {
			furred.warn("no scalp was found, so it gets fur: --skull-center and --skull-radius say where its head is")
			return furred, nil
		}
	}
	return c, err
}

func (c *Coat) note(format string, args ...any) {
	c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
}

func (c *Coat) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

// headScale returns the skull's size over the standard one.
func (c *Coat) headScale() float32 { return c.body.Head.Radius() / anatomy.StandardRadius }

// headSpace takes head space to upright space at rest.
func (c *Coat) headSpace() vec.Mat4 { return moving(c.body.Head.Center).Mul4(scaling(c.headScale())) }

func (c *Coat) headName() string {
	if !c.Jointed() || c.body.Head.Bone < 0 {
		return "the head"
	}
	return fmt.Sprintf("the head (bone %q)", c.body.BoneName(c.body.Head.Bone))
}

// Jointed reports whether the bones are meant to move, by the file's animations or by a game's.
func (c *Coat) Jointed() bool {
	m := c.body.Model
	skinned := len(m.Parts) == 0 || slices.ContainsFunc(m.Parts, func(p mesh.Part) bool { return p.Skinned })
	return len(m.Influences) > 0 && (len(m.Animations) > 0 || skinned || c.body.Head.Named)
}

// rest returns a bone's rest matrix. Bone -1 is upright space itself.
func (c *Coat) rest(bone int) vec.Mat4 {
	if bone < 0 {
		return vec.Ident4()
	}
	return c.body.Model.Bones[bone].Rest
}

// reach returns how far from the centre of its space the hair can get, in metres.
func (c *Coat) reach() (reach float32) {
	for _, groom := range c.Grooms {
		for i := range groom.Len() {
			reach = max(reach, groom.Strand(i)[0].Len()+length(groom.Strand(i)))
		}
	}
	return reach * c.Space.Scale()
}

// finder finds the skin under a point that is on it, or nearly.
func (c *Coat) finder() *surface.Finder {
	return surface.NewFinder(c.body.Samples, c.body.Max.Sub(c.body.Min).Len()/50)
}

// rootsDeform reports whether other bones than the coat's move the skin under its roots.
func (c *Coat) rootsDeform() bool {
	const trials, rigid = 2000, 0.98
	if !c.Jointed() {
		return false
	}
	own, finder := make([]bool, len(c.body.Model.Bones)), c.finder()
	own[c.Bone] = true
	for _, groom := range c.Grooms {
		for i := 0; i < groom.Len(); i += 1 + groom.Len()/trials {
			if s := finder.Nearest(c.Space.Point(groom.Strand(i)[0])); s != nil && c.body.Share(s.Nearest(), own) < rigid {
				return true
			}
		}
	}
	return false
}

// Skin returns the triangles that are no props.
func (c *Coat) Skin() []uint32 {
	return c.body.Triangles(func(v uint32) bool { return !c.body.IsProp(v) })
}

func length(strand []vec.Vec3) (sum float32) {
	for i, p := range strand[1:] {
		sum += p.Sub(strand[i]).Len()
	}
	return sum
}

func longest(groom *assets.Groom) (most float32) {
	for i := range groom.Len() {
		most = max(most, length(groom.Strand(i)))
	}
	return most
}

func scaling(s float32) vec.Mat4 { return vec.Scale3D(s, s, s) }

func moving(by vec.Vec3) vec.Mat4 { return vec.Translate3D(by[0], by[1], by[2]) }

// Transformed returns a copy of some points, moved by a matrix.
func Transformed(points []vec.Vec3, by vec.Mat4) []vec.Vec3 {
	moved := make([]vec.Vec3, len(points))
	for i, p := range points {
		moved[i] = by.Point(p)
	}
	return moved
}
