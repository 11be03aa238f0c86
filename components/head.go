package components

import "github.com/tousle/tousle/engine"

// Head is one head of hair with its columns at hand. The slices are the stored components themselves, for the
// simulated strands only: segment i of strand s is at s*Hair.PerStrand + i. It is good for one Update.
type Head struct {
	Entity engine.Entity
	Hair   *Hair
	Anchor *Anchor
	Body   *Body

	Strands []Strand
	Roots   []Root

	Poses     []Pose
	Motions   []Motion
	Materials []Material
	Groomed   []Groomed
	Rests     []Rest
	Predicted []Predicted
	Joints    []Joint
	Loads     []Load
	Contacts  []Contact
	Frames    []Frame
	Corners   []Corner // empty if the hair has met no box or field
	Pins      []Pin    // empty if no segment is pinned

	heads *Heads
}

// Heads finds the heads of hair in a world. Make one in a system's Initialize.
type Heads struct {
	world       *engine.World
	hairs       engine.Map[Hair]
	anchors     engine.Map[Anchor]
	bodies      engine.Map[Body]
	strands     engine.Map[Strand]
	roots       engine.Map[Root]
	poses       engine.Map[Pose]
	motions     engine.Map[Motion]
	materials   engine.Map[Material]
	groomed     engine.Map[Groomed]
	rests       engine.Map[Rest]
	predicted   engine.Map[Predicted]
	joints      engine.Map[Joint]
	loads       engine.Map[Load]
	contacts    engine.Map[Contact]
	frames      engine.Map[Frame]
	corners     engine.Map[Corner]
	pins        engine.Map[Pin]
	regroomings engine.Map[regrooming]
	awake       []Head
}

// NewHeads returns the heads of hair of w.
func NewHeads(w *engine.World) *Heads {
	return &Heads{
		world: w, hairs: engine.NewMap[Hair](w),
		anchors: engine.NewMap[Anchor](w), bodies: engine.NewMap[Body](w),
		strands: engine.NewMap[Strand](w), roots: engine.NewMap[Root](w),
		poses: engine.NewMap[Pose](w), motions: engine.NewMap[Motion](w), materials: engine.NewMap[Material](w),
		groomed: engine.NewMap[Groomed](w), rests: engine.NewMap[Rest](w), predicted: engine.NewMap[Predicted](w),
		joints: engine.NewMap[Joint](w), loads: engine.NewMap[Load](w), contacts: engine.NewMap[Contact](w),
		frames: engine.NewMap[Frame](w), corners: engine.NewMap[Corner](w), pins: engine.NewMap[Pin](w),
		regroomings: engine.NewMap[regrooming](w),
	}
}

// Awake returns the heads that are simulated in this step, without their idle strands.
// The slice is reused by the next call.
func (h *Heads) Awake() []Head {
	clear(h.awake)
	h.awake = h.awake[:0]
	// A head of hair owns tables, so it is a loose entity. A query would look through all those tables too.
	hairs := h.hairs.Column(engine.Table{})
	for row := range hairs {
		hair := &hairs[row]
		if hair.Asleep || hair.PerStrand == 0 {
			continue
		}
		if head, ok := h.view(h.world.EntityAt(engine.Table{}, row), hair, max(hair.Idle, 0)); ok && len(head.Roots) > 0 {
			h.awake = append(h.awake, head)
		}
	}
	return h.awake
}

// Whole returns the head of hair e with all of its strands, awake or not. The poses of idle strands are not kept
// current. It reports false if e is no whole head of hair on a character.
func (h *Heads) Whole(e engine.Entity) (Head, bool) {
	hair := h.hairs.Get(e)
	if hair == nil {
		return Head{}, false
	}
	return h.view(e, hair, 0)
}

// view attaches any column that is missing, so that every slice has the length that kernels rely on.
func (h *Heads) view(e engine.Entity, hair *Hair, idle int) (Head, bool) {
	anchor, body := h.anchors.Get(hair.Character), h.bodies.Get(hair.Character)
	if own := h.bodies.Get(e); own != nil {
		body = own
	}
	total, strands, t := h.world.Len(hair.Strands), hair.Strands, hair.Segments
	if anchor == nil || body == nil || strands == (engine.Table{}) || t == (engine.Table{}) ||
		hair.PerStrand < MinSegments || hair.PerStrand > MaxSegments || h.world.Len(t) != total*hair.PerStrand {
		return Head{}, false
	}
	s := max(total-idle, 0)
	n := s * hair.PerStrand
	head := Head{
		Entity: e, Hair: hair, Anchor: anchor, Body: body,
		Strands: h.strands.Attach(strands)[:s], Roots: h.roots.Attach(strands)[:s],
		Poses: h.poses.Attach(t)[:n], Motions: h.motions.Attach(t)[:n], Materials: h.materials.Attach(t)[:n],
		Groomed: h.groomed.Attach(t)[:n], Rests: h.rests.Attach(t)[:n], Predicted: h.predicted.Attach(t)[:n],
		Joints: h.joints.Attach(t)[:n], Loads: h.loads.Attach(t)[:n], Contacts: h.contacts.Attach(t)[:n],
		Frames: h.frames.Attach(t)[:n], heads: h,
	}
	if corners := h.corners.Column(t); len(corners) > 0 {
		head.Corners = corners[:n]
	}
	if pins := h.pins.Column(t); len(pins) > 0 {
		head.Pins = pins[:n]
	}
	return head, true
}
