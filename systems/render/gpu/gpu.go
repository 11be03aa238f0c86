// Package gpu draws a [render.Frame] with Ebitengine, through Kage shaders.
//
//   - Draw: [Drawer.Draw], in a game's Draw. Put a sprite between two parts of the hair with [Options.Layer].
//   - Shade hair your own way: [NewShader], and [Options.Materials] for a shader on each head.
//   - Draw characters in your own order: [Options.Only].
//
// Where OpenGL is itself drawn by the CPU, package soft and WritePixels are much faster.
package gpu

import (
	"image"
	"maps"
	"unsafe"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Options are the settings of one [Drawer.Draw]. The zero value draws everything, with the plain look.
type Options struct {
	Layer render.Layer
	// Only, unless it is zero, is the Entity of the one head of hair, or the one character, whose hair is drawn.
	// Meshes still hide it, but they, the background and the marks are left out.
	Only engine.Entity

	Shader   *Shader
	Uniforms map[string]any // the values of Shader's uniforms, as Ebitengine takes them; it panics on one of the wrong size
	// Materials takes the place of Shader and Uniforms for some of the hair. A key is the Entity of a head of hair
	// or of a character; the first counts before the second.
	Materials map[engine.Entity]Material
}

// Material is a shader with the values of its uniforms. The zero Material is the plain look.
type Material struct {
	Shader   *Shader
	Uniforms map[string]any
}

func (o *Options) material(owner frame.Owner) Material {
	for _, e := range [...]engine.Entity{owner.Hair, owner.Character} {
		if material, ok := o.Materials[e]; ok {
			return material
		}
	}
	return Material{o.Shader, o.Uniforms}
}

// Drawer draws frames and keeps its images between them. The zero Drawer is ready to use.
type Drawer struct {
	shaders  *shaders
	uniforms *uniforms
	merged   map[string]any // the uniforms, with those of a game's shader
	options  ebiten.DrawTrianglesShaderOptions

	scene        *ebiten.Image // the picture, in samples
	ranks        *ebiten.Image // the depth of the meshes
	front, sum   *ebiten.Image // the two passes over hair; front first serves the meshes
	veil, sheets *ebiten.Image // like front, and the colour, of the sheets of a pass so far
	shadows      *ebiten.Image
	shades       shades
	fibres       map[*frame.Fibres]*ebiten.Image

	cartoon  *cartoonDrawer
	strips   []strips
	vertices []ebiten.Vertex
	indices  []uint32
}

// Draw draws f over dst, from its top left corner. The options may be nil.
func (d *Drawer) Draw(dst *ebiten.Image, f *render.Frame, options *Options) {
	width, height := f.Size()
	if width == 0 || height == 0 || dst == nil {
		return
	}
	if options == nil {
		options = &Options{}
	}
	p, part := frame.Open(f), frame.Part{Layer: options.Layer, Only: options.Only}
	pixels := p.Bounds(part)
	if pixels.Empty() {
		return
	}
	samples := image.Rectangle{Min: pixels.Min.Mul(p.Samples), Max: pixels.Max.Mul(p.Samples)}
	d.prepare(p)
	d.clear(d.scene, samples)
	d.drawMeshes(p, part, samples)
	d.drawHair(p, part, options)
	d.drawCartoon(p, part)
	if part.HasMarks() && len(p.Marks) > 0 {
		d.drawMarks(p)
	}
	d.keepToPalette(p.Cartoon.Palette, pixels)
	d.use(ebiten.BlendSourceOver, d.scene, nil, nil)
	d.fill(dst, pixels, d.finishing(options))
}

func (d *Drawer) prepare(p *frame.Picture) {
	if d.shaders == nil {
		d.shaders, d.uniforms, d.merged, d.fibres = newShaders(), newUniforms(), map[string]any{}, map[*frame.Fibres]*ebiten.Image{}
	}
	d.uniforms.setPicture(p)
	for _, target := range [...]**ebiten.Image{&d.scene, &d.ranks, &d.front, &d.sum} {
		fit(target, p.Width, p.Height)
	}
}

// fit makes an image of the given size, unless it has that already. It has a texture of its own, so the source
// positions of vertices reach the shaders as they are.
func fit(img **ebiten.Image, width, height int) {
	bounds := image.Rect(0, 0, width, height)
	if *img != nil {
		if (*img).Bounds() == bounds {
			return
		}
		(*img).Deallocate()
	}
	*img = ebiten.NewImageWithOptions(bounds, &ebiten.NewImageOptions{Unmanaged: true})
}

// use sets the options of the next drawing calls.
func (d *Drawer) use(blend ebiten.Blend, first, second, third *ebiten.Image) {
	d.options = ebiten.DrawTrianglesShaderOptions{Blend: blend, Uniforms: d.uniforms.byName, Images: [4]*ebiten.Image{first, second, third}}
}

// fill runs a shader over a rectangle, counted from the corner of dst.
func (d *Drawer) fill(dst *ebiten.Image, r image.Rectangle, shader *ebiten.Shader) {
	if r.Empty() {
		return
	}
	d.vertices, d.indices = d.vertices[:0], append(d.indices[:0], 0, 1, 2, 1, 3, 2)
	for _, corner := range [...]image.Point{r.Min, {r.Max.X, r.Min.Y}, {r.Min.X, r.Max.Y}, r.Max} {
		at := corner.Add(dst.Bounds().Min)
		d.vertices = append(d.vertices, ebiten.Vertex{DstX: float32(at.X), DstY: float32(at.Y), SrcX: float32(corner.X), SrcY: float32(corner.Y)})
	}
	dst.DrawTrianglesShader32(d.vertices, d.indices, shader, &d.options)
}

// clear empties a part of an image. A game may draw many small heads one by one, so the rest is left as it is.
func (d *Drawer) clear(dst *ebiten.Image, r image.Rectangle) {
	if r == dst.Bounds() {
		dst.Clear()
		return
	}
	d.use(ebiten.BlendClear, nil, nil, nil)
	d.fill(dst, r, d.shaders.coarse)
}

// recast views the front end's memory as another type. A test holds the layouts equal.
func recast[To, From any](s []From) []To {
	var to To
	var from From
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), uintptr(len(s))*unsafe.Sizeof(from)/unsafe.Sizeof(to))
}

// keepHighest blends colours by their maximum, and opacity as given.
func keepHighest(alpha ebiten.BlendOperation) ebiten.Blend {
	blend := ebiten.BlendSourceOver
	blend.BlendFactorDestinationRGB, blend.BlendOperationRGB, blend.BlendOperationAlpha = ebiten.BlendFactorOne, ebiten.BlendOperationMax, alpha
	if alpha == ebiten.BlendOperationMax {
		blend.BlendFactorDestinationAlpha = ebiten.BlendFactorOne
	}
	return blend
}

// drawMeshes draws the background and the meshes in a rectangle of samples.
// Ebitengine has no depth buffer, so two passes find the nearest depth before a third draws what is there.
func (d *Drawer) drawMeshes(p *frame.Picture, part frame.Part, samples image.Rectangle) {
	vertices := recast[ebiten.Vertex](p.Vertices)
	d.clear(d.ranks, samples)
	if len(p.Indices) > 0 {
		d.clear(d.front, samples)
		d.use(keepHighest(ebiten.BlendOperationMax), nil, nil, nil)
		d.front.DrawTrianglesShader32(vertices, p.Indices, d.shaders.coarse, &d.options)
		d.use(keepHighest(ebiten.BlendOperationMax), d.front, nil, nil)
		d.ranks.DrawTrianglesShader32(vertices, p.Indices, d.shaders.fine, &d.options)
	}
	if !part.HasScenery() {
		return
	}
	if p.Opaque {
		d.use(ebiten.BlendCopy, nil, nil, nil)
		d.fill(d.scene, samples, d.shaders.sky)
	}
	if size := p.Shadows.Size; size > 0 && len(p.Indices) > 0 {
		fit(&d.shadows, size/2, 2*size)
		d.shadows.WritePixels(recast[byte](p.Shadows.Texels))
		d.use(ebiten.BlendCopy, d.ranks, d.shadows, d.shades.update(p.Shades))
		d.scene.DrawTrianglesShader32(vertices, p.Indices, d.shaders.surface, &d.options)
	}
}

func (d *Drawer) texture(fibres *frame.Fibres) *ebiten.Image {
	img := d.fibres[fibres]
	if img == nil {
		fit(&img, frame.FibreWidth, frame.FibreHeight)
		img.WritePixels(recast[byte](fibres.Texels))
		d.fibres[fibres] = img
	}
	return img
}

func (d *Drawer) drawHair(p *frame.Picture, part frame.Part, options *Options) {
	d.strips = frame.Resize(d.strips, len(p.Hair))
	for first, end := 0, 0; first < len(p.Hair); first = end {
		var bounds image.Rectangle
		for ; end < len(p.Hair) && p.Hair[end].Pass == p.Hair[first].Pass; end++ {
			if part.Has(p.Hair[end].Owner) {
				bounds = bounds.Union(p.Hair[end].Bounds)
			}
		}
		if p.Hair[first].Sheets {
			d.drawSheets(p, first, end, bounds, part, options)
			continue
		}
		d.drawSheet(p, first, end, nil, part, options)
		d.resolve(d.scene, bounds, whole, p.Hair[first].Opacity)
	}
}

// drawSheet makes the two passes over a range of the picture's hair, and returns its bounds. The veil may be nil.
func (d *Drawer) drawSheet(p *frame.Picture, first, end int, veil *ebiten.Image, part frame.Part, options *Options) (bounds image.Rectangle) {
	for i := first; i < end; i++ {
		if part.Has(p.Hair[i].Owner) {
			bounds = bounds.Union(p.Hair[i].Bounds)
			d.strips[i].update(&p.Hair[i])
		}
	}
	ribbons := func(dst *ebiten.Image, shader func(*frame.Hair) *ebiten.Shader) {
		for i := first; i < end; i++ {
			if hair := &p.Hair[i]; part.Has(hair.Owner) {
				d.uniforms.setHair(hair, part.Layer, veil != nil)
				d.options.Images[1], d.options.Images[3] = d.texture(hair.Fibres), veil
				dst.DrawTrianglesShader32(recast[ebiten.Vertex](hair.Edges), d.strips[i].indices, shader(hair), &d.options)
			}
		}
	}
	d.clear(d.front, bounds)
	d.clear(d.sum, bounds)
	d.use(keepHighest(ebiten.BlendOperationAdd), d.ranks, nil, nil)
	ribbons(d.front, func(*frame.Hair) *ebiten.Shader { return d.shaders.front })
	d.use(ebiten.BlendSourceOver, d.ranks, nil, d.front)
	ribbons(d.sum, func(hair *frame.Hair) *ebiten.Shader { return d.apply(options.material(hair.Owner)) })
	return bounds
}

// drawSheets draws a pass that has several sheets. See [frame.Veil].
func (d *Drawer) drawSheets(p *frame.Picture, first, last int, all image.Rectangle, part frame.Part, options *Options) {
	for _, target := range [...]**ebiten.Image{&d.veil, &d.sheets} {
		fit(target, p.Width, p.Height)
		d.clear(*target, all)
	}
	for end := first; first < last; first = end {
		for end < last && p.Hair[end].Sheet == p.Hair[first].Sheet {
			end++
		}
		bounds := d.drawSheet(p, first, end, d.veil, part, options)
		d.resolve(d.sheets, bounds, overVeil, 1)
		d.resolve(d.sheets, bounds, underVeil, 1)
		d.use(keepHighest(ebiten.BlendOperationAdd), d.front, nil, nil)
		d.fade(d.veil, bounds, 1)
	}
	d.use(ebiten.BlendSourceOver, d.sheets, nil, nil)
	d.fade(d.scene, all, p.Hair[last-1].Opacity)
}

// The parts of a sheet, as resolve.kage numbers them.
const (
	whole = iota
	overVeil
	underVeil
)

// resolve lays a part of the sheet that was just drawn on dst.
func (d *Drawer) resolve(dst *ebiten.Image, r image.Rectangle, part int, opacity float32) {
	d.uniforms.part[0], d.uniforms.opacity[0] = float32(part), opacity
	d.use(ebiten.BlendSourceOver, d.sum, d.front, d.veil)
	if part == underVeil {
		d.options.Blend = ebiten.BlendDestinationOver
	}
	d.fill(dst, r, d.shaders.resolve)
}

// fade draws the first source image, times an opacity.
func (d *Drawer) fade(dst *ebiten.Image, r image.Rectangle, opacity float32) {
	d.uniforms.opacity[0] = opacity
	d.fill(dst, r, d.shaders.fade)
}

// apply sets the uniforms of the next drawing call for a material, and returns its shader.
func (d *Drawer) apply(m Material) *ebiten.Shader {
	if m.Shader == nil || m.Shader.shader == nil {
		d.options.Uniforms = d.uniforms.byName
		return d.shaders.hair
	}
	clear(d.merged)
	maps.Copy(d.merged, m.Uniforms)
	maps.Copy(d.merged, d.uniforms.byName)
	d.options.Uniforms = d.merged
	return m.Shader.shader
}
