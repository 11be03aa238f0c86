package palette_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/internal/formats/palette"
)

var want = []color.RGBA{{0x42, 0x21, 0x36, 255}, {0xab, 0x52, 0x36, 255}, {0xff, 0xa3, 0, 255}}

type field interface {
	uint16 | uint32 | float32
}

func le[T field](values ...T) string {
	out, _ := binary.Append(nil, binary.LittleEndian, values)
	return string(out)
}

func be[T field](values ...T) string {
	out, _ := binary.Append(nil, binary.BigEndian, values)
	return string(out)
}

func aseprite(kind uint16, content string) string {
	chunks := le[uint32](8) + le[uint16](0x2007, 0) + le(uint32(6+len(content))) + le(kind) + content
	frame := le(uint32(16+len(chunks))) + le[uint16](0xf1fa, 2, 100, 0, 2, 0) + chunks
	return le(uint32(128+len(frame))) + le[uint16](0xa5e0, 1) + strings.Repeat("\x00", 120) + frame
}

func files() map[string]string {
	var picture bytes.Buffer
	strip, swatches := image.NewRGBA(image.Rect(0, 0, 8, 2)), "ASEF"+be[uint16](1, 0)+be[uint32](4)+be[uint16](0xc001)+be[uint32](4)+be[uint16](1, 0)
	for i, c := range want {
		strip.SetRGBA(2*i, 0, c)
		strip.SetRGBA(2*i+1, 1, c)
		swatches += be[uint16](1) + be[uint32](24) + be[uint16](2, 'a', 0) + "RGB " + be(float32(c.R)/255, float32(c.G)/255, float32(c.B)/255) + be[uint16](2)
	}
	_ = png.Encode(&picture, strip)
	const rgb = "\x42\x21\x36\xab\x52\x36\xff\xa3\x00"
	return map[string]string{
		"a list":       "#422136, AB5236,ffa300,",
		"hex":          "\ufeff422136\r\nab5236\r\nffa300\r\n422136\r\n",
		"paint.net":    ";paint.net Palette File\n;Colors: 3\nFF422136\nFFab5236\n00123456\nFFffa300\n",
		"gimp":         "GIMP Palette\n#Palette Name: x\nName: x\nColumns: 0\n 66  33  54\t422136\n171\t82\t54\tRust: 2\n255 163 0\n",
		"gimp, rgba":   "GIMP Palette\nChannels: RGBA\n#\n0 0 0 0\tClear\n66 33 54 255\tUntitled\n171 82 54 255\n255 163 0 255\n",
		"jasc":         "JASC-PAL\r\n0100\r\n3\r\n66 33 54\r\n171 82 54\r\n255 163 0 255\r\n",
		"json":         `{"name": "x", "colors": ["422136", "ab5236", "ffa300"]}`,
		"png":          picture.String(),
		"swatches":     swatches,
		"act":          rgb + strings.Repeat("\x00", 759) + be[uint16](3, 0xffff),
		"old aseprite": aseprite(4, le[uint16](1)+"\x00\x03"+rgb),
		"aseprite": aseprite(0x2019, le[uint32](3, 0, 2, 0, 0)+le[uint16](0)+rgb[:3]+"\xff"+
			le[uint16](1)+rgb[3:6]+"\xff"+le[uint16](4)+"rust"+le[uint16](0)+rgb[6:]+"\xff"),
	}
}

func TestEveryFormatGivesTheSameColours(t *testing.T) {
	for name, data := range files() {
		if got, err := palette.Parse([]byte(data)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestABadPaletteSaysWhatIsWrong(t *testing.T) {
	var many strings.Builder
	for i := range 257 {
		many.WriteString(string("0123456789abcdefg"[i/256]) + "000" + string("0123456789abcdef"[i/16%16]) + string("0123456789abcdef"[i%16]) + "\n")
	}
	all := files()
	for data, cause := range map[string]string{
		"":                         "no colours",
		"422136\n\nab523\n":        `line 3: "ab523" is no colour`,
		"GIMP Palette\n1 2 300\n":  `line 2: "300" is no number`,
		"JASC-PAL\n0100\n1\n1 2\n": "line 4",
		many.String():              "more than 256",
		all["aseprite"][:170]:      "cut off",
		all["swatches"][:60]:       "cut off",
		strings.Replace(all["swatches"], "RGB ", "CMYK", 1): "CMYK",
	} {
		if _, err := palette.Parse([]byte(data)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.30q gave %v, not %q", data, err, cause)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, data := range files() {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if colors, err := palette.Parse(data); (err == nil) != (len(colors) > 0) || len(colors) > palette.MostColors {
			t.Errorf("%d colours, and %v", len(colors), err)
		}
	})
}
