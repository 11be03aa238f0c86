package tousle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
)

// A groom that does not say how many real fibres it stands for has this many for each strand, up to a full head.
const (
	fibresPerStrand = 100
	fibresPerHead   = 100_000
)

// Hair is a handle to a groom on a character. Its strands are the simulated guides, counted from 0.
type Hair struct{ h handle }

// AddHair puts a groom on the character's head. It picks guides to simulate and binds the other strands to them;
// the groom is not changed or kept. The options may be nil. It is slow: in the middle of a game, use [Prepare].
func (c Character) AddHair(groom *assets.Groom, options *HairOptions) (Hair, error) {
	was, err := c.claim()
	if err != nil {
		return Hair{}, fail("AddHair", err)
	}
	defer c.h.world.release(was)
	plan, err := c.h.world.planHair(groom, valueOf(options))
	if err != nil {
		return Hair{}, fail("AddHair", err)
	}
	h, err := c.addHair(plan)
	return h, fail("AddHair", err)
}

// hairPlan is a groom clustered and its options checked.
type hairPlan struct {
	guides  *assets.Guides
	options HairOptions
	fibres  float32
	wisp    components.Wisp // only a scene gives one
}

func (w *World) planHair(groom *assets.Groom, o HairOptions) (hairPlan, error) {
	plan, err := planHair(groom, o)
	if err == nil {
		err = w.checkHairNames(&plan.options)
	}
	return plan, err
}

func planHair(groom *assets.Groom, o HairOptions) (hairPlan, error) {
	if groom == nil {
		return hairPlan{}, errors.New("groom is nil")
	}
	o.fill(groom.Hints)
	fibres := cmp.Or(groom.Hints.Fibres, float32(min(groom.Len(), fibresPerHead/fibresPerStrand)*fibresPerStrand))
	if err := first(o.check(), within("groom.Hints.Fibres", fibres, 0, 1e9)); err != nil {
		return hairPlan{}, err
	}
	guides, err := assets.Cluster(groom, o.Guides, o.Segments)
	return hairPlan{guides: guides, options: o, fibres: fibres}, err
}

func (c Character) addHair(plan hairPlan) (Hair, error) {
	w, m, guides := c.h.world, c.h.world.maps, plan.guides
	e := m.World.NewEntity()
	hair := m.Hairs.Set(e, components.Hair{
		Character: c.h.entity, Strands: m.World.NewTable(e), Segments: m.World.NewTable(e), PerStrand: guides.Segments,
	})
	if err := grow(m.World, hair, guides.Len()); err != nil {
		return Hair{}, errors.Join(err, m.World.RemoveEntity(e))
	}
	facing := m.Anchors.Get(c.h.entity).Head
	m.Memories.Set(e, state.Memory{Head: facing, HeadBefore: facing, Sources: guides.Source})
	m.Worn.Set(e, components.Worn{})

	h, _ := m.Head(e)
	plan.plant(&h)
	w.tie(&h, guides.Tied)
	w.configureHair(&h, plan.options)
	if plan.wisp != (components.Wisp{}) {
		engine.NewMap[components.Wisp](m.World).Set(e, plan.wisp)
	}
	h.Measure()
	c.putOn(e, guides.Followers, guides.Warnings)
	return Hair{handle{w, e}}, nil
}

// putOn makes new hair the character's.
func (c Character) putOn(e engine.Entity, followers components.Followers, warnings []string) {
	m := c.h.world.maps
	if len(followers.Points) > 0 || len(followers.GuideColors) > 0 {
		engine.NewMap[components.Followers](m.World).Set(e, followers)
	}
	owner := m.Characters.Get(c.h.entity)
	owner.Hair = append(owner.Hair, e)
	h, _ := m.Head(e)
	h.Wake()
	for _, line := range warnings {
		c.h.world.warn(line)
	}
}

func (p *hairPlan) plant(h *state.Head) {
	guides := p.guides
	for s := range guides.Len() {
		h.Strands[s] = components.Strand{Guide: int32(s), Extent: 1}
		plantStrand(h, s, guides.Strand(s), skin.Root{Position: guides.Strand(s)[0], Rotation: vec.QuatIdent()})
		for i := range guides.Segments {
			h.Materials[s*guides.Segments+i].Fibres = p.fibres * guides.Share[s]
		}
	}
	h.Hair.Revision++
}

// grow adds strands with their segments, or nothing.
func grow(w *engine.World, hair *components.Hair, strands int) error {
	firstSegment, err := w.NewBatch(hair.Segments, strands*hair.PerStrand)
	if err != nil {
		return err
	}
	if _, err := w.NewBatch(hair.Strands, strands); err != nil {
		return errors.Join(err, w.RemoveBatch(hair.Segments, firstSegment, strands*hair.PerStrand))
	}
	return nil
}

// plantStrand gives a new strand its groomed shape and puts it at rest on the scalp.
func plantStrand(h *state.Head, s int, points []vec.Vec3, at skin.Root) {
	_ = h.Groom(s, points) // the callers have checked and resampled them
	h.Restart(s, at)
}

// tie pins the points of the guides that the groom holds in place.
func (w *World) tie(h *state.Head, tied []bool) {
	if !slices.Contains(tied, true) {
		return
	}
	n := h.Hair.PerStrand
	pins := engine.NewMap[components.Pin](w.maps.World).Attach(h.Hair.Segments)
	for i := range pins {
		if tied[i+i/n+1] {
			pins[i] = components.Pin{Target: h.Groomed[i].End, Strength: 1}
		}
	}
}

func (h Hair) state() (state.Head, error) {
	if err := h.h.world.open(); err != nil {
		return state.Head{}, err
	}
	if head, ok := h.h.world.maps.Head(h.h.entity); ok {
		return head, nil
	}
	return state.Head{}, cmp.Or(h.h.world.checkTables(h.h.entity), ErrStale)
}

// errTables is wrapped by the error for hair whose rows a mod has removed or added out of step.
var errTables = errors.New("the hair has stopped")

// checkTables says what is wrong with the tables of the hair e, if anything is.
func (w *World) checkTables(e engine.Entity) error {
	hair := w.maps.Hairs.Get(e)
	if hair == nil {
		return nil
	}
	strands, segments := w.maps.World.Len(hair.Strands), w.maps.World.Len(hair.Segments)
	if segments == strands*hair.PerStrand {
		return nil
	}
	return fmt.Errorf("%w: it has %d strands of %d segments, but %d rows of segments; remove each row of Hair.Strands "+
		"together with its rows of Hair.Segments, or call Hair.Pluck", errTables, strands, hair.PerStrand, segments)
}

// Entity returns the hair's entity in [World.Engine].
func (h Hair) Entity() engine.Entity { return h.h.entity }

// HairStats describes a head of hair.
type HairStats struct {
	Strands   int
	Segments  int // in each strand
	Simulated int // strands that the next step moves: fewer at a distance, and none asleep or paused
	Resets    int // times that a strand held NaN or infinity and was put back in its groomed shape
}

// Stats describes the hair.
func (h Hair) Stats() (HairStats, error) {
	head, err := h.state()
	if err != nil {
		return HairStats{}, fail("Stats", err)
	}
	stats := HairStats{Strands: len(head.Strands), Segments: head.Hair.PerStrand, Resets: head.Hair.Resets}
	if !head.Hair.Asleep {
		stats.Simulated = max(stats.Strands-max(head.Hair.Idle, 0), 0)
	}
	return stats, nil
}

// AppendPoints appends the strands in world space, on the head as last set: for each, its root and then the end
// of each segment.
func (h Hair) AppendPoints(to []vec.Vec3) ([]vec.Vec3, error) {
	head, err := h.state()
	if err != nil {
		return to, fail("AppendPoints", err)
	}
	w := h.h.world
	w.points, w.frames = w.shaper.Shown(&head, w.points, w.frames)
	to = append(to, w.points...)
	added, m := to[len(to)-len(w.points):], &head.Character.Head
	for i := range added { // as Mat4.Point, which would copy the matrix for each
		p := &added[i]
		x, y, z := p[0], p[1], p[2]
		p[0], p[1], p[2] = m[0]*x+m[4]*y+m[8]*z+m[12], m[1]*x+m[5]*y+m[9]*z+m[13], m[2]*x+m[6]*y+m[10]*z+m[14]
	}
	return to, nil
}

// Remove removes the hair.
func (h Hair) Remove() error {
	if _, err := h.state(); err != nil && !errors.Is(err, errTables) {
		return fail("Hair.Remove", err)
	}
	m := h.h.world.maps
	if owner := m.Characters.Get(m.Hairs.Get(h.h.entity).Character); owner != nil {
		h.releaseColliders(owner)
		owner.Hair = without(owner.Hair, h.h.entity)
	}
	return fail("Hair.Remove", m.World.RemoveEntity(h.h.entity))
}
