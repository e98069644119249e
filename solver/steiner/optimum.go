package steiner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

const (
	// maxWork bounds the additions that Optimum takes on. Past it, branch and cut
	// is usually quicker.
	maxWork = 1e8
	// The work of passing over an edge in Dijkstra's and in Kruskal's algorithm,
	// and of an addition of rationals, in additions of integers.
	searchWork, spanWork, rationalWork = 16, 4, 8
	// pollEvery is the number of cheap steps between two looks at the context.
	pollEvery = 1 << 12
)

// Optimum returns an optimal solution if few vertices are terminals, by the
// dynamic program of Dreyfus and Wagner, or if a single tree is wanted and few
// are not, by trying each set of the others. It does not use start. Where both
// would take too long, the error wraps [solver.ErrTooLarge]; branch and cut on
// [Problem.Integer] suits those instances.
func (p *Problem) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, err
	}
	var taken []bool
	var err error
	if units, ok := fixed.Units(p.Cost); ok {
		taken, err = optimum(ctx, g, units, maxWork)
	} else {
		taken, err = optimum(ctx, g, p.Cost, maxWork/rationalWork)
	}
	if err != nil {
		return nil, err
	}
	return fixed.Indicator(p.Size(), tidy(g, func(e int) bool { return taken[e] })), nil
}

// optimum marks the edges of an optimal solution, by the method with less work.
func optimum[T fixed.Number[T]](ctx context.Context, g *graph.Graph, cost []T, budget float64) ([]bool, error) {
	groups := terminalGroups(g)
	if len(groups) == 0 {
		return make([]bool, len(cost)), nil
	}
	k, n, m := len(slices.Concat(groups...)), g.Len(), float64(len(cost))
	bySubsets := float64(n)/2*math.Pow(3, float64(k-1)) + math.Ldexp(searchWork*m, k-1)
	bySpanning := math.Inf(1)
	if len(groups) == 1 {
		bySpanning = math.Ldexp(spanWork*m, n-k)
	}
	switch {
	case min(bySubsets, bySpanning) > budget:
		return nil, fmt.Errorf("%w: enumeration does not suit %d terminals among %d vertices", solver.ErrTooLarge, k, n)
	case bySubsets < bySpanning:
		return dreyfusWagner(ctx, g, cost, groups)
	}
	return bestSpanningTree(ctx, g, cost, groups[0])
}

// bestSpanningTree returns the cheapest of the minimum spanning trees on the
// terminals and a set of the s other vertices, in O(2ˢ·m) time after one sort.
func bestSpanningTree[T fixed.Number[T]](ctx context.Context, g *graph.Graph, cost []T, terminals []int32) ([]bool, error) {
	bit, others := make([]vertexSet, g.Len()), 0 // a terminal has no bit
	for v := range int32(g.Len()) {
		if _, isTerminal := slices.BinarySearch(terminals, v); !isTerminal {
			bit[v] = 1 << others
			others++
		}
	}
	byCost := graph.Upto(len(cost))
	slices.SortFunc(byCost, func(e, f int32) int { return cmp.Or(cost[e].Cmp(cost[f]), int(e-f)) })

	var best, tree []int32
	var least T
	for left := range vertexSet(1) << others { // the vertices left out
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var total T
		parts := unionfind.New(g.Len())
		tree = tree[:0]
		for _, e := range byCost {
			if u, v := g.Edges[e][0], g.Edges[e][1]; (bit[u]|bit[v])&left == 0 && !parts.Same(u, v) {
				parts.Union(u, v)
				tree, total = append(tree, e), total.Add(cost[e])
			}
		}
		spans := len(tree) == g.Len()-bits.OnesCount32(uint32(left))-1
		if spans && (best == nil || total.Cmp(least) < 0) {
			best, least = slices.Clone(tree), total
		}
	}
	taken := make([]bool, len(cost))
	for _, e := range best {
		taken[e] = true
	}
	return taken, nil
}
