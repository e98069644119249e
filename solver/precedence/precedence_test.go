package precedence_test

import (
	"math/rand/v2"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver/precedence"
)

// randomProblem is rich in ties, zeros and repeated arcs, and is not numbered in
// topological order. It may have no solution.
func randomProblem(seed uint64, most int) *precedence.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	n := 1 + rng.IntN(most)
	numbers := func(below int64) []rat.Rat {
		out := make([]rat.Rat, n)
		for e := range out {
			out[e] = rat.Frac(rng.Int64N(below), 1+rng.Int64N(8)/7)
		}
		return out
	}
	p := &precedence.Problem{Cost: numbers(2 + rng.Int64N(6))}
	for range 1 + rng.IntN(3) {
		weights := numbers(2 + rng.Int64N(8))
		p.Weights, p.Demands = append(p.Weights, weights), append(p.Demands, rat.Sum(weights).Mul(rat.Frac(rng.Int64N(42), 40)).Floor())
	}
	label := rng.Perm(n)
	for range rng.IntN(2 * n) {
		if u, v := rng.IntN(n), rng.IntN(n); u != v {
			p.Arcs = append(p.Arcs, [2]int32{int32(label[min(u, v)]), int32(label[max(u, v)])})
		}
	}
	return p
}

func TestSmallInstances(t *testing.T) {
	for seed := range uint64(3000) {
		problemtest.Check(t, randomProblem(seed, 7))
	}
}
