package frame

import (
	"math"
	"math/rand/v2"
	"sync"
)

// The layout of [Fibres].
const (
	FibreRows     = 128 // from root to tip
	FibreVariants = 8
	FibreLevels   = 12
	FibreWidth    = 512
	FibreHeight   = 2 * FibreVariants * FibreRows
)

// Neutral is the value of a texel's channel that changes nothing.
const Neutral = 128

// FibreFill is the width of a ribbon's fibres together, relative to its own.
const FibreFill = 0.62

// Fibres is the texture that draws many fibres on one ribbon.
//
// Edge.U runs from 0 to 1 across a ribbon. Edge.V is the row: the variant times FibreRows, plus the way along.
// Level l is filtered for a ribbon that is 2^(1+l/2) samples wide. It has 8<<(l/2) columns and starts at that
// column; odd levels are in the lower half.
type Fibres struct {
	PerRibbon int
	// Texels are brightness, shift of the highlights, their strength, and opacity. See [Neutral].
	Texels [][4]uint8
	Packed []Packed // the same, for kernels
}

// Packed is a texel in one number. Its whole part is the opacity, and its fraction holds the other channels as digits.
type Packed struct{ Channels float32 }

// The bases of those digits. With the opacity, they fill the 24 bits of a float32.
const (
	BrightSteps   = 64
	ShiftSteps    = 32
	StrengthSteps = 32
)

func pack(texel [4]uint8) Packed {
	digit := func(c, steps int) int { return min((int(texel[c])*steps+128)>>8, steps-1) }
	all := ((int(texel[3])*BrightSteps+digit(0, BrightSteps))*ShiftSteps+digit(1, ShiftSteps))*StrengthSteps + digit(2, StrengthSteps)
	return Packed{float32(all) / (BrightSteps * ShiftSteps * StrengthSteps)}
}

// FibreRow returns the row, within a variant, at a share t of the way from root to tip.
// Rows are closest at the root, where fibres start one by one.
func FibreRow(t float32) float32 { return 0.01 + (FibreRows-0.02)*t*1.6/(0.6+t) }

// FibreLevel returns the level of the fibre texture for a ribbon whose U changes by the root of slope2 in a sample.
func FibreLevel(slope2 float32) int {
	// The level is −log2(slope2) − 2, rounded: the exponent of a float is its logarithm, rounded down.
	exponent := int(math.Float32bits(slope2*math.Sqrt2)>>23&255) - 127
	return max(0, min(-exponent-2, FibreLevels-1))
}

// Level returns the texels from the first of a level on, and the number of its columns.
func (f *Fibres) Level(level int) (texels [][4]uint8, width int) {
	first, width := LevelStart(level)
	return f.Texels[first:], width
}

// LevelStart returns the index of the first texel of a level, and the number of its columns.
func LevelStart(level int) (first, width int) {
	width = 8 << (level / 2)
	return level%2*FibreVariants*FibreRows*FibreWidth + width, width
}

// alongRow undoes FibreRow.
func alongRow(row int) float64 {
	v := (float64(row) + 0.5) / FibreRows
	return 0.6 * v / (1.6 - v)
}

// Lock is the kind of ribbon that a texture is for.
type Lock struct {
	Fibres int
	Blunt  bool // they all reach its end, as after a straight cut; otherwise it ends in a point
}

// textures holds a texture for each [Lock]. There are only a few, and all worlds share them.
var (
	textures     = map[Lock]func() *Fibres{}
	texturesLock sync.Mutex
)

// FibresOf returns the texture of a kind of ribbon. Any goroutine may call it.
func FibresOf(lock Lock) *Fibres {
	texturesLock.Lock()
	texture := textures[lock]
	if texture == nil {
		texture = sync.OnceValue(func() *Fibres { return newFibres(lock) })
		textures[lock] = texture
	}
	texturesLock.Unlock()
	return texture()
}

func newFibres(lock Lock) *Fibres {
	perRibbon := lock.Fibres
	f := &Fibres{PerRibbon: perRibbon, Texels: make([][4]uint8, FibreWidth*FibreHeight)}
	random := rand.New(rand.NewPCG(1, uint64(perRibbon)))
	fibres := make([]fibre, perRibbon)
	for variant := range FibreVariants {
		for i := range fibres {
			if fibres[i] = newFibre(random, i, fibres); lock.Blunt && perRibbon > 1 {
				fibres[i].end, fibres[i].point = 1-bluntness*(1-fibres[i].end), bluntness*fibres[i].point
			}
		}
		random.Shuffle(len(fibres), func(i, j int) { fibres[i], fibres[j] = fibres[j], fibres[i] })
		for row := range FibreRows {
			var line line
			for i := range fibres {
				fibres[i].paint(&line, alongRow(row))
			}
			line.integrate()
			for level := range FibreLevels {
				texels, width := f.Level(level)
				line.filter(texels[(variant*FibreRows+row)*FibreWidth:][:width], math.Exp2(-1-float64(level)/2))
			}
		}
	}
	f.Packed = make([]Packed, len(f.Texels))
	for i, texel := range f.Texels {
		f.Packed[i] = pack(texel)
	}
	return f
}

// bluntness is the length of a blunt end over that of a pointed one.
const bluntness = 0.12

// fibre is one line of the texture. Widths and places are shares of the ribbon's width and length.
type fibre struct {
	place, width   float64
	start, end     float64
	point          float64 // over which it thins to nothing
	sway, rate     float64
	phase          [3]float64
	bright, offset float64
	round          float64 // how much darker its sides are than its middle
}

func newFibre(r *rand.Rand, i int, all []fibre) fibre {
	n := float64(len(all))
	if n == 1 {
		return fibre{width: FibreFill, start: -1, end: 2, point: 1, round: 0.9}
	}
	side := 2*(float64(i)+0.2+0.6*r.Float64())/n - 1
	f := fibre{
		// Fibres are sparser and shorter at the sides, so that a ribbon has no edge and ends in a point.
		place: side * (0.27 + 0.11*side*side), width: FibreFill / n * (0.85 + 0.5*r.Float64()),
		start: 0.02 * r.Float64() * r.Float64() * side * side, end: 1 - (0.03+0.2*side*side)*r.Float64() - 0.1*math.Pow(r.Float64(), 3),
		point: 0.16, sway: 0.02 + 0.04*r.Float64(), rate: 5 + 12*r.Float64(),
		phase:  [3]float64{7 * r.Float64(), 7 * r.Float64(), 7 * r.Float64()},
		bright: 2*r.Float64() - 1, offset: 2*r.Float64() - 1, round: 0.3,
	}
	if i > 0 { // Neighbours are alike, so that streaks survive filtering.
		f.bright, f.offset = 0.5*all[i-1].bright+0.75*f.bright, 0.5*all[i-1].offset+0.75*f.offset
	}
	return f
}

const lineCells = 512

// line is one row before filtering. Its first three channels are multiplied by the fourth.
type line [lineCells + 1][4]float64

func (f *fibre) paint(l *line, t float64) {
	grown := min((t-f.start)/0.006, 1, math.Sqrt(max(f.end-t, 0)/f.point))
	if grown <= 0 {
		return
	}
	centre := (0.5 + f.place + f.sway*math.Sin(f.rate*t+f.phase[0])) * lineCells
	half := f.width * grown / 2 * lineCells
	bright := 0.5 + 0.22*f.bright + 0.04*math.Sin(2*f.rate*t+f.phase[1])
	shift := 0.5 + 0.36*f.offset + 0.1*math.Sin(3*f.rate*t+f.phase[2])
	strength := 0.5 + 0.22*f.bright + 0.2*math.Sin(4*f.rate*t+f.phase[1])
	for x := max(int(centre-half), 0); x <= min(int(centre+half), lineCells-1); x++ {
		cover := min(float64(x+1), centre+half) - max(float64(x), centre-half)
		across := min(math.Abs(float64(x)+0.5-centre)/half, 1)
		round := 1 + f.round*(1.0/3-across*across)
		for c, value := range [4]float64{bright * round, shift, strength * round, 1} {
			l[x+1][c] += cover * (value - l[x+1][c])
		}
	}
}

func (l *line) integrate() {
	for x := 1; x < len(l); x++ {
		for c := range l[x] {
			l[x][c] += l[x-1][c]
		}
	}
}

// filter fills a row from an integrated line, for samples that are the given share of the ribbon wide.
func (l *line) filter(row [][4]uint8, sample float64) {
	for x := range row {
		u := (float64(x) + 0.5) / float64(len(row))
		// The window narrows at the sides, so that opacity is zero where the triangles end.
		half := 0.62 * sample
		if side := 0.5 - math.Abs(u-0.5); side < half {
			half = side
		}
		lo, hi := int((u-half)*lineCells), min(int((u+half)*lineCells)+1, lineCells)
		cover := l[hi][3] - l[lo][3]
		row[x] = [4]uint8{Neutral, Neutral, Neutral, 0}
		if cover < 1e-6 {
			continue
		}
		scale := 255 / cover
		for c := range 3 {
			row[x][c] = uint8(max(0, min(int(scale*(l[hi][c]-l[lo][c])), 255)))
		}
		row[x][3] = uint8(min(int(255*1.15*cover/float64(hi-lo)+0.5), 255))
	}
}
