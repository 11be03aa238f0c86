package reference

import (
	"runtime"
	"slices"
	"time"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/simd"
)

// warmUp is the number of steps that are not timed, in which the hair gets into its swing.
const warmUp = 40

// Figures are what a run of the scene cost. Times are medians of wall time, in milliseconds.
type Figures struct {
	Step            float64            `json:"step_ms"`
	P99             float64            `json:"p99_ms"`
	Allocs          float64            `json:"allocs_per_step"`
	Kernel          string             `json:"kernel"`
	Stages          map[string]float64 `json:"stages"`
	Systems         map[string]float64 `json:"systems"`
	Workers         int                `json:"workers"`
	Guides          int                `json:"guides"`
	Segments        int                `json:"segments"`
	Steps           int                `json:"steps"`
	BytesPerSegment float64            `json:"bytes_per_segment"`
	Neighbours      float64            `json:"neighbours"` // of a hair particle, on average

	Order []engine.SystemInfo `json:"-"` // the systems of a step, as they run
}

// Measure builds the scene and times some steps of it, of which there must be at least one.
func Measure(guides, segments, workers, steps int) (*Figures, error) {
	empty := heap().HeapAlloc
	s, err := New(guides, segments, workers)
	if err != nil {
		return nil, err
	}
	defer s.World.Close()
	for range warmUp {
		if err := s.Step(); err != nil {
			return nil, err
		}
	}
	form, err := simd.Choose()
	if err != nil {
		return nil, err
	}
	stats, err := s.Hair.Stats()
	if err != nil {
		return nil, err
	}
	f := &Figures{
		Kernel: form.String(), Workers: s.World.Options().Workers, Guides: stats.Simulated, Segments: stats.Segments, Steps: steps,
		BytesPerSegment: (float64(heap().HeapAlloc) - float64(empty)) / float64(stats.Strands*stats.Segments),
	}
	if f.Neighbours, err = s.Neighbours(); err != nil {
		return nil, err
	}
	return f, f.time(s)
}

func heap() (stats runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

func (f *Figures) time(s *Scene) error {
	schedule := s.World.Schedule()
	count := len(schedule.AppendSystems(nil))
	totals, records := make([]time.Duration, f.Steps), make([]engine.SystemInfo, 0, count*f.Steps)
	before, after := heap(), runtime.MemStats{}
	for i := range totals {
		start := time.Now()
		if err := s.Step(); err != nil {
			return err
		}
		totals[i], records = time.Since(start), schedule.AppendSystems(records)
	}
	runtime.ReadMemStats(&after)
	// Whole allocations, as package testing counts them: the runtime makes a stray one now and then.
	f.Allocs = float64((after.Mallocs - before.Mallocs) / uint64(f.Steps))
	f.Step, f.P99 = quantile(totals, 0.5), quantile(totals, 0.99)

	median := func(counts func(engine.SystemInfo) bool) float64 {
		clear(totals)
		for i, record := range records {
			if counts(record) {
				totals[i/count] += record.Time
			}
		}
		return quantile(totals, 0.5)
	}
	f.Stages, f.Systems = map[string]float64{}, map[string]float64{}
	for _, system := range records[:count] {
		if system.Stage != components.Render {
			f.Order = append(f.Order, system)
			f.Stages[string(system.Stage)] = median(func(r engine.SystemInfo) bool { return r.Stage == system.Stage })
			f.Systems[system.Name] = median(func(r engine.SystemInfo) bool { return r.Name == system.Name })
		}
	}
	return nil
}

// quantile sorts the times and returns one of them in milliseconds.
func quantile(times []time.Duration, share float64) float64 {
	slices.Sort(times)
	return float64(times[int(share*float64(len(times)))].Microseconds()) / 1000
}
