package gpu_test

import (
	"errors"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/soft"
)

// paint draws a frame through Kage, into a part of a larger image, and reads it back.
func paint(t *testing.T, drawer *gpu.Drawer, f *render.Frame, options *gpu.Options) *image.RGBA {
	t.Helper()
	width, height := f.Size()
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	inFrame(t, func() {
		dst := ebiten.NewImage(width+9, height+9).SubImage(picture.Rect.Add(image.Pt(5, 7))).(*ebiten.Image)
		drawer.Draw(dst, f, options)
		dst.ReadPixels(picture.Pix)
	})
	return picture
}

// keep saves a picture in the folder of go test -artifacts.
func keep(t *testing.T, name string, picture image.Image) {
	file, err := os.Create(filepath.Join(t.ArtifactDir(), name+".png"))
	if err == nil {
		err = errors.Join(png.Encode(file, picture), file.Close())
	}
	if err != nil {
		t.Error(err)
	}
}

func TestKageDrawsThePictureThatSoftwareDoes(t *testing.T) {
	testenv.Display(t)
	m := lab.Mannequin(t, nil)
	m.Side = 112
	hair := m.Grow("wavy")
	options, _ := hair.Options()
	options.Look.Fibres = 5000 // a CPU may be standing in for the GPU
	lab.Check(hair.SetOptions(options))
	other, err := m.AddCharacter(nil)
	lab.Check(err)
	fur, err := styles.Grow("fur", &styles.Options{Strands: 1000})
	lab.Check(err)
	_, err = other.AddHair(fur, &tousle.HairOptions{Guides: 128, Look: options.Look})
	lab.Check(errors.Join(err, other.SetHead(vec.Translate3D(-0.2, -0.2, -0.5))))
	r, skull := m.Renderer(), m.AddMesh(lab.Skull())

	var drawer gpu.Drawer
	var layer render.Layer
	// Each change adds to those before it.
	for _, step := range []struct {
		name   string
		change func()
	}{
		{"transparent", func() {}},
		{"occluder", func() { skull.Occluder = true }},
		{"front", func() { layer = render.Front }},
		{"behind", func() { layer, skull.Occluder = render.Behind, false }},
		{"scenery", func() {
			layer, r.Background = render.Whole, render.Daylight()
			r.Background.Haze = 5
			m.AddMesh(lab.Sheet(vec.Vec3{0, -0.4, 0}, vec.Vec3{3, 0, 0}, vec.Vec3{0, 0, -3}))
			r.Line(vec.Vec3{-0.2, 0, -0.1}, vec.Vec3{0.2, -0.1, -0.1}, 3, color.NRGBA{255, 0, 0, 200})
			m.Camera.Position = vec.Vec3{0.4, 0.3, 0.9}
		}},
		{"lamps", func() {
			r.Lamps = []render.Lamp{
				render.PointLamp(vec.Vec3{0.3, -0.1, 0.2}, vec.Vec3{3, 1, 0.2}, 0.2), render.DirectionalLamp(vec.Vec3{0, 1, 0}, vec.Vec3{0, 0.2, 0}),
				render.SpotLamp(vec.Vec3{-0.5, 0.5, 0.5}, vec.Vec3{}, vec.Vec3{0, 0.5, 2}, 1, 0.2),
			}
		}},
		{"tangled", func() { lab.Check(other.SetHead(vec.Translate3D(0.1, -0.08, 0.02))) }},
		{"orthographic", func() {
			m.Camera, r.Quality = render.Orthographic(vec.Vec3{-1, 0.3, -0.4}, vec.Vec3{0, -0.1, 0}, 0.5), render.High
		}},
		{"close", func() {
			m.Camera, r.Quality = render.Perspective(vec.Vec3{0.1, 0.1, 0.25}, vec.Vec3{}, 0.5), render.Best
		}},
		{"lowest", func() { m.Side, r.Quality = 121, render.Lowest }},
	} {
		step.change()
		f := m.Frame()
		got, want := paint(t, &drawer, f, &gpu.Options{Layer: layer}), image.NewRGBA(image.Rect(0, 0, m.Side, m.Side))
		new(soft.Drawer).Draw(want, f, &soft.Options{Layer: layer})
		keep(t, step.name+"-kage", got)
		keep(t, step.name+"-soft", want)
		d := lab.Compare(got, want)
		if t.Logf("%s: %+v", step.name, d); d.Mean > 3.5 || d.Stark > 0.01 {
			t.Errorf("%s: the pictures differ too much", step.name)
		}
	}
}

func TestAGameShadesHairItsOwnWay(t *testing.T) {
	// It has a byte-order mark, CRLF, and names that the package's own shaders have too.
	shader, err := gpu.NewShader([]byte("\ufeff//kage:unit pixels\r\npackage main\r\nvar Key vec3\r\n" +
		"func lobe(x float) float { return step(0.5, x) }\r\n" +
		"func Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3 { return Key*lobe(along) + vec3(0, 0, step(64, pixel.x)) }"))
	if err != nil {
		t.Fatal(err)
	}
	m := lab.Mannequin(t, nil)
	m.Grow("long")
	m.Renderer().Occlude, m.Camera = true, render.Orthographic(vec.Vec3{0, -0.1, -1}, vec.Vec3{0, -0.1, 0}, 0.5)
	var drawer gpu.Drawer
	picture := paint(t, &drawer, m.Frame(), &gpu.Options{Shader: shader, Uniforms: map[string]any{"Key": []float32{0, 1, 0}}})
	if root, tip := picture.RGBAAt(70, 20), picture.RGBAAt(58, 105); root.R+root.G > 0 || root.B < 150 || tip.R+tip.B > 0 || tip.G < 150 {
		t.Errorf("the roots on the right are %v, not blue, and the tips on the left %v, not green", root, tip)
	}
	if plain := paint(t, &drawer, m.Frame(), nil).RGBAAt(58, 105); plain.R <= plain.G {
		t.Errorf("afterwards brown hair is %v", plain)
	}
}

func TestEachCharacterHasItsOwnShaderAndCanBeDrawnAlone(t *testing.T) {
	shader, err := gpu.NewShader([]byte("var Tint vec3\nfunc Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3 { return Tint }"))
	m := lab.Mannequin(t, nil)
	lab.Check(err)
	m.Camera = render.Orthographic(vec.Vec3{0, 0, -1}, vec.Vec3{}, 1)
	groom, err := styles.Grow("bob", &styles.Options{Strands: 500})
	lab.Check(err)
	var characters [3]tousle.Character
	var hair [3]tousle.Hair
	for i := range characters {
		characters[i], err = m.AddCharacter(nil)
		lab.Check(errors.Join(err, characters[i].SetHead(vec.Translate3D(0.3*float32(1-i), 0, 0))))
		hair[i], err = characters[i].AddHair(groom, &tousle.HairOptions{Guides: 64})
		lab.Check(err)
	}
	tint := func(c ...float32) gpu.Material {
		return gpu.Material{Shader: shader, Uniforms: map[string]any{"Tint": c}}
	}
	options := gpu.Options{Shader: shader, Uniforms: tint(0, 0, 1).Uniforms, Materials: map[engine.Entity]gpu.Material{
		characters[0].Entity(): tint(1, 0, 0), characters[1].Entity(): tint(1, 0, 0), hair[1].Entity(): tint(0, 1, 0),
	}}
	var drawer gpu.Drawer
	all := paint(t, &drawer, m.Frame(), &options)
	options.Only = characters[1].Entity()
	one := paint(t, &drawer, m.Frame(), &options)
	for i, x := range [3]int{26, 64, 102} {
		if c := all.Pix[all.PixOffset(x, 64):]; c[i] < 150 || c[(i+1)%3]+c[(i+2)%3] > 0 {
			t.Errorf("head %d is %v", i, c[:4])
		}
		if got := one.RGBAAt(x, 64); i == 1 && got != all.RGBAAt(x, 64) || i != 1 && got.A > 0 {
			t.Errorf("with only the middle head drawn, head %d is %v", i, got)
		}
	}
}

func TestAWrongShaderIsAnErrorWithItsLine(t *testing.T) {
	for want, source := range map[string]string{
		"has no func Hair(":  "package main",
		"3:":                 "package main\nfunc Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3 {\nreturn puce\n}",
		"must be func Hair(": "func Hair(diffuse vec3) vec3 { return diffuse }",
	} {
		if _, err := gpu.NewShader([]byte(source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestVerticesHaveTheLayoutOfEbitengines(t *testing.T) {
	want := reflect.TypeFor[ebiten.Vertex]()
	var names []string
	for field := range want.Fields() {
		names = append(names, field.Name)
	}
	if strings.Join(names, " ") != "DstX DstY SrcX SrcY ColorR ColorG ColorB ColorA Custom0 Custom1 Custom2 Custom3" ||
		reflect.TypeFor[frame.Vertex]().Size() != want.Size() || reflect.TypeFor[frame.Edge]().Size() != want.Size() {
		t.Errorf("Ebitengine's vertex has %v in %d bytes", names, want.Size())
	}
}

// ownAllocations counts the objects that this module's code, tests aside, has allocated so far.
func ownAllocations() (count int64) {
	runtime.GC()
	runtime.GC()
	n, _ := runtime.MemProfile(nil, true)
	records := make([]runtime.MemProfileRecord, n+256)
	n, _ = runtime.MemProfile(records, true)
	for _, record := range records[:n] {
		frames := runtime.CallersFrames(record.Stack())
		for f, more := frames.Next(); more && !strings.Contains(f.Function, "/ebiten") && !strings.HasSuffix(f.File, "_test.go"); f, more = frames.Next() {
			if strings.Contains(f.Function, "/tousle") {
				count += record.AllocObjects
				break
			}
		}
	}
	return count
}

func TestDrawingMakesNoAllocationsOfOurs(t *testing.T) {
	m := lab.Mannequin(t, &tousle.Options{Workers: 1})
	m.Side = 32
	m.Grow("bob")
	m.AddMesh(lab.Skull())
	var drawer gpu.Drawer
	dst := ebiten.NewImage(m.Side, m.Side)
	draw := func() {
		m.Renderer().Dot(vec.Vec3{}, 2, color.NRGBA{A: 255})
		f, _ := m.Render(m.Camera, m.Side, m.Side)
		drawer.Draw(dst, f, nil)
	}
	inFrame(t, draw)
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	runtime.MemProfileRate = 1
	inFrame(t, draw)
	before := ownAllocations()
	inFrame(t, draw)
	steady := ownAllocations()
	m.Side *= 4 // which shows that allocations are seen
	inFrame(t, draw)
	if grown := ownAllocations(); steady != before || grown == steady {
		t.Errorf("%d in a steady frame, and %d in a larger one", steady-before, grown-steady)
	}
}

// BenchmarkKage times the Render stage and the submission of 20,000 moving fibres that fill a picture 720 pixels
// tall, on one worker. It reports medians, since ns/op includes the simulation and the wait for the GPU.
// With Mesa and no GPU, set GALLIUM_NOOP=1, or its drawing takes seconds a frame and empties the caches.
func BenchmarkKage(b *testing.B) {
	for _, style := range styles.Names() {
		b.Run(style, func(b *testing.B) {
			m := lab.Mannequin(b, &tousle.Options{Workers: 1, Sleep: tousle.NeverSleep})
			groom, err := styles.Grow(style, nil)
			lab.Check(err)
			groom.Hints.Look.Fibres = 20000
			m.Wear(groom, nil)
			for _, solid := range styles.Bust() {
				_, err := m.Character.AddCollider(solid)
				lab.Check(err)
			}
			lab.Check(m.SetWind(vec.Vec3{2, 0, 0}))
			var drawer gpu.Drawer
			var front, total []time.Duration
			var f *render.Frame
			dst := ebiten.NewImage(1280, 720)
			for b.Loop() {
				lab.Check(m.Update(1.0 / 60))
				inFrame(b, func() {
					start := time.Now()
					f, err = m.Render(m.Camera, 1280, 720)
					front = append(front, time.Since(start))
					drawer.Draw(dst, f, nil)
					total = append(total, time.Since(start))
				})
				lab.Check(err)
			}
			p := frame.Open(f)
			slices.Sort(front)
			slices.Sort(total)
			b.ReportMetric(1000*front[len(front)/2].Seconds(), "render-ms")
			b.ReportMetric(1000*total[len(total)/2].Seconds(), "total-ms")
			b.ReportMetric(1000*total[0].Seconds(), "least-ms")
			b.ReportMetric(float64(len(p.Hair[0].Edges)), "vertices")
			b.ReportMetric(float64(len(p.Hair[0].Order)*p.Hair[0].Fibres.PerRibbon), "fibres")
		})
	}
}
