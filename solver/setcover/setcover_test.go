package setcover_test

import (
	"math/rand/v2"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver/setcover"
)

// randomProblem is rich in ties, zero costs, empty sets and repeats. It may have no cover.
func randomProblem(seed uint64, mostSets int) *setcover.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	n, mostCost := 1+rng.IntN(mostSets), 2+rng.Int64N(8)
	p := &setcover.Problem{Cost: make([]rat.Rat, n), Sets: make([][]int32, n), Elements: 1 + rng.IntN(mostSets+2)}
	for j := range n {
		p.Cost[j] = rat.Frac(rng.Int64N(mostCost), 1+rng.Int64N(8)/7)
		for range rng.IntN(5) {
			p.Sets[j] = append(p.Sets[j], int32(rng.IntN(p.Elements)))
		}
	}
	for i := int32(0); int(i) < p.Elements && seed%20 != 0; i++ {
		j := rng.IntN(n)
		p.Sets[j] = append(p.Sets[j], i)
	}
	return p
}

func TestSmallInstances(t *testing.T) {
	for seed := range uint64(3000) {
		problemtest.Check(t, randomProblem(seed, 7))
	}
}
