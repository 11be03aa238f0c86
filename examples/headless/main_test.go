package main

import (
	"bytes"
	"fmt"
	"testing"
)

func TestHairTrailsTheRunnerAndHasTriangles(t *testing.T) {
	var out bytes.Buffer
	if err := run(&out); err != nil {
		t.Fatal(err)
	}
	var guides, triangles int
	var root, tip [3]float32
	_, err := fmt.Sscanf(out.String(), "%d guides; the first runs from [%f %f %f] to [%f %f %f]\n%d triangles",
		&guides, &root[0], &root[1], &root[2], &tip[0], &tip[1], &tip[2], &triangles)
	if err != nil || guides != 128 || root[2] < 4 || tip[2] > root[2]-0.05 || triangles < 1000 {
		t.Errorf("it printed %q (%v)", &out, err)
	}
}
