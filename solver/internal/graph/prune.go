package graph

import "pdcover/internal/unionfind"

// Prune returns the edges of a forest that separate some pair: those above a
// subtree with a vertex whose partner lies outside the subtree's preorder range.
func (g *Graph) Prune(forest []int32) []int32 {
	f := g.Root(forest, None)
	lowest, highest := Upto(g.Len()), Upto(g.Len())
	for _, pair := range g.Pairs {
		s, t := f.Position[pair[0]], f.Position[pair[1]]
		s, t = min(s, t), max(s, t)
		lowest[t], highest[s] = min(lowest[t], s), max(highest[s], t)
	}
	kept := make([]int32, 0, len(forest))
	for v := int32(g.Len()) - 1; v >= 0; v-- {
		up := f.Parent[v]
		if up != None && !(f.Holds(v, lowest[v]) && f.Holds(v, highest[v])) {
			kept = append(kept, f.Edge[v])
			lowest[up], highest[up] = min(lowest[up], lowest[v]), max(highest[up], highest[v])
		}
	}
	return kept
}

// Spanning returns a spanning forest of the taken edges, preferring the first.
func (g *Graph) Spanning(taken func(e int) bool) []int32 {
	var forest []int32
	parts := unionfind.New(g.Len())
	for e, ends := range g.Edges {
		if taken(e) && !parts.Same(ends[0], ends[1]) {
			parts.Union(ends[0], ends[1])
			forest = append(forest, int32(e))
		}
	}
	return forest
}

// Tidy returns a minimal subset of the taken edges that joins the same pairs.
func (g *Graph) Tidy(taken func(e int) bool) []int32 { return g.Prune(g.Spanning(taken)) }
