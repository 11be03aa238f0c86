package sprite_test

import (
	"log"
	"os"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/lab/testenv"
)

// suite runs all the tests within one frame of a game, where Ebitengine can draw and be read back.
type suite struct{ m *testing.M }

func (s suite) Update() error {
	s.m.Run()
	return ebiten.Termination
}

func (suite) Draw(*ebiten.Image)         {}
func (suite) Layout(int, int) (int, int) { return 16, 16 }

func TestMain(m *testing.M) {
	if os.Getenv("DISPLAY") == "" {
		m.Run()
	} else if err := ebiten.RunGameWithOptions(suite{m}, &ebiten.RunGameOptions{InitUnfocused: true}); err != nil {
		log.Fatal(err)
	}
}

func newScreen(t testing.TB, width, height int) *ebiten.Image {
	testenv.Display(t)
	return ebiten.NewImage(width, height)
}
