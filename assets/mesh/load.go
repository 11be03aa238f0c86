package mesh

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/internal/formats/anycase"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// Options change how a model is read. They may be nil.
type Options struct {
	// Triangles is how many triangles the model may be subdivided into, where its vertex colours would miss the
	// detail of a texture. The shape stays the same. At 0, nothing is subdivided.
	Triangles int
}

// Load reads a glTF 2.0, GLB or OBJ file, which it tells apart by their content. The buffers, materials and images
// that the file names must be in its folder or below.
func Load(file string, options *Options) (*Model, error) {
	in, err := os.Open(file)
	if err != nil {
		return nil, named(file, err)
	}
	defer in.Close() //nolint:errcheck // only read
	beside := &folder{dir: "."}
	if root, err := os.OpenRoot(filepath.Dir(file)); err == nil {
		defer root.Close() //nolint:errcheck // only read
		beside.files, beside.confined = root.FS(), true
	}
	model, err := read(in, beside, options)
	return model, named(file, err)
}

// LoadFS is [Load] for a file system, such as an embed.FS. The files that the model names may not be symbolic links.
func LoadFS(files fs.FS, name string, options *Options) (*Model, error) {
	in, err := files.Open(name)
	if err != nil {
		return nil, named(name, err)
	}
	defer in.Close() //nolint:errcheck // only read
	model, err := read(in, &folder{files: files, dir: path.Dir(name)}, options)
	return model, named(name, err)
}

// Read is [Load] for a stream. A glTF file must have its buffers embedded.
func Read(r io.Reader, options *Options) (*Model, error) {
	model, err := read(r, &folder{}, options)
	if err != nil {
		return nil, fmt.Errorf("mesh: %w", err)
	}
	return model, nil
}

func named(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("mesh: %s: %w", name, cause(err))
}

// cause strips the path from an error of the file system, for a message that already has it.
func cause(err error) error {
	if e, ok := err.(*fs.PathError); ok { //nolint:errorlint // only the outermost error repeats the path
		return e.Err
	}
	return err
}

func read(r io.Reader, beside *folder, options *Options) (*Model, error) {
	data, err := beside.readAll(r)
	if err != nil {
		return nil, err
	}
	b := &builder{}
	if options != nil {
		b.budget = min(options.Triangles, maxTriangles)
	}
	if err := decode(data, beside, b); err != nil {
		return nil, err
	}
	return b.finish()
}

var errUSD = errors.New("only curves are read from USD: export the model as glTF 2.0 (.glb)")

func decode(data []byte, beside *folder, b *builder) error {
	switch {
	case bytes.HasPrefix(data, []byte("glTF")):
		text, binary, err := splitGLB(data)
		if err != nil {
			return err
		}
		b.source.Format = "glb"
		return decodeGLTF(text, binary, beside, b)
	case bytes.HasPrefix(data, []byte("Kaydara FBX")), bytes.HasPrefix(data, []byte("; FBX")):
		return errors.New("FBX is not read: export the model as glTF 2.0 (.glb)")
	case bytes.HasPrefix(data, []byte("PXR-USDC")):
		return errUSD
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("not a glTF, GLB or OBJ file: %w", err)
	}
	switch start := bytes.TrimSpace(text); {
	case len(start) == 0:
		return errors.New("the file is empty")
	case bytes.HasPrefix(start, []byte("version https://git-lfs")):
		return errors.New("this is a Git LFS pointer, not the model: run git lfs pull")
	case bytes.HasPrefix(start, []byte("#usda")):
		return errUSD
	case start[0] == '{':
		b.source.Format = "gltf"
		return decodeGLTF(text, nil, beside, b)
	}
	b.source.Format = "obj"
	return decodeOBJ(text, beside, b)
}

const deepestFolder = 100

// folder reads the files that a model names, and none outside the model's own folder.
type folder struct {
	files    fs.FS
	dir      string
	confined bool // files itself stops symbolic links that lead out
	bytes    int  // read so far
	cache    map[string][]byte
}

func (f *folder) readAll(r io.Reader) ([]byte, error) {
	room := int64(maxFileBytes - f.bytes)
	tooLarge := fmt.Errorf("the model is larger than the limit of %d MiB", maxFileBytes>>20)
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > room {
			return nil, tooLarge
		}
	}
	data, err := io.ReadAll(io.LimitReader(r, room+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > room {
		return nil, tooLarge
	}
	f.bytes += len(data)
	return data, nil
}

// read returns the file at a relative path, which may have Windows separators and be in any case.
func (f *folder) read(name string) ([]byte, error) {
	clean := path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if data, ok := f.cache[clean]; ok {
		return data, nil
	}
	data, err := f.open(clean)
	if err != nil {
		return nil, fmt.Errorf("%.200q: %w", name, cause(err))
	}
	if f.cache == nil {
		f.cache = map[string][]byte{}
	}
	f.cache[clean] = data
	return data, nil
}

// readMoved is read for a path that may be the one that the file had on the artist's machine. Failing that path, it
// tries the file's name in dir, and returns the path that worked.
func (f *folder) readMoved(dir, name string) (data []byte, found string, err error) {
	name = strings.ReplaceAll(name, `\`, "/")
	found = path.Join(dir, name)
	if data, err = f.read(found); err == nil {
		return data, found, nil
	}
	found = path.Join(dir, path.Base(name))
	if data, again := f.read(found); again == nil {
		return data, found, nil
	}
	return nil, "", err
}

func (f *folder) open(name string) ([]byte, error) {
	if !fs.ValidPath(name) || strings.Contains(name, ":") {
		return nil, errors.New("it is outside the model's folder: move it there, or export a .glb")
	}
	if f.files == nil {
		return nil, errors.New("a stream has no files beside it: use Load or LoadFS, or export a .glb")
	}
	files, err := fs.Sub(f.files, f.dir)
	if err != nil {
		return nil, err
	}
	if strings.Count(name, "/") > deepestFolder {
		return nil, fs.ErrNotExist
	}
	if found, ok := anycase.Find(files, name); ok {
		name = found
	}
	for part := name; !f.confined && part != "."; part = path.Dir(part) {
		if info, err := fs.Lstat(files, part); err == nil && info.Mode()&fs.ModeSymlink != 0 {
			return nil, errors.New("it is a symbolic link, which could lead outside the model's folder")
		}
	}
	// Opening a named pipe would wait for ever.
	if info, err := fs.Stat(files, name); err != nil {
		if link, linkErr := fs.Lstat(files, name); linkErr == nil && link.Mode()&fs.ModeSymlink != 0 {
			return nil, errors.New("it is a symbolic link that does not lead to a file in the model's folder")
		}
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	in, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer in.Close() //nolint:errcheck // only read
	return f.readAll(in)
}
