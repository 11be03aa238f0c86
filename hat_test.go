package tousle_test

import (
	"errors"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

var hatRoom = vec.Vec3{0.088, 0.103, 0.103} // 8 mm round the skull

// outOfHat returns how far the hair is outside a hat's room, counting each strand from its root until it is within
// 5 mm of the rim, and the number of strands that grow in the hat.
func outOfHat(strands [][]vec.Vec3, room components.Solid, rim float32) (most float64, held int) {
	height := func(p vec.Vec3) float32 {
		return room.Rotation.Conjugate().Rotate(p.Sub(room.Position))[1] - rim - 0.005
	}
	for _, strand := range strands {
		if height(strand[0]) > 0 {
			held++
		}
		for i := 0; i < len(strand) && height(strand[i]) > 0; i++ {
			distance, _ := room.Distance(strand[i])
			most = max(most, float64(distance))
		}
	}
	return most, held
}

func TestAHatHoldsTheHairUnderItAndLetsTheRestSwing(t *testing.T) {
	const rim = 0.02
	room := tousle.Ellipsoid(vec.Vec3{}, hatRoom)
	room.Rotation = vec.QuatRotate(-0.4, vec.Vec3{1, 0, 0}) // pushed back from the face
	for name, frame := range map[string]vec.Mat4{"in metres": vec.Ident4(), "mirrored, in centimetres": vec.Scale3D(-100, 100, 100)} {
		play := func(wear bool) (out, swing float64) {
			s := plainAir
			s.world.UnitsPerMetre = frame[5]
			r := newRig(t, s, frame)
			if wear {
				check(must(r.hero.AddCollider(tousle.Hat(room, rim))).SetTransform(frame))
			}
			r.play(within(frame, still), 0, 30) // the hat presses the hair down
			check(r.world.SetWind(vec.Vec3{6, 9, 0}))
			groomed := r.shape()
			for i := range 90 {
				head := frame.Mul4(dance(float64(i+1) * step))
				if wear {
					check(r.hero.Colliders()[1].SetTransform(head))
				}
				r.frame(head, step)
				most, held := outOfHat(r.strands(), room, rim)
				out, swing = max(out, most), max(swing, apart(r.shape(), groomed))
				if held < 10 {
					t.Fatalf("only %d strands grow in the hat", held)
				}
			}
			return out, swing
		}
		out, swing := play(true)
		atMost(t, name+": out of the hat, m", out, 0.002)
		atLeast(t, name+": swing of the free hair, m", swing, 0.1)
		out, _ = play(false)
		atLeast(t, name+": out of its room with no hat, m", out, 0.05)
	}
}

// The spikes stand straight out from the scalp, 10 cm through where the helmet goes.
func TestAHelmetGathersTheHairThatItIsPutOnAndLetsItGo(t *testing.T) {
	var spikes assets.Groom
	for i := range longGroom().Len() {
		root := longGroom().Strand(i)[0]
		spikes.Add(root, root.Add(root.Normalize().Mul(0.1)))
	}
	for name, room := range map[string]components.Solid{
		"round": tousle.Ellipsoid(vec.Vec3{}, hatRoom.Mul(1.1)), "square": tousle.Box(vec.Vec3{}, hatRoom),
	} {
		const rim = -1 // so that it is closed
		r := newRig(t, plainAir, vec.Ident4())
		check(r.hair.Remove())
		r.hair = must(r.hero.AddHair(&spikes, &tousle.HairOptions{Guides: 32}))
		groomed := r.shape()
		helmet := must(r.hero.AddCollider(tousle.Hat(room, rim)))
		r.play(still, 0, 90)
		out, _ := outOfHat(r.strands(), room, rim)
		atMost(t, name+": out of the helmet, m", out, 0.002)
		atMost(t, name+": stretch", stretch(r.world, r.hair), 1e-3)

		fresh := must(tousle.NewWorld(nil))
		t.Cleanup(fresh.Close)
		check(errors.Join(fresh.Restore(must(r.world.AppendSnapshot(nil))), fresh.Update(step), r.world.Update(step)))
		if must(fresh.Hash()) != must(r.world.Hash()) {
			t.Errorf("%s: it goes on otherwise after a snapshot", name)
		}

		check(helmet.Remove())
		r.play(still, 0, 300) // they quiver for seconds
		atMost(t, name+": mean distance from the groom once it is off, m", meanApart(r.shape(), groomed), 0.005)
	}
}
