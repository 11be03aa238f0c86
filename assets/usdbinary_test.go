package assets

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pierrec/lz4/v4"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// crateWriter makes binary USD of version 0.8. Every string is its token, and every value is stored plainly.
type crateWriter struct {
	values        bytes.Buffer
	tokens, paths numbering
	// The columns of the tables.
	fieldNames, fieldSets, places, names, jumps, specPaths, specSets, specKinds []int
	fieldValues                                                                 []uint64
}

type numbering map[string]int

func (n numbering) of(name string) int {
	if _, ok := n[name]; !ok {
		n[name] = len(n)
	}
	return n[name]
}

type crateFields = map[string]uint64

// crateSpec is a prim, a variant if its name is like {set=name}, or an attribute if its name starts with a dot.
type crateSpec struct {
	name     string
	fields   crateFields
	children []crateSpec
}

const crateHeader, crateArray, crateInline = 88, 1 << 63, 1 << 62

func newCrateWriter() *crateWriter {
	return &crateWriter{tokens: numbering{";-)": 0}, paths: numbering{"": 0}}
}

func (w *crateWriter) token(text string) uint64 {
	return crateInline | 11<<48 | uint64(w.tokens.of(text))
}

func (w *crateWriter) store(kind uint64, data ...any) uint64 {
	at := crateHeader + w.values.Len()
	w.values.WriteString(pack(data...))
	return kind<<48 | uint64(at)
}

func (w *crateWriter) attribute(name string, value uint64) crateSpec {
	return crateSpec{name: "." + name, fields: crateFields{"default": value}}
}

// reference is a list that prepends one reference.
func (w *crateWriter) reference(file, path string) uint64 {
	return w.store(35, uint8(32), int64(1), w.tokens.of(file), w.paths.of(path), []float64{0, 1}, int64(0))
}

func (w *crateWriter) prim(specifier uint64, typeName, name string, fields crateFields, children ...crateSpec) crateSpec {
	all := crateFields{"specifier": crateInline | 42<<48 | specifier, "typeName": w.token(typeName)}
	maps.Copy(all, fields)
	return crateSpec{name, all, children}
}

func (w *crateWriter) curves(name, kind string, g *Groom) crateSpec {
	return w.prim(0, "BasisCurves", name, nil, w.attribute("type", w.token(kind)), w.attribute("basis", w.token("bspline")),
		w.attribute("points", crateArray|w.store(24, int64(len(g.Points)), g.Points)),
		w.attribute("curveVertexCounts", crateArray|w.store(3, int64(g.Len()), pointCounts(g))))
}

func pointCounts(g *Groom) (counts []int32) {
	for s := range g.Ends {
		counts = append(counts, int32(len(g.Strand(s))))
	}
	return counts
}

func (w *crateWriter) add(s crateSpec, path string, last bool) {
	kind, name, entry := 6, w.tokens.of(strings.TrimPrefix(s.name, ".")), len(w.jumps)
	switch {
	case s.name == "/":
		kind, path = 7, "/"
	case s.name[0] == '.':
		kind, name, path = 1, -name, path+s.name
	case strings.HasSuffix(s.name, "=}"):
		kind, path = 11, path+s.name
	case s.name[0] == '{':
		kind, path = 10, path+s.name
	default:
		path = strings.TrimSuffix(path, "/") + "/" + s.name
	}
	var order []int32
	for _, child := range s.children {
		if !strings.ContainsAny(child.name[:1], ".{") {
			order = append(order, int32(w.tokens.of(child.name)))
		}
	}
	if len(order) > 0 {
		s.fields["primChildren"] = w.store(41, int64(len(order)), order)
	}
	w.places, w.names, w.jumps = append(w.places, w.paths.of(path)), append(w.names, name), append(w.jumps, -2)
	w.specPaths, w.specSets, w.specKinds = append(w.specPaths, w.paths.of(path)), append(w.specSets, len(w.fieldSets)), append(w.specKinds, kind)
	for _, field := range slices.Sorted(maps.Keys(s.fields)) {
		w.fieldSets = append(w.fieldSets, len(w.fieldNames))
		w.fieldNames, w.fieldValues = append(w.fieldNames, w.tokens.of(field)), append(w.fieldValues, s.fields[field])
	}
	w.fieldSets = append(w.fieldSets, -1)
	for i, child := range s.children {
		w.add(child, path, i == len(s.children)-1)
	}
	switch parent := len(s.children) > 0; {
	case parent && last:
		w.jumps[entry] = -1
	case parent:
		w.jumps[entry] = len(w.jumps) - entry
	case !last:
		w.jumps[entry] = 0
	}
}

func compressed(data string) string {
	block := make([]byte, lz4.CompressBlockBound(len(data)))
	n, _ := lz4.CompressBlock([]byte(data), block, nil)
	return pack(int64(1+n), uint8(0), block[:n])
}

// compressedInts stores every step in four bytes.
func compressedInts(values []int) string {
	steps, before := make([]int32, len(values)), 0
	for i, v := range values {
		steps[i], before = int32(v-before), v
	}
	return compressed(pack(0, strings.Repeat("\xff", (len(values)+3)/4), steps))
}

// layer lists prims in the tables, which a test may then damage.
func (w *crateWriter) layer(prims ...crateSpec) *crateWriter {
	w.add(crateSpec{"/", crateFields{"defaultPrim": w.token(prims[0].name)}, prims}, "", true)
	return w
}

func (w *crateWriter) file() string {
	tokens := make([]string, len(w.tokens))
	for token, i := range w.tokens {
		tokens[i] = token + "\x00"
	}
	text, count := strings.Join(tokens, ""), func(n int) int64 { return int64(n) }
	body, contents := w.values.String(), pack(int64(6))
	for _, section := range [][2]string{
		{"TOKENS", pack(count(len(tokens)), count(len(text)), compressed(text))},
		{"STRINGS", pack(count(len(tokens)), upTo(len(tokens)))},
		{"FIELDS", pack(count(len(w.fieldNames)), compressedInts(w.fieldNames), compressed(pack(w.fieldValues)))},
		{"FIELDSETS", pack(count(len(w.fieldSets)), compressedInts(w.fieldSets))},
		{"PATHS", pack(count(len(w.paths)), count(len(w.places)), compressedInts(w.places), compressedInts(w.names), compressedInts(w.jumps))},
		{"SPECS", pack(count(len(w.specPaths)), compressedInts(w.specPaths), compressedInts(w.specSets), compressedInts(w.specKinds))},
	} {
		contents += pack(section[0], zeros(16-len(section[0])), count(crateHeader+len(body)), count(len(section[1])))
		body += section[1]
	}
	return pack("PXR-USDC\x00\x08", zeros(6), count(crateHeader+len(body)), zeros(64)) + body + contents
}

func sixGroom() *Groom { return &Groom{Points: six(), Ends: []int32{3, 6}} }

func plainCrate() *crateWriter {
	w := newCrateWriter()
	return w.layer(w.curves("hair", "linear", sixGroom()))
}

// composedCrate has the strands of six in a variant that a referring prim selects, and in a payload.
func composedCrate() string {
	w := newCrateWriter()
	strand := func(points ...vec.Vec3) crateSpec {
		return w.curves("c", "linear", &Groom{Points: points, Ends: []int32{int32(len(points))}})
	}
	selection := func(name string) uint64 { return w.store(45, int64(1), w.tokens.of("cut"), w.tokens.of(name)) }
	names := func(names ...string) uint64 {
		data := []any{int64(len(names))}
		for _, name := range names {
			data = append(data, w.tokens.of(name))
		}
		return w.store(41, data...)
	}
	return w.layer(
		w.prim(2, "Xform", "Asset", crateFields{
			"variantSelection": selection("short"), "variantSetChildren": names("cut"),
			"variantSetNames": w.store(33, uint8(32), int64(1), w.tokens.of("cut")),
		}, crateSpec{"{cut=}", crateFields{"variantChildren": names("long", "short")}, nil},
			crateSpec{"{cut=long}", crateFields{}, []crateSpec{strand(six()[:3]...)}},
			crateSpec{"{cut=short}", crateFields{}, []crateSpec{strand(six()[:2]...)}}),
		w.prim(0, "", "Hero", crateFields{"references": w.reference("", "/Asset"), "variantSelection": selection("long")}),
		w.prim(1, "", "Spare", nil, strand(six()[3:]...)),
		w.prim(2, "", "Class", crateFields{"payload": w.store(55, uint8(3), int64(1), w.tokens.of(""), w.paths.of("/Spare"), []float64{0, 1})}),
		w.prim(0, "", "Second", crateFields{"inheritPaths": w.store(34, uint8(64), int64(1), w.paths.of("/Class"))}),
	).file()
}

// zipped returns a package of names and contents, which take turns.
func zipped(method uint16, files ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		f, _ := w.CreateHeader(&zip.FileHeader{Name: file[0], Method: method})
		_, _ = f.Write([]byte(file[1]))
	}
	_ = w.Close()
	return out.String()
}

// layeredPackage reaches the strands of six by a sublayer, and from there by a reference to a default prim.
func layeredPackage() string {
	return zipped(zip.Store, "root.usda", "#usda 1.0\n(subLayers = [@./parts/a.usd@ (offset = 1)])\nover \"Hair\" (active = true) {}",
		"skin.png", "\x89PNG", "parts/a.usd", "#usda 1.0\ndef \"Hair\" (active = false; references = @../geo/b.usdc@) {}", "geo/b.usdc", plainCrate().file())
}

func TestBinaryUSDGivesTheGroomOfItsTextTwin(t *testing.T) {
	same := func(text string) {
		want, got := stored(t, text), stored(t, strings.Replace(text, ".usda", ".usdc", 1))
		if got.Source.Format != "usdc" {
			t.Errorf("the format is %q", got.Source.Format)
		}
		if got.Source.Name, got.Source.Format = text, "usda"; !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n%v %#v, want\n%v %#v", text, got, *got.Source, want, *want.Source)
		}
	}
	same("testdata/twin.usda")
	if g := stored(t, "testdata/twin.usdc"); g.Len() != 18 || g.Groups[5] != -70000 || g.RootUVs[1] != [2]float32{1, 0.75} || len(g.Tied) == 0 {
		t.Errorf("%d strands, groups %v, UVs %v", g.Len(), g.Groups, g.RootUVs)
	}
	same(testenv.Sample(t, "blender283_hair.usda"))
}

func TestAPackageDoesNotOpenFilesOutsideIt(t *testing.T) {
	path := t.TempDir() + "/outside.usda"
	if err := os.WriteFile(path, []byte(smallFiles()["lines.usda"]), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := ReadGroom(strings.NewReader(zipped(zip.Store, "a.usda", "#usda 1.0\n(subLayers = [@"+path+"@])")), path+"z", nil)
	wantError(t, err, "other files are not followed")
}

// badBinaryUSD returns files with what their errors must say.
func badBinaryUSD() map[string]string {
	damaged := func(change func(w *crateWriter)) string {
		w := plainCrate()
		change(w)
		return w.file()
	}
	withPoints := func(value func(w *crateWriter) uint64) string {
		w := newCrateWriter()
		return w.layer(w.prim(0, "BasisCurves", "c", nil, w.attribute("points", value(w)))).file()
	}
	loop, good := newCrateWriter(), plainCrate().file()
	return map[string]string{
		good[:len(good)-1]:                                                                        "cut off",
		"PXR-USDC\x00\x02" + good[10:]:                                                            "version 0.2",
		strings.Replace(good, "SPECS", "SPACE", 1):                                                "no SPECS section",
		damaged(func(w *crateWriter) { w.jumps[1] = 1 }):                                          "do not form a tree",
		damaged(func(w *crateWriter) { w.places[2] = w.places[1] }):                               "do not form a tree",
		damaged(func(w *crateWriter) { w.fieldNames[0] = 1e9 }):                                   "names token 1000000000",
		damaged(func(w *crateWriter) { w.specSets[1] = -7 }):                                      "names field set -7",
		withPoints(func(w *crateWriter) uint64 { return crateArray | w.store(24, int64(1<<60)) }): "too few bytes for a value",
		withPoints(func(w *crateWriter) uint64 {
			return crateArray | 1<<61 | w.store(3, int64(1<<40), compressedInts([]int{1}))
		}): "claims 1099511627776 numbers",
		withPoints(func(w *crateWriter) uint64 {
			return crateArray | 1<<61 | w.store(8, int64(16), "t", 1, 0.5, compressedInts(slices.Repeat([]int{1}, 16)))
		}): "entry 1 of a table of 1",
		withPoints(func(w *crateWriter) uint64 { return w.token("x") }):                               "points: it is not made of numbers",
		loop.layer(loop.prim(0, "", "a", crateFields{"references": loop.reference("", "/a")})).file(): "in a circle",
		layeredPackage()[:400]:                  "cut off",
		zipped(zip.Store, "a.png", "x"):         "no .usd, .usda or .usdc file",
		zipped(zip.Store, "a.usdc", good[:100]): `layer "a.usdc": cut off`,
		zipped(zip.Store, "a.usda", "#usda 1.0\n(subLayers = [@b.usda@])", "b.usda", "#usda 1.0\n(subLayers = [@a.usda@])"): "in a circle",
		strings.Replace(layeredPackage(), "over", "OVER", 1):                                                                "checksum",
	}
}

func TestBadBinaryUSDIsExplained(t *testing.T) {
	for data, want := range badBinaryUSD() {
		_, err := ReadGroom(strings.NewReader(data), "a.usd", nil)
		wantError(t, err, "a.usd: ", want)
	}
}

func TestAFileThatExpandsWithoutMeasureIsRefused(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "a.usda", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	_ = archive.Close()
	// Each array is stored once, however many prims have it.
	w := newCrateWriter()
	prims := []crateSpec{w.curves("c", "linear", sixGroom())}
	prims[0].children = append(prims[0].children, w.attribute("widths", crateArray|w.store(8, int64(1<<18), zeros(1<<20))))
	for i := range 1000 {
		prims = append(prims, w.prim(0, "", fmt.Sprint("p", i), crateFields{"references": w.reference("", "/c")}))
	}
	for _, data := range []string{bomb.String(), w.layer(prims...).file()} {
		_, err := ReadGroom(strings.NewReader(data), "a.usd", nil)
		wantError(t, err, "over 100 times the file's size")
	}
}
