package forest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/effort"
	"pdcover/internal/unionfind"
	"pdcover/solver/internal/graph"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/steinertest"
	"pdcover/solver/steiner/internal/tree"
)

// forests calls visit with the cost and the components of each set of edges that joins the groups.
func forests(g *network.Graph, groups [][]int32, visit func(cost int64, parts unionfind.Sets)) {
	pairs := pairsOf(groups)
	for set := range 1 << len(g.Cost) {
		parts, cost := unionfind.New(g.Len()), int64(0)
		for e, ends := range g.Ends {
			if set>>e&1 != 0 {
				parts.Union(ends[0], ends[1])
				cost += g.Cost[e]
			}
		}
		if !slices.ContainsFunc(pairs, func(p [2]int32) bool { return !parts.Same(p[0], p[1]) }) {
			visit(cost, parts)
		}
	}
}

// Each forest obeys the bound for its own division of the first groups, and for each later
// group that is the first of a tree. And the search finds the cheapest one.
func TestAgainstBruteForce(t *testing.T) {
	for seed, tried := uint64(0), 0; tried < 500; seed++ {
		g := steinertest.Random(seed, 9, 2, seed%2 == 0)
		if len(g.Terminals) < 4 || len(g.Cost) > 12 {
			continue
		}
		tried++
		rng, terminals := rand.New(rand.NewPCG(seed, 0)), slices.Clone(g.Terminals)
		rng.Shuffle(len(terminals), func(i, j int) { terminals[i], terminals[j] = terminals[j], terminals[i] })
		groups := make([][]int32, len(terminals)/2)
		for i, v := range terminals {
			groups[i%len(groups)] = append(groups[i%len(groups)], v)
		}
		known := (&graph.Graph{Label: make([]int, g.Len()), Edges: g.Ends, Pairs: pairsOf(groups)}).Tidy(func(int) bool { return true })

		s := &search{g: g, paths: network.NewPaths(g), Result: tree.Result{Cost: g.Total(known)}}
		decided := 1 + rng.IntN(len(groups))
		estimates, opt := map[[4]int]estimate{}, s.Cost
		forests(g, groups, func(cost int64, trees unionfind.Sets) {
			opt = min(opt, cost)
			var parts [][]int32
			var division [4]int
			var starts []int
			for i, group := range groups {
				part := slices.IndexFunc(parts, func(part []int32) bool { return trees.Same(part[0], group[0]) })
				if part < 0 {
					part, parts, starts = len(parts), append(parts, nil), append(starts, i)
				}
				if i < decided {
					division[i] = part
					parts[part] = append(parts[part], group...)
				} else if parts[part] == nil {
					parts[part] = group
				}
			}
			b, ok := estimates[division]
			if !ok {
				b = s.estimate(effort.Of(t.Context()), parts[:slices.Max(division[:])+1], groups[decided:])
				estimates[division] = b
			}
			bound := b.total
			for _, i := range starts {
				if i >= decided {
					bound += b.alone[i-decided]
				}
			}
			if bound > cost {
				t.Fatalf("seed %d: a forest of the division %v costs %d, below %+v", seed, division[:decided], cost, b)
			}
		})

		r := Solve(t.Context(), g, groups, tree.Goal{Step: 1, Cutoff: g.Total(known), Known: known})
		if r.Cost != opt || r.Bound != opt || g.Total(r.Tree) != opt {
			t.Fatalf("seed %d: %+v, want %d", seed, r, opt)
		}
	}
}

// A part's search that is stopped leaves a tree that is too dear to count in a bound.
func TestStoppedDivisionKeepsATrueBound(t *testing.T) {
	for seed := range uint64(8) {
		g := steinertest.Random(seed, 14, 8, false)
		if len(g.Terminals) < 8 {
			continue
		}
		parts := [][]int32{g.Terminals[:2], g.Terminals[2:]}
		var want int64
		for _, part := range parts {
			want += steinertest.Optimum(g.Subgraph(graph.Upto(len(g.Cost)), part))
		}
		for work := int64(100); work < 30_000; work += work / 2 {
			s := newSearch(g, parts, tree.Goal{Step: 1, Cutoff: network.MaxTotal})
			s.bestTree(t.Context(), parts[0], s.Cost) // it is remembered, so no limit stops it
			ctx, cancel := effort.Limit(t.Context(), work)
			var d division
			s.complete(ctx, &d, parts)
			if cancel(); d.bound > want {
				t.Fatalf("seed %d, work %d: the bound is %d, but the best trees cost %d", seed, work, d.bound, want)
			}
		}
	}
}
