package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/rig"
	"github.com/tousle/tousle/internal/app/sim"
)

type infoCommand struct {
	File string `arg:"" help:"A groom (.abc, .usd, .usda, .usdc, .usdz, .hair, .tfx, .tfxbone, .data, .obj), a character (.gltf, .glb, .vrm, .obj) or a scene (.toml)."`
	JSON bool   `name:"json" help:"Print one JSON object."`
	spaceFlags
	rigFlags
}

// fileInfo is what info prints. Counts and the box are as stored in the file.
type fileInfo struct {
	Strands    int             `json:"strands"`
	Points     int             `json:"points"`
	Format     string          `json:"format"`
	Kind       string          `json:"kind"`
	Box        *fileBox        `json:"box,omitempty"`
	Unit       float32         `json:"unit,omitempty"`
	UnitBasis  assets.Basis    `json:"unit_basis,omitempty"`
	Up         assets.Axis     `json:"up,omitempty"`
	UpBasis    assets.Basis    `json:"up_basis,omitempty"`
	Fitted     bool            `json:"fitted,omitempty"`
	Transform  *vec.Mat4       `json:"transform,omitempty"`
	Length     float32         `json:"mean_length_m,omitempty"`
	Has        []string        `json:"has,omitempty"`
	Triangles  int             `json:"triangles,omitempty"`
	Bones      int             `json:"bones,omitempty"`
	Animations []string        `json:"animations,omitempty"`
	Body       assets.BodyKind `json:"body,omitempty"`
	HeadBone   *string         `json:"head_bone,omitempty"` // "" for a mesh with no bones
	Skull      *fileSkull      `json:"skull,omitempty"`
	Files      []string        `json:"files,omitempty"`
	Warnings   []string        `json:"warnings"`

	notes []string
}

type fileBox struct {
	Min vec.Vec3 `json:"min"`
	Max vec.Vec3 `json:"max"`
}

func (c *infoCommand) Run() error {
	info, err := c.describe()
	if err != nil {
		return err
	}
	text := []byte(info.String())
	if c.JSON {
		info.Warnings = append([]string{}, info.Warnings...)
		if text, err = json.Marshal(info); err != nil {
			return fmt.Errorf("%s: %w", c.File, err)
		}
	}
	_, err = fmt.Printf("%s\n", text)
	return err
}

func (c *infoCommand) describe() (*fileInfo, error) {
	switch strings.ToLower(filepath.Ext(c.File)) {
	case ".toml":
		return describeScene(c.File, c.rigging(c.Unit, c.Up, 0))
	case ".tfxbone":
		return describeBones(c.File)
	}
	groom, err := assets.LoadGroom(c.File, &assets.Placement{Unit: c.Unit, Up: c.Up})
	if errors.Is(err, assets.ErrMesh) {
		return describeMesh(c.File, c.rigging(c.Unit, c.Up, 0))
	}
	if err != nil {
		return nil, err
	}
	return describeGroom(groom), nil
}

func describeGroom(g *assets.Groom) *fileInfo {
	s := g.Source
	info := &fileInfo{
		Kind: "groom", Format: s.Format, Strands: s.Strands, Points: s.Points, Box: &fileBox{s.Min, s.Max},
		Unit: float32(s.Unit), UnitBasis: s.UnitBasis, Up: s.Up, UpBasis: s.UpBasis, Fitted: s.Fitted, Transform: &s.Transform,
		Bones: len(g.Bones), Warnings: s.Warnings,
	}
	var length float64
	for i := range g.Len() {
		for strand := g.Strand(i); len(strand) > 1; strand = strand[1:] {
			length += float64(strand[1].Sub(strand[0]).Len())
		}
	}
	info.Length = float32(length / float64(g.Len()))
	for name, n := range map[string]int{
		"colors": len(g.Colors), "widths": len(g.Widths), "transparency": len(g.Transparency), "ties": len(g.Tied),
		"guides": len(g.Follows), "groups": len(g.Groups), "root_uvs": len(g.RootUVs),
	} {
		if n > 0 {
			info.Has = append(info.Has, name)
		}
	}
	slices.Sort(info.Has)
	return info
}

func describeMesh(path string, given assets.Rigging) (*fileInfo, error) {
	model, err := mesh.Load(path, nil)
	if err != nil {
		return nil, err
	}
	s := model.Source
	info := &fileInfo{
		Kind: "mesh", Format: s.Format, Points: s.Points, Box: &fileBox{s.Min, s.Max},
		Triangles: len(model.Indices) / 3, Bones: len(model.Bones), Warnings: s.Warnings,
	}
	for _, clip := range model.Animations {
		info.Animations = append(info.Animations, cmp.Or(clip.Name, "(unnamed)"))
	}
	if err := info.addCharacter(model, given); err != nil {
		if !reflect.ValueOf(given).IsZero() {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		info.Warnings = append(info.Warnings, "it cannot be dressed: "+err.Error()) // it may be meant as a collider
	}
	return info, nil
}

func describeBones(path string) (*fileInfo, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	g := assets.Groom{Source: &assets.Source{}}
	if err := g.ReadBones(bytes.NewReader(data), path); err != nil {
		return nil, err
	}
	return &fileInfo{Kind: "bone weights", Format: "tfxbone", Strands: len(g.Skin), Bones: len(g.Bones), Warnings: g.Source.Warnings}, nil
}

// describeScene checks a scene as sim does, and its character too, and adds up the counts of its grooms.
func describeScene(path string, given assets.Rigging) (*fileInfo, error) {
	scene, err := assets.LoadScene(path)
	if err != nil {
		return nil, err
	}
	info := &fileInfo{Kind: "scene", Format: "toml", Files: scene.Files()}
	if info.Warnings, err = sim.Check(scene); err != nil {
		return nil, err
	}
	for i := range scene.Hair {
		if scene.Hair[i].Groom == "" {
			continue
		}
		groom, err := scene.LoadGroom(&scene.Hair[i])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		info.Strands, info.Points = info.Strands+groom.Source.Strands, info.Points+groom.Source.Points
	}
	meshes := []string{scene.Character}
	for _, collider := range scene.Colliders {
		meshes = append(meshes, collider.Mesh)
	}
	for i, file := range meshes {
		if file == "" {
			continue
		}
		model, err := mesh.Load(file, nil)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for _, warning := range model.Source.Warnings {
			info.Warnings = append(info.Warnings, file+": "+warning)
		}
		if i == 0 {
			if err := info.addCharacter(model, rig.Over(given, scene.Rig)); err != nil {
				return nil, fmt.Errorf("%s: %s: %w", path, file, err)
			}
		}
	}
	return info, nil
}

func (f *fileInfo) String() string {
	var lines []string
	row := func(show bool, name, format string, args ...any) {
		if show {
			lines = append(lines, fmt.Sprintf("%-11s", name)+fmt.Sprintf(format, args...))
		}
	}
	row(true, "format", "%s (%s)", f.Format, f.Kind)
	row(f.Strands > 0, "strands", "%d", f.Strands)
	row(f.Points > 0, "points", "%d", f.Points)
	row(f.Triangles > 0, "triangles", "%d", f.Triangles)
	if f.Box != nil {
		row(true, "box", "%.6g to %.6g", f.Box.Min, f.Box.Max)
	}
	overridable := func(basis assets.Basis, flag string) string {
		if basis == assets.Inferred {
			return "inferred; set it with " + flag
		}
		return string(basis)
	}
	row(f.Unit > 0, "unit", "%.4g m (%s)", f.Unit, overridable(f.UnitBasis, "--unit"))
	row(f.Up != "", "up", "%s (%s)", f.Up, overridable(f.UpBasis, "--up"))
	row(f.Fitted, "placement", "fitted to the standard head")
	row(!f.Fitted && f.Transform != nil, "placement", "the file's origin is the head's")
	row(f.Length > 0, "length", "%.3g m on average", f.Length)
	row(len(f.Has) > 0, "has", "%s", strings.Join(f.Has, ", "))
	row(f.Bones > 0, "bones", "%d", f.Bones)
	row(len(f.Animations) > 0, "animations", "%s", strings.Join(f.Animations, ", "))
	if f.Skull != nil {
		row(true, "body", "%s", f.Body)
		row(*f.HeadBone != "", "head bone", "%s", *f.HeadBone)
		row(true, "skull", "%s", f.Skull.text)
	}
	for _, note := range f.notes {
		row(true, "note", "%s", note)
	}
	row(len(f.Files) > 0, "files", "%s", strings.Join(f.Files, ", "))
	for _, warning := range f.Warnings {
		row(true, "warning", "%s", warning)
	}
	return strings.Join(lines, "\n")
}
