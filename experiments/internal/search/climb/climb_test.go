package climb

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pdcover/internal/brute"
	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
)

func goal(t *testing.T, space string, size Size, budget int) Goal {
	t.Helper()
	s, err := Lookup(space)
	if err != nil {
		t.Fatal(err)
	}
	return Goal{Space: s, Objective: CostOverOPT, Size: size, Budget: budget, Seed: 1}
}

// Each find is solved again by the application's own greedy.
func TestFindsReachTheirTargets(t *testing.T) {
	for _, c := range []struct {
		space   string
		size    Size
		budget  int
		atLeast rat.Rat
	}{
		{"knapsack-cover", Size{N: 3}, 3000, rat.Frac(18, 10)},
		{"tree-multicut", Size{N: 4}, 10_000, rat.Frac(18, 10)},
		{"steiner-forest", Size{N: 9}, 10_000, rat.Frac(16, 10)},
		{"flow-cover", Size{N: 5, K: 1}, 50_000, rat.Frac(33, 10)},
		{"set-cover", Size{N: 6, Delta: 4}, 5000, rat.Frac(27, 10)},
		{"intersection", Size{N: 3, K: 2}, 3000, rat.Frac(17, 10)},
		{"precedence-knapsack", Size{N: 4, K: 3}, 3000, rat.Int(3)},
		{"boolean", Size{N: 3, Delta: 2}, 3000, rat.Frac(21, 10)},
		{"chain", Size{N: 4, Delta: 2, A: 1}, 3000, rat.Int(4)},
		{"product", Size{N: 4, Delta: 2, K: 1}, 10_000, rat.Frac(28, 10)},
	} {
		t.Run(c.space, func(t *testing.T) {
			t.Parallel()
			find, err := Run(t.Context(), goal(t, c.space, c.size, c.budget))
			if err != nil {
				t.Fatal(err)
			}
			s, err := solver.Solve(find.Problem, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if ratio := s.Cost.Quo(problemtest.Optimum(t, find.Problem)); !ratio.Equal(find.Ratio) || ratio.Less(c.atLeast) {
				t.Errorf("cost/OPT = %v; the search says %v, the target is %v", ratio, find.Ratio, c.atLeast)
			}
		})
	}
}

func TestSystemSpacesHoldOnlyGreedySystems(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, space := range systemSpaces {
		for range 300 {
			size := Size{N: 2 + rng.IntN(4), Delta: 1 + rng.IntN(4), K: 1 + rng.IntN(2), A: rng.IntN(2)}
			size.Half = space.Halves && rng.IntN(2) == 0
			e := evaluator{Goal: Goal{Space: space, Size: size}, layout: space.layout(size)}
			g := e.layout.neighbour(e.layout.random(rng), rng)
			_, v := e.build(g, make([]rat.Rat, size.N))
			if err := solver.CheckView(v); err != nil {
				t.Fatalf("%s %+v, genome %v: %v", space.Name, size, g, err)
			}
			// A product's δ is measured at each evaluation; the others have it by design.
			params, err := solver.Characterize(v, 0)
			if err != nil || !v.Product && (rat.Frac(int64(size.timesDelta(2)), 2).Less(params.Delta) || params.A > size.A) {
				t.Fatalf("%s %+v, genome %v: %+v, %v", space.Name, size, g, params, err)
			}
		}
	}
}

// No costs at all may beat the best that worstCosts gives over every order.
func TestWorstCostsBeatRandomCosts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	g := goal(t, "knapsack-cover", Size{N: 3}, 0)
	for range 100 {
		e := evaluator{Goal: g, ctx: t.Context(), layout: g.Space.layout(g.Size)}
		w := e.layout.random(rng)
		for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			if _, err := e.evaluate(genome{w[order[0]], w[order[1]], w[order[2]], w[3]}, 0); err != nil {
				t.Fatal(err)
			}
		}
		for range 30 {
			p, _ := e.build(w, rat.Ints(1+rng.Int64N(40), 1+rng.Int64N(40), 1+rng.Int64N(40)))
			if s, err := solver.Solve(p, solver.Options{}); err == nil && e.best.Ratio.Less(s.Cost.Quo(problemtest.Optimum(t, p))) {
				t.Fatalf("%+v beats the ratio %v", p, e.best.Ratio)
			}
		}
	}
}

func TestABrokenBoundStopsTheSearch(t *testing.T) {
	g := goal(t, "chain", Size{N: 6, Delta: 2}, 2000)
	g.Objective, g.Space.Bound = CostOverDual, func(s Size) int { return s.Delta } // wrong: it leaves out b
	_, err := Run(t.Context(), g)
	broken, ok := errors.AsType[*BrokenBound](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	if s, err := solver.Solve(broken.Problem, solver.Options{}); err != nil || !s.Dual.Mul(rat.Int(2)).Less(s.Cost) {
		t.Errorf("the saved instance does not show it: %+v, %v", s, err)
	}
}

func TestGapOfAMulticut(t *testing.T) {
	g := goal(t, "tree-multicut", Size{N: 3}, 1500)
	g.Objective = OPTOverLP
	// Three leaves, all to be separated: the LP takes half of each edge.
	if find, err := Run(t.Context(), g); err != nil || !find.Ratio.Equal(rat.Frac(4, 3)) {
		t.Errorf("OPT/LP = %v, %v; want 4/3", find.Ratio, err)
	}
}

func TestEnumerationAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, space := range Spaces() {
		for range 40 {
			size := Size{N: 2 + rng.IntN(3), Delta: 2, K: 2, A: rng.IntN(2)}
			e := evaluator{Goal: Goal{Space: space, Size: size}, layout: space.layout(size)}
			cost := make([]rat.Rat, size.N)
			for i := range cost {
				cost[i] = rat.Int(rng.Int64N(4))
			}
			p, v := e.build(e.layout.random(rng), cost)
			if v == nil {
				continue
			}
			s, err := solver.Solve(p, solver.Options{})
			if err != nil {
				continue
			}
			m, err := listedModel(p, v)
			if err != nil {
				t.Fatal(err)
			}
			want, _ := brute.Optimum(m)
			if got, _, proved := enumerate(m, s.X); !proved || !got.Equal(want) {
				t.Fatalf("%s: %+v has the optimum %v, not %v (proved: %t)", space.Name, p, want, got, proved)
			}
		}
	}
}

func TestASearchEndsWithItsContext(t *testing.T) {
	g := goal(t, "chain", Size{N: 14, Delta: 16}, math.MaxInt)
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if _, err := Run(ctx, g); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("past its deadline, the search returns %v", err)
	}
	g.Size.N = 20
	if _, err := Run(t.Context(), g); err == nil || !strings.Contains(err.Error(), "objective=dual") {
		t.Errorf("a chain of 20 gives %v", err)
	}
}
