package studio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/app/studio/film"
)

// sitter is the built-in figure, wearing a style or a groom.
type sitter struct {
	job       *job
	figure    *figure.Figure
	mesh      func() *components.Mesh
	character tousle.Character
	hair      []tousle.Hair
	colliders []tousle.Collider
	view      Bearing
	seen      []vec.Vec3 // m, in figure space: the hair at rest, and as the wind blows it
	position  vec.Vec3   // m, of the feet
}

// portrait is how a style is best shown.
type portrait struct {
	outfit int
	view   Bearing
	figure string
}

// portrait returns that of the first style, but on the broad figure if any style suits that.
func (j *job) portrait() portrait {
	all := map[string]portrait{
		"long": {5, -28, ""}, "ringlets": {4, -24, ""}, "coils": {2, 26, ""}, "bob": {3, -26, ""}, "ponytail": {1, -62, ""},
		"fur": {5, 40, ""}, "braid": {1, -118, ""}, "pigtails": {4, -16, ""}, "bun": {3, -66, ""}, "cornrows": {2, -58, ""},
		"mohawk": {3, -58, ""}, "mane": {1, -62, ""}, "tail": {1, -100, ""}, "locs": {2, -30, "broad"}, "crop": {4, -32, "broad"},
		"buzz": {5, -36, "broad"}, "beard": {5, -28, "broad"}, "moustache": {3, -18, "broad"}, "eyebrows": {4, -18, "broad"},
	}
	names := j.styles()
	p := portrait{1, -24, ""}
	for _, name := range slices.Backward(names) {
		own := cmp.Or(all[strings.ToLower(name)], p)
		p = portrait{own.outfit, own.view, cmp.Or(own.figure, p.figure)}
	}
	return portrait{cmp.Or(j.Outfit, p.outfit), *cmp.Or(j.View, &p.view), cmp.Or(j.Figure, p.figure, "slim")}
}

// styles returns those that are worn together, or none for a groom file.
func (j *job) styles() []string {
	if j.Groom != "" {
		return nil
	}
	return styles.Split(cmp.Or(j.Style, "wavy"))
}

// grooms returns what the figure wears, and the bands that go with it. The length and the curl are the first style's.
func (j *job) grooms() (grooms []*assets.Groom, bands []styles.Band, err error) {
	options := styles.Options{Length: j.Length, Curl: j.Curl, Seed: j.Seed}
	for _, style := range j.styles() {
		recipe, err := styles.Load(style)
		if err != nil {
			return nil, nil, err
		}
		groom, err := recipe.Grow(&options)
		if err != nil {
			return nil, nil, err
		}
		grooms, bands, options = append(grooms, groom), append(bands, recipe.Bands()...), styles.Options{Seed: j.Seed}
	}
	if j.Groom == "" {
		return grooms, bands, nil
	}
	groom, err := j.loadGroom()
	return []*assets.Groom{groom}, nil, err
}

func (j *job) loadGroom() (*assets.Groom, error) {
	groom, err := assets.LoadGroom(j.Groom, new(j.placement()))
	if err != nil {
		return nil, err
	}
	j.warn(groom.Source.String())
	for _, warning := range groom.Source.Warnings {
		j.warn(j.Groom + ": " + warning)
	}
	return groom, nil
}

// placement fits a groom file to the head, unless the options say all that its coordinates mean.
func (j *job) placement() assets.Placement {
	return assets.Placement{Unit: j.Unit, Up: j.Up, Turn: j.Turn, Fit: j.Unit == 0 || j.Up == ""}
}

func newSitter(j *job, world *tousle.World) (*sitter, error) {
	portrait := j.portrait()
	build, err := figure.ParseBuild(portrait.figure)
	if err != nil {
		return nil, err
	}
	grooms, bands, err := j.grooms()
	if err != nil {
		return nil, err
	}
	outfit := figure.Outfits()[portrait.outfit-1]
	s := &sitter{job: j, figure: build.Model().New(outfit), mesh: addMesh(world, components.Mesh{}), view: portrait.view}
	// A jump starts and ends within one frame, as no legs could make it.
	var options tousle.CharacterOptions
	if j.motion.jump > 0 {
		options.IgnoreMotion = 0.5
	}
	if s.character, err = world.AddCharacter(&options); err != nil {
		return nil, err
	}
	for _, solid := range s.figure.Colliders() {
		collider, err := s.character.AddCollider(components.Solid{Shape: solid.Shape, Rotation: vec.QuatIdent(), Friction: solid.Friction})
		if err != nil {
			return nil, err
		}
		s.colliders = append(s.colliders, collider)
	}
	if err := s.pose(-leadIn, 0); err != nil {
		return nil, err
	}
	for _, groom := range grooms {
		if err := s.wear(groom, world); err != nil {
			return nil, err
		}
	}
	worn, _ := s.hair[0].Options()
	outfit.Hair = worn.Look.Color()
	s.figure.Dress(outfit)
	s.figure.Tie(bands)
	return s, s.noteHair()
}

func (s *sitter) wear(groom *assets.Groom, world *tousle.World) error {
	mane := s.job.Groom != "" && s.job.placement().Fit && figure.Seat(groom)
	hair, err := s.character.AddHair(groom, nil)
	if err == nil && mane {
		err = hair.BindBones([]vec.Mat4{vec.Ident4(), vec.Ident4()}, groom.Skin)
	}
	if err != nil {
		return err
	}
	// A bun is higher than its guide.
	top := slices.MaxFunc(groom.Points, func(a, b vec.Vec3) int { return cmp.Compare(a[1], b[1]) })
	s.hair, s.seen = append(s.hair, hair), append(s.seen, top.Add(vec.Vec3{0, figure.HeadHeight, 0}))
	return s.job.Color.apply(world, hair)
}

// noteHair adds where the hair is now to what the picture must hold.
func (s *sitter) noteHair() error {
	for _, hair := range s.hair {
		points, err := hair.AppendPoints(nil)
		if err != nil {
			return err
		}
		for _, p := range points {
			s.seen = append(s.seen, p.Sub(s.position))
		}
	}
	return nil
}

func (s *sitter) pose(time, dt float64) error {
	m := &s.job.motion
	_, distance := m.travel(time)
	s.position = vec.Vec3{0, m.perform(s.figure, time, dt, s.view, s.job.kind == film.Still), distance}
	place := vec.Translate3D(s.position[0], s.position[1], s.position[2])
	s.mesh().Transform = place
	for i, solid := range s.figure.Colliders() {
		if err := s.colliders[i].SetTransform(place.Mul4(vec.Rigid(solid.Position, solid.Rotation))); err != nil {
			return err
		}
	}
	bones := s.figure.ManeBones()
	return cmp.Or(s.character.SetHead(place.Mul4(s.figure.Head())), s.character.SetBones([]vec.Mat4{place.Mul4(bones[0]), place.Mul4(bones[1])}))
}

func (s *sitter) show() { s.figure.Skin(s.mesh(), figure.Fine) }

func (s *sitter) follow() vec.Vec3 {
	return vec.Vec3{0, 0.9 * s.position[1], s.position[2] + 0.02*s.job.motion.speed}
}

func (s *sitter) frame() (shot, error) {
	if s.job.Wind > 0 {
		if err := s.noteHair(); err != nil {
			return shot{}, err
		}
	}
	const headRadius, toShoulders = 0.11, 0.25 // m
	points := appendBall(s.seen, vec.Vec3{0, figure.HeadHeight, 0}, headRadius)
	points = append(points, vec.Vec3{0, figure.HeadHeight - toShoulders, 0})
	return shot{points: points, margin: s.job.motion.margin, view: s.view, elevation: 5, keepsTop: true}, nil
}
