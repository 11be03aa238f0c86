package mesh

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// objCorner holds a corner's indices of position, texture coordinate and normal, each -1 if absent.
type objCorner struct {
	indices  [3]int
	material *objMaterial
	part     int32
}

type objReader struct {
	*builder
	beside    *folder
	lists     [3][]vec.Vec3 // positions, texture coordinates, normals
	colors    []vec.Vec3
	materials map[string]*objMaterial
	libraries map[string]bool
	material  *objMaterial
	part      Part // that faces are added to
	partIndex map[Part]int32
	corners   []objCorner
	seen      map[objCorner]uint32
	firstLine []int    // for each corner, where it first appears
	polygons  []uint32 // each polygon's corner count, then its corners
	triangles int
	hasLines  bool
}

var objLists = [3]string{"vertex", "texture coordinate", "normal"}

func decodeOBJ(text []byte, beside *folder, b *builder) error {
	r := &objReader{
		builder: b, beside: beside,
		materials: map[string]*objMaterial{}, libraries: map[string]bool{}, seen: map[objCorner]uint32{},
		part: Part{Bone: -1}, partIndex: map[Part]int32{},
	}
	for line, fields := range textfile.Records(text) {
		if err := r.record(line, fields); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	switch {
	case r.triangles > 0:
		return r.assemble()
	case r.hasLines:
		return errors.New("it has lines but no faces: it is a groom, not a mesh")
	case len(r.lists[0]) > 0:
		return errors.New("it has vertices but no faces")
	}
	return errors.New("not a glTF, GLB or OBJ file: it has no vertices")
}

func (r *objReader) record(line int, fields [][]byte) error {
	values := fields[1:]
	switch string(bytes.ToLower(fields[0])) {
	case "v":
		return r.position(values)
	case "vt":
		return r.vector(1, values, 1)
	case "vn":
		return r.vector(2, values, 3)
	case "f":
		return r.face(line, values)
	case "l":
		r.hasLines = true
	case "mtllib":
		r.library(values)
	case "usemtl":
		r.material, r.part.Material = r.named(values), joined(values)
	case "o":
		r.part.Mesh, r.part.Name = joined(values), ""
	case "g":
		r.part.Name = joined(values)
	}
	return nil
}

// numbers parses up to three values, of which there must be at least need.
func numbers(values [][]byte, need int) (v vec.Vec3, err error) {
	for i := range min(len(values), 3) {
		if v[i], err = textfile.Float(values[i]); err != nil {
			return v, err
		}
	}
	if len(values) < need {
		return v, fmt.Errorf("found %d numbers where %d are needed", len(values), need)
	}
	return v, nil
}

func (r *objReader) vector(list int, values [][]byte, need int) error {
	v, err := numbers(values, need)
	if err != nil {
		return err
	}
	r.lists[list] = append(r.lists[list], v)
	return checkSize(len(r.lists[0]), len(r.lists[list])/3)
}

func (r *objReader) position(values [][]byte) error {
	if err := r.vector(0, values, 3); err != nil {
		return err
	}
	r.store(r.lists[0][len(r.lists[0])-1])
	color := vec.Vec3{1, 1, 1}
	if len(values) >= 6 {
		given, err := numbers(values[3:], 3)
		if err != nil {
			return err
		}
		if max(given[0], given[1], given[2]) > 1.5 { // they run to 255
			given = given.Mul(1.0 / 255)
		}
		color, r.colored = linear(given), true
	}
	r.colors = append(r.colors, color)
	return nil
}

func (r *objReader) face(line int, values [][]byte) error {
	if len(values) < 3 {
		r.warn("faces with under three corners left out")
		return nil
	}
	r.polygons, r.triangles = append(r.polygons, uint32(len(values))), r.triangles+len(values)-2
	part, known := r.partIndex[r.part]
	if !known {
		part = int32(len(r.parts))
		r.partIndex[r.part], r.parts = part, append(r.parts, r.part)
	}
	for _, field := range values {
		corner, rest := objCorner{[3]int{-1, -1, -1}, r.material, part}, field
		for list := range corner.indices {
			var part []byte
			if part, rest, _ = bytes.Cut(rest, []byte("/")); len(part) == 0 && list > 0 {
				continue
			}
			index, err := strconv.Atoi(string(part))
			if err != nil {
				return fmt.Errorf("%.40q is not a corner such as 1, 1/2, 1//3 or 1/2/3", field)
			}
			if corner.indices[list] = index - 1; index < 0 {
				corner.indices[list] = len(r.lists[list]) + index
			}
			if corner.indices[list] < 0 && (list == 0 || index != 0) {
				return fmt.Errorf("there is no %s %d", objLists[list], index)
			}
		}
		index, ok := r.seen[corner]
		if !ok {
			index = uint32(len(r.corners))
			r.seen[corner], r.corners, r.firstLine = index, append(r.corners, corner), append(r.firstLine, line)
		}
		r.polygons = append(r.polygons, index)
	}
	return checkSize(len(r.corners), r.triangles)
}

// assemble looks up the corners, now that the whole file is read: a face may come before its vertices.
func (r *objReader) assemble() error {
	for i, corner := range r.corners {
		var values [3]vec.Vec3
		for list, index := range corner.indices {
			switch {
			case index < 0:
			case index < len(r.lists[list]):
				values[list] = r.lists[list][index]
			case list == 0 || len(r.lists[list]) > 0:
				return fmt.Errorf("line %d: there is no %s %d: the file has %d", r.firstLine[i], objLists[list], index+1, len(r.lists[list]))
			}
		}
		v := vertex{color: r.colors[corner.indices[0]], uv: [2]float32{values[1][0], 1 - values[1][1]}, part: corner.part}
		v.position, v.normal = values[0], values[2]
		if m := corner.material; m != nil && m.defined {
			r.colored = true
			if m.texture != nil && corner.indices[1] >= 0 {
				v.texture = m.texture
			} else {
				v.color = vec.Vec3{v.color[0] * m.color[0], v.color[1] * m.color[1], v.color[2] * m.color[2]}
			}
		}
		r.vertices = append(r.vertices, v)
	}
	for rest := r.polygons; len(rest) > 0; rest = rest[1+rest[0]:] {
		r.triangulate(rest[1 : 1+rest[0]])
	}
	return nil
}

// triangulate adds a polygon by clipping ears, so that a concave one keeps its outline. It reorders corners.
func (b *builder) triangulate(corners []uint32) {
	const mostClipped = 64 // a larger polygon becomes a fan: clipping takes cubic time at worst
	at := func(i int) vec.Vec3 { return b.vertices[corners[i%len(corners)]].position }
	var normal vec.Vec3
	for i := 2; i < len(corners); i++ {
		normal = normal.Add(at(i - 1).Sub(at(0)).Cross(at(i).Sub(at(0))))
	}
	left := func(p, q, r vec.Vec3) float32 { return q.Sub(p).Cross(r.Sub(p)).Dot(normal) }
	isEar := func(i int) bool {
		p, q, r := at(i-1), at(i), at(i+1)
		for k := i + 2; k < i+len(corners)-1; k++ {
			if s := at(k); s != p && s != r && left(p, q, s) >= 0 && left(q, r, s) >= 0 && left(r, p, s) >= 0 {
				return false
			}
		}
		return left(p, q, r) > 0
	}
	for i := 1; len(corners) > 3 && len(corners) <= mostClipped && i <= len(corners); i++ {
		if n := len(corners); isEar(i) {
			b.indices = append(b.indices, corners[i-1], corners[i%n], corners[(i+1)%n])
			corners, i = append(corners[:i%n], corners[i%n+1:]...), 0
		}
	}
	for i := 2; i < len(corners); i++ {
		b.indices = append(b.indices, corners[0], corners[i-1], corners[i])
	}
}
