package locks

import (
	"slices"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// Pass takes every head of hair through the stages, on all workers.
type Pass struct {
	scene   scene
	known   map[engine.Entity]*Head
	plain   map[engine.Entity]*Head // for PoseWhole, which must not disturb a frame that is yet to be drawn
	active  []*Head
	scratch []scratch
	fibres  []*frame.Fibres

	running stage
	jobs    []job
	job     func(worker, index int)
}

type job struct {
	head  *Head
	index int
}

// Initialize readies p to draw into the picture of a space.
func (p *Pass) Initialize(space *view.Space) {
	*p = Pass{scene: scene{Space: space}, known: map[engine.Entity]*Head{}, plain: map[engine.Entity]*Head{}}
	p.job = func(worker, i int) { p.jobs[i].head.run(p.running, p.jobs[i].index, &p.scratch[worker]) }
}

// Forget lets go of the memory of hair that is gone, and leaves no head active.
func (p *Pass) Forget(world *view.Heads) {
	clear(p.active)
	clear(p.jobs[:cap(p.jobs)])
	for _, heads := range [...]map[engine.Entity]*Head{p.known, p.plain} {
		for e := range heads {
			if !world.Has(e) {
				delete(heads, e)
			}
		}
	}
	p.active = p.active[:0]
}

// Active returns the heads that are in the picture, or near enough to cast a shadow into it.
func (p *Pass) Active() []*Head { return p.active }

func (p *Pass) activate(in *view.Head, from map[engine.Entity]*Head, whole bool) {
	if from[in.Entity] == nil {
		from[in.Entity] = new(Head)
	}
	if workers := p.scene.Picture.Workers.Count(); len(p.scratch) < workers {
		p.scratch = make([]scratch, workers)
	}
	if head := from[in.Entity]; head.prepare(in, &p.scene, &p.scratch[0], whole) {
		p.active = append(p.active, head)
	}
}

// Pose moves the ribbons of the heads, and finds the shadows inside each.
func (p *Pass) Pose(heads []view.Head, detail Detail) {
	p.scene.Detail = detail
	for i := range heads {
		p.activate(&heads[i], p.known, false)
	}
	p.run(boneStage)
	p.run(poseStage)
	p.run(lightStage)
}

// PoseWhole moves the ribbons of one head, whatever the camera sees. It returns nil if there are none.
func (p *Pass) PoseWhole(in *view.Head, detail Detail) *Head {
	p.active, p.scene.Detail = p.active[:0], detail
	if p.activate(in, p.plain, true); len(p.active) == 0 {
		return nil
	}
	p.run(boneStage)
	p.run(poseStage)
	return p.active[0]
}

// Finish lights and projects the ribbons, and fills the hair of the picture.
func (p *Pass) Finish() {
	p.run(shadeStage)
	picture := p.scene.Picture
	clear(picture.Hair)
	picture.Hair = picture.Hair[:0]
	for _, head := range p.active {
		if hair, ok := head.result(); ok {
			hair.Fibres = p.texture(head.perRibbon)
			picture.Hair = append(picture.Hair, hair)
		}
	}
	assignPasses(picture.Hair)
}

func (p *Pass) run(s stage) {
	p.running, p.jobs = s, p.jobs[:0]
	for _, head := range p.active {
		for i := range head.jobs(s) {
			p.jobs = append(p.jobs, job{head, i})
		}
	}
	p.scene.Picture.Workers.Run(len(p.jobs), p.job)
}

func (p *Pass) texture(perRibbon int) *frame.Fibres {
	at := slices.IndexFunc(p.fibres, func(f *frame.Fibres) bool { return f.PerRibbon == perRibbon })
	if at < 0 {
		at, p.fibres = len(p.fibres), append(p.fibres, frame.NewFibres(perRibbon))
	}
	return p.fibres[at]
}
