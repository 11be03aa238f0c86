package lanes

import (
	"fmt"
	"slices"
)

type op uint8

const (
	// Vectors.
	opConst op = iota
	opAdd
	opSub
	opMul
	opDiv
	opMin
	opMax
	opNeg
	opAbs
	opSqrt
	opRoughInvSqrt
	opFloor
	opMulAdd    // a*b + c
	opMulSub    // a*b − c
	opNegMulAdd // c − a*b
	opLess      // a mask in a vector register
	opBlend     // mask, then, else
	opMask      // mask, then
	opSelect    // a, b, then, else: for forms whose masks are not vectors
	opZipLow    // the four steps of a 4×4 transpose
	opZipHigh
	opPairLow
	opPairHigh
	opFromInt
	opFromRows
	opBroadcast
	opLoad
	opLoadRows // base, rows: count floats of every fourth lane from lane on
	opGather   // an address for each lane: one float from each
	opGet

	// Integers and addresses.
	opArgs
	opPass // the byte offset of the group of lanes within a Wide; in the portable form, the lane
	opIntConst
	opIntAdd
	opIntSub
	opIntMul
	opIntMin
	opIntMax
	opIntOffset // a + offset
	opElement   // a + b*size
	opLoadInt   // of size bytes

	// Effects.
	opStore
	opStoreIndex
	opStoreRows
	opScatter // an address for each lane, and the value
	opSet
	opAccumulate // adds a, or a*b, to a variable
	opReduceSum
	opReduceMin
	opReduceMax
	opOrBits
	opPrefetch

	// Control. A loop's node is also its counter.
	opLoop
	opLoopDown
	opIfLess
	opIfAny
	opEnd
)

func (o op) isVector() bool { return o <= opGet }
func (o op) isLoop() bool   { return o == opLoop || o == opLoopDown }
func (o op) hasValue() bool { return o < opStore || o.isLoop() }

// detail is everything but its arguments that tells one node from another.
type detail struct {
	op       op
	bits     uint32 // of a constant
	offset   int    // bytes from the address
	size     int    // bytes of an element or an integer
	rowsAt   int    // byte offset of the rows from their address
	lane     int
	count    int
	selector string // Go source from the address to the value, for the portable form
	region   string // a store can change a load only if their regions are equal
	variable *variable
	epoch    int // of memory, for a load
	negate   bool
	pointer  bool // the integer is an address
}

type node struct {
	detail
	args  []*node
	k     *Kernel
	scope *scope
	body  *scope
	id    int
}

type variable struct{ id int }

type signature struct {
	detail
	args [4]*node
}

// scope is the body of the kernel, of a loop or of a condition.
type scope struct {
	parent      *scope
	depth       int
	conditional bool
	closed      bool
	nodes       []*node
	known       map[signature]*node
}

// traits are what the operations of a kernel depend on in a form.
type traits struct {
	width      int  // lanes per register
	maskVector bool // comparisons give vectors
	basic      bool // it has no shuffles, no estimate of an inverse square root, and no prefetch
}

// Kernel records the operations of one kernel for one form.
type Kernel struct {
	traits
	root, open *scope
	nodes      int
	variables  int
	epoch      int
}

func newKernel(t traits) *Kernel {
	root := &scope{known: map[signature]*node{}}
	return &Kernel{traits: t, root: root, open: root}
}

// Portable reports whether this is the portable form. It runs one lane at a time, so there a lane may add to what
// a later one reads.
func (k *Kernel) Portable() bool { return k.width == 1 }

// pure returns the node of an operation that cannot fault, placed outside every loop that it does not depend on.
func (k *Kernel) pure(d detail, args ...*node) *node {
	needed := k.root
	for _, a := range args {
		if a.scope.depth > needed.depth {
			needed = a.scope
		}
	}
	s := k.open
	for s.depth > needed.depth && (!s.conditional || needed == k.root) {
		s = s.parent
	}
	return k.shared(s, d, args)
}

// read returns the node of an operation that must stay where it is written.
func (k *Kernel) read(d detail, args ...*node) *node { return k.shared(k.open, d, args) }

func (k *Kernel) shared(in *scope, d detail, args []*node) *node {
	key := signature{detail: d}
	copy(key.args[:], args)
	for s := k.open; s != nil; s = s.parent {
		if n := s.known[key]; n != nil && s.depth <= in.depth {
			return n
		}
	}
	n := k.make(in, d, args)
	in.nodes, in.known[key] = append(in.nodes, n), n
	return n
}

func (k *Kernel) effect(d detail, args ...*node) {
	k.open.nodes = append(k.open.nodes, k.make(k.open, d, args))
	k.epoch++
}

func (k *Kernel) make(in *scope, d detail, args []*node) *node {
	if at := slices.IndexFunc(args, func(a *node) bool { return a.scope.closed }); at >= 0 {
		fail("a value is used outside the loop or condition that made it; carry it out in a Var")
	}
	k.nodes++
	return &node{detail: d, args: args, k: k, scope: in, id: k.nodes}
}

// fail stops the generator at a mistake in a kernel's source; the stack trace shows the line.
func fail(message string) { panic(fmt.Sprint("lanes: ", message)) }
