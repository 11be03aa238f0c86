package tools

import (
	"image/color"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/tint"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render"
)

const (
	leastTrim     = 0.002 // m
	stubble       = 0.012 // m, the least that the scissors leave
	mostClippings = 400
	clippingLife  = 1.6 // s
)

// clipping is a piece of hair on its way to the ground. It is only for show.
type clipping struct {
	points   [5]vec.Vec3
	velocity vec.Vec3
	color    color.NRGBA
	age      float32
}

func (k *Kit) cut(h tousle.Hair, hand *Hand) error {
	head, touched, err := k.under(h, hand)
	if len(touched) == 0 {
		return err
	}
	options, err := h.Options()
	if err != nil {
		return err
	}
	n := head.Hair.PerStrand
	for _, t := range touched {
		points := k.points[t.strand*(n+1):][:n+1]
		length := points[1].Sub(points[0]).Len() * float32(n)
		keep := max(t.along/float32(n), stubble/length)
		if (1-keep)*length < leastTrim {
			continue
		}
		if err := h.Cut(t.strand, keep); err != nil {
			return err
		}
		k.edited[h], k.Tally.Cut = true, k.Tally.Cut+1
		if len(k.clipped) < mostClippings {
			c := clipping{color: tint.NRGBA(options.Look.Color().Mul(0.6 + 0.8*k.random.Float32()))}
			c.velocity = vec.Vec3{k.random.Float32() - 0.5, -k.random.Float32(), k.random.Float32() - 0.5}.Mul(0.25)
			slices.Reverse(points)
			assets.Resample(c.points[:], points, 1-keep)
			k.clipped = append(k.clipped, c)
		}
	}
	return nil
}

func (k *Kit) fall(dt float32) {
	for i := range k.clipped {
		c := &k.clipped[i]
		c.age += dt
		c.velocity = c.velocity.Lerp(k.world.SampleAir(c.points[0]).Mul(0.4).Sub(vec.Vec3{0, 1.6, 0}), f32.Ease(2, dt))
		for j := range c.points {
			c.points[j] = c.points[j].Add(c.velocity.Mul(dt))
			c.points[j][1] = max(c.points[j][1], 0)
		}
	}
	k.clipped = slices.DeleteFunc(k.clipped, func(c clipping) bool { return c.age > clippingLife })
}

// Draw adds the falling clippings to the next picture.
func (k *Kit) Draw(r *render.System) {
	for _, c := range k.clipped {
		c.color.A = uint8(200 * (1 - f32.Smooth(0.5*clippingLife, clippingLife, c.age)))
		for j := range c.points[1:] {
			r.Line(c.points[j], c.points[j+1], 1, c.color)
		}
	}
}
