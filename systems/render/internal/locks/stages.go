package locks

import (
	"image"
	"unsafe"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// stage is a part of a frame's work. All jobs of one stage must end before any of the next starts.
type stage int

const (
	boneStage  stage = iota // smooths the guides
	poseStage               // moves the ribbons
	lightStage              // finds the shadows inside the hair
	shadeStage              // lights and projects the ribbons
)

const (
	batchesPerJob = 8
	clearance     = 0.001 // m, between hair and the body
	leastContrast = 0.4   // between the fibres of a ribbon, with no Look.Variation
	huge          = 1e30
)

// jobs returns the number of jobs that the head has in a stage.
func (h *Head) jobs(at stage) int {
	if at == lightStage {
		return 1
	}
	if at == shadeStage && !h.visible {
		return 0
	}
	return (h.batchCount(at) + batchesPerJob - 1) / batchesPerJob
}

func (h *Head) batchCount(at stage) int {
	if at == boneStage {
		return simd.Batches(h.boned())
	}
	return simd.Batches(h.shown)
}

// run does one job.
func (h *Head) run(at stage, job int, s *scratch) {
	first, end := job*batchesPerJob, min((job+1)*batchesPerJob, h.batchCount(at))
	switch at {
	case boneStage:
		h.findBones(first, end, s)
	case poseStage:
		h.boxes[job] = h.pose(first, end, s)
	case lightStage:
		h.light(&s.sweeper)
	case shadeStage:
		h.boxes[job] = h.shade(first, end, &s.shade)
	}
}

// boned returns the number of guides to find bones for: those that the ribbons on show need, or all, which are
// quicker to take in their own order.
func (h *Head) boned() int {
	if needed := h.needs[simd.Batches(h.shown)-1]; 3*needed < 2*len(h.all) {
		return needed
	}
	return len(h.all)
}

func (h *Head) findBones(first, end int, s *scratch) {
	args, head, stations := &s.bones, &h.in.Head, h.stations
	args.Nodes, args.Points, args.Frames, args.Groomed = frame.Resize(args.Nodes, h.pieces+1), h.in.Drawn.Points, h.in.Drawn.Frames, head.Groomed
	args.Stations, args.Bones, args.Segments, args.Count = stations, h.bones, h.pieces, len(stations)
	toHead, simulated := head.Anchor.Head.Conjugate(), len(h.all)-head.Hair.Idle
	for i, total := first*simd.Lanes, h.boned(); i < end*simd.Lanes; i += simd.Lanes {
		count, root := min(total-i, simd.Lanes), &args.Nodes[0]
		for lane := range simd.Lanes {
			at := i + min(lane, count-1)
			if total < len(h.all) {
				at = int(h.wanted[at])
			}
			args.FirstPoint[lane], args.FirstSegment[lane], args.FirstBone[lane] = int32(at*(h.pieces+1)), int32(at*h.pieces), int32(at*len(stations))
			// Ribbons turn with the scalp at their roots, however their guides bend, and so stay on it.
			turn := toHead.Mul(head.Roots[at].Rotation)
			if at >= simulated || !(turn.Dot(turn) > 0.5) {
				turn = args.Frames[at*h.pieces].Mul(head.Groomed[at*h.pieces].Rotation.Conjugate())
			}
			root.Groomed.Set(lane, h.roots[at])
			root.Turn[0][lane], root.Turn[1][lane], root.Turn[2][lane], root.Turn[3][lane] = turn.W, turn.V[0], turn.V[1], turn.V[2]
		}
		kernel.Bones(h.scene.Picture.Form, args, count)
	}
}

func (h *Head) pose(first, end int, s *scratch) [2]vec.Vec3 {
	args := &s.pose
	count := len(h.stations)
	parted := 1.5*h.spacing + 0.004
	args.Bones, args.Stations, args.Rounds, args.Count, args.RoundCount = h.bones, h.stations, h.rounds, count, len(h.rounds)
	args.Parting, args.LightAxes, args.Lo, args.Hi = 1/(parted*parted), h.axes, vec.Vec3{huge, huge, huge}, vec.Vec3{-huge, -huge, -huge}
	for batch := first; batch < end; batch++ {
		h.ready(batch, s)
		args.Ribbons, args.Rest, args.Posed = &h.lanes[batch], h.restOf(batch), h.posedOf(batch)
		kernel.Pose(h.scene.Picture.Form, args, simd.Lanes)
		h.avoidOthers(args.Posed)
	}
	return [2]vec.Vec3{args.Lo, args.Hi}
}

// ready does for a batch whatever has not been done since its groom, its stations or its colours changed.
func (h *Head) ready(batch int, s *scratch) {
	if batch >= h.shape.batches.done {
		h.shape.fill(h.binding, batch, s)
	}
	if batch >= h.painted.done {
		h.paint(batch)
	}
	if batch < h.sampled.done {
		return
	}
	if h.resampled() {
		h.cut.resample(h.restOf(batch), h.stations, h.binding, batch)
	}
	for lane := range simd.Lanes {
		for i, guide := range h.ribbon(batch*simd.Lanes + lane).guides {
			h.lanes[batch].FirstBone[i][lane] = guide * int32(len(h.stations))
		}
	}
}

// avoidOthers pushes a batch out of the solids that the kernel does not know. Along a ribbon, it skips the stations
// that are nearer to the last one tested than that was to the surface.
func (h *Head) avoidOthers(posed []kernel.Posed) {
	for _, solid := range h.others {
		for lane := range simd.Lanes {
			var tested vec.Vec3
			var free float32
			for j := 1; j < len(posed); j++ {
				p := posed[j].Point.Get(lane)
				if distance2(&p, &tested) < free*free {
					continue
				}
				gap, normal := solid.Distance(p)
				tested, free = p, f32.Clamp(gap-clearance, 0, huge)
				if gap < clearance && gap > -maxReach && normal.Finite() {
					firmness := min(16*h.stations[j].Along, 1)
					posed[j].Point.Set(lane, p.Add(normal.Mul((clearance-gap)*firmness)))
				}
			}
		}
	}
}

func (h *Head) bounds() (lo, hi vec.Vec3) {
	lo, hi = h.boxes[0][0], h.boxes[0][1]
	for _, box := range h.boxes[1:] {
		lo, hi = lo.Min(box[0]), hi.Max(box[1])
	}
	return lo, hi
}

func (h *Head) light(s *sweeper) {
	cells := h.scene.Detail.Cells
	lo, hi := h.bounds()
	h.volume.place(&h.axes, lo, hi, h.cellSide, 3*cells*cells*cells)
	h.viewToVolume = h.volume.fromHead.Mul4(h.viewToHead)

	// A coarse grid needs only some of the ribbons.
	share := min(h.share, float32(cells*cells)/float32(len(h.ribbons)))
	for batch := range simd.Batches(h.rankedBelow(share * (1 + fadeBand))) {
		var weights simd.Wide
		for lane := range min(simd.Lanes, len(h.ribbons)-batch*simd.Lanes) {
			r := &h.ribbons[batch*simd.Lanes+lane]
			weights[lane] = h.all[r.guides[0]].length * h.cut.kept[r.guides[0]] * h.thinning * presence(r.rank, share) * widening(share)
		}
		h.volume.add(h.posedOf(batch), h.restOf(batch), h.stations, &weights)
	}
	p := h.scene.Picture
	s.start(&h.volume, p.LampCount)
	s.enclose(h.rounds)
	s.follow(&p.Shadows, &h.viewToVolume)
	s.light(p, h.color, h.viewToVolume.Direction(p.Up).Normalize(), h.viewToVolume.Direction(p.ToRim).Normalize(), h.scene.Detail.Gatherings)
	if p.Shadows.Size > 0 {
		h.castShade(s)
	}
}

func (h *Head) opacity() float32 { return 1 - h.palette.look.Transparency }

// What a render.Light.Gleam of 1 does.
const (
	gleamNarrowing = 1.6 // it adds this to how many times narrower highlights are than real ones
	gleamBoost     = 2.2 // and this to how many times more light R holds

)

func (h *Head) narrowing() float32 { return 1 + gleamNarrowing*h.scene.Picture.Gleam }

// deviation returns that of the R lobe in radians, after Chiang et al. (2016).
func (h *Head) deviation() float32 {
	r := h.palette.look.Roughness
	return max(r*(0.726+0.812*r), 0.1)
}

// sharpness returns the inverse width of the R lobe, which then has the peak of a Gaussian of that deviation.
func (h *Head) sharpness() float32 {
	const most = 14 // ribbons have too few points for a sharper lobe
	return min(0.627*h.narrowing()/h.deviation(), most)
}

// drawnWidening is widening, short of making ribbons broad enough to change the outline.
func (h *Head) drawnWidening() float32 {
	return min(widening(h.share), max(0.135*max(h.cut.length, h.rootSpan/2)/h.radius, 1))
}

// keepOutline sets what keeps hair from swelling as it shrinks on the screen.
func (h *Head) keepOutline(args *kernel.ShadeArgs) {
	const (
		near, far               = 0.003, 0.025 // m of hair in a sample, at which that starts and is half done
		mostThinning            = 0.6
		nearPadding, farPadding = 0.8, 0.22 // single fibres need more, or they would break up
	)
	p := h.scene.Picture
	beyond := f32.Clamp(1/(p.Scale(max(h.centre[2], p.Near))*h.scale)-near, 0, maxReach)
	args.Layers, args.Padding = h.volume.layers, f32.Lerp(nearPadding, farPadding, min(beyond/near, 1))
	if beyond > 0 && !h.ropes() {
		args.Distant, args.Thinning = 1, mostThinning*beyond/(beyond+far)
	}
}

func (h *Head) shade(first, end int, args *kernel.ShadeArgs) [2]vec.Vec3 {
	p, v := h.scene.Picture, &h.volume
	count := len(h.stations)
	unhazed := 1 / (1 + h.centre.Dot(h.centre)*p.Haze)
	*args = kernel.ShadeArgs{
		Stations: h.stations, Cells: v.cells, Slopes: v.slopes, Pairs: h.pairs, Count: count, Row: v.size[0], Slab: v.size[0] * v.size[1],
		ToView: h.in.ToView, ToVolume: v.fromHead, LastCell: v.lastCell(), Lens: kernel.NewLens(&p.View), Light: p.Lighting,
		Share: h.share * (1 + fadeBand), Fade: 1 / (h.share * fadeBand), Widen: h.scale * h.drawnWidening(),
		Sharpness: h.sharpness(), Clear: unhazed, Haze: p.Backdrop(h.centre.Normalize()).Mul(1 - unhazed).Add(h.palette.look.Glow.Mul(unhazed)),
		Lo: vec.Vec3{huge, huge, huge}, Hi: vec.Vec3{-huge, -huge, -huge},
		Broad: kernel.NewBroad(h.deviation()),
		Lit:   frame.Resize(args.Lit, count), Path: kernel.Scatterings * v.freePath, WithKey: h.axes[2],
		Narrowing: h.narrowing(), Boost: 1 + gleamBoost*p.Gleam, Richness: min(p.Gleam, 1),
	}
	h.keepOutline(args)
	for c := range 3 {
		axis := h.in.ToView.Direction(h.axes[c]).Normalize()
		args.SlopeToView[0][c], args.SlopeToView[1][c], args.SlopeToView[2][c] = axis[0], axis[1], axis[2]
		args.PerColor[c] = 1 / (h.color[c] + kernel.Darkest)
	}
	for batch := first; batch < end; batch++ {
		args.Ribbons, args.Rest, args.Posed = &h.lanes[batch], h.restOf(batch), h.posedOf(batch)
		args.FirstPair.Spread(batch*simd.Lanes*count, count, simd.Lanes)
		kernel.Shade(h.scene.Picture.Form, args, simd.Lanes)
	}
	return [2]vec.Vec3{args.Lo, args.Hi}
}

// result returns the hair after the last stage, and reports whether any of it is in the picture.
func (h *Head) result() (frame.Hair, bool) {
	if !h.visible {
		return frame.Hair{}, false
	}
	p, count := h.scene.Picture, len(h.stations)
	lo, hi := h.bounds()
	if !lo.Finite() || !hi.Finite() {
		return frame.Hair{}, false
	}
	h.order = h.order[:0]
	for _, stray := range [2]bool{false, true} {
		for i := range h.ribbons[:h.shown] {
			if h.ribbons[i].stray == stray {
				h.order = append(h.order, int32(i))
			}
		}
	}
	hair := frame.Hair{
		Owner: h.in.Owner(), Opacity: h.opacity(), Fibres: h.fibres(),
		Edges: unsafe.Slice(&h.pairs[0][0], 2*h.shown*count), Points: count, Order: h.order,
		Bounds: image.Rect(int(lo[0])-1, int(lo[1])-1, int(hi[0])+2, int(hi[1])+2).Intersect(image.Rect(0, 0, p.Width, p.Height)),
		Near:   lo[2], Far: hi[2], Split: h.in.ToView[14],
		Soft:      h.scale * max(0.005, 1.2*h.radius*h.drawnWidening()),
		Sharpness: h.sharpness(), Contrast: min(leastContrast+2*h.palette.look.Variation, 1),
	}
	if h.ropes() { // solid things do not blend into each other
		hair.Soft = h.scale * max(0.0005, 0.2*h.radius)
	}
	// TRT has crossed the fibre twice.
	pass := h.volume.forward.Mul(1 / kernel.Forward)
	hair.Glint = times(times(pass, pass), p.Key)
	return hair, !hair.Bounds.Empty() && hi[2] > p.Near
}

// Ribbon is one ribbon after posing, in head space.
type Ribbon struct {
	head        *Head
	batch, lane int
	root, tip   vec.Vec3 // colours
}

// Size returns the number of ribbons on show and of points in each.
func (h *Head) Size() (ribbons, points int) { return h.shown, len(h.stations) }

// Ribbon returns the i-th ribbon.
func (h *Head) Ribbon(i int) Ribbon {
	root, tip := h.palette.ends(h.ribbon(i).tone, h.ribbon(i).own)
	return Ribbon{h, i / simd.Lanes, i % simd.Lanes, root, tip}
}

// At returns a point of r, the radius of its fibres together there, and their colour.
func (r *Ribbon) At(j int) (point vec.Vec3, radius float32, color vec.Vec3) {
	h, t := r.head, r.head.stations[j].Along
	radius = h.restOf(r.batch)[j].Radius[r.lane] * frame.FibreFill * h.drawnWidening() * presence(h.lanes[r.batch].Rank[r.lane], h.share)
	return h.posedOf(r.batch)[j].Point.Get(r.lane), radius, r.root.Lerp(r.tip, t*t)
}
