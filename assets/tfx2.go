package assets

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// tfx2Reader reads the text format: lines of settings, then for each strand a heading and its points.
type tfx2Reader struct {
	*Groom
	claimed, due int // strands in the file, and points still to come in this strand
	tiedTips     bool
}

func parseTFX2(g *Groom, data []byte) error {
	g.Source.Format = "tfx2"
	text, err := textfile.Decode(data)
	if err != nil {
		return err
	}
	r := tfx2Reader{Groom: g, claimed: -1}
	for line, fields := range textfile.Records(text) {
		if err := r.record(fields); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	switch {
	case r.due > 0:
		return fmt.Errorf("cut off: strand %d lacks %s", g.Len(), counted(r.due, "point"))
	case g.Len() < r.claimed:
		return fmt.Errorf("cut off: its header claims %d strands, but it has %d", r.claimed, g.Len())
	case r.tiedTips:
		g.tieTips()
	}
	return nil
}

func (r *tfx2Reader) record(fields [][]byte) (err error) {
	if r.due > 0 {
		p, err := parseVector(fields)
		r.Points, r.due = append(r.Points, p), r.due-1
		r.Ends[r.Len()-1]++
		return err
	}
	switch key := strings.ToLower(string(fields[0])); key {
	case "strand":
		if len(fields) < 4 || !bytes.EqualFold(fields[2], []byte("numVerts")) {
			return errors.New("a strand must start with: strand NUMBER numVerts COUNT")
		}
		r.Add()
		r.due, err = parseCount(fields[3])
	case "numstrands":
		r.claimed, err = parseCount(fields[len(fields)-1])
	case "bothendsimmovable":
		r.tiedTips = string(fields[len(fields)-1]) == "1"
	case "scale", "rotation", "translation":
		neutral := map[string]float32{"scale": 1}[key]
		for _, field := range fields[1:] {
			if value, _ := textfile.Float(field); value != neutral {
				r.Source.warn("the header's %s is not applied: the points are taken as stored", key)
				break
			}
		}
	default:
		if r.Len() > 0 {
			return fmt.Errorf("found %.40q where a strand should start", fields[0])
		}
	}
	return err
}

func parseCount(field []byte) (int, error) {
	n, err := strconv.Atoi(string(field))
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%.40q is not a count", field)
	}
	return n, nil
}

// parseVector reads the first three fields. Some writers put a comma after each.
func parseVector(fields [][]byte) (p vec.Vec3, err error) {
	for i := range min(len(fields), 3) {
		if p[i], err = textfile.Float(bytes.TrimSuffix(fields[i], []byte(","))); err != nil {
			return p, err
		}
	}
	if len(fields) < 3 {
		return p, fmt.Errorf("a point needs 3 numbers, but has %d", len(fields))
	}
	return p, nil
}
