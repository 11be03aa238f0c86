package ui

import (
	"strings"
	"testing"
)

func newUI(t *testing.T) *UI {
	t.Helper()
	u, err := New()
	if err != nil {
		t.Fatal(err)
	}
	u.Begin(800, 600, 2, Pointer{})
	return u
}

func TestASliderFollowsADragThatBeganOnIt(t *testing.T) {
	u, place := newUI(t), float32(0.5)
	frame := func(p Pointer) {
		u.Begin(800, 600, 2, p)
		place, _ = u.Slider("Wind", "", Rect{0, 0, 114, 30}, place, nil)
	}
	frame(Pointer{At: [2]float32{500, 500}, Down: true, Pressed: true})
	frame(Pointer{At: [2]float32{64, 40}, Down: true})
	if place != 0.5 || u.Captures() {
		t.Errorf("a drag from elsewhere moved it to %v, or was captured", place)
	}
	frame(Pointer{At: [2]float32{64, 40}, Down: true, Pressed: true})
	if place != 0.25 {
		t.Errorf("a press a quarter of the way along gives %v", place)
	}
	frame(Pointer{At: [2]float32{700, 500}, Down: true})
	if place != 1 || !u.Captures() {
		t.Errorf("a drag off its end gives %v, or was let go", place)
	}
	if frame(Pointer{At: [2]float32{0, 500}}); place != 1 || u.Captures() {
		t.Errorf("after the release it is at %v, or keeps the pointer", place)
	}
}

func TestWrappedTextFitsAndLosesNothing(t *testing.T) {
	u := newUI(t)
	text := "scene.toml: line 3: unknown key " + strings.Repeat("Ünïcödé/", 12) + " did you mean groom?"
	lines := u.Wrap(Body, 120, text)
	for _, line := range lines {
		if u.Width(Body, line) > 120 {
			t.Errorf("%q is too wide", line)
		}
	}
	if got := strings.ReplaceAll(strings.Join(lines, ""), " ", ""); got != strings.ReplaceAll(text, " ", "") {
		t.Errorf("got %q", lines)
	}
}

func TestAFullAtlasStartsAgain(t *testing.T) {
	u := newUI(t)
	for char := rune(' '); !u.Atlas.full; char++ {
		u.Text(0, 0, Title, Left, u.Ink, string(char))
	}
	u.Begin(800, 600, 2, Pointer{})
	if u.Text(0, 0, Title, Left, u.Ink, "Tousle"); len(u.Quads) != 6 {
		t.Errorf("%d letters were drawn", len(u.Quads))
	}
}
