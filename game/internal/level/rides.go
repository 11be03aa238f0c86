package level

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/compute/f32"
)

const (
	tableSpin     = 2.6 // rad/s
	lanternRadius = 0.15
	barHeight     = 1.42
)

func (l *Level) addTrampoline(at vec.Vec3) {
	const radius, height = 1.05, 0.16
	b := shapes.New()
	b.Drum(at, radius, height, 24, shapes.RGB(0x39406b), shapes.RGB(0x4a55a0))
	b.Hoop(shapes.At(at.Add(up(height-0.03))), radius, 0.085, 24, shapes.RGB(0xffc857))
	l.add(b)
	l.addPlatform(at, radius, walker.Floor{Height: height, Bounce: 4.4})
	l.Signs[Trampoline] = Sign{"Trampoline", at, radius, 0.5}
}

func (l *Level) addTurntable(at vec.Vec3) {
	const radius, height, wedges = 1.1, 0.14, 24
	b, colors := shapes.New(), []vec.Vec3{shapes.RGB(0xf0785a), shapes.RGB(0xfff4e2)}
	for i := range wedges {
		from, to := f32.Turn*float32(i)/wedges, f32.Turn*float32(i+1)/wedges
		b.Face(colors[i/2%2], up(height), shapes.Polar(from, radius, height), shapes.Polar(to, radius, height))
	}
	b.Hoop(shapes.At(up(height/2)), radius, height*0.62, wedges, shapes.RGB(0x2fa8a0))
	l.table = l.add(b)
	l.addPlatform(at, radius, walker.Floor{Height: height, Spin: tableSpin, Axis: at})
	l.Signs[Turntable] = Sign{"Turntable", at, radius, 0.5}
}

// addSteps puts out stones to jump up and off.
func (l *Level) addSteps() {
	b := shapes.New()
	for i := range 3 {
		at, height := shapes.Polar(5.55-0.27*float32(i), 4.3, 0), 0.4*float32(i+1)
		b.Drum(at, 0.48, height, 14, shapes.RGB(0xc9bdd6), shapes.RGB(0xf0e2cf))
		l.addPlatform(at, 0.48, walker.Floor{Height: height})
	}
	l.add(b)
}

// addGate stands two posts astride the path at an angle, and returns their feet.
func (l *Level) addGate(b *shapes.Builder, angle, height float32, color vec.Vec3) (inner, outer vec.Vec3) {
	inner, outer = shapes.Polar(angle, PathRadius-0.8, 0), shapes.Polar(angle, PathRadius+0.8, 0)
	for _, foot := range []vec.Vec3{inner, outer} {
		b.Drum(foot, 0.1, 0.2, 8, shapes.RGB(0x4a4458), shapes.RGB(0x4a4458))
		b.Rod(foot, foot.Add(up(height)), 0.065, 0.055, 8, color)
		l.addPole(foot, foot.Add(up(height)), 0.06)
		l.addPost(foot, 0.05)
	}
	return inner, outer
}

func (l *Level) addLowBar(angle float32) {
	b, cream, red := shapes.New(), shapes.RGB(0xfff4e2), shapes.RGB(0xe2543f)
	inner, outer := l.addGate(b, angle, barHeight+0.2, cream)
	inner, outer = inner.Add(up(barHeight)), outer.Add(up(barHeight))
	for i := range 7 {
		b.Rod(inner.Lerp(outer, float32(i)/7), inner.Lerp(outer, float32(i+1)/7), 0.045, 0.045, 8, []vec.Vec3{red, cream}[i%2])
	}
	b.Ball(inner.Add(up(0.25)), even(0.09), 8, red, red)
	b.Ball(outer.Add(up(0.25)), even(0.09), 8, red, red)
	l.add(b)
	l.addPole(inner, outer, 0.045)
	l.blocks = append(l.blocks, block{from: inner, to: outer, radius: 0.03, bottom: barHeight - 0.05, top: barHeight + 0.05})
	l.Signs[LowBar] = Sign{"Low bar", shapes.Polar(angle, PathRadius, 0), 0.45, barHeight + 0.35}
}

// lantern is a pendulum.
type lantern struct {
	hook       vec.Vec3
	length     float32
	velocity   vec.Vec3
	mesh, prop int
}

// addArches spans the path with three arches, whose lanterns hang at the height of a head.
func (l *Level) addArches(angle float32) {
	const height = 2.6
	red := shapes.RGB(0xe2543f)
	for i := range 3 {
		b, a := shapes.New(), angle+0.2*float32(i-1)
		inner, outer := l.addGate(b, a, height, red)
		top := inner.Lerp(outer, 0.5).Add(up(height))
		b.Box(vec.Rigid(top, shapes.Yaw(a)), vec.Vec3{0.06, 0.06, 1.1}, red)
		b.Box(vec.Rigid(top.Add(up(0.085)), shapes.Yaw(a)), vec.Vec3{0.1, 0.025, 1.2}, shapes.RGB(0x4a4458))
		l.add(b)
		for k, side := range []float32{-1, 1} {
			hook := top.Add(shapes.Polar(a, side*(0.24+0.12*float32((i+k)%2)), 0))
			l.addLantern(hook, 1.05+0.14*float32((i+k)%2), []uint32{0xffc857, 0xffe9c4, 0xff9d76}[(i+2*k)%3])
		}
	}
	l.Signs[Lanterns] = Sign{"Lanterns", shapes.Polar(angle, PathRadius, 0), 0.8, height + 0.4}
}

func (l *Level) addLantern(hook vec.Vec3, length float32, paper uint32) {
	b, dark := shapes.New(), shapes.RGB(0x4a4458)
	b.Ball(vec.Vec3{}, even(lanternRadius), 12, shapes.RGB(paper).Mul(2.2), shapes.RGB(paper).Mul(1.2))
	b.Rod(up(lanternRadius-0.02), up(lanternRadius+0.03), 0.055, 0.02, 6, dark)
	b.Rod(up(lanternRadius), up(length), 0.006, 0.006, 3, dark)
	l.lanterns = append(l.lanterns, lantern{hook: hook, length: length, mesh: l.add(b), prop: len(l.Props)})
	l.Props = append(l.Props, Prop{components.Shape{Radii: even(lanternRadius)}, hook.Sub(up(length)), vec.QuatIdent()})
}

func (l *Level) swing(n *lantern, dt float32, air Air, heads []vec.Vec3) {
	const reach = lanternRadius + 0.125 // leaves room for hair between the lantern and the skull
	prop := &l.Props[n.prop]
	if before := prop.Position; dt > 0 {
		n.velocity = n.velocity.Lerp(air(before), f32.Ease(0.6, dt)).Sub(up(9.81 * dt))
		at := before.Add(n.velocity.Mul(dt))
		for _, head := range heads {
			if d := at.Sub(head); d.Len() < reach {
				at = head.Add(outward(d).Mul(reach))
			}
		}
		prop.Position = n.hook.Add(outward(at.Sub(n.hook)).Mul(n.length))
		moved := prop.Position.Sub(before)
		n.velocity = moved.Normalize().Mul(min(moved.Len()/dt, 3))
	}
	l.Meshes[n.mesh].Transform = shapes.Along(prop.Position, n.hook.Sub(prop.Position))
}
