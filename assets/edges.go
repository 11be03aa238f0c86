package assets

import "slices"

// edgeChains joins the loose edges of a mesh into strands. An edge continues the one before it in the file if it
// starts at that one's end, and otherwise any edge with which it alone shares a vertex.
type edgeChains struct {
	ends   []int32 // the vertex at each end: edge e has ends 2e and 2e+1
	joined []int32 // for each end, the end of another edge that it is joined to, or -1
	uses   []int32 // for each vertex, the number of ends at it
	taken  []bool  // for each edge
	buffer []int32
}

func newEdgeChains(vertices int) *edgeChains { return &edgeChains{uses: make([]int32, vertices)} }

func (c *edgeChains) add(from, to int32) {
	c.ends = append(c.ends, from, to)
	c.uses[from]++
	c.uses[to]++
}

func (c *edgeChains) link() {
	c.joined, c.taken = slices.Repeat([]int32{-1}, len(c.ends)), make([]bool, len(c.ends)/2)
	seen := slices.Repeat([]int32{-1}, len(c.uses))
	for i, vertex := range c.ends {
		end, other := int32(i), seen[vertex]
		follows := end%2 == 0 && other == end-1
		// Two strands may grow from one root. That is so if neither edge ends there, and it is the first of both.
		sharedRoot := other >= 0 && end%2 == 0 && other%2 == 0 && vertex < c.ends[end^1] && vertex < c.ends[other^1]
		if other >= 0 && c.joined[other] < 0 && (follows || c.uses[vertex] == 2 && !sharedRoot) {
			c.joined[end], c.joined[other] = other, end
		}
		seen[vertex] = end
	}
}

// strand returns the vertices of the chain that holds an edge, or nothing if it has been returned before.
// The slice is reused.
func (c *edgeChains) strand(edge int32) []int32 {
	if c.taken[edge] {
		return nil
	}
	start := 2 * edge
	for c.joined[start] >= 0 {
		if start = c.joined[start] ^ 1; start == 2*edge {
			break // a ring
		}
	}
	c.buffer = append(c.buffer[:0], c.ends[start])
	out, backwards, last := c.buffer, 0, start
	for end := start; end >= 0 && !c.taken[end/2]; end = c.joined[end^1] {
		out, c.taken[end/2], backwards = append(out, c.ends[end^1]), true, backwards+int(end%2)
		last = end
	}
	// Edges say nothing if they disagree about the direction, or point against the order that they come in.
	// The root is then the end whose vertex was listed first.
	if edges := len(out) - 1; (backwards > 0 && backwards < edges || last/2 < start/2) && out[edges] < out[0] {
		slices.Reverse(out)
	}
	c.buffer = out
	return out
}
