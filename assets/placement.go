package assets

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// skullRadii returns the radii of the standard head's skull, in metres.
func skullRadii() vec.Vec3 { return vec.Vec3{0.080, 0.095, 0.095} }

// Placement says how the coordinates of a groom file become head space. With the zero value, what the file
// declares is used and the rest is inferred.
//
// If the unit and the up axis are both known, from here or from the file, its coordinates are the head's.
// Otherwise the groom is fitted: turned, moved and, if the unit is unknown, scaled to sit on the standard head.
type Placement struct {
	Unit Unit `above:"0" max:"1e6"`
	Up   Axis
	// Fit fits the groom even if its unit and up axis are known. A declared unit is then set aside if it would
	// make the scalp much larger or smaller than the standard head's.
	Fit    bool
	Turn   float32  `min:"-1e6" max:"1e6"` // degrees about Y, after all of the above: 180 if the groom faces backwards
	Offset vec.Vec3 `min:"-1e6" max:"1e6"` // m, added last
}

// Unit is the length of a file's unit in metres. 0 is unknown.
type Unit float32

// UnmarshalText reads a number of metres, or one of m, dm, cm, mm, in and ft.
func (u *Unit) UnmarshalText(text []byte) error {
	name := strings.ToLower(strings.TrimSpace(string(text)))
	if size, ok := map[string]Unit{"m": 1, "dm": 0.1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}[name]; ok {
		*u = size
		return nil
	}
	size, err := textfile.Float([]byte(name))
	if err != nil && strings.Contains(name, ",") {
		return err
	}
	if err != nil || !Unit(size).valid() {
		return fmt.Errorf("%.40q is no unit: give metres per unit, above 0, or one of m, dm, cm, mm, in, ft", text)
	}
	*u = Unit(size)
	return nil
}

func (u Unit) valid() bool { return u > 0 && u <= 1e6 }

func (u Unit) text() string { return strconv.FormatFloat(float64(u), 'g', -1, 32) }

// Axis is the direction that is up in a file: "x", "y" or "z", or one of them after a minus. "" is unknown.
type Axis string

// UnmarshalText reads an axis in either case.
func (a *Axis) UnmarshalText(text []byte) error {
	axis := Axis(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(string(text))), "+"))
	if _, ok := axis.upright(); !ok {
		return fmt.Errorf("%.40q is no axis: give x, y, z, -x, -y or -z", text)
	}
	*a = axis
	return nil
}

// upright returns the quarter or half turn that takes the axis to +Y. With Z up, it takes -Y to the front.
func (a Axis) upright() (vec.Mat4, bool) {
	switch a {
	case "y":
		return vec.Ident4(), true
	case "-y":
		return vec.Scale3D(-1, -1, 1), true
	case "z":
		return vec.Mat4{0: 1, 6: -1, 9: 1, 15: 1}, true
	case "-z":
		return vec.Mat4{0: 1, 6: 1, 9: -1, 15: 1}, true
	case "x":
		return vec.Mat4{1: 1, 4: -1, 10: 1, 15: 1}, true
	case "-x":
		return vec.Mat4{1: -1, 4: 1, 10: 1, 15: 1}, true
	}
	return vec.Mat4{}, false
}
