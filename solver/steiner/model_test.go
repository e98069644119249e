package steiner_test

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"pdcover/instance"
	"pdcover/internal/effort"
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

// The LP on the terminals has the value of the LP on the edges, and gives a point of that.
func TestTerminalLP(t *testing.T) {
	for seed := range uint64(240) {
		p := random(seed, 14, 26, 6)
		if seed%2 == 0 {
			p = family(t, seed/2, "n=50 terminals=12")
		}
		model, err := p.Natural()
		if infeasible(err) {
			continue
		}
		want := proved(t)(lpbound.Relax(t.Context(), model, lpbound.Options{}))
		r, err := lpbound.Truncated(t.Context(), p, nil, lpbound.Options{})
		got := proved(t)(r, err)
		if violated, err := model.Separate(t.Context(), r.X); err != nil || len(violated) > 0 || !got.Equal(want) || !p.Objective(r.X).Equal(want) {
			t.Fatalf("seed %d: %v at %v, which violates %v (%v); want %v", seed, got, r.X, violated, err, want)
		}
		ctx, cancel := effort.Limit(t.Context(), 1000<<(seed%10))
		r, err = lpbound.Truncated(ctx, p, nil, lpbound.Options{})
		if cancel(); err != nil || want.Less(r.Bound) {
			t.Fatalf("seed %d, stopped early: %v (%v), want at most %v", seed, r.Bound, err, want)
		}
	}
}

// The values are those of HiGHS on the complete graph of the terminals.
func TestTerminalLPOnFiles(t *testing.T) {
	for name, want := range map[string]rat.Rat{
		"steinlib/c10.stp": rat.Frac(1631, 2), "steinlib/d05.stp": rat.Frac(5245, 2), "pace2018/track3_instance001.gr": rat.Int(1571),
	} {
		if got := proved(t)(lpbound.Truncated(t.Context(), read(t, name), nil, lpbound.Options{})); !got.Equal(want) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

// family returns an instance of a random family: a tree for an even seed, else a forest.
func family(t testing.TB, seed uint64, params string) *steiner.Problem {
	name := "steiner-" + []string{"grid", "random", "geometric", "equal"}[seed/2%4]
	return problemtest.Generate(t, name, fmt.Sprintf("%s forest=%d", params, seed%2), seed).(*steiner.Problem)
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
