package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	// Two sections that overlap by x times their give push with (x² + 2x⁴) times the weight of the lighter.
	// So a lock is soft to the touch, and yet carries a long one. Beyond mostSqueeze the push grows no more.
	giveShare   = 0.3   // of their spacing
	leastGive   = 0.003 // m
	weight      = 9.81  // m/s²
	mostSqueeze = 2
	sideBySide  = 0.8 // the share of the push that parallel sections lack

	// Locks that are jammed against each other mingle: under more than bearing times a section's weight, a contact
	// yields by up to its give in yieldTime. One that lies on another bears carrying times a whole lock's weight more,
	// or a section's if they were groomed side by side.
	bearing   = 0.5
	carrying  = 2
	yieldTime = 0.1 // s

	// A station is given inertia until it is this many times the stiffness of its contacts, times the step squared.
	steadiness = 1.5

	iterations = 2 // for the impulses

	// The fibres of locks that were groomed together are mingled. Until they have parted by kernel.Mingled times their
	// spacing, they rub as if pressed with their mass times clinging, and resist parting with as much.
	clinging = 1.5 // m/s²

	coefficient = 0.25 // of friction between locks
	shear       = 0.5  // the stiffness of static friction over that of the pressure
)

// touch is a contact during a meeting.
type touch struct {
	a, b         int     // the first stations of the sections
	s, t         float64 // how far along them it is
	normal       vec64.Vec
	spacing, gap float64 // m

	mingles         bool      // the sections were groomed side by side
	cling           float64   // N
	push, stiffness float64   // N and N/m, of the pressure
	mass            float64   // kg, that an impulse meets
	impulse         float64   // N·s, along the normal
	rubbed          vec64.Vec // N·s, across it
}

// press finds the pressure in each contact, and the inertia that keeps it stable.
func (m *Meeting) press(firmness, friction float64, down vec64.Vec) {
	for i := range m.touches {
		c := &m.touches[i]
		a0, a1, b0, b1 := &m.nodes[c.a], &m.nodes[c.a+1], &m.nodes[c.b], &m.nodes[c.b+1]
		mass := f32.Lesser(a0.mass+a1.mass, b0.mass+b1.mass) / 2
		if c.cling *= friction * clinging * mass; c.gap >= 0 {
			continue
		}
		give := f32.Greater(giveShare*c.spacing, leastGive)
		x, unit := f32.Lesser(-c.gap/give, mostSqueeze), firmness*weight*mass
		// Side by side, a section touches three of the other lock's.
		u, v := a1.position.Sub(a0.position), b1.position.Sub(b0.position)
		unit *= 1 - sideBySide*u.Dot(v)*u.Dot(v)/(u.Dot(u)*v.Dot(v)+1e-30)
		c.push, c.stiffness = unit*x*x*(1+2*x*x), unit*x*(2+8*x*x)/give
		carries := carrying * math.Abs(c.normal.Dot(down))
		if !c.mingles {
			carries *= float64(m.set.PerStrand)
		}
		if excess := c.push/(unit*(bearing+carries)) - 1; excess > 0 {
			m.set.Contacts[i].Gap += float32(f32.Lesser(excess, 1) * give * m.step / yieldTime)
		}
		a0.stiffness += c.stiffness * (1 - c.s)
		a1.stiffness += c.stiffness * c.s
		b0.stiffness += c.stiffness * (1 - c.t)
		b1.stiffness += c.stiffness * c.t
	}
	for i := range m.set.Stations {
		n := &m.nodes[i]
		n.needed = steadiness * n.stiffness * m.step * m.step
		n.mobility = 1 / f32.Greater(f32.Greater(n.mass, leastMass), n.needed)
	}
}

// closing returns the velocity of the first section relative to the second.
func (m *Meeting) closing(c *touch) vec64.Vec {
	return m.nodes[c.a].velocity.Mul(1-c.s).AddMul(m.nodes[c.a+1].velocity, c.s).
		AddMul(m.nodes[c.b].velocity, c.t-1).AddMul(m.nodes[c.b+1].velocity, -c.t)
}

// ends returns the stations of a contact, and the share of a force on the first section that each gets.
func (m *Meeting) ends(c *touch) ([4]*node, [4]float64) {
	return [4]*node{&m.nodes[c.a], &m.nodes[c.a+1], &m.nodes[c.b], &m.nodes[c.b+1]}, [4]float64{1 - c.s, c.s, c.t - 1, -c.t}
}

// solve finds the impulses that stop sections from closing and from sliding, by Gauss and Seidel's method, and adds
// them to the pressure and the static friction.
func (m *Meeting) solve(friction float64) {
	friction *= coefficient
	for i := range m.touches {
		if c, held := &m.touches[i], &m.set.Contacts[i].Held; c.push > 0 {
			force := vec64.FromVec3(held).AddMul(m.closing(c), -shear*c.stiffness*m.step)
			*held = limit(force.AddMul(c.normal, -force.Dot(c.normal)), friction*c.push).Vec3()
		} else {
			clear(held[:])
		}
	}
	for range iterations {
		for i := range m.touches {
			m.stop(&m.touches[i], friction)
		}
	}
	for i := range m.touches {
		c := &m.touches[i]
		if c.mass == 0 {
			continue
		}
		push := c.push + c.impulse/m.step
		force := limit(vec64.FromVec3(&m.set.Contacts[i].Held).AddMul(c.rubbed, 1/m.step), friction*f32.Greater(push, 0)+c.cling).AddMul(c.normal, push)
		nodes, shares := m.ends(c)
		for j, n := range nodes {
			n.force = n.force.AddMul(force, shares[j])
		}
	}
	m.shove()
}

// stop improves the impulse of one contact.
func (m *Meeting) stop(c *touch, friction float64) {
	velocity := m.closing(c)
	parting := velocity.Dot(c.normal)
	spare := parting + f32.Greater(c.gap, 0)/m.step
	if c.mass == 0 && c.push+c.cling == 0 && spare >= 0 {
		return
	}
	nodes, shares := m.ends(c)
	if c.mass == 0 {
		for j, n := range nodes {
			c.mass += shares[j] * shares[j] * n.mobility
		}
		c.mass = 1 / c.mass
	}
	// It stops sections from closing once they touch. From those that part it takes the pressure and the clinging.
	impulse := c.impulse - spare*c.mass
	if impulse < 0 {
		impulse = f32.Lesser(f32.Greater(c.impulse-parting*c.mass, -(c.push+c.cling)*m.step), 0)
	}
	rubbed := limit(c.rubbed.AddMul(velocity.AddMul(c.normal, -parting), -c.mass), friction*f32.Greater(impulse+c.push*m.step, 0)+c.cling*m.step)
	change := rubbed.Sub(c.rubbed).AddMul(c.normal, impulse-c.impulse)
	c.impulse, c.rubbed = impulse, rubbed
	for j, n := range nodes {
		n.velocity = n.velocity.AddMul(change, shares[j]*n.mobility)
	}
}

// limit shortens v to at most a length.
func limit(v vec64.Vec, length float64) vec64.Vec {
	if v.Dot(v) > length*length {
		return v.Mul(length / v.Len())
	}
	return v
}

// shove hands the forces on the nodes to their stations.
func (m *Meeting) shove() {
	for i := range m.set.Shoves {
		if n, shove := &m.nodes[i], &m.set.Shoves[i]; n.mass > 0 {
			*shove = kernel.Shove{
				Acceleration: shove.Acceleration.Add(n.force.Mul(1 / n.mass).Vec3()),
				Inertia:      float32(f32.Greater(n.needed/n.mass-1, 0)),
			}
		}
	}
}
