package steiner

import (
	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// Cleanup keeps the chosen edges that lie on the path of some pair, in linear
// time. They form a forest, in which each pair has one path, so this is what
// dropping edges in reverse order leaves.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	return fixed.Indicator(p.Size(), prune(p.graph(), run.Order))
}

// prune returns the edges of a forest that separate some pair: those above a
// subtree with a vertex whose partner lies outside the subtree's preorder range.
func prune(g *graph.Graph, forest []int32) []int32 {
	f := g.Root(forest, graph.None)
	lowest, highest := graph.Upto(g.Len()), graph.Upto(g.Len())
	for _, pair := range g.Pairs {
		s, t := f.Position[pair[0]], f.Position[pair[1]]
		s, t = min(s, t), max(s, t)
		lowest[t], highest[s] = min(lowest[t], s), max(highest[s], t)
	}
	kept := make([]int32, 0, len(forest))
	for v := int32(g.Len()) - 1; v >= 0; v-- {
		up := f.Parent[v]
		if up != graph.None && !(f.Holds(v, lowest[v]) && f.Holds(v, highest[v])) {
			kept = append(kept, f.Edge[v])
			lowest[up], highest[up] = min(lowest[up], lowest[v]), max(highest[up], highest[v])
		}
	}
	return kept
}

// tidy returns a minimal feasible subset of a feasible set of edges.
func tidy(g *graph.Graph, taken func(e int) bool) []int32 {
	var forest []int32
	parts := unionfind.New(g.Len())
	for e, ends := range g.Edges {
		if taken(e) && !parts.Same(ends[0], ends[1]) {
			parts.Union(ends[0], ends[1])
			forest = append(forest, int32(e))
		}
	}
	return prune(g, forest)
}
