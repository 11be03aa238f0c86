package assets

import (
	"fmt"
	"strings"

	"github.com/tousle/tousle/engine/vec"
)

// Rigging says what would otherwise be inferred about a character's file. It is the [rig] table of a scene.
// With the zero value, everything is inferred.
type Rigging struct {
	Unit Unit `above:"0" max:"1e6"`
	Up   Axis
	Turn float32 `min:"-1e6" max:"1e6"` // degrees about the up axis, after the facing is inferred

	Body     BodyKind
	HeadBone string // the bone that carries the skull: its name, or else its number

	// The skull at rest, in the file's units and axes. Its radius is half the mean of its width and its depth.
	SkullCenter *vec.Vec3 `min:"-1e12" max:"1e12"`
	SkullRadius float32   `above:"0" max:"1e12"`

	// Ignore names meshes to leave out, in any case, by their own name, their node's or their material's.
	// A * stands for any letters.
	Ignore []string
}

// BodyKind is how a character stands. "" is unknown.
type BodyKind string

// The kinds of body.
const (
	Biped     BodyKind = "biped"
	Quadruped BodyKind = "quadruped"
	OtherBody BodyKind = "other" // such as a bust, a fish or a spider
)

// UnmarshalText reads a kind of body in either case.
func (k *BodyKind) UnmarshalText(text []byte) error {
	kind := BodyKind(strings.ToLower(strings.TrimSpace(string(text))))
	if kind != Biped && kind != Quadruped && kind != OtherBody {
		return fmt.Errorf("%.40q is no kind of body: give %s, %s or %s", text, Biped, Quadruped, OtherBody)
	}
	*k = kind
	return nil
}
