package program_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
	"pdcover/solver/program"
)

// withPolicy is a program whose rows get alarms from the given length on.
type withPolicy struct {
	*program.Problem
	length, patience int
}

func (p withPolicy) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	return p.GreedyWith(mode, p.length, p.patience)
}

// checkFloat checks a rounded run's x, its dual in exact numbers, and the factor.
func checkFloat(t *testing.T, p withPolicy) *solver.Solution {
	t.Helper()
	s := problemtest.Solve(t, p, solver.Options{Arithmetic: solver.Float})
	value, err := p.CheckDual(s.Run.Order, s.Run.Raises)
	if err != nil || value.Less(s.Dual) || s.Dual.Mul(*s.Guarantee.Factor).Mul(rat.Frac(1e6+1, 1e6)).Less(s.Cost) {
		t.Fatalf("cost %v, dual %v, checked as %v, %v: %+v", s.Cost, s.Dual, value, err, p.Problem)
	}
	return s
}

func TestAlarmsChangeNothing(t *testing.T) {
	for seed := range uint64(500) {
		p := random(seed, shape{[]int{8, 20, 40}[seed%7%3], 6, 1 + int(seed%11%3)}, awkwardEvery(13, seed)...)
		want, err := p.GreedyWith(solver.Exact, 1000, 0)
		if err != nil {
			continue
		}
		alarmed := withPolicy{p, []int{1, p.Size() / 2, p.Size()}[seed%17%3], int(seed % 19 % 2)}
		got, _ := alarmed.Greedy(solver.Exact)
		if !slices.Equal(got.Order, want.Order) || !got.Dual.Equal(want.Dual) || !slices.EqualFunc(got.X, want.X, rat.Rat.Equal) {
			t.Fatalf("seed %d: order %v, dual %v; without alarms %v, %v", seed, got.Order, got.Dual, want.Order, want.Dual)
		}
		checkFloat(t, alarmed)
		if seed%10 == 0 && p.Size() > 16 {
			problemtest.CheckRun(t, p)
		}
	}
}

// awkwardEvery returns a pool of awkward numbers for one seed in so many.
func awkwardEvery(period, seed uint64) []rat.Rat {
	if seed%period != 0 {
		return nil
	}
	return problemtest.Awkward(seed, 6)
}

// heavyRows returns rows in which every other element is large and dear. They come to
// exceed the residual demand one by one, while small ones are taken. Weights span so
// many binary digits.
func heavyRows(n, m, digits int) *program.Problem {
	rng := rand.New(rand.NewPCG(1, 0))
	p := &program.Problem{Rows: make([]program.Row, m)}
	for e := range n {
		size := int64(1000) << rng.IntN(digits)
		cost := size + rng.Int64N(size)
		if e%2 == 1 {
			size *= int64(n)
			cost = 4*size + rng.Int64N(size)
		}
		p.Cost = append(p.Cost, rat.Int(cost))
		for i := range p.Rows {
			r, weight := &p.Rows[i], rat.Int(1+rng.Int64N(size))
			r.Elements = append(r.Elements, int32(e))
			r.Weights = append(r.Weights, weight)
			if e%4 == 0 {
				r.Demand = r.Demand.Add(weight)
			}
		}
	}
	return p
}

func TestRoundedRunsAreNearlyExact(t *testing.T) {
	for _, p := range []solver.Problem{
		heavyRows(100, 3, 1), heavyRows(100, 3, 40),
		problemtest.Generate(t, "program-random", "n=120 rows=4 size=4", 1),
		problemtest.Generate(t, "program-random", "n=200 copies=1e9", 1),
		problemtest.Generate(t, "program-equal", "n=300 rows=6", 1),
	} {
		exact := problemtest.Solve(t, p, solver.Options{Arithmetic: solver.Exact})
		for _, length := range []int{1, 1000} {
			s := checkFloat(t, withPolicy{p.(*program.Problem), length, 0})
			if !s.Cost.Equal(exact.Cost) || s.Dual.Less(exact.Dual.Mul(rat.Frac(1e9-1, 1e9))) {
				t.Errorf("cost %v and dual %v; exactly %v and %v", s.Cost, s.Dual.Decimal(12), exact.Cost, exact.Dual.Decimal(12))
			}
		}
	}
}

// The greedy for several rows is run too, since a single row is otherwise handed over.
func TestOneRowIsAKnapsackCover(t *testing.T) {
	for seed := range uint64(500) {
		p := random(seed, shape{12, 1, []int{1, 4, 1e9}[seed%7%3]})
		r := p.Rows[0]
		k := &knapsack.Problem{Cost: p.Cost, Copies: p.Copies, Weight: make([]rat.Rat, p.Size()), Demand: r.Demand}
		for i, e := range r.Elements {
			k.Weight[e] = solver.Row{Coefs: r.Weights}.Coef(i)
		}
		want, wantErr := solver.Solve(k, solver.Options{Cleanup: solver.CleanupOn})
		for _, q := range []solver.Problem{p, withPolicy{p, 1, 0}, withPolicy{p, 1000, 0}} {
			got, err := solver.Solve(q, solver.Options{})
			if (err == nil) != (wantErr == nil) {
				t.Fatalf("seed %d: %v; as a knapsack cover %v", seed, err, wantErr)
			}
			if err == nil && (!got.Dual.Equal(want.Dual) || !slices.EqualFunc(got.X, want.X, rat.Rat.Equal) || rat.Int(2).Less(*got.Guarantee.Factor)) {
				t.Fatalf("seed %d: %+v; as a knapsack cover %+v", seed, got, want)
			}
		}
	}
}

// BenchmarkSolve times the greedy, clean-up and check at 10⁵ and 10⁶ non-zeros.
func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name, family string
		size         int // non-zeros of an element
	}{
		{"short", "program-random", 3},
		{"copies", "program-random copies=1e9", 3},
		{"equal", "program-equal", 3},
		{"long", "program-random rows=4", 4},
		{"long-equal", "program-equal rows=8", 4},
		{"long-heavy", "", 4},
		{"medium", "program-random rows=1000", 4},
		{"dense-30", "program-random rows=30", 30},
		{"dense-100", "program-random rows=100", 100},
	} {
		for _, entries := range []int{1e5, 1e6} {
			b.Run(fmt.Sprintf("%s/%d", c.name, entries), func(b *testing.B) {
				var p solver.Problem
				if family, params, _ := strings.Cut(c.family, " "); family == "" {
					p = heavyRows(entries/c.size, c.size, 1)
				} else {
					p = problemtest.Generate(b, family, fmt.Sprintf("%s size=%d n=%d", params, c.size, entries/c.size), 1)
				}
				b.ReportAllocs()
				for b.Loop() {
					problemtest.Solve(b, p, solver.Options{})
				}
			})
		}
	}
}
