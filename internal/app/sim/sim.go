// Package sim plays a scene file with no display and records its guides.
package sim

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const mostFrames = 1e8

// Record plays the scene at path as a game would, with one update for each frame, and writes the guides to out in
// world metres. It returns the number of frames, the start included.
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
	// No frame is too long to catch up with, and nothing is left out to save time.
	world, err := tousle.NewWorld(&tousle.Options{CatchUp: min(2/fps, 1000), Sleep: tousle.NeverSleep})
	if err != nil {
		return 0, err
	}
	defer world.Close()
	character, err := world.AddCharacter(nil)
	if err != nil {
		return 0, err
	}
	hair, err := character.AddScene(scene)
	if err != nil {
		return 0, err
	}
	if len(hair) == 0 {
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
		if err := character.PlayScene(scene, now); err != nil {
			return 0, fmt.Errorf("%s: at %v s: %w", path, now, err)
		}
		if err := world.Update(min(now, 1/fps)); err != nil {
			return 0, err
		}
		if err := gather(&guides, world, hair); err != nil {
			return 0, err
		}
		origin, _, _ := scene.Pose(now)
		if err := recorder.Add(&guides, origin); err != nil {
			return 0, err
		}
		for _, line := range world.Warnings() {
			warn(line)
		}
	}
	return frames, recorder.Close()
}

// strands returns a head of hair's strands, in the order that its groom has them, as parts of its drawn points.
func strands(points []vec.Vec3, sources []int) [][]vec.Vec3 {
	rows := make([]int, len(sources))
	for row := range rows {
		rows[row] = row
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(sources[a], sources[b]) })
	all, n := make([][]vec.Vec3, len(rows)), len(points)/len(rows)
	for i, row := range rows {
		all[i] = points[row*n:][:n]
	}
	return all
}

// gather sets guides to the strands as they are drawn, along the world's axes but from the head's origin, so that
// they keep their precision however far away that is.
func gather(guides *assets.Groom, world *tousle.World, hair []tousle.Hair) error {
	if err := world.Schedule().Frame(); err != nil {
		return err
	}
	guides.Points, guides.Ends = guides.Points[:0], guides.Ends[:0]
	for _, h := range hair {
		sources, err := h.AppendSources(nil)
		if err != nil {
			return err
		}
		drawn := engine.NewMap[components.Drawn](world.Engine()).Get(h.Entity())
		for _, strand := range strands(drawn.Points, sources) {
			for _, p := range strand {
				guides.Points = append(guides.Points, drawn.Transform.Direction(p))
			}
			guides.Ends = append(guides.Ends, int32(len(guides.Points)))
		}
	}
	return nil
}
