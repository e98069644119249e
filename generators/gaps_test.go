package generators_test

import (
	"fmt"
	"testing"

	"pdcover/generators"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

func TestIntegralityGaps(t *testing.T) {
	check := func(family, params string, opt int64, lp rat.Rat) {
		p, s, _ := runFamily(t, family, params, solver.Options{})
		got, err := lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{})
		if best := problemtest.Optimum(t, p); err != nil || got.Status != lpbound.Optimal || !got.Value.Equal(lp) || !best.Equal(rat.Int(opt)) {
			t.Errorf("%s %s: LP %+v (%v) and OPT %v, want %v and %d", family, params, got, err, best, lp, opt)
		}
	}
	for n := int64(3); n <= 6; n++ {
		params := fmt.Sprintf("n=%d", n)
		check("gap-knapsack", params, 2, rat.Frac(n, n-1))
		for _, family := range []string{"gap-vertex-cover", "gap-multicut", "gap-steiner"} {
			check(family, params, n-1, rat.Frac(n, 2))
		}
	}
	for q := int64(1); q <= 3; q++ {
		check("gap-cover", fmt.Sprintf("q=%d", q), q, rat.Int(2).Sub(rat.Frac(2, 1<<q)))
	}
}

func TestChvatalPaysTheHarmonicNumber(t *testing.T) {
	var harmonic rat.Rat
	for n := int64(1); n <= 40; n++ {
		harmonic = harmonic.Add(rat.Frac(1, n))
		p, err := generators.Generate("chvatal-tight", fmt.Sprintf("n=%d", n), 0)
		if err != nil {
			t.Fatal(err)
		}
		_, x, err := p.(solver.Baseliner).Baseline()
		if err != nil {
			t.Fatal(err)
		}
		cost, whole := p.Objective(x), p.Objective(append(make([]rat.Rat, n), rat.Int(1)))
		if !cost.Quo(whole).Equal(harmonic.Mul(rat.Frac(1000, 1001))) || whole.IsInt() != (n <= 22) {
			t.Errorf("n = %d: cost %v, and %v for the set of everything", n, cost, whole)
		}
	}
}
