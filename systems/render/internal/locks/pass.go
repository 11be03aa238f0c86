package locks

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// Pass takes every head of hair through the stages, on all workers.
type Pass struct {
	scene   scene
	known   map[engine.Entity]*Head
	plain   map[engine.Entity]*Head // for PoseWhole, which must not disturb a frame that is yet to be drawn
	active  []*Head
	scratch []scratch
	shared  engine.Map[Shared]

	running stage
	jobs    []job
	job     func(worker, index int)
}

type job struct {
	head  *Head
	index int
}

// Initialize readies p to draw into the picture of a space.
func (p *Pass) Initialize(w *engine.World, space *view.Space) {
	*p = Pass{scene: scene{Space: space}, known: map[engine.Entity]*Head{}, plain: map[engine.Entity]*Head{}}
	p.shared = engine.NewMap[Shared](w).Unsaved()
	p.job = func(worker, i int) { p.jobs[i].head.run(p.running, p.jobs[i].index, &p.scratch[worker]) }
}

// Forget lets go of the memory of hair that is gone, and leaves no head active.
func (p *Pass) Forget(world *view.Heads) {
	clear(p.active)
	clear(p.jobs[:cap(p.jobs)])
	for _, heads := range [...]map[engine.Entity]*Head{p.known, p.plain} {
		for e, head := range heads {
			if !world.Has(e) {
				workspaces.Put(head.workspace)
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
		from[in.Entity] = &Head{workspace: workspaces.Get().(*workspace)}
	}
	if workers := p.scene.Picture.Workers.Count(); len(p.scratch) < workers {
		p.scratch = make([]scratch, workers)
	}
	var shared Shared
	if own := p.shared.Get(in.Entity); own != nil {
		shared = *own
	}
	if head := from[in.Entity]; head.prepare(in, &shared, &p.scene, &p.scratch[0], whole) {
		p.active = append(p.active, head)
	}
}

// Pose moves the ribbons of the heads.
func (p *Pass) Pose(heads []view.Head, detail Detail) {
	p.scene.Detail = detail
	for i := range heads {
		p.activate(&heads[i], p.known, false)
	}
	p.run(boneStage)
	p.run(poseStage)
}

// Light finds the light inside each head and its shadow on meshes, once the shadow maps hold the meshes.
func (p *Pass) Light() {
	p.run(lightStage)
	p.chooseShades()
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
