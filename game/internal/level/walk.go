package level

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/compute/f32"
)

// bodyRadius is narrower than a figure's shoulders, so that its hair can brush what it passes.
const bodyRadius = 0.17

// block is an obstacle to walking: everything within a radius of a level line, between two heights.
type block struct {
	from, to    vec.Vec3
	radius      float32
	bottom, top float32
	floor       *walker.Floor // nil if one cannot stand on it
}

// offset returns the level vector to p from the nearest point of the block's line.
func (b *block) offset(p vec.Vec3) vec.Vec3 {
	line, d := flat(b.to.Sub(b.from)), flat(p.Sub(b.from))
	return d.Sub(line.Mul(f32.Clamp(d.Dot(line)/max(line.Dot(line), 1e-9), 0, 1)))
}

func (l *Level) addPost(at vec.Vec3, radius float32) {
	l.blocks = append(l.blocks, block{from: at, to: at, radius: radius, top: 100})
}

func (l *Level) addPlatform(at vec.Vec3, radius float32, floor walker.Floor) {
	l.blocks = append(l.blocks, block{from: at, to: at, radius: radius, top: floor.Height, floor: &floor})
}

// Floor implements [walker.Ground].
func (l *Level) Floor(at vec.Vec3) walker.Floor {
	var floor walker.Floor
	for i := range l.blocks {
		if b := &l.blocks[i]; b.floor != nil && b.top <= at[1] && b.top > floor.Height && b.offset(at).Len() < b.radius+bodyRadius/2 {
			floor = *b.floor
		}
	}
	if l.At(Updraft, at) {
		floor.Lift = 14 * (1 - f32.Smooth(0.6, 3.2, at[1]))
	}
	return floor
}

// Clear implements [walker.Ground].
func (l *Level) Clear(feet vec.Vec3, low, high float32) vec.Vec3 {
	for i := range l.blocks {
		b := &l.blocks[i]
		if feet[1]+low >= b.top || feet[1]+high <= b.bottom {
			continue
		}
		if offset := b.offset(feet); offset.Len() < b.radius+bodyRadius {
			feet = feet.Add(outward(offset).Mul(b.radius + bodyRadius - offset.Len()))
		}
	}
	if beyond := flat(feet).Len() - (Radius - 0.4); beyond > 0 {
		feet = feet.Sub(flat(feet).Normalize().Mul(beyond))
	}
	return feet
}

// outward returns the direction of an offset, or some level one if it has none.
func outward(offset vec.Vec3) vec.Vec3 {
	if offset.Len() < 1e-6 {
		return vec.Vec3{1, 0, 0}
	}
	return offset.Normalize()
}

// Room returns how far a camera can back away from a point in a direction, up to a limit, and be neither under
// the ground nor in a tree.
func (l *Level) Room(from, direction vec.Vec3, limit float32) float32 {
	if direction[1] < 0 {
		limit = min(limit, (from[1]-0.15)/-direction[1])
	}
	for i := range l.foliage {
		centre, radius := l.foliage[i].Position.Sub(from), l.foliage[i].Shape.Radii[0]
		along := centre.Dot(direction)
		if inside := radius*radius - centre.Dot(centre) + along*along; inside > 0 && centre.Len() > radius && along > 0 {
			limit = min(limit, along-f32.Sqrt(inside))
		}
	}
	return limit
}
