package sprite

import "image"

// Peek draws hair without its counting as seen.
func (h *Hair) Peek(r image.Rectangle) *image.RGBA {
	img, seen := image.NewRGBA(r), h.seen
	h.Draw(img)
	h.seen = seen
	return img
}
