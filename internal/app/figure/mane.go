package figure

import (
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Seat fits a groom in head space that runs down the back, as a mane does, to the figure. It moves each strand
// below the skull until its root is on the skin, and skins the groom to [Figure.ManeBones].
// It reports false, and changes nothing, for a groom that grows on the head alone.
func Seat(groom *assets.Groom) bool {
	const collar, standOff = -0.2, 0.004 // m
	low := 0
	for i := range groom.Len() {
		if strand := groom.Strand(i); len(strand) > 0 && strand[0][1] < collar {
			low++
		}
	}
	if low <= groom.Len()/10 {
		return false
	}
	groom.Bones, groom.Skin = []string{"head", "chest"}, make([]assets.Skin, groom.Len())
	for i := range groom.Len() {
		strand := groom.Strand(i)
		if len(strand) == 0 {
			continue
		}
		root := strand[0].Add(vec.Vec3{0, HeadHeight, 0})
		seat := root
		for range 4 {
			d, normal := Slim.normalAt(seat, 0.01)
			seat = seat.Sub(normal.Mul(d - standOff))
		}
		shift, onChest := seat.Sub(root).Mul(f32.Smooth(0, -0.08, strand[0][1])), f32.Smooth(-0.06, collar, strand[0][1])
		for k := range strand {
			strand[k] = strand[k].Add(shift)
		}
		if groom.Skin[i] = (assets.Skin{Bones: [4]int32{0, 1}, Weights: [4]float32{1 - onChest, onChest}}); onChest > 0.5 {
			groom.Skin[i] = assets.Skin{Bones: [4]int32{1, 0}, Weights: [4]float32{onChest, 1 - onChest}}
		}
	}
	return true
}

// ManeBones returns the transforms to figure space that the head and the chest give to head space as groomed.
// Their inverse bind matrices are the identity.
func (f *Figure) ManeBones() [2]vec.Mat4 {
	return [2]vec.Mat4{f.Head(), f.pose.matrix(chest).Mul4(vec.Translate3D(0, HeadHeight, 0))}
}
