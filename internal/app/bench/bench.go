// Package bench times the scenes that Tousle's speed is stated for. Each file adds one to the bench command.
package bench

import (
	"cmp"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"
)

// Options are what a run may change. A zero is the scene's own choice, except that it means one worker.
type Options struct {
	Workers, Guides, Segments int
	Steps                     int  // how many times the work is timed
	Paced                     bool // sleep between them, as a game does at 60 frames a second
}

// Figures are what a scene cost: a struct to print as JSON, or as lines of text.
type Figures = fmt.Stringer

// scenes has the function that builds and times each scene. A scene's file adds it in init.
var scenes = map[string]func(Options) (Figures, error){}

// Scenes returns the names of the scenes, sorted.
func Scenes() []string { return slices.Sorted(maps.Keys(scenes)) }

// Run builds a scene and times it.
func Run(name string, o Options) (Figures, error) {
	measure, ok := scenes[strings.ToLower(name)]
	if !ok {
		return nil, fmt.Errorf("no scene %q: choose from %s", name, strings.Join(Scenes(), ", "))
	}
	o.Workers = cmp.Or(o.Workers, 1)
	return measure(o)
}

// timing is the cost of one run of some work.
type timing struct {
	median, p99 float64 // ms of wall time
	allocs      float64
}

// timed runs work at least once and times it. If after is not nil, it follows each run, off the clock.
func timed(runs int, paced bool, work func() error, after func()) (timing, error) {
	times := make([]time.Duration, runs)
	start, end := heap(), runtime.MemStats{}
	for i := range times {
		began := time.Now()
		if err := work(); err != nil {
			return timing{}, err
		}
		if times[i] = time.Since(began); after != nil {
			after()
		}
		if paced {
			time.Sleep(time.Second/60 - time.Since(began))
		}
	}
	runtime.ReadMemStats(&end)
	// Whole allocations, as package testing counts them: the runtime makes a stray one now and then.
	return timing{quantile(times, 0.5), quantile(times, 0.99), float64((end.Mallocs - start.Mallocs) / uint64(runs))}, nil
}

func heap() (stats runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

// quantile sorts the times and returns one of them in milliseconds.
func quantile(times []time.Duration, share float64) float64 {
	slices.Sort(times)
	return float64(times[int(share*float64(len(times)))].Microseconds()) / 1000
}
