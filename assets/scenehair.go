package assets

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/tomlfile"
)

// SceneHair is a [[hair]] table. In code, start from [DefaultSceneHair].
type SceneHair struct {
	Groom string `kind:"path"` // a groom file; see [Scene.LoadGroom]
	Placement

	Style  string  `kind:"name"`        // a built-in style, or the path of a recipe; with neither a groom nor a style, "long"
	Length float32 `above:"0" max:"10"` // m, of a style; 0 is its own
	Seed   uint64  // picks another head of the same style

	Guides   int `min:"1" max:"1e7"` // 0 leaves the choice to [Cluster]
	Segments int `min:"2" max:"256"` // likewise

	Model       components.Model       `enum:"chain,rod,transport,springs,..."`
	Interaction components.Interaction `enum:"sph,grid,wisps,none,..."` // empty is the scene's
	Response    components.Response    `enum:"contact,boundary,..."`

	KeepShape float32 `min:"0" max:"1"`      // 1 holds the groomed shape under gravity; at 0 it sags
	Stiffness float32 `above:"0" max:"1e9"`  // multiplies the moduli
	Curl      float32 `min:"-1e4" max:"1e4"` // 1/m, a helical curvature added to the groomed shape
	Wetness   float32 `min:"0" max:"1"`

	// These are as in [components.Hair], and 0 is not given. A 0 in a file is read as [components.Off].
	Damping  float32 `min:"-1" max:"1"`
	Drag     float32 `min:"-1" max:"100"`
	Friction float32 `min:"-1" max:"100"`
	Recover  float32 `min:"-1" max:"1000"` // s

	// Tips is "free"; or "pinned" to hold each tip where it starts in the world; or "clamped" to hold its
	// direction and twist too.
	Tips string     `enum:"free,pinned,clamped"`
	Ties []SceneTie `toml:"tie"`

	Material    SceneMaterial
	TipMaterial SceneMaterial // where the tips differ from the roots
	Volume      SceneVolume
	Wisp        SceneWisp
	Look        SceneLook
}

// DefaultSceneHair returns the hair of an empty [[hair]] table.
func DefaultSceneHair() SceneHair {
	volume := SceneVolume(components.DefaultVolume())
	return SceneHair{Model: components.Chain, Response: components.Contacts, KeepShape: 1, Stiffness: 1, Tips: "free", Volume: volume}
}

func (h *SceneHair) check(t tomlfile.Table) error {
	others, reason := []string{"style", "length", "seed"}, "is for a built-in style, but this hair has a groom"
	if t.Has("groom") && h.Groom == "" {
		return t.Errorf("groom", "hair.groom is empty")
	}
	if h.Groom == "" {
		others, reason = []string{"unit", "up", "fit", "turn", "offset"}, "is for a groom file, but this hair has none"
	}
	for _, key := range others {
		if t.Has(key) {
			return t.Errorf(key, "hair.%s %s", key, reason)
		}
	}
	if h.Groom == "" && h.Style == "" {
		h.Style = "long"
	}
	for key, value := range map[string]*float32{"damping": &h.Damping, "drag": &h.Drag, "friction": &h.Friction, "recover": &h.Recover} {
		if t.Has(key) && *value == 0 {
			*value = components.Off
		}
	}
	return nil
}

const defaultTieRadius = 0.02 // m

// SceneTie is a [[hair.tie]] table: a ball in head space, within which the groom's points are held to the head.
type SceneTie struct {
	Center vec.Vec3 `min:"-1e6" max:"1e6"` // m
	Radius float32  `above:"0" max:"1e6"`  // m
}

// Tie marks the points of the guides that lie in the hair's ties as tied.
func (h *SceneHair) Tie(g *Guides) {
	for _, tie := range h.Ties {
		for i, p := range g.Points {
			if i%(g.Segments+1) == 0 || p.Sub(tie.Center).Len() > tie.Radius {
				continue
			}
			if len(g.Tied) == 0 {
				g.Tied = make([]bool, len(g.Points))
			}
			g.Tied[i] = true
		}
	}
}

// SceneMaterial converts to [components.Material]. Values that are 0 are not given.
type SceneMaterial struct {
	Radius  float32 `min:"1e-7" max:"1"`    // m
	Aspect  float32 `min:"0.01" max:"100"`  // width over thickness
	Density float32 `min:"0.001" max:"1e6"` // kg/m³
	Young   float32 `min:"1" max:"1e15"`    // Pa
	Shear   float32 `min:"1" max:"1e15"`    // Pa
	Fibres  float32 `above:"0" max:"1e7"`   // for each guide
}

// SceneVolume converts to [components.Volume].
type SceneVolume struct {
	Fullness  float32 `above:"0" max:"100"`
	Pressure  float32 `min:"0" max:"1e4"`
	Viscosity float32 `min:"0" max:"1e4"`
}

// SceneWisp converts to [components.Wisp].
type SceneWisp struct {
	Inner         float32 `min:"0" max:"10"` // m
	Outer         float32 `min:"0" max:"10"` // m
	SelfCollision bool
}

// SceneLook has the fields of [components.Look]. Those that are nil are not given.
type SceneLook struct {
	Melanin    *float32  `min:"0" max:"1"`
	Redness    *float32  `min:"0" max:"1"`
	Dye        *vec.Vec3 `min:"0" max:"1"` // linear RGB
	TipFade    *float32  `min:"0" max:"1"`
	Variation  *float32  `min:"0" max:"1"`
	Roughness  *float32  `min:"0" max:"1"`
	Shine      *float32  `min:"0" max:"100"`
	Fibres     *int      `min:"0" max:"1e7"`
	Width      *float32  `min:"0" max:"1"` // m
	Clump      *float32  `min:"0" max:"1"`
	Frizz      *float32  `min:"0" max:"1"` // m
	Flyaways   *float32  `min:"0" max:"1"`
	CoilRadius *float32  `min:"0" max:"1"`   // m
	CoilPitch  *float32  `min:"0" max:"100"` // m

	Recolor      *float32  `min:"0" max:"1"`
	Glow         *vec.Vec3 `min:"0" max:"100"` // linear RGB
	Transparency *float32  `min:"0" max:"1"`
}

// NewSceneLook returns a look with every value given.
func NewSceneLook(l components.Look) SceneLook {
	return SceneLook{
		Melanin: &l.Melanin, Redness: &l.Redness, Dye: &l.Dye, TipFade: &l.TipFade, Variation: &l.Variation,
		Roughness: &l.Roughness, Shine: &l.Shine, Fibres: &l.Fibres, Width: &l.Width, Clump: &l.Clump,
		Frizz: &l.Frizz, Flyaways: &l.Flyaways, CoilRadius: &l.CoilRadius, CoilPitch: &l.CoilPitch,
		Recolor: &l.Recolor, Glow: &l.Glow, Transparency: &l.Transparency,
	}
}

// Over returns base with the values that are given in place of its own.
func (l SceneLook) Over(base components.Look) components.Look {
	override(&base.Melanin, l.Melanin)
	override(&base.Redness, l.Redness)
	override(&base.Dye, l.Dye)
	override(&base.TipFade, l.TipFade)
	override(&base.Variation, l.Variation)
	override(&base.Roughness, l.Roughness)
	override(&base.Shine, l.Shine)
	override(&base.Fibres, l.Fibres)
	override(&base.Width, l.Width)
	override(&base.Clump, l.Clump)
	override(&base.Frizz, l.Frizz)
	override(&base.Flyaways, l.Flyaways)
	override(&base.CoilRadius, l.CoilRadius)
	override(&base.CoilPitch, l.CoilPitch)
	override(&base.Recolor, l.Recolor)
	override(&base.Glow, l.Glow)
	override(&base.Transparency, l.Transparency)
	return base
}
