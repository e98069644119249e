package multicut

import (
	"iter"

	"pdcover/solver/internal/graph"
)

// tree is the rooted tree, cut into heavy chains: a vertex continues the chain
// of its parent if it is the largest child. Vertices are positions in preorder,
// so a chain is a range, and a path meets O(log n) chains.
type tree struct {
	graph.Forest
	depth, head []int32 // of each vertex; the head is the first of its chain
	below       []int32 // of each edge, its lower vertex
	routes      []route // of each pair
}

// route is the path of a pair.
type route struct {
	ends [2]int32
	top  int32 // their deepest common ancestor
}

func (p *Problem) tree() *tree {
	g := p.graph()
	root, _ := g.Vertex(p.Root)
	t := &tree{
		Forest: g.Root(graph.Upto(len(g.Edges)), root),
		depth:  make([]int32, g.Len()), head: graph.Upto(g.Len()), routes: make([]route, len(g.Pairs)),
		below: make([]int32, len(g.Edges)),
	}
	for v := 1; v < g.Len(); v++ {
		up := t.Parent[v]
		t.depth[v] = t.depth[up] + 1
		t.below[t.Edge[v]] = int32(v)
		if int(up) == v-1 {
			t.head[v] = t.head[up]
		}
	}
	for i, pair := range g.Pairs {
		t.routes[i].ends = [2]int32{t.Position[pair[0]], t.Position[pair[1]]}
	}
	for i, r := range t.routes {
		t.routes[i].top = t.meet(r.ends[0], r.ends[1])
	}
	return t
}

// meet returns the deepest common ancestor of u and v.
func (t *tree) meet(u, v int32) int32 {
	for u, v = min(u, v), max(u, v); t.head[v] > u; u, v = min(u, v), max(u, v) {
		v = t.Parent[t.head[v]]
	}
	return u // it lies between the head of v and v, so on their chain
}

// path returns the edges of a route.
func (t *tree) path(r route) []int32 {
	edges := make([]int32, 0, t.length(r))
	for _, v := range r.ends {
		for ; v != r.top; v = t.Parent[v] {
			edges = append(edges, t.Edge[v])
		}
	}
	return edges
}

func (t *tree) length(r route) int {
	return int(t.depth[r.ends[0]] + t.depth[r.ends[1]] - 2*t.depth[r.top])
}

// stretches yields the path from v up to its ancestor top, without top, as ranges
// [lo, hi) that each lie in one chain.
func (t *tree) stretches(v, top int32) iter.Seq2[int32, int32] {
	return func(yield func(lo, hi int32) bool) {
		for v != top {
			lo := max(t.head[v], top+1)
			if !yield(lo, v+1) {
				return
			}
			v = t.Parent[lo]
		}
	}
}

// levels yields the pairs whose tops have one depth, the deepest first.
func (t *tree) levels() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		start := make([]int32, len(t.depth)+1)
		for _, r := range t.routes {
			start[t.depth[r.top]]++
		}
		for d := range t.depth {
			start[d+1] += start[d]
		}
		pairs := make([]int32, len(t.routes))
		for i := len(t.routes) - 1; i >= 0; i-- {
			d := t.depth[t.routes[i].top]
			start[d]--
			pairs[start[d]] = int32(i)
		}
		for d := len(t.depth) - 1; d >= 0; d-- {
			if start[d] < start[d+1] && !yield(pairs[start[d]:start[d+1]]) {
				return
			}
		}
	}
}
