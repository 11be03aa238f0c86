package styles

import "github.com/tousle/tousle/internal/compute/f32"

// The fine hairs of a hairline, in metres.
const (
	fineShortest, fineLongest = 0.014, 0.032 // at the border, and where full hair begins
	fineAtParting             = 0.003        // how far to each side of a parting they grow
	fineLift                  = 0.002        // the most that a tip rises from the skin
)

// addFine grows the short, fine hairs in which the region ends at its border and at a parting. Each runs the way
// of the nearest full strand and moves with it. Those start at the strand first of the groom.
func (s *salon) addFine(first int) {
	width, parted := max(1.2*s.Region.Soft, fineAtParting), s.parted()
	edge := newPatch(s.skin, func(p point) float32 {
		depth := s.depth(p)
		near := width - depth
		if parted {
			near = max(near, min(fineAtParting-f32.Abs(p.x-s.partingAt(p.z)), p.y-crownLevel))
		}
		return min(depth, near)
	}, s.suits)
	full := make([]root, s.groom.Len()-first)
	for i := range full {
		full[i].at = pointOf(s.groom.Strand(first + i)[0])
	}
	const reach = 0.008 // m
	grid := gridOf(full, reach, len(full))
	for _, r := range edge.scatter(s.Region.Fine, s.random) {
		near := grid.nearest(r.at, reach, nil)
		if near < 0 {
			near = nearestOf(full, r.at)
		}
		strand := s.groom.Strand(first + near)
		way := pointOf(strand[max(len(strand)/10, 1)]).sub(full[near].at).across(r.normal).unit()
		r.depth = s.depth(r.at)
		leader := s.groom.Follows[first+near]
		if leader == followsNearest { // by its own shape it would find a short guide anywhere
			leader = int32(first + nearestOf(full[:s.leaders], r.at))
		}
		s.addFineHair(r, way, leader)
	}
}

func (s *salon) addFineHair(r root, way point, leader int32) {
	const stray, curl = 0.22, 0.3 // how far it starts to one side, and bends, for each metre of its length
	length := min(f32.Lerp(fineShortest, fineLongest, s.fullness(r))*(1+0.4*s.signed()), s.Length)
	side := way.cross(r.normal)
	way, bend := way.addMul(side, stray*s.signed()).unit().mul(length), side.mul(curl*s.signed()*length)
	// The skull falls away under it.
	bend = bend.addMul(r.normal, -length*length/(2*skullY))
	rise := r.normal.mul(fineLift * (0.2 + 0.8*s.random.Float32()))
	for i := range s.points {
		t := float32(i) / float32(s.points-1)
		s.addPoint(r.at.addMul(way, t).addMul(bend, t*t).addMul(rise, t*(2-t)), false)
	}
	s.endStrand(leader)
}
