package render

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/locks"
)

const minSides, maxSides = 3, 32

// Geometry is hair as plain triangles in world space, for a game's own renderer.
type Geometry struct {
	Positions []vec.Vec3
	Normals   []vec.Vec3
	Tangents  []vec.Vec3   // along the hair, towards its tip
	UVs       [][2]float32 // across or around a lock from 0 to 1, and from 0 at its root to 1 at its tip
	Colors    []vec.Vec3   // linear RGB, unlit
	Indices   []uint32     // triangles, counter-clockwise about their normals
}

// Reset empties g and keeps its memory.
func (g *Geometry) Reset() {
	*g = Geometry{g.Positions[:0], g.Normals[:0], g.Tangents[:0], g.UVs[:0], g.Colors[:0], g.Indices[:0]}
}

// AppendRibbons appends a head of hair to g as strips that face the camera, as it was after the last Render stage.
// Each strip is a lock of fibres. Quality and [components.Drawn.Detail] set how many there are. The system needs no size.
func (s *System) AppendRibbons(g *Geometry, hair engine.Entity) error {
	return s.appendHair(g, hair, 1)
}

// AppendTubes is [System.AppendRibbons] with tubes of 3 to 32 sides, which look right from any camera.
func (s *System) AppendTubes(g *Geometry, hair engine.Entity, sides int) error {
	if sides < minSides || sides > maxSides {
		return fmt.Errorf("render: a tube has %d to %d sides, not %d", minSides, maxSides, sides)
	}
	return s.appendHair(g, hair, sides)
}

func (s *System) appendHair(g *Geometry, hair engine.Entity, sides int) error {
	if g == nil {
		return errors.New("render: the Geometry is nil")
	}
	if s.space.Picture == nil {
		return errors.New("render: the system has not run: add it to a schedule and draw a frame first")
	}
	if err := cmp.Or(s.Camera.check(), s.Quality.check()); err != nil {
		return err
	}
	in, ok := s.heads.Read(hair)
	if !ok {
		return fmt.Errorf("render: %v is not a head of hair that has been through the Render stage", hair)
	}
	head := s.hair.PoseWhole(&in, s.Quality.level().hair)
	if head == nil {
		return nil
	}
	var ring [maxSides + 1][2]float32
	for i := range sides + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / float64(sides))
		ring[i] = [2]float32{float32(cos), float32(sin)}
	}
	ribbons, points := head.Size()
	for i := range ribbons {
		g.appendLock(head.Ribbon(i), points, &in.Drawn.Transform, &s.Camera, ring[:sides+1])
	}
	return nil
}

// appendLock appends a tube through the points of a ring, or a strip if the ring has only two.
func (g *Geometry) appendLock(lock locks.Ribbon, points int, transform *vec.Mat4, camera *Camera, ring [][2]float32) {
	scale, around := transform.Col(1).Len(), uint32(len(ring))
	toEye, normal := camera.Position.Sub(camera.Target), vec.Vec3{}
	for j := range points {
		before, _, _ := lock.At(max(j-1, 0))
		after, _, _ := lock.At(min(j+1, points-1))
		centre, radius, color := lock.At(j)
		centre, radius = transform.Point(centre), radius*scale
		tangent := transform.Direction(after.Sub(before)).Normalize()
		if camera.FOV > 0 {
			toEye = camera.Position.Sub(centre)
		}
		if around == 2 {
			normal = toEye
		}
		// A tube carries its normal along without twist.
		if normal = normal.Sub(tangent.Mul(normal.Dot(tangent))).Normalize(); normal == (vec.Vec3{}) {
			normal = tangent.Perpendicular()
		}
		side := tangent.Cross(normal)
		for i, at := range ring {
			out := normal.Mul(at[0]).Add(side.Mul(at[1]))
			offset := out
			if around == 2 {
				offset = side.Mul(float32(2*i - 1))
			}
			if v := uint32(len(g.Positions)); i > 0 && j > 0 {
				g.Indices = append(g.Indices, v-around-1, v-around, v-1, v-around, v, v-1)
			}
			g.Positions, g.Normals, g.Tangents = append(g.Positions, centre.Add(offset.Mul(radius))), append(g.Normals, out), append(g.Tangents, tangent)
			g.UVs, g.Colors = append(g.UVs, [2]float32{float32(i) / float32(around-1), float32(j) / float32(points-1)}), append(g.Colors, color)
		}
	}
}
