package assets

import (
	"fmt"

	"github.com/tousle/tousle/engine/vec"
)

// parseUSC reads a USC-HairSalon .data file: a count of strands, then each one's count of points and its points.
func parseUSC(g *Groom, data []byte) error {
	g.Source.Format = "usc"
	if err := walkUSC(data, nil); err != nil {
		return err
	}
	g.Points = make([]vec.Vec3, 0, len(data)/12)
	return walkUSC(data, func(points []byte) {
		g.Points = appendVectors(g.Points, points, len(points)/12, 12)
		g.Ends = append(g.Ends, int32(len(g.Points)))
	})
}

// walkUSC visits the bytes of each strand's points. The format's only check is that they end with the file.
func walkUSC(data []byte, visit func(points []byte)) error {
	if err := need(data, 4, "the header"); err != nil {
		return err
	}
	strands, at := u32At(data, 0), 4
	if err := need(data, 4+4*strands, fmt.Sprintf("the %d strands that its header claims", strands)); err != nil {
		return err
	}
	for s := range strands {
		end := int64(at) + 4
		if end <= int64(len(data)) {
			end += 12 * u32At(data, at)
		}
		if end > int64(len(data)) {
			return need(data, end, fmt.Sprintf("strand %d of %d", s+1, strands))
		}
		if visit != nil {
			visit(data[at+4 : end])
		}
		at = int(end)
	}
	if at != len(data) {
		return fmt.Errorf("not a USC-HairSalon file: %s follow its last strand", counted(len(data)-at, "byte"))
	}
	return checkCounts(strands, int64(len(data)/12))
}
