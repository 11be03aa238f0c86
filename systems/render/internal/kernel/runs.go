//go:build !kernelgen

package kernel

import (
	"image/color"
	"sync"

	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

// ShadeRuns gives the samples of each run their colours.
func ShadeRuns(p *frame.Picture, args *SurfaceArgs) {
	Interpolate(p.Form, args, simd.Lanes)
	for i := range args.Count {
		if run := &args.Runs[i]; run.Cover != NoTriangle {
			p.Shadows.Darken(&run.Sun, (*[3]simd.Wide)(&run.Shadow[0]), (*[3]simd.Wide)(&run.Shadow[1]))
		}
	}
	Illuminate(p.Form, args, simd.Lanes)
}

var samplers = sync.Pool{New: func() any { return &SurfaceArgs{Runs: make([]Run, 1), Count: 1} }}

// ShadeSample returns the colour at one place, in samples: that of a triangle, or of the background if that is nil.
func ShadeSample(p *frame.Picture, triangle []uint32, x, y float32) color.RGBA {
	args := samplers.Get().(*SurfaceArgs)
	defer samplers.Put(args)
	args.Show(p)
	run := &args.Runs[0]
	run.X, run.Y, run.Cover, run.Solid[0] = f32.Clamp(x, -raster.Limit, raster.Limit), f32.Clamp(y, -raster.Limit, raster.Limit), NoTriangle, 1
	for i, index := range triangle {
		run.Cover, run.Corners[i][0] = OneTriangle, int32(index)
	}
	ShadeRuns(p, args)
	args.Vertices, args.Shades = nil, nil
	return color.RGBA{uint8(run.RGB[0]), uint8(run.RGB[0] >> 8), uint8(run.RGB[0] >> 16), 255}
}
