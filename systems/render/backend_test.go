package render_test

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

// A back end of your own. This one keeps every fragment of every pixel, then sorts and blends them.
func ExampleFrame() {
	world := must(tousle.NewWorld(nil))
	defer world.Close()
	hero := must(world.AddCharacter(nil))
	must(hero.AddCollider(styles.Bust()[0]))
	must(hero.AddHair(must(styles.Grow("bob", &styles.Options{Strands: 1000})), nil))
	world.Renderer().Occlude = true

	picture := paint(must(world.Render(render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 0.35), 100, 100)))
	fmt.Println("fringe:", picture.RGBAAt(50, 35).A > 200, "face:", picture.RGBAAt(50, 60).A > 0)
	// Output: fringe: true face: false
}

type fragment struct {
	depth, alpha float32
	color        color.RGBA
}

func paint(frame *render.Frame) *image.RGBA {
	width, height := frame.Size()
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	pixels := map[image.Point][]fragment{}
	for face := range frame.Faces() {
		c := face.Corners
		cover(picture.Rect, c[0], c[1], c[2], func(at image.Point, w vec.Vec3) {
			depth := w.Dot(vec.Vec3{c[0].Depth, c[1].Depth, c[2].Depth})
			if frame.Perspective() {
				depth = 1 / w.Dot(vec.Vec3{1 / c[0].Depth, 1 / c[1].Depth, 1 / c[2].Depth})
			}
			x, y := float32(at.X)+0.5, float32(at.Y)+0.5
			seen := face.Color(x, y)
			if face.Occluder {
				seen = frame.Background(x, y)
			}
			pixels[at] = append(pixels[at], fragment{depth, 1, seen})
		})
	}
	for hair := range frame.Hair() {
		for strip := range hair.Strips() {
			for i := range len(strip) - 2 {
				a, b, c := strip[i], strip[i+1], strip[i+2]
				left, right := strip[i&^1], strip[i|1]
				across := vec.Vec3{right.X - left.X, right.Y - left.Y}.Len()
				cover(picture.Rect, a.Point, b.Point, c.Point, func(at image.Point, w vec.Vec3) {
					brightness, opacity := hair.Fibres(w.Dot(vec.Vec3{a.U, b.U, c.U}), w.Dot(vec.Vec3{a.V, b.V, c.V}), across)
					light := a.Light.Mul(w[0]).Add(b.Light.Mul(w[1])).Add(c.Light.Mul(w[2])).Mul(brightness)
					depth, alpha := w.Dot(vec.Vec3{a.Depth, b.Depth, c.Depth}), w.Dot(vec.Vec3{a.Alpha, b.Alpha, c.Alpha})
					pixels[at] = append(pixels[at], fragment{depth, alpha * opacity, render.Display(light)})
				})
			}
		}
	}
	for i := range width * height {
		at := image.Pt(i%width, i/width)
		slices.SortFunc(pixels[at], func(a, b fragment) int { return cmp.Compare(b.depth, a.depth) })
		sum := frame.Background(float32(at.X)+0.5, float32(at.Y)+0.5)
		for _, f := range pixels[at] {
			mix := func(under, over uint8) uint8 { return uint8(float32(under)*(1-f.alpha) + float32(over)*f.alpha + 0.5) }
			sum = color.RGBA{mix(sum.R, f.color.R), mix(sum.G, f.color.G), mix(sum.B, f.color.B), mix(sum.A, f.color.A)}
		}
		picture.SetRGBA(at.X, at.Y, sum)
	}
	return picture
}

// cover visits the pixels whose centres are in a triangle, with the weights of its corners there.
func cover(within image.Rectangle, a, b, c render.Point, visit func(at image.Point, weights vec.Vec3)) {
	area := func(p, q, r render.Point) float32 { return (q.X-p.X)*(r.Y-p.Y) - (q.Y-p.Y)*(r.X-p.X) }
	box := image.Rect(int(min(a.X, b.X, c.X)), int(min(a.Y, b.Y, c.Y)), int(max(a.X, b.X, c.X))+1, int(max(a.Y, b.Y, c.Y))+1).Intersect(within)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			p := render.Point{X: float32(x) + 0.5, Y: float32(y) + 0.5}
			if w := (vec.Vec3{area(p, b, c), area(a, p, c), area(a, b, p)}).Mul(1 / area(a, b, c)); w.Finite() && min(w[0], w[1], w[2]) >= 0 {
				visit(image.Pt(x, y), w)
			}
		}
	}
}
