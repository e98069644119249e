package safedual

import (
	"math"
	"math/rand/v2"
	"testing"

	"pdcover/rat"
)

// TestCertify loads one column up to its cost, or past it, and redoes the sums exactly.
func TestCertify(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		n := 1 + rng.IntN(200)
		spread := float64(trial % 3 * 30)
		raises, coefs, ranks := make([]Raise, n), make([]rat.Rat, n), make([]rat.Rat, n)
		var load, value float64
		for i := range raises {
			coefs[i], ranks[i] = rat.Frac(1+rng.Int64N(99), 7), rat.Frac(1+rng.Int64N(1e12), 3)
			y := math.Exp2(spread*(rng.Float64()-0.5)) * rng.Float64()
			raises[i] = Raise{System: i, Y: y, Rank: ranks[i].Float64()}
			load += y * coefs[i].Float64()
			value += y * raises[i].Rank
		}
		overload := []float64{0, 1e-12, 0.5}[rng.IntN(3)]
		cost, _ := rat.FromFloat(load / (1 + overload))

		var audit Audit
		audit.Column(load, cost.Float64())
		safe, dual := audit.Certify(raises, 2*n)
		var exactLoad, exactValue rat.Rat
		for _, r := range safe {
			exactLoad = exactLoad.Add(r.Y.Mul(coefs[r.System]))
			exactValue = exactValue.Add(r.Y.Mul(ranks[r.System]))
		}
		if cost.Less(exactLoad) || exactValue.Less(dual) {
			t.Fatalf("trial %d: load %v of %v; value %v, claimed %v", trial, exactLoad, cost, exactValue, dual)
		}
		if loss := 1 - dual.Float64()*(1+overload)/value; loss > 1e-10 {
			t.Fatalf("trial %d: lost %g of the value", trial, loss)
		}
	}
}

func TestNothingSafe(t *testing.T) {
	for _, column := range [][2]float64{{1, 0}, {math.NaN(), 1}} {
		var audit Audit
		audit.Column(column[0], column[1])
		if safe, dual := audit.Certify([]Raise{{Y: 1, Rank: 1}}, 2); len(safe) > 0 || !dual.IsZero() {
			t.Errorf("load and cost %v: got %v, %v", column, safe, dual)
		}
	}
}

func BenchmarkCertify(b *testing.B) {
	raises := make([]Raise, 1_000_000)
	for i := range raises {
		raises[i] = Raise{Step: i, Y: 1 / float64(i+3), Rank: float64(len(raises) - i)}
	}
	for b.Loop() {
		new(Audit).Certify(raises, len(raises))
	}
}
