// Package tools turns a pointer into work on hair: drying, combing, grabbing, cutting, planting and plucking.
package tools

import (
	"errors"
	"math/rand/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/camera"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Kind is a tool.
type Kind uint8

// The tools.
const (
	None Kind = iota
	Dryer
	Comb
	Scissors
	Planter
	Count
)

// String returns the tool's name.
func (k Kind) String() string { return [Count]string{"Look", "Dryer", "Comb", "Scissors", "Plant"}[k] }

// Reach returns the radius in metres within which the tool works.
func (k Kind) Reach() float32 { return [Count]float32{0, 0, 0.03, 0.012, 0.02}[k] }

// Hand is what the player does with a tool in one frame.
type Hand struct {
	View      camera.View
	Cursor    [2]float32 // pixels
	Away      bool       // the cursor is busy elsewhere
	Using     bool
	Alternate bool
}

// Tally counts the work that has been done: strands, or for drying, seconds.
type Tally struct {
	Combed, Grabbed, Cut, Planted, Plucked int
	Dried                                  float32
}

// Kit holds the tools.
type Kit struct {
	Kind  Kind
	Tally Tally

	world   *tousle.World
	heads   *components.Heads
	drawn   engine.Map[components.Drawn]
	dryer   dryer
	held    []hold
	grab    *grab
	clipped []clipping
	plucked map[tousle.Hair][][]vec.Vec3 // kept to be planted again
	edited  map[tousle.Hair]bool
	last    Hand
	random  *rand.Rand

	// Scratch.
	points []vec.Vec3
	near   []touch
}

// New adds the tools to a world.
func New(world *tousle.World) (*Kit, error) {
	k := &Kit{
		world: world, heads: components.NewHeads(world.Engine()), drawn: engine.NewMap[components.Drawn](world.Engine()),
		plucked: map[tousle.Hair][][]vec.Vec3{}, edited: map[tousle.Hair]bool{}, random: rand.New(rand.NewPCG(1, 1)),
	}
	return k, k.dryer.add(world)
}

// Edited reports whether a tool has changed the groom of a head of hair.
func (k *Kit) Edited(hair tousle.Hair) bool { return k.edited[hair] }

// Forget drops what is remembered of a head of hair that is gone.
func (k *Kit) Forget(hair tousle.Hair) {
	delete(k.plucked, hair)
	delete(k.edited, hair)
}

// Update uses the tool on the hair for dt seconds. The dryer circles focus, at a distance that clears size.
func (k *Kit) Update(hand Hand, hair []tousle.Hair, focus vec.Vec3, size, dt float32) error {
	hand.Using = hand.Using && !hand.Away
	if !k.last.Using {
		k.last.Cursor = hand.Cursor
	}
	defer func() { k.last = hand }()
	k.fall(dt)
	err := k.dryer.update(k.Kind == Dryer, &hand, focus, size)
	if k.Kind == Comb && hand.Using && k.grab != nil {
		return errors.Join(err, k.pull(&hand))
	}
	if k.letGo(); !hand.Using {
		return err
	}
	if k.Kind == Dryer {
		k.Tally.Dried += dt
		return err
	}
	for _, h := range hair {
		switch k.Kind {
		case Comb:
			err = errors.Join(err, k.comb(h, &hand))
		case Scissors:
			err = errors.Join(err, k.cut(h, &hand))
		case Planter:
			err = errors.Join(err, k.plant(h, &hand))
		}
	}
	return err
}

// touch is the place where a strand passes under the cursor.
type touch struct {
	strand int
	along  float32  // segments from the root
	at     vec.Vec3 // world
	depth  float32  // m ahead of the camera
}

// under lists the strands that the cursor has passed over since the last frame, each where it comes nearest,
// unless the body hides that place. It leaves the hair's points in k.points.
func (k *Kit) under(h tousle.Hair, hand *Hand) (head components.Head, touched []touch, err error) {
	head, ok := k.heads.Whole(h.Entity())
	if !ok {
		return head, nil, nil
	}
	if k.points, err = h.AppendPoints(k.points[:0]); err != nil {
		return head, nil, err
	}
	k.near = k.near[:0]
	n, body, project := head.Hair.PerStrand, k.body(h), hand.View.Projector()
	count, reach := len(head.Strands), k.Kind.Reach()
	if k.Kind == Comb && head.Hair.Idle > 0 {
		// A strand that is not simulated ignores a pin, and follows those that are. They are further apart.
		count = max(count-head.Hair.Idle, 0)
		reach *= min(f32.Sqrt(float32(len(head.Strands))/float32(count)), 2)
	}
	for s := range count {
		points := k.points[s*(n+1):][:n+1]
		best, least := touch{strand: -1}, reach
		from, depth := project.Pixel(points[0])
		for i, end := range points[1:] {
			to, next := project.Pixel(end)
			share, pixels := closest(from, to, k.last.Cursor, hand.Cursor)
			if apart := pixels / project.PixelsPerMetre(depth); apart < least && min(depth, next) > hand.View.Near {
				best, least = touch{s, float32(i) + share, points[i].Lerp(end, share), depth}, apart
			}
			from, depth = to, next
		}
		if best.strand >= 0 && !body.hides(hand.View.Position, best.at) {
			k.near = append(k.near, best)
		}
	}
	return head, k.near, nil
}

// closest returns how far along the line from a to b it is nearest to the line from c to d, and how near.
func closest(a, b, c, d [2]float32) (share, distance float32) {
	side := func(p, q, r [2]float32) float32 { return (q[0]-p[0])*(r[1]-p[1]) - (q[1]-p[1])*(r[0]-p[0]) }
	if sa, sb := side(c, d, a), side(c, d, b); sa*sb < 0 && side(a, b, c)*side(a, b, d) < 0 {
		return sa / (sa - sb), 0
	}
	_, distance = nearestOnLine(c, d, a)
	if _, apart := nearestOnLine(c, d, b); apart < distance {
		share, distance = 1, apart
	}
	for _, end := range [2][2]float32{c, d} {
		if along, apart := nearestOnLine(a, b, end); apart < distance {
			share, distance = along, apart
		}
	}
	return share, distance
}

// nearestOnLine returns how far along the line from a to b it is nearest to p, and how near.
func nearestOnLine(a, b, p [2]float32) (share, distance float32) {
	x, y, px, py := b[0]-a[0], b[1]-a[1], p[0]-a[0], p[1]-a[1]
	share = f32.Clamp((px*x+py*y)/max(x*x+y*y, 1e-12), 0, 1)
	return share, f32.Hypot(px-share*x, py-share*y)
}
