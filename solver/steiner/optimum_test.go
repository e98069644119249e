package steiner_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pdcover/internal/effort"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

// within runs Optimum under a work limit, and returns its solution and its bound.
func within(t *testing.T, p *steiner.Problem, work int64) ([]rat.Rat, rat.Rat) {
	t.Helper()
	ctx, cancel := effort.Limit(t.Context(), work)
	defer cancel()
	x, err := p.Optimum(ctx, nil)
	if p.Feasible(x) != nil {
		t.Fatalf("%v (%v) does not solve %+v", x, err, p)
	}
	if err == nil {
		return x, p.Objective(x)
	}
	var stopped interface{ LowerBound() rat.Rat }
	if !errors.As(err, &stopped) || !errors.Is(err, context.Canceled) && !errors.Is(err, solver.ErrTooLarge) {
		t.Fatal(err)
	}
	return x, stopped.LowerBound()
}

// Past brute force, branch and cut checks the search, and its bracket wherever it stops.
func TestOptimumAgainstBranchAndCut(t *testing.T) {
	for seed := range uint64(160) {
		p := family(t, seed, fmt.Sprintf("n=36 terminals=%d", 5+seed%5))
		model, err := p.Integer()
		if err != nil {
			t.Fatal(err)
		}
		want := proved(t)(lpbound.Branch(t.Context(), model, lpbound.Options{}))
		for work := int64(100); ; work *= 3 {
			x, bound := within(t, p, work)
			if want.Less(bound) || work > effort.PerSecond {
				t.Fatalf("seed %d, work %d: bound %v, optimum %v", seed, work, bound, want)
			}
			if bound.Equal(p.Objective(x)) {
				break
			}
		}
	}
}

// Costs with no common unit are rounded. Only an exact tie may then be left undecided.
func TestOptimumWithAwkwardCosts(t *testing.T) {
	huge, _ := rat.Parse("1e40")
	var open [3]int
	for seed := range uint64(450) {
		p := random(seed, 7, 11, 3)
		switch seed % 3 {
		case 0:
			p.Cost = problemtest.Awkward(seed, p.Size())
		case 1: // differences that 64 bits cannot see
			for e, c := range p.Cost {
				p.Cost[e] = c.Mul(huge).Add(rat.Int(int64(e * e % 7)))
			}
		case 2: // a common unit beyond 64 bits, and no ties
			for e := range p.Cost {
				p.Cost[e] = rat.Frac(1<<40, int64(1<<30+e*e*e*7919*int(seed)))
			}
		}
		if _, err := p.Greedy(solver.Auto); infeasible(err) {
			continue
		}
		want := problemtest.Optimum(t, p)
		x, bound := within(t, p, effort.PerSecond)
		if got := proved(t)(lpbound.Optimum(t.Context(), p, nil, lpbound.Options{})); want.Less(bound) || !got.Equal(want) {
			t.Fatalf("seed %d: bound %v, then %v; want %v", seed, bound, got, want)
		}
		if bound.Less(p.Objective(x)) {
			open[seed%3]++
		}
	}
	if open[1] == 0 || open[2] > 0 {
		t.Errorf("of each kind, %v were left to branch and cut", open)
	}
}

func TestOptimumUnderWorkLimit(t *testing.T) {
	for seed := range uint64(8) {
		p := family(t, seed, "n=2000")
		x, bound := within(t, p, effort.PerSecond/50)
		again, boundAgain := within(t, p, effort.PerSecond/50)
		if !slices.EqualFunc(x, again, rat.Rat.Equal) || !bound.Equal(boundAgain) {
			t.Errorf("seed %d: two runs differ", seed)
		}
		if cost := p.Objective(x); solve(t, p, solver.Auto).Cost.Less(cost) || bound.Mul(rat.Frac(5, 4)).Less(cost) {
			t.Errorf("seed %d: from %v to %v", seed, bound, cost)
		}
	}
}

func TestAfterTheContextHasEnded(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(2) {
		p := family(t, seed, "n=40")
		model, _ := p.Natural()
		_, separate := model.Separate(ended, make([]rat.Rat, p.Size()))
		if x, err := p.Optimum(ended, nil); p.Feasible(x) != nil || !errors.Is(err, context.Canceled) || !errors.Is(separate, context.Canceled) {
			t.Errorf("seed %d: %v and %v", seed, err, separate)
		}
	}
}

func BenchmarkOptimum(b *testing.B) {
	for _, params := range []string{"n=16", "n=64", "n=128", "n=10000", "n=16 forest=1", "n=64 forest=1", "n=128 forest=1"} {
		b.Run(params, func(b *testing.B) {
			var problems []*steiner.Problem
			for seed := range uint64(20) {
				problems = append(problems, problemtest.Generate(b, "steiner-random", params, seed).(*steiner.Problem))
			}
			for i := 0; b.Loop(); i++ {
				if _, err := problems[i%len(problems)].Optimum(b.Context(), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
