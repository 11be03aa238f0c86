//go:build !js

package source

import (
	"io"
	"os"

	"github.com/tousle/tousle/internal/formats/atomicfile"
)

func taken(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// deliver writes all of the files, which are new, or none.
func deliver(files []file) error {
	for i, f := range files {
		err := atomicfile.Write(f.path, func(w io.Writer) error {
			_, err := w.Write(f.content)
			return err
		})
		if err != nil {
			for _, written := range files[:i] {
				_ = os.Remove(written.path) // the first error is the one to report
			}
			return err
		}
	}
	return nil
}
