package mesh_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestAGLTFReadsOnlyInsideItsFolder(t *testing.T) {
	dir, g := t.TempDir(), triangle()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check(os.MkdirAll(filepath.Join(dir, "model", "data"), 0o755))
	for _, name := range []string{"outside.bin", "model/data/a b.bin", "model/100%.bin"} {
		check(os.WriteFile(filepath.Join(dir, name), g.data, 0o644))
	}
	uris := map[string]bool{
		"data/a%20b.bin": true, `data\a b.bin`: true, "./data/../100%.bin": true, `DATA\A B.BIN`: true,
		"../outside.bin": false, `..\outside.bin`: false, "%2e%2e%2foutside.bin": false, "data/../../outside.bin": false,
		filepath.Join(dir, "outside.bin"): false, "file://" + filepath.Join(dir, "outside.bin"): false, "data": false,
	}
	if os.Symlink("../outside.bin", filepath.Join(dir, "model", "link.bin")) == nil {
		check(os.Symlink(dir, filepath.Join(dir, "model", "up")))
		uris["link.bin"], uris["LINK.BIN"], uris["up/outside.bin"], uris["UP/outside.bin"] = false, false, false, false
	}
	for uri, allowed := range uris {
		file := filepath.Join(dir, "model", "M.GLTF")
		check(os.WriteFile(file, []byte(g.linking(uri, plainMesh)), 0o644))
		_, fromDisk := mesh.Load(file, nil)
		_, fromFS := mesh.LoadFS(os.DirFS(dir), "model/M.GLTF", nil)
		for _, err := range []error{fromDisk, fromFS} {
			if (err == nil) != allowed || err != nil && !strings.Contains(err.Error(), "M.GLTF") {
				t.Errorf("%s: got %v", uri, err)
			}
		}
	}
}

func TestAMissingFileIsNamed(t *testing.T) {
	if _, err := mesh.Load("nowhere.glb", nil); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "nowhere.glb") != 1 {
		t.Fatal(err)
	}
}

const roof = `# a roof
v 0.0 0.0 0.0
v 2.0 0.0 0.0
v 2.0 1.0 -0.5
v 0.0 1.0 -0.5
vt 0 0
vn 0 0 1
f 1/1/1 2/1/1 3/1/1 4/1/1
`

func TestOBJIsTheSameHoweverItWasSaved(t *testing.T) {
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + roof)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	want := read(t, roof, nil)
	vertices, face, _ := strings.Cut(roof, "f ")
	for name, text := range map[string]string{
		"a byte-order mark": "\ufeff" + roof,
		"UTF-16":            string(wide),
		"CRLF":              strings.ReplaceAll(roof, "\n", "\r\n"),
		"tabs":              strings.ReplaceAll(roof, " ", "\t"),
		"integers":          strings.ReplaceAll(roof, ".0", ""),
		"upper case":        strings.ToUpper(roof),
		"relative indices":  strings.Replace(roof, "3/1/1 4/1/1", "-2/-1/-1 \\\n -1/-1/-1", 1),
		"the face first":    "f " + face + vertices,
	} {
		if got := read(t, text, nil); !reflect.DeepEqual(got, want) {
			t.Errorf("with %s: got %+v, want %+v", name, got, want)
		}
	}
}

const arrowhead = "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nf 1 2 3 4\n"

func TestAConcaveFaceKeepsItsOutline(t *testing.T) {
	if sum, area := facing(read(t, arrowhead, nil)); sum[2] != 4 || area != 4 {
		t.Fatalf("the area is %v, and %v of it faces the front; want 4", area, sum[2])
	}
}

func TestABadVertexCostsOnlyItsOwnTriangles(t *testing.T) {
	m := read(t, arrowhead+"v nan 0 0\nv 1e39 0 0\nf 1 2 5\nf 1 2 6\n", nil)
	if len(m.Indices) != 6 || len(m.Source.Warnings) != 1 || !strings.HasSuffix(m.Source.Warnings[0], ": 2") || m.Source.Max[0] != 4 {
		t.Fatalf("%d indices, from %+v", len(m.Indices), m.Source)
	}
}

func TestAFaceOfTwoCornersCostsOnlyItself(t *testing.T) {
	if m := read(t, arrowhead+"f 1 2\n", nil); len(m.Indices) != 6 || len(m.Source.Warnings) != 1 {
		t.Fatalf("%d indices, from %+v", len(m.Indices), m.Source)
	}
}

func TestMissingNormalsAreSmoothExceptAtACrease(t *testing.T) {
	m := read(t, "v 0 0 0\nv 0 0 1\nv 1 -0.2 0\nv -1 -0.2 0\nv 0 -1 0\nf 1 2 3\nf 2 1 4\nf 1 3 5\n", nil)
	near(t, "the normal on the ridge", m.Normals[m.Indices[0]], vec.Vec3{0, 1, 0}, 1e-6)
	near(t, "the normal of the gable", m.Normals[m.Indices[6]], vec.Vec3{0, 0, -1}, 1e-6)
}

const library = "newmtl Red\r\nKd 1 0 0\r\nnewmtl flag\r\nmap_Kd -s 1 1 1 -clamp on -o -1 0 C:\\art\\The Flag.PNG\r\n"

func TestOBJMaterialsColourTheVertices(t *testing.T) {
	files := fstest.MapFS{
		"a/m.obj":             {Data: []byte("mtllib maps\\my m.mtl\nmtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.1 0.9\nusemtl red\nf 1 2 3\nusemtl flag\nf 1/1 2/1 3/1\n")},
		"a/maps/my m.mtl":     {Data: []byte(library)},
		"a/maps/the flag.png": {Data: flag()},
	}
	m, err := mesh.LoadFS(files, "a/m.obj", nil)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the plain colour", m.Colors[0], vec.Vec3{1, 0, 0}, 0)
	near(t, "the top left of the texture", m.Colors[3], flagColor(0.1, 0.1), 1e-3)
	if w := m.Source.Warnings; len(w) != 1 || !strings.Contains(w[0], "gone.mtl") {
		t.Errorf("the warnings are %q", w)
	}
}

// exercise reads a file, and uses whatever comes of it.
func exercise(t *testing.T, files fstest.MapFS) {
	m, err := mesh.LoadFS(files, "model", &mesh.Options{Triangles: 50})
	if err != nil {
		return
	}
	checkModel(t, m)
	pose, out := m.NewPose(), &components.Mesh{}
	for i := range m.Animations {
		pose.Play(i, 1.3)
		pose.Blend(0, 0.2, 0.5)
	}
	pose.Skin(out)
}

func FuzzGLTF(f *testing.F) {
	for _, text := range badFiles() {
		f.Add([]byte(text), triangle().data)
	}
	f.Add([]byte(twoSkins()), []byte{})
	f.Add([]byte(packed("EXT_meshopt_compression", 2)), []byte{})
	f.Add([]byte(flagged("beside", "")), flag())
	f.Add([]byte(triangle().linking("beside", plainMesh)), triangle().data)
	f.Add([]byte(triangle().glb(plainMesh)), []byte{})
	f.Fuzz(func(t *testing.T, file, beside []byte) {
		exercise(t, fstest.MapFS{"model": {Data: file}, "beside": {Data: beside}})
	})
}

func FuzzOBJ(f *testing.F) {
	f.Add([]byte(roof), []byte{})
	f.Add([]byte("mtllib beside\nusemtl flag\n"+roof), []byte(library))
	f.Add([]byte("v 0 0 0 1 0.5 0\n"+arrowhead), []byte{})
	f.Fuzz(func(t *testing.T, file, beside []byte) {
		exercise(t, fstest.MapFS{"model": {Data: file}, "beside": {Data: beside}, "the flag.png": {Data: flag()}})
	})
}

func FuzzMTL(f *testing.F) {
	f.Add([]byte(library))
	f.Add([]byte("newmtl flag\nKd 0.5\nKa 1 1 1\nillum 2\nmap_Kd the flag.png\nnewmtl\nKd 1e39 nan -1\nmap_Kd -bm\n"))
	f.Fuzz(func(t *testing.T, library []byte) {
		files := fstest.MapFS{"m.obj": {Data: []byte("mtllib m.mtl\nusemtl flag\n" + roof)}, "m.mtl": {Data: library}, "the flag.png": {Data: flag()}}
		m, err := mesh.LoadFS(files, "m.obj", nil)
		if err != nil {
			t.Fatalf("the materials cost the model: %v", err)
		}
		checkModel(t, m)
	})
}

func FuzzStoredField(f *testing.F) {
	f.Add(stored(f, shape{[]vec.Vec3{{}, {1, 0, 0}, {0, 0.05, 0}}, []uint32{0, 1, 2}}.bake(f, 1)))
	f.Fuzz(func(t *testing.T, data []byte) {
		var field mesh.Field
		if field.UnmarshalBinary(data) != nil {
			return
		}
		for i := range 400 {
			if d, n := field.Distance(vec.Vec3{float32(i%16)/10 - 0.3, float32(i/16%5)/10 - 0.2, float32(i/80)/10 - 0.2}); d*0 != 0 || !n.Finite() {
				t.Fatalf("distance %v and normal %v", d, n)
			}
		}
	})
}
