package polymatroid_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver/polymatroid"
)

// Unused elements change no optimum, but with enough of them the LP over shares takes the
// place of the LP over sets, which other tests compare with brute force.
func TestSharesAgreeWithSets(t *testing.T) {
	const n, unused = 12, 40
	for seed := range uint64(120) {
		rng, denominator := rand.New(rand.NewPCG(seed, 9)), int64(1+seed%2*2)
		small := new(polymatroid.Problem)
		for range n {
			small.Cost = append(small.Cost, rat.Int([]int64{0, 1, 1, 2, 3, 7, 1e18}[rng.IntN(7)]))
		}
		for range 1 + rng.IntN(4) {
			small.Ranks = append(small.Ranks, randomTerms(rng, n, 8, denominator))
		}
		padded := &polymatroid.Problem{Cost: slices.Concat(small.Cost, make([]rat.Rat, unused)), Ranks: small.Ranks}
		values := func(p *polymatroid.Problem) (values []rat.Rat) {
			add := func(r lpbound.Result, err error) {
				if values = append(values, r.Value); err != nil || r.Status != lpbound.Optimal {
					t.Fatalf("seed %d: %+v, %v", seed, r, err)
				}
			}
			add(lpbound.Natural(t.Context(), p, lpbound.Options{}))
			add(lpbound.Truncated(t.Context(), p, nil, lpbound.Options{}))
			add(lpbound.Optimum(t.Context(), p, nil, lpbound.Options{}))
			return values
		}
		if got, want := values(padded), values(small); !slices.EqualFunc(got, want, rat.Rat.Equal) {
			t.Errorf("seed %d: the LPs and OPT are %v over shares and %v over sets", seed, got, want)
		}
	}
}

func TestRoundMendsAnyPointAndKeepsASolution(t *testing.T) {
	const n = 20
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 10))
		p, point := new(polymatroid.Problem), make([]float64, n)
		for e := range point {
			p.Cost, point[e] = append(p.Cost, rat.Int(rng.Int64N(5))), 2*rng.Float64()
		}
		for range 1 + rng.IntN(3) {
			p.Ranks = append(p.Ranks, randomTerms(rng, n, 25, int64(1+seed%3)))
		}
		x := p.Round(t.Context(), point)
		if err := p.Feasible(x); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for e, v := range x {
			point[e] = v.Float64()
		}
		if again := p.Round(t.Context(), point); !slices.EqualFunc(again, x, rat.Rat.Equal) {
			t.Errorf("seed %d: the solution %v became %v", seed, x, again)
		}
	}
}
