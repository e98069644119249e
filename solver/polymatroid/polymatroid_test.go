package polymatroid_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
)

// randomTerms has zero values, repeated members and, with a denominator, fractions.
func randomTerms(rng *rand.Rand, n, count int, denominator int64) polymatroid.Terms {
	terms := make(polymatroid.Terms, count)
	for i := range terms {
		for range 1 + rng.IntN(4) {
			terms[i].Set = append(terms[i].Set, int32(rng.IntN(n)))
		}
		terms[i].Value = rat.Frac(rng.Int64N(4), denominator)
	}
	return terms
}

func randomCosts(rng *rand.Rand, n int) []rat.Rat {
	cost, most := make([]rat.Rat, n), 2+rng.Int64N(6)
	for e := range cost {
		cost[e] = rat.Frac(rng.Int64N(most), 1+rng.Int64N(8)/7)
	}
	return cost
}

// randomProblem is rich in ties and zero costs. Some ranks are oracles: terms in
// disguise, or convex functions of a set's size that start below 0.
func randomProblem(seed uint64, most int) *polymatroid.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	n, denominator := 1+rng.IntN(most), []int64{1, 1, 2, 5}[rng.IntN(4)]
	p := &polymatroid.Problem{Cost: randomCosts(rng, n)}
	for range 1 + rng.IntN(3) {
		terms := randomTerms(rng, n, rng.IntN(n+2), denominator)
		switch offset := rng.Int64N(3); rng.IntN(12) {
		case 0:
			p.Ranks = append(p.Ranks, polymatroid.RankFunc(terms.Value))
		case 1:
			p.Ranks = append(p.Ranks, polymatroid.IntFunc(func(s solver.Set) int64 { return int64(s.Len()*s.Len()/4) - offset }))
		default:
			p.Ranks = append(p.Ranks, terms)
		}
	}
	return p
}

// disguised returns the same problem, with its ranks as oracles.
func disguised(p *polymatroid.Problem) *polymatroid.Problem {
	out := &polymatroid.Problem{Cost: p.Cost}
	for _, r := range p.Ranks {
		out.Ranks = append(out.Ranks, polymatroid.RankFunc(r.Value))
	}
	return out
}

func solve(t *testing.T, p solver.Problem) *solver.Solution {
	t.Helper()
	return problemtest.Solve(t, p, solver.Options{Cleanup: solver.CleanupOn})
}

func TestSmallInstances(t *testing.T) {
	for seed := range uint64(3000) {
		problemtest.Check(t, randomProblem(seed, 5))
	}
}

func TestModels(t *testing.T) {
	for seed := range uint64(700) {
		problemtest.CheckModels(t, randomProblem(seed, 6))
	}
}

// Oracles go through the general algorithm and submodular minimisation, and terms
// through queues and flows, so at sizes past enumeration each checks the other.
func TestTermsAgainstOracles(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 2))
		n := 17 + rng.IntN(24)
		p := &polymatroid.Problem{Cost: randomCosts(rng, n)}
		for range 1 + rng.IntN(3) {
			p.Ranks = append(p.Ranks, randomTerms(rng, n, n, 1+int64(seed%3)))
		}
		oracle := disguised(p)
		got, want := solve(t, p), solve(t, oracle)
		if !got.Dual.Equal(want.Dual) || !slices.Equal(got.Run.Order, want.Run.Order) || !slices.EqualFunc(got.X, want.X, rat.Rat.Equal) {
			t.Fatalf("seed %d: terms give %v, %v; oracles %v, %v", seed, got.X, got.Dual, want.X, want.Dual)
		}
		for range 5 { // move one unit, which may or may not stay feasible
			x, from, to := slices.Clone(got.X), got.Run.Order[rng.IntN(len(got.Run.Order))], rng.IntN(n)
			x[from] = x[from].Sub(rat.Int(1)).Pos()
			x[to] = x[to].Add(rat.Int(1))
			if a, b := p.Feasible(x), oracle.Feasible(x); (a == nil) != (b == nil) {
				t.Fatalf("seed %d, x %v: terms say %v, oracles %v", seed, x, a, b)
			}
		}
	}
}

// With r(S) = |S|², the k-th dearest element gets 2k−1. The centre of the polytope is as
// far from a vertex as can be, and its LP has 2ⁿ rows.
func TestLargeOracle(t *testing.T) {
	const n = 24
	p := &polymatroid.Problem{Ranks: []polymatroid.Rank{polymatroid.IntFunc(func(s solver.Set) int64 { return int64(s.Len() * s.Len()) })}}
	var want int64
	for k := int64(1); k <= n; k++ {
		p.Cost, want = append(p.Cost, rat.Int(n+1-k)), want+(n+1-k)*(2*k-1)
	}
	s := solve(t, p)
	lp, err := lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{})
	got := []rat.Rat{s.Cost, s.Dual, lp.Value, *s.Guarantee.Factor}
	if err != nil || lp.Status != lpbound.Optimal || !slices.EqualFunc(got, rat.Ints(want, want, want, 1), rat.Rat.Equal) {
		t.Errorf("cost, dual, LP and factor are %v, want %d and 1; %s, %v", got, want, lp.Status, err)
	}
	centre := slices.Repeat(rat.Ints(n), n)
	if err := p.Feasible(centre); err != nil {
		t.Error(err)
	}
	if centre[3] = rat.Int(n - 1); p.Feasible(centre) == nil {
		t.Error("a point below the base polytope passes")
	}
	if g := disguised(p).Guarantee(); g.Factor != nil || g.Note == "" {
		t.Errorf("ranks that may be fractional got the guarantee %+v", g)
	}
}

func TestAwkwardNumbers(t *testing.T) {
	for seed := range uint64(200) {
		p := randomProblem(seed, 5)
		p.Cost = problemtest.Awkward(seed, p.Size())
		problemtest.Check(t, p)

		// Values this large are beyond brute force.
		rng := rand.New(rand.NewPCG(seed, 3))
		terms := randomTerms(rng, p.Size(), 6, 1)
		for i, v := range problemtest.Awkward(seed+1, len(terms)) {
			terms[i].Value = v
		}
		p.Ranks[0] = terms
		problemtest.CheckRun(t, p)
		problemtest.CheckRun(t, disguised(p))
		problemtest.CheckFloat(t, p)
	}
}

func TestFloatDualIsSafe(t *testing.T) {
	for seed := range uint64(12) {
		params := fmt.Sprintf("n=1500 p=%d denominator=%d", 1+seed%4, 1+seed%3*3)
		p := problemtest.Generate(t, "intersection-random", params, seed).(*polymatroid.Problem)
		if seed%2 == 0 {
			p.Cost = problemtest.Awkward(seed, p.Size())
		}
		problemtest.CheckFloat(t, p)
	}
}

func term(value rat.Rat, set ...int32) polymatroid.Term {
	return polymatroid.Term{Set: set, Value: value}
}

func ranks(terms ...polymatroid.Term) []polymatroid.Rank {
	return []polymatroid.Rank{polymatroid.Terms(terms)}
}

func TestDegenerate(t *testing.T) {
	one, three := rat.Int(1), rat.Ints(3, 1, 2)
	for _, p := range []*polymatroid.Problem{
		{},
		{Cost: three},
		{Cost: three, Ranks: ranks()},
		{Cost: three, Ranks: ranks(term(rat.Rat{}), term(one, 2, 2, 0))},
		{Cost: three, Ranks: ranks(term(one))},
		{Cost: three, Ranks: ranks(term(one.Neg()), term(one, 0), term(one, 1), term(one, 2))},
		// Two of three elements: the pairs, less one for all three.
		{Cost: three, Ranks: ranks(term(one, 0, 1), term(one, 1, 2), term(one, 0, 2), term(one.Neg(), 0, 1, 2))},
	} {
		problemtest.Check(t, p)
		problemtest.CheckModels(t, p)
	}
}

func TestInvalid(t *testing.T) {
	one, long := rat.Int(1), make([]int32, polymatroid.MaxChecked+1)
	for e := range long {
		long[e] = int32(e)
	}
	for want, r := range map[string][]polymatroid.Rank{
		"ranks[0]: it is nil":                       {nil},
		"ranks[1]: it is nil":                       {polymatroid.Terms{}, polymatroid.RankFunc(nil)},
		"look 1-based":                              ranks(term(one, int32(len(long)))),
		"term 1: element -1":                        ranks(term(one, 0), term(one, -1)),
		"not monotone: r({}) = 0":                   ranks(term(one.Neg(), 4)),
		"element 1 adds 1 to {}, but only 0 to {0}": ranks(term(one, 0), term(one, 1), term(one.Neg(), 0, 1)),
		"use values of 0 or more":                   ranks(term(rat.Int(2), long...), term(one.Neg(), long...)),
	} {
		err := (&polymatroid.Problem{Cost: make([]rat.Rat, len(long)), Ranks: r}).Validate()
		if _, ok := errors.AsType[*solver.InvalidError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	concave := polymatroid.IntFunc(func(s solver.Set) int64 { return int64(min(s.Len(), 2)) })
	if err := (&polymatroid.Problem{Cost: rat.Ints(1, 1, 1), Ranks: []polymatroid.Rank{concave}}).Validate(); err == nil {
		t.Error("a submodular oracle passes")
	}
}

// The factor 1 fails for fractional ranks; 2 holds here.
func TestFractionalRanks(t *testing.T) {
	p := &polymatroid.Problem{Cost: rat.Ints(5, 6, 4), Ranks: ranks(term(rat.Frac(3, 2), 0, 1), term(rat.Frac(3, 2), 1, 2))}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := []rat.Rat{s.Cost, problemtest.Optimum(t, p), *s.Guarantee.Factor}
	if !slices.EqualFunc(got, rat.Ints(18, 15, 2), rat.Rat.Equal) || s.Guarantee.Note == "" {
		t.Errorf("cost, OPT and factor are %v, want 18, 15 and 2; note %q", got, s.Guarantee.Note)
	}
}

func TestTightFamily(t *testing.T) {
	const big = 100
	for count := int64(2); count <= 6; count++ {
		p := problemtest.Generate(t, "tight-intersection", fmt.Sprintf("p=%d big=%d", count, big), 0)
		s := solve(t, p)
		opt, err := lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{})
		if err != nil || opt.Status != lpbound.Optimal {
			t.Fatal(opt, err)
		}
		got := []rat.Rat{s.Cost, opt.Value, *s.Guarantee.Factor}
		if want := rat.Ints(count*big*big, (big+1)*big+big, count); !s.Cost.Equal(want[0]) || want[1].Less(opt.Value) || !got[2].Equal(want[2]) {
			t.Errorf("p = %d: cost, OPT and factor are %v, want %v or a lower OPT", count, got, want)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "polymatroid-random", "intersection-random")
}
