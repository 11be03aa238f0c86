package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/anatomy"
)

// rigFlags override what would be inferred about a character's file.
type rigFlags struct {
	Body        assets.BodyKind `group:"Character" placeholder:"KIND" help:"biped, quadruped or other. By default its legs tell."`
	HeadBone    string          `group:"Character" placeholder:"NAME" help:"The bone that carries the skull, by name or number."`
	SkullCenter *point          `group:"Character" aliases:"skull-centre" placeholder:"X,Y,Z" help:"The skull's centre at rest, in the file's units and axes, as tousle info prints it."`
	SkullRadius float32         `group:"Character" placeholder:"R" help:"The skull's radius, in the file's units."`
	Ignore      []string        `group:"Character" placeholder:"MESH" help:"Meshes to leave out, by their own name or their material's. A * stands for any letters."`
}

func (f *rigFlags) rigging(unit assets.Unit, up assets.Axis, turn float32) assets.Rigging {
	return assets.Rigging{
		Unit: unit, Up: up, Turn: turn,
		Body: f.Body, HeadBone: f.HeadBone, SkullCenter: (*vec.Vec3)(f.SkullCenter), SkullRadius: f.SkullRadius, Ignore: f.Ignore,
	}
}

// point is a flag's three numbers.
type point vec.Vec3

// UnmarshalText reads X,Y,Z, or a point as info prints it.
func (p *point) UnmarshalText(text []byte) error {
	fields := strings.FieldsFunc(string(text), func(r rune) bool { return strings.ContainsRune(", []()", r) })
	for i := range p {
		if len(fields) != len(p) {
			break
		}
		x, err := strconv.ParseFloat(fields[i], 32)
		if err != nil || x*0 != 0 {
			break
		}
		if p[i] = float32(x); i == len(p)-1 {
			return nil
		}
	}
	return fmt.Errorf("%.40q is no point: give three numbers, such as 0,1.6,0", text)
}

// fileSkull is in the file's units and axes, as the flags take it.
type fileSkull struct {
	Center vec.Vec3 `json:"center"`
	Radius float32  `json:"radius"`

	text string
}

// addCharacter adds what dressing a model would find.
func (f *fileInfo) addCharacter(model *mesh.Model, given assets.Rigging) error {
	body, err := anatomy.Find(model, given)
	if err != nil {
		return err
	}
	f.Body, f.HeadBone, f.Skull = body.Kind, new(body.BoneName(body.Head.Bone)), &fileSkull{text: body.SkullText()}
	f.Skull.Center, f.Skull.Radius = body.SkullInFile()
	f.notes, f.Warnings = body.Notes, slices.Concat(f.Warnings, body.Warnings)
	return nil
}
