package assets

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/alembic"
	"github.com/tousle/tousle/internal/formats/usd"
)

// The limits of a groom file.
const (
	maxStrands    = 10_000_000
	maxPoints     = 150_000_000
	maxGroomBytes = 2<<30 - 1<<20
)

// ErrMesh is in the error for a file that holds a surface, not hair. Package assets/mesh reads those.
var ErrMesh = errors.New("it is a mesh, not a groom")

// Basis says how a unit or an up axis is known.
type Basis string

// The ways of knowing, the strongest first.
const (
	Given    Basis = "given"    // by a [Placement]
	Declared Basis = "declared" // by the file
	Inferred Basis = "inferred" // from the shape of the groom
)

// Source describes the file that a groom came from, and what was made of it.
type Source struct {
	Name     string
	Format   string   // abc, usda, usdc, usdz, hair, tfx2, tfx3, tfx4, usc or obj
	Strands  int      // as stored, before any was dropped
	Points   int      // as stored; for splines, the control points
	Min, Max vec.Vec3 // the box of the stored points, in the file's units

	Unit      Unit
	UnitBasis Basis
	Up        Axis
	UpBasis   Basis
	Fitted    bool     // the groom was placed on the standard head
	Transform vec.Mat4 // the file's space to head space; a mesh from the same space can follow by it

	Warnings []string // what was mended, dropped or left out, a line each

	kept []int32 // for each strand of the groom, its place in the file
}

// String says in one line what was chosen for the file.
func (s *Source) String() string {
	line := fmt.Sprintf("%s: %s, unit %.3g m (%s), %s up (%s)", s.Name, counted(s.Strands, "strand"), s.Unit, s.UnitBasis, s.Up, s.UpBasis)
	if s.Fitted {
		line += ", fitted to the head"
	}
	return line
}

func (s *Source) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// LoadGroom reads an Alembic (.abc), USD (.usd, .usda, .usdc, .usdz), .hair, .tfx, .data or .obj file into head
// space. A .tfxbone file beside a .tfx is read with it. The placement may be nil. Bad points and strands are dropped
// and counted in [Source.Warnings].
func LoadGroom(path string, at *Placement) (*Groom, error) { return LoadGroomFS(nil, path, at) }

// LoadGroomFS is [LoadGroom] for a file in fsys, such as an embed.FS. A nil fsys is the disk.
func LoadGroomFS(fsys fs.FS, path string, at *Placement) (*Groom, error) {
	g, err := loadStored(fsys, path, at)
	if err != nil {
		return nil, err
	}
	return g.placed()
}

// ReadGroom is [LoadGroom] for a stream. Errors give the name. Its extension, if any, helps to tell the format.
func ReadGroom(r io.Reader, name string, at *Placement) (*Groom, error) {
	data, err := readAll(r, 0, maxGroomBytes)
	if err != nil {
		return nil, named(name, err)
	}
	g, err := parseGroom(data, name, at)
	if err != nil {
		return nil, named(name, err)
	}
	return g.placed()
}

// LoadGroom reads the groom file of one of the scene's heads of hair.
func (s *Scene) LoadGroom(hair *SceneHair) (*Groom, error) {
	return LoadGroomFS(s.FS, hair.Groom, &hair.Placement)
}

// loadStored returns a file's groom in the file's own space.
func loadStored(fsys fs.FS, path string, at *Placement) (*Groom, error) {
	data, err := readFile(fsys, path, maxGroomBytes)
	if err != nil {
		return nil, named(path, err)
	}
	g, err := parseGroom(data, path, at)
	if err != nil {
		return nil, named(path, err)
	}
	if strings.HasPrefix(g.Source.Format, "tfx") {
		bones := strings.TrimSuffix(path, filepath.Ext(path)) + ".tfxbone"
		if data, err = readFile(fsys, bones, maxGroomBytes); err == nil {
			err = g.parseBones(data)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			g.Source.warn("left out the bones of %v", named(bones, err))
		}
	}
	return g, nil
}

// parseGroom returns a mended groom in the file's own space, with a complete Source.
func parseGroom(data []byte, name string, at *Placement) (*Groom, error) {
	parse, err := parserFor(data, name)
	if err != nil {
		return nil, err
	}
	source := &Source{Name: name}
	g := &Groom{Source: source}
	if err := parse(g, data); err != nil {
		return nil, err
	}
	if err := checkCounts(int64(g.Len()), int64(len(g.Points))); err != nil {
		return nil, err
	}
	if source.Strands == 0 {
		source.Strands, source.Points = g.Len(), len(g.Points)
		source.Min, source.Max = bounds(g.Points)
	}
	if g.Len() == 0 {
		return nil, errors.New("it holds no strands")
	}
	g.completeColors()
	g, kept, found := g.mend()
	if g.Len() == 0 {
		return nil, errors.New("it has no strand with two distinct, finite points")
	}
	source.kept, source.Warnings = kept, append(source.Warnings, found.warnings()...)
	if at == nil {
		at = &Placement{}
	}
	return g, g.choosePlace(*at)
}

func checkCounts(strands, points int64) error {
	if strands > maxStrands || points > maxPoints {
		return fmt.Errorf("%d strands of %d points in all are over the limit of %d strands or %d points", strands, points, maxStrands, maxPoints)
	}
	return nil
}

// placed moves a groom from its file's space to head space.
func (g *Groom) placed() (*Groom, error) {
	s := g.Source
	if s.Transform == vec.Ident4() {
		return g, nil
	}
	for i, p := range g.Points {
		g.Points[i] = s.Transform.Point(p)
	}
	for i := range g.Widths {
		g.Widths[i] *= float32(s.Unit)
	}
	g, kept, found := g.mend()
	if g.Len() == 0 {
		return nil, named(s.Name, fmt.Errorf("at a unit of %v m, no strand has a usable size", s.Unit))
	}
	found.repeated = 0 // merged by rounding, which is no fault of the file
	s.kept, s.Warnings = pick(s.kept, kept), append(s.Warnings, found.warnings()...)
	return g, nil
}

// A parser fills a groom from a file, as stored, and names the format in its Source.
type parser func(g *Groom, data []byte) error

// parserFor tells the format by its mark, or else by the extension, or else by what fits.
func parserFor(data []byte, name string) (parser, error) {
	head := textHead(data)
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	ext := strings.ToLower(filepath.Ext(name))
	switch {
	case len(data) == 0:
		return nil, errors.New("the file is empty")
	case strings.HasPrefix(head, "version https://git-lfs"):
		return nil, errors.New("it is a Git LFS pointer, not the file itself: run git lfs pull")
	case strings.HasPrefix(head, "#usda") || starts(usd.CrateMark) || starts(usd.PackageMark):
		return parseUSD, nil
	case starts(alembic.Mark) || starts(alembic.HDF5Mark):
		return parseAlembic, nil
	case starts("glTF") || ext == ".gltf" || ext == ".glb":
		return nil, ErrMesh
	case ext == ".hair" || strings.HasPrefix(head, "hair") && bytes.IndexByte(data, 0) >= 0:
		return parseHair, nil
	case ext == ".tfxbone":
		return nil, errors.New("it holds only bone weights: load the .tfx file beside it")
	}
	if parse, ok := map[string]parser{
		".tfx": parseTFX, ".data": parseUSC, ".obj": parseOBJ, ".abc": parseAlembic,
		".usd": parseUSD, ".usda": parseUSD, ".usdc": parseUSD, ".usdz": parseUSD,
	}[ext]; ok {
		return parse, nil
	}
	switch {
	case strings.HasPrefix(head, "version ") && strings.Contains(head, "numstrands"), starts("\x00\x00\x80\x40"), starts("\x00\x00\x40\x40"):
		return parseTFX, nil
	case strings.Contains("\n"+head, "\nv ") || strings.Contains(head, "\nv\t"):
		return parseOBJ, nil
	case walkUSC(data, nil) == nil:
		return parseUSC, nil
	}
	return nil, errors.New("not a groom in a known format: .abc, .usd, .usda, .usdc, .usdz, .hair, .tfx, .data or .obj")
}

// textHead returns the ASCII at the start of a file in lower case, whatever its encoding.
func textHead(data []byte) string {
	var head []byte
	for _, b := range data[:min(len(data), 8192)] {
		if b == '\r' {
			b = '\n'
		}
		if b > 0 && b < 0x80 {
			head = append(head, b)
		}
	}
	return strings.ToLower(strings.TrimSpace(string(head)))
}
