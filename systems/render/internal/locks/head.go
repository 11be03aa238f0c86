// Package locks turns the guides of a head of hair into lit ribbons.
//
// A binding chooses the ribbons and their guides whenever the groom or its styling changes, and holds their
// groomed shape. Cuts and coarser levels of detail are resampled from that.
// In each frame, a [Pass] picks a level of detail for each head and runs the stages in order.
package locks

import (
	"math"
	"slices"
	"sync"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
	"github.com/tousle/tousle/systems/render/internal/view"
)

const (
	fewestRibbons = 120
	narrowest     = 1.3  // samples across a ribbon, below which there are fewer; more for each sample of a pixel
	fullyDrawn    = 400  // pixels across the hair, from which a viewer thins nothing
	fewestCells   = 10   // along each side of the volume
	fadeBand      = 0.25 // of the ribbons on show are fading in or out
	unseen        = 0.15 // pixels, by which a ribbon may stray from its curve
	shadowMargin  = 2    // m of head space: hair this far outside the picture can still cast a shadow into it
)

// Detail is how finely hair is drawn at its closest.
type Detail struct {
	Fibres    int     // in a ribbon, at least
	Load      float32 // the most points for each fibre: curls need more in a ribbon, and so get fewer ribbons of more fibres
	Skip      float32 // the share of the fibres that is left out, of hair that is thick enough to hide the loss
	Tolerance float32 // m, how far a ribbon's straight pieces may stray from its curve
	Points    int     // the most in a ribbon
	Cells     int     // along each side of the volume that shades a head of hair
	// Gatherings is how often scattered light is carried through that volume. Each takes it about one lock further.
	Gatherings int
}

// points returns how many a ribbon needs, given its length in metres, its curvature, and a tolerance.
func (d *Detail) points(length, bend, tolerance float32) int {
	return 1 + int(f32.Clamp(length*f32.Sqrt(bend/(8*tolerance)), 2, float32(d.Points-1)))
}

// scene is what all heads of a frame share.
type scene struct {
	*view.Space
	Detail Detail
}

// scratch is one worker's memory.
type scratch struct {
	bones    kernel.BonesArgs
	pose     kernel.PoseArgs
	shade    kernel.ShadeArgs
	sweeper  sweeper
	curve    []vec.Vec3
	stations []kernel.Station
}

// Head draws one head of hair and keeps what it can between frames.
type Head struct {
	*binding // own, or a shared one
	own      binding
	edition  edition
	cut      haircut
	palette  palette
	color    vec.Vec3 // the mean of the roots
	moved    scalp    // for roots that are not where the binding has them
	covered  *scalp   // that or the binding's

	stations         []kernel.Station // those of this frame
	sampled, painted progress

	in      view.Head
	scene   *scene
	visible bool
	centre  vec.Vec3 // in view space, with reach the sphere that the hair cannot leave
	reach   float32
	scale   float32 // metres of view space per metre of head space

	share        float32 // of the ribbons are on show
	shown        int     // ribbons
	cellSide     float32
	undercoat    float32 // how far the scalp takes the colour of the roots
	sampledShade bool    // its shadow is one of the picture's Shades

	viewToHead, viewToVolume vec.Mat4
	axes                     [3]vec.Vec3 // the light's axes, in head space
	rounds                   []kernel.Round
	others                   []*components.Solid

	*workspace
}

// workspace is the memory that a head's frames are worked out in. That of removed hair goes to the next that is added.
type workspace struct {
	lanes  []kernel.Ribbons // for each batch
	rest   []kernel.Rest    // unless the binding's will do
	bones  []kernel.Bone
	posed  []kernel.Posed
	boxes  [][2]vec.Vec3 // for each job of the last stage that has bounds
	pairs  [][2]frame.Edge
	order  []int32
	volume volume
	shadow frame.Shade
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// prepare readies the head for a frame, and reports whether it has anything to add to it. With whole set, it is
// readied for the stages up to posing only, and the camera has no say.
func (h *Head) prepare(in *view.Head, shared *Shared, scene *scene, s *scratch, whole bool) bool {
	strands, pieces := len(in.Strands), in.Hair.PerStrand
	h.in, h.scene, h.viewToHead = *in, scene, in.ToView.Inv()
	h.scale = float32(math.Cbrt(math.Abs(float64(in.ToView.Det()))))
	if strands == 0 || len(in.Drawn.Points) != strands*(pieces+1) || len(in.Drawn.Frames) != strands*pieces ||
		!(h.scale > 0) || !in.ToView.Finite() || !h.viewToHead.Finite() {
		return false
	}
	h.update(shared, s)
	h.locate()
	h.visible = whole || scene.Picture.Sees(h.centre, h.reach)
	if len(h.ribbons) == 0 || !h.visible && !scene.Picture.Sees(h.centre, h.reach+shadowMargin*h.scale) {
		return false
	}
	h.chooseDetail(whole)
	h.placeLight()
	h.covered, h.sampledShade = nil, false

	h.color = h.meanColor()

	count, batches := len(h.stations), simd.Batches(h.shown)
	h.shape.reserve(batches)
	h.sampled.want(batches)
	h.painted.want(batches)
	h.lanes, h.boxes = frame.Resize(h.lanes, max(h.sampled.wanted, h.painted.wanted)), frame.Resize(h.boxes, h.jobs(poseStage))
	if h.resampled() {
		h.rest = frame.Resize(h.rest, h.sampled.wanted*count)
	}
	h.bones, h.posed = frame.Resize(h.bones, strands*count), frame.Resize(h.posed, batches*count)
	if !whole {
		h.pairs = frame.Resize(h.pairs, batches*simd.Lanes*count)
	}
	return true
}

// resampled reports whether this frame's ribbons differ from those of the binding.
func (h *Head) resampled() bool { return h.cut.some || len(h.stations) != len(h.shape.stations) }

// restOf returns a batch as groomed, at this frame's stations.
func (h *Head) restOf(batch int) []kernel.Rest {
	if h.resampled() {
		return h.rest[batch*len(h.stations):][:len(h.stations)]
	}
	return h.shape.batch(batch)
}

func (h *Head) posedOf(batch int) []kernel.Posed {
	return h.posed[batch*len(h.stations):][:len(h.stations)]
}

// locate finds a sphere around the hair from a few of its guides' roots.
func (h *Head) locate() {
	lo, hi := vec.Vec3{maxReach, maxReach, maxReach}, vec.Vec3{-maxReach, -maxReach, -maxReach}
	for row := 0; row < len(h.all); row += 1 + len(h.all)/32 {
		if root := h.in.Drawn.Points[row*(h.pieces+1)]; root.Finite() {
			lo, hi = lo.Min(root), hi.Max(root)
		}
	}
	h.centre, h.reach = h.in.ToView.Point(lo.Lerp(hi, 0.5)), h.scale*(0.75*h.rootSpan+1.1*h.cut.longest+0.02)
}

// chooseDetail thins the ribbons until each is a few samples wide, and spaces their stations so that the error stays
// a small part of a pixel. The number of ribbons is continuous in the distance, since the last of them fade.
func (h *Head) chooseDetail(whole bool) {
	v, detail := &h.scene.Picture.View, &h.scene.Detail
	samples := v.Scale(max(h.centre[2]-0.5*h.rootSpan*h.scale, v.Near)) * h.scale // per metre of head space
	h.share = 2 * h.radius * samples / (narrowest + 0.4*float32(v.Samples))
	// A crowd is cheaper with no more ribbons than the viewers call for. That limit lifts as a camera is closer than they.
	called := f32.Clamp(h.in.Drawn.Detail, 1e-6, 1)
	closer := max(h.cut.size.Len()*samples/(fullyDrawn*float32(v.Samples)*called), 1)
	h.share = min(h.share, called*closer*closer)
	if whole { // there is no picture to go by
		h.share, samples = h.in.Drawn.Detail, huge
	}
	if !h.visible {
		h.share, samples = 0, min(samples, 100)
	}
	h.share = f32.Clamp(h.share, min(fewestRibbons/float32(len(h.ribbons)), 1), 1)
	h.shown = h.rankedBelow(h.share * (1 + fadeBand))

	// Resampling rounds curves off, so it is not worth it to save a few stations.
	count := h.stationsFor((h.cut.length+h.cut.longest)/2, unseen*float32(v.Samples)/samples)
	if finest := len(h.shape.stations); 8*count > 7*finest {
		count = finest
	}
	if len(h.stations) != count {
		h.setStations(count)
	}

	size := h.cut.size
	least := size.Len() / 4
	bulk := float32(math.Cbrt(float64(max(size[0], least) * max(size[1], least) * max(size[2], least))))
	h.cellSide = bulk / max(float32(detail.Cells)*f32.Sqrt(h.share), fewestCells)
	h.undercoat = f32.Smooth(0.05, 0.4, float32(h.look.Fibres)*h.look.Width/(float32(h.slots)*h.spacing))
}

func (h *Head) setStations(count int) {
	h.stations, h.sampled = frame.Resize(h.stations, count), progress{}
	stations(h.stations, 1, h.crowding, h.pieces)
	for j := range h.stations {
		h.stations[j].Emerged = f32.Smooth(-0.003, min(0.014, 0.3*h.cut.length), h.stations[j].Along*h.cut.length)
	}
}

func (h *Head) rankedBelow(rank float32) int {
	n, _ := slices.BinarySearchFunc(h.ribbons, rank, func(r ribbon, rank float32) int {
		if r.rank < rank {
			return -1
		}
		return 1
	})
	return max(n, 1)
}

// widening keeps the area of the hair about the same when only a share of its ribbons is drawn.
func widening(share float32) float32 { return 1 / min(share*(1+fadeBand/2), 1) }

func presence(rank, share float32) float32 {
	return f32.Clamp((share*(1+fadeBand)-rank)/(share*fadeBand), 0, 1)
}

// placeLight takes the light's axes and the body into head space.
func (h *Head) placeLight() {
	z := h.viewToHead.Direction(h.scene.LightAxes[2]).Normalize()
	x := h.viewToHead.Direction(h.scene.LightAxes[1]).Cross(z).Normalize()
	h.axes = [3]vec.Vec3{x, z.Cross(x), z}

	h.rounds, h.others = h.rounds[:0], h.others[:0]
	centre := h.viewToHead.Point(h.centre)
	for i := range h.in.Drawn.Solids {
		solid := &h.in.Drawn.Solids[i]
		radii := solid.Shape.Radii
		if solid.Shape.Kind == components.FieldShape && solid.Shape.Field == nil {
			continue
		}
		if gap, _ := solid.Distance(centre); !(gap < h.reach/h.scale) {
			continue
		}
		if solid.Shape.Kind != components.RoundShape {
			h.others = append(h.others, solid)
			continue
		}
		least := min(radii[0], radii[1], radii[2])
		if !(least > 0) {
			continue
		}
		turn := solid.Rotation.Mat4()
		round := kernel.Round{
			Centre: solid.Position, Axis: turn.Col(1).Mul(radii[1]), HalfLength: solid.Shape.HalfLength / radii[1], Reach: 1 + clearance/least,
		}
		for c := range round.ToUnit {
			round.ToUnit[c] = turn.Col(c).Mul(1 / radii[c])
			round.ToKey[c] = -round.ToUnit[c].Dot(z)
		}
		round.ToKey = round.ToKey.Normalize()
		h.rounds = append(h.rounds, round)
	}
}
