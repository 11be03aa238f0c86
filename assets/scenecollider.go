package assets

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/tomlfile"
)

const (
	defaultRadius   = 0.09 // m
	defaultFriction = 0.3
	hatRoom         = 0.008 // m, between the standard skull and a hat
)

// SceneCollider is a [[collider]] table. In code, start from [DefaultSceneCollider].
type SceneCollider struct {
	Shape string `enum:"sphere,capsule,ellipsoid,box,plane,mesh,hat"`
	// Attach is "head" to ride on the head, "body" to move with it but not turn, or "world" to stay put.
	Attach   string   `enum:"head,body,world"`
	Center   vec.Vec3 `min:"-1e9" max:"1e9"` // m; for a plane, a point of it; for a mesh, where its origin goes
	Rotation vec.Vec3 `min:"-1e9" max:"1e9"` // degrees about X, then Y, then Z
	Friction float32  `min:"0" max:"100"`    // Coulomb coefficient

	Radius float32  `above:"0" max:"1e6"`  // m, of a sphere or a capsule; 0 is 0.09
	From   vec.Vec3 `min:"-1e6" max:"1e6"` // m from Center, the centre of one cap of a capsule
	To     vec.Vec3 `min:"-1e6" max:"1e6"` // and of the other
	Radii  vec.Vec3 `above:"0" max:"1e6"`  // m, of an ellipsoid, or of the room in a hat
	Rim    float32  `min:"-1e6" max:"1e6"` // m above Center, below which a hat is open
	Size   vec.Vec3 `above:"0" max:"1e6"`  // m, the whole sides of a box
	Normal vec.Vec3 `min:"-1e9" max:"1e9"` // of a plane, towards the free side; zero is up
	Mesh   string   `kind:"path"`          // an OBJ or glTF file
	Unit   Unit     `above:"0" max:"1e6"`  // of the mesh; 0 is a metre
}

// DefaultSceneCollider returns the collider of an empty [[collider]] table: a sphere about the size of a skull.
func DefaultSceneCollider() SceneCollider {
	return SceneCollider{Shape: "sphere", Attach: "head", Friction: defaultFriction}
}

func (c *SceneCollider) check(t tomlfile.Table) error {
	own := map[string][]string{
		"sphere": {"radius"}, "capsule": {"radius", "from", "to"}, "ellipsoid": {"radii"},
		"box": {"size"}, "plane": {"normal"}, "mesh": {"mesh", "unit"}, "hat": {"radii", "rim"},
	}[c.Shape]
	for _, key := range []string{"radius", "from", "to", "radii", "size", "normal", "mesh", "unit", "rim"} {
		if t.Has(key) && !slices.Contains(own, key) {
			return t.Errorf(key, "collider.%s is not for shape %q, which takes %s", key, c.Shape, strings.Join(own, ", "))
		}
	}
	if c.Shape == "mesh" && c.Mesh == "" {
		return t.Errorf("shape", "a mesh collider needs the key mesh, with the path of its file")
	}
	if top := c.hatRoom()[1]; c.Shape == "hat" && c.Rim >= top {
		return t.Errorf("rim", "collider.rim is %v, but the hat's top is at %v", c.Rim, top)
	}
	if t.Has("normal") && c.Normal.Len() < 1e-9 {
		return t.Errorf("normal", "collider.normal has no direction")
	}
	return nil
}

func (c *SceneCollider) hatRoom() vec.Vec3 {
	return cmp.Or(c.Radii, skullRadii().Add(vec.Vec3{hatRoom, hatRoom, hatRoom}))
}

// Solid returns the collider at rest, in the space that it is attached to. For a mesh, the caller loads the file
// and sets the shape's Field, in the file's own units.
func (c *SceneCollider) Solid() components.Solid {
	r, up := cmp.Or(c.Radius, defaultRadius), vec.Vec3{0, 1, 0}
	shape, position := components.Shape{Radii: vec.Vec3{r, r, r}}, c.Center
	rotation := euler([3]float64{float64(c.Rotation[0]), float64(c.Rotation[1]), float64(c.Rotation[2])})
	switch c.Shape {
	case "capsule":
		axis := c.To.Sub(c.From)
		shape.HalfLength, position = axis.Len()/2, position.Add(rotation.Rotate(c.From.Lerp(c.To, 0.5)))
		if axis.Len() > 1e-9 {
			rotation = rotation.Mul(vec.QuatBetween(up, axis))
		}
	case "ellipsoid":
		shape.Radii = cmp.Or(c.Radii, skullRadii())
	case "hat":
		hat := components.Hat{Inside: components.Shape{Radii: c.hatRoom()}, Rim: c.Rim}
		shape = components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{1, 1, 1}, Field: hat}
	case "box":
		shape.Kind, shape.Radii = components.BoxShape, cmp.Or(c.Size.Mul(0.5), shape.Radii)
	case "plane":
		shape.Kind, rotation = components.PlaneShape, rotation.Mul(vec.QuatBetween(up, cmp.Or(c.Normal, up)))
	case "mesh":
		unit := float32(cmp.Or(c.Unit, 1))
		shape.Kind, shape.Radii = components.FieldShape, vec.Vec3{unit, unit, unit}
	}
	return components.Solid{
		Shape: shape, Friction: c.Friction,
		Position: position, PositionBefore: position, Rotation: rotation, RotationBefore: rotation,
	}
}
