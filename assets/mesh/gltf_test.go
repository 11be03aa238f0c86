package mesh_test

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// gltf writes small files. Accessor i has buffer view i.
type gltf struct {
	data             []byte
	views, accessors []string
}

func add[T int8 | uint8 | int16 | uint16 | uint32 | float32](g *gltf, kind string, values ...T) *gltf {
	component := map[string]int{"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "uint32": 5125, "float32": 5126}[fmt.Sprintf("%T", values[0])]
	kind, normalized := strings.CutSuffix(kind, " normalized")
	width, start := map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}[kind], len(g.data)
	g.data, _ = binary.Append(g.data, binary.LittleEndian, values)
	g.accessors = append(g.accessors, fmt.Sprintf(`{"bufferView":%d,"componentType":%d,"count":%d,"type":%q,"normalized":%t}`,
		len(g.views), component, len(values)/width, kind, normalized))
	g.views = append(g.views, fmt.Sprintf(`{"buffer":0,"byteOffset":%d,"byteLength":%d}`, start, len(g.data)-start))
	return g
}

func dataURI(data []byte) string {
	return "data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(data)
}

func (g *gltf) linking(uri, rest string) string {
	return fmt.Sprintf(`{"asset":{"version":"2.0"},"buffers":[{"uri":%q,"byteLength":%d}],"bufferViews":[%s],"accessors":[%s],%s}`,
		uri, len(g.data), strings.Join(g.views, ","), strings.Join(g.accessors, ","), rest)
}

func (g *gltf) text(rest string) string { return g.linking(dataURI(g.data), rest) }

func (g *gltf) glb(rest string) string {
	text, word := g.linking("", rest), binary.LittleEndian.AppendUint32
	file := word(word([]byte("glTF"), 2), uint32(28+len(text)+len(g.data)))
	file = append(word(file, uint32(len(text))), "JSON"+text...)
	return string(append(word(file, uint32(len(g.data))), "BIN\x00"+string(g.data)...))
}

// triangle starts a file whose accessor 0 is a triangle that faces +Z.
func triangle() *gltf { return add[float32](&gltf{}, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0) }

const plainMesh = `"meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}]`

func read(t testing.TB, text string, options *mesh.Options) *mesh.Model {
	t.Helper()
	m, err := mesh.Read(strings.NewReader(text), options)
	if err != nil {
		t.Fatal(err)
	}
	checkModel(t, m)
	return m
}

// checkModel holds a model to what its fields promise.
func checkModel(t testing.TB, m *mesh.Model) {
	t.Helper()
	n := len(m.Positions)
	if len(m.Normals) != n || len(m.PartOf) != n || int(slices.Max(m.PartOf)) >= len(m.Parts) || len(m.Colors)%n != 0 || len(m.Influences)%n != 0 || len(m.Indices)%3 != 0 || int(slices.Max(m.Indices)) >= n {
		t.Fatal("the slices do not agree")
	}
	for _, v := range slices.Concat(m.Positions, m.Normals, m.Colors) {
		if !v.Finite() {
			t.Fatalf("it holds %v", v)
		}
	}
	for _, in := range m.Influences {
		if w := in.Weights; !(f32.Abs(w[0]+w[1]+w[2]+w[3]-1) < 1e-4) || int(slices.Max(in.Bones[:])) >= len(m.Bones) {
			t.Fatalf("it has the influence %v", in)
		}
	}
	for i, bone := range m.Bones {
		if bone.Parent >= i {
			t.Fatalf("bone %d comes before its parent", i)
		}
	}
}

// facing returns the sum of the vector areas of the triangles.
func facing(m *mesh.Model) (sum vec.Vec3, area float32) {
	for t := range slices.Chunk(m.Indices, 3) {
		n := m.Positions[t[1]].Sub(m.Positions[t[0]]).Cross(m.Positions[t[2]].Sub(m.Positions[t[0]])).Mul(0.5)
		sum, area = sum.Add(n), area+n.Len()
	}
	return sum, area
}

func TestEveryWayOfStoringASquareGivesTheSquare(t *testing.T) {
	corners := func() *gltf { return add[float32](&gltf{}, "VEC3", 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0) }
	with := func(keys string) string {
		return `"meshes":[{"primitives":[{"attributes":{"POSITION":0},` + keys + `}]}]`
	}
	fan := with(`"mode":6`)

	strided := add[float32](&gltf{}, "VEC3", 9, 0, 0, 0, 9, 1, 0, 0, 9, 1, 1, 0, 9, 0, 1, 0)
	strided.views[0] = `{"buffer":0,"byteLength":64,"byteStride":16}`
	strided.accessors[0] = `{"bufferView":0,"byteOffset":4,"componentType":5126,"count":4.0,"type":"VEC3"}`

	sparse := add[uint8](add[float32](&gltf{}, "VEC3", 1, 0, 0, 1, 1, 0, 0, 1, 0), "SCALAR", 1, 2, 3)
	sparse.accessors[0] = `{"componentType":5126,"count":4,"type":"VEC3",
		"sparse":{"count":3,"values":{"bufferView":0},"indices":{"bufferView":1,"componentType":5121}}}`

	morphed := add[float32](add[float32](&gltf{}, "VEC3", 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0), "VEC3", 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0)

	for name, text := range map[string]string{
		"a fan":             corners().text(fan),
		"a GLB":             corners().glb(fan),
		"a byte-order mark": "\ufeff" + corners().text(fan),
		"a strip":           add[uint8](corners(), "SCALAR", 0, 1, 3, 2).text(with(`"mode":5,"indices":1`)),
		"16-bit indices":    add[uint16](corners(), "SCALAR", 0, 1, 2, 0, 2, 3).text(with(`"indices":1`)),
		"two primitives": add[uint32](add[uint32](corners(), "SCALAR", 0, 1, 2), "SCALAR", 0, 2, 3).text(
			with(`"indices":1},{"attributes":{"POSITION":0},"indices":2`)),
		"a stride":        strided.text(fan),
		"sparse":          sparse.text(fan),
		"a default morph": morphed.text(`"meshes":[{"weights":[0.5],"primitives":[{"attributes":{"POSITION":0},"mode":6,"targets":[{"POSITION":1}]}]}]`),
		"normalised": add[int16](&gltf{}, "VEC3 normalized", -32768, 0, 0, 0, 0, 0, 0, 32767, 0, -32767, 32767, 0).text(
			fan + `,"extensionsRequired":["KHR_mesh_quantization"],"nodes":[{"mesh":0,"translation":[1,0,0]}]`),
		"a child before its parent": add[int8](&gltf{}, "VEC3", 0, 0, 0, 4, 0, 0, 4, 4, 0, 0, 4, 0).text(fan +
			`,"nodes":[{"mesh":0,"scale":[0.25,0.25,1]},{"children":[0],"rotation":[0,0,0.7071068,0.7071068],"translation":[1,0,0]}]`),
		"a mirror":      corners().text(fan + `,"nodes":[{"mesh":0,"matrix":[-1,0,0,0,0,1,0,0,0,0,1,0,1,0,0,1]}]`),
		"another scene": corners().text(fan + `,"nodes":[{"mesh":0,"scale":[5,5,5]},{"mesh":0}],"scene":1,"scenes":[{"nodes":[0]},{"nodes":[1]}]`),
	} {
		t.Run(name, func(t *testing.T) {
			m := read(t, text, nil)
			lo, hi := m.Bounds()
			sum, area := facing(m)
			near(t, "the low corner", lo, vec.Vec3{}, 1e-6)
			near(t, "the high corner", hi, vec.Vec3{1, 1, 0}, 1e-6)
			near(t, "the vector area", sum, vec.Vec3{0, 0, 1}, 1e-6)
			near(t, "a normal", m.Normals[0], vec.Vec3{0, 0, 1}, 1e-6)
			if f32.Abs(area-1) > 1e-6 || m.Source.Points != 4 {
				t.Errorf("the area is %v, from %d points", area, m.Source.Points)
			}
		})
	}
}

func animated(g *gltf, path, interpolation string) string {
	return g.text(plainMesh + fmt.Sprintf(`,"nodes":[{"mesh":0}],"animations":[{"name":"a",
		"channels":[{"sampler":0,"target":{"node":0,"path":%q}}],"samplers":[{"input":1,"output":2,"interpolation":%q}]}]`, path, interpolation))
}

func TestAnimationCurvesMatchTheirClosedForms(t *testing.T) {
	keys := func() *gltf { return add[float32](triangle(), "SCALAR", 1, 3) }
	for _, c := range []struct {
		name, text string
		want       func(time float64) vec.Vec3 // where the corner at (1, 0, 0) goes
	}{
		{"step", animated(add[float32](keys(), "VEC3", 0, 5, 0, 0, 7, 0), "translation", "STEP"),
			func(time float64) vec.Vec3 { return vec.Vec3{1, 5 + 2*float32(int(time/3)), 0} }},
		{"linear", animated(add[float32](keys(), "VEC3", 1, 1, 1, 3, 1, 1), "scale", "LINEAR"),
			func(time float64) vec.Vec3 { return vec.Vec3{float32(time), 0, 0} }},
		{"a cubic, t³", animated(add[float32](keys(), "VEC3", 9, 9, 9, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 9, 9, 9), "translation", "CUBICSPLINE"),
			func(time float64) vec.Vec3 { return vec.Vec3{1, float32(time * time * time), 0} }},
		{"a turn the short way", animated(add[int16](keys(), "VEC4 normalized", 0, 0, 0, 32767, 0, 0, -23170, -23170), "rotation", ""),
			func(time float64) vec.Vec3 {
				sin, cos := math.Sincos((time - 1) * math.Pi / 4)
				return vec.Vec3{float32(cos), float32(sin), 0}
			}},
	} {
		pose, out := read(t, c.text, nil).NewPose(), &components.Mesh{}
		for _, at := range [][2]float64{{0, 1}, {1, 1}, {1.4, 1.4}, {2.9, 2.9}, {3, 3}, {3000002, 2}, {-0.5, 2.5}, {math.NaN(), 1}, {math.Inf(1), 1}} {
			pose.Play(0, at[0])
			pose.Skin(out)
			near(t, fmt.Sprint(c.name, " at ", at[0], " s"), out.Positions[1], c.want(at[1]), 1e-4)
		}
	}
}

// twoSkins shows a triangle twice, through skins that bind the same bones in different places.
func twoSkins() string {
	g := add[uint8](triangle(), "VEC4", 0, 0, 0, 0, 0, 1, 0, 0, 1, 9, 9, 9)
	add[uint8](g, "VEC4 normalized", 255, 0, 0, 0, 50, 150, 0, 0, 255, 0, 0, 0)
	back := vec.Translate3D(0, 0, -2)
	add(g, "MAT4", append(back[:], back[:]...)...)
	add[float32](add[float32](g, "SCALAR", 0, 1), "VEC3", 0, 0, 0, 0, 4, 0)
	return g.text(`"meshes":[{"primitives":[{"attributes":{"POSITION":0,"JOINTS_0":1,"WEIGHTS_0":2}}]}],
		"nodes":[{"mesh":0,"skin":0,"translation":[50,0,0]},{"mesh":0,"skin":1},{"name":"rig:Hips","children":[3]},{"name":"tail"}],
		"skins":[{"joints":[2,3]},{"joints":[2,3],"inverseBindMatrices":3}],
		"animations":[{"channels":[{"sampler":0,"target":{"node":3,"path":"translation"}}],"samplers":[{"input":4,"output":5}]}]`)
}

func TestSkinningBlendsBonesByNormalisedWeights(t *testing.T) {
	m := read(t, twoSkins(), nil)
	pose, out := m.NewPose(), &components.Mesh{}
	m.Transform(vec.Scale3D(2, 2, 2))
	pose.Play(-1, 0)
	pose.Blend(0, 1, 0.5)
	pose.Skin(out)
	for i, want := range []vec.Vec3{{}, {2, 3, 0}, {0, 6, 0}, {0, 0, -4}, {2, 3, -4}, {0, 6, -4}} {
		near(t, fmt.Sprint("vertex ", i), out.Positions[i], want, 1e-5)
	}
	if tail := m.Bone("tail"); int(m.Influences[1].Bones[0]) != tail || m.Bones[tail].Parent != m.Bone("HIPS") || m.Bone("wing") != -1 {
		t.Errorf("the bones are %v, and a vertex has %v", m.Bones, m.Influences[1])
	}

	own := mesh.Model{Positions: m.Positions, Indices: m.Indices, Bones: m.Bones, Influences: m.Influences}
	ownPose, ownOut := own.NewPose(), &components.Mesh{}
	copy(ownPose.Bones, pose.Bones)
	ownPose.Skin(ownOut)
	near(t, "a vertex of a model that a game filled in", ownOut.Positions[4], out.Positions[4], 1e-5)
}

func TestNormalsStaySquareToAStretchedSurface(t *testing.T) {
	g := add[float32](add[float32](&gltf{}, "VEC3", 1, 0, 0, 0, 1, 0, 0, 0, 1), "VEC3", 1, 1, 1, 1, 1, 1, 1, 1, 1)
	m := read(t, g.text(`"meshes":[{"primitives":[{"attributes":{"POSITION":0,"NORMAL":1}}]}],"nodes":[{"mesh":0,"scale":[1,-2,5],"rotation":[1,2,3,4]}]`), nil)
	sum, _ := facing(m)
	near(t, "the normal", m.Normals[0], sum.Normalize(), 1e-5)
}

// badFiles maps a part of the error to a file.
func badFiles() map[string]string {
	good, glb := triangle().text(plainMesh), triangle().glb(plainMesh)
	swap := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	nodes := func(list string) string { return triangle().text(plainMesh + `,"nodes":` + list) }
	files := map[string]string{
		"is empty":                         " \n",
		"FBX":                              "Kaydara FBX Binary  \x00",
		"git lfs pull":                     "version https://git-lfs.github.com/spec/v1\n",
		"not a glTF, GLB or OBJ":           "\x89PNG\r\n\x00\x00\x01",
		"JSON is cut off":                  good[:len(good)/2],
		"line 2":                           "{\n,}",
		"glTF 1.0":                         `{"asset":{"version":"1.0"},"nodes":{}}`,
		"cut off: it has":                  glb[:len(glb)-5],
		"a chunk claims":                   glb[:12] + "\xff\xff\xff\xff" + glb[16:],
		"KHR_draco_mesh_compression":       triangle().text(plainMesh + `,"extensionsRequired":["KHR_draco_mesh_compression"]`),
		"claims 2000000000 elements":       swap(`"count":3`, `"count":2000000000`),
		"far more elements":                strings.Replace(swap(`"count":3`, `"count":3000000`), `"bufferView":0,`, "", 1),
		"count cannot be -3":               swap(`"count":3`, `"count":-3`),
		"buffer 0 is cut off":              swap(`"byteLength":36`, `"byteLength":2000000000`),
		"runs past the end":                swap(`"byteOffset":0`, `"byteOffset":2147483647`),
		"shorter than an element":          swap(`"byteOffset":0`, `"byteStride":4`),
		"wrong type":                       swap("VEC3", "VEC2"),
		"no accessor 7":                    swap(`"POSITION":0`, `"POSITION":7`),
		"no files beside it":               triangle().linking("a.bin", plainMesh),
		"no usable triangles":              add(&gltf{}, "VEC3", 0, 0, 0, 1, 0, 0, 0, float32(math.NaN()), 0).text(plainMesh),
		"index 3 is not among":             add[uint8](triangle(), "SCALAR", 0, 1, 3).text(`"meshes":[{"primitives":[{"attributes":{"POSITION":0},"indices":1}]}]`),
		"form a cycle":                     nodes(`[{"mesh":0},{"children":[2]},{"children":[1]}]`),
		"a child twice":                    nodes(`[{"children":[1,1]},{"mesh":0}]`),
		"no node 5":                        nodes(`[{"children":[5]}]`),
		"rotation has 3 numbers":           nodes(`[{"rotation":[0,0,0]}]`),
		"runs backwards":                   animated(add[float32](add[float32](triangle(), "SCALAR", 2, 1), "VEC3", 0, 0, 0, 0, 0, 0), "scale", ""),
		"2 values for 2 times":             animated(add[float32](add[float32](triangle(), "SCALAR", 1, 2), "VEC3", 0, 0, 0, 0, 0, 0), "scale", "CUBICSPLINE"),
		"joint 1 of a skin that has 1":     strings.Replace(twoSkins(), `{"joints":[2,3]}`, `{"joints":[2]}`, 1),
		"line 2: 0,5 has a decimal comma":  "v 0 0 0\nv 0,5 0 0\n",
		"line 1: found 2 numbers":          "v 0 0",
		"line 3: there is no vertex 3":     "v 0 0 0\nv 1 0 0\nf 1 2 3\n",
		"line 2: there is no vertex -2":    "v 0 0 0\nf -1 -2 -3\n",
		"vertices but no faces":            "v 0 0 0\nf 1 1",
		"a groom, not a mesh":              "v 0 0 0\nv 1 0 0\nl 1 2\n",
		`"1/x" is not a corner such as 1,`: "v 0 0 0\nf 1/x 1 1",
	}
	maps.Copy(files, badExtensions())
	return files
}

func TestBadFilesAreRefusedWithTheCauseAndLittleMemory(t *testing.T) {
	for want, text := range badFiles() {
		var err error
		if used := allocated(func() { _, err = mesh.Read(bytes.NewReader([]byte(text)), nil) }); used > 1<<20 {
			t.Errorf("%s: %d bytes were allocated", want, used)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
