package mesh

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // the two image formats of glTF
	_ "image/png"
	"math"

	_ "golang.org/x/image/webp" // EXT_texture_webp

	"github.com/tousle/tousle/engine/vec"
)

// The wrap modes of glTF. Any other repeats.
const (
	clampToEdge    = 33071
	mirroredRepeat = 33648
)

// texture is a base colour image. Its coordinates start at the top left.
type texture struct {
	image image.Image
	wrap  [2]int
}

func (b *builder) decodeImage(data []byte) (image.Image, error) {
	// No real image packs more pixels than this into a byte: deflate at its best, on one bit a pixel.
	const pixelsPerByte = 8 * 1032
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if errors.Is(err, image.ErrFormat) {
		return nil, errors.New("it is not a PNG, JPEG or WebP image")
	} else if err != nil {
		return nil, err
	}
	pixels := int64(config.Width) * int64(config.Height)
	switch {
	case pixels <= 0 || pixels > pixelsPerByte*int64(len(data)):
		return nil, fmt.Errorf("it claims %d×%d pixels in %d bytes", config.Width, config.Height, len(data))
	case pixels > int64(maxPixels-b.pixels):
		return nil, fmt.Errorf("the textures are over the limit of %d pixels", maxPixels)
	}
	b.pixels += int(pixels)
	decoded, _, err := image.Decode(bytes.NewReader(data))
	return decoded, err
}

// at returns the linear colour at uv, filtered bilinearly.
func (t *texture) at(uv [2]float32) vec.Vec3 {
	box := t.image.Bounds()
	x, u := t.texels(uv[0], 0, box.Dx())
	y, v := t.texels(uv[1], 1, box.Dy())
	texel := func(i, j int) vec.Vec3 {
		c := color.NRGBAModel.Convert(t.image.At(box.Min.X+x[i], box.Min.Y+y[j])).(color.NRGBA)
		return vec.Vec3{float32(c.R), float32(c.G), float32(c.B)}
	}
	return linear(texel(0, 0).Lerp(texel(1, 0), u).Lerp(texel(0, 1).Lerp(texel(1, 1), u), v).Mul(1.0 / 255))
}

// texels returns the two texels about a coordinate, and the share of the second.
func (t *texture) texels(coordinate float32, axis, size int) (pair [2]int, share float32) {
	at := float64(coordinate)*float64(size) - 0.5
	if !(math.Abs(at) < 1e9) {
		at = 0
	}
	first := math.Floor(at)
	for k := range pair {
		i := int(first) + k
		switch t.wrap[axis] {
		case clampToEdge:
			pair[k] = max(0, min(i, size-1))
		case mirroredRepeat:
			i = (i%(2*size) + 2*size) % (2 * size)
			pair[k] = min(i, 2*size-1-i)
		default:
			pair[k] = (i%size + size) % size
		}
	}
	return pair, float32(at - first)
}

// linear decodes an sRGB colour.
func linear(c vec.Vec3) vec.Vec3 {
	for i, v := range c {
		if c[i] = v / 12.92; v > 0.04045 {
			c[i] = float32(math.Pow((float64(v)+0.055)/1.055, 2.4))
		}
	}
	return c
}

// shade returns the colour of the surface at v.
func (v *vertex) shade() vec.Vec3 {
	c := v.color
	if v.texture != nil {
		t := v.texture.at(v.uv)
		c = vec.Vec3{c[0] * t[0], c[1] * t[1], c[2] * t[2]}
	}
	if !c.Finite() {
		return vec.Vec3{1, 1, 1}
	}
	return c.Max(vec.Vec3{}).Min(vec.Vec3{1, 1, 1})
}

// towards returns the surface a fraction t of the way from v to w, as far as shading goes.
func (v *vertex) towards(w *vertex, t float32) vertex {
	uv := [2]float32{v.uv[0] + (w.uv[0]-v.uv[0])*t, v.uv[1] + (w.uv[1]-v.uv[1])*t}
	return vertex{color: v.color.Lerp(w.color, t), uv: uv, texture: v.texture}
}
