package mesh_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/testenv"
)

func sample(t testing.TB, name string, options *mesh.Options) *mesh.Model {
	t.Helper()
	m, err := mesh.Load(testenv.Sample(t, name), options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func near(t testing.TB, what string, got, want vec.Vec3, tolerance float32) {
	t.Helper()
	if !(got.Sub(want).Len() <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestSamplesHaveTheCountsAndBoxesOfTheManifest(t *testing.T) {
	manifest, err := os.ReadFile(testenv.Sample(t, "MANIFEST.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	point := func(text string) (p vec.Vec3) {
		for i, field := range strings.Split(strings.Trim(text, "()"), ",") {
			value, _ := strconv.ParseFloat(field, 32)
			p[i] = float32(value)
		}
		return p
	}
	checked := 0
	for line := range strings.Lines(string(manifest)) {
		row := strings.Split(line, "\t")
		if len(row) < 7 || row[3] != "-" || row[4] == "-" {
			continue
		}
		checked++
		source := sample(t, row[0], nil).Source
		if strconv.Itoa(source.Points) != row[4] || len(source.Warnings) > 0 {
			t.Errorf("%s has %d points and warnings %q, want %s and none", row[0], source.Points, source.Warnings, row[4])
		}
		near(t, row[0]+" min", source.Min, point(row[5]), 1e-4)
		near(t, row[0]+" max", source.Max, point(row[6]), 1e-4)
	}
	if checked < 4 {
		t.Fatalf("the manifest lists %d meshes, want at least 4", checked)
	}
}

func TestCesiumManStandsUprightAtRest(t *testing.T) {
	if lo, hi := sample(t, "cesium_man.gltf", nil).Bounds(); lo[1] < -0.01 || hi[1] < 1.45 || hi[1] > 1.55 {
		t.Fatalf("his box is %v to %v", lo, hi)
	}
}

func TestPosingAndSkinningDoNotAllocate(t *testing.T) {
	pose, surface := sample(t, "Fox.glb", &mesh.Options{Triangles: 2000}).NewPose(), &components.Mesh{}
	if n := testing.AllocsPerRun(5, func() {
		pose.Play(2, 0.3)
		pose.Blend(1, 7.1, 0.5)
		pose.Skin(surface)
	}); n > 0 {
		t.Fatalf("%v allocations", n)
	}
}

func BenchmarkSkin(b *testing.B) {
	pose, surface := sample(b, "cesium_man.gltf", nil).NewPose(), &components.Mesh{}
	for b.Loop() {
		pose.Play(0, 0.7)
		pose.Skin(surface)
	}
}
