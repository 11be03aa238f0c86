package mesh

import (
	"bytes"
	"fmt"
	"path"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
)

type objMaterial struct {
	defined bool
	color   vec.Vec3
	texture *texture
}

func joined(fields [][]byte) string { return string(bytes.Join(fields, []byte(" "))) }

// named returns the material of a name, which a library may define later.
func (r *objReader) named(fields [][]byte) *objMaterial {
	name := strings.ToLower(joined(fields))
	if r.materials[name] == nil {
		r.materials[name] = &objMaterial{color: vec.Vec3{1, 1, 1}}
	}
	return r.materials[name]
}

// library reads the colours of an mtllib record: one name with spaces in it, or else several names.
// A model is of use without its colours, so a failure is a warning.
func (r *objReader) library(names [][]byte) {
	name := joined(names)
	if r.libraries[name] {
		return
	}
	r.libraries[name] = true
	data, found, err := r.beside.readMoved(".", name)
	if err != nil && len(names) > 1 && bytes.HasSuffix(bytes.ToLower(names[0]), []byte(".mtl")) {
		for i := range names {
			r.library(names[i : i+1])
		}
		return
	}
	if err == nil {
		err = r.decodeMTL(data, found)
	}
	if err != nil {
		r.warn("materials left out: %v", err)
	}
}

func (r *objReader) decodeMTL(data []byte, name string) error {
	text, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	material, textures := &objMaterial{}, map[string]*texture{}
	for line, fields := range textfile.Records(text) {
		switch values := fields[1:]; string(bytes.ToLower(fields[0])) {
		case "newmtl":
			material = r.named(values)
		case "kd":
			color, err := numbers(values, 1)
			if err != nil {
				return fmt.Errorf("%s: line %d: %w", name, line, err)
			}
			if len(values) < 3 {
				color = vec.Vec3{color[0], color[0], color[0]}
			}
			material.color, material.defined = color, true
		case "map_kd":
			file := joined(afterOptions(values))
			if _, tried := textures[file]; !tried {
				textures[file] = r.loadTexture(path.Dir(name), file)
			}
			if material.texture = textures[file]; material.texture != nil {
				material.defined = true
			}
		}
	}
	return nil
}

// afterOptions returns the file name of a map, which may have spaces in it. Each option before it has a value,
// and up to two more that are numbers.
func afterOptions(fields [][]byte) [][]byte {
	for len(fields) > 2 && fields[0][0] == '-' {
		for fields = fields[2:]; len(fields) > 1; fields = fields[1:] {
			if _, err := textfile.Float(fields[0]); err != nil {
				break
			}
		}
	}
	return fields
}

func (r *objReader) loadTexture(dir, file string) *texture {
	data, _, err := r.beside.readMoved(dir, file)
	if err != nil {
		r.warn("texture left out: %v", err)
		return nil
	}
	decoded, err := r.decodeImage(data)
	if err != nil {
		r.warn("texture left out: %.200q: %v", file, err)
		return nil
	}
	return &texture{image: decoded}
}
