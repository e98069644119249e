package polymatroid_test

import (
	"math/rand/v2"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
)

// randomTerms has zero values, repeated members and, with a denominator, fractions.
func randomTerms(rng *rand.Rand, n, count int, denominator int64) polymatroid.Terms {
	terms := make(polymatroid.Terms, count)
	for i := range terms {
		for range 1 + rng.IntN(4) {
			terms[i].Set = append(terms[i].Set, int32(rng.IntN(n)))
		}
		terms[i].Value = rat.Frac(rng.Int64N(4), denominator)
	}
	return terms
}

func randomCosts(rng *rand.Rand, n int) []rat.Rat {
	cost, most := make([]rat.Rat, n), 2+rng.Int64N(6)
	for e := range cost {
		cost[e] = rat.Frac(rng.Int64N(most), 1+rng.Int64N(8)/7)
	}
	return cost
}

// randomProblem is rich in ties and zero costs. Some ranks are oracles: terms in
// disguise, or convex functions of a set's size that start below 0.
func randomProblem(seed uint64, most int) *polymatroid.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	n, denominator := 1+rng.IntN(most), []int64{1, 1, 2, 5}[rng.IntN(4)]
	p := &polymatroid.Problem{Cost: randomCosts(rng, n)}
	for range 1 + rng.IntN(3) {
		terms := randomTerms(rng, n, rng.IntN(n+2), denominator)
		switch offset := rng.Int64N(3); rng.IntN(12) {
		case 0:
			p.Ranks = append(p.Ranks, polymatroid.RankFunc(terms.Value))
		case 1:
			p.Ranks = append(p.Ranks, polymatroid.IntFunc(func(s solver.Set) int64 { return int64(s.Len()*s.Len()/4) - offset }))
		default:
			p.Ranks = append(p.Ranks, terms)
		}
	}
	return p
}

func TestSmallInstances(t *testing.T) {
	for seed := range uint64(3000) {
		problemtest.Check(t, randomProblem(seed, 5))
	}
}
