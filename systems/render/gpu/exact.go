package gpu

import (
	"maps"

	"github.com/hajimehoshi/ebiten/v2"
)

const exactSignature = "func Pixel(color vec4, pixel vec2) vec4"

// finishing returns the shader that takes the scene to the destination, and sets its uniforms.
func (d *Drawer) finishing(o *Options) *ebiten.Shader {
	if o.Shader == nil || o.Shader.exact == nil {
		return d.shaders.shrink
	}
	clear(d.merged)
	maps.Copy(d.merged, o.Uniforms)
	maps.Copy(d.merged, d.uniforms.byName)
	d.options.Uniforms = d.merged
	return o.Shader.exact
}
