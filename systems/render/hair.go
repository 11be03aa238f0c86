package render

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
)

// hairPass takes every head of hair through the stages of package locks.
type hairPass struct {
	stage     *stage
	heads     *components.Heads
	filter    *engine.Filter
	drawn     engine.Map[components.Drawn]
	looks     engine.Map[components.Look]
	followers engine.Map[components.Followers]

	known   map[engine.Entity]*locks.Head
	plain   map[engine.Entity]*locks.Head // for Geometry, which must not disturb a frame that is yet to be drawn
	active  []*locks.Head
	scratch []locks.Scratch
	input   locks.Input
	fibres  []*frame.Fibres

	running locks.Stage
	jobs    []hairJob
	job     func(worker, index int)
}

type hairJob struct {
	head  *locks.Head
	index int
}

func (h *hairPass) initialize(w *engine.World, st *stage) {
	*h = hairPass{
		stage: st, heads: components.NewHeads(w), drawn: engine.NewMap[components.Drawn](w),
		looks: engine.NewMap[components.Look](w), followers: engine.NewMap[components.Followers](w),
		known: map[engine.Entity]*locks.Head{}, plain: map[engine.Entity]*locks.Head{},
	}
	h.filter = engine.NewFilter(w).With(h.drawn)
	h.job = func(worker, i int) { h.jobs[i].head.Run(h.running, h.jobs[i].index, &h.scratch[worker]) }
}

// forget lets go of the memory of hair that is gone.
func (h *hairPass) forget() {
	clear(h.active)
	clear(h.jobs[:cap(h.jobs)])
	for _, heads := range [...]map[engine.Entity]*locks.Head{h.known, h.plain} {
		for e := range heads {
			if !h.drawn.Has(e) {
				delete(heads, e)
			}
		}
	}
	h.active = h.active[:0]
}

// read puts the components of e into h.input, and reports whether it is a head of hair that can be drawn.
func (h *hairPass) read(e engine.Entity) bool {
	head, ok := h.heads.Whole(e)
	drawn := h.drawn.Get(e)
	if !ok || drawn == nil {
		return false
	}
	h.input = locks.Input{Head: head, Drawn: drawn, Look: components.DefaultLook(), ToView: h.stage.toView(drawn.Transform)}
	if look := h.looks.Get(e); look != nil {
		h.input.Look = *look
	}
	if followers := h.followers.Get(e); followers != nil {
		h.input.Followers = *followers
	}
	return true
}

// activate adds the hair that was read last to those that the stages run on.
func (h *hairPass) activate(e engine.Entity, from map[engine.Entity]*locks.Head, whole bool) {
	if from[e] == nil {
		from[e] = new(locks.Head)
	}
	if workers := h.stage.Picture.Workers.Count(); len(h.scratch) < workers {
		h.scratch = make([]locks.Scratch, workers)
	}
	if from[e].Prepare(&h.input, &h.stage.Scene, &h.scratch[0], whole) {
		h.active = append(h.active, from[e])
	}
}

func (h *hairPass) prepare(hidden bool) {
	q := h.filter.Query()
	for !hidden && q.Next() {
		if e := q.Entity(); h.read(e) {
			h.activate(e, h.known, false)
		}
	}
}

func (h *hairPass) run(stage locks.Stage) {
	h.running, h.jobs = stage, h.jobs[:0]
	for _, head := range h.active {
		for i := range head.Jobs(stage) {
			h.jobs = append(h.jobs, hairJob{head, i})
		}
	}
	h.stage.Picture.Workers.Run(len(h.jobs), h.job)
}

func (h *hairPass) finish() {
	p := h.stage.Picture
	clear(p.Hair)
	p.Hair = p.Hair[:0]
	for _, head := range h.active {
		if hair, ok := head.Result(); ok {
			hair.Fibres = h.texture(head.PerRibbon())
			p.Hair = append(p.Hair, hair)
		}
	}
	assignPasses(p.Hair)
}

func (h *hairPass) texture(perRibbon int) *frame.Fibres {
	at := slices.IndexFunc(h.fibres, func(f *frame.Fibres) bool { return f.PerRibbon == perRibbon })
	if at < 0 {
		at, h.fibres = len(h.fibres), append(h.fibres, frame.NewFibres(perRibbon))
	}
	return h.fibres[at]
}

// assignPasses sorts hair into as few passes as it can. Hair that may touch shares a pass and a range of depths,
// so that it is sorted sample by sample. Otherwise, hair that covers other hair has a later pass.
func assignPasses(hair []frame.Hair) {
	// Pass first holds the lowest index in each tangle.
	for i := range hair {
		hair[i].Pass = i
	}
	for i := range hair {
		for j := range hair[:i] {
			// Hair shows through the hair before it from this far behind.
			a, b := &hair[i], &hair[j]
			reach := 3 * max(a.Soft, b.Soft)
			if a.Pass == b.Pass || max(a.Near-b.Far, b.Near-a.Far) > reach || !a.Bounds.Overlaps(b.Bounds) {
				continue
			}
			kept, merged := min(a.Pass, b.Pass), max(a.Pass, b.Pass)
			for k := range hair[:i+1] {
				if hair[k].Pass == merged {
					hair[k].Pass = kept
				}
			}
		}
	}
	for i := range hair {
		first := &hair[hair[i].Pass]
		first.Near, first.Far = min(first.Near, hair[i].Near), max(first.Far, hair[i].Far)
	}
	for i := range hair {
		hair[i].Near, hair[i].Far, hair[i].Tangle = hair[hair[i].Pass].Near, hair[hair[i].Pass].Far, hair[i].Pass
	}
	slices.SortStableFunc(hair, func(a, b frame.Hair) int { return cmp.Or(cmp.Compare(b.Near+b.Far, a.Near+a.Far), a.Tangle-b.Tangle) })
	for first, end := 0, 0; first < len(hair); first = end {
		pass := 0
		for ; end < len(hair) && hair[end].Tangle == hair[first].Tangle; end++ {
			for j := range hair[:first] {
				if hair[j].Bounds.Overlaps(hair[end].Bounds) {
					pass = max(pass, hair[j].Pass+1)
				}
			}
		}
		for i := first; i < end; i++ {
			hair[i].Pass = pass
		}
	}
	slices.SortStableFunc(hair, func(a, b frame.Hair) int { return a.Pass - b.Pass })
}
