package main

import (
	"image"
	"log"
	"testing"

	"github.com/tousle/tousle/examples/internal/window"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// runner holds the left key, and so turns round and crosses the edge of the screen.
type runner struct{ *game }

func (r runner) Update() error { return r.play(-1, false) }

var (
	picture *image.RGBA
	headX   int
)

func TestMain(m *testing.M) {
	g, err := newGame()
	if err == nil {
		err = g.Update()
	}
	if err == nil {
		picture, err = window.Run(runner{g}, 70)
	}
	if err != nil {
		log.Fatal(err)
	}
	headX = int(g.x)
	m.Run()
}

func TestPonytailTrailsBehindTheSprite(t *testing.T) {
	testenv.Display(t)
	ahead, behind := window.Hair(picture, image.Rect(0, 0, headX-30, height)), window.Hair(picture, image.Rect(headX+30, 0, width, height))
	if ahead > 0 || behind < 300 {
		t.Errorf("%d pixels of hair are ahead of the sprite and %d behind it", ahead, behind)
	}
}
