package collision_test

import (
	"slices"
	"testing"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// timeSteps reports the median times of a step and of its Collision stage.
func timeSteps(b *testing.B, r *lab.Rig, step func()) {
	const warmUp = 40
	for range warmUp {
		step()
	}
	var began time.Time
	var steps, stages []float64
	r.Before(components.Collision, func() { began = time.Now() })
	r.After(components.Collision, func() { stages = append(stages, time.Since(began).Seconds()) })
	for b.Loop() {
		start := time.Now()
		step()
		steps = append(steps, time.Since(start).Seconds())
	}
	for unit, times := range map[string][]float64{"ms/step": steps, "ms/collision": stages} {
		slices.Sort(times)
		b.ReportMetric(1e3*times[len(times)/2], unit)
	}
}

// BenchmarkSolids adds one more solid to the reference scene.
func BenchmarkSolids(b *testing.B) {
	for _, c := range []struct {
		name  string
		solid components.Solid
	}{
		{"sphere", tousle.Sphere(vec.Vec3{0, -0.2, -0.15}, 0.1)},
		{"box", tousle.Box(vec.Vec3{0, -0.2, -0.15}, vec.Vec3{0.1, 0.1, 0.1})},
		{"plane", tousle.Plane(vec.Vec3{0, 0, -0.15}, vec.Vec3{0, 0, 1})},
		{"hat", tousle.Hat(tousle.Ellipsoid(vec.Vec3{}, vec.Vec3{0.088, 0.103, 0.103}), 0.02)},
	} {
		b.Run(c.name, func(b *testing.B) {
			r := lab.Reference(reference.Guides, reference.Segments, 1)
			lab.Must(r.Character.AddCollider(c.solid))
			timeSteps(b, r, func() { r.Shake(lab.Step) })
		})
	}
}

// BenchmarkCharacter puts the long style, at the reference scene's size and in its wind, on the bust and on characters
// from files. The bust shakes its head, and a character turns as a whole in the same way.
func BenchmarkCharacter(b *testing.B) {
	hair := &tousle.HairOptions{Guides: reference.Guides, Segments: reference.Segments}
	b.Run("bust", func(b *testing.B) {
		r := lab.Play(lab.Long(reference.Guides, 3))
		timeSteps(b, r, func() { r.Shake(lab.Step) })
	})
	for _, name := range []string{"sintel.obj", "cesium_man.gltf", "kaykit_Rogue.glb", "kaykit_Mage.glb"} {
		b.Run(name, func(b *testing.B) {
			model, r := lab.Must(mesh.Load(testenv.Sample(b, name), nil)), lab.Play(lab.Empty(components.SPHAir))
			lab.Check(r.Character.Remove())
			lab.Check(r.SetWind(vec.Vec3{0, 0, -3}))
			actor, pose, steps := lab.Must(r.Dress(model, &tousle.RigOptions{Style: "long"}, hair)), model.NewPose(), 0.0
			timeSteps(b, r, func() {
				steps++
				lab.Check(actor.Pose(pose, reference.Yaw(steps*lab.Step, reference.Shake).Mat4().Mul4(actor.Rig.Upright)))
				lab.Check(r.Update(lab.Step))
			})
		})
	}
}
