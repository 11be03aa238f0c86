package meshopt

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

// sample is made-up data that was encoded, and decoded again into Want, by meshoptimizer 1.3.
type sample struct {
	Name string
	Layout
	Stream, Want []byte
}

func samples(t testing.TB) (all []sample) {
	t.Helper()
	text, err := os.ReadFile("testdata/streams.json")
	if err == nil {
		err = json.Unmarshal(text, &all)
	}
	if err != nil || len(all) == 0 {
		t.Fatal(err)
	}
	return all
}

func TestStreamsDecodeAsTheReferenceDecodesThem(t *testing.T) {
	for _, s := range samples(t) {
		got, err := Decode(s.Stream, s.Layout)
		if err != nil || len(got) != len(s.Want) {
			t.Fatalf("%s: %d bytes: %v", s.Name, len(got), err)
		}
		if s.Filter == "NONE" || s.Filter == "EXPONENTIAL" {
			if !bytes.Equal(got, s.Want) {
				t.Errorf("%s: the bytes differ", s.Name)
			}
			continue
		}
		for at := 0; at < len(got); at += s.Stride { // the other filters are specified to one unit
			have, want := load(got[at:][:s.Stride]), load(s.Want[at:][:s.Stride])
			for k := range have {
				if have[k] < want[k]-1 || have[k] > want[k]+1 {
					t.Errorf("%s: got %v, want %v", s.Name, have, want)
				}
			}
		}
	}
}

func TestAStreamOfTheWrongLengthIsRefused(t *testing.T) {
	for _, s := range samples(t) {
		for _, keep := range []int{0, 1, 3, 17, len(s.Stream) / 2, len(s.Stream) - 1} {
			if _, err := Decode(s.Stream[:keep], s.Layout); err == nil {
				t.Errorf("%s: %d of its %d bytes are taken", s.Name, keep, len(s.Stream))
			}
		}
		if _, err := Decode(append(slices.Clone(s.Stream), make([]byte, 40)...), s.Layout); err == nil {
			t.Errorf("%s: it is taken with bytes after it", s.Name)
		}
	}
}

func TestLiesAreNamed(t *testing.T) {
	padding := strings.Repeat("\x00", 23)
	for want, c := range map[string]struct {
		Layout
		stream string
	}{
		"not a mode":         {Layout{"POINTS", "", 1, 4}, "\xa0"},
		"not a filter":       {Layout{"ATTRIBUTES", "SEPIA", 1, 4}, "\xa0"},
		"multiple of 4":      {Layout{"ATTRIBUTES", "", 1, 6}, "\xa0"},
		"need 2 or 4":        {Layout{"INDICES", "", 1, 1}, "\xd1"},
		"multiple of 3":      {Layout{"TRIANGLES", "", 4, 2}, "\xe1"},
		"cannot have the":    {Layout{"INDICES", "COLOR", 1, 4}, "\xd1"},
		"a byteStride of 4":  {Layout{"ATTRIBUTES", "QUATERNION", 1, 4}, "\xa0"},
		"cannot hold":        {Layout{"ATTRIBUTES", "", 1 << 30, 256}, "\xa1" + padding},
		"no known version":   {Layout{"ATTRIBUTES", "", 1, 4}, "\xa2"},
		"not a channel mode": {Layout{"ATTRIBUTES", "", 1, 4}, "\xa1\xaa" + padding + "\x11"},
		"before the first":   {Layout{"TRIANGLES", "", 3, 2}, "\xe1\x00" + padding[:16]},
		"five bytes":         {Layout{"INDICES", "", 1, 2}, "\xd1\x80\x80\x80\x80\x80" + padding[:5]},
	} {
		if _, err := Decode([]byte(c.stream), c.Layout); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	modes, filters := []string{"ATTRIBUTES", "TRIANGLES", "INDICES"}, []string{"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"}
	for _, s := range samples(f) {
		f.Add(s.Stream, uint8(slices.Index(modes, s.Mode)), uint8(slices.Index(filters, s.Filter)), uint16(s.Count), uint16(s.Stride))
	}
	f.Fuzz(func(t *testing.T, stream []byte, mode, filter uint8, count, stride uint16) {
		l := Layout{modes[int(mode)%len(modes)], filters[int(filter)%len(filters)], int(count), int(stride)}
		if out, err := Decode(stream, l); err == nil && len(out) != l.Count*l.Stride {
			t.Fatalf("%d bytes for %+v", len(out), l)
		}
	})
}
