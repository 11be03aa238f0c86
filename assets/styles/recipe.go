package styles

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed recipes/*.toml
var builtIn embed.FS

const maxRecipeBytes = 1 << 20

// Recipe is a style, read and checked. It does not change, so goroutines may share it.
type Recipe struct {
	name, text string
	design     design
}

// Names returns the names of the built-in styles.
func Names() []string {
	return []string{
		"long", "wavy", "ringlets", "coils", "bob", "ponytail", "fur",
		"braid", "pigtails", "bun", "cornrows", "locs", "crop", "buzz", "mohawk", "beard", "moustache", "eyebrows", "mane", "tail",
	}
}

// Split returns the styles of a list such as "crop, beard, eyebrows", which are worn together: each is a head of
// hair of its own on the one character. The name of a file that exists is not split.
func Split(list string) []string {
	if _, err := os.Stat(list); err == nil {
		return []string{list}
	}
	names := strings.Split(list, ",")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names
}

// Load returns a built-in style, in any case, or the recipe in a file whose name ends in .toml.
func Load(style string) (*Recipe, error) { return LoadFS(nil, style) }

// LoadFS is [Load] with the file in fsys, such as an embed.FS. A nil fsys is the disk.
func LoadFS(fsys fs.FS, style string) (*Recipe, error) {
	name, file := strings.ToLower(style), style
	switch {
	case path.Ext(name) == ".toml":
		name = style
	case slices.Contains(Names(), name):
		fsys, file = builtIn, "recipes/"+name+".toml"
	default:
		return nil, fmt.Errorf("styles: no style %q: choose from %s, or give a recipe file that ends in .toml", style, strings.Join(Names(), ", "))
	}
	open := func(file string) (fs.File, error) { return os.Open(file) }
	if fsys != nil {
		open = fsys.Open
	}
	f, err := open(file)
	if err != nil {
		return nil, fault(name, err)
	}
	defer func() { _ = f.Close() }()
	return Read(f, name)
}

// Read reads a recipe from r. Errors give its name, the line and the key.
func Read(r io.Reader, name string) (*Recipe, error) {
	if r == nil {
		return nil, fault(name, errors.New("the reader is nil"))
	}
	data, err := io.ReadAll(io.LimitReader(r, maxRecipeBytes+1))
	if err != nil {
		return nil, fault(name, err)
	}
	if len(data) > maxRecipeBytes {
		return nil, fault(name, errors.New("it is larger than the limit of 1 MiB for a recipe"))
	}
	d, err := parse(data)
	if err != nil {
		return nil, fault(name, err)
	}
	return &Recipe{name, string(data), d}, nil
}

// fault puts the name of a recipe before an error, once.
func fault(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("styles: %s: %w", name, err)
}

// Name returns the name of a built-in style, or that of a recipe's file without its folder.
func (r *Recipe) Name() string { return filepath.Base(r.name) }

// About returns the recipe's description of itself, which may be empty.
func (r *Recipe) About() string { return r.design.About }

// String returns the recipe as it was written.
func (r *Recipe) String() string { return r.text }

// OnBody reports whether the recipe takes [Options.Positions] for a whole animal that faces +Z, as fur, a mane and
// a tail do, and not for a head.
func (r *Recipe) OnBody() bool {
	return len(r.design.Layers) > 0 && r.design.Layers[0].Region.On == onBody
}
