package engine_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/tousle/tousle/engine"
)

func TestACopyOwnsItsTablesAndSlices(t *testing.T) {
	type tree struct {
		self, neighbour engine.Entity
		leaves          [1]engine.Table
		rings           [][]int
	}
	type leaf struct{ size int }
	from, to := engine.NewWorld(), engine.NewWorld()
	neighbour, e := from.NewEntity(), from.NewEntity()
	table := from.NewTable(e)
	to.NewTable(engine.Entity{}) // so that the numbers differ
	original := engine.NewMap[tree](from).Set(e, tree{e, neighbour, [1]engine.Table{table}, [][]int{{1, 2}, nil}})
	if _, err := from.NewBatch(table, 70); err != nil {
		t.Fatal(err)
	}
	engine.NewMap[leaf](from).Attach(table)[69].size = 5

	copied, err := to.Copy(from, e)
	if err != nil {
		t.Fatal(err)
	}
	got := engine.NewMap[tree](to).Get(copied)
	leaves := engine.NewMap[leaf](to).Column(got.leaves[0])
	if got.self != copied || got.neighbour != neighbour || !slices.Equal(got.rings[0], []int{1, 2}) || len(leaves) != 70 || leaves[69].size != 5 {
		t.Fatalf("the copy is %+v, with the leaves %v", *got, leaves)
	}
	got.rings[0][0], leaves[69].size = 9, 9
	if original.rings[0][0] != 1 || engine.NewMap[leaf](from).Column(table)[69].size != 5 {
		t.Error("a change to the copy changed the original")
	}
	own := got.leaves[0]
	if err := to.RemoveEntity(copied); err != nil || to.Len(own) != 0 {
		t.Errorf("the table outlives its owner: %v", err)
	}

	_, stale := to.Copy(from, engine.Entity{})
	_, row := to.Copy(from, from.EntityAt(table, 0))
	_, same := from.Copy(from, e)
	if !errors.Is(stale, engine.ErrStale) || row == nil || same == nil {
		t.Errorf("a stale entity gives %v, a row %v, and the same world %v", stale, row, same)
	}
}
