package anatomy_test

import (
	"math"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// doll is a character made of simple shapes, with what should be found of it.
type doll struct {
	mesh.Model
	head          int // the bone
	center, radii vec.Vec3
	hand          int
	grip          vec.Vec3
}

func (d *doll) bone(name string, parent int, at vec.Vec3) int {
	d.Bones = append(d.Bones, mesh.Bone{Name: name, Parent: parent, Rest: vec.Translate3D(at[0], at[1], at[2])})
	return len(d.Bones) - 1
}

// lathe adds a part that a bone moves, from a point for each angle round Y and each share of the way up.
func (d *doll) lathe(name string, bone int, at func(sin, cos, up float32) vec.Vec3) {
	const around, rows = 16, 8
	first := uint32(len(d.Positions))
	for i := range uint32(around * (rows + 1)) {
		sin, cos := f32.Sincos(2 * math.Pi * float32(i%around) / around)
		d.Positions, d.PartOf = append(d.Positions, at(sin, cos, float32(i/around)/rows)), append(d.PartOf, int32(len(d.Parts)))
		d.Influences = append(d.Influences, mesh.Influence{Bones: [4]int32{int32(bone)}, Weights: [4]float32{1}})
		if a, b := first+i, first+i/around*around+(i+1)%around; i < around*rows {
			d.Indices = append(d.Indices, a, b, b+around, a, b+around, a+around)
		}
	}
	d.Parts = append(d.Parts, mesh.Part{Name: name, Bone: bone, Skinned: true})
}

// blob adds an ellipsoid, or a box.
func (d *doll) blob(name string, bone int, center, radii vec.Vec3, box bool) {
	d.lathe(name, bone, func(sin, cos, up float32) vec.Vec3 {
		y, ring := f32.Sincos(math.Pi * (up - 0.5))
		p := vec.Vec3{ring * sin, y, ring * cos}
		if box {
			p = vec.Vec3{sin, 0, cos}.Mul(ring / max(f32.Abs(sin), f32.Abs(cos))).Add(vec.Vec3{0, y, 0}).Mul(1 / max(ring, f32.Abs(y)))
		}
		return center.Add(vec.Vec3{p[0] * radii[0], p[1] * radii[1], p[2] * radii[2]})
	})
}

// build says how a biped is proportioned. Lengths are in metres.
type build struct {
	head, trunk vec.Vec3 // radii
	legs, neck  float32
	box         bool
	armsDown    bool
}

func builds() map[string]build {
	return map[string]build{
		"lifelike": {head: vec.Vec3{0.08, 0.11, 0.095}, trunk: vec.Vec3{0.18, 0.33, 0.11}, legs: 0.85, neck: 0.05},
		"brute":    {head: vec.Vec3{0.13, 0.15, 0.14}, trunk: vec.Vec3{0.45, 0.45, 0.28}, legs: 0.6, neck: -0.03, armsDown: true},
		"chibi":    {head: vec.Vec3{0.45, 0.42, 0.42}, trunk: vec.Vec3{0.2, 0.25, 0.16}, legs: 0.3, neck: -0.06},
		"blocky":   {head: vec.Vec3{0.25, 0.25, 0.25}, trunk: vec.Vec3{0.25, 0.375, 0.125}, legs: 0.75, box: true, armsDown: true},
		"wide":     {head: vec.Vec3{0.5, 0.3, 0.4}, trunk: vec.Vec3{0.22, 0.3, 0.2}, legs: 0.45, neck: 0.03, box: true},
	}
}

// The names that tools give to the hips, the chest, the neck, the head, its tip, an arm and a leg. A % is the side.
func namings() map[string]string {
	return map[string]string{
		"Mixamo":  "mixamorig:Hips,mixamorig:Spine2,mixamorig:Neck,mixamorig:Head,mixamorig:HeadTop_End,mixamorig:%Arm,mixamorig:%UpLeg,Left,Right",
		"Unreal":  "pelvis,spine_03,neck_01,head,head_end,upperarm_%,thigh_%,l,r",
		"3ds Max": "AxeMan Pelvis,AxeMan Spine,AxeMan Neck,AxeMan Head,AxeMan HeadNub,AxeMan % UpperArm,AxeMan % Thigh,L,R",
		"MMD":     "下半身,上半身,首,頭,頭先,%腕,%足,左,右",
		"Rigify":  "DEF-spine,DEF-spine.003,DEF-spine.004,DEF-spine.006,DEF-forehead,DEF-upper_arm.%,DEF-thigh.%,L,R",
		"Blender": "Bone,Bone.001,Bone.002,Bone.003,Bone.004,Bone.00%,Bone.01%,5,6",
	}
}

func newBiped(b build, naming string) *doll {
	d, names := &doll{radii: b.head}, strings.Split(naming, ",")
	d.Source.Format = "glb"
	shoulders := b.legs + 2*b.trunk[1]
	hips := d.bone(names[0], -1, vec.Vec3{0, b.legs, 0})
	chest := d.bone(names[1], hips, vec.Vec3{0, b.legs + b.trunk[1], 0})
	neck := d.bone(names[2], chest, vec.Vec3{0, shoulders, 0})
	d.center = vec.Vec3{0, shoulders + b.neck + b.head[1], 0}
	d.head = d.bone(names[3], neck, vec.Vec3{0, shoulders + b.neck, 0})
	d.bone(names[4], d.head, d.center.Add(vec.Vec3{0, b.head[1], 0}))
	d.blob("", chest, d.Bones[chest].Rest.Col(3), b.trunk, b.box)
	d.blob("", neck, vec.Vec3{0, shoulders, 0}, vec.Vec3{b.trunk[2] / 2.5, b.neck + 0.08, b.trunk[2] / 2.5}, false)
	d.blob("", d.head, d.center, b.head, b.box)
	d.blob("", d.head, d.center.Add(vec.Vec3{0, -b.head[1] / 4, b.head[2]}), b.head.Mul(0.15), false) // the nose
	for i, side := range []float32{1, -1} {
		named := func(name string) string { return strings.Replace(name, "%", names[7+i], 1) }
		thick, long := b.trunk[0]/3.5, b.trunk[1]*0.9
		at, radii := vec.Vec3{side * (b.trunk[0]*0.6 + long), shoulders - 0.4*b.trunk[1], 0}, vec.Vec3{long, thick, thick}
		if b.armsDown {
			at, radii = vec.Vec3{side * (b.trunk[0] + thick), shoulders - 1.1*long, 0}, vec.Vec3{thick, long, thick}
		}
		d.hand, d.grip = d.bone(named(names[5]), chest, at), at.Add(vec.Vec3{side * radii[0], 0, 0})
		d.blob("", d.hand, at, radii, b.box)
		at, radii = vec.Vec3{side * b.trunk[0] / 2, b.legs * 0.6, 0}, vec.Vec3{b.trunk[0] / 2.6, b.legs * 0.6, b.trunk[2] / 1.6}
		if b.box { // the legs touch
			radii[0] = b.trunk[0] / 2
		}
		leg := d.bone(named(names[6]), hips, at)
		d.blob("", leg, at, radii, b.box)
		d.blob("", leg, vec.Vec3{at[0], 0.04, radii[2]}, vec.Vec3{radii[0], 0.04, 1.8 * radii[2]}, b.box)
	}
	return d
}

// above returns the point over the skull's centre by so many of its radii.
func (d *doll) above(radii float32) vec.Vec3 { return d.center.Add(vec.Vec3{0, radii * d.radii[1], 0}) }

// extras add what stylised characters wear and hold, with the name that is given for it, if any.
func extras() map[string]func(d *doll, name func(string) string) {
	hat := func(called string, profile func(up float32) (radius, height float32)) func(*doll, func(string) string) {
		return func(d *doll, name func(string) string) {
			d.lathe(name(called), d.head, func(sin, cos, up float32) vec.Vec3 {
				radius, height := profile(up)
				return d.above(height).Add(vec.Vec3{sin * radius * d.radii[0], 0, cos * radius * d.radii[2]})
			})
		}
	}
	return map[string]func(*doll, func(string) string){
		"nothing": func(*doll, func(string) string) {},
		"a pointed hat": hat("WitchHat", func(up float32) (float32, float32) {
			return max(1.5*(1-up), 2.4-12*up), 0.4 + 3*max(up-0.125, 0)
		}),
		"a top hat": hat("Top_Hat", func(up float32) (float32, float32) {
			return min(max(1.15, 1.8-6*up), 9.2*(1-up)), 0.6 + 2.6*f32.Clamp(up-0.125, 0, 0.75)
		}),
		"a bun": func(d *doll, name func(string) string) {
			d.blob("", d.bone(name("Head_Bun"), d.head, d.above(1)), d.above(1.4), vec.Vec3{0.5, 0.5, 0.5}.Mul(min(d.radii[0], d.radii[1])), false)
		},
		"ears and an antenna": func(d *doll, name func(string) string) {
			d.blob("", d.bone(name("antenna"), d.head, d.above(1)), d.above(1.7), vec.Vec3{0.12, 0.8, 0.12}.Mul(d.radii[1]), false)
			for _, side := range []float32{1, -1} {
				at := d.above(0.8).Add(vec.Vec3{side * d.radii[0], 0, 0})
				d.blob("", d.bone(name("Ear"), d.head, at), at, vec.Vec3{0.5, 0.5, 0.1}.Mul(d.radii[1]), false)
			}
		},
		"a great hammer": func(d *doll, name func(string) string) {
			top := d.above(1.5)[1]
			d.blob(name("Hammer"), d.hand, vec.Vec3{d.grip[0], top / 2, 0.2}, vec.Vec3{0.02, top / 2, 0.02}, true)
			d.blob(name("Hammer_Head"), d.hand, vec.Vec3{d.grip[0], top, 0.2}, vec.Vec3{0.14, 0.14, 0.3}, true)
		},
		"a tail": func(d *doll, name func(string) string) {
			d.blob("", d.bone(name("Tail"), 0, vec.Vec3{}), vec.Vec3{0, 0.15, -0.55}, vec.Vec3{0.07, 0.12, 0.45}, false)
		},
	}
}

// newAnimal returns a body on some pairs of legs, with its head raised by neck and a bushy tail.
func newAnimal(pairs int, legs, neck float32, named bool) *doll {
	name := func(name string) string {
		if named {
			return name
		}
		return ""
	}
	d := &doll{center: vec.Vec3{0, legs + 0.3 + neck, 0.7}, radii: vec.Vec3{0.14, 0.14, 0.16}}
	d.Source.Format = "glb"
	spine := d.bone(name("Spine"), -1, vec.Vec3{0, legs, 0})
	d.blob("", spine, vec.Vec3{0, legs + 0.1, 0}, vec.Vec3{0.2, 0.2, 0.6}, false)
	d.blob("", spine, vec.Vec3{0, legs + 0.2 + neck/2, 0.58}, vec.Vec3{0.07, 0.1 + neck/2, 0.1}, true)
	d.blob("", d.bone(name("Tail"), spine, vec.Vec3{}), vec.Vec3{0, legs + 0.15, -0.8}, vec.Vec3{0.1, 0.1, 0.3}, false)
	d.head = d.bone(name("Head"), spine, d.center)
	d.blob("", d.head, d.center, d.radii, false)
	d.blob("", d.head, d.center.Add(vec.Vec3{0, -0.04, 0.18}), vec.Vec3{0.05, 0.05, 0.12}, false)
	for i := range 2 * pairs {
		at := vec.Vec3{0.13 * float32(1-i%2*2), legs / 2, 0.8*float32(i/2)/float32(max(pairs-1, 1)) - 0.4}
		d.blob("", d.bone(name([]string{"Leg.L", "Leg.R"}[i%2]), spine, at), at, vec.Vec3{0.05, legs / 2, 0.05}, true)
	}
	return d
}

// static takes the skeleton away.
func (d *doll) static() { d.Bones, d.Influences, d.head = nil, nil, -1 }

// rigid makes each part ride on its bone.
func (d *doll) rigid() {
	d.Parts = slices.Clone(d.Parts)
	for i := range d.Parts {
		d.Parts[i].Skinned = false
	}
}

// export moves the doll as another tool's unit and axes would.
func (d *doll) export(by vec.Mat4) {
	d.Transform(by)
	d.center, d.radii = by.Point(d.center), d.radii.Mul(by.Scale())
}
