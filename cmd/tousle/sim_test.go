package main

import (
	"os"
	"strings"
	"testing"
)

func TestSimWritesSixtyFramesASecondOrOneUSDFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("scene.toml", []byte("[[hair]]\nstyle = \"fur\"\nguides = 4\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, out := range []string{"frames", "hair.usda"} {
		if err := run([]string{"sim", "scene.toml", "--seconds", "0.1", "--out", out}); err != nil {
			t.Fatal(err)
		}
	}
	if files, err := os.ReadDir("frames"); len(files) != 7 || files[6].Name() != "frame_00006.obj" {
		t.Errorf("it wrote %v: %v", files, err)
	}
	if usd, err := os.ReadFile("hair.usda"); !strings.Contains(string(usd), "endTimeCode = 6") {
		t.Errorf("hair.usda does not end at frame 6: %v", err)
	}
	if err := run([]string{"sim", "scene.toml", "--out", "frames"}); err == nil || !strings.Contains(err.Error(), "--seconds") {
		t.Errorf("with no --seconds: %v", err)
	}
}
