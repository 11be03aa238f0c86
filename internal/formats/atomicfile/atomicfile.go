// Package atomicfile writes a file so that it is either whole or as it was before.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File is a buffered temporary file that takes the place of another when it is committed.
type File struct {
	*bufio.Writer
	name, target string
	temp         *os.File
}

// Create starts a new version of the file at path. A link is followed, and an existing file's permissions are kept.
func Create(path string) (*File, error) {
	f := &File{name: path, target: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		f.target = target
	}
	old, statErr := os.Stat(f.target)
	if statErr == nil && !old.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: cannot write: it is a folder or a device, not a file", path)
	}
	if statErr == nil && old.Mode().Perm()&0o222 == 0 {
		return nil, fmt.Errorf("%s: cannot write: it is read-only: %w", path, fs.ErrPermission)
	}
	temp := filepath.Join(filepath.Dir(f.target), ".tousle-"+rand.Text()[:12]+".tmp")
	var err error
	if f.temp, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, f.failure(err)
	}
	if statErr == nil {
		_ = f.temp.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	f.Writer = bufio.NewWriterSize(f.temp, 1<<16)
	return f, nil
}

// Patch overwrites part of what was written.
func (f *File) Patch(offset int64, text string) error {
	err := f.Flush()
	if err == nil {
		_, err = f.temp.WriteAt([]byte(text), offset)
	}
	if err != nil {
		return f.failure(err)
	}
	return nil
}

// Commit puts what was written in place. If it fails, the old file stays.
func (f *File) Commit() error {
	if f.temp == nil {
		return f.failure(fs.ErrClosed)
	}
	defer f.Discard()
	for _, step := range []func() error{f.Flush, f.temp.Sync, f.temp.Close} {
		if err := step(); err != nil {
			return f.failure(err)
		}
	}
	if err := os.Rename(f.temp.Name(), f.target); err != nil {
		return f.failure(err)
	}
	f.temp = nil
	return nil
}

// Discard removes the temporary file. After Commit it does nothing, so it can be deferred.
func (f *File) Discard() {
	if f.temp != nil {
		_ = f.temp.Close()
		_ = os.Remove(f.temp.Name())
		f.temp = nil
	}
}

// failure names the file that the caller asked for in place of the temporary one.
func (f *File) failure(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: cannot write: %w", f.name, err)
}

// Write replaces the file at path with what fill writes, unless fill fails. Errors name the path.
func Write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := fill(f); err != nil {
		return f.failure(err)
	}
	return f.Commit()
}
