package multicut_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/multicut"
)

// random returns a tree of any shape, with its labels and edges shuffled, and rich
// in ties, zero costs and repeated pairs.
func random(seed uint64, edges, pairs int) *multicut.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	n := 1 + rng.IntN(edges)
	label, stride := rng.Perm(n+1), []int{1, 1, 3, 1 << 20}[rng.IntN(4)]
	spread, den, reach := []int64{2, 4, 10, 100}[rng.IntN(4)], []int64{1, 1, 3}[rng.IntN(3)], 1+rng.IntN(n)
	p := &multicut.Problem{Root: stride * rng.IntN(n+1)}
	for v := 1; v <= n; v++ {
		edge := [2]int{stride * label[v], stride * label[rng.IntN(min(v, reach))]}
		if seed%2 == 0 {
			edge = [2]int{stride * label[v-1-rng.IntN(min(v, reach))], stride * label[v]}
		}
		p.Edges = slices.Insert(p.Edges, rng.IntN(v), edge)
		p.Cost = append(p.Cost, rat.Frac(rng.Int64N(spread)+int64(seed%3), 1+rng.Int64N(den)))
	}
	for range 1 + rng.IntN(pairs) {
		s := rng.IntN(n + 1)
		p.Pairs = append(p.Pairs, [2]int{stride * s, stride * ((s + 1 + rng.IntN(n)) % (n + 1))})
	}
	return p
}

func solve(t testing.TB, p *multicut.Problem, mode solver.Arithmetic) *solver.Solution {
	t.Helper()
	return problemtest.Solve(t, p, solver.Options{Arithmetic: mode})
}

func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(2000) {
		problemtest.Check(t, random(seed, 8, 6))
	}
}

// These trees are too large for brute force, and have long chains and skeletons.
func TestLargerTrees(t *testing.T) {
	rounded := 0
	for seed := range uint64(1000) {
		p := random(seed, 60, 60)
		if seed%5 == 0 {
			p = problemtest.Generate(t, "multicut-"+[]string{"deep", "bushy", "path", "star"}[seed/5%4], "n=60", seed).(*multicut.Problem)
		}
		view, err := p.View()
		if err != nil {
			t.Fatal(err)
		}
		general, err := solver.Greedy(view)
		if err != nil {
			t.Fatal(err)
		}
		for _, mode := range []solver.Arithmetic{solver.Exact, solver.Float} {
			s := solve(t, p, mode)
			checkDual(t, view, s)
			if !s.Run.Exact && mode == solver.Float {
				rounded++
			} else if !slices.Equal(s.Run.Order, general.Order) || !s.Dual.Equal(general.Dual) {
				t.Fatalf("seed %d, mode %d: order %v, dual %v; want %v and %v", seed, mode, s.Run.Order, s.Dual, general.Order, general.Dual)
			}
		}
		want := slices.Clone(general.X)
		for _, e := range slices.Backward(general.Order) {
			if want[e] = (rat.Rat{}); p.Feasible(want) != nil {
				want[e] = rat.Int(1)
			}
		}
		if got := p.Cleanup(general); !slices.EqualFunc(got, want, rat.Rat.Equal) {
			t.Fatalf("seed %d: the clean-up gives %v, want %v", seed, got, want)
		}
	}
	if rounded < 100 {
		t.Errorf("only %d runs were rounded", rounded)
	}
}

// An edge that nobody would cut must not make the unit coarse, nor force a run in
// rationals, whose denominators grow fast here.
func TestRoundedRunWithHugeCost(t *testing.T) {
	p := problemtest.Generate(t, "multicut-path", "n=200", 1).(*multicut.Problem)
	p.Cost[p.Root], _ = rat.Parse("1e60")
	view, _ := p.View()
	exact, rough := solve(t, p, solver.Exact), solve(t, p, solver.Float)
	checkDual(t, view, rough)
	if gap := rough.Dual.Quo(exact.Dual).Float64() - 1; rough.Run.Exact || math.Abs(gap) > 1e-10 {
		t.Errorf("exact %v; the duals differ by %g", rough.Run.Exact, gap)
	}
}

// checkDual checks, in exact arithmetic, that the raises prove the factor.
func checkDual(t *testing.T, view *solver.View, s *solver.Solution) {
	t.Helper()
	var dual rat.Rat
	slack := slices.Clone(view.Cost)
	for _, r := range s.Run.Raises {
		dual = dual.Add(r.Y)
		for e := range view.Systems[r.System].Top().All() {
			if slack[e] = slack[e].Sub(r.Y); slack[e].Sign() < 0 || r.Y.Sign() < 0 {
				t.Fatalf("edge %d is overpaid by %v", e, slack[e].Neg())
			}
		}
	}
	if !dual.Equal(s.Dual) || dual.Add(dual).Less(s.Cost) {
		t.Fatalf("the raises add up to %v; the dual is %v and the cost %v", dual, s.Dual, s.Cost)
	}
}

func TestDeepestPairsComeFirst(t *testing.T) {
	p := &multicut.Problem{
		Cost:  rat.Ints(4, 3, 3, 3, 1),
		Edges: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {3, 5}},
		Pairs: [][2]int{{0, 4}, {1, 2}, {2, 5}, {4, 5}},
	}
	problemtest.Check(t, p)
	if cost := solve(t, p, solver.Auto).Cost; !cost.Equal(rat.Int(4)) {
		t.Errorf("cost %v, want 4", cost)
	}

	// The other order costs more than twice the optimum.
	view, _ := p.View()
	depth := view.Priority
	view.Priority = func(pair int, unchosen solver.Set) int { return -depth(pair, unchosen) }
	run, err := solver.Greedy(view)
	if err != nil {
		t.Fatal(err)
	}
	if cost := p.Objective(solver.Cleanup(view, run)); !cost.Equal(rat.Int(9)) {
		t.Errorf("shallowest first: cost %v, want 9", cost)
	}
}

func TestDegenerateAndAwkward(t *testing.T) {
	fork, leaves := [][2]int{{0, 1}, {0, 2}, {0, 3}}, [][2]int{{1, 2}, {2, 3}, {3, 1}}
	for _, c := range []struct {
		name         string
		cost         []string
		edges, pairs [][2]int
		want         string
	}{
		{"nothing", nil, nil, nil, "0"},
		{"no pairs", []string{"1", "2", "3"}, fork, nil, "0"},
		{"all costs 0", []string{"0", "0", "0"}, fork, leaves, "0"},
		{"a repeated pair", []string{"5", "2", "3"}, fork, [][2]int{{1, 2}, {2, 1}, {1, 2}}, "2"},
		{"a huge label", []string{"4"}, [][2]int{{0, math.MaxInt}}, [][2]int{{math.MaxInt, 0}}, "4"},
		{"decimals", []string{"0.1", "0.7", "0.8"}, fork, leaves, "0.8"},
		{"tiny beside huge", []string{"1e12", "2e-9", "1e-9"}, fork, leaves, "3e-9"},
		{"past 2^53", []string{"9007199254740993", "9007199254740992", "1"}, fork, leaves[:1], "9007199254740992"},
		{"sums past 2^63", []string{"9e18", "9e18", "2e19"}, fork, leaves, "18e18"},
		{"past float64", []string{"1e320", "1e-320", "1"}, fork, leaves[:1], "1e-320"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &multicut.Problem{Cost: make([]rat.Rat, len(c.cost)), Edges: c.edges, Pairs: c.pairs}
			var want rat.Rat
			err := want.UnmarshalText([]byte(c.want))
			for e := 0; e < len(c.cost) && err == nil; e++ {
				p.Cost[e], err = rat.Parse(c.cost[e])
			}
			if err != nil {
				t.Fatal(err)
			}
			problemtest.Check(t, p)
			if cost := solve(t, p, solver.Auto).Cost; !cost.Equal(want) {
				t.Errorf("cost %v, want %v", cost, want)
			}
		})
	}
}

func TestErrors(t *testing.T) {
	one, two, edge := rat.Ints(1), rat.Ints(1, 1), [][2]int{{0, 1}}
	for want, p := range map[string]*multicut.Problem{
		"cost: it has 2 entries for 1 edges":    {Cost: two, Edges: edge},
		"cost[0]: -1 is negative":               {Cost: rat.Ints(-1), Edges: edge},
		"edges[0]: [0 0] closes a cycle":        {Cost: one, Edges: [][2]int{{0, 0}}},
		"edges[1]: [1 0] closes a cycle":        {Cost: two, Edges: [][2]int{{0, 1}, {1, 0}}},
		"edges[1]: no path joins [2 3]":         {Cost: two, Edges: [][2]int{{0, 1}, {2, 3}}},
		"root: vertex -1 is negative":           {Cost: one, Edges: edge, Root: -1},
		"root: vertex 0 is on no edge":          {Cost: one, Edges: [][2]int{{1, 2}}},
		"root: vertex 5 is on no edge":          {Cost: one, Edges: edge, Pairs: [][2]int{{5, 0}}, Root: 5},
		"pairs[0]: vertex 2 is not in the tree": {Cost: one, Edges: edge, Pairs: [][2]int{{1, 2}}},
		"pairs[0]: vertex 1 is not in the tree": {Pairs: edge},
		"no feasible solution: pair 1 has":      {Cost: one, Edges: edge, Pairs: [][2]int{{0, 1}, {1, 1}}},
		"no feasible solution: pair 0 has":      {Pairs: [][2]int{{0, 0}}},
	} {
		if _, err := solver.Solve(p, solver.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	p := &multicut.Problem{Cost: one, Edges: edge, Pairs: edge}
	for _, x := range [][]rat.Rat{nil, rat.Ints(0), rat.Ints(-1), {rat.Frac(3, 2)}} {
		if p.Feasible(x) == nil {
			t.Errorf("x = %v passed", x)
		}
	}
}

func TestMillionVertexPath(t *testing.T) {
	const n = 1_000_000
	p := problemtest.Generate(t, "multicut-path", "n=1000000", 1).(*multicut.Problem)
	p.Root, p.Pairs = 0, [][2]int{{0, n}, {1, n / 2}, {n / 2, n - 1}}
	want := p.Cost[1].Add(p.Cost[n-2]) // the costs grow towards the middle
	if s := solve(t, p, solver.Auto); !s.Cost.Equal(want) || !s.Dual.Equal(want) {
		t.Errorf("cost %v and dual %v, want %v", s.Cost, s.Dual, want)
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "multicut-deep", "multicut-bushy", "multicut-path", "multicut-star")
}
