package styles

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	// leadsItself is the leader of a strand that may be simulated.
	leadsItself = -2
	// followsNearest is that of one that is not, and follows the guides nearest to it.
	followsNearest = -1
	// probeRoots is the number of roots from which ropes learn the shape of the head, however few strands there are.
	probeRoots = 1000
)

// salon is the work on one layer of a groom.
type salon struct {
	*layer
	groom   *assets.Groom
	points  int   // in each strand
	leaders int   // how many of its strands may be simulated
	group   int32 // of the strands that lead themselves
	body    *body
	random  *rand.Rand

	skin  []triangle
	depth func(point) float32 // m inside the region
	suits func(root) bool
	tails []tail

	scratch curve
}

// grow returns the groom of a design whose options are checked.
func (d design) grow(o *Options) (*assets.Groom, error) {
	var mesh []triangle
	if len(o.Positions) > 0 || len(o.Indices) > 0 {
		var err error
		if mesh, err = meshSkin(o.Positions, o.Indices); err != nil {
			return nil, err
		}
	}
	colliders := o.Colliders
	if colliders == nil && (mesh == nil || d.Layers[0].Region.On != onBody) {
		colliders = Bust()
	}
	look := d.Look.Over(components.DefaultLook())
	d.adjust(o, &look)
	total := d.strands()
	for i := range d.Layers {
		total += d.Layers[i].Region.Fine
	}
	g := &assets.Groom{Points: make([]vec.Vec3, 0, total*d.Points), Tied: make([]bool, 0, total*d.Points)}
	random, body := rand.New(rand.NewPCG(o.Seed, 0x746f75736c65)), newBody(colliders)
	// Guides are usually picked later, from all the strands. With ropes they are fixed here, so that no spine is left out.
	roped := slices.ContainsFunc(d.Layers, func(l layer) bool { return l.roped() })
	for i := range d.Layers {
		l := &d.Layers[i]
		s := salon{layer: l, groom: g, points: d.Points, leaders: l.Strands, body: body, random: random}
		if roped {
			s.leaders = min(max(int(int64(d.Guides)*int64(l.Strands)/int64(d.strands())), 1), l.Strands)
		}
		if g.Len() > 0 {
			s.group = slices.Max(g.Groups) + 1
		}
		if err := s.addLayer(mesh); err != nil {
			if len(d.Layers) > 1 {
				err = fmt.Errorf("layer %d: %w", i+1, err)
			}
			return nil, err
		}
	}
	leaders := 0
	for i, leader := range g.Follows {
		if int(leader) == i {
			leaders++
		}
	}
	if roped {
		d.Guides = leaders
	}
	if leaders == g.Len() {
		g.Follows = nil
	}
	if slices.Max(g.Groups) == 0 {
		g.Groups = nil
	}
	if !slices.Contains(g.Tied, true) {
		g.Tied = nil
	}
	g.Hints = assets.Hints{
		Guides: min(d.Guides, leaders), Segments: d.Segments, Fibres: d.Fibres, Material: components.Material(d.Material), Look: look,
		Damping: d.Damping, Drag: cmp.Or(d.Drag, components.Off), Friction: cmp.Or(d.Friction, components.Off), Recover: d.Recover,
	}
	return g, nil
}

// strands returns the number in all the layers, without the fine hairs.
func (d *design) strands() (sum int) {
	for i := range d.Layers {
		sum += d.Layers[i].Strands
	}
	return sum
}

// adjust applies the options to a copy of a design, and to its look.
func (d *design) adjust(o *Options, look *components.Look) {
	d.Layers = slices.Clone(d.Layers)
	own, before, longest := int64(d.strands()), int64(0), float32(0)
	for i := range d.Layers {
		l := &d.Layers[i]
		if longest = max(longest, l.Length); o.Strands == 0 {
			continue
		}
		// Rounding the running sum makes the layers add up to the count.
		upTo := func(sum int64) int { return int(sum * int64(o.Strands) / own) }
		first := upTo(before)
		before += int64(l.Strands)
		l.Strands, l.Region.Fine = upTo(before)-first, 0
		if l.Region.On != onBody { // more fur is more tufts, where more hair is thicker locks
			l.Clump.Strands = max(1, upTo(int64(l.Clump.Strands)))
		}
	}
	finer := float32(1) // more turns need more points
	for i := range d.Layers {
		l := &d.Layers[i]
		if scale := o.Length / longest; scale > 0 {
			l.Length *= scale
			l.Clump.Stray *= min(scale, 1)
			l.Clump.Strands = max(1, int(float32(l.Clump.Strands)*min(2*scale, 1)))
			if l.Coil.Radius > 0 || l.roped() {
				finer = max(finer, scale)
			}
		}
		switch c := &l.Coil; {
		case look.CoilRadius > 0:
		case c.Radius > 0:
			c.Radius *= 1 + min(o.Curl, o.Curl/2)
			c.Pitch /= 1 + max(o.Curl, 0)/4
		case o.Curl > 0:
			const widestCurl = 0.014 // m
			c.Radius, finer = o.Curl*min(widestCurl, l.Length/8), max(finer, 1.5)
		}
	}
	look.CoilRadius *= 1 + o.Curl
	d.Points = min(int(float32(d.Points)*finer), 2*components.MaxSegments)
	d.Segments = min(int(float32(d.Segments)*finer), components.MaxSegments)
}

func (s *salon) addLayer(mesh []triangle) error {
	if s.Strands == 0 {
		return nil
	}
	s.plot(mesh)
	count := s.Strands
	if s.roped() {
		count = max(count, probeRoots)
	}
	roots := s.scatter(count)
	switch {
	case roots != nil:
	case mesh != nil && s.Region.On != onBody:
		return errors.New("next to none of the mesh is inside the hairline or the region: it must be a head in metres, centred on the origin, with Y up")
	default:
		return errors.New("layer.region leaves next to no skin to grow on")
	}
	if s.gathered {
		s.tails = newTails(s.layer, s.body)
	}
	first := s.groom.Len()
	if s.roped() {
		s.addRopes(roots, s.Strands)
	} else {
		s.addLocks(roots)
	}
	if s.Region.Fine > 0 {
		s.addFine(first)
	}
	return nil
}

func (s *salon) addPoint(p point, tied bool) {
	s.groom.Points, s.groom.Tied = append(s.groom.Points, p.vec3()), append(s.groom.Tied, tied)
}

// endStrand ends a strand that moves with another, or with leadsItself.
func (s *salon) endStrand(leader int32) {
	g, group := s.groom, s.group
	if leader == leadsItself {
		leader = int32(g.Len())
	} else if leader != followsNearest {
		group = g.Groups[leader]
	}
	g.Ends, g.Follows, g.Groups = append(g.Ends, int32(len(g.Points))), append(g.Follows, leader), append(g.Groups, group)
}

// signed returns a random number between -1 and 1.
func (s *salon) signed() float32 { return 2*s.random.Float32() - 1 }

func (s *salon) randomPoint() point { return point{s.signed(), s.signed(), s.signed()} }
