package dual_test

import (
	"math/rand/v2"
	"testing"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/dual"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/steinertest"
)

// directed returns the arcs of a tree that lead away from root.
func directed(g *network.Graph, tree []int32, root int32) (arcs []int32) {
	reached := map[int32]bool{root: true}
	for len(arcs) < len(tree) {
		for _, e := range tree {
			for _, arc := range []int32{2 * e, 2*e + 1} {
				if reached[g.Tail(arc)] && !reached[g.Head(arc)] {
					reached[g.Head(arc)] = true
					arcs = append(arcs, arc)
				}
			}
		}
	}
	return arcs
}

// check tests a solution, and the arcs that it rules out, on the trees within a target.
func check(t *testing.T, g *network.Graph, s *dual.Solution, trees [][]int32, target int64) []bool {
	t.Helper()
	useless, err := s.Useless(effort.Of(t.Context()), g, target)
	if err != nil {
		t.Fatal(err)
	}
	for _, tree := range trees {
		sum := s.Bound
		for _, arc := range directed(g, tree, s.Root) {
			if sum += s.Reduced[arc]; useless[arc] || s.Reduced[arc] < 0 || sum > g.Total(tree) {
				t.Fatalf("the tree %v contradicts %+v and %v at arc %d of %+v", tree, s, useless, arc, g)
			}
		}
	}
	return useless
}

func TestBoundsHoldForEachTree(t *testing.T) {
	meter := effort.Of(t.Context())
	var gaps, closed int
	for seed := range uint64(1000) {
		g := steinertest.Random(seed, 9, 7, false)
		for e := range g.Cost {
			if g.Cost[e] < 1<<20 {
				g.Cost[e] <<= 20 // room for fractional values
			}
		}
		g = network.New(g.Ends, g.Cost, g.Terminal)
		opt, root := steinertest.Optimum(g), g.Terminals[int(seed)%len(g.Terminals)]
		target := opt + opt/8*int64(seed%3)
		var trees [][]int32
		steinertest.Trees(g, func(tree []int32) {
			if g.Total(tree) <= target {
				trees = append(trees, tree)
			}
		})
		ascent := dual.Ascend(meter, g, root, nil)
		check(t, g, ascent, trees, target)

		r, best := dual.NewRelaxation(meter, g, root, rand.New(rand.NewPCG(seed, 0))), ascent.Bound
		for range 8 {
			if err := r.Round(meter); err != nil {
				t.Fatal(err)
			}
			s := r.Solution(meter)
			r.Exclude(check(t, g, s, trees, target))
			best = max(best, s.Bound)
		}
		if ascent.Bound < opt-opt/100 {
			if gaps++; best > opt-opt/1000 {
				closed++
			}
		}
	}
	if gaps < 10 || 2*closed < gaps {
		t.Errorf("the relaxation closed %d of the %d gaps that dual ascent left", closed, gaps)
	}
}
