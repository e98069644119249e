package steiner_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"pdcover/instance"
	"pdcover/internal/problemtest"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

// proved returns a function that unwraps a result, which must be optimal.
func proved(t *testing.T) func(lpbound.Result, error) rat.Rat {
	return func(r lpbound.Result, err error) rat.Rat {
		t.Helper()
		if err != nil || r.Status != lpbound.Optimal {
			t.Fatalf("status %q (%s), error %v", r.Status, r.Note, err)
		}
		return r.Value
	}
}

func TestModels(t *testing.T) {
	for seed := range uint64(300) {
		p := random(seed, 7, 9, 4)
		problemtest.CheckModels(t, p)
		if _, err := p.Greedy(solver.Auto); infeasible(err) {
			_, compact := p.Compact()
			_, integer := p.Integer()
			_, natural := p.Natural()
			_, optimum := p.Optimum(t.Context(), nil)
			_, _, baseline := p.Baseline()
			if !infeasible(compact) || !infeasible(integer) || !infeasible(natural) || !infeasible(optimum) || !infeasible(baseline) {
				t.Fatalf("seed %d has no solution, but: %v, %v, %v, %v, %v", seed, compact, integer, natural, optimum, baseline)
			}
		} else if got, want := proved(t)(lpbound.Branch(t.Context(), p.WeakCompact(), lpbound.Options{})), problemtest.Optimum(t, p); !got.Equal(want) {
			t.Fatalf("seed %d: one flow for each group gives %v, want %v", seed, got, want)
		}
	}
}

// Past brute force, the exact methods check each other.
func TestOptimaAgree(t *testing.T) {
	for seed := range uint64(120) {
		family := "steiner-" + []string{"grid", "random", "geometric", "equal"}[seed/2%4]
		p := problemtest.Generate(t, family, fmt.Sprintf("n=25 terminals=%d forest=%d", 5+seed%3, seed%2), seed).(*steiner.Problem)
		model, err := p.Integer()
		if err != nil {
			t.Fatal(err)
		}
		r, err := lpbound.Branch(t.Context(), model, lpbound.Options{})
		want := proved(t)(r, err)
		own, err := p.Optimum(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		solutions := [][]rat.Rat{own}
		if seed%2 == 0 {
			bySubsets, bySpanning := p.BothOptima(t.Context())
			solutions = append(solutions, bySubsets, bySpanning)
		}
		for i, x := range solutions {
			if err := p.Feasible(x); err != nil || !p.Objective(x).Equal(want) {
				t.Fatalf("%s, seed %d, method %d: cost %v (%v), want %v", family, seed, i, p.Objective(x), err, want)
			}
		}
	}
}

func TestOptimumGivesWay(t *testing.T) {
	if _, err := problemtest.Generate(t, "steiner-grid", "n=1000", 1).(*steiner.Problem).Optimum(t.Context(), nil); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("on many terminals: %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, params := range []string{"terminals=2", "terminals=6", "terminals=23"} {
		p := problemtest.Generate(t, "steiner-grid", "n=40 "+params, 1).(*steiner.Problem)
		model, _ := p.Natural()
		_, separate := model.Separate(ended, make([]rat.Rat, p.Size()))
		if _, err := p.Optimum(ended, nil); !errors.Is(err, context.Canceled) || !errors.Is(separate, context.Canceled) {
			t.Errorf("%s, after the context has ended: %v and %v", params, err, separate)
		}
	}
}

// The heuristic is optimal for two terminals, and for all vertices, where it is
// Prim's algorithm. On any tree it is within a factor of 2.
func TestBaseline(t *testing.T) {
	for seed := range uint64(600) {
		p, factor := random(seed, 9, 16, 4), int64(4) // a forest's factor is its number of groups
		if kind := seed % 4; kind > 0 {
			p = problemtest.Generate(t, "steiner-random", "n=30 terminals="+[]string{"", "2", "6", "99"}[kind], seed).(*steiner.Problem)
			factor = []int64{0, 1, 2, 1}[kind]
		}
		_, x, err := p.Baseline()
		if infeasible(err) {
			continue
		}
		best, _ := p.Optimum(t.Context(), nil)
		if err != nil || p.Feasible(x) != nil || p.Objective(best).Mul(rat.Int(factor)).Less(p.Objective(x)) {
			t.Fatalf("seed %d: cost %v (%v, %v), optimum %v", seed, p.Objective(x), err, p.Feasible(x), p.Objective(best))
		}
	}
}

func TestTightFamily(t *testing.T) {
	for _, c := range [][2]int64{{3, 10}, {10, 100}, {40, 100}, {1000, 1000}} {
		n, big := c[0], c[1]
		p := problemtest.Generate(t, "tight-steiner", fmt.Sprintf("n=%d big=%d", n, big), 0).(*steiner.Problem)
		s := solve(t, p, solver.Auto)
		opt := proved(t)(lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{}))
		if !s.Cost.Equal(rat.Int(2*big*(n-1))) || !opt.Equal(rat.Int(n*(big+1))) || n >= 40 && s.Cost.Quo(opt).Less(rat.Frac(19, 10)) {
			t.Errorf("n = %d, big = %d: cost %v, optimum %v", n, big, s.Cost, opt)
		}
	}
}

func TestFamiliesAtAllSmallSizes(t *testing.T) {
	for _, shape := range []string{"grid", "geometric", "random", "equal", "path", "star"} {
		for n := 1; n <= 60; n++ {
			p := problemtest.Generate(t, "steiner-"+shape, fmt.Sprint("n=", n), uint64(n)).(*steiner.Problem)
			if s := solve(t, p, solver.Auto); n > 1 && s.Cost.IsZero() || n > 20 && (p.Size() < n/3 || p.Size() > 2*n) {
				t.Errorf("%s, n = %d: %d edges, cost %v", shape, n, p.Size(), s.Cost)
			}
		}
	}
}

func read(t *testing.T, name string) *steiner.Problem {
	instances, err := instance.ReadFile(filepath.Join(testenv.Data(t), name), instance.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return instances[0].Problem.(*steiner.Problem)
}

// pcst_fast runs the same algorithm with other ties.
func TestCostsNearPCSTFast(t *testing.T) {
	for name, want := range map[string]float64{"b18": 226, "c10": 1115, "d05": 3303, "e20": 1364, "mc11": 11980} {
		if cost := solve(t, read(t, "steinlib/"+name+".stp"), solver.Auto).Cost; math.Abs(cost.Float64()/want-1) > 0.02 {
			t.Errorf("%s: cost %v, pcst_fast %v", name, cost, want)
		}
	}
}

func TestPublishedOptima(t *testing.T) {
	for name, want := range map[string]int64{"steinlib/b01.stp": 82, "steiner-forest/b01.stp": 80, "steinlib/b18.stp": 218} {
		p := read(t, name)
		s := solve(t, p, solver.Auto)
		lp := proved(t)(lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{}))
		opt := proved(t)(lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{}))
		if !opt.Equal(rat.Int(want)) || lp.Less(s.Dual) || opt.Less(lp) {
			t.Errorf("%s: dual %v, LP %v, optimum %v; published %d", name, s.Dual, lp, opt, want)
		}
	}
}
