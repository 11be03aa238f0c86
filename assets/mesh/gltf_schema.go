package mesh

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// whole is a count, an offset or an index. Some exporters write these as 1.0.
type whole int

// UnmarshalJSON implements [json.Unmarshaler].
func (w *whole) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || value != math.Trunc(value) || value < 0 || value > math.MaxInt32 {
		return &json.UnmarshalTypeError{Value: fmt.Sprintf("%.40s", text), Type: reflect.TypeFor[whole]()}
	}
	*w = whole(value)
	return nil
}

// document is the part of the glTF 2.0 schema that is read. A pointer is nil where a key is absent.
type document struct {
	Asset              struct{ Version, MinVersion string }
	Extensions         gltfVRM
	ExtensionsRequired []string
	Scene              *whole
	Scenes             []struct{ Nodes []whole }
	Nodes              []gltfNode
	Meshes             []gltfMesh
	Skins              []gltfSkin
	Animations         []gltfAnimation
	Accessors          []gltfAccessor
	BufferViews        []gltfView
	Buffers            []gltfBuffer
	Materials          []gltfMaterial
	Textures           []gltfTexture
	Samplers           []struct{ WrapS, WrapT whole }
	Images             []gltfImage
}

type gltfNode struct {
	Name                                          string
	Children                                      []whole
	Mesh, Skin                                    *whole
	Matrix, Translation, Rotation, Scale, Weights []float32
	Extensions                                    struct {
		Visibility struct{ Visible *bool } `json:"KHR_node_visibility"`
	}
}

type gltfMesh struct {
	Name       string
	Primitives []gltfPrimitive
	Weights    []float32
}

type gltfPrimitive struct {
	Attributes              map[string]whole
	Indices, Material, Mode *whole
	Targets                 []map[string]whole
}

type gltfSkin struct {
	Joints              []whole
	InverseBindMatrices *whole
}

type gltfAnimation struct {
	Name     string
	Channels []struct {
		Sampler whole
		Target  struct {
			Node *whole
			Path string
		}
	}
	Samplers []gltfSampler
}

type gltfSampler struct {
	Input, Output whole
	Interpolation string
}

// gltfRange is where some numbers start, and their type.
type gltfRange struct {
	BufferView                *whole
	ByteOffset, ComponentType whole
}

type gltfAccessor struct {
	gltfRange
	Count      whole
	Type       string
	Normalized bool
	Sparse     *struct {
		Count           whole
		Indices, Values gltfRange
	}
}

// gltfSpan is some of the bytes of a buffer.
type gltfSpan struct{ Buffer, ByteOffset, ByteLength, ByteStride whole }

type gltfView struct {
	gltfSpan
	Extensions struct {
		EXT *gltfMeshopt `json:"EXT_meshopt_compression"`
		KHR *gltfMeshopt `json:"KHR_meshopt_compression"`
	}
}

type gltfBuffer struct {
	URI        string
	ByteLength whole
}

type gltfMaterial struct {
	Name                 string
	PBRMetallicRoughness struct {
		BaseColorFactor  []float32
		BaseColorTexture *gltfTextureUse
	}
	Extensions struct {
		Glossy *struct {
			DiffuseFactor  []float32
			DiffuseTexture *gltfTextureUse
		} `json:"KHR_materials_pbrSpecularGlossiness"`
	}
}

type gltfTextureUse struct {
	Index, TexCoord whole
	Extensions      struct {
		Transform struct {
			Offset   [2]float32
			Rotation float32
			Scale    *[2]float32
			TexCoord *whole
		} `json:"KHR_texture_transform"`
	}
}

type gltfTexture struct {
	Source, Sampler *whole
	Extensions      struct {
		WebP struct{ Source *whole } `json:"EXT_texture_webp"`
	}
}

type gltfImage struct {
	URI        string
	BufferView *whole
}

func parseDocument(text []byte) (*document, error) {
	doc := &document{}
	err := json.Unmarshal(text, doc)
	major, _, _ := strings.Cut(doc.Asset.Version, ".")
	if major == "1" {
		return nil, errors.New("glTF 1.0 is not read: export the model as glTF 2.0")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if int(syntax.Offset) >= len(text) {
			return nil, errors.New("the JSON is cut off")
		}
		return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("%s cannot be %s", keyPath(mismatch.Field), mismatch.Value)
	}
	if err != nil {
		return nil, err
	}
	if major != "2" {
		return nil, fmt.Errorf("not glTF 2.0: asset.version is %.20q", doc.Asset.Version)
	}
	if err := checkMinVersion(doc.Asset.MinVersion); err != nil {
		return nil, err
	}
	for _, name := range doc.ExtensionsRequired {
		if !understood(name) {
			return nil, fmt.Errorf("it requires the extension %.60q, which is not read: export it without Draco compression or instancing", name)
		}
	}
	return doc, nil
}

// checkMinVersion refuses a file that needs more than glTF 2.0. Without the key, any 2.x file can be read as 2.0.
func checkMinVersion(version string) error {
	if version == "" {
		return nil
	}
	var major, minor uint
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err != nil {
		return fmt.Errorf("asset.minVersion is %.20q, which is not a version such as 2.0", version)
	}
	if major > 2 || major == 2 && minor > 0 {
		return fmt.Errorf("asset.minVersion is %.20s, and only glTF 2.0 is read: export the model as that", version)
	}
	return nil
}

// keyPath spells a path of Go fields as glTF does.
func keyPath(fields string) string {
	var keys []string
	for name := range strings.SplitSeq(strings.NewReplacer("gltfRange.", "", "gltfSpan.", "", "PBR", "pbr", "URI", "uri").Replace(fields), ".") {
		if name != "" && !strings.Contains(name, "_") {
			name = strings.ToLower(name[:1]) + name[1:]
		}
		keys = append(keys, name)
	}
	return strings.Join(keys, ".")
}

// understood reports whether an extension is read, or costs no more than a texture if it is not.
func understood(extension string) bool {
	switch extension {
	case "KHR_mesh_quantization", "KHR_texture_transform", "EXT_texture_webp", "EXT_texture_avif", "KHR_texture_basisu", "KHR_lights_punctual",
		"EXT_meshopt_compression", "KHR_meshopt_compression", "KHR_node_visibility", "VRM":
		return true
	}
	return strings.HasPrefix(extension, "KHR_materials_") || strings.HasPrefix(extension, "VRMC_")
}

// pick returns an element of one of the document's lists.
func pick[T any](list []T, index whole, what string) (*T, error) {
	if int(index) >= len(list) {
		return nil, fmt.Errorf("there is no %s %d: the file has %d", what, index, len(list))
	}
	return &list[index], nil
}
