package gpu_test

import (
	"log"
	"os"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/lab/testenv"
)

// loop is a game that runs one job in each frame.
type loop struct{ jobs chan func() }

func (l loop) Update() error {
	job, open := <-l.jobs
	if !open {
		return ebiten.Termination
	}
	job()
	return nil
}

func (loop) Draw(*ebiten.Image) {}

func (loop) Layout(int, int) (int, int) { return 16, 16 }

var game = loop{make(chan func())}

func TestMain(m *testing.M) {
	if os.Getenv("DISPLAY") == "" {
		os.Exit(m.Run())
	}
	code := make(chan int, 1)
	go func() {
		code <- m.Run()
		close(game.jobs)
	}()
	ebiten.SetWindowSize(16, 16)
	ebiten.SetTPS(ebiten.SyncWithFPS)
	if err := ebiten.RunGameWithOptions(game, &ebiten.RunGameOptions{InitUnfocused: true}); err != nil {
		log.Fatal(err)
	}
	os.Exit(<-code)
}

// inFrame runs a job, which must not stop the test, in a frame of its own.
func inFrame(t testing.TB, job func()) {
	t.Helper()
	testenv.Display(t)
	done := make(chan struct{})
	game.jobs <- func() {
		defer close(done)
		job()
	}
	<-done
}
