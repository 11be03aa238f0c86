// Command api fails if the module's exported names have changed incompatibly since a release. From the module's root:
//
//	go run -C .ci/api .              # check against every testdata/released/*/api.zip
//	go run -C .ci/api . -golden NAME # record the exported names of a new release
package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

func main() {
	root := flag.String("root", "../..", "the `folder` of the module")
	golden := flag.String("golden", "", "record the release `NAME`")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*root, *golden); err != nil {
		log.Fatal("api: ", err)
	}
}

func run(root, golden string) error {
	now, err := load(root)
	if err != nil {
		return err
	}
	releases := filepath.Join(root, "testdata", "released")
	if golden != "" {
		return write(filepath.Join(releases, golden, "api.zip"), now)
	}
	files, _ := filepath.Glob(filepath.Join(releases, "*", "api.zip"))
	if len(files) == 0 {
		return fmt.Errorf("%s has no api.zip", releases)
	}
	for _, file := range files {
		then, err := read(file)
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		name := filepath.Base(filepath.Dir(file))
		if list := breaks(then, now); len(list) > 0 {
			return fmt.Errorf("programs written against %s would break:\n%s", name, strings.Join(list, "\n"))
		}
		fmt.Printf("%d packages keep the exported names of %s\n", len(then), name)
	}
	return nil
}

// load returns the packages that another module can import.
func load(root string) (public []*types.Package, err error) {
	config := packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedTypes, BuildFlags: []string{"-trimpath"}}
	all, err := packages.Load(&config, "./...")
	for _, p := range all {
		if len(p.Errors) > 0 {
			return nil, p.Errors[0]
		}
		if p.Name != "main" && !internal(p.Types) {
			public = append(public, p.Types)
		}
	}
	return public, err
}

// write stores the export data of each package in an archive, under its path.
func write(file string, public []*types.Package) error {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, p := range public {
		entry, err := archive.Create(p.Path())
		if err == nil {
			err = gcexportdata.Write(entry, token.NewFileSet(), p)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), os.MkdirAll(filepath.Dir(file), 0o777), os.WriteFile(file, data.Bytes(), 0o666))
}

func read(file string) (public []*types.Package, err error) {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = archive.Close() }()
	for _, entry := range archive.File {
		r, err := entry.Open()
		if err != nil {
			return nil, err
		}
		p, err := gcexportdata.Read(r, token.NewFileSet(), map[string]*types.Package{}, entry.Name)
		if err != nil {
			return nil, err
		}
		public = append(public, p)
	}
	return public, nil
}
