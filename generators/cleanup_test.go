package generators_test

import (
	"math"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

func TestFamiliesThatSurviveTheCleanup(t *testing.T) {
	geometric := func(delta float64) float64 { return 2 * delta * math.Log(delta) / (delta - 1) }
	for _, c := range []struct {
		family, delta, n string
		limit, share     float64
	}{
		{"tight-chain-cleanup", "1", "30", 2, 0.99},
		{"tight-chain-cleanup", "3/2", "30", 2, 0.99},
		{"tight-chain-cleanup", "4", "30", 2.2273, 0.99},
		{"tight-chain-cleanup", "8", "30", 2.6107, 0.99},
		{"geometric-boolean", "1", "3", 2, 0.99},
		{"geometric-boolean", "3/2", "5", geometric(1.5), 0.99},
		{"geometric-boolean", "2", "5", geometric(2), 0.98},
		{"geometric-boolean", "16", "2", 4 * 16.0 / 17, 0.99},
	} {
		p, s, a := runFamily(t, c.family, "delta="+c.delta+" n="+c.n, solver.Options{Cleanup: solver.CleanupOn})
		share := s.Cost.Quo(s.Dual).Float64() / c.limit
		if a.Params.Delta.String() != c.delta || a.Params.B != 2 || a.Params.A != 0 || share < c.share || share > 1 {
			t.Errorf("%+v: %+v, and cost/dual is %g of the limit", c, a.Params, share)
		}
		// Copies of the last element are a solution at the cost of the dual.
		x := make([]rat.Rat, p.Size())
		x[len(x)-1] = rat.Int(1)
		x[len(x)-1] = s.Dual.Quo(p.Objective(x))
		if err := p.Feasible(x); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
