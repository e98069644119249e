package ledger

import (
	"math"
	"math/rand/v2"
	"testing"

	"pdcover/rat"
	"pdcover/solver/internal/number"
)

// TestCertify loads one column up to its cost, or past it, and redoes the sums exactly.
func TestCertify(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		n := 1 + rng.IntN(200)
		spread := float64(trial % 3 * 30)
		var l Ledger[number.Float]
		coefs, ranks := make([]rat.Rat, n), make([]rat.Rat, n)
		var load, value float64
		for i := range n {
			coefs[i], ranks[i] = rat.Frac(1+rng.Int64N(99), 7), rat.Frac(1+rng.Int64N(1e12), 3)
			y := math.Exp2(spread*(rng.Float64()-0.5)) * rng.Float64()
			l.Raise(i, 0, number.Float(y), number.From[number.Float](ranks[i]))
			load += y * coefs[i].Float64()
			value += y * ranks[i].Float64()
		}
		overload := []float64{0, 1e-12, 0.5}[rng.IntN(3)]
		cost, _ := rat.FromFloat(load / (1 + overload))

		l.Column(load, cost.Float64())
		safe, dual := certify(&l, 2*n)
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
		var l Ledger[number.Float]
		l.Raise(0, 0, 1, 1)
		l.Column(column[0], column[1])
		if safe, dual := certify(&l, 2); len(safe) > 0 || !dual.IsZero() {
			t.Errorf("load and cost %v: got %v, %v", column, safe, dual)
		}
	}
}

func BenchmarkCertify(b *testing.B) {
	const n = 1_000_000
	var l Ledger[number.Float]
	for i := range n {
		l.Raise(0, i, 1/number.Float(i+3), number.Float(n-i))
	}
	for b.Loop() {
		certify(&l, n)
	}
}
