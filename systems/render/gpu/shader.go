package gpu

import (
	"embed"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

//go:embed kage
var sources embed.FS

const (
	signature = "func Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3"
	plainHair = signature + " { return diffuse + highlight }"
)

// Shader gives hair a look of a game's own. See [Options.Shader].
type Shader struct{ shader, exact *ebiten.Shader }

// NewShader compiles Kage source that has either or both of two functions:
//
//	func Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3
//
// It returns the colour of a sample of a fibre, in linear RGB; the plain look is diffuse + highlight. Along runs
// from 0 at the root to 1 at the tip, fibre is a number from 0 to 1 that differs between fibres, and pixel is the
// place in the picture. Only the lit shading calls it.
//
//	func Pixel(color vec4, pixel vec2) vec4
//
// It is given each finished pixel that is not clear, in sRGB times its opacity, and returns the exact colour that is
// laid over the destination: no tone curve or averaging follows. It counts in [Options.Shader], not in a material.
//
// The source may have uniforms, constants and other functions, and needs no package clause.
func NewShader(source []byte) (*Shader, error) {
	own := strings.ReplaceAll(strings.TrimPrefix(string(source), "\ufeff"), "\r\n", "\n")
	// Blanking these lines, and putting the source first, keeps the line numbers in errors right.
	own = regexp.MustCompile(`(?m)^[ \t]*(package\s+\w+|//kage:unit.*)`).ReplaceAllString(own, "")
	shader, err := compileAround(own, signature, "fibres", "hair")
	if err != nil {
		return nil, err
	}
	exact, err := compileAround(own, exactSignature, "average", "exact")
	if err == nil && shader == nil && exact == nil {
		err = errors.New("gpu: the shader has no " + signature + ", and no " + exactSignature)
	}
	if err != nil {
		return nil, err
	}
	return &Shader{shader, exact}, nil
}

// compileAround compiles the named files round a game's function. It returns nil if the source has no such function.
func compileAround(own, signature string, names ...string) (*ebiten.Shader, error) {
	name := signature[len("func "):strings.Index(signature, "(")]
	if !regexp.MustCompile(`\bfunc\s+` + name + `\s*\(`).MatchString(own) {
		return nil, nil
	}
	shader, err := compile(own, names...)
	if err != nil {
		// A source that compiles without our call of the function has the wrong one.
		if alone, wrong := compile(own, "coarse"); wrong == nil {
			alone.Deallocate()
			return nil, errors.New("gpu: the shader's function must be " + signature)
		}
		return nil, fmt.Errorf("gpu: hair shader: %w", err)
	}
	return shader, nil
}

// compile joins a game's source, the constants of package frame and the named files. Their names get a prefix,
// so that a game's cannot clash with them.
func compile(own string, names ...string) (*ebiten.Shader, error) {
	ours := fmt.Sprintf(`
const shadowBorder = %v
const fibreLevels = %v.0
const fibreVariants = %v.0
const fibreRows = %v.0
const scatter = %v
const shiftR = %v
const shiftTRT = %v
const widthTRT = %v
const opaque = %v
const veilThin = %v
const veilThick = %v
const mostLamps = %v
const mostShades = %v
const shadeWidth = %v.0
const markBehind = %v
`, frame.ShadowBorder, frame.FibreLevels, frame.FibreVariants, frame.FibreRows, frame.Scatter,
		frame.ShiftR, frame.ShiftTRT, frame.WidthTRT, frame.Opaque, frame.VeilThin, frame.VeilThick, frame.MostLamps, frame.MostShades, shadeWidth, frame.MarkBehind)
	for _, name := range append([]string{"common"}, names...) {
		text, err := sources.ReadFile("kage/" + name + ".kage")
		if err != nil {
			return nil, err
		}
		ours += strings.Replace(string(text), "package main", "", 1)
	}
	var declared []string
	for _, match := range regexp.MustCompile(`(?m)^(?:var|func|const) (\w+)`).FindAllStringSubmatch(ours, -1) {
		if match[1] != "Fragment" {
			declared = append(declared, match[1])
		}
	}
	ours = regexp.MustCompile(`\b(`+strings.Join(declared, "|")+`)\b`).ReplaceAllString(ours, prefix+"$1")
	return ebiten.NewShader([]byte("package main; " + own + "\n" + ours))
}

// prefix starts the names of the package's own uniforms and functions.
const prefix = "Tousle"

// shaders are the passes of a picture.
type shaders struct {
	coarse, fine, sky, surface, front, hair, resolve, fade, mark, shrink *ebiten.Shader
}

func must(own string, names ...string) *ebiten.Shader {
	shader, err := compile(own, names...)
	if err != nil {
		panic(fmt.Sprintf("gpu: built-in shader %v: %v", names, err))
	}
	return shader
}

func newShaders() *shaders {
	return &shaders{
		coarse: must("", "coarse"), fine: must("", "fine"), sky: must("", "backdrop", "sky"), surface: must("", "backdrop", "surface"),
		front: must("", "fibres", "front"), hair: must(plainHair, "fibres", "hair"), resolve: must("", "fibres", "resolve"),
		fade: must("", "fade"), mark: must("", "mark"), shrink: must("", "average", "shrink"),
	}
}
