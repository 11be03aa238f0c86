package assets

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tousle/tousle/internal/formats/atomicfile"
)

// groomFormat is a format that can be written, and what it holds besides points.
type groomFormat struct {
	write func(w *bufio.Writer, g *Groom, in space) error
	holds []string
}

func formatFor(name string) (groomFormat, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".hair":
		return groomFormat{writeHair, []string{"widths", "transparency"}}, nil
	case ".tfx":
		return groomFormat{writeTFX, []string{"widths", "ties"}}, nil
	case ".obj":
		return groomFormat{writeOBJ, nil}, nil
	case ".usda":
		return groomFormat{writeUSD, []string{"widths", "ties", "guide marks", "groups", "root UVs"}}, nil
	}
	return groomFormat{}, named(name, errors.New("cannot write this format: the name must end in .hair, .tfx, .obj or .usda"))
}

func headSpace() space { return space{1, "y"} }

// SaveGroom writes a groom in the format of the path's extension: .hair, .tfx (version 4), .obj or .usda.
// The file declares metres and Y up, so [LoadGroom] gives the same points back. .usda and .tfx keep ties, and
// .usda also Follows, Groups and RootUVs. If the write fails, an old file stays as it was.
func SaveGroom(path string, g *Groom) error { return saveGroom(path, g, headSpace()) }

// WriteGroom writes to w what [SaveGroom] would write to the file name.
func WriteGroom(w io.Writer, name string, g *Groom) error {
	format, err := formatFor(name)
	if err != nil {
		return err
	}
	if err := format.encode(w, g, headSpace()); err != nil {
		return named(name, err)
	}
	return nil
}

func saveGroom(path string, g *Groom, in space) error {
	format, err := formatFor(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return format.encode(w, g, in) })
}

func (f groomFormat) encode(w io.Writer, g *Groom, in space) error {
	if err := g.checkFinite(); err != nil {
		return err
	}
	for s := range g.Ends {
		if arcLength(g.Strand(s)) == 0 {
			return fmt.Errorf("strand %d has fewer than two distinct points", s)
		}
	}
	buffered := bufio.NewWriterSize(w, 1<<16)
	if err := f.write(buffered, g, in); err != nil {
		return err
	}
	return buffered.Flush()
}

func (g *Groom) checkFinite() error {
	if err := g.check(); err != nil {
		return err
	}
	for i, p := range g.Points {
		if !usable(p) {
			return fmt.Errorf("point %d is %v", i, p)
		}
	}
	return nil
}

// ConvertGroom writes the groom of one file to another, and keeps its coordinates. A unit or an up axis that is
// given or declared is declared again. If the placement, which may be nil, has Fit, Turn or Offset, the points are
// written in head space instead. The warnings also say what the new format could not hold.
func ConvertGroom(from, to string, at *Placement) (*Source, error) {
	format, err := formatFor(to)
	if err != nil {
		return nil, err
	}
	g, err := loadStored(nil, from, at)
	if err != nil {
		return nil, err
	}
	s, in := g.Source, headSpace()
	ext := strings.ToLower(filepath.Ext(to))
	if at != nil && *at != (Placement{Unit: at.Unit, Up: at.Up}) {
		if g, err = g.placed(); err != nil {
			return nil, err
		}
	} else {
		if in = (space{s.Unit, s.Up}); s.UnitBasis == Inferred {
			in.unit = 0
		}
		if s.UpBasis == Inferred && ext != ".usda" { // to other programs, USD with no axis has Y up
			in.up = ""
		}
	}
	for _, extra := range []struct {
		name string
		has  bool
	}{
		{"widths", len(g.Widths) > 0}, {"transparency", len(g.Transparency) > 0}, {"ties", len(g.Tied) > 0}, {"bone weights", len(g.Skin) > 0},
		{"guide marks", len(g.Follows) > 0}, {"groups", len(g.Groups) > 0}, {"root UVs", len(g.RootUVs) > 0},
	} {
		if extra.has && !slices.Contains(format.holds, extra.name) {
			s.warn("left out the %s, which a %s file does not hold", extra.name, ext)
		}
	}
	if fewest, most := g.pointRange(); ext == ".tfx" {
		if fewest != most {
			s.warn("added points along the shorter strands, as all in a .tfx file have the same number: %d", most)
		}
		if !slices.Contains([]int{4, 8, 16, 32, 64}, most) {
			s.warn("the strands have %d points, and TressFX itself loads only 4, 8, 16, 32 or 64", most)
		}
	}
	return s, saveGroom(to, g, in)
}
