package improve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/steinertest"
)

// Each pass keeps the terminals joined, and gains if it changes anything. After them all,
// no vertex is worth inserting, and no edge can be exchanged for a shorter path.
func TestLocalSearch(t *testing.T) {
	meter := effort.Of(t.Context())
	gains := map[string]int{}
	for seed := range uint64(1500) {
		g := steinertest.Random(seed, 15, 40, false)
		rng, weight := rand.New(rand.NewPCG(seed, 0)), g.ArcCosts()
		for arc := range weight {
			weight[arc] = rng.Int64N(100)
		}
		root := g.Terminals[0]
		start := Construct(meter, g, root, weight)
		for name, edges := range map[string][]int32{
			"insertion": insertVertices(meter, hang(g, start, root)),
			"key paths": replaceKeyPaths(meter, hang(g, start, root), network.NewPaths(g), network.NewPaths(g)),
		} {
			if edges == nil {
				continue
			}
			if gains[name]++; !steinertest.Joins(g, edges, g.Terminals) || g.Total(edges) >= g.Total(start) {
				t.Fatalf("seed %d: %s turn %v into %v", seed, name, start, edges)
			}
		}

		tree := Polish(meter, g, start)
		if !steinertest.Joins(g, tree, g.Terminals) {
			t.Fatalf("seed %d: %v is no Steiner tree", seed, tree)
		}
		paths := network.NewPaths(g)
		for _, e := range tree {
			weight = g.ArcCosts()
			for _, f := range tree {
				if f != e {
					weight[2*f], weight[2*f+1] = 0, 0
				}
			}
			if err := paths.From(meter, g.Ends[e][:1], weight, network.Far); err != nil || paths.Dist[g.Ends[e][1]] < g.Cost[e] {
				t.Fatalf("seed %d: edge %d of %v can be exchanged (%v)", seed, e, tree, err)
			}
		}
		placed := hang(g, tree, root).place
		for v := range int32(g.Len()) {
			edges, required := slices.Clone(tree), make([]bool, g.Len())
			for w := range required {
				required[w] = true
			}
			for _, a := range g.At(v) {
				if placed[a.To] != network.None {
					edges = append(edges, a.Edge())
				}
			}
			if g.Total(network.New(g.Ends, g.Cost, required).Span(edges)) < g.Total(tree) {
				t.Fatalf("seed %d: vertex %d is worth inserting into %v", seed, v, tree)
			}
		}
	}
	if gains["insertion"] < 500 || gains["key paths"] < 500 {
		t.Errorf("too few gains: %v", gains)
	}
}
