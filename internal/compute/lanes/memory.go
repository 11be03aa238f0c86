package lanes

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tousle/tousle/internal/compute/simd"
)

func (k *Kernel) pass() *node { return k.pure(detail{op: opPass}) }

// group returns the address from which r.offset reaches this group's lanes of a Wide or Rows, and their description.
func (r Ref) group(o op) (*node, detail) {
	d := detail{op: o, offset: r.offset, selector: r.selector + "[lane]", region: r.region}
	if r.packed {
		d.selector = fmt.Sprintf("[%d]", r.offset/4)
	}
	if r.packed || r.k.Portable() || r.k.width == simd.Lanes {
		return r.base, d
	}
	if r.base.op == opElement {
		// Adding the group's offset first leaves it outside loops.
		start := r.k.pure(detail{op: opIntAdd}, r.base.args[0], r.k.pass())
		return r.k.pure(r.base.detail, start, r.base.args[1]), d
	}
	return r.k.pure(detail{op: opIntAdd}, r.base, r.k.pass()), d
}

func (r Ref) load() *node {
	k := r.k
	switch {
	case isWide(r.typ), isRows(r.typ):
		address, d := r.group(opLoad)
		d.epoch = k.epoch
		if isWide(r.typ) {
			return k.read(d, address)
		}
		return k.pure(detail{op: opFromRows}, k.read(d, address))
	case r.typ.Kind() != reflect.Float32:
		fail(fmt.Sprintf("%s is %v, not a number that lanes can hold", r.region, r.typ))
	case r.perLane != nil:
		return r.gather()
	case k.Portable() && r.base.op != opArgs:
		return k.read(detail{op: opLoad, selector: r.selector, epoch: k.epoch}, r.base)
	}
	return r.uniform(opBroadcast, 4)
}

func (r Ref) store(value F) {
	k := r.k
	switch {
	case isWide(r.typ):
		address, d := r.group(opStore)
		k.effect(d, address, value.node(k))
	case isRows(r.typ):
		address, d := r.group(opStoreIndex)
		k.effect(d, address, value.node(k))
	case k.Portable() && r.typ.Kind() == reflect.Float32:
		k.effect(detail{op: opStore, selector: r.selector}, r.base, value.node(k))
	default:
		fail(fmt.Sprintf("%s (%v) has no place for each lane", r.region, r.typ))
	}
}

// transpose swaps rows and columns in each 4×4 block of four registers.
func (k *Kernel) transpose(in [4]*node) [4]*node {
	pair := func(low, high op, a, b *node) (*node, *node) {
		return k.read(detail{op: low}, a, b), k.read(detail{op: high}, a, b)
	}
	var out [4]*node
	a, b := pair(opZipLow, opZipHigh, in[0], in[1])
	c, d := pair(opZipLow, opZipHigh, in[2], in[3])
	out[0], out[1] = pair(opPairLow, opPairHigh, a, c)
	out[2], out[3] = pair(opPairLow, opPairHigh, b, d)
	return out
}

// addresses returns those of the elements of a group's lanes.
func (r Ref) addresses() (all []*node) {
	rows, d := r.perLane.rows.group(opLoadInt)
	for d.size, d.epoch = 4, r.k.epoch; len(all) < r.k.width; d.offset += d.size {
		all = append(all, r.k.read(detail{op: opElement, size: r.perLane.size}, r.base, r.k.read(d, rows)))
	}
	return all
}

// gather reads the run of up to four floats that holds r, from each lane's element.
func (r Ref) gather() *node {
	k, e := r.k, r.perLane
	if k.basic {
		return k.read(detail{op: opGather, offset: r.offset, epoch: k.epoch}, r.addresses()...)
	}
	count := min(4, (e.end-e.start)/4)
	start := e.start + min((r.offset-e.start)/16*16, e.end-e.start-4*count)
	rows, _ := e.rows.group(opLoad)
	var runs [4]*node
	for lane := range runs {
		d := detail{op: opLoadRows, offset: start, size: e.size, rowsAt: e.rows.offset, lane: lane, count: count, epoch: k.epoch}
		runs[lane] = k.read(d, r.base, rows)
	}
	return k.transpose(runs)[(r.offset-start)/4]
}

// scatter writes runs of up to four floats. The last run overlaps the one before rather than being short.
func scatter(places []Ref, values List) {
	first := places[0]
	k, e := first.k, first.perLane
	for _, place := range places {
		if place.typ.Kind() != reflect.Float32 {
			fail(fmt.Sprintf("%s is not in a run of float32", place.region))
		}
	}
	if k.basic {
		addresses := first.addresses()
		for i, place := range places {
			k.effect(detail{op: opScatter, offset: place.offset}, append(slices.Clone(addresses), values[i].node(k))...)
		}
		return
	}
	rows, _ := e.rows.group(opLoad)
	count := min(4, len(values))
	for from := 0; from < len(values); from += 4 {
		start := min(from, len(values)-count)
		var fields [4]*node
		for i := range fields {
			fields[i] = values[start+min(i, count-1)].node(k)
		}
		for lane, run := range k.transpose(fields) {
			d := detail{op: opStoreRows, offset: places[start].offset, size: e.size, rowsAt: e.rows.offset, lane: lane, count: count}
			k.effect(d, first.base, rows, run)
		}
	}
}

// AddSum adds the values of all lanes to the float32 at path. Like the others that work across lanes, it is meant
// for calls with all 16 lanes.
func (r Ref) AddSum(path string, value F) { r.reduce(opReduceSum, path, value) }

// KeepMin lowers the float32 at path to the least value in any lane.
func (r Ref) KeepMin(path string, value F) { r.reduce(opReduceMin, path, value) }

// KeepMax raises the float32 at path to the greatest value in any lane.
func (r Ref) KeepMax(path string, value F) { r.reduce(opReduceMax, path, value) }

func (r Ref) reduce(o op, path string, value F) {
	if r = r.Field(path); r.typ.Kind() != reflect.Float32 || r.perLane != nil {
		fail(fmt.Sprintf("%s is not one float32", r.region))
	}
	r.k.effect(detail{op: o, offset: r.offset, selector: r.selector}, r.base, value.node(r.k))
}

// OrBits sets the bit of each lane where m holds, in the uint32 at path.
func (r Ref) OrBits(path string, m Mask) {
	if r = r.Field(path); r.typ.Kind() != reflect.Uint32 || r.perLane != nil {
		fail(fmt.Sprintf("%s is not one uint32", r.region))
	}
	r.k.effect(detail{op: opOrBits, offset: r.offset, selector: r.selector}, slices.Concat([]*node{r.base}, m.nodes(r.k))...)
}

// Prefetch asks for n elements of a slice from i on to be brought into the cache. They need not exist.
func (r Ref) Prefetch(i Int, n int) {
	if r.k.basic {
		return
	}
	first := r.At(i)
	for offset := 0; offset < n*int(first.typ.Size()); offset += 64 {
		r.k.open.nodes = append(r.k.open.nodes, r.k.make(r.k.open, detail{op: opPrefetch, offset: first.offset + offset}, []*node{first.base}))
	}
}

// PrefetchNext fetches, a little at a time, the elements of a slice that the next group of lanes will reach through
// [Ref.Rows], where each lane has a run of n elements and the runs lie end to end. The hardware cannot foresee so many
// short runs. Call it for each i below parts × n, where parts is 1, 2 or 4, in a loop that has other work to do.
func (r Ref) PrefetchNext(rows Ref, n, i Int, parts int) {
	k := r.k
	if k.basic {
		return
	}
	address, d := rows.follow().group(opLoadInt)
	d.size = 4
	next := Int{n: k.pure(d, address)}.Add(n.Mul(Index(k.width)))
	r.Prefetch(next.Add(i.Mul(Index(k.width/parts))), k.width/parts)
}
