package multicut

import (
	"slices"

	"pdcover/solver/internal/graph"
)

// skeleton is the forest that the paths of one level span. Its nodes are their
// ends, their tops and the vertices where they fork, in preorder, so its size is
// linear in the number of paths.
type skeleton struct {
	*tree
	nodes    []node
	ends     []end   // by node
	number   []int32 // of each vertex, 1 + its node, or 0
	vertices []int32 // of the nodes
}

// node is a vertex of the skeleton, and the stretch from it up to the next.
type node struct {
	vertex int32
	up     int32 // node; None at a top
	end    int32 // its subtree is the nodes from itself to before end
	first  int32 // its first entry in ends
}

// end is an end of a pair's path. partner is the vertex at the other.
type end struct{ pair, partner int32 }

func newSkeleton(t *tree) skeleton { return skeleton{tree: t, number: make([]int32, len(t.depth))} }

// node returns the node at v, or None.
func (s *skeleton) node(v int32) int32 { return s.number[v] - 1 }

// endsAt returns the ends at node i.
func (s *skeleton) endsAt(i int32) []end {
	if int(i)+1 == len(s.nodes) {
		return s.ends[s.nodes[i].first:]
	}
	return s.ends[s.nodes[i].first:s.nodes[i+1].first]
}

// build makes the skeleton of pairs whose tops have one depth.
func (s *skeleton) build(pairs []int32) {
	s.findVertices(pairs)
	count := int32(len(s.vertices))
	s.nodes = slices.Grow(s.nodes[:0], len(s.vertices))
	var ends int32
	for i, v := range s.vertices {
		up := int32(i - 1)
		for ; up != graph.None && !s.Holds(s.vertices[up], v); up = s.nodes[up].up {
			s.nodes[up].end = int32(i)
		}
		ends += s.number[v] - 1
		s.nodes = append(s.nodes, node{vertex: v, up: up, end: count, first: ends})
		s.number[v] = int32(i + 1)
	}
	s.ends = slices.Grow(s.ends[:0], int(ends))[:ends]
	for _, pair := range slices.Backward(pairs) {
		r := s.routes[pair]
		for side, v := range r.ends {
			at := &s.nodes[s.node(v)]
			at.first--
			s.ends[at.first] = end{pair, r.ends[1-side]}
		}
	}
}

// findVertices sets vertices, and the number of each to 1 + the ends that it has.
func (s *skeleton) findVertices(pairs []int32) {
	for _, v := range s.vertices {
		s.number[v] = 0
	}
	s.vertices = slices.Grow(s.vertices[:0], min(3*len(pairs), len(s.number)))
	add := func(v, ends int32) {
		if s.number[v] == 0 {
			s.number[v] = 1
			s.vertices = append(s.vertices, v)
		}
		s.number[v] += ends
	}
	for _, pair := range pairs {
		r := s.routes[pair]
		add(r.top, 0)
		add(r.ends[0], 1)
		add(r.ends[1], 1)
	}
	// Every fork is where two vertices meet that follow each other in preorder.
	slices.Sort(s.vertices)
	known := len(s.vertices)
	top := s.vertices[0]
	for i := 1; i < known; i++ {
		if v := s.vertices[i]; s.Holds(top, v) {
			add(s.meet(s.vertices[i-1], v), 0)
		} else {
			top = v
		}
	}
	if len(s.vertices) > known {
		slices.Sort(s.vertices)
	}
}
