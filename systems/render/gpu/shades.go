package gpu

import (
	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

const shadeWidth = 512

// shades holds the cells of every [frame.Shade] of a picture end to end, in rows of shadeWidth.
type shades struct {
	image  *ebiten.Image
	texels [][4]uint8
}

// update returns the image, or nil if there are no shades.
func (s *shades) update(all []frame.Shade) *ebiten.Image {
	if len(all) == 0 {
		return nil
	}
	s.texels = s.texels[:0]
	for i := range all {
		for _, cell := range all[i].Cells {
			s.texels = append(s.texels, [4]uint8{uint8(255*cell.Sun + 0.5), uint8(255*cell.Open + 0.5), 0, 255})
		}
	}
	rows := (len(s.texels) + shadeWidth - 1) / shadeWidth
	if s.image == nil || s.image.Bounds().Dy() < rows {
		fit(&s.image, shadeWidth, rows+rows/2)
	}
	// Writing the whole image needs no sub-image, which would be an allocation.
	s.texels = frame.Resize(s.texels, shadeWidth*s.image.Bounds().Dy())
	s.image.WritePixels(recast[byte](s.texels))
	return s.image
}
