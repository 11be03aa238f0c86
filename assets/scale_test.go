package assets

import (
	"archive/zip"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tousle/tousle/engine/vec"
)

// lawn returns strands of 8 points, side by side.
func lawn(strands int) *Groom {
	g := &Groom{}
	for s := range strands {
		var strand [8]vec.Vec3
		for i := range strand {
			strand[i] = vec.Vec3{float32(s%1000) * 1.7e-4, float32(i) * 0.013, float32(s/1000)*1.7e-4 + float32(i*i)*1e-3}
		}
		g.Add(strand[:]...)
	}
	return g
}

// BenchmarkRead reads a file from memory. In those called singly, each strand is an object of its own.
func BenchmarkRead(b *testing.B) {
	crate := func(kind string, parts ...*Groom) string {
		w := newCrateWriter()
		var prims []crateSpec
		for i, g := range parts {
			prims = append(prims, w.curves(fmt.Sprint("c", i), kind, g))
		}
		return w.layer(prims...).file()
	}
	singly := func(g *Groom) (parts []*Groom) {
		for s := range g.Ends {
			parts = append(parts, &Groom{Points: g.Strand(s), Ends: []int32{8}})
		}
		return parts
	}
	for _, format := range []struct {
		name  string
		write func(g *Groom) string
	}{
		{"abc", func(g *Groom) string { return abcFile("", abcCurves(g, abcLinearCode)) }},
		{"abc-cubic", func(g *Groom) string { return abcFile("", abcCurves(g, "\x00\x00\x02")) }},
		{"abc-singly", func(g *Groom) string {
			var objects []abcObject
			for _, part := range singly(g) {
				objects = append(objects, abcCurves(part, abcLinearCode))
			}
			return abcFile("", objects...)
		}},
		{"usdc", func(g *Groom) string { return crate("linear", g) }},
		{"usdc-singly", func(g *Groom) string { return crate("linear", singly(g)...) }},
		{"usdz", func(g *Groom) string { return zipped(zip.Store, "a.usdc", crate("linear", g)) }},
		{"usda", func(g *Groom) string {
			var text strings.Builder
			_ = WriteGroom(&text, "a.usda", g)
			return text.String()
		}},
	} {
		for _, strands := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(format.name, "/", strands), func(b *testing.B) {
				files := fstest.MapFS{"a": {Data: []byte(format.write(lawn(strands)))}}
				runtime.GC()
				b.ReportAllocs()
				for b.Loop() {
					if g, err := LoadGroomFS(files, "a", asIs()); err != nil || g.Len() != strands {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(len(files["a"].Data))/1e6, "file-MB")
			})
		}
	}
}
