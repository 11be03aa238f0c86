package figure

import (
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

type bone uint8

// The bones. Those of the right limbs follow those of the left, in the same order.
const (
	pelvis bone = iota
	spine
	chest
	neck
	head
	upperArm
	forearm
	hand
	thigh
	shin
	foot
	toes
	limbBones = toes + 1 - upperArm
	bones     = upperArm + 2*limbBones
)

// The bind pose, in metres. The arms are held out at armAngle from the vertical.
const (
	shoulderX, shoulderY, shoulderZ = 0.131, 1.284, -0.020
	upperArmLength, forearmLength   = 0.250, 0.220
	armAngle, armSin, armCos        = 0.5, 0.47942554, 0.87758256
	hipX, hipY, kneeY, ankleY       = 0.078, 0.870, 0.475, 0.080
	heelZ, ballZ                    = -0.040, 0.100
)

// of returns the left limb's bone b for side 0, and its twin for side 1.
func (b bone) of(side int) bone { return b + bone(side)*limbBones }

// joint returns where a bone starts in the bind pose.
func (b bone) joint() vec.Vec3 {
	if b >= upperArm.of(1) {
		p := (b - limbBones).joint()
		return vec.Vec3{-p[0], p[1], p[2]}
	}
	const reach = upperArmLength + forearmLength
	return [...]vec.Vec3{
		pelvis: {0, 0.92, -0.01}, spine: {0, 1.02, -0.015}, chest: {0, 1.13, -0.02}, neck: {0, 1.35, -0.022}, head: {0, HeadHeight - 0.07, -0.010},
		upperArm: {shoulderX, shoulderY, shoulderZ},
		forearm:  {shoulderX + upperArmLength*armSin, shoulderY - upperArmLength*armCos, shoulderZ},
		hand:     {shoulderX + reach*armSin, shoulderY - reach*armCos, shoulderZ},
		thigh:    {hipX, hipY, 0}, shin: {hipX, kneeY, 0}, foot: {hipX, ankleY, 0}, toes: {hipX, 0, ballZ},
	}[b]
}

// pose places each bone in figure space.
type pose struct {
	build     Build
	joints    [bones]vec.Vec3
	rotations [bones]vec.Quat // from the bind pose
	solids    []components.Solid
	bound     []components.Solid // in the bind pose
}

// carry returns where a bone takes a point of the bind pose.
func (p *pose) carry(b bone, at vec.Vec3) vec.Vec3 {
	return p.joints[b].Add(p.rotations[b].Rotate(at.Sub(p.bindJoint(b))))
}

// bindJoint returns where a bone of the pose's build starts in the bind pose.
func (p *pose) bindJoint(b bone) vec.Vec3 { return b.joint().Add(p.build.jointShift(b)) }

func (p *pose) matrix(b bone) vec.Mat4 { return vec.Rigid(p.carry(b, vec.Vec3{}), p.rotations[b]) }

// attach hangs a bone on its parent, turned relative to it.
func (p *pose) attach(b, parent bone, turn vec.Quat) {
	p.joints[b], p.rotations[b] = p.carry(parent, p.bindJoint(b)), p.rotations[parent].Mul(turn)
}

// reach bends a leg to put its ankle at a point, or as near as it goes, with the knee towards a direction.
func (p *pose) reach(side int, ankle, forward vec.Vec3) {
	const length = hipY - kneeY // of the thigh, and of the shin
	hip := p.carry(pelvis, thigh.of(side).joint())
	half := min(ankle.Sub(hip).Len()/2, length)
	along := ankle.Sub(hip).Normalize()
	hinge := forward.Cross(along).Normalize()
	knee := hip.Add(along.Mul(half)).Add(along.Cross(hinge).Mul(f32.Sqrt(length*length - half*half)))
	ends := [3]vec.Vec3{hip, knee, hip.Add(along.Mul(2 * half))}
	for i, b := range [2]bone{thigh.of(side), shin.of(side)} {
		y := ends[i].Sub(ends[i+1]).Normalize()
		z := hinge.Cross(y)
		p.joints[b], p.rotations[b] = ends[i], vec.Mat4{4: y[0], 5: y[1], 6: y[2], 8: z[0], 9: z[1], 10: z[2]}.Rotation()
	}
	p.joints[foot.of(side)] = ends[2]
}

// restingArm is the angle from the vertical of the arms of styles.Bust, in radians.
const restingArm = 0.17

func (p *pose) placeColliders() {
	owners := [...]bone{head, head, neck, chest, chest, chest, upperArm, upperArm.of(1)}
	if p.bound == nil {
		p.bound = p.build.bust()
		p.solids = slices.Clone(p.bound)
		for i, b := range owners {
			s := &p.bound[i]
			s.Position[1] += HeadHeight
			if b >= upperArm {
				lift := euler(0, 0, (armAngle-restingArm)*b.joint()[0]/shoulderX)
				s.Position, s.Rotation = p.bindJoint(b).Add(lift.Rotate(s.Position.Sub(p.bindJoint(b)))), lift.Mul(s.Rotation)
			}
		}
	}
	for i, b := range owners {
		s := &p.solids[i]
		s.Position, s.Rotation = p.carry(b, p.bound[i].Position), p.rotations[b].Mul(p.bound[i].Rotation).Normalize()
		s.PositionBefore, s.RotationBefore = s.Position, s.Rotation
	}
}

// influence names the bones that move a vertex, the strongest first.
type influence struct {
	bone  [4]bone
	share [4]float32
}

// weigh shares a point of the bind pose among the bones.
func weigh(at vec.Vec3) influence {
	p, side := point{f32.Abs(at[0]), at[1], at[2]}, 0
	if at[0] < 0 {
		side = 1
	}
	var w [bones]float32
	pass := func(from, to bone, share float32) { w[to] += w[from] * share; w[from] *= 1 - share }
	w[pelvis] = 1
	q := alongArm(p)
	if p.y > 0.6 {
		// The armpit is sharp, and the top of the shoulder gradual.
		pass(pelvis, upperArm.of(side), f32.Lerp(f32.Smooth(-0.062, -0.045, q.x), f32.Smooth(0.07, 0.175, p.x), f32.Smooth(-0.10, -0.04, q.y)))
	}
	pass(upperArm.of(side), forearm.of(side), f32.Smooth(0.035, -0.035, q.y+upperArmLength))
	pass(forearm.of(side), hand.of(side), f32.Smooth(0.02, -0.02, q.y+upperArmLength+forearmLength))
	pass(pelvis, thigh.of(side), f32.Smooth(0.93, 0.78, p.y-0.35*p.x+0.02))
	pass(thigh.of(side), thigh.of(1-side), 0.5*f32.Smooth(0.03, 0, p.x)*f32.Smooth(0.70, 0.78, p.y))
	pass(thigh.of(side), shin.of(side), f32.Smooth(0.05, -0.05, p.y-kneeY))
	pass(shin.of(side), foot.of(side), f32.Smooth(0.125, 0.07, p.y))
	pass(foot.of(side), toes.of(side), f32.Smooth(ballZ-0.02, ballZ+0.015, p.z))
	pass(pelvis, spine, f32.Smooth(0.95, 1.07, p.y))
	pass(spine, chest, f32.Smooth(1.06, 1.17, p.y))
	pass(chest, neck, f32.Smooth(1.32, 1.38, p.y+0.2*p.z)*f32.Smooth(0.085, 0.05, p.x*f32.Smooth(1.42, 1.38, p.y)))
	// The border of the head slopes from under the chin up to the nape.
	pass(neck, head, f32.Smooth(HeadHeight-0.135, HeadHeight-0.095, p.y+0.62*f32.Clamp(p.z, -0.045, 0.07)))

	var out influence
	var sum float32
	for k := range out.bone {
		for b, share := range w {
			if share > max(out.share[k], 0.004) {
				out.bone[k], out.share[k] = bone(b), share
			}
		}
		w[out.bone[k]], sum = 0, sum+out.share[k]
	}
	for k := range out.share {
		out.share[k] /= sum
	}
	return out
}
