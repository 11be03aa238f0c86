package main

import (
	"math"

	"github.com/hajimehoshi/ebiten/v2"
)

// Lengths are in pixels, and times in seconds.
const (
	heroWidth, heroHeight = 8, 22

	runSpeed, dashSpeed     = 92, 250
	groundGrip, airGrip     = 1100, 750 // accelerations
	jumpSpeed, secondJump   = 228, 212
	gravity, fastestFall    = 620, 230
	dashTime, dashRest      = 0.16, 0.35
	forgiveness             = 0.1 // a jump counts this long before landing, and after running off a ledge
	stridePixels, idleBreak = 7, 0.6
)

type hero struct {
	at, speed point // of the middle of the feet
	facing    float64
	pose      int
	safe      point // where to come back to after a fall

	grounded, canJump, canDash bool
	// These count down to zero.
	footing, wish, dashing, resting, landing float64
	clock                                    float64 // of the animation
}

func newHero() hero {
	start := find('@')[0]
	start.y += tile / 2
	return hero{at: start, safe: start, facing: 1, grounded: true}
}

func (h *hero) respawn() { *h = hero{at: h.safe, safe: h.safe, facing: h.facing, grounded: true} }

// update plays one frame, and reports whether it raised dust.
func (h *hero) update(c controls) (dust bool) {
	for _, timer := range [...]*float64{&h.footing, &h.wish, &h.dashing, &h.resting, &h.landing} {
		*timer = max(*timer-tick, 0)
	}
	if h.grounded {
		h.footing, h.canJump, h.canDash = forgiveness, true, true
	}
	if c.jump {
		h.wish = forgiveness
	}
	if c.run != 0 && h.dashing == 0 {
		h.facing = c.run
	}
	switch {
	case c.dash && h.canDash && h.resting == 0:
		h.dashing, h.resting, h.canDash, dust = dashTime, dashRest, false, true
	case h.wish > 0 && h.footing > 0:
		h.speed.y, h.wish, h.footing, h.dashing, dust = -jumpSpeed, 0, 0, 0, true
	case c.jump && h.canJump:
		h.speed.y, h.wish, h.canJump, h.dashing, dust = -secondJump, 0, false, 0, true
	}
	h.accelerate(c)

	falling := h.speed.y
	h.slide(&h.at.x, &h.speed.x)
	h.slide(&h.at.y, &h.speed.y)
	if h.grounded = h.speed.y >= 0 && blocked(point{h.at.x, h.at.y + 0.5}); h.grounded && falling > fastestFall/2 {
		h.landing, dust = 0.1, true
	}
	if h.grounded && solidAt(h.at.x-tile, h.at.y+1) && solidAt(h.at.x+tile, h.at.y+1) {
		h.safe = h.at
	}
	h.animate()
	return dust
}

func (h *hero) accelerate(c controls) {
	if h.dashing > 0 {
		h.speed = point{dashSpeed * h.facing, 0}
		return
	}
	grip, weight := float64(airGrip), float64(gravity)
	if h.grounded {
		grip = groundGrip
	}
	// Letting go cuts a jump short, and holding on hangs at its top.
	if h.speed.y < 0 && !c.rise {
		weight *= 2.5
	} else if math.Abs(h.speed.y) < 35 && c.rise {
		weight /= 2
	}
	h.speed.x += max(-grip*tick, min(runSpeed*c.run-h.speed.x, grip*tick))
	h.speed.y = min(h.speed.y+weight*tick, fastestFall)
}

// slide moves along one axis, and stops flush with whatever is in the way.
func (h *hero) slide(place, speed *float64) {
	from := *place
	if *place += *speed * tick; !blocked(h.at) {
		return
	}
	way := math.Copysign(1, *speed)
	for *place = math.Round(from); !blocked(h.at); {
		*place += way
	}
	*place, *speed = *place-way, 0
}

// blocked reports whether the hero cannot stand at a place.
func blocked(at point) bool {
	const inset = 0.01
	for _, y := range [...]float64{inset, heroHeight / 2, heroHeight - inset} {
		if solidAt(at.x-heroWidth/2+inset, at.y-y) || solidAt(at.x+heroWidth/2-inset, at.y-y) {
			return true
		}
	}
	return at.x < heroWidth/2 || at.x > levelWidth-heroWidth/2
}

func (h *hero) animate() {
	switch {
	case h.dashing > 0:
		h.pose = dashPose
	case !h.grounded && h.speed.y < 0:
		h.pose = risePose
	case !h.grounded:
		h.pose = fallPose
	case h.landing > 0:
		h.pose = landPose
	case h.speed.x != 0:
		h.clock += math.Abs(h.speed.x) * tick / stridePixels
		h.pose = runPose + int(h.clock)%runPoses
	default:
		h.clock += tick / idleBreak
		h.pose = idlePose + int(h.clock)%2
	}
}

// pixel returns where the hero is drawn.
func (h *hero) pixel() point { return point{math.Round(h.at.x), math.Round(h.at.y)} }

// geoM returns the matrix from the hero's image to the level.
func (h *hero) geoM() (m ebiten.GeoM) {
	m.Translate(-poseWidth/2, -poseHeight)
	m.Scale(h.facing, 1)
	m.Translate(h.pixel().x, h.pixel().y)
	return m
}

func (h *hero) touches(at point) bool {
	return math.Abs(at.x-h.at.x) < heroWidth && math.Abs(at.y-(h.at.y-heroHeight/2)) < 0.75*heroHeight
}
