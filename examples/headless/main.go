// Command headless simulates hair with no display, and takes from it what another renderer would:
// the guides as lines, or all of the hair as triangles.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

func run(out io.Writer) error {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		return err
	}
	defer world.Close()
	groom, grown := styles.Grow("long", &styles.Options{Strands: 1000})
	hero, added := world.AddCharacter(nil)
	hair, haired := hero.AddHair(groom, &tousle.HairOptions{Guides: 128, Segments: 12})
	_, solid := hero.AddCollider(tousle.Ellipsoid(vec.Vec3{}, vec.Vec3{0.08, 0.095, 0.095}))
	if err := errors.Join(grown, added, haired, solid); err != nil {
		return err
	}

	for frame := range 60 { // a second's run along +Z
		if err := errors.Join(hero.SetHead(vec.Translate3D(0, 1.6, 0.07*float32(frame))), world.Update(1.0/60)); err != nil {
			return err
		}
	}

	// Each guide is its root and then the end of each segment, in world space.
	points, read := hair.AppendPoints(nil)
	// The Render stage blends the drawn fibres between the guides. It needs no picture for that.
	var tubes render.Geometry
	if err := errors.Join(read, world.Schedule().Frame(), world.Renderer().AppendTubes(&tubes, hair.Entity(), 3)); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%d guides; the first runs from %.2f to %.2f\n%d triangles\n",
		len(points)/13, points[0], points[12], len(tubes.Indices)/3)
	return err
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
