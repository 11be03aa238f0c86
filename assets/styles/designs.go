package styles

import (
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
)

// design is the recipe of a style. Lengths are in metres.
type design struct {
	name    string
	comb    func(*salon, root, curve) (path curve, tied float32) // lays one strand; tied is the share that a band holds
	strands int
	points  int // in each strand
	length  float32
	pelt    bool // it covers the whole of a mesh

	parting float32 // its X
	volume  float32 // the depth of the hair over the skull
	flare   float32 // how far hanging hair spreads for each metre that it falls
	layers  float32 // the share of the length by which the hair round the face and on top is shorter
	tuck    float32 // how far the ends turn under
	fringe  bool

	perLock int     // strands in a lock
	gather  float32 // 0 to 1, how far a lock closes up
	ragged  float32 // the share of the length by which strands differ
	stray   float32 // how far a lock wanders from where it was combed

	curl    float32 // the radius of a lock's helix
	round   float32 // 0 is a flat wave, and 1 a helix
	pitch   float32 // the fall of a lock in one turn
	discord float32 // 0 to 1, how far neighbouring locks are out of step

	hints assets.Hints
}

func designs() []design {
	return []design{long(), wavy(), ringlets(), coils(), bob(), ponytail(), fur()}
}

func long() design {
	d := design{
		name: "long", comb: (*salon).drape, strands: 8000, points: 33, length: 0.54,
		parting: 0.004, volume: 0.016, flare: 0.05, layers: 0.16,
		perLock: 30, gather: 0.45, ragged: 0.10, stray: 0.003, round: 0.4, pitch: 0.12, discord: 0.2,
		hints: assets.Hints{Guides: 768, Segments: 16, Fibres: 100_000, Material: components.DefaultMaterial(), Look: components.DefaultLook()},
	}
	look := &d.hints.Look
	look.Melanin, look.Redness, look.Clump, look.Frizz, look.Flyaways = 0.62, 0.35, 0.25, 0.0005, 0.006
	look.Roughness, look.Variation = 0.24, 0.36
	return d
}

func wavy() design {
	d := long()
	d.name, d.points, d.length = "wavy", 49, 0.55
	d.parting, d.volume, d.flare, d.layers = 0.022, 0.021, 0.09, 0.22
	d.perLock, d.gather, d.ragged, d.stray = 55, 0.6, 0.12, 0.005
	d.curl, d.round, d.pitch, d.discord = 0.0135, 0.65, 0.125, 0.28
	d.hints.Guides, d.hints.Segments = 640, 24
	look := &d.hints.Look
	look.Melanin, look.Redness, look.TipFade, look.Clump = 0.52, 0.9, 0.45, 0.35
	return d
}

func ringlets() design {
	d := long()
	d.name, d.strands, d.points, d.length = "ringlets", 6000, 97, 0.42
	d.parting, d.volume, d.flare, d.layers = -0.016, 0.024, 0.16, 0.20
	d.perLock, d.gather, d.ragged, d.stray = 95, 0.76, 0.06, 0.005
	d.curl, d.round, d.pitch, d.discord = 0.012, 1, 0.046, 1
	d.hints.Guides, d.hints.Segments = 320, 48
	d.hints.Material.Young, d.hints.Material.Shear = 12e9, 4.5e9 // the fibres of a ringlet lock together
	look := &d.hints.Look
	look.Melanin, look.Redness, look.Clump = 0.27, 0.45, 0.3
	return d
}

func coils() design {
	d := long()
	d.name, d.comb, d.strands, d.points, d.length = "coils", (*salon).puff, 6000, 9, 0.07
	d.perLock, d.gather, d.ragged, d.stray, d.pitch = 10, 0.5, 0.15, 0.005, 0.04
	d.hints.Guides, d.hints.Segments = 640, 6
	d.hints.Material.Young, d.hints.Material.Shear = 14e9, 5e9 // coils interlock, and hold their outline in a wind
	look := &d.hints.Look
	look.Melanin, look.Redness, look.Roughness, look.Shine, look.Clump = 0.84, 0.55, 0.4, 0.22, 0.55
	look.CoilRadius, look.CoilPitch, look.Frizz, look.Fibres = 0.003, 0.011, 0.0012, 22000
	return d
}

func bob() design {
	d := long()
	d.name, d.points, d.length = "bob", 21, 0.265
	d.parting, d.volume, d.flare, d.layers, d.tuck, d.fringe = 0, 0.019, 0.06, 0, 0.022, true
	d.gather, d.ragged, d.stray = 0.25, 0.03, 0.0012
	d.hints.Segments = 12
	look := &d.hints.Look
	look.Melanin, look.Redness, look.TipFade, look.Roughness, look.Clump = 0.9, 0.15, 0.1, 0.2, 0.15
	look.Flyaways = 0.002
	return d
}

func ponytail() design {
	d := long()
	d.name, d.comb, d.points, d.length, d.volume = "ponytail", (*salon).tie, 49, 0.56, 0.007
	d.perLock, d.gather, d.ragged, d.stray = 60, 0.5, 0.20, 0.005
	d.hints.Guides, d.hints.Segments = 512, 24
	look := &d.hints.Look
	look.Melanin, look.Redness, look.TipFade, look.Flyaways = 0.36, 0.4, 0.4, 0.002
	return d
}

func fur() design {
	d := long()
	d.name, d.comb, d.strands, d.points, d.length, d.pelt = "fur", (*salon).brush, 12000, 5, 0.028, true
	d.perLock, d.gather, d.ragged, d.stray, d.pitch = 8, 0.30, 0.3, 0.004, 0.04
	d.hints.Guides, d.hints.Segments = 1024, 3
	d.hints.Material.Radius = 18e-6
	look := &d.hints.Look
	look.Melanin, look.Redness, look.TipFade, look.Roughness, look.Fibres = 0.42, 0.9, 0.7, 0.5, 60000
	look.Width, look.Shine = 0.00025, 0.6
	return d
}

// adjust applies the options.
func (d *design) adjust(o *Options) {
	if o.Strands > 0 {
		if !d.pelt { // more fur is more tufts, where more hair is thicker locks
			d.perLock = max(1, d.perLock*o.Strands/d.strands)
		}
		d.strands = o.Strands
	}
	if o.Length > 0 {
		scale := o.Length / d.length
		d.length = o.Length
		d.stray *= min(scale, 1)
		d.perLock = max(1, int(float32(d.perLock)*min(2*scale, 1)))
		if d.curl > 0 && scale > 1 { // more turns need more points
			d.points = min(int(float32(d.points)*scale), 2*components.MaxSegments)
			d.hints.Segments = min(int(float32(d.hints.Segments)*scale), components.MaxSegments)
		}
	}
	switch look := &d.hints.Look; {
	case look.CoilRadius > 0:
		look.CoilRadius *= 1 + o.Curl
	case d.curl > 0:
		d.curl *= 1 + min(o.Curl, o.Curl/2)
		d.pitch /= 1 + max(o.Curl, 0)/4
	case o.Curl > 0:
		d.curl = o.Curl * min(0.014, d.length/8)
		d.points, d.hints.Segments = d.points*3/2, d.hints.Segments*3/2
	}
}
