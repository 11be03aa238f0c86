package frame

import "github.com/tousle/tousle/internal/compute/f32"

// Veil is the sheets of a pass that are already drawn, at one sample.
//
// Within one sheet, a see-through lock takes the place of all hair far behind it, which would give a hard edge against
// hair of another colour. So each sheet is drawn alone, less what is behind an opaque part of the veil, and is then
// laid over or under the veil. Each back end does this in its own way.
type Veil struct {
	Front float32 // m, the depth at which it is opaque
	Clear float32 // the share of the background that is left
}

// The shares of the background between which a veil comes to hide what is behind it.
const (
	VeilThin  = 0.08
	VeilThick = 0.04
)

// Over returns the share of a sheet that goes over the veil, given the depth at which that sheet is opaque.
func (v Veil) Over(front, soft float32) float32 {
	return f32.Clamp(max(0.5-(front-v.Front)/(2*soft), 2*(1-v.Clear/VeilThick)), 0, 1)
}
