package mesh_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// flag returns a blue picture whose top left quarter is mid grey.
func flag() []byte {
	picture := image.NewPaletted(image.Rect(0, 0, 64, 64), color.Palette{color.RGBA{0, 0, 255, 255}, color.Gray{128}})
	for i := range 32 * 32 {
		picture.SetColorIndex(i%32, i/32, 1)
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	return file.Bytes()
}

func flagColor(u, v float32) vec.Vec3 {
	if u < 0.5 && v < 0.5 {
		return vec.Vec3{0.2159, 0.2159, 0.2159}
	}
	return vec.Vec3{0, 0, 1}
}

// flagged returns a unit square whose texture coordinates are its X and Y.
func flagged(uri, textureKeys string) string {
	g := add[float32](add[float32](&gltf{}, "VEC3", 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0), "VEC2", 0, 0, 1, 0, 1, 1, 0, 1)
	return g.text(`"meshes":[{"primitives":[{"attributes":{"POSITION":0,"TEXCOORD_0":1},"mode":6,"material":0}]}],
		"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[0.5,0.5,0.5,1],"baseColorTexture":{"index":0` + textureKeys + `}}}],
		"textures":[{"source":0,"sampler":0}],"samplers":[{"wrapS":33071,"wrapT":33648}],"images":[{"uri":"` + uri + `"}]`)
}

func TestSubdivisionShowsATextureWithinItsBudget(t *testing.T) {
	m := read(t, flagged(dataURI(flag()), ""), &mesh.Options{Triangles: 600})
	if sum, area := facing(m); len(m.Indices) > 3*600 || f32.Abs(area-1) > 1e-4 || f32.Abs(sum[2]-1) > 1e-4 {
		t.Fatalf("%d triangles with an area of %v", len(m.Indices)/3, area)
	}
	wrong := 0
	for _, s := range surface.Spread(m.Positions, m.Indices, 2000) {
		if s.Mix(m.Colors).Sub(flagColor(s.Position[0], s.Position[1]).Mul(0.5)).Len() > 0.05 {
			wrong++
		}
	}
	if wrong > 100 {
		t.Fatalf("%d of 2000 points have the wrong colour", wrong)
	}
}

func TestATextureTransformMovesThePicture(t *testing.T) {
	m := read(t, flagged(dataURI(flag()), `,"extensions":{"KHR_texture_transform":{"offset":[0.9,1.9],"scale":[-1,-0.8]}}`), nil)
	for i, uv := range [][2]float32{{0.9, 0.1}, {0, 0.1}, {0, 0.9}, {0.9, 0.9}} {
		near(t, "a colour", m.Colors[i], flagColor(uv[0], uv[1]).Mul(0.5), 1e-3)
	}
}

func TestAnUnreadableTextureCostsOnlyItself(t *testing.T) {
	huge := flag()
	copy(huge[16:], "\x00\x00\x27\x10\x00\x00\x27\x10")
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for want, uri := range map[string]string{"claims 10000×10000": dataURI(huge), "not a PNG": dataURI([]byte("KTX")), "outside": "../a.png"} {
		m := read(t, flagged(uri, ""), nil)
		near(t, "the colour", m.Colors[0], vec.Vec3{0.5, 0.5, 0.5}, 0)
		if w := m.Source.Warnings; len(w) != 1 || !strings.Contains(w[0], want) {
			t.Errorf("the warnings are %q, want %q", w, want)
		}
	}
}

func TestASubdividedFoxMovesAsTheFileSaysAndStaysClosed(t *testing.T) {
	var surfaces [2]components.Mesh
	for i, triangles := range []int{0, 5000} {
		pose := sample(t, "Fox.glb", &mesh.Options{Triangles: triangles}).NewPose()
		pose.Play(2, 0.4)
		pose.Skin(&surfaces[i])
	}
	coarse, fine := &surfaces[0], &surfaces[1]
	if a, b := surface.Area(coarse.Positions, coarse.Indices), surface.Area(fine.Positions, fine.Indices); len(fine.Indices) < 3*4000 || f32.Abs(float32(b/a-1)) > 1e-5 {
		t.Fatalf("the area goes from %v to %v with %d triangles", a, b, len(fine.Indices)/3)
	}
	edges := map[[2]vec.Vec3]int{}
	for corners := range slices.Chunk(fine.Indices, 3) {
		for k := range 3 {
			edges[[2]vec.Vec3{fine.Positions[corners[k]], fine.Positions[corners[(k+1)%3]]}]++
		}
	}
	for e, n := range edges {
		if edges[[2]vec.Vec3{e[1], e[0]}] != n {
			t.Fatalf("a crack opens along %v", e)
		}
	}
}
