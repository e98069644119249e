package solver_test

import (
	"fmt"
	"testing"

	"pdcover/generators"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/solver"
)

// On random systems: feasibility, dual ≤ LP ≤ OPT ≤ cost ≤ bound·dual, OPT against
// brute force, and one engine against the other.
func TestRandomSystems(t *testing.T) {
	embedded, err := lpbound.Open("embedded")
	if err != nil {
		t.Fatal(err)
	}
	for _, family := range []string{"system-random", "product-random"} {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			seen := map[string]int{}
			for seed := range uint64(600) {
				p, err := generators.Generate(family, fmt.Sprintf("n=%d delta=%d", 1+seed%5, 1+seed/5%3), seed)
				if err != nil {
					t.Fatal(err)
				}
				problemtest.Check(t, p)
				problemtest.CheckModels(t, p)
				s, a := solved(t, p)
				// The default engine is lp_solve wherever that is installed.
				first, err1 := lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{})
				second, err2 := lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{Engine: embedded})
				opt, err3 := lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{})
				if err1 != nil || err2 != nil || err3 != nil || !first.Value.Equal(second.Value) || !opt.Value.Equal(problemtest.Optimum(t, p)) {
					t.Fatalf("seed %d: LP %+v (%v) and %+v (%v), OPT %+v (%v)", seed, first, err1, second, err2, opt, err3)
				}
				v, _ := p.View()
				rows, _ := solver.Rows(v.Systems[0], 0)
				seen[fmt.Sprintf("b=%d a=%d Boolean=%v", a.Params.B, a.Params.A, len(rows) == 1<<v.Systems[0].Top().Len())]++
			}
			if len(seen) != 8 {
				t.Errorf("not every kind of system came up: %v", seen)
			}
		})
	}
}
