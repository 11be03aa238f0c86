package assets

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/tomlfile"
)

const sceneVersion = 1

// The defaults of a [[wind]] table.
const (
	defaultWindRadius = 0.3 // m
	defaultSpread     = 15  // degrees
	gustTurbulence    = 0.5
)

// Scene is the content of a scene file: one head, with its hair, colliders, air and motion. Units are SI and Y is
// up. A field's key is its name in snake case unless it has a tag. A pointer is nil where the key is absent and
// the default comes from elsewhere. In code, start from [DefaultScene].
type Scene struct {
	Rate        float64                `min:"1" max:"1e6"`    // steps per second
	Gravity     vec.Vec3               `min:"-1e4" max:"1e4"` // m/s²
	Interaction components.Interaction `enum:"sph,grid,wisps,none,..."`
	Character   string                 `kind:"path"` // a glTF or OBJ file that the demo plays in place of its own figure

	Head      SceneHead
	Air       SceneAir
	Rig       Rigging // what is known of the Character
	Hair      []SceneHair
	Colliders []SceneCollider `toml:"collider"`
	Winds     []SceneWind     `toml:"wind"`
	Light     SceneLight
	Lamps     []SceneLamp `toml:"lamp"`
	Keys      []SceneKey  `toml:"key"` // in order of time

	// Path is the file that the scene was read from. The paths in it are already joined to that file's folder,
	// and are to be opened in FS, or on disk if FS is nil.
	Path string `toml:"-"`
	FS   fs.FS  `toml:"-"`

	mods map[string]tomlfile.Table
}

// DefaultScene returns the scene of an empty file.
func DefaultScene() *Scene {
	return &Scene{
		Rate: 60, Gravity: vec.Vec3{0, -9.81, 0}, Interaction: components.SPH,
		Air: SceneAir{Model: components.SPHAir},
	}
}

// SceneHead is the [head] table.
type SceneHead struct {
	Inertia  *float32 `min:"0" max:"1"` // the share of the head's acceleration that the hair feels
	Headwind *float32 `min:"0" max:"1"` // the share of the head's velocity that the hair feels as wind
	Bust     bool     // add the colliders of the standard head, neck and shoulders
}

// SceneAir is the [air] table.
type SceneAir struct {
	Model     components.AirModel `enum:"sph,drag,none,..."`
	Wind      vec.Vec3            `min:"-1e3" max:"1e3"` // m/s, everywhere
	Particles int                 `min:"1" max:"1e6"`    // of SPH air; 0 is the default
}

// SceneWind is a [[wind]] table: a source of wind in world space, in addition to [SceneAir.Wind].
type SceneWind struct {
	Kind       string   `enum:"directional,gust,cone,vortex"`
	Velocity   vec.Vec3 `min:"-1e3" max:"1e3"` // m/s; for a vortex, its axis times its highest speed
	Position   vec.Vec3 `min:"-1e9" max:"1e9"` // m
	Radius     float32  `above:"0" max:"1e6"`  // m: a cone's mouth, a vortex's core, or the size of eddies; 0 is 0.3
	Range      float32  `min:"0" max:"1e9"`    // m: how far a cone or a vortex reaches; 0 is without end
	Spread     *float32 `min:"0" max:"89"`     // degrees, half the opening angle of a cone; nil is 15
	Turbulence *float32 `min:"0" max:"10"`     // the speed of eddies relative to the wind's; nil is 0.5 in a gust, else 0
}

// Wind returns the source as a component, for a world in metres.
func (w *SceneWind) Wind() components.Wind {
	out := components.Wind{Velocity: w.Velocity, Position: w.Position, Radius: cmp.Or(w.Radius, defaultWindRadius), Range: w.Range}
	switch w.Kind {
	case "gust":
		out.Kind, out.Turbulence = components.GustWind, gustTurbulence
	case "cone":
		out.Kind, out.Spread = components.ConeWind, *cmp.Or(w.Spread, new(float32(defaultSpread)))*math.Pi/180
	case "vortex":
		out.Kind = components.VortexWind
	}
	override(&out.Turbulence, w.Turbulence)
	return out
}

func override[T any](dst, value *T) {
	if value != nil {
		*dst = *value
	}
}

// SceneKey is a [[key]] table: where the head is at a time.
type SceneKey struct {
	Time     float64    `min:"0"`                // s
	Position [3]float64 `min:"-1e12" max:"1e12"` // m
	Rotation [3]float64 `min:"-1e12" max:"1e12"` // degrees about the world's X, then Y, then Z
	Teleport bool       // hold the pose before, then jump here at this time
}

// Pose returns where the keys put the head at a time in seconds, and how many teleports there have been by then.
// Positions and angles are interpolated linearly, so 0 to 720 degrees is two turns. Without a key at time 0,
// the head starts at the origin.
func (s *Scene) Pose(time float64) (position [3]float64, rotation vec.Quat, teleports int) {
	const slack = 1e-9 // a time that is summed from steps may fall just short of its key
	var at SceneKey
	for _, key := range s.Keys {
		if key.Time <= time+slack {
			if at = key; key.Teleport {
				teleports++
			}
			continue
		}
		if !key.Teleport && time > at.Time {
			t := (time - at.Time) / (key.Time - at.Time)
			for i := range 3 {
				at.Position[i] += t * (key.Position[i] - at.Position[i])
				at.Rotation[i] += t * (key.Rotation[i] - at.Rotation[i])
			}
		}
		break
	}
	return at.Position, euler(at.Rotation), teleports
}

// euler returns the rotation by degrees about the fixed X, then Y, then Z.
func euler(degrees [3]float64) vec.Quat {
	q := vec.QuatIdent()
	for i, angle := range degrees {
		var about vec.Quat
		sin, cos := math.Sincos(math.Mod(angle, 720) * math.Pi / 360)
		about.W, about.V[i] = float32(cos), float32(sin)
		q = about.Mul(q)
	}
	return q
}

// Files returns the paths of the grooms, recipes and meshes that the scene refers to, each once.
func (s *Scene) Files() []string {
	files := []string{s.Character}
	for i := range s.Hair {
		files = append(files, s.Hair[i].Groom)
		if style := s.Hair[i].Style; strings.EqualFold(path.Ext(style), ".toml") {
			files = append(files, style)
		}
	}
	for i := range s.Colliders {
		files = append(files, s.Colliders[i].Mesh)
	}
	slices.Sort(files)
	return slices.DeleteFunc(slices.Compact(files), func(file string) bool { return file == "" })
}

// Mods returns the names of the scene's [mod.NAME] tables, sorted.
func (s *Scene) Mods() []string { return slices.Sorted(maps.Keys(s.mods)) }

// Mod sets the fields of the struct that settings points to from the table [mod.name]. Fields whose key is absent
// keep their value, as do all if there is no such table or no scene. A key is its field's name in snake case, or
// its `toml` tag. The tags `min`, `max` and `above` bound a number, and `enum:"a,b"` lists a string's values.
// An unknown key is an error with its line and the nearest right key.
func (s *Scene) Mod(name string, settings any) error {
	if s == nil {
		return nil
	}
	if err := (tomlfile.Codec{}).Decode(s.mods[name], settings); err != nil {
		return named(cmp.Or(s.Path, "assets"), err)
	}
	return nil
}

// SetMod makes the fields of a struct the table [mod.name], for [SaveScene].
func (s *Scene) SetMod(name string, settings any) error {
	table, err := tomlfile.Codec{}.Table(settings)
	if err != nil {
		return fmt.Errorf("assets: mod %s: %w", name, err)
	}
	mods := map[string]tomlfile.Table{} // a copy of the scene must not see the change
	maps.Copy(mods, s.mods)
	mods[name], s.mods = table, mods
	return nil
}
