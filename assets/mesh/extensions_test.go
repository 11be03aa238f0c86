package mesh_test

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// packed returns a file of separate triangles whose positions are compressed. Their buffer is a fallback that does
// not exist. Each three points are (0, 0, 0), (1, 0, 0) and (0, 1, 0), stored as literal differences.
func packed(extension string, triangles int) string {
	stream, points := []byte{0xa1}, 3*triangles
	for first := 0; first < points; first += 256 {
		stream = append(stream, 0b10_10_11_11) // X and Y are literal, and the other two bytes never change
		for _, zigzag := range [][3]byte{{0, 2, 1}, {1, 0, 2}} {
			for i := first; i < min(first+256, points); i++ {
				stream = append(stream, zigzag[i%3])
			}
		}
	}
	stream = binary.LittleEndian.AppendUint32(append(stream, make([]byte, 19)...), 1<<8) // before the first is (0, 1, 0)
	stream = append(stream, 0)
	return fmt.Sprintf(`{"asset":{"version":"2.0"},"extensionsRequired":[%[1]q],%[2]s,
"buffers":[{"uri":%[3]q,"byteLength":%[4]d},{"uri":"absent.bin","byteLength":%[5]d}],
"bufferViews":[{"buffer":1,"byteLength":%[5]d,"byteStride":4,
	"extensions":{%[1]q:{"buffer":0,"byteLength":%[4]d,"mode":"ATTRIBUTES","byteStride":4,"count":%[6]d}}}],
"accessors":[{"bufferView":0,"componentType":5121,"count":%[6]d,"type":"VEC3"}]}`, extension, plainMesh, dataURI(stream), len(stream), 4*points, points)
}

func TestCompressedViewsAreReadUnderEitherName(t *testing.T) {
	for _, extension := range []string{"EXT_meshopt_compression", "KHR_meshopt_compression"} {
		sum, _ := facing(read(t, packed(extension, 100), nil))
		near(t, extension+": the vector area", sum, vec.Vec3{0, 0, 50}, 0)
	}
}

// badExtensions maps a part of the error to a file.
func badExtensions() map[string]string {
	swap := func(pairs ...string) string {
		return strings.NewReplacer(pairs...).Replace(packed("KHR_meshopt_compression", 1))
	}
	version := func(keys string) string {
		return strings.Replace(triangle().text(plainMesh), `"version":"2.0"`, keys, 1)
	}
	return map[string]string{
		"claims 9 elements of 4":     swap(`"count":3}`, `"count":9}`),
		"meshopt: the stream is cut": swap(`"count":3}`, `"count":9}`, `"byteLength":12`, `"byteLength":36`),
		"64 times its size":          swap(`"count":3}`, `"count":500000000}`, `"byteLength":12`, `"byteLength":2000000000`),
		"meshopt: buffer 1":          swap(`"buffer":0`, `"buffer":1`),
		"minVersion is 2.1,":         version(`"version":"2.1","minVersion":"2.1"`),
		"minVersion is 2.10,":        version(`"version":"2.10","minVersion":"2.10"`),
		"not a version":              version(`"version":"2.0","minVersion":"new"`),
		`asset.version is "20.0"`:    version(`"version":"20.0"`),
		"hides its nodes":            triangle().text(plainMesh + `,"nodes":[{"mesh":0,"extensions":{"KHR_node_visibility":{"visible":false}}}]`),
	}
}

func TestALaterMinorVersionIsReadUnlessItIsRequired(t *testing.T) {
	for _, keys := range []string{`"version":"2.7"`, `"version":"2.7","minVersion":"2.0"`} {
		read(t, strings.Replace(triangle().text(plainMesh), `"version":"2.0"`, keys, 1), nil)
	}
}

func TestTheCompressedFoxMovesAsThePlainOne(t *testing.T) {
	plain, packed := sample(t, "Fox.glb", nil), sample(t, "Fox_meshopt.glb", nil)
	if len(packed.Indices) != len(plain.Indices) || len(packed.Source.Warnings) > 0 {
		t.Fatalf("%d indices, and the warnings %q", len(packed.Indices), packed.Source.Warnings)
	}
	for clip := -1; clip < len(plain.Animations); clip++ {
		var posed [2]components.Mesh
		for i, pose := range []*mesh.Pose{plain.NewPose(), packed.NewPose()} {
			pose.Play(clip, 0.4)
			pose.Skin(&posed[i])
		}
		for _, p := range posed[1].Positions {
			if !slices.ContainsFunc(posed[0].Positions, func(q vec.Vec3) bool { return p.Sub(q).Len() < 0.5 }) { // it is 155 long
				t.Fatalf("in animation %d no vertex of the plain fox is near %v", clip, p)
			}
		}
	}
}

func TestAHiddenNodeHidesAllBelowItButStillMovesSkin(t *testing.T) {
	visible := func(is bool) string { return fmt.Sprintf(`"extensions":{"KHR_node_visibility":{"visible":%v}}`, is) }
	m := read(t, triangle().text(plainMesh+`,"extensionsRequired":["KHR_node_visibility"],"nodes":[
{"name":"a","mesh":0,"children":[1],`+visible(false)+`},{"name":"b","mesh":0,`+visible(true)+`},
{"name":"c","mesh":0,"children":[3],"extensions":{"KHR_node_visibility":{}}},{"name":"d","mesh":0,`+visible(false)+`}]`), nil)
	if len(m.Indices) != 3 || m.Parts[m.PartOf[0]].Name != "c" || len(m.Bones) != 4 {
		t.Errorf("it shows %+v", m.Parts)
	}
	if m := read(t, strings.Replace(twoSkins(), `"name":"rig:Hips"`, visible(false), 1), nil); len(m.Indices) != 6 {
		t.Errorf("with hidden joints it has %d indices", len(m.Indices))
	}
}

func TestBothVersionsOfVRMNameTheirBones(t *testing.T) {
	for extension, want := range map[string]map[string]int{
		`"VRM":{"humanoid":{"humanBones":[{"bone":"head","node":0},{"bone":"jaw","node":-1}]}}`: {"head": 1},
		`"VRMC_vrm":{"humanoid":{"humanBones":{"head":{"node":0},"jaw":{"node":7}}}}`:           {"head": 1},
		`"VRMC_vrm":{"humanoid":7}`: nil,
	} {
		m := read(t, triangle().text(plainMesh+`,"nodes":[{"mesh":0},{"children":[0]}],"extensions":{`+extension+`}`), nil)
		if !maps.Equal(m.Humanoid, want) || (want == nil) != (len(m.Source.Warnings) == 1) {
			t.Errorf("%s gives %v and %q", extension, m.Humanoid, m.Source.Warnings)
		}
	}
}

func TestOBJGroupsAndMaterialsAreParts(t *testing.T) {
	m := read(t, "v 0 0 0\nv 1 0 0\nv 0 1 0\no Witch\ng big hat\nusemtl Felt\nf 1 2 3\ng face\nf 1 3 2\n", nil)
	want := []mesh.Part{{Name: "big hat", Mesh: "Witch", Material: "Felt", Bone: -1}, {Name: "face", Mesh: "Witch", Material: "Felt", Bone: -1}}
	if !slices.Equal(m.Parts, want) || m.PartOf[m.Indices[0]] != 0 || m.PartOf[m.Indices[3]] != 1 {
		t.Errorf("the parts are %+v, of %v", m.Parts, m.PartOf)
	}
}

func BenchmarkReadCompressed(b *testing.B) {
	for _, vertices := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(vertices), func(b *testing.B) {
			file := packed("KHR_meshopt_compression", vertices/3)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := mesh.Read(strings.NewReader(file), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
