package continuum_test

import (
	"slices"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// BenchmarkShakeInWind reports the median time of each system for 1,024 guides.
func BenchmarkShakeInWind(b *testing.B) {
	s := newStage(b, longHair(1024, components.SPHAir, vec.Vec3{0, 0, -3}))
	s.shake(1)
	times, systems := map[string][]float64{}, []engine.SystemInfo(nil)
	for b.Loop() {
		s.shake(step)
		systems = s.world.Schedule().AppendSystems(systems[:0])
		for _, system := range systems {
			times[system.Name] = append(times[system.Name], system.Time.Seconds()*1000)
		}
	}
	for _, name := range []string{"particles", "sph", "air", "chain"} {
		slices.Sort(times[name])
		b.ReportMetric(times[name][len(times[name])/2], name+"-ms")
	}
}
