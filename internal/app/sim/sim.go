// Package sim plays a scene file with no display and records its guides.
package sim

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
)

const mostFrames = 1e8

// Record plays the scene at path and writes the guides to out in world metres. It returns the number of frames,
// the start included. The keys are followed at the scene's own rate, so fps only picks the moments that are written.
func Record(path, out string, seconds, fps float64, warn func(line string)) (frames int, err error) {
	switch {
	case !(fps >= 0.001 && fps <= 1e6):
		return 0, fmt.Errorf("--fps is %v; it must be from 0.001 to 1,000,000", fps)
	case !(seconds >= 0 && seconds*fps <= mostFrames):
		return 0, fmt.Errorf("--seconds is %v; it must be 0 or more, and give at most 100,000,000 frames", seconds)
	}
	scene, err := assets.LoadScene(path)
	if err != nil {
		if !strings.EqualFold(filepath.Ext(path), ".toml") {
			err = fmt.Errorf("%w (sim takes a scene file; a groom goes in one as [[hair]] groom = \"FILE\")", err)
		}
		return 0, err
	}
	p, err := start(scene)
	if err != nil {
		return 0, err
	}
	defer p.world.Close()
	if len(p.hair) == 0 {
		warn(path + ": the scene has no [[hair]], so its frames are empty")
	}
	if scene.Character != "" {
		warn(path + ": its character is left out: the hair rides on the head that the keys move")
	}
	recorder, err := assets.NewRecorder(out, fps)
	if err != nil {
		return 0, err
	}
	defer recorder.Discard()

	var guides assets.Groom
	frames = int(math.Round(seconds*fps)) + 1
	for frame := range frames {
		now := float64(frame) / fps
		if err := p.sample(&guides, now); err != nil {
			return 0, err
		}
		// The points are kept relative to the head, so that they keep their precision however far away that is.
		origin, rotation, _ := scene.Pose(now)
		turn := vec.Rigid(vec.Vec3{}, rotation)
		for i, point := range guides.Points {
			guides.Points[i] = turn.Direction(point)
		}
		if err := recorder.Add(&guides, origin); err != nil {
			return 0, err
		}
		for _, line := range p.world.Warnings() {
			warn(line)
		}
	}
	return frames, recorder.Close()
}

// Check returns the error that [Record] would give for a scene, or else the warnings that it would start with.
func Check(scene *assets.Scene) (warnings []string, err error) {
	p, err := start(scene)
	if err != nil {
		return nil, err
	}
	defer p.world.Close()
	return p.world.Warnings(), nil
}

// start puts a scene in a world of its own, which the caller closes.
func start(scene *assets.Scene) (_ *playback, err error) {
	// A step is never too long to catch up with, and nothing is left out to save time.
	world, err := tousle.NewWorld(&tousle.Options{CatchUp: 2, Sleep: tousle.NeverSleep})
	if err != nil {
		return nil, err
	}
	p := &playback{scene: scene, world: world}
	if err := p.enter(); err != nil {
		world.Close()
		return nil, err
	}
	return p, nil
}
