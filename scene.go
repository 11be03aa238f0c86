package tousle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/track"
)

// SceneReader is a system that has scene keys of its own. [Character.AddScene] hands it the scene, from which
// [assets.Scene.Mod] reads them.
type SceneReader interface {
	ReadScene(scene *assets.Scene) error
}

// AddScene gives the character a scene's hair, colliders and settings, and returns the hair. The world takes the
// scene's rate, gravity, wind and light. The winds and the world's colliders that it adds are removed with the character.
// A head that has not been set starts at the scene's first pose.
func (c Character) AddScene(scene *assets.Scene) ([]Hair, error) {
	if _, err := c.state(); err != nil {
		return nil, fail("AddScene", err)
	}
	if scene == nil {
		return nil, fail("AddScene", errors.New("scene is nil"))
	}
	p, err := c.plan(scene)
	if err != nil {
		return nil, fail(cmp.Or(scene.Path, "AddScene"), err)
	}
	hair, err := c.apply(scene, p)
	return hair, fail(cmp.Or(scene.Path, "AddScene"), err)
}

// PlayScene sets the head to where the scene's keys have it at a time in seconds, and teleports where they do.
func (c Character) PlayScene(scene *assets.Scene, seconds float64) error {
	s, err := c.state()
	if scene == nil {
		err = cmp.Or(err, errors.New("scene is nil"))
	}
	if err := first(err, within("seconds", seconds, 0, 1e15)); err != nil {
		return fail("PlayScene", err)
	}
	head, teleports := c.h.world.keyed(scene, seconds)
	if err := c.move(head, teleports != s.SceneTeleports); err != nil {
		return fail("PlayScene", err)
	}
	s.SceneTeleports = teleports
	return nil
}

// metres returns the matrix from a scene's world to the game's.
func (w *World) metres() vec.Mat4 {
	units := w.maps.Environment.UnitsPerMetre
	return vec.Scale3D(units, units, units)
}

func (w *World) keyed(scene *assets.Scene, seconds float64) (head headPose, teleports int) {
	position, rotation, teleports := scene.Pose(seconds)
	matrix := w.metres().Mul4(vec.Rigid(track.Point(position).Vec3(), rotation))
	exact := track.Point(position).Mul(float64(w.maps.Environment.UnitsPerMetre))
	return headPose{matrix, exact.Sub(track.PointOf(matrix.Col(3))), true}, teleports
}

// scenePlan is a scene with its files read and its values checked.
type scenePlan struct {
	character      CharacterOptions
	hair           []hairPlan
	colliders      []components.Collider
	worldColliders []components.Collider
	winds          []components.Wind
}

func (c Character) plan(scene *assets.Scene) (*scenePlan, error) {
	w, p := c.h.world, &scenePlan{}
	p.character, _ = c.Options()
	p.character.Air = components.Air{Model: scene.Air.Model, Particles: scene.Air.Particles}
	if scene.Head.Inertia != nil {
		p.character.IgnoreMotion = 1 - *scene.Head.Inertia
	}
	if scene.Head.Headwind != nil {
		p.character.IgnoreHeadwind = 1 - *scene.Head.Headwind
	}
	start, _ := w.keyed(scene, 0)
	if err := first(
		w.checkCharacter(&p.character), within("rate", scene.Rate, 1, 1e6), checkMatrix("the first key", &start.matrix),
		checkVector("gravity", scene.Gravity, strongestGravity), checkVector("air.wind", scene.Air.Wind, fastestWind),
		p.addColliders(scene, w.metres()),
	); err != nil {
		return nil, err
	}
	for i := range scene.Winds {
		wind, units := scene.Winds[i].Wind(), w.maps.Environment.UnitsPerMetre
		wind.Position, wind.Radius, wind.Range = wind.Position.Mul(units), wind.Radius*units, wind.Range*units
		if err := checkWind(&wind); err != nil {
			return nil, fmt.Errorf("wind %d: %w", i+1, err)
		}
		p.winds = append(p.winds, wind)
	}
	for i := range scene.Hair {
		hair, err := planSceneHair(scene, &scene.Hair[i])
		if err == nil {
			err = w.checkHairNames(&hair.options)
		}
		if err != nil {
			return nil, fmt.Errorf("hair %d: %w", i+1, err)
		}
		p.hair = append(p.hair, hair)
	}
	for _, info := range w.schedule.AppendSystems(nil) {
		if reader, ok := w.schedule.System(info.Name).(SceneReader); ok {
			if err := reader.ReadScene(scene); err != nil {
				return nil, systemError{info.Name, scene.Path, err}
			}
		}
	}
	return p, nil
}

// systemError is a system's complaint about a scene, without the name of the file that AddScene puts before it.
type systemError struct {
	system, file string
	err          error
}

func (e systemError) Unwrap() error { return e.err }

func (e systemError) Error() string {
	return fmt.Sprintf("system %q: %s", e.system, strings.TrimPrefix(e.err.Error(), e.file+": "))
}

func (p *scenePlan) addColliders(scene *assets.Scene, metres vec.Mat4) error {
	if scene.Head.Bust {
		const turning = 2 // the skull and the face
		for i, solid := range styles.Bust() {
			if p.colliders = append(p.colliders, components.Collider{Solid: solid}); i >= turning {
				p.colliders[i].Mount = components.OnBody
			}
		}
	}
	for i := range scene.Colliders {
		listed := &scene.Colliders[i]
		solid := listed.Solid()
		var err error
		if listed.Shape == "mesh" {
			solid.Shape.Field, err = bake(scene, listed.Mesh)
		}
		if err := first(err, checkSolid(&solid)); err != nil {
			return fmt.Errorf("collider %d: %w", i+1, err)
		}
		switch listed.Attach {
		case "world":
			p.worldColliders = append(p.worldColliders, components.Collider{Solid: solid, Mount: components.OnTransform, Transform: metres})
		case "body":
			p.colliders = append(p.colliders, components.Collider{Solid: solid, Mount: components.OnBody})
		default:
			p.colliders = append(p.colliders, components.Collider{Solid: solid, Mount: components.OnHead})
		}
	}
	return nil
}

func bake(scene *assets.Scene, file string) (components.Field, error) {
	var model *mesh.Model
	var err error
	if scene.FS == nil {
		model, err = mesh.Load(file, nil)
	} else {
		model, err = mesh.LoadFS(scene.FS, file, nil)
	}
	if err != nil {
		return nil, err
	}
	field, err := mesh.NewField(model.Positions, model.Indices, 0)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return field, nil
}

// sceneGroom reads or grows the groom of a scene's hair.
func sceneGroom(scene *assets.Scene, h *assets.SceneHair) (*assets.Groom, error) {
	if h.Groom != "" {
		return scene.LoadGroom(h)
	}
	recipe, err := styles.LoadFS(scene.FS, cmp.Or(h.Style, "long"))
	if err != nil {
		return nil, err
	}
	return recipe.Grow(&styles.Options{Length: h.Length, Seed: h.Seed})
}

func planSceneHair(scene *assets.Scene, h *assets.SceneHair) (p hairPlan, err error) {
	groom, err := sceneGroom(scene, h)
	if err != nil {
		return p, err
	}
	p, err = planHair(groom, HairOptions{
		Guides: h.Guides, Segments: h.Segments,
		Model: h.Model, Interaction: cmp.Or(h.Interaction, scene.Interaction), Response: h.Response,
		Sag: 1 - h.KeepShape, Stiffness: h.Stiffness, Curl: h.Curl, Wetness: h.Wetness,
		Damping: h.Damping, Drag: h.Drag, Friction: h.Friction, Recover: h.Recover,
		Material: components.Material(h.Material), Tip: components.Material(h.TipMaterial),
		Volume: components.Volume(h.Volume), Look: h.Look.Over(cmp.Or(groom.Hints.Look, components.DefaultLook())),
	})
	if err != nil {
		return p, err
	}
	h.Tie(p.guides)
	p.wisp = components.Wisp(h.Wisp)
	if h.Groom != "" {
		p.guides.Warnings = slices.Concat(groom.Source.Warnings, p.guides.Warnings)
		for i, line := range p.guides.Warnings {
			p.guides.Warnings[i] = h.Groom + ": " + line
		}
		if source := groom.Source; source.UnitBasis == assets.Inferred || source.UpBasis == assets.Inferred {
			p.guides.Warnings = append(p.guides.Warnings, source.String())
		}
	}
	return p, nil
}

func (c Character) apply(scene *assets.Scene, p *scenePlan) (hair []Hair, err error) {
	w, m := c.h.world, c.h.world.maps
	options := w.Options()
	options.Rate = scene.Rate
	if err := first(w.configure(options), w.SetGravity(scene.Gravity), w.SetWind(scene.Air.Wind), c.SetOptions(p.character)); err != nil {
		return nil, err
	}
	for _, name := range scene.Mods() {
		if w.schedule.System(name) == nil {
			w.warn(fmt.Sprintf("%s: no system is named %q, so [mod.%[2]s] may have no effect", cmp.Or(scene.Path, "scene"), name))
		}
	}
	w.light(scene)
	var owned []engine.Entity
	for _, collider := range p.worldColliders {
		owned = append(owned, w.addCollider(&m.Roster.Colliders, collider).h.entity)
	}
	for _, wind := range p.winds {
		owned = append(owned, w.addWind(wind).h.entity)
	}
	s, _ := m.Character(c.h.entity)
	s.Owned, s.Down = append(s.Owned, owned...), cmp.Or(scene.Gravity.Normalize(), s.Down)
	if s.Settled = false; !s.Placed {
		var head headPose
		head, s.SceneTeleports = w.keyed(scene, 0)
		c.start(s, head)
	}
	for _, collider := range p.colliders {
		if _, err := c.addCollider(collider); err != nil {
			return nil, err
		}
	}
	for i, plan := range p.hair {
		h, err := c.addHair(plan)
		if err != nil {
			return nil, err
		}
		if tips := scene.Hair[i].Tips; tips == "pinned" || tips == "clamped" {
			h.holdTips(tips == "clamped")
		}
		hair = append(hair, h)
	}
	return hair, nil
}

// holdTips pins each tip where it is groomed, in the world.
func (h Hair) holdTips(clamp bool) {
	head, _ := h.state()
	pins := engine.NewMap[components.Pin](h.h.world.maps.World).Attach(head.Hair.Segments)
	toWorld := head.Character.Head
	for tip := head.Hair.PerStrand - 1; tip < len(pins); tip += head.Hair.PerStrand {
		pins[tip] = components.Pin{Target: toWorld.Point(head.Groomed[tip].End), Strength: 1, InWorld: true}
		if clamp {
			pins[tip].Rotation = toWorld.Rotation().Mul(head.Groomed[tip].Rotation)
		}
	}
}
