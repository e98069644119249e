package steiner_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

// random returns an instance rich in ties, zero costs, loops and parallel edges.
// It may have no solution, and one in four has labels far apart.
func random(seed uint64, vertices, edges, pairs int) *steiner.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	n, stride := 2+rng.IntN(vertices-1), []int{1, 1, 3, 1 << 20}[rng.IntN(4)]
	link := func() [2]int { return [2]int{stride * rng.IntN(n), stride * rng.IntN(n)} }
	p := &steiner.Problem{}
	spread, den := []int64{2, 4, 10, 100}[rng.IntN(4)], []int64{1, 1, 3}[rng.IntN(3)]
	for e := range edges/2 + rng.IntN(edges/2+1) {
		edge := link()
		if e+1 < n && seed%8 != 0 {
			edge = [2]int{stride * (e + 1), stride * rng.IntN(e+1)}
		}
		p.Edges = slices.Insert(p.Edges, rng.IntN(e+1), edge)
		p.Cost = append(p.Cost, rat.Frac(rng.Int64N(spread), 1+rng.Int64N(den)))
	}
	for range 1 + rng.IntN(pairs) {
		p.Pairs = append(p.Pairs, link())
	}
	return p
}

func solve(t testing.TB, p *steiner.Problem, mode solver.Arithmetic) *solver.Solution {
	t.Helper()
	return problemtest.Solve(t, p, solver.Options{Arithmetic: mode})
}

func infeasible(err error) bool {
	_, ok := errors.AsType[*solver.InfeasibleError](err)
	return ok
}

func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(2000) {
		problemtest.Check(t, random(seed, 6, 8, 3))
	}
}

// stepByStep is the textbook algorithm, which looks at every edge in every step.
func stepByStep(p *steiner.Problem) (order []int32, dual rat.Rat) {
	part := map[int]int{}
	for _, l := range slices.Concat(p.Edges, p.Pairs) {
		part[l[0]], part[l[1]] = l[0], l[1]
	}
	for slack := slices.Clone(p.Cost); ; {
		growing := map[int]int64{}
		for _, pair := range p.Pairs {
			if s, t := part[pair[0]], part[pair[1]]; s != t {
				growing[s], growing[t] = 1, 1
			}
		}
		rates, best, step := make([]rat.Rat, len(slack)), -1, rat.Rat{}
		for e, edge := range p.Edges {
			if u, v := part[edge[0]], part[edge[1]]; u != v && growing[u]+growing[v] > 0 {
				rates[e] = rat.Int(growing[u] + growing[v])
				if time := slack[e].Quo(rates[e]); best < 0 || time.Less(step) {
					best, step = e, time
				}
			}
		}
		if best < 0 {
			return order, dual
		}
		for e := range slack {
			slack[e] = slack[e].Sub(step.Mul(rates[e]))
		}
		order, dual = append(order, int32(best)), dual.Add(step.Mul(rat.Int(int64(len(growing)))))
		from, to := part[p.Edges[best][0]], part[p.Edges[best][1]]
		for v := range part {
			if part[v] == from {
				part[v] = to
			}
		}
	}
}

// These graphs are too large for the view. Their components stop and start often.
func TestAgainstTextbook(t *testing.T) {
	for seed := range uint64(1000) {
		p := random(seed, 50, 100, 12)
		if seed%4 == 0 {
			p = problemtest.Generate(t, []string{"steiner-star", "steiner-path"}[seed/4%2], "n=60", seed).(*steiner.Problem)
		}
		if _, err := p.Greedy(solver.Auto); infeasible(err) {
			continue
		}
		order, dual := stepByStep(p)
		for _, mode := range []solver.Arithmetic{solver.Exact, solver.Float} {
			s := solve(t, p, mode)
			if !s.Run.Exact || !slices.Equal(s.Run.Order, order) || !s.Dual.Equal(dual) {
				t.Fatalf("seed %d, mode %d: order %v, dual %v, exact %v; want %v and %v", seed, mode, s.Run.Order, s.Dual, s.Run.Exact, order, dual)
			}
			for e := range s.X {
				if fewer := slices.Clone(s.X); !s.X[e].IsZero() && mode == solver.Exact {
					if fewer[e] = (rat.Rat{}); p.Feasible(fewer) == nil {
						t.Fatalf("seed %d: the clean-up left the needless edge %d", seed, e)
					}
				}
			}
		}
	}
}

// The paper's test for a component stops s and t once they hold s′ and t′. It
// then takes the five edges of cost 10, for 52 in all.
func TestComponentWithCompletePairKeepsGrowing(t *testing.T) {
	const s, u, s1, u1 = 0, 5, 6, 7
	p := &steiner.Problem{
		Cost:  rat.Ints(10, 10, 10, 10, 10, 22, 1, 1),
		Edges: [][2]int{{s, 1}, {1, 2}, {2, 3}, {3, 4}, {4, u}, {s, u}, {s, s1}, {u, u1}},
		Pairs: [][2]int{{s, u}, {s, s1}, {u, u1}},
	}
	problemtest.Check(t, p)
	if cost := solve(t, p, solver.Auto).Cost; !cost.Equal(rat.Int(24)) {
		t.Errorf("cost %v, want 24", cost)
	}
}

func numbers(t *testing.T, text string) (out []rat.Rat) {
	for field := range strings.FieldsSeq(text) {
		x, err := rat.Parse(field)
		if err != nil {
			t.Fatal(err)
		}
		out = append(out, x)
	}
	return out
}

func TestDegenerateAndAwkward(t *testing.T) {
	triangle, across := [][2]int{{0, 1}, {1, 2}, {0, 2}}, [][2]int{{0, 2}}
	for _, c := range []struct {
		name, cost   string
		edges, pairs [][2]int
		want         string
	}{
		{"nothing", "", nil, nil, "0"},
		{"one terminal", "1 2 3", triangle, steiner.TreePairs([]int{1}), "0"},
		{"no terminal", "1 2 3", triangle, steiner.TreePairs(nil), "0"},
		{"a pair of one isolated vertex", "1 2 3", triangle, [][2]int{{9, 9}}, "0"},
		{"a repeated terminal", "1 1 3", triangle, steiner.TreePairs([]int{0, 0, 2, 2}), "2"},
		{"a cycle of cost 0", "0 0 0", triangle, across, "0"},
		{"loops and parallel edges", "0 5 3 3", [][2]int{{0, 0}, {0, 2}, {2, 0}, {0, 2}}, across, "3"},
		{"a huge label", "4", [][2]int{{0, math.MaxInt}}, [][2]int{{math.MaxInt, 0}}, "4"},
		{"decimals", "0.1 0.7 0.80000000000000001", triangle, across, "0.8"},
		{"tiny beside huge", "1e-9 2e-9 1e12", triangle, across, "3e-9"},
		{"past 2^53", "9007199254740992 1 9007199254740994", triangle, across, "9007199254740993"},
		{"sums past 2^63", "9e18 9e18 2e19", triangle, across, "18e18"},
		{"past float64", "1e320 1e-320 2e320", triangle, [][2]int{{1, 2}}, "1e-320"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &steiner.Problem{Cost: numbers(t, c.cost), Edges: c.edges, Pairs: c.pairs}
			problemtest.Check(t, p)
			want := numbers(t, c.want)[0]
			best, err := p.Optimum(t.Context(), nil)
			if cost := solve(t, p, solver.Auto).Cost; err != nil || !cost.Equal(want) || !p.Objective(best).Equal(want) {
				t.Errorf("cost %v, optimum %v (%v); want %v", cost, best, err, want)
			}
		})
	}
}

// Costs with no small common denominator are rounded when they are scaled.
func TestRoundedRun(t *testing.T) {
	for seed := range uint64(20) {
		p := problemtest.Generate(t, "steiner-random", "n=200 forest=1", seed).(*steiner.Problem)
		for e := range p.Cost {
			p.Cost[e] = p.Cost[e].Quo(rat.Int(int64(1000 + e)))
		}
		if seed%2 == 0 { // an edge that nobody would buy must not make the unit coarse
			p.Cost, p.Edges = append(p.Cost, numbers(t, "1e60")...), append(p.Edges, p.Pairs[0])
		}
		exact, rough := solve(t, p, solver.Exact), solve(t, p, solver.Float)
		if gap := rough.Dual.Quo(exact.Dual).Float64() - 1; rough.Run.Exact || math.Abs(gap) > 1e-10 || !rough.Cost.Equal(exact.Cost) {
			t.Fatalf("seed %d: exact %v, duals differ by %g, costs %v and %v", seed, rough.Run.Exact, gap, rough.Cost, exact.Cost)
		}
		// The first rows of the model are the raised cuts, less repeats.
		load := make([]rat.Rat, p.Size())
		for _, r := range rough.Run.Raises {
			model, _ := p.Truncated(&solver.Run{Order: rough.Run.Order, Raises: []solver.Raise{r}})
			for _, e := range model.Rows[0].Cols {
				if load[e] = load[e].Add(r.Y); p.Cost[e].Less(load[e]) {
					t.Fatalf("seed %d: edge %d is overpaid", seed, e)
				}
			}
		}
	}
}

func TestErrors(t *testing.T) {
	edge := [][2]int{{0, 1}}
	for want, p := range map[string]*steiner.Problem{
		"cost: it has 0 entries for 1 edges":         {Edges: edge},
		"cost[0]: -1 is negative":                    {Cost: rat.Ints(-1), Edges: edge},
		"edges[0]: vertex -2 is negative":            {Cost: rat.Ints(1), Edges: [][2]int{{0, -2}}},
		"pairs[0]: vertex -1 is negative":            {Cost: rat.Ints(1), Edges: edge, Pairs: [][2]int{{-1, 0}}},
		"no path joins the pair of vertices 1 and 7": {Cost: rat.Ints(1), Edges: edge, Pairs: [][2]int{{0, 1}, {1, 7}}},
	} {
		if _, err := solver.Solve(p, solver.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	p := &steiner.Problem{Cost: rat.Ints(1), Edges: edge, Pairs: edge}
	for _, x := range [][]rat.Rat{nil, rat.Ints(0), rat.Ints(-1), {rat.Frac(3, 2)}} {
		if p.Feasible(x) == nil {
			t.Errorf("x = %v passed", x)
		}
	}
	if _, err := problemtest.Generate(t, "steiner-path", "n=12", 1).(*steiner.Problem).View(); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("the view of 13 vertices: %v", err)
	}
}

func TestMillionVertexPath(t *testing.T) {
	p := problemtest.Generate(t, "steiner-path", "n=1000000", 1).(*steiner.Problem)
	if s := solve(t, p, solver.Auto); !s.Cost.Equal(rat.Sum(p.Cost)) || s.Dual.Add(s.Dual).Less(s.Cost) {
		t.Errorf("cost %v and dual %v on a path of length %v", s.Cost, s.Dual, rat.Sum(p.Cost))
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "steiner-grid terminals=5000", "steiner-grid forest=1", "steiner-geometric",
		"steiner-random", "steiner-random forest=1", "steiner-equal", "steiner-path", "steiner-star")
}
