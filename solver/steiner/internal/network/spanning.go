package network

import (
	"cmp"
	"slices"

	"pdcover/internal/unionfind"
)

// SortWork is the work of sorting, for each item.
const SortWork = 30

// Sort orders items by key, and then by index.
func Sort(items []Item) {
	slices.SortFunc(items, func(a, b Item) int {
		if a.Key != b.Key {
			return cmp.Compare(a.Key, b.Key)
		}
		return int(a.Index - b.Index)
	})
}

// Span returns a minimum spanning forest of the given edges, which may repeat, without
// the branches that hold no terminal. It is Kruskal's algorithm, in O(n + m log m) time.
func (g *Graph) Span(edges []int32) []int32 {
	byCost := make([]Item, len(edges))
	for i, e := range edges {
		byCost[i] = Item{g.Cost[e], e}
	}
	Sort(byCost)
	parts := unionfind.New(g.Len())
	// last is the exclusive or of the arcs that leave a vertex: at a leaf, its one arc.
	degree, last := make([]int32, g.Len()), make([]int32, g.Len())
	count := func(arc, change int32) {
		for _, a := range [2]int32{arc, arc ^ 1} {
			degree[g.Tail(a)] += change
			last[g.Tail(a)] ^= a
		}
	}
	var forest []int32
	for _, item := range byCost {
		if root, absorbed := parts.Union(g.Ends[item.Index][0], g.Ends[item.Index][1]); root != absorbed {
			forest = append(forest, item.Index)
			count(2*item.Index, 1)
		}
	}
	for _, e := range forest {
		for _, v := range g.Ends[e] {
			for degree[v] == 1 && !g.Terminal[v] {
				arc := last[v]
				count(arc, -1)
				v = g.Head(arc)
			}
		}
	}
	return slices.DeleteFunc(forest, func(e int32) bool { return degree[g.Ends[e][0]] == 0 || degree[g.Ends[e][1]] == 0 })
}
