package assets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/internal/formats/anycase"
)

// named puts the name of a file before an error, once.
func named(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Error() == err.Error() {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", cmp.Or(name, "input"), err)
}

// disk is the file system of a nil fs.FS. Unlike os.DirFS it takes any path.
type disk struct{}

func (disk) Open(name string) (fs.File, error)     { return os.Open(name) }
func (disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) }

func orDisk(fsys fs.FS) fs.FS {
	if fsys == nil {
		return disk{}
	}
	return fsys
}

func readFile(fsys fs.FS, name string, limit int64) ([]byte, error) {
	f, err := orDisk(fsys).Open(locate(fsys, name))
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, errors.New("it is a folder, not a file")
	}
	return readAll(f, info.Size(), limit)
}

// readAll reads r to its end. It makes room for size bytes at once.
func readAll(r io.Reader, size, limit int64) ([]byte, error) {
	var data bytes.Buffer
	if size <= limit {
		data.Grow(int(max(size, 0)) + bytes.MinRead)
		if _, err := data.ReadFrom(io.LimitReader(r, limit+1)); err != nil {
			return nil, err
		}
	}
	if max(size, int64(data.Len())) > limit {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", limit>>20)
	}
	return data.Bytes(), nil
}

// locate returns the file that a name means to someone on Windows, where backslashes separate folders and case
// does not matter. A name that exists, or that matches nothing, is returned as it is.
func locate(fsys fs.FS, name string) string {
	if _, err := fs.Stat(orDisk(fsys), name); err == nil {
		return name
	}
	if found, ok := anycase.Find(orDisk(fsys), path.Clean(strings.ReplaceAll(name, `\`, "/"))); ok {
		return found
	}
	return name
}

// resolve returns the path of a file that the file from refers to.
func resolve(fsys fs.FS, from, target string) string {
	target = strings.ReplaceAll(target, `\`, "/")
	switch {
	case fsys != nil:
		target = path.Join(path.Dir(locate(fsys, from)), target)
	case !filepath.IsAbs(target):
		target = filepath.Join(filepath.Dir(locate(fsys, from)), target)
	}
	return locate(fsys, target)
}

// relative returns how a file in dir refers to target.
func relative(dir, target string) string {
	dir, dirErr := filepath.Abs(dir)
	whole, err := filepath.Abs(target)
	if dirErr != nil || err != nil {
		return filepath.ToSlash(target)
	}
	if short, err := filepath.Rel(dir, whole); err == nil && (filepath.IsLocal(short) || !filepath.IsAbs(target)) {
		return filepath.ToSlash(short)
	}
	return filepath.ToSlash(whole)
}
