package setcover_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

// randomProblem is rich in ties, zero costs, empty sets and repeats. It may have no cover.
func randomProblem(seed uint64, mostSets int) *setcover.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	n, mostCost := 1+rng.IntN(mostSets), 2+rng.Int64N(8)
	p := &setcover.Problem{Cost: make([]rat.Rat, n), Sets: make([][]int32, n), Elements: 1 + rng.IntN(mostSets+2)}
	for j := range n {
		p.Cost[j] = rat.Frac(rng.Int64N(mostCost), 1+rng.Int64N(8)/7)
		for range rng.IntN(5) {
			p.Sets[j] = append(p.Sets[j], int32(rng.IntN(p.Elements)))
		}
	}
	for i := int32(0); int(i) < p.Elements && seed%20 != 0; i++ {
		j := rng.IntN(n)
		p.Sets[j] = append(p.Sets[j], i)
	}
	return p
}

func TestSmallInstances(t *testing.T) {
	for seed := range uint64(4000) {
		problemtest.Check(t, randomProblem(seed, 7))
	}
}

// At this size the queue has many buckets, and sets are refreshed in batches.
func TestSameAsGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(40) {
		problemtest.CheckRun(t, randomProblem(20*seed+1, 150))
	}
}

func TestAwkwardNumbers(t *testing.T) {
	for seed := range uint64(300) {
		p := randomProblem(seed, 6)
		p.Cost = problemtest.Awkward(seed, len(p.Cost))
		problemtest.Check(t, p)
		problemtest.CheckModels(t, p)
	}
}

func TestFloatDualIsSafe(t *testing.T) {
	for seed := range uint64(30) {
		p := randomProblem(20*seed+1, 3000)
		if seed%2 == 0 {
			p.Cost = problemtest.Awkward(seed, len(p.Cost))
		}
		problemtest.CheckFloat(t, p)
	}
}

func TestDegenerate(t *testing.T) {
	for _, p := range []*setcover.Problem{
		{},
		{Cost: rat.Ints(1, 0), Sets: [][]int32{{}, nil}},
		{Cost: rat.Ints(0, 0, 0), Sets: [][]int32{{0}, {0, 1}, {1}}, Elements: 2},
		{Cost: rat.Ints(2, 2), Sets: [][]int32{{1, 0, 1, 1}, {0, 1}}, Elements: 2},
		{Elements: 1},
	} {
		problemtest.Check(t, p)
		problemtest.CheckModels(t, p)
	}
}

// The claimed ground set must not decide how much memory is taken.
func TestHugeGroundSet(t *testing.T) {
	p := &setcover.Problem{Cost: rat.Ints(1), Sets: [][]int32{{0, 1, 1<<31 - 1}}, Elements: 1 << 50}
	_, greedy := solver.Solve(p, solver.Options{})
	_, _, baseline := p.Baseline()
	_, natural := p.Natural()
	_, truncated := p.Truncated(nil)
	_, optimum := p.Optimum(t.Context(), nil)
	for i, err := range []error{greedy, baseline, natural, truncated, optimum} {
		if none, ok := errors.AsType[*solver.InfeasibleError](err); !ok || none.Indices[0] != 2 {
			t.Errorf("method %d: got %v, want element 2 in no set", i, err)
		}
	}
	if err := p.Feasible(rat.Ints(1)); err == nil {
		t.Error("x passes as a cover")
	}
	problemtest.Check(t, p)
}

func TestInvalid(t *testing.T) {
	_, hitting := setcover.HittingSet(rat.Ints(1), [][]int32{{0}, {5}})
	_, vertex := setcover.VertexCover(rat.Ints(1, 1), [][2]int32{{1, 2}})
	_, dominating := setcover.DominatingSet(rat.Ints(1, 1), [][2]int32{{0, -1}})
	for want, err := range map[string]error{
		"cost[1]: -2 is negative":         (&setcover.Problem{Cost: rat.Ints(1, -2), Sets: [][]int32{{}, {}}}).Validate(),
		"look 1-based":                    (&setcover.Problem{Cost: rat.Ints(1), Sets: [][]int32{{1, 2}}, Elements: 2}).Validate(),
		"sets[0]: element -1 is negative": (&setcover.Problem{Cost: rat.Ints(1), Sets: [][]int32{{-1}}, Elements: 2}).Validate(),
		"look transposed":                 (&setcover.Problem{Cost: rat.Ints(1), Sets: [][]int32{{0}, {0}}, Elements: 2}).Validate(),
		"elements: -1 is negative":        (&setcover.Problem{Elements: -1}).Validate(),
		"hyperedges[1]: vertex 5 is out":  hitting,
		"edges[0]: vertex 2 is out":       vertex,
		"edges[0]: vertex -1 is negative": dominating,
	} {
		if _, ok := errors.AsType[*solver.InvalidError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The graphs have loops, parallel edges and isolated vertices.
func TestGraphProblems(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n := 1 + rng.Int32N(6)
		cost, x, edges := slices.Repeat(rat.Ints(1), int(n)), make([]rat.Rat, n), make([][2]int32, rng.IntN(8))
		dominated, touchesAll := make([]bool, n), true
		for v := range x {
			x[v] = rat.Int(rng.Int64N(2))
			dominated[v] = !x[v].IsZero()
		}
		for k := range edges {
			u, v := rng.Int32N(n), rng.Int32N(n)
			edges[k] = [2]int32{u, v}
			touchesAll = touchesAll && !x[u].Add(x[v]).IsZero()
			dominated[u], dominated[v] = dominated[u] || !x[v].IsZero(), dominated[v] || !x[u].IsZero()
		}
		cover, err1 := setcover.VertexCover(cost, edges)
		dominating, err2 := setcover.DominatingSet(cost, edges)
		if err := errors.Join(err1, err2); err != nil {
			t.Fatal(err)
		}
		if (cover.Feasible(x) == nil) != touchesAll || (dominating.Feasible(x) == nil) == slices.Contains(dominated, false) {
			t.Fatalf("edges %v, x %v: vertex cover %v, dominating set %v", edges, x, cover.Feasible(x), dominating.Feasible(x))
		}
		problemtest.Check(t, cover)
		problemtest.Check(t, dominating)
	}
}

func TestBaselineIsChvatal(t *testing.T) {
	for seed := range uint64(200) {
		p := randomProblem(20*seed+1, 5+int(seed))
		want, covered := make([]rat.Rat, p.Size()), solver.Set{}
		for covered.Len() < p.Elements {
			best, least := -1, rat.Rat{}
			for j, set := range p.Sets {
				if fresh := solver.SetOf(set...).Minus(covered).Len(); fresh > 0 {
					if ratio := p.Cost[j].Quo(rat.Int(int64(fresh))); best < 0 || ratio.Less(least) {
						best, least = j, ratio
					}
				}
			}
			want[best], covered = rat.Int(1), covered.Union(solver.SetOf(p.Sets[best]...))
		}
		if _, got, err := p.Baseline(); err != nil || !slices.EqualFunc(got, want, rat.Rat.Equal) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
		}
	}
}

func TestMembersInNoSetAreCounted(t *testing.T) {
	for _, c := range []struct {
		sets           [][]int32
		elements, base int
		want           string
	}{
		{[][]int32{{0, 1}, {1, 3}, {3, 5}}, 7, 0, "3 elements are in no set: 2, 4, 6"},
		{[][]int32{{0, 1}, {1, 3}, {3, 5}}, 7, 1, "3 elements are in no set: 3, 5, 7"},
		{[][]int32{{0}, {2}, {}}, 3, 1, "element 2 is in no set"},
		{[][]int32{{1, 999}, {999}, {500}}, 1e9, 0, "999999997 elements are in no set: 0, 2, 3, 4, 5, …"},
	} {
		_, err := solver.Solve(&setcover.Problem{Cost: rat.Ints(1, 1, 1), Sets: c.sets, Elements: c.elements}, solver.Options{})
		if none, ok := errors.AsType[*solver.InfeasibleError](err); !ok || !strings.HasSuffix(none.Numbered(c.base), ": "+c.want) {
			t.Errorf("got %v, want %q when counted from %d", err, c.want, c.base)
		}
	}
}
