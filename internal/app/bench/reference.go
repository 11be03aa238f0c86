package bench

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/compute/simd"
)

func init() {
	scenes["reference"] = func(o Options) (Figures, error) { return Reference(o) }
}

// warmUp is the number of steps that are not timed, in which the hair gets into its swing.
const warmUp = 40

// StepFigures are what a step of the reference scene cost. Times are medians of wall time, in milliseconds.
type StepFigures struct {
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

// Reference builds the reference scene and times its steps, 400 by default.
func Reference(o Options) (*StepFigures, error) {
	empty := heap().HeapAlloc
	s, err := reference.New(cmp.Or(o.Guides, reference.Guides), cmp.Or(o.Segments, reference.Segments), o.Workers)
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
	f := &StepFigures{
		Kernel: form.String(), Workers: s.World.Options().Workers, Guides: stats.Simulated, Segments: stats.Segments, Steps: cmp.Or(o.Steps, 400),
		BytesPerSegment: (float64(heap().HeapAlloc) - float64(empty)) / float64(stats.Strands*stats.Segments),
	}
	if f.Neighbours, err = s.Neighbours(); err != nil {
		return nil, err
	}
	return f, f.time(s, o.Paced)
}

func (f *StepFigures) time(s *reference.Scene, paced bool) error {
	schedule := s.World.Schedule()
	count := len(schedule.AppendSystems(nil))
	totals, records := make([]time.Duration, f.Steps), make([]engine.SystemInfo, 0, count*f.Steps)
	step, err := timed(f.Steps, paced, s.Step, func() { records = schedule.AppendSystems(records) })
	if err != nil {
		return err
	}
	f.Step, f.P99, f.Allocs = step.median, step.p99, step.allocs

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

// String lists the step, and each stage with its systems.
func (f *StepFigures) String() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%d guides of %d segments, %s kernels, workers: %d\n", f.Guides, f.Segments, f.Kernel, f.Workers)
	fmt.Fprintf(&out, "step       %7.3f ms  (median of %d; 99th percentile %.3f ms)\n", f.Step, f.Steps, f.P99)
	var parts []string
	for i, system := range f.Order {
		if ms := f.Systems[system.Name]; ms > 0 {
			parts = append(parts, fmt.Sprintf("%s %.3f", system.Name, ms))
		}
		if i+1 == len(f.Order) || f.Order[i+1].Stage != system.Stage {
			fmt.Fprintf(&out, "%-10s %7.3f ms  (%s)\n", system.Stage, f.Stages[string(system.Stage)], strings.Join(parts, ", "))
			parts = nil
		}
	}
	fmt.Fprintf(&out, "%g allocations a step, %.0f bytes a segment, %.0f neighbours a particle", f.Allocs, f.BytesPerSegment, f.Neighbours)
	return out.String()
}
