package chain_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/lab"
)

// implicitStep is the objective of one step of a strand, in float64, as a function of a turn of each link.
type implicitStep struct {
	*lab.Rig
	poses   []components.Pose
	motions []components.Motion
	loads   []components.Load
}

func (s *implicitStep) walk(turns []float64, visit func(i int, end vec64.Vec, strain vec64.Quat)) {
	end, parent := vec64.FromVec3(&s.Roots[0].Position), vec64.FromQuat(&s.Roots[0].Rotation)
	for i := range s.poses {
		rotation := vec64.FromQuat(&s.poses[i].Rotation).Normalize().Turn(vec64.Vec{X: turns[3*i], Y: turns[3*i+1], Z: turns[3*i+2]})
		end = end.AddMul(rotation.Tangent(), float64(s.Rests[i].Length))
		visit(i, end, parent.Mul(vec64.FromQuat(&s.Rests[i].Rotation)).Conjugate().Mul(rotation))
		parent = rotation
	}
}

// houbolt returns β, from the slowest swing of a strand that is all like its first segment.
func (s *implicitStep) houbolt() float64 {
	l, n := float64(s.Joints[0].Length), float64(len(s.poses))
	bending, density := float64(s.Joints[0].Stiffness[0])*l/2, float64(s.Motions[0].Mass)/l
	swing := math.Sqrt(12.36*bending/(density*math.Pow(n*l, 4))+1.446*float64(s.Anchor.Gravity.Len())/(n*l)) * s.Clock.Step
	return 0.3 + 0.67*min(max((swing-0.2)/0.3, 0), 1)
}

func (s *implicitStep) objective(turns []float64) (sum float64) {
	h, inertia := s.Clock.Step, 1+s.houbolt() // a first step has no acceleration to carry on
	s.walk(turns, func(i int, end vec64.Vec, strain vec64.Quat) {
		mass, load, k := float64(s.Motions[i].Mass), s.loads[i], vec64.FromVec3(&s.Joints[i].Stiffness)
		moved := end.Sub(vec64.FromVec3(&s.poses[i].End))
		change := moved.Mul(1 / h).Sub(vec64.FromVec3(&s.motions[i].Velocity))
		sum += (inertia*mass + float64(load.Damping)*h) * change.Dot(change) / 2
		sum += float64(load.Stiffness)*moved.Dot(moved)/2 - vec64.FromVec3(&load.Force).AddMul(vec64.FromVec3(&s.Anchor.Gravity), mass).Dot(moved)
		sum += 4 * (k.X*strain.X*strain.X + k.Y*strain.Y*strain.Y + k.Z*strain.Z*strain.Z) / (1 + math.Abs(strain.W))
	})
	return sum * 1e6
}

// solve minimises the objective by Newton's method, with dense matrices from finite differences.
func (s *implicitStep) solve(t *testing.T) []float64 {
	n := 3 * len(s.poses)
	turns, hessian := mat.NewVecDense(n, nil), mat.NewSymDense(n, nil)
	for range 4 {
		x := turns.RawVector().Data
		fd.Hessian(hessian, s.objective, x, &fd.Settings{Formula: fd.Central, Step: 1e-4})
		var step mat.VecDense
		if err := step.SolveVec(hessian, mat.NewVecDense(n, fd.Gradient(nil, s.objective, x, &fd.Settings{Formula: fd.Central}))); err != nil {
			t.Fatal(err)
		}
		turns.SubVec(turns, &step)
	}
	return turns.RawVector().Data
}

func TestTheSweepAgreesWithADenseSolve(t *testing.T) {
	eachForm(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(7, 7))
		arrow := func(size float32) vec.Vec3 {
			return vec.Vec3{2*random.Float32() - 1, 2*random.Float32() - 1, 2*random.Float32() - 1}.Mul(size)
		}
		for run := range 12 {
			n := 2 + run
			s := implicitStep{Rig: lab.Bare(components.DefaultMaterial(), lab.Helix(arrow(0.1), vec.Vec3{0, 0, 1}, 0.02*float32(n), n, random.Float32()))}
			s.Anchor.Gravity = arrow(1)
			for i := range n {
				material := &s.Materials[i]
				material.Aspect, material.Young, material.Density = 0.6+random.Float32(), material.Young*(0.1+random.Float32()), 600+1400*random.Float32()
				s.Motions[i].Velocity = arrow(0.02)
				s.loads = append(s.loads, components.Load{Force: arrow(1e-7), Stiffness: 1e-3 * random.Float32(), Damping: 1e-5 * random.Float32()})
			}
			s.poses, s.motions = append(s.poses, s.Poses...), append(s.motions, s.Motions...)
			if err := s.Schedule().Replace("drag", lab.Hook(func() { copy(s.Loads, s.loads) })); err != nil {
				t.Fatal(err)
			}
			s.Step(vec.QuatIdent())

			var moved, miss float64
			s.walk(s.solve(t), func(i int, end vec64.Vec, _ vec64.Quat) {
				moved = max(moved, end.Sub(vec64.FromVec3(&s.poses[i].End)).Len())
				miss = max(miss, end.Sub(vec64.FromVec3(&s.Poses[i].End)).Len())
			})
			if moved < 1e-5 || miss > 0.002*moved {
				t.Errorf("%d segments: the ends moved by up to %.3g m, and differ from the dense solve by %.3g m", n, moved, miss)
			}
		}
	})
}
