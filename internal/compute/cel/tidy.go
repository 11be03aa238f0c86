package cel

import "image/color"

// change is a sample to write once a pass has looked at all of them.
type change struct {
	at int
	to Sample
}

// Tidy does to a canvas of whole pixels what a pixel artist would. It fills pinholes, drops specks, shades where one
// lock lies over another, draws the outline, and leaves no pixel alone in its colour.
// It does not change the pixels at the canvas's border.
func (c *Canvas) Tidy() {
	c.mendShape()
	c.widen()
	c.drawLines()
	c.blendStrays()
}

// inside returns the samples of the y-th row that may hold hair and are not at the border.
func (c *Canvas) inside(y int) (first, end int) {
	width := c.Rect.Dx()
	return y*width + max(c.spans[y].from, 1), y*width + min(c.spans[y].to, width-1)
}

// widen makes room in the spans for an outline.
func (c *Canvas) widen() {
	above := span{c.Rect.Dx(), 0}
	for y := range c.spans {
		own := c.spans[y]
		if own.from < own.to {
			c.spans[y] = span{max(own.from-1, 0), min(own.to+1, c.Rect.Dx())}
		}
		c.spans[y].add(above)
		c.spans[y].add(c.spans[min(y+1, len(c.spans)-1)])
		above = own
	}
}

func (c *Canvas) apply() {
	for _, change := range c.changes {
		c.Samples[change.at] = change.to
	}
	c.changes = c.changes[:0]
}

// sides returns the steps to a pixel's four neighbours, and corners those to the other four.
func (c *Canvas) sides() [4]int { return [4]int{-c.Rect.Dx(), -1, 1, c.Rect.Dx()} }

func (c *Canvas) corners() [4]int {
	w := c.Rect.Dx()
	return [4]int{-w - 1, -w + 1, w - 1, w + 1}
}

// filled returns how many of four neighbours hold hair.
func (c *Canvas) filled(at int, steps *[4]int) int {
	s := c.Samples
	return (int(s[at+steps[0]].Color.A) + int(s[at+steps[1]].Color.A) + int(s[at+steps[2]].Color.A) + int(s[at+steps[3]].Color.A)) / 255
}

// amid reports whether a pixel and its four neighbours are all of one lock, or all empty.
func (c *Canvas) amid(at int, steps *[4]int) bool {
	key := func(s *Sample) int { return int(s.lock)<<8 | int(s.Color.A) }
	s, own := c.Samples, key(&c.Samples[at])
	return (key(&s[at+steps[0]])^own)|(key(&s[at+steps[1]])^own)|(key(&s[at+steps[2]])^own)|(key(&s[at+steps[3]])^own) == 0
}

// nearest returns the neighbour with the nearest hair, or nil if none has any.
func (c *Canvas) nearest(at int, steps *[4]int) (nearest *Sample) {
	for _, step := range steps {
		if other := &c.Samples[at+step]; other.Color.A != 0 && (nearest == nil || other.Depth < nearest.Depth) {
			nearest = other
		}
	}
	return nearest
}

func (c *Canvas) mendShape() {
	sides, corners := c.sides(), c.corners()
	for y := 1; y < c.Rect.Dy()-1; y++ {
		for at, end := c.inside(y); at < end; at++ {
			switch here, around := c.Samples[at].Color.A != 0, c.filled(at, &sides); {
			case !here && around == 4:
				c.changes = append(c.changes, change{at, *c.nearest(at, &sides)})
			case here && around == 0 && c.filled(at, &corners) == 0:
				c.changes = append(c.changes, change{at, Sample{Depth: c.Samples[at].Depth}})
			}
		}
	}
	c.apply()
}

// drawLines darkens each pixel that lies beside a nearer lock, and outlines the hair.
func (c *Canvas) drawLines() {
	const lineGaps = 3 // a lock this many Gaps before another has a line, and not only a shadow
	sides := c.sides()
	for y := 1; y < c.Rect.Dy()-1; y++ {
		for at, end := c.inside(y); at < end; at++ {
			if c.amid(at, &sides) {
				continue
			}
			over := c.nearest(at, &sides)
			if over == nil {
				continue
			}
			here, h := c.Samples[at], c.hair[over.hair]
			gaps := (here.Depth - over.Depth) / (h.Gap * h.Unit)
			switch {
			case here.Color.A == 0:
				// What hides the hair has an edge of its own.
				if h.Outline == 0 || gaps < -lineGaps {
					continue
				}
				here = *over
				here.Color = c.outline(h, at)
			case gaps < 1 || here.lock == over.lock:
				continue
			case gaps > lineGaps && h.Outline > 0 && over.Front && !here.Front:
				// The sprite may cover this pixel, and the hair in front still needs its outline.
				here.Color, here.Front = c.outline(h, at), true
			case gaps > lineGaps:
				here.Color = c.hair[here.hair].Ramp[Deep]
			case here.Color != c.hair[here.hair].Ramp[Deep]:
				here.Color = c.hair[here.hair].Ramp[Shade]
			}
			c.changes = append(c.changes, change{at, here})
		}
	}
	c.apply()
}

// outline returns the colour of some hair's outline at a pixel.
func (c *Canvas) outline(h *Hair, at int) color.RGBA {
	x, y := float32(c.Rect.Min.X+at%c.Rect.Dx())+0.5-h.FaceX, float32(c.Rect.Min.Y+at/c.Rect.Dx())+0.5-h.FaceY
	if x*x+y*y < h.FaceRadius*h.FaceRadius {
		return h.Ramp[Deep]
	}
	return h.Ramp[Line]
}

// blendStrays gives each pixel, and each pair, that touches no more of its own colour the commonest colour beside it.
// It works in place, since what changes was company for no other pixel.
func (c *Canvas) blendStrays() {
	width, sides, corners := c.Rect.Dx(), c.sides(), c.corners()
	around := [8]int{sides[0], sides[1], sides[2], sides[3], corners[0], corners[1], corners[2], corners[3]}
	for y := 1; y < c.Rect.Dy()-1; y++ {
		for at, end := c.inside(y); at < end; at++ {
			if own := c.Samples[at].Color; own.A == 0 || own == c.Samples[at-width].Color || own == c.Samples[at+width].Color || own == c.Samples[at-1].Color {
				continue
			}
			count, twin := c.company(at, &around)
			if count > 1 {
				continue
			}
			if count == 1 {
				// Two pixels side by side are a shape, but two that meet at a corner are noise.
				if step := max(twin-at, at-twin); step == 1 || step == width || !c.inner(twin) {
					continue
				}
				if count, _ = c.company(twin, &around); count > 1 {
					continue
				}
			}
			own := c.Samples[at].Color
			// The first may have no neighbour but its twin, and then takes the twin's new colour.
			for _, stray := range [3]int{at, twin, at} {
				if c.Samples[stray].Color == own {
					c.Samples[stray].Color = c.commonest(stray, own, &around)
				}
			}
		}
	}
}

// inner reports whether a pixel is not at the border.
func (c *Canvas) inner(at int) bool {
	x, y := at%c.Rect.Dx(), at/c.Rect.Dx()
	return x > 0 && y > 0 && x < c.Rect.Dx()-1 && y < c.Rect.Dy()-1
}

// company returns how many neighbours have a pixel's colour, counting up to 2, and one of them, or else the pixel.
func (c *Canvas) company(at int, around *[8]int) (count, twin int) {
	own, twin := c.Samples[at].Color, at
	for _, step := range around {
		if c.Samples[at+step].Color == own {
			if count, twin = count+1, at+step; count == 2 {
				break
			}
		}
	}
	return count, twin
}

// commonest returns the colour that most of a pixel's neighbours have, other than its own if it can.
func (c *Canvas) commonest(at int, own color.RGBA, around *[8]int) color.RGBA {
	best, most := own, 0
	for _, step := range around {
		candidate, votes := c.Samples[at+step].Color, 0
		for i, other := range around {
			if c.Samples[at+other].Color == candidate {
				votes += 2 - i/4 // sides count double
			}
		}
		if candidate.A != 0 && candidate != own && votes > most {
			best, most = candidate, votes
		}
	}
	return best
}
