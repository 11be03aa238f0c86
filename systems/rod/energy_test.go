package rod

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/tousle/tousle/engine/vec/vec64"
)

// A paperRod is the rod of Grigorova's section 4, written out as it stands there: vertices, a Bishop frame carried
// from the root, and an angle from it to each material frame. Its first edge, along Z, is the clamp.
type paperRod struct {
	stiffness     []vec64.Vec
	restCurvature [][4]float64
	restTwist     []float64
	clamped       bool // the angle of the last edge is given
}

func transported(u, from, to vec64.Vec) vec64.Vec {
	return u.AddMul(from.Add(to), -u.Dot(to)/(1+from.Dot(to)))
}

// strains returns the material curvatures and the twist at each vertex, and the first material axis of each edge.
func strains(edges []vec64.Vec, theta []float64) (curvature [][4]float64, twist []float64, axes []vec64.Vec) {
	before, u, angle := vec64.Vec{Z: 1}, vec64.Vec{X: 1}, 0.0
	m1, m2 := u, vec64.Vec{Y: 1}
	for i, e := range edges {
		kb := before.Cross(e).Mul(2 / (before.Len()*e.Len() + before.Dot(e)))
		t := e.Mul(1 / e.Len())
		u = transported(u, before.Mul(1/before.Len()), t)
		sin, cos := math.Sincos(theta[i])
		n1 := u.Mul(cos).AddMul(t.Cross(u), sin)
		n2 := t.Cross(n1)
		curvature = append(curvature, [4]float64{kb.Dot(m1), kb.Dot(m2), kb.Dot(n1), kb.Dot(n2)})
		twist, axes = append(twist, theta[i]-angle), append(axes, n1)
		before, m1, m2, angle = e, n1, n2, theta[i]
	}
	return curvature, twist, axes
}

func (p *paperRod) energy(edges []vec64.Vec, theta []float64) (sum float64) {
	curvature, twist, _ := strains(edges, theta)
	for i, k := range p.stiffness {
		for j, b := range [4]float64{k.X, k.Y, k.X, k.Y} {
			bend := curvature[i][j] - p.restCurvature[i][j]
			sum += b / 4 * bend * bend
		}
		wound := twist[i] - p.restTwist[i]
		sum += k.Z / 2 * wound * wound
	}
	return sum
}

// relaxed returns the angles of least energy, by dense Newton steps on finite differences. The last is kept if it is
// clamped.
func (p *paperRod) relaxed(edges []vec64.Vec, theta []float64) []float64 {
	theta = slices.Clone(theta)
	n := len(theta)
	if p.clamped {
		n--
	}
	f := func(free []float64) float64 { return p.energy(edges, slices.Concat(free, theta[n:])) }
	for range 8 {
		var hessian mat.SymDense
		var step mat.VecDense
		fd.Hessian(&hessian, f, theta[:n], &fd.Settings{Formula: fd.Central, Step: 1e-4})
		if err := step.SolveVec(&hessian, mat.NewVecDense(n, fd.Gradient(nil, f, theta[:n], &fd.Settings{Formula: fd.Central}))); err != nil {
			panic(err)
		}
		for i := range n {
			theta[i] -= step.AtVec(i)
		}
	}
	return theta
}

// rotations returns the material frames as the system holds them.
func rotations(edges []vec64.Vec, theta []float64) (frames []vec64.Quat) {
	_, _, axes := strains(edges, theta)
	for i, e := range edges {
		t := e.Mul(1 / e.Len())
		q := vec64.Quat{W: 1 + t.Z, X: -t.Y, Y: t.X}.Normalize()
		own := q.Conjugate().Rotate(axes[i])
		sin, cos := math.Sincos(math.Atan2(own.Y, own.X) / 2)
		frames = append(frames, q.Mul(vec64.Quat{W: cos, Z: sin}))
	}
	return frames
}

func randomVec(random *rand.Rand, size float64) vec64.Vec {
	return vec64.Vec{X: 2*random.Float64() - 1, Y: 2*random.Float64() - 1, Z: 2*random.Float64() - 1}.Mul(size)
}

// randomRod returns a curved, twisted rod of elliptical section, bent out of its rest shape, in both forms.
func randomRod(seed uint64, clamped bool) (p *paperRod, r *strand, edges []vec64.Vec, theta []float64) {
	const n = 6
	random := rand.New(rand.NewPCG(seed, 1))
	p, r = &paperRod{clamped: clamped}, &strand{ghost: vec64.Quat{W: 1}}
	r.segments = r.room[:n]
	restEdges, restTheta, direction := make([]vec64.Vec, n), make([]float64, n), vec64.Vec{Z: 1}
	for i := range n {
		direction = direction.Add(randomVec(random, 0.45))
		direction = direction.Mul(1 / direction.Len())
		restEdges[i], restTheta[i] = direction.Mul(0.5+random.Float64()), random.Float64()-0.5
		edges, theta = append(edges, restEdges[i].Add(randomVec(random, 0.15))), append(theta, restTheta[i]+0.2*float64(i))
		p.stiffness = append(p.stiffness, randomVec(random, 0.6).Add(vec64.Vec{X: 1, Y: 1, Z: 1}))
	}
	p.restCurvature, p.restTwist, _ = strains(restEdges, restTheta)
	parent, frames := r.ghost, rotations(edges, theta)
	for i, q := range rotations(restEdges, restTheta) {
		r.segments[i].joint.calibrate(p.stiffness[i], parent.Conjugate().Mul(q), vec64.Vec{})
		r.segments[i].rotation, parent = frames[i], q
	}
	if clamped {
		r.segments[n-1].clamp, r.segments[n-1].clampHold = frames[n-1], 1e12
	}
	return p, r, edges, theta
}

func settleTwist(r *strand) {
	for range 60 {
		r.twistOnce()
	}
}

func TestTridiagonalTwistSolveFindsTheLeastEnergy(t *testing.T) {
	for seed := range uint64(10) {
		p, r, edges, theta := randomRod(seed, seed%2 == 1)
		want := rotations(edges, p.relaxed(edges, theta))
		r.relaxTwist()
		for i, s := range r.segments {
			if off := want[i].Conjugate().Mul(s.rotation).Strain().Len(); !(off < 0.01) {
				t.Errorf("seed %d: frame %d is %.2g rad from that of least energy", seed, i, off)
			}
		}
	}
}

// With a clamped end the angles are not all at a minimum, so this holds only with the holonomy in the forces.
func TestForcesMatchFiniteDifferencesOfTheEnergy(t *testing.T) {
	for seed := range uint64(10) {
		p, r, edges, theta := randomRod(seed, seed%2 == 1)
		n := len(edges)
		theta = p.relaxed(edges, theta)
		settleTwist(r)

		// The derivative of the energy by an edge is the torque on it across its length.
		byEdge, parent := make([]vec64.Vec, n+1), r.ghost
		for i, s := range r.segments {
			torque := s.joint.linearize(parent, s.rotation, new(vec64.Sym))
			byEdge[i] = torque.Cross(edges[i]).Mul(1 / edges[i].Dot(edges[i]))
			if i > 0 {
				byEdge[i-1] = byEdge[i-1].AddMul(torque.Cross(edges[i-1]), -1/edges[i-1].Dot(edges[i-1]))
			}
			parent = s.rotation
		}

		_, _, axes := strains(edges, theta)
		for vertex := range n {
			for _, axis := range []vec64.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
				want := fd.Derivative(func(d float64) float64 {
					moved, angles := slices.Clone(edges), slices.Clone(theta)
					moved[vertex] = moved[vertex].AddMul(axis, d)
					if vertex+1 < n {
						moved[vertex+1] = moved[vertex+1].AddMul(axis, -d)
					}
					if p.clamped {
						// The clamp holds the material frame while the Bishop frame slips under it.
						tip := moved[n-1].Mul(1 / moved[n-1].Len())
						held := transported(axes[n-1], edges[n-1].Mul(1/edges[n-1].Len()), tip)
						_, _, now := strains(moved, angles)
						angles[n-1] += math.Asin(now[n-1].Cross(held).Dot(tip))
					}
					return p.energy(moved, angles)
				}, 0, &fd.Settings{Formula: fd.Central})
				if got := byEdge[vertex].Sub(byEdge[vertex+1]).Dot(axis); !(math.Abs(got-want) < 1e-6) {
					t.Errorf("seed %d: dE/dx of vertex %d along %v is %.8f, want %.8f", seed, vertex, axis, got, want)
				}
			}
		}
	}
}

func TestCalibratedJointResistsWithTheGivenTorque(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		bend, want := vec64.Quat{W: 1}.Turn(randomVec(random, 2)), randomVec(random, 1)
		var j joint
		j.calibrate(randomVec(random, 0.5).Add(vec64.Vec{X: 1, Y: 1, Z: 1}), bend, want)
		if got := bend.Conjugate().Rotate(j.linearize(vec64.Quat{W: 1}, bend, new(vec64.Sym))); !(got.Sub(want).Len() < 1e-9) {
			t.Fatalf("at %v the torque is %v, want %v", bend, got, want)
		}
	}
}

func TestSweepAgreesWithADenseSolve(t *testing.T) {
	_, r, edges, _ := randomRod(3, false)
	n, random := len(edges), rand.New(rand.NewPCG(3, 3))
	hessian, gradient := mat.NewDense(3*n, 3*n, nil), mat.NewVecDense(3*n, nil)
	axes := []vec64.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	// add puts in the quadratic ½ (J θ)ᵀ K (J θ) − force · J θ, given the column of J for each unknown.
	add := func(column func(segment int, axis vec64.Vec) vec64.Vec, k *vec64.Sym, force vec64.Vec) {
		for a := range 3 * n {
			u := column(a/3, axes[a%3])
			gradient.SetVec(a, gradient.AtVec(a)+u.Dot(force))
			for b := range 3 * n {
				hessian.Set(a, b, hessian.At(a, b)+u.Dot(k.Mul(column(b/3, axes[b%3]))))
			}
		}
	}
	parent := r.ghost
	for i := range r.segments {
		s := &r.segments[i]
		// Pulls towards the root leave every segment without tension.
		s.tangent, s.length, s.inertia = s.rotation.Tangent(), edges[i].Len(), 1+random.Float64()
		s.pull = randomVec(random, 0.01).AddMul(edges[n/2], -0.1)
		add(func(j int, axis vec64.Vec) vec64.Vec {
			if j > i {
				return vec64.Vec{}
			}
			return axis.Cross(edges[j])
		}, &vec64.Sym{XX: s.inertia, YY: s.inertia, ZZ: s.inertia}, s.pull)
		var k vec64.Sym
		torque := s.joint.linearize(parent, s.rotation, &k)
		add(func(j int, axis vec64.Vec) vec64.Vec { return axis.Mul(map[int]float64{i: 1, i - 1: -1}[j]) }, &k, torque.Mul(-1))
		parent = s.rotation
	}
	var want mat.VecDense
	if err := want.SolveVec(hessian, gradient); err != nil {
		t.Fatal(err)
	}
	r.eliminate()
	var shift, turn vec64.Vec
	for i := range r.segments {
		turn = r.segments[i].turn(shift, turn)
		shift = shift.Add(turn.Cross(edges[i]))
		if dense := (vec64.Vec{X: want.AtVec(3 * i), Y: want.AtVec(3*i + 1), Z: want.AtVec(3*i + 2)}); !(turn.Sub(dense).Len() < 1e-6) {
			t.Errorf("segment %d turns by %v, want %v", i, turn, dense)
		}
	}
}
