package tousle

import (
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Sizes beyond these are likelier to be in the wrong unit than to be meant.
const (
	oddScale       = 15    // times UnitsPerMetre, or that fraction of it: more than between a mouse and a giant
	largestLimb    = 2     // m, the least half size of a character's collider
	smallestLimb   = 0.002 // m, the greatest half size of one
	smallestProp   = 0.006 // m, the greatest half size of a collider of the world
	deepestBurial  = 2     // m, of a head in a collider of the world
	narrowestView  = 0.04  // m, the height of a picture at its target
	widestView     = 40    // m
	smallestInView = 0.01  // of a picture's height, for hair in a view that wide
)

// unitChecks records which checks of units are over. Each warns once in the life of a world.
type unitChecks struct{ head, limb, prop, camera bool }

// checkHeadUnits warns of a head whose scale, but for its known size, is far from UnitsPerMetre.
func (w *World) checkHeadUnits(head *vec.Mat4, size float32) {
	if w.checked.head {
		return
	}
	if scale, metre := head.Scale()/size, w.maps.Environment.UnitsPerMetre; scale > oddScale*metre || scale < metre/oddScale {
		w.checked.head = true
		w.warn(fmt.Sprintf("a head's matrix scales by %.3g, but Options.UnitsPerMetre is %.3g: set UnitsPerMetre to the "+
			"size of a metre in your world, and scale the matrix of an ordinary head by the same", scale, metre))
	}
}

// checkColliderUnits warns of a collider whose size, as the last step found it, suggests the wrong unit.
func (w *World) checkColliderUnits() {
	m := w.maps
	metre := m.Environment.UnitsPerMetre
	for _, e := range m.Roster.Colliders {
		if c := m.Travels.Get(e); !w.checked.prop && metre > oddScale && c != nil && c.Stepped {
			if _, most := halfSizes(&c.Shape); most < smallestProp*metre {
				w.checked.prop = true
				w.warn(fmt.Sprintf("a collider of the world is %.2g m across, as Options.UnitsPerMetre is %.3g: "+
					"give its size and place in your world's units, not in metres", 2*most/metre, metre))
			}
		}
	}
	for e, c := range m.EachCharacter {
		solids := m.Bodies.Get(e).Solids
		for i := range solids {
			switch least, most := halfSizes(&solids[i].Shape); {
			case solids[i].Shape.Kind == components.PlaneShape:
			case i < len(c.Colliders) && !w.checked.limb && (least > largestLimb || most < smallestLimb):
				w.checked.limb = true
				w.warn(fmt.Sprintf("a character's collider is %.2g m across: give its size in metres, and let the matrix "+
					"that carries it scale by Options.UnitsPerMetre, which is %.3g", 2*most, metre))
			case i >= len(c.Colliders) && !w.checked.prop && least > deepestBurial:
				if distance, _ := solids[i].Distance(vec.Vec3{}); distance < -deepestBurial {
					w.checked.prop = true
					w.warn(fmt.Sprintf("a head is %.2g m deep in a collider of the world, as Options.UnitsPerMetre is %.3g: "+
						"set that to the size of a metre in the collider's units", -distance, metre))
				}
			}
		}
	}
}

// halfSizes returns the least and the greatest half size of a shape's box.
func halfSizes(s *components.Shape) (least, most float32) {
	lo, hi := s.Bounds()
	half := hi.Mul(0.5).Sub(lo.Mul(0.5))
	return min(half[0], half[1], half[2]), max(half[0], half[1], half[2])
}

// checkCameraUnits warns if the first view of any hair is far too narrow or too wide to show it. Later views are not
// judged, since a game may zoom as it likes.
func (w *World) checkCameraUnits(v *Viewer) {
	if w.checked.camera {
		return
	}
	m := w.maps
	metre, height := m.Environment.UnitsPerMetre, float32(v.span())
	if v.Camera.FOV > 0 {
		height *= v.Camera.Target.Sub(v.Camera.Position).Len()
	}
	// A perspective camera's target is often one unit ahead, which says nothing in a world of metres.
	narrow := height < narrowestView*metre && (v.Camera.FOV == 0 || metre > oddScale)
	odd := narrow || height > widestView*metre
	detail := components.Detail{Viewers: []components.Viewer{v.component()}}
	for _, c := range m.EachCharacter {
		for _, e := range c.Hair {
			if memory := m.Memories.Get(e); memory != nil {
				pixels, seen := detail.Size(c.Head.Point(memory.Center), memory.Radius*c.Head.Scale())
				share := pixels / float32(v.Height)
				w.checked.camera, odd = true, odd && !(seen && share > smallestInView && share < 2)
			}
		}
	}
	if w.checked.camera && odd {
		w.warn(fmt.Sprintf("the camera's view is %.2g m high at its target, as Options.UnitsPerMetre is %.3g: give the camera "+
			"in your world's units, and set UnitsPerMetre to the size of a metre in them", height/metre, metre))
	}
}
