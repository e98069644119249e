package multicut

import (
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// Cleanup restores the cut edges in reverse order, each unless a pair has an end
// in both of the parts that it would join.
//
// It scans the ends in the part that has fewer. If the parts are joined, each of
// these ends is then in a part with twice as many. If not, the scan is no longer
// than the lower part, which has just this one edge above it. So it takes
// O(n + k log k) finds for n edges and k pairs.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	g := p.graph()
	x := slices.Clone(run.X)
	parts := newParts(g, g.Components(func(e int) bool { return x[e].IsZero() }))
	for _, e := range slices.Backward(run.Order) {
		if parts.join(g.Edges[e][0], g.Edges[e][1]) {
			x[e] = rat.Rat{}
		}
	}
	return x
}

// parts are the components that the cut edges leave.
type parts struct {
	unionfind.Sets
	partners graph.Incidence // of the parts at the start, named by their roots
	next     []int32         // a ring through those that make up one part now
	ends     []int32         // at a root, the ends of pairs in its part
}

func newParts(g *graph.Graph, sets unionfind.Sets) parts {
	pairs := make([][2]int32, len(g.Pairs))
	ends := make([]int32, g.Len())
	for i, pair := range g.Pairs {
		for side, v := range pair {
			pairs[i][side] = sets.Find(v)
			ends[pairs[i][side]]++
		}
	}
	return parts{sets, graph.NewIncidence(g.Len(), pairs), graph.Upto(g.Len()), ends}
}

// join joins the parts of u and v if no pair lies between them, and says so.
func (p parts) join(u, v int32) bool {
	u, v = p.Find(u), p.Find(v)
	if p.ends[u] > p.ends[v] {
		u, v = v, u
	}
	for w, left := u, p.ends[u]; left > 0; w = p.next[w] {
		for _, partner := range p.partners.At(w) {
			if p.Find(partner.To) == v {
				return false
			}
			left--
		}
	}
	root, _ := p.Union(u, v)
	p.ends[root] = p.ends[u] + p.ends[v]
	p.next[u], p.next[v] = p.next[v], p.next[u]
	return true
}
