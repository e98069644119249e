// Package steinertest makes small graphs, and finds their Steiner trees by brute force.
package steinertest

import (
	"math/rand/v2"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/solver/steiner/internal/network"
)

// Random returns a connected graph with at least two terminals and at most the given number
// of other vertices. Its costs are positive: all equal, small and rich in ties, nearly equal,
// or huge. If awkward is set, it also has loops, parallel edges and costs of 0.
func Random(seed uint64, terminals, others int, awkward bool) *network.Graph {
	rng := rand.New(rand.NewPCG(seed, 1))
	k := 2 + rng.IntN(terminals-1)
	n := k + others/2 + rng.IntN(others/2+1)
	terminal := make([]bool, n)
	for _, v := range rng.Perm(n)[:k] {
		terminal[v] = true
	}
	costs := [][2]int64{{1, 1}, {1, 3}, {1, 20}, {100, 10}, {1, 1 << 48}, {1 << 48, 3}}[rng.IntN(6)]
	bipartite := rng.IntN(2) == 0 // few edges between terminals make an instance hard
	var ends [][2]int32
	var cost []int64
	for i := range n - 1 + rng.IntN(3*n) {
		u, v := rng.IntN(n), rng.IntN(n)
		if i < n-1 {
			u, v = rng.IntN(i+1), i+1
		}
		edge := [2]int32{int32(min(u, v)), int32(max(u, v))}
		if !awkward && (u == v || slices.Contains(ends, edge)) {
			continue
		}
		c := costs[0] + rng.Int64N(costs[1])
		if bipartite && terminal[u] == terminal[v] {
			c *= 2
		}
		if awkward && rng.IntN(12) == 0 {
			c = 0
		}
		ends, cost = append(ends, edge), append(cost, c)
	}
	return network.New(ends, cost, terminal)
}

// Trees calls visit with a minimum spanning tree, pruned, on the terminals and each set of
// other vertices that they can span. An optimal Steiner tree is among them.
func Trees(g *network.Graph, visit func(tree []int32)) {
	bit, others := make([]int, g.Len()), 0
	for v, isTerminal := range g.Terminal {
		if !isTerminal {
			bit[v] = 1 << others
			others++
		}
	}
	for absent := range 1 << others {
		var edges []int32
		for e, ends := range g.Ends {
			if (bit[ends[0]]|bit[ends[1]])&absent == 0 {
				edges = append(edges, int32(e))
			}
		}
		if Joins(g, edges, g.Terminals) {
			visit(g.Span(edges))
		}
	}
}

// Optimum returns the least cost of a Steiner tree, or Far if there is none.
func Optimum(g *network.Graph) int64 {
	least := int64(network.Far)
	Trees(g, func(tree []int32) { least = min(least, g.Total(tree)) })
	return least
}

// Joins reports whether some edges join the given vertices.
func Joins(g *network.Graph, edges, vertices []int32) bool {
	parts := unionfind.New(g.Len())
	for _, e := range edges {
		parts.Union(g.Ends[e][0], g.Ends[e][1])
	}
	return !slices.ContainsFunc(vertices, func(v int32) bool { return !parts.Same(v, vertices[0]) })
}
