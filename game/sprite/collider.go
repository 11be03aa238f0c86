package sprite

import (
	"errors"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Collider is a shape in the level that no hair enters.
type Collider struct {
	collider hidden[tousle.Collider]
	made     bool
}

// thickness is how far a collider reaches towards the player and away, in pixels: further than any hair.
const thickness = 1e4

const smallest = 0.01 // pixels, of a collider

// AddCircle adds a circle about a centre. One that moves with the player's feet parts the grass.
func (w *World) AddCircle(x, y, radius float64) (*Collider, error) {
	if err := within("radius", radius, smallest, farthest); err != nil {
		return nil, fail("AddCircle", err)
	}
	c, err := w.addCollider(x, y, tousle.Capsule(vec.Vec3{0, 0, -thickness}, vec.Vec3{0, 0, thickness}, float32(radius)))
	return c, fail("AddCircle", err)
}

// AddRect adds a rectangle with its top left corner at (x, y).
func (w *World) AddRect(x, y, width, height float64) (*Collider, error) {
	if err := first(within("width", width, smallest, farthest), within("height", height, smallest, farthest)); err != nil {
		return nil, fail("AddRect", err)
	}
	c, err := w.addCollider(x, y, tousle.Box(toCore(width/2, height/2), vec.Vec3{float32(width / 2), float32(height / 2), thickness}))
	return c, fail("AddRect", err)
}

// AddTiles adds a map of square tiles, size pixels wide, with its top left corner at (0, 0). It asks solid about each
// tile now, and not again: when the map changes, remove the collider and add another.
func (w *World) AddTiles(columns, rows int, size float64, solid func(column, row int) bool) (*Collider, error) {
	const mostTiles = 1 << 24
	err := first(within("columns", columns, 1, mostTiles), within("rows", rows, 1, mostTiles/max(columns, 1)))
	if err = first(err, within("size", size, 1, farthest/float64(max(columns, rows, 1)))); err == nil && solid == nil {
		err = errors.New("solid is nil")
	}
	if err != nil {
		return nil, fail("AddTiles", err)
	}
	c, err := w.addCollider(0, 0, tousle.Field(newTiles(columns, rows, float32(size), solid)))
	return c, fail("AddTiles", err)
}

func (w *World) addCollider(x, y float64, solid components.Solid) (*Collider, error) {
	if err := first(w.check(), place("x", x), place("y", y)); err != nil {
		return nil, err
	}
	collider, err := w.core.get().AddCollider(solid)
	if err != nil {
		return nil, err
	}
	c := &Collider{hide(&collider), true}
	return c, c.Move(x, y)
}

func (c *Collider) check() error {
	if c == nil || !c.made {
		return errors.New("the collider has been removed, or was not made by a World")
	}
	return nil
}

// Move puts a circle's centre, or the top left corner of a rectangle or a map, at a place. It pushes hair on its way.
func (c *Collider) Move(x, y float64) error {
	if err := first(c.check(), place("x", x), place("y", y)); err != nil {
		return fail("Move", err)
	}
	at := toCore(x, y)
	return fail("Move", c.collider.get().SetTransform(vec.Translate3D(at[0], at[1], 0)))
}

// Remove removes the collider from its world.
func (c *Collider) Remove() error {
	if err := c.check(); err != nil {
		return fail("Collider.Remove", err)
	}
	c.made = false
	return fail("Collider.Remove", c.collider.get().Remove())
}
