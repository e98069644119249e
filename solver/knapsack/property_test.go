package knapsack_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver/knapsack"
)

// awkward holds numbers on which floating point or machine integers go wrong.
var awkward = numbers("0", "1", "1e-9", "1e12", "1e8", "0.1", "0.7", "0.8", "1/3",
	"9007199254740992", "9007199254740993", "9223372036854775807", "1e400")

func numbers(texts ...string) []rat.Rat {
	out := make([]rat.Rat, len(texts))
	for i, text := range texts {
		if err := out[i].UnmarshalText([]byte(text)); err != nil {
			panic(err)
		}
	}
	return out
}

// small returns an instance with at most size copies in all, rich in ties and zeros.
// Some have fractions, copies or marginals, and some no solution. Its numbers come
// from the pool, if there is one.
func small(seed uint64, size int, pool ...rat.Rat) *knapsack.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	most, denominators := []int64{2, 4, 7, 30}[seed%4], []int64{1, 1, 3}[seed%3]
	draw := func(n int) []rat.Rat {
		out := make([]rat.Rat, n)
		for i := range out {
			if out[i] = rat.Frac(rng.Int64N(most+1), 1+rng.Int64N(denominators)); len(pool) > 0 {
				out[i] = pool[rng.IntN(len(pool))]
			}
		}
		return out
	}
	p := &knapsack.Problem{}
	withCopies, withMarginals := rng.IntN(3) == 0, rng.IntN(3) == 0
	var total rat.Rat
	for left := rng.IntN(size + 1); left > 0; {
		m, copies := knapsack.Marginals{Cost: draw(1), Weight: draw(1)}, 1
		p.Cost, p.Weight = append(p.Cost, m.Cost[0]), append(p.Weight, m.Weight[0])
		if withCopies {
			copies = rng.IntN(min(left, 4) + 1)
			p.Copies = append(p.Copies, rat.Int(int64(copies)))
		}
		weight := m.Weight[0].Mul(rat.Int(int64(copies)))
		if withMarginals && rng.IntN(2) == 0 {
			copies = rng.IntN(min(left, 3) + 1)
			m = knapsack.Marginals{Cost: draw(copies), Weight: draw(copies)}
			slices.SortFunc(m.Cost, rat.Rat.Cmp)
			slices.SortFunc(m.Weight, func(u, v rat.Rat) int { return v.Cmp(u) })
			if p.Marginals == nil {
				p.Marginals = map[int]knapsack.Marginals{}
			}
			p.Marginals[len(p.Cost)-1], weight = m, rat.Sum(m.Weight)
		}
		total, left = total.Add(weight), left-max(copies, 1)
	}
	if p.Demand = total.Mul(rat.Frac(rng.Int64N(14), 12)); seed%5 != 0 {
		p.Demand = p.Demand.Floor()
	}
	return p
}

func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(3000) {
		problemtest.Check(t, small(seed, 6))
	}
}
