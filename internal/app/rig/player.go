package rig

import (
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

const fadeTime = 0.3 // s, from one animation to the next

// track is an animation that is playing. Clip -1 is the rest pose.
type track struct {
	clip   int
	time   float64 // s
	weight float32
}

// player fades between animations. Each keeps a weight, so a change in the middle of a fade makes no jump.
type player struct {
	rig             *Rig
	tracks          []track // the rest pose, then each clip
	current         int     // the clip that is fading in
	idle, walk, run int
}

func newPlayer(r *Rig) player {
	p := player{rig: r, current: r.clip, idle: r.clipLike("idle", "stand", "survey", "breath"), walk: r.clipLike("walk", "run"), run: r.clipLike("run", "walk")}
	if p.walk < 0 {
		p.walk, p.run = r.clip, r.clip
	}
	for clip := -1; clip < len(r.Clips); clip++ {
		p.tracks = append(p.tracks, track{clip: clip})
	}
	p.tracks[p.current+1].weight = 1
	return p
}

func (p *player) advance(dt float64) {
	for i := range p.tracks {
		t, change := &p.tracks[i], float32(dt/fadeTime)
		if t.clip != p.current {
			change = -change
		}
		if t.time, t.weight = t.time+dt, f32.Clamp(t.weight+change, 0, 1); t.weight == 0 {
			t.time = 0
		}
	}
}

// pose blends the animations, and returns how far they have carried the body in upright space.
func (p *player) pose(pose *mesh.Pose) (travel vec.Vec3) {
	var total float32
	for _, t := range p.tracks {
		if t.weight == 0 {
			continue
		}
		eased := f32.Smooth(0, 1, t.weight)
		if total == 0 {
			pose.Play(t.clip, t.time)
		} else {
			pose.Blend(t.clip, t.time, eased/(total+eased))
		}
		total += eased
		travel = travel.Lerp(p.rig.travel(t.clip, t.time), eased/total)
	}
	return travel
}

// measureStrides finds the animations that walk away from the origin, and would jump back each time they repeat.
// They are played on the spot, as it is the game that moves the character.
func (r *Rig) measureStrides() {
	r.strides = make([]vec.Vec3, len(r.Clips))
	trunk, pose := r.trunk(), r.model.NewPose()
	for clip := 0; clip < len(r.strides) && trunk >= 0; clip++ {
		pose.Play(clip, 0)
		start := pose.Bones[trunk].Col(3)
		pose.Play(clip, float64(r.model.Animations[clip].Duration))
		stride := r.Upright.Direction(pose.Bones[trunk].Col(3).Sub(start))
		if stride[1] = 0; stride.Finite() && stride.Len() > 0.1*r.Max[1] {
			r.strides[clip] = stride
		}
	}
	if r.clip >= 0 && r.strides[r.clip] != (vec.Vec3{}) {
		r.Notes = append(r.Notes, fmt.Sprintf("the animation %q travels %.2g m, and is played on the spot", r.Clips[r.clip], r.strides[r.clip].Len()))
	}
}

// trunk returns the bone that carries the body over the ground: the lowest in the skeleton that most of the
// vertices hang from, with the head. It is -1 if there are no bones.
func (r *Rig) trunk() int {
	bones, carried := r.model.Bones, make([]int, len(r.model.Bones))
	for _, in := range r.model.Influences {
		carried[in.Bones[0]]++
	}
	for i, bone := range slices.Backward(bones) {
		if bone.Parent >= 0 {
			carried[bone.Parent] += carried[i]
		}
	}
	bone := r.HeadBone
	for bone >= 0 && bones[bone].Parent >= 0 && carried[bone] < len(r.model.Influences)*3/4 {
		bone = bones[bone].Parent
	}
	return bone
}

// travel returns the part of its stride that an animation has covered at a time in seconds.
func (r *Rig) travel(clip int, time float64) vec.Vec3 {
	if clip < 0 || r.strides[clip] == (vec.Vec3{}) {
		return vec.Vec3{}
	}
	duration := float64(r.model.Animations[clip].Duration)
	if time > duration {
		time -= duration * math.Floor(time/duration)
	}
	return r.strides[clip].Mul(float32(time / duration))
}

// Play fades to an animation, named as in [Options].
func (a *Actor) Play(name string) error {
	clip, err := a.rig.findClip(name)
	if err == nil {
		a.player.current = clip
	}
	return err
}

// Playing returns the index in Rig.Clips of the animation that is playing or fading in, or -1.
func (a *Actor) Playing() int { return a.player.current }

// Move fades to the animation that suits a speed in m/s: an idle, a walk or a run, as far as their names tell.
func (a *Actor) Move(speed float32) {
	switch p := &a.player; {
	case speed > 2.2:
		p.current = p.run
	case speed > 0.1:
		p.current = p.walk
	default:
		p.current = p.idle
	}
}
