package studio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/app/studio/film"
	"github.com/tousle/tousle/systems/render"
)

// Options say what to film and how. Errors call each by its flag. Only Out is required.
type Options struct {
	Out string // a PNG, a GIF, or a folder for numbered frames

	Scene          string  // a scene file, drawn with its own colliders
	Character      string  // a glTF or OBJ file, in place of the built-in figure
	Groom          string  // a groom file
	assets.Rigging         // of the character; without one, its Unit, Up and Turn are the groom's
	Style          string  // a built-in style
	Length         float32 // m, of the style
	Curl           float32 // -1 to 1, added to the style's
	Seed           uint64
	Color          Color
	Figure         string // the built-in figure's build; empty suits the style
	Outfit         int    // of the figure, from 1; 0 suits the style

	Motion    string   // one of [Motions]
	Animation string   // of the character
	Wind      float32  // m/s
	WindFrom  Bearing  // where it blows from
	Seconds   *float64 // the length of a film, or the moment of a still; nil suits the motion
	FPS       float64  // 0 is 25

	Size        Size
	View        *Bearing // where the camera stands; nil suits the subject
	Elevation   *float32 // degrees above the horizon; likewise
	Zoom        float32  // 0 is 1, which just holds the hair
	Quality     string   // the name of a render.Quality; empty suits the output
	Transparent bool
	Look
	Sheet bool // Out is a PNG of all the frames of a loop, with a JSON file beside it

	Progress func(done float64) // from 0 to 1; may be nil
	Warn     func(line string)  // may be nil
}

// Size is that of a picture, in pixels. The zero Size suits the output.
type Size struct{ Width, Height int }

const maxSide = 8192

// UnmarshalText reads WIDTHxHEIGHT.
func (s *Size) UnmarshalText(text []byte) error {
	w, h, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(string(text)), "x")
	width, errWidth := strconv.Atoi(w)
	height, errHeight := strconv.Atoi(h)
	if errWidth != nil || errHeight != nil || min(width, height) < 1 || max(width, height) > maxSide {
		return fmt.Errorf("%.40q is no size: give WIDTHxHEIGHT, such as 800x600, each from 1 to %d", text, maxSide)
	}
	*s = Size{width, height}
	return nil
}

// Bearing is a direction from the subject, in degrees about Y: 0 is before its face, and 90 at its left.
type Bearing float32

// UnmarshalText reads degrees, or front, left, back or right.
func (b *Bearing) UnmarshalText(text []byte) error {
	name := strings.ToLower(strings.TrimSpace(string(text)))
	if i := slices.Index([]string{"front", "left", "back", "right"}, name); i >= 0 {
		*b = Bearing(90 * i)
		return nil
	}
	degrees, err := strconv.ParseFloat(name, 32)
	if err != nil || !(degrees >= -360 && degrees <= 360) {
		return fmt.Errorf("%.40q is no direction: give front, left, back, right, or degrees from -360 to 360", text)
	}
	*b = Bearing(degrees)
	return nil
}

// job is the options, checked and filled in.
type job struct {
	Options
	kind    film.Kind
	scene   *assets.Scene
	motion  motion
	seconds float64
	quality render.Quality
	warned  []string
}

func within[T int | float32 | float64](flag string, value, lo, hi T) error {
	if value >= lo && value <= hi {
		return nil
	}
	return fmt.Errorf("%s is %v, and must be from %v to %v", flag, value, lo, hi)
}

func refuse(wrong bool, why string) error {
	if wrong {
		return errors.New(why)
	}
	return nil
}

func (o *Options) check() error {
	onFigure := o.Scene == "" && o.Character == ""
	return cmp.Or(
		refuse(o.Groom != "" && o.Style != "", "give --groom or --style, not both"),
		refuse(o.Groom != "" && (o.Length != 0 || o.Curl != 0 || o.Seed != 0), "--length, --curl and --seed are for a style, not for --groom"),
		refuse(!onFigure && o.Outfit != 0, "--outfit is for the built-in figure, not for a scene or --character"),
		refuse(!onFigure && o.Figure != "", "--figure is for the built-in figure, not for a scene or --character"),
		refuse(!onFigure && o.Curl != 0, "--curl is for the built-in figure; a scene has the key curl"),
		within("--outfit", cmp.Or(o.Outfit, 1), 1, len(figure.Outfits())),
		within("--turn", o.Turn, -360, 360),
		within("--wind", o.Wind, 0, 100),
		within("--seconds", *cmp.Or(o.Seconds, new(0.0)), 0, 3600),
		within("--fps", o.FPS, 1, 1000),
		within("--zoom", o.Zoom, 0.05, 20),
		within("--elevation", *cmp.Or(o.Elevation, new(float32(0))), -89, 89),
	)
}

func newJob(o Options) (*job, error) {
	o.FPS, o.Zoom = cmp.Or(o.FPS, 25), cmp.Or(o.Zoom, 1)
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	kind, err := film.KindOf(o.Out)
	if err := cmp.Or(err, o.check(), o.read()); err != nil {
		return nil, err
	}
	if o.Sheet {
		kind = film.Frames
	}
	j := &job{Options: o, kind: kind, quality: render.High, seconds: 3}
	size := Size{480, 480}
	if kind == film.Still {
		j.quality, size, j.seconds = render.Best, Size{900, 900}, 0
	}
	if o.Sheet || o.shading == render.Pixel {
		size = pixelSize
	}
	j.Size = cmp.Or(j.Size, size)
	if err := j.chooseQuality(); err != nil {
		return nil, err
	}
	if o.Scene != "" {
		if err := j.loadScene(); err != nil {
			return nil, err
		}
	} else if o.Character == "" {
		if err := j.chooseMotion(); err != nil {
			return nil, err
		}
	}
	if j.Character == "" && (j.Body != "" || j.HeadBone != "" || j.SkullCenter != nil || j.SkullRadius != 0 || len(j.Ignore) > 0) {
		return nil, errors.New("--body, --head-bone, --skull-center, --skull-radius and --ignore describe a file: give --character too")
	}
	if j.Character == "" && j.Groom == "" && (j.Unit != 0 || j.Up != "" || j.Turn != 0) {
		return nil, errors.New("--unit, --up and --turn describe a file: give --groom or --character too")
	}
	if j.Animation != "" && j.Character == "" {
		return nil, errors.New("--animation is for --character; --motion moves the built-in figure")
	}
	if j.seconds = *cmp.Or(o.Seconds, &j.seconds); o.Sheet {
		return j, j.planSheet()
	}
	return j, nil
}

func (j *job) chooseQuality() error {
	var names []string
	for q := render.Lowest; q <= render.Best; q++ {
		if strings.EqualFold(cmp.Or(j.Quality, j.quality.String()), q.String()) {
			j.quality = q
			return nil
		}
		names = append(names, q.String())
	}
	return fmt.Errorf("no quality %q: choose from %s", j.Quality, strings.Join(names, ", "))
}

// warn passes on each line once.
func (j *job) warn(lines ...string) {
	for _, line := range lines {
		if line != "" && j.Warn != nil && !slices.Contains(j.warned, line) {
			j.warned = append(j.warned, line)
			j.Warn(line)
		}
	}
}
