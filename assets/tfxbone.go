package assets

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/tousle/tousle/internal/compute/f32"
)

const boneRecord = 36 // bytes: a strand's number, and four pairs of bone and weight

// ReadBones sets g.Bones and g.Skin from a TressFX .tfxbone stream, which must be for as many strands as the
// groom's file has. A zero Groom takes any number. [LoadGroom] does this unasked for a file beside the groom.
func (g *Groom) ReadBones(r io.Reader, name string) error {
	data, err := readAll(r, 0, maxGroomBytes)
	if err == nil {
		err = g.parseBones(data)
	}
	if err != nil {
		return named(name, err)
	}
	return nil
}

func (g *Groom) parseBones(data []byte) error {
	names, at, err := parseBoneNames(data)
	if err != nil {
		return err
	}
	strands, want := u32At(data, at), g.Len()
	if err := need(data, int64(at)+4+strands*boneRecord, fmt.Sprintf("the weights of %d strands", strands)); err != nil {
		return err
	}
	fromFile := g.Source != nil && g.Len() > 0 && len(g.Source.kept) == g.Len()
	if fromFile {
		want = g.Source.Strands
	}
	if want != 0 && int64(want) != strands {
		return fmt.Errorf("it is for %d strands, but the groom has %d", strands, want)
	}
	// Records are taken in order, as AMD's loader takes them, whatever strand numbers they carry.
	skins, uneven := make([]Skin, strands), 0
	for s := range skins {
		var sum float32
		if skins[s], sum, err = parseSkin(data[at+4+s*boneRecord+4:], len(names)); err != nil {
			return fmt.Errorf("strand %d: %w", s+1, err)
		}
		if f32.Abs(sum-1) > 1e-3 {
			uneven++
		}
	}
	if fromFile {
		skins = pick(skins, g.Source.kept)
	}
	if g.Source != nil && uneven > 0 {
		g.Source.warn("normalised the bone weights of %s", counted(uneven, "strand"))
	}
	g.Bones, g.Skin = names, skins
	return nil
}

// parseBoneNames also returns the offset of the count of strands that follows the names.
func parseBoneNames(data []byte) (names []string, at int, err error) {
	if err := need(data, 8, "the header"); err != nil {
		return nil, 0, err
	}
	bones := u32At(data, 0)
	if err := need(data, 8+8*bones, fmt.Sprintf("the %d bones that its header claims", bones)); err != nil {
		return nil, 0, err
	}
	at = 4
	for b := range bones {
		length := u32At(data, at+4)
		if err := need(data, int64(at)+length+8*(bones-b)+4, "the names of its bones"); err != nil {
			return nil, 0, err
		}
		name, _, _ := bytes.Cut(data[at+8:][:length], []byte{0})
		names, at = append(names, string(name)), at+8+int(length)
	}
	return names, at, nil
}

// parseSkin also returns the sum of the weights as stored.
func parseSkin(data []byte, bones int) (skin Skin, sum float32, err error) {
	type influence struct {
		bone   int32
		weight float32
	}
	var all [4]influence
	for i := range all {
		bone, weight := int32(u32At(data, 8*i)), f32At(data, 8*i+4)
		if bone < 0 || !(weight > 0 && weight < math.MaxFloat32/4) {
			continue
		}
		if int(bone) >= bones {
			return Skin{}, 0, fmt.Errorf("it names bone %d, but there are only %d", bone, bones)
		}
		all[i], sum = influence{bone, weight}, sum+weight
	}
	slices.SortStableFunc(all[:], func(a, b influence) int { return cmp.Compare(b.weight, a.weight) })
	for i := 0; i < len(all) && sum > 0; i++ {
		skin.Bones[i], skin.Weights[i] = all[i].bone, all[i].weight/sum
	}
	return skin, sum, nil
}
