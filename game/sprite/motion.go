package sprite

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
)

// A sprite moves as no body could: by whole pixels, from rest to full speed in one frame, and round in none.
// These say how its hair feels that.
const (
	easing       = 0.025 // s, the lag of each of two filters on its velocity
	hardestPush  = 30    // m/s², the most acceleration that is felt
	turnRate     = 28    // rad/s; much faster, and the simulation would take the turn for a teleport
	longestLeap  = 8     // head widths in 1/60 s; more is a teleport
	longestFrame = 0.25  // s; a longer one is a break in the game
	// The airspeed that is felt levels off, so that a stroll lifts the hair and a dash does not pull it into a line.
	strongestAir = 7   // m/s
	briskSpeed   = 1.6 // m/s, at which half of that is felt
)

// motion is what hair feels of its sprite's. Vectors are in the simulation's metres, with Y up.
type motion struct {
	x, y     float64 // of the anchor in the level, at the last update
	yaw      float64 // rad, which follows the sprite's facing
	roll     float64 // rad
	radius   float64 // of the head in the level
	eased    [2]vec.Vec3
	stepped  vec.Vec3 // the velocity that has been felt so far
	headwind vec.Vec3 // the velocity through the air
	flap     float32  // rad, the phase of the flutter
}

// yawOf returns the turn of a head that has a facing, given that of one that faces right. Zero faces the player.
func yawOf(facing Facing, right float32) float64 {
	return [...]float64{Right: float64(right), Left: -float64(right), Down: 0, Up: math.Pi}[facing]
}

func (h *Hair) restart() error {
	x, y := h.anchor()
	h.motion = motion{x: x, y: y, yaw: yawOf(h.facing, h.design.yaw), roll: h.roll(), radius: h.radius(), flap: float32(math.Mod(x+y, 2*math.Pi))}
	h.picture.look, h.picture.steady = look{}, cel.Steady{}
	return first(h.character.get().Teleport(h.motion.head()), h.hair.get().Reset())
}

// turn returns the rotation from head space to the simulation's.
func turn(yaw, roll float64) vec.Quat {
	return vec.QuatRotate(float32(roll), vec.Vec3{0, 0, 1}).Mul(vec.QuatRotate(float32(yaw), vec.Vec3{0, 1, 0}))
}

func (m *motion) head() vec.Mat4 {
	head, scale := vec.Rigid(toCore(m.x, m.y), turn(m.yaw, m.roll)), float32(m.radius/headRadius)
	for i := range head[:12] {
		head[i] *= scale
	}
	return head
}

// follow takes in where the sprite has gone in dt seconds.
func (h *Hair) follow(dt float64) error {
	if !h.placed {
		return nil
	}
	m := &h.motion
	x, y := h.anchor()
	m.radius = h.radius()
	perPixel := headRadius / m.radius
	// A slower frame may move further, and a teleport keeps the old velocity.
	if dt < longestFrame && math.Hypot(x-m.x, y-m.y) < 2*m.radius*longestLeap*max(60*dt, 1) {
		velocity, share := toCore(x-m.x, y-m.y).Mul(float32(perPixel/max(dt, 1e-6))), float32(-math.Expm1(-dt/easing))
		m.eased[0] = settle(m.eased[0].Lerp(velocity, share))
		m.eased[1] = settle(m.eased[1].Lerp(m.eased[0], share))
	}
	// The head turns by way of facing the player, so that what hangs at its back passes behind it.
	m.yaw = approach(m.yaw, yawOf(h.facing, h.design.yaw), turnRate*dt)
	m.x, m.y, m.roll = x, y, h.roll()

	air := m.eased[1].Sub(toCore(h.world.WindAt(x, y)).Mul(float32(perPixel)))
	m.headwind = air.Mul(strongestAir / (air.Len() + briskSpeed))
	return h.character.get().SetHead(m.head())
}

// settle makes a velocity that has died away exactly zero, so that hair can sleep.
func settle(v vec.Vec3) vec.Vec3 {
	if v.Dot(v) < 1e-12 {
		return vec.Vec3{}
	}
	return v
}

// approach turns an angle towards another by the shorter way, and by no more than most.
func approach(angle, target, most float64) float64 {
	if way := math.Remainder(target-angle, 2*math.Pi); math.Abs(way) > most {
		return angle + math.Copysign(most, way)
	}
	return target
}

// patience is how long a drawing call says whether hair is on the screen, in seconds.
const patience = 0.5

// motionSystem gives each character the eased motion of its sprite, in place of the one that was measured.
type motionSystem struct {
	world   *World
	anchors engine.Map[components.Anchor]
	hairs   engine.Map[components.Hair]
	clock   *engine.Clock
}

func (s *motionSystem) Initialize(w *engine.World) error {
	s.anchors, s.hairs = engine.NewMap[components.Anchor](w), engine.NewMap[components.Hair](w)
	s.clock = engine.NewResource[engine.Clock](w).Get()
	return nil
}

func (s *motionSystem) Update(*engine.World) {
	step := float32(s.clock.Step)
	for _, h := range s.world.hair {
		m, anchor := &h.motion, s.anchors.Get(h.character.get().Entity())
		push := m.eased[1].Sub(m.stepped).Mul(h.design.inertia / step)
		m.stepped = m.eased[1]
		anchor.Acceleration, anchor.Velocity = push.Mul(hardestPush/max(push.Len(), hardestPush)), m.headwind
		// Wind would keep all the grass of a level awake, so what stands still off the screen waits.
		waits := h.missed > h.seen+patience && s.world.time < h.missed+patience && m.eased[1] == (vec.Vec3{})
		if waits || h.waiting || m.headwind != (vec.Vec3{}) {
			s.hairs.Get(h.hair.get().Entity()).Asleep, h.waiting = waits, waits
		}
	}
}

func (*motionSystem) Finalize(*engine.World) {}

// airSystem is air as an animator draws it: a drag in proportion to speed, and a wave that runs down whatever
// streams in it.
type airSystem struct {
	world *World
	heads *components.Heads
	clock *engine.Clock
}

const (
	lengthwise = 0.5  // the drag along a lock, relative to that across it
	slowFlap   = 4    // rad/s, the rate of the flutter in still air
	flapGain   = 4.5  // rad/s more for each m/s
	ripple     = 5.5  // rad, how far the wave at the tip lags that at the root
	lockLag    = 0.55 // rad, and how far each lock lags the last
)

func (*airSystem) Access() engine.Access {
	return engine.Access{Adds: []engine.Type{engine.TypeOf[components.Load]()}}
}

func (s *airSystem) Initialize(w *engine.World) error {
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	return nil
}

func (s *airSystem) Update(*engine.World) {
	for _, h := range s.world.hair {
		if head, ok := s.heads.Whole(h.hair.get().Entity()); ok && !head.Hair.Asleep {
			h.blow(&head, float32(s.clock.Step))
		}
	}
}

func (*airSystem) Finalize(*engine.World) {}

func (h *Hair) blow(head *components.Head, step float32) {
	m, d, n := &h.motion, &h.design, head.Hair.PerStrand
	wind := m.headwind.Mul(-d.windage)
	speed := m.headwind.Len()
	m.flap = float32(math.Mod(float64(m.flap+(slowFlap+flapGain*speed)*step), 2*math.Pi))
	lagSin, lagCos := f32.Sincos(-ripple / float32(n))
	for strand := range head.Roots {
		from := &head.Roots[strand].Position
		sin, cos := f32.Sincos(m.flap - lockLag*float32(strand))
		for i := strand * n; i < (strand+1)*n; i++ {
			end, motion, load := &head.Poses[i].End, &head.Motions[i], &head.Loads[i]
			// The wave turns the wind a little to each side.
			sin, cos = sin*lagCos+cos*lagSin, cos*lagCos-sin*lagSin
			veer := d.flutter * sin
			x, y, z := wind[0]-veer*wind[1]-motion.Velocity[0], wind[1]+veer*wind[0]-motion.Velocity[1], -motion.Velocity[2]
			dx, dy, dz := end[0]-from[0], end[1]-from[1], end[2]-from[2]
			along := (1 - lengthwise) * (x*dx + y*dy + z*dz) / (dx*dx + dy*dy + dz*dz + 1e-12)
			damping := d.drag * motion.Mass
			load.Force[0] += damping * (x - along*dx)
			load.Force[1] += damping * (y - along*dy)
			load.Force[2] += damping * (z - along*dz)
			load.Damping += damping
			from = end
		}
	}
}
