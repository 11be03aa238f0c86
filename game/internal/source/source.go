// Package source says which files the demo plays: it makes a scene of them, watches them, and saves new ones.
package source

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/rig"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// Source names what to play. A groom or a style replaces that of the scene's first hair, and a character the scene's.
type Source struct {
	Scene, Groom, Style, Character string
	assets.Rigging                        // of the character; without one, its Unit, Up and Turn are the groom's
	Animation                      string // of the character
	FS                             fs.FS  // where the files are; nil is the disk
}

// FirstStyle is what the figure wears when no file or style is given.
const FirstStyle = "wavy"

// Breeze returns the gusts that blow when no scene is given.
func Breeze() assets.SceneWind {
	return assets.SceneWind{Kind: "gust", Velocity: vec.Vec3{-2.7, 0, -2.95}, Radius: 1}
}

// Load returns the scene to play, which has at least one head of hair. It does not open the files that it names.
func (s Source) Load() (scene *assets.Scene, err error) {
	placed := s.Unit != 0 || s.Up != "" || s.Turn != 0
	switch {
	case s.Groom != "" && s.Style != "":
		return nil, fmt.Errorf("both the groom %s and the style %q are given; choose one", s.Groom, s.Style)
	case s.Scene == "":
		scene = assets.DefaultScene()
		scene.FS, scene.Head.Bust, scene.Winds = s.FS, true, []assets.SceneWind{Breeze()}
		if s.Character == "" && s.Groom == "" {
			s.Style = cmp.Or(s.Style, FirstStyle)
		} else { // someone's own work is first seen in its shape
			scene.Winds[0].Velocity = Breeze().Velocity.Mul(0.15)
		}
	default:
		if scene, err = assets.LoadSceneFS(s.FS, s.Scene); err != nil {
			return nil, err
		}
	}
	if len(scene.Hair) == 0 {
		scene.Hair = append(scene.Hair, assets.DefaultSceneHair())
	}
	hair := &scene.Hair[0]
	if s.Character != "" && scene.Character != "" && s.Character != scene.Character { // its [rig] is of another file
		scene.Rig = assets.Rigging{}
	}
	scene.Character = cmp.Or(s.Character, scene.Character)
	switch {
	case s.Groom != "":
		hair.Groom, hair.Placement = s.Groom, assets.Placement{Fit: true}
		hair.Style, hair.Length, hair.Seed = "", 0, 0
	case s.Style != "":
		hair.Groom, hair.Placement = "", assets.Placement{}
		for i, style := range styles.Split(s.Style) {
			if !IsRecipe(style) {
				style = strings.ToLower(style)
			}
			if i > 0 {
				scene.Hair = slices.Insert(scene.Hair, i, assets.DefaultSceneHair())
			}
			scene.Hair[i].Style = style
		}
		hair = &scene.Hair[0]
	}
	switch {
	case scene.Character != "":
		scene.Rig = rig.Over(s.Rigging, scene.Rig)
	case s.Body != "" || s.HeadBone != "" || s.SkullCenter != nil || s.SkullRadius != 0 || len(s.Ignore) > 0:
		return nil, errors.New("a body, a head bone, a skull or a mesh to ignore is given, but no character file for it")
	case s.Animation != "":
		return nil, fmt.Errorf("the animation %q is given, but no character file to play it", s.Animation)
	case placed && hair.Groom == "":
		return nil, errors.New("a unit, an up axis or a turn is given, but no groom or character file for it")
	default:
		hair.Unit, hair.Up, hair.Turn = cmp.Or(s.Unit, hair.Unit), cmp.Or(s.Up, hair.Up), cmp.Or(s.Turn, hair.Turn)
	}
	return scene, nil
}

// Files returns the files on disk that a scene from this source is made of. The scene may be nil.
func (s Source) Files(scene *assets.Scene) []string {
	if s.FS != nil {
		return nil
	}
	files := append([]string{s.Scene, s.Groom, s.Character}, s.recipes()...)
	if scene != nil {
		files = append(append(files, scene.Character), scene.Files()...)
	}
	slices.Sort(files)
	return slices.DeleteFunc(slices.Compact(files), func(file string) bool { return file == "" })
}

// Name returns the name of the main file.
func (s Source) Name() string {
	var names []string
	for _, file := range append([]string{s.Scene, s.Character, s.Groom}, s.recipes()...) {
		if file != "" {
			names = append(names, Base(file))
		}
	}
	return strings.Join(names, " with ")
}

// IsRecipe reports whether a style is a file, and not a built-in one.
func IsRecipe(style string) bool { return strings.EqualFold(filepath.Ext(style), ".toml") }

func (s Source) recipes() []string {
	return slices.DeleteFunc(styles.Split(s.Style), func(style string) bool { return !IsRecipe(style) })
}

// Base returns the last element of a path, or nothing for an empty one.
func Base(path string) string {
	if path == "" {
		return ""
	}
	return filepath.Base(path)
}

// Kinds of file.
const (
	other = iota
	characterFile
	groomFile
	recipeFile
	sceneFile
)

// layerTable is what a recipe has and a scene has not.
var layerTable = regexp.MustCompile(`(?m)^\s*\[\[?\s*layer\b`)

func readText(fsys fs.FS, path string) (data []byte, err error) {
	if fsys == nil {
		data, err = os.ReadFile(path)
	} else {
		data, err = fs.ReadFile(fsys, path)
	}
	if err != nil {
		return nil, err
	}
	return textfile.Decode(data)
}

func kindOf(fsys fs.FS, path string) int {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".toml":
		if text, err := readText(fsys, path); err == nil && layerTable.Match(text) {
			return recipeFile
		}
		return sceneFile
	case ".gltf", ".glb":
		return characterFile
	case ".hair", ".tfx", ".data", ".abc", ".usd", ".usda", ".usdc", ".usdz":
		return groomFile
	case ".obj":
		if _, err := assets.LoadGroomFS(fsys, path, nil); errors.Is(err, assets.ErrMesh) {
			return characterFile
		}
		return groomFile
	}
	return other
}

// Opening returns the source with a file on disk as its scene, unless the file is a recipe, a groom or a
// character and the source has none.
func (s Source) Opening(path string) Source {
	switch kind := kindOf(nil, path); {
	case kind == groomFile && s.Groom == "":
		s.Groom = path
	case kind == recipeFile && s.Style == "":
		s.Style = path
	case kind == characterFile && s.Character == "":
		s.Character = path
	default:
		s.Scene = path
	}
	return s
}

// Dropped returns the source after files were dropped on the window. A scene replaces everything; a recipe,
// a groom or a character only its own kind. Files that these refer to may be dropped with them.
func (s Source) Dropped(files fs.FS) (Source, error) {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return s, fmt.Errorf("read what was dropped: %w", err)
	}
	entries = slices.DeleteFunc(entries, fs.DirEntry.IsDir)
	if len(entries) == 0 {
		return s, errors.New("drop a scene, a recipe, a groom or a character file, not a folder")
	}
	var found [sceneFile + 1]string
	for _, entry := range slices.Backward(entries) {
		path := entry.Name()
		if onDisk, ok := entry.(interface{ AbsPath() string }); ok {
			path, files = onDisk.AbsPath(), nil
		}
		found[kindOf(files, path)] = path
	}
	if found[sceneFile] != "" {
		return Source{Scene: found[sceneFile], FS: files}, nil
	}
	if files != nil || s.FS != nil { // the earlier files are out of reach
		s = Source{FS: files}
	}
	if found[characterFile] != "" || s.Character == "" { // these described the file that is replaced
		s.Rigging, s.Animation = assets.Rigging{}, ""
	}
	if found[characterFile] != "" {
		s.Character, s.Groom = found[characterFile], ""
	} else if found[groomFile] == "" && found[recipeFile] == "" {
		found[groomFile] = found[other] // its content may tell, and if not the error lists the formats
	}
	if found[groomFile] != "" {
		s.Groom, s.Style = found[groomFile], ""
	} else if found[recipeFile] != "" {
		s.Groom, s.Style = "", found[recipeFile]
	}
	return s, nil
}
