// Package alembic reads the curves of an Alembic file in the Ogawa container, at their first time sample.
package alembic

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/binfile"
)

// The first bytes of the two containers.
const (
	Mark     = "Ogawa"
	HDF5Mark = "\x89HDF"
)

const (
	maxDepth   = 200 // levels of objects
	objectCost = 512 // bytes charged to the guard for each object that is visited
)

// The children of the root group that are read.
const (
	topObject       = 2
	archiveMetadata = 3
	metadataTable   = 5
)

// File is what an archive says of itself, and its curves.
type File struct {
	Application string // that wrote it
	Curves      []*Curves
}

// Curves is an object that holds curves, or one instance of it.
type Curves struct {
	Name      string
	Transform vec.Mat4 // its space to the archive's
	Hidden    bool

	archive *archive
	geom    property
	scope   *scope
}

// scope is the parameters of an object, and those of the objects above it.
type scope struct {
	params map[string]property
	outer  *scope
}

// Param is a value that varies over curves.
type Param struct {
	Values, Indices binfile.Array
	Scope           string // con, uni, var, vtx or fvr, or ""
}

// Read lists the curves of a file. The guard also watches over later reads of their values.
func Read(data []byte, guard *binfile.Guard) (*File, error) {
	if bytes.HasPrefix(data, []byte(HDF5Mark)) {
		return nil, errors.New("it is HDF5, Alembic's old container, which is not read: export it again with the format " +
			"set to Ogawa, or run abcconvert -toOgawa IN.abc OUT.abc")
	}
	if !bytes.HasPrefix(data, []byte(Mark)) {
		return nil, errors.New("not an Alembic file: it does not start with " + Mark)
	}
	w := walker{archive: &archive{Guard: guard, file: data, metadata: []string{""}}, named: map[uint64]map[string]object{}}
	head := guard.At(data, uint64(len(Mark)), "the header")
	finished, version := head.Uint(1) == 0xff, head.Uint(2)>>8
	if offset := head.Uint(8); !finished {
		guard.Fail("cut off: the program that wrote it did not finish")
	} else if version != 1 {
		guard.Fail("it is Ogawa of version %d, and only 1 is read", version)
	} else {
		w.readRoot(w.group(offset))
	}
	return &w.found, guard.Err()
}

// walker visits the objects of an archive.
type walker struct {
	*archive
	found File
	top   object
	above []uint64                     // the offsets of the objects that are being visited
	named map[uint64]map[string]object // the children of the objects on the paths of instances
}

func (w *walker) readRoot(root group) {
	if root.len() <= metadataTable {
		w.Fail("damaged: its root has %d parts, not %d", root.len(), metadataTable+1)
	}
	for r := w.At(w.data(root.child(metadataTable)), 0, "the metadata"); r.Left() > 0 && len(w.metadata) < inlineMetadata; {
		w.metadata = append(w.metadata, string(r.Bytes(r.Uint(1))))
	}
	w.found.Application = metadata(w.data(root.child(archiveMetadata))).get("_ai_Application")
	w.top = object{offset: root.child(topObject)}
	w.visit(w.top, Curves{Transform: vec.Ident4(), archive: w.archive})
}

// visit adds the curves of an object and of those below it. at has what they take from the objects above.
func (w *walker) visit(o object, at Curves) {
	switch {
	case slices.Contains(w.above, o.offset):
		w.Fail("its objects contain or instance each other in a circle, at %.60q", o.name)
	case len(w.above) > maxDepth:
		w.Fail("its objects are nested more than %d deep", maxDepth)
	}
	if o.offset == 0 || !w.Spend(1, objectCost+len(o.metadata)) {
		return
	}
	w.above = append(w.above, o.offset)
	defer func() { w.above = w.above[:len(w.above)-1] }()
	own := w.properties(property{compound: true, offset: w.group(o.offset).child(0)})
	if o.metadata.get("isInstance") == "1" {
		w.visit(w.find(string(bytes.TrimRight(w.sample(own[".instanceSource"]), "\x00"))), at)
		return
	}
	if visible := w.array(own["visible"]); visible.Len() > 0 && visible.At(0, 0) >= 0 { // -1 defers to the parent
		at.Hidden = visible.At(0, 0) == 0
	}
	switch schema := o.metadata.get("schema"); {
	case strings.HasPrefix(schema, "AbcGeom_Xform"):
		xform := w.properties(own[".xform"])
		at.Transform, at.scope = w.transform(o.name, xform, at.Transform), w.newScope(xform, at.scope)
	case strings.HasPrefix(schema, "AbcGeom_Curve"):
		curves := at
		curves.Name, curves.geom = o.name, own[".geom"]
		w.found.Curves = append(w.found.Curves, &curves)
	}
	for _, child := range w.children(o.offset) {
		w.visit(child, at)
	}
}

// find returns the object at a path.
func (w *walker) find(path string) object {
	o := w.top
	for name := range strings.SplitSeq(strings.Trim(path, "/"), "/") {
		children, listed := w.named[o.offset]
		if !listed {
			children = map[string]object{}
			for _, child := range w.children(o.offset) {
				children[child.name] = child
			}
			w.named[o.offset] = children
		}
		if o, listed = children[name]; !listed {
			w.Fail("damaged: it has an instance of %.80q, which is not in it", path)
			break
		}
	}
	return o
}

// newScope returns the parameters of a schema: the arbitrary ones, and those that a user gave to the object.
func (a *archive) newScope(schema map[string]property, outer *scope) *scope {
	params := a.properties(schema[".userProperties"])
	for name, p := range a.properties(schema[".arbGeomParams"]) {
		if params == nil {
			params = map[string]property{}
		}
		params[name] = p
	}
	if len(params) == 0 {
		return outer
	}
	return &scope{params, outer}
}

// Geometry gives the arrays of an object's curves.
type Geometry struct {
	archive   *archive
	members   map[string]property
	own, from *scope // its parameters, and those of the objects above it
}

// Geometry reads the headers of the object's arrays.
func (c *Curves) Geometry() Geometry {
	members := c.archive.properties(c.geom)
	return Geometry{c.archive, members, c.archive.newScope(members, nil), c.scope}
}

// Array returns a member of the schema, such as P or nVertices. One that is absent is empty.
func (g Geometry) Array(name string) binfile.Array { return g.archive.array(g.members[name]) }

// Param returns a parameter of the schema, such as width, or an arbitrary one. Failing those, it returns the nearest
// of that name on an object above, if it has one value: Maya users put theirs on a group.
func (g Geometry) Param(name string) Param {
	if p, ok := g.members[name]; ok {
		return g.archive.param(p)
	}
	if g.own != nil {
		if p, ok := g.own.params[name]; ok {
			return g.archive.param(p)
		}
	}
	for s := g.from; s != nil; s = s.outer {
		if p, ok := s.params[name]; ok {
			if param := g.archive.param(p); param.Values.Len() == 1 && param.Indices.Len() <= 1 {
				return param
			}
			break
		}
	}
	return Param{}
}

func (a *archive) param(p property) Param {
	a.Spend(len(p.metadata), 1)
	out := Param{Values: a.array(p), Scope: p.metadata.get("geoScope")}
	if members := a.properties(p); members != nil {
		out.Values, out.Indices = a.array(members[".vals"]), a.array(members[".indices"])
	}
	// Houdini stores a tuple of plain floats as so many elements.
	if extent, err := strconv.ParseUint(p.metadata.get("arrayExtent"), 10, 8); err == nil && extent > 1 {
		out.Values.Width *= int(extent)
	}
	return out
}
