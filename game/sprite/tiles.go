package sprite

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// tiles is a tile map as one [components.Field], so that hair slides over a row of tiles with no seam to catch in.
type tiles struct {
	columns, rows int // with an empty border of one tile
	size          float32
	solid         []bool
	// clear is, for each tile, the number of the first ring round it that has a tile of the other kind, up to 255.
	clear []uint8
}

// searched is the furthest ring that is searched for the exact distance. Beyond it, a bound will do.
const searched = 2

func newTiles(columns, rows int, size float32, solid func(column, row int) bool) *tiles {
	t := &tiles{columns: columns + 2, rows: rows + 2, size: size}
	t.solid, t.clear = make([]bool, t.columns*t.rows), make([]uint8, t.columns*t.rows)
	for row := range rows {
		for column := range columns {
			t.solid[(row+1)*t.columns+column+1] = solid(column, row)
		}
	}
	for i := range t.clear {
		t.clear[i] = 255
	}
	// The chessboard distance, by a sweep each way (Rosenfeld and Pfaltz 1966).
	for _, way := range [2]int{1, -1} {
		for n := range t.solid {
			at := n
			if way < 0 {
				at = len(t.solid) - 1 - n
			}
			for _, step := range [4][2]int{{-1, 0}, {-1, -1}, {0, -1}, {1, -1}} {
				other, ok := t.index(at%t.columns+way*step[0], at/t.columns+way*step[1])
				if ok && t.solid[other] != t.solid[at] {
					t.clear[at] = 1
				} else if ok {
					t.clear[at] = min(t.clear[at]-1, t.clear[other]) + 1
				}
			}
		}
	}
	return t
}

func (t *tiles) index(column, row int) (int, bool) {
	return row*t.columns + column, column >= 0 && column < t.columns && row >= 0 && row < t.rows
}

// Bounds implements [components.Field].
func (t *tiles) Bounds() (lo, hi vec.Vec3) {
	return vec.Vec3{0, -t.size * float32(t.rows-2), -thickness}, vec.Vec3{t.size * float32(t.columns-2), 0, thickness}
}

// Distance implements [components.Field]. It is exact within two tiles of a surface, and never too large.
func (t *tiles) Distance(p vec.Vec3) (float32, vec.Vec3) {
	x, y := p[0]/t.size+1, -p[1]/t.size+1
	column, row := int(f32.Clamp(x, 0, float32(t.columns-1))), int(f32.Clamp(y, 0, float32(t.rows-1)))
	at := row*t.columns + column
	inside, ring := t.solid[at], int(t.clear[at])
	if !inside && ring > searched {
		return float32(ring-1) * t.size, vec.Vec3{0, 1, 0}
	}
	// A tile in a further ring can be nearer than one in a corner of this.
	least, normal := float32(ring+1)*float32(ring+1)*2, vec.Vec3{0, 1, 0}
	for ; float32((ring-1)*(ring-1)) < least && (inside || ring <= searched); ring++ {
		for j := -ring; j <= ring; j++ {
			step := 2 * ring
			if j == -ring || j == ring {
				step = 1
			}
			for i := -ring; i <= ring; i += step {
				if other, ok := t.index(column+i, row+j); !ok || t.solid[other] == inside {
					continue
				}
				left, top := float32(column+i), float32(row+j)
				dx, dy := x-f32.Clamp(x, left, left+1), y-f32.Clamp(y, top, top+1)
				if distance2 := dx*dx + dy*dy; distance2 < least {
					if least, normal = distance2, (vec.Vec3{dx, -dy, 0}); distance2 == 0 {
						normal = vec.Vec3{float32(-i), float32(j), 0}
					}
				}
			}
		}
	}
	if inside {
		return -f32.Sqrt(least) * t.size, normal.Normalize().Mul(-1)
	}
	return min(f32.Sqrt(least), searched) * t.size, normal.Normalize()
}
