package studio

import (
	"cmp"
	"errors"
	"image"
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/app/studio/film"
	"github.com/tousle/tousle/internal/compute/f32"
)

// planSheet fills in what a sprite sheet needs, once the motion is known.
func (j *job) planSheet() error {
	const stridesInFilm = 4 // a film of a walk or a run has this many cycles of the gait
	if j.Scene != "" {
		return errors.New("--sheet needs a motion that repeats: give --motion or --character, not a scene")
	}
	j.motion.margin = 1.15 // the rehearsal shows where the hair goes
	if j.motion.speed > 0 && j.Seconds == nil {
		j.seconds /= stridesInFilm
	}
	return cmp.Or(within("--seconds of a sheet", j.seconds, 0.05, 60), within("--fps of a sheet", j.FPS, 1, tickRate))
}

// sheetTimes returns the time of each frame of a sheet. They are in the second round of the motion, by when the
// hair has got into its swing.
func (j *job) sheetTimes() []float64 {
	times := make([]float64, max(int(math.Round(j.seconds*j.FPS)), 1))
	for i := range times {
		times[i] = j.seconds * (1 + float64(i)/float64(len(times)))
	}
	return times
}

// output takes the frames of a film or of a sheet.
type output interface {
	Add(picture *image.RGBA) error
	Finish() (warning string, err error)
	Discard()
}

func (j *job) create(frames int) (output, error) {
	format := film.Format{Width: j.Size.Width, Height: j.Size.Height, Frames: frames, FPS: j.FPS}
	if j.Sheet {
		format.FPS = float64(frames) / j.seconds
		return film.CreateSheet(j.Out, format, cmp.Or(j.motion.name, j.Animation, "loop"))
	}
	return film.Create(j.Out, format)
}

// looper closes a loop. Hair never moves twice in quite the same way, so over the second half of a round it is
// drawn ever more as it was a round before, which leads into this round's first frame.
// It wraps the system that writes [components.Drawn].
type looper struct {
	engine.System
	frames, frame int
	before        [][]components.Drawn // for each frame of the second half of the round before, each head of hair
	recording     bool
}

// rehearse plays the round before the frames at the given times.
func (s *set) rehearse(times []float64, period float64, report func() error) error {
	schedule := s.world.Schedule()
	l := &looper{System: schedule.System("drawn"), frames: len(times), recording: true}
	if err := schedule.Replace("drawn", l); err != nil {
		return err
	}
	for i, time := range times {
		err := s.runTo(time-period, report)
		if figure, ok := s.subject.(*sitter); ok && err == nil {
			err = figure.noteHair() // so that every frame holds all of it
		}
		if i >= len(times)/2 && err == nil {
			err = schedule.Frame()
		}
		if err != nil {
			return err
		}
	}
	l.recording = false
	return nil
}

func (l *looper) Update(w *engine.World) {
	l.System.Update(w)
	all, start := engine.NewMap[components.Drawn](w).Column(engine.Table{}), l.frames/2
	if l.recording {
		kept := make([]components.Drawn, len(all))
		for i := range all {
			kept[i].Points, kept[i].Frames = slices.Clone(all[i].Points), slices.Clone(all[i].Frames)
		}
		l.before = append(l.before, kept)
		return
	}
	if l.frame >= start {
		share := f32.Smooth(float32(start)-1, float32(l.frames), float32(l.frame))
		for i, was := range l.before[l.frame-start] {
			for k, p := range was.Points {
				all[i].Points[k] = all[i].Points[k].Lerp(p, share)
			}
			for k, q := range was.Frames {
				all[i].Frames[k] = all[i].Frames[k].Slerp(q, share)
			}
		}
	}
	l.frame = (l.frame + 1) % l.frames
}
