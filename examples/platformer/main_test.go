package main

import (
	"flag"
	"image"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/app/studio/film"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/testenv"
)

var filmPath = flag.String("film", "", "write the tour, three times as large, to this GIF or folder")

// tour is some play: each move lasts for a number of frames, and its buttons are pressed in the first.
var tour = []struct {
	frames int
	controls
}{
	{24, controls{}}, {56, controls{run: 1}}, {26, controls{run: -1}}, {30, controls{}}, {44, controls{run: 1}},
	{34, controls{run: 1, jump: true, rise: true}}, {22, controls{run: 1}},
	{22, controls{run: 1, jump: true, rise: true}}, {34, controls{run: 1, dash: true}}, {24, controls{restyle: true}},
	{40, controls{run: 1}}, {20, controls{jump: true, rise: true}}, {30, controls{run: -1, jump: true, rise: true}}, {60, controls{}},
}

// playTour calls watch after each frame.
func playTour(g *game, watch func()) {
	for _, move := range tour {
		for i := range move.frames {
			c := move.controls
			c.jump, c.dash, c.restyle = c.jump && i == 0, c.dash && i == 0, c.restyle && i == 0
			lab.Check(g.play(c))
			watch()
		}
	}
}

// suite runs all the tests within one frame of a game, where Ebitengine can draw and be read back.
type suite struct {
	*game
	m *testing.M
}

func (s suite) Update() error {
	s.m.Run()
	return ebiten.Termination
}

func (suite) Draw(*ebiten.Image) {}

func TestMain(m *testing.M) {
	if os.Getenv("DISPLAY") == "" {
		m.Run()
	} else if err := ebiten.RunGame(suite{m: m}); err != nil {
		log.Fatal(err)
	}
}

func TestTheTourCrossesThePitAndGathersFireflies(t *testing.T) {
	g := lab.Must(newGame())
	playTour(g, func() {
		if blocked(g.hero.at) || g.hero.at.y > levelHeight {
			t.Fatalf("in frame %d the hero is at %v", g.frame, g.hero.at)
		}
	})
	if g.hero.at.x < 28*tile || !g.hero.grounded || g.gathered < 2 {
		t.Errorf("the hero ends at %v with %d fireflies", g.hero.at, g.gathered)
	}
}

func TestEveryFireflyCanBeReached(t *testing.T) {
	random, left := rand.New(rand.NewPCG(1, 2)), find('*')
	footholds, seen := []hero{newHero()}, map[image.Point]bool{}
	for try := 0; try < 20000 && len(left) > 0; try++ {
		h, run, second, dash := footholds[random.IntN(len(footholds))], float64(random.IntN(3)-1), 15+random.IntN(30), random.IntN(90)
		for frame := range 90 {
			h.update(controls{run: run, jump: frame == 0 || frame == second, rise: true, dash: frame == dash})
			left = slices.DeleteFunc(left, h.touches)
			if cell := image.Pt(int(h.at.x/tile), int(h.at.y/tile)); h.grounded && !seen[cell] {
				footholds, seen[cell] = append(footholds, h), true
			}
		}
	}
	if len(left) > 0 {
		t.Errorf("no play came near %v", left)
	}
}

func TestAFallPutsTheHeroBackOnLand(t *testing.T) {
	g := lab.Must(newGame())
	g.hero.at = point{20 * tile, 12 * tile}
	lowest := 0.0
	for frame := range 120 {
		lab.Check(g.play(controls{run: float64(1 - frame/60)}))
		lowest = max(lowest, g.hero.at.y)
	}
	if lowest < levelHeight || !g.hero.grounded || g.hero.at.x < 20*tile || g.hero.at.x > 24*tile {
		t.Errorf("the hero fell to %v, and is at %v", lowest, g.hero.at)
	}
}

func TestThePonytailTrailsBehindTheRunner(t *testing.T) {
	testenv.Display(t)
	const zoom = 3
	g, screen := lab.Must(newGame()), ebiten.NewImage(width, height)
	var out *film.Writer
	if *filmPath != "" {
		out = lab.Must(film.Create(*filmPath, film.Format{Width: zoom * width, Height: zoom * height, FPS: 30}))
		defer func() { lab.Must(out.Finish()) }()
	}
	picture, large := image.NewRGBA(screen.Bounds()), image.NewRGBA(image.Rect(0, 0, zoom*width, zoom*height))
	playTour(g, func() {
		running := g.frame == 64 || g.frame == 104
		if !running && (out == nil || g.frame%2 == 1) {
			return
		}
		g.Draw(screen)
		screen.ReadPixels(picture.Pix)
		if out != nil {
			for i := range zoom * width * zoom * height {
				x, y := i%(zoom*width), i/(zoom*width)
				large.SetRGBA(x, y, picture.RGBAAt(x/zoom, y/zoom))
			}
			lab.Check(out.Add(large))
		}
		camera := g.scroll()
		head, _ := camera.Apply(g.hero.at.x, 0)
		var ahead, behind int
		for i := 0; running && i < width*height; i++ {
			if side := (float64(i%width) - head) * g.hero.facing; picture.RGBAAt(i%width, i/width) == hairstyles[0].palette[2] {
				ahead, behind = ahead+int(max(0, min(side-8, 1))), behind+int(max(0, min(-side-8, 1)))
			}
		}
		if running && (ahead > 0 || behind < 10) {
			t.Errorf("in frame %d, %d pixels of hair are ahead of the hero and %d behind", g.frame, ahead, behind)
		}
	})
}
