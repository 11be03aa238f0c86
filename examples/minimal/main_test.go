package main

import (
	"image"
	"log"
	"testing"

	"github.com/tousle/tousle/examples/internal/window"
	"github.com/tousle/tousle/internal/lab/testenv"
)

var picture *image.RGBA

func TestMain(m *testing.M) {
	g, err := newGame()
	if err == nil {
		picture, err = window.Run(g, 30)
	}
	if err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func TestHairIsDrawnAroundAClearFace(t *testing.T) {
	testenv.Display(t)
	all, face := window.Hair(picture, picture.Rect), window.Hair(picture, image.Rect(312, 170, 328, 190))
	if all < 10_000 || face > 100 {
		t.Errorf("%d pixels are hair, %d of them over the face", all, face)
	}
}
