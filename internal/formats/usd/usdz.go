package usd

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"
)

// unpack lists the layers of a package, and returns the first, which is its root.
func (c *composer) unpack(data []byte) *layer {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil {
		c.guard.Fail("cut off or damaged: %w", err)
		return nil
	}
	root := ""
	for _, f := range archive.File {
		name := path.Clean(strings.ReplaceAll(f.Name, `\`, "/"))
		if slices.Contains([]string{".usd", ".usda", ".usdc"}, strings.ToLower(path.Ext(name))) {
			if set(&c.files, name, f); root == "" {
				root = name
			}
		}
	}
	if root == "" {
		c.guard.Fail("it is a zip file with no .usd, .usda or .usdc file in it")
	}
	return c.layer(root)
}

// layer returns a layer of the package, or nil if there is none of that name or it cannot be read.
func (c *composer) layer(name string) *layer {
	f := c.files[name]
	if l, ok := c.layers[name]; ok || f == nil {
		return l
	}
	if !c.guard.Spend(int(min(f.UncompressedSize64, math.MaxInt)), 1) {
		return nil
	}
	data, err := extract(f)
	var l *layer
	if err == nil {
		l, err = c.parse(data, path.Dir(name))
	}
	if err != nil {
		c.guard.Within(fmt.Sprintf("its layer %.80q", name), err)
		return nil
	}
	set(&c.layers, name, l)
	return l
}

// extract returns a file of a package. Package zip checks its size and its checksum.
func extract(f *zip.File) ([]byte, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	var data bytes.Buffer
	data.Grow(int(f.UncompressedSize64) + bytes.MinRead)
	_, err = io.Copy(&data, r)
	return data.Bytes(), err
}
