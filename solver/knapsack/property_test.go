package knapsack_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// awkward holds numbers on which floating point or machine integers go wrong.
var awkward = numbers("0", "1", "1e-9", "1e12", "1e8", "0.1", "0.7", "0.8", "1/3",
	"9007199254740992", "9007199254740993", "9223372036854775807", "1e400")

func numbers(texts ...string) []rat.Rat {
	out := make([]rat.Rat, len(texts))
	for i, text := range texts {
		if err := out[i].UnmarshalText([]byte(text)); err != nil {
			panic(err)
		}
	}
	return out
}

// small returns an instance with at most size copies in all, rich in ties and zeros.
// Some have fractions, copies or marginals, and some no solution. Its numbers come
// from the pool, if there is one.
func small(seed uint64, size int, pool ...rat.Rat) *knapsack.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	most, denominators := []int64{2, 4, 7, 30}[seed%4], []int64{1, 1, 3}[seed%3]
	draw := func(n int) []rat.Rat {
		out := make([]rat.Rat, n)
		for i := range out {
			if out[i] = rat.Frac(rng.Int64N(most+1), 1+rng.Int64N(denominators)); len(pool) > 0 {
				out[i] = pool[rng.IntN(len(pool))]
			}
		}
		return out
	}
	p := &knapsack.Problem{}
	withCopies, withMarginals := rng.IntN(3) == 0, rng.IntN(3) == 0
	var total rat.Rat
	for left := rng.IntN(size + 1); left > 0; {
		m, copies := knapsack.Marginals{Cost: draw(1), Weight: draw(1)}, 1
		p.Cost, p.Weight = append(p.Cost, m.Cost[0]), append(p.Weight, m.Weight[0])
		if withCopies {
			copies = rng.IntN(min(left, 4) + 1)
			p.Copies = append(p.Copies, rat.Int(int64(copies)))
		}
		weight := m.Weight[0].Mul(rat.Int(int64(copies)))
		if withMarginals && rng.IntN(2) == 0 {
			copies = rng.IntN(min(left, 3) + 1)
			m = knapsack.Marginals{Cost: draw(copies), Weight: draw(copies)}
			slices.SortFunc(m.Cost, rat.Rat.Cmp)
			slices.SortFunc(m.Weight, func(u, v rat.Rat) int { return v.Cmp(u) })
			if p.Marginals == nil {
				p.Marginals = map[int]knapsack.Marginals{}
			}
			p.Marginals[len(p.Cost)-1], weight = m, rat.Sum(m.Weight)
		}
		total, left = total.Add(weight), left-max(copies, 1)
	}
	if p.Demand = total.Mul(rat.Frac(rng.Int64N(14), 12)); seed%5 != 0 {
		p.Demand = p.Demand.Floor()
	}
	return p
}

func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(3000) {
		problemtest.Check(t, small(seed, 6))
	}
}

// TestLargerAndAwkward uses instances whose rows are too many, or whose numbers are too
// far apart, for the checks on the view.
func TestLargerAndAwkward(t *testing.T) {
	for seed := range uint64(1200) {
		p := small(seed, 40)
		if seed%2 == 0 {
			p = small(seed/2, 10, awkward...)
		}
		v, err := p.View()
		if err != nil {
			t.Fatal(err)
		}
		want, wantErr := solver.Greedy(v)
		got, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
		if (err == nil) != (wantErr == nil) {
			t.Fatalf("direct greedy: %v; general algorithm: %v\n%+v", err, wantErr, p)
		}
		if err != nil {
			continue
		}
		if v.Decode != nil {
			want.X = v.Decode(want.X)
		}
		if !slices.EqualFunc(got.Run.X, want.X, rat.Rat.Equal) || !got.Dual.Equal(want.Dual) {
			t.Fatalf("x %v, dual %v; want %v, %v\n%+v", got.Run.X, got.Dual, want.X, want.Dual, p)
		}
		_, baseline, err := p.Baseline()
		if err != nil || p.Feasible(baseline) != nil {
			t.Fatalf("baseline %v: %v\n%+v", baseline, err, p)
		}
		opt := optimum(t, p, got.Run.X)
		if want := byWeight(p); !opt.Equal(want) || !optimum(t, p, nil).Equal(want) {
			t.Fatalf("optimum %v, want %v\n%+v", opt, want, p)
		}
		if opt.Less(got.Dual) || got.Dual.Add(got.Dual).Less(p.Objective(got.Run.X)) {
			t.Fatalf("dual %v, OPT %v, cost %v\n%+v", got.Dual, opt, p.Objective(got.Run.X), p)
		}
	}
}

func optimum(t *testing.T, p *knapsack.Problem, start []rat.Rat) rat.Rat {
	t.Helper()
	x, err := p.Optimum(t.Context(), start)
	if err != nil || p.Feasible(x) != nil {
		t.Fatalf("optimum %v: %v, %v\n%+v", x, err, p.Feasible(x), p)
	}
	return p.Objective(x)
}

// byWeight returns the optimum by the textbook recursion over the view's single copies,
// which keeps the choices that no other beats in both cost and weight.
func byWeight(p *knapsack.Problem) rat.Rat {
	type choice struct{ cost, weight rat.Rat }
	v, _ := p.View()
	sys := v.Systems[0]
	choices := []choice{{}}
	for e := range sys.Top().All() {
		for _, c := range choices {
			choices = append(choices, choice{c.cost.Add(v.Cost[e]), rat.Min(p.Demand, c.weight.Add(sys.Coef(sys.Top(), e)))})
		}
		slices.SortFunc(choices, func(a, b choice) int { return cmp.Or(a.cost.Cmp(b.cost), b.weight.Cmp(a.weight)) })
		heaviest := rat.Int(-1)
		choices = slices.DeleteFunc(choices, func(c choice) bool {
			beaten := !heaviest.Less(c.weight)
			heaviest = rat.Max(heaviest, c.weight)
			return beaten
		})
	}
	return choices[len(choices)-1].cost
}

// TestOptimumWithManyCopies has more copies than an optimum needs to change, and heavy
// items among them to branch on.
func TestOptimumWithManyCopies(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 300 {
		p := &knapsack.Problem{}
		for range 1 + rng.IntN(4) {
			weight, copies := 1+rng.Int64N(5), rng.Int64N(60)
			if rng.IntN(3) == 0 {
				weight, copies = 40+rng.Int64N(60), rng.Int64N(4)
			}
			p.Weight, p.Cost = append(p.Weight, rat.Int(weight)), append(p.Cost, rat.Int(20*weight+rng.Int64N(weight+2)))
			p.Copies = append(p.Copies, rat.Int(copies))
		}
		p.Demand = rat.Dot(p.Weight, p.Copies).Mul(rat.Frac(rng.Int64N(101), 100))
		if got, want := optimum(t, p, nil), byWeight(p); !got.Equal(want) {
			t.Fatalf("optimum %v, want %v\n%+v", got, want, p)
		}
	}
}
