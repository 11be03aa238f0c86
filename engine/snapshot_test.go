package engine_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine"
)

type blob struct{ Size float32 }

// assorted has a field of each kind that a snapshot can hold.
type assorted struct {
	Flag    bool
	Small   int8
	Wave    complex64
	Name    string
	Grid    [2][2]float64
	List    []engine.Entity
	Index   map[string][]uint16
	Next    *assorted
	Held    any
	private int
}

func savedBytes(t testing.TB, w *engine.World) []byte {
	t.Helper()
	data, err := w.AppendSnapshot(nil)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// assortedWorld returns a world with loose and tabled entities, free ids, a sparse column and a resource.
func assortedWorld(t testing.TB) (*engine.World, engine.Entity) {
	w := engine.NewWorld()
	e, gone := w.NewEntity(), w.NewEntity()
	table := w.NewTable(e)
	if _, err := w.NewBatch(table, 3); err != nil || w.RemoveEntity(gone) != nil {
		t.Fatal(err)
	}
	engine.NewMap[blob](w).Attach(table)[2].Size = 7
	engine.NewResource[blob](w).Get().Size = 2
	engine.NewMap[assorted](w).Set(e, assorted{
		true, -3, 2i, "lock", [2][2]float64{{1}, {0, 2}}, []engine.Entity{e, gone}, map[string][]uint16{"b": {1}, "a": {2, 3}},
		&assorted{Name: "next", Index: map[string][]uint16{}}, &blob{5}, 9,
	})
	return w, e
}

func emptyAssortedWorld() *engine.World {
	w := engine.NewWorld()
	engine.NewMap[blob](w)
	engine.NewMap[assorted](w)
	engine.NewResource[blob](w)
	engine.Register[*blob](w)
	return w
}

func TestSnapshotKeepsEveryKindOfValue(t *testing.T) {
	from, e := assortedWorld(t)
	to := emptyAssortedWorld()
	if dropped, err := to.Restore(savedBytes(t, from)); err != nil || dropped != nil {
		t.Fatal(dropped, err)
	}
	if got, want := engine.NewMap[assorted](to).Get(e), engine.NewMap[assorted](from).Get(e); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if !bytes.Equal(savedBytes(t, to), savedBytes(t, from)) || to.NewEntity() != from.NewEntity() {
		t.Error("the two worlds differ")
	}
}

// Types that are declared in different blocks have one name, as one type has in two releases.
func TestSnapshotOpensAfterAComponentHasChanged(t *testing.T) {
	old := engine.NewWorld()
	table := old.NewTable(engine.Entity{})
	if _, err := old.NewBatch(table, 2); err != nil {
		t.Fatal(err)
	}
	{
		type lock struct {
			Length  float32
			Retired []string
			Turns   int16
			Planes  [2]float32
		}
		engine.NewMap[lock](old).Attach(table)[1] = lock{0.5, []string{"x"}, -4, [2]float32{1, 2}}
	}
	{
		type lock struct {
			Added  float32
			Planes [3]float32
			Turns  int64
			Length float64
		}
		w := engine.NewWorld()
		locks := engine.NewMap[lock](w)
		_, err := w.Restore(savedBytes(t, old))
		if got := locks.Column(table); err != nil || !slices.Equal(got, []lock{{}, {0, [3]float32{1, 2}, -4, 0.5}}) {
			t.Errorf("with fields added, removed, moved and widened, it holds %v: %v", got, err)
		}
	}
	{
		type lock struct{ Length string }
		w := engine.NewWorld()
		engine.NewMap[lock](w)
		if _, err := w.Restore(savedBytes(t, old)); err == nil || !strings.Contains(err.Error(), "lock: Length") {
			t.Errorf("with a field of another kind: %v", err)
		}
	}
}

func TestSnapshotOpensAfterATypeIsRenamedAndSplit(t *testing.T) {
	type lock struct {
		Length, Curl float32
		Tie          blob
		Held         any
	}
	old := engine.NewWorld()
	tied, loose := old.NewEntity(), old.NewEntity()
	engine.NewMap[lock](old).Set(tied, lock{1, 2, blob{3}, &blob{4}})
	engine.NewMap[lock](old).Set(loose, lock{})

	type (
		bead  struct{ Size float32 }
		shape struct {
			Reach float32 `stored:"Length"`
			Held  any
		}
		style struct {
			Curl float32
			Ties []blob `stored:"Tie"`
			Held any
		}
	)
	const was = "github.com/tousle/tousle/engine_test."
	engine.StoreAs[shape]("test.shape", was+"lock")
	engine.StoreAs[style]("test.style", was+"lock")
	engine.StoreAs[bead]("test.bead", was+"blob")
	data := savedBytes(t, old)
	for _, from := range []string{"the old names", "the new names"} {
		w := engine.NewWorld()
		shapes, styles := engine.NewMap[shape](w), engine.NewMap[style](w)
		engine.Register[*bead](w)
		if dropped, err := w.Restore(data); err != nil || dropped != nil {
			t.Fatal(from, dropped, err)
		}
		got := []any{*shapes.Get(tied), *styles.Get(tied), *styles.Get(loose)}
		if want := []any{shape{1, &bead{4}}, style{2, []blob{{3}}, &bead{4}}, style{}}; !reflect.DeepEqual(got, want) {
			t.Errorf("from %s it holds %v, want %v", from, got, want)
		}
		if data = savedBytes(t, w); bytes.Contains(data, []byte(was)) {
			t.Error("the snapshot holds an import path")
		}
	}
}

func TestDamagedSnapshotChangesNothing(t *testing.T) {
	w, _ := assortedWorld(t)
	saved := savedBytes(t, w)
	w.NewEntity()
	before := savedBytes(t, w)
	for i := range saved {
		flipped := slices.Clone(saved)
		flipped[i] ^= 4
		for _, damaged := range [][]byte{saved[:i], flipped} {
			if _, err := w.Restore(damaged); err == nil || !bytes.Equal(savedBytes(t, w), before) {
				t.Fatalf("damaged at byte %d, it gave %v", i, err)
			}
		}
	}
	later := bytes.Replace(saved, []byte("snapshot\n\x02"), []byte("snapshot\n\x03"), 1)
	if _, err := w.Restore(later); err == nil || !strings.Contains(err.Error(), "version 3") {
		t.Errorf("a later version gave %v", err)
	}
}

func TestWhatCannotBeSavedOrRebuiltIsNamed(t *testing.T) {
	w, e := assortedWorld(t)
	stranger := engine.NewWorld()
	engine.NewMap[assorted](stranger)
	if _, err := stranger.Restore(savedBytes(t, w)); err == nil || !strings.Contains(err.Error(), "blob, which this world does not know") {
		t.Errorf("a type that is not registered gave %v", err)
	}
	loop := engine.NewMap[assorted](w).Get(e).Next
	loop.Next = loop
	if _, err := w.AppendSnapshot(nil); err == nil || !strings.Contains(err.Error(), "assorted: it points to itself") {
		t.Errorf("a cycle gave %v", err)
	}
}

// FuzzRestore mends the checksum, so that the damage reaches the decoder.
func FuzzRestore(f *testing.F) {
	w, _ := assortedWorld(f)
	saved := savedBytes(f, w)
	for i := 0; i < len(saved)-4; i += 5 {
		body := slices.Clone(saved[:len(saved)-4])
		body[i] += byte(i)
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		w := emptyAssortedWorld()
		before := savedBytes(t, w)
		_, err := w.Restore(binary.LittleEndian.AppendUint32(slices.Clip(body), crc32.Checksum(body, crc32.MakeTable(crc32.Castagnoli))))
		if err != nil && !bytes.Equal(savedBytes(t, w), before) {
			t.Fatalf("the world changed with %v", err)
		}
		if _, err := w.NewBatch(w.NewTable(w.NewEntity()), 70); err != nil {
			t.Fatal(err)
		}
	})
}
