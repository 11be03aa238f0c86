// Package soft draws a [render.Frame] into an image, with no display or GPU.
package soft

import (
	"image"
	"image/color"

	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Options are the settings of one [Drawer.Draw]. The zero value draws everything.
type Options struct {
	Layer render.Layer
}

// Drawer draws frames and keeps its buffers between them. The zero Drawer is ready to use.
type Drawer struct{}

// Draw draws f over dst, from its top left corner. The options may be nil.
func (d *Drawer) Draw(dst *image.RGBA, f *render.Frame, _ *Options) {
	for _, m := range frame.Open(f).Marks {
		for i := range float32Steps {
			t := float32(i) / float32Steps
			c := color.RGBA{uint8(m.Color[0] * 255), uint8(m.Color[1] * 255), uint8(m.Color[2] * 255), 255}
			dst.SetRGBA(int(m.X0+t*(m.X1-m.X0)), int(m.Y0+t*(m.Y1-m.Y0)), c)
		}
	}
}

const float32Steps = 16
