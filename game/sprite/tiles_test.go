package sprite

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

func TestTheDistanceToTilesIsThatToTheNearestOfTheOtherKind(t *testing.T) {
	const columns, rows, size = 12, 9, 8
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		var cells [columns][rows]bool
		for i := range columns * rows {
			cells[i%columns][i/columns] = random.Float64() < [...]float64{0.03, 0.4, 0.95}[round%3]
		}
		solid := func(i, j int) bool { return i >= 0 && j >= 0 && i < columns && j < rows && cells[i][j] }
		field := newTiles(columns, rows, size, solid)
		for range 100 {
			x, y := (columns+8)*random.Float64()-4, (rows+8)*random.Float64()-4
			inside, want := solid(int(math.Floor(x)), int(math.Floor(y))), math.Inf(1)
			for i := range (columns + 2) * (rows + 2) {
				if left, top := i%(columns+2)-1, i/(columns+2)-1; solid(left, top) != inside {
					want = min(want, size*math.Hypot(max(float64(left)-x, x-float64(left+1), 0), max(float64(top)-y, y-float64(top+1), 0)))
				}
			}
			if inside {
				want = -want
			}
			p := toCore(size*x, size*y)
			got, normal := field.Distance(p)
			if want >= searched*size {
				if float64(got) > want+1e-3 || got < searched*size {
					t.Fatalf("at %v, %v the distance is %v, which is no good bound on %v", x, y, got, want)
				}
				continue
			}
			if surface, _ := field.Distance(p.Sub(normal.Mul(got))); math.Abs(float64(got)-want) > 1e-3 || (vec.Vec3{surface}).Len() > 1e-3 {
				t.Fatalf("at %v, %v the distance is %v along %v, not %v", x, y, got, normal, want)
			}
		}
	}
}
