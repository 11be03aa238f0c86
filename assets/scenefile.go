package assets

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"

	"github.com/tousle/tousle/internal/formats/atomicfile"
	"github.com/tousle/tousle/internal/formats/textfile"
	"github.com/tousle/tousle/internal/formats/tomlfile"
)

const maxSceneBytes = 16 << 20

// sceneFile has the keys of a scene file that are no fields of [Scene].
type sceneFile struct {
	Version int
	Scene
	Mod map[string]tomlfile.Table
}

// LoadScene reads a scene file. It does not open the files that the scene names.
func LoadScene(path string) (*Scene, error) { return LoadSceneFS(nil, path) }

// LoadSceneFS reads a scene file from fsys, such as an embed.FS. A nil fsys is the disk.
func LoadSceneFS(fsys fs.FS, path string) (*Scene, error) {
	data, err := readFile(fsys, path, maxSceneBytes)
	if err != nil {
		return nil, named(path, err)
	}
	return parseScene(data, fsys, path)
}

// ReadScene reads a scene from r. Errors give its name, and its paths are relative to that name's folder on disk.
func ReadScene(r io.Reader, name string) (*Scene, error) {
	data, err := readAll(r, 0, maxSceneBytes)
	if err != nil {
		return nil, named(name, err)
	}
	return parseScene(data, nil, name)
}

func parseScene(data []byte, fsys fs.FS, name string) (*Scene, error) {
	s, err := decodeScene(data, func(path string) string { return resolve(fsys, name, path) })
	if err != nil {
		return nil, named(name, err)
	}
	s.Path, s.FS = name, fsys
	return s, nil
}

func decodeScene(data []byte, resolve func(string) string) (*Scene, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("not a scene file: %w", err)
	}
	table, err := tomlfile.Parse(forwardSlashes(text))
	if err != nil {
		return nil, err
	}
	file, codec := sceneFile{Version: sceneVersion, Scene: *DefaultScene()}, sceneCodec(resolve)
	// The version comes first, or a newer file would be refused for one of its new keys.
	if err := codec.Decode(table.Only("version"), &file); err != nil {
		return nil, err
	}
	if file.Version != sceneVersion {
		return nil, table.Errorf("version", "version is %d, but this release of Tousle reads version %d", file.Version, sceneVersion)
	}
	if err := codec.Decode(table, &file); err != nil {
		return nil, err
	}
	file.mods = file.Mod
	return &file.Scene, nil
}

func sceneCodec(path func(string) string) tomlfile.Codec {
	latest, lamps := 0.0, 0
	return tomlfile.Codec{
		Path: path,
		Defaults: func(element any) {
			switch e := element.(type) {
			case *SceneHair:
				*e = DefaultSceneHair()
			case *SceneCollider:
				*e = DefaultSceneCollider()
			case *SceneWind:
				e.Kind = "directional"
			case *SceneLamp:
				*e = defaultSceneLamp()
			case *SceneTie:
				e.Radius = defaultTieRadius
			}
		},
		Check: func(decoded any, t tomlfile.Table) error {
			switch d := decoded.(type) {
			case *SceneHair:
				return d.check(t)
			case *SceneCollider:
				return d.check(t)
			case *SceneLamp:
				lamps++
				return d.check(t, lamps)
			case *SceneKey:
				if d.Time < latest {
					return t.Errorf("time", "key.time is %v, after a key at %v: keys must be in order of time", d.Time, latest)
				}
				latest = d.Time
			}
			return nil
		},
	}
}

var (
	pathValue = regexp.MustCompile(`\b(groom|style|mesh|character)\s*=\s*"[^"\n]*"`)
	backslash = regexp.MustCompile(`\\(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|\\?)`)
)

// forwardSlashes rewrites Windows paths, in which TOML would refuse "hair\long.obj" and misread "hair\new.obj".
func forwardSlashes(text []byte) []byte {
	return pathValue.ReplaceAllFunc(text, func(value []byte) []byte {
		return backslash.ReplaceAllFunc(value, func(escape []byte) []byte {
			if len(escape) > 2 {
				return escape
			}
			return []byte("/")
		})
	})
}

// SaveScene writes the keys of a scene that differ from their defaults, with paths relative to the new file.
// If the scene would not load again, or the write fails, the old file stays.
func SaveScene(path string, s *Scene) error {
	var text bytes.Buffer
	if err := WriteScene(&text, path, s); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := text.WriteTo(w)
		return err
	})
}

// WriteScene writes to w what [SaveScene] would write to the file name.
func WriteScene(w io.Writer, name string, s *Scene) error {
	if s == nil {
		return named(name, errors.New("the scene is nil"))
	}
	codec := sceneCodec(func(path string) string { return relative(filepath.Dir(name), path) })
	text, err := codec.Encode(sceneFile{sceneVersion, *s, s.mods}, sceneFile{Scene: *DefaultScene()})
	if err != nil {
		return named(name, err)
	}
	if _, err := decodeScene([]byte(text), nil); err != nil {
		return named(name, fmt.Errorf("not written, as it would not load: %w", err))
	}
	if _, err := io.WriteString(w, text); err != nil {
		return named(name, err)
	}
	return nil
}
