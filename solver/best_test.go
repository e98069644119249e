package solver_test

import (
	"math"
	"testing"

	"pdcover/generators"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/setcover"
)

func TestBooleanFactorRoundsUp(t *testing.T) {
	// ln 2 = 0.693147180559…, ln 1.5 = 0.405465108108…, and e^(1/2) = 1.648721270700128….
	for delta, want := range map[string]string{
		"1": "2", "1.000000000000000000001": "2.000000001", "1.5": "2.810930217", "2": "3.386294362", "4": "5.386294362",
		"7/3": "3.719627695", "1.648721270700128": "3", "1.648721270700129": "3.000000001", "1e30": "1000000000000000000000000000001.386294362",
	} {
		d, _ := rat.Parse(delta)
		if w, _ := rat.Parse(want); !solver.BooleanFactor(d).Equal(w) {
			t.Errorf("f(%s) = %s, want %s", delta, solver.BooleanFactor(d).Decimal(45), want)
		}
	}
	for i := range int64(100) {
		delta := rat.Frac(101+i, 100)
		if excess := solver.BooleanFactor(delta).Float64() - 2 - 2*math.Log(delta.Float64()); excess < 0 || excess > 1e-9 {
			t.Errorf("f(%v) is off by %g", delta, excess)
		}
	}
}

func TestBestFactor(t *testing.T) {
	generated := func(family, params string) solver.Problem {
		p, err := generators.Generate(family, params, 1)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	listed := func(p solver.Problem) solver.Problem {
		v, _ := p.View()
		p, err := explicit.FromView(v)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	// The rows of tight-chain, filled up to a Boolean lattice. P5 holds and P4 does not,
	// which at this size goes unchecked. cost/dual exceeds f(2).
	const n = 12
	run := func(s solver.Set) (first int) {
		for first = n; s.Has(first - 1); {
			first--
		}
		return first
	}
	withoutP4 := &explicit.Oracle{Of: &solver.View{Cost: rat.Ints(1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2), Systems: []solver.System{solver.Boolean{
		Support: solver.FullSet(n),
		R:       func(s solver.Set) rat.Rat { return rat.Int(int64(101 * (n - run(s)))) },
		A:       func(s solver.Set, e int) rat.Rat { return rat.Int(int64(100 * min(2, max(1, e-run(s)+1)))) },
	}}}}
	for name, c := range map[string]struct {
		p      solver.Problem
		want   string
		source solver.Source
	}{
		"a Boolean lattice":   {generated("nested-boolean", "delta=2 n=6"), "3.386294362", solver.TheoremA},
		"with P4 unchecked":   {listed(generated("nested-boolean", "delta=2 n=12")), "3.386294362", solver.TheoremA},
		"without P4":          {withoutP4, "4", solver.Theorem1},
		"a chain":             {generated("tight-chain", "delta=2 n=6"), "4", solver.Theorem1},
		"b = 1":               {generated("linear-gap", "n=8"), "9", solver.Theorem1},
		"f(1) = 2":            {generated("tight-three", ""), "3", solver.Theorem1},
		"a product":           {generated("k-tight", "k=3"), "3", solver.Theorem2},
		"a large application": {generated("multicut-bushy", "n=300"), "2", solver.Table1},
		"a vertex cover":      {generated("vertex-cover", "n=2000"), "2", solver.TheoremD},
		"frequent members":    {generated("delta-tight", "delta=3 n=9"), "3", solver.Theorem1},
		"repeated members":    {&setcover.Problem{Cost: rat.Ints(1, 1, 1, 1), Sets: [][]int32{{0, 1, 2, 0, 0}, {0}, {1, 1}, {2}}, Elements: 3}, "2", solver.TheoremD},
	} {
		for _, cleanup := range []solver.CleanupMode{solver.CleanupDefault, solver.CleanupOn} {
			s, err := solver.Solve(c.p, solver.Options{Cleanup: cleanup})
			if err != nil {
				t.Fatal(err)
			}
			a := solver.Analyze(c.p, s, 0)
			if a.Best == nil || a.Best.Decimal(12) != c.want || a.BestSource != c.source || a.Bound.Less(*a.Best) || a.Best.Mul(s.Dual).Less(s.Cost) {
				t.Errorf("%s: %v by %s, bound %v, cost %v, dual %v; want %s by %s", name, a.Best, a.BestSource, a.Bound, s.Cost, s.Dual, c.want, c.source)
			}
		}
	}
	p := generated("cleanup-star", "")
	s, _ := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOff})
	if a := solver.Analyze(p, s, 0); a.Best != nil || a.BestSource != "" {
		t.Errorf("a product without its clean-up has the factor %v by %s", a.Best, a.BestSource)
	}
}
