package steiner_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver/steiner"
)

// On a tree both heuristics keep their factor, which is 1 for two terminals. On a forest the
// shortest paths are within the sum of the groups' factors.
func TestRivalsKeepTheirFactors(t *testing.T) {
	for seed := range uint64(600) {
		p := random(seed, 9, 16, 4)
		if kind := seed % 4; kind > 0 {
			p = problemtest.Generate(t, "steiner-random", "n=30 terminals="+[]string{"", "2", "6", "99"}[kind], seed).(*steiner.Problem)
		}
		best, noSolution := p.Optimum(t.Context(), nil)
		terminals, tree := p.TreeTerminals()
		factor := rat.Int(2).Sub(rat.Frac(2, int64(max(terminals, 2))))
		switch {
		case !tree:
			factor = rat.Int(int64(len(p.Pairs)))
		case seed%4 == 3:
			factor = rat.Int(1) // a minimum spanning tree
		}
		for name, rival := range map[string]func() ([]rat.Rat, error){
			"shortest-path": p.ShortestPath, "two-sided": p.TwoSidedShortestPath, "distance-network": p.DistanceNetwork,
		} {
			switch x, err := rival(); {
			case infeasible(noSolution) && infeasible(err):
			case name == "distance-network" && !tree:
				if !errors.Is(err, errors.ErrUnsupported) {
					t.Fatalf("seed %d: on a forest, %v", seed, err)
				}
			case err != nil || p.Feasible(x) != nil || p.Objective(best).Mul(factor).Less(p.Objective(x)):
				t.Fatalf("seed %d, %s: %v (%v), optimum %v", seed, name, x, err, p.Objective(best))
			}
		}
	}
}

// Without ties it does not matter from which ends the paths are searched.
func TestTwoSidedSearchFindsTheSamePaths(t *testing.T) {
	for seed := range uint64(200) {
		p := family(t, 2*seed+1, "n=300")
		for e, c := range p.Cost {
			p.Cost[e] = c.Add(rat.Frac(int64(e*e*e*7919+e)%1000003, 1<<24))
		}
		for i := 3; i < len(p.Pairs); i += 4 { // some larger groups
			p.Pairs[i][0] = p.Pairs[i-1][0]
		}
		want, _ := p.ShortestPath()
		if got, err := p.TwoSidedShortestPath(); err != nil || !slices.EqualFunc(got, want, rat.Rat.Equal) {
			t.Fatalf("seed %d: cost %v (%v), want %v", seed, p.Objective(got), err, p.Objective(want))
		}
	}
}

func TestTreeTerminals(t *testing.T) {
	for _, c := range []struct {
		pairs [][2]int
		count int
		tree  bool
	}{{nil, 0, true}, {[][2]int{{4, 4}, {0, 1}, {2, 1}, {1, 0}}, 3, true}, {[][2]int{{0, 1}, {2, 3}}, 4, false}} {
		if count, tree := (&steiner.Problem{Pairs: c.pairs}).TreeTerminals(); count != c.count || tree != c.tree {
			t.Errorf("%v: %d, %v", c.pairs, count, tree)
		}
	}
}

func BenchmarkShortestPathOnForests(b *testing.B) {
	for _, n := range []int{1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := family(b, 1, fmt.Sprint("n=", n))
			for b.Loop() {
				if _, err := p.ShortestPath(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
