package flowcover_test

import (
	"math/rand/v2"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver/flowcover"
)

// random returns an instance with at most n items and m edges, rich in ties and zeros.
// Its paths share edges in any order. Some have fractions, and some no solution. The
// numbers come from the pool, if there is one.
func random(seed uint64, n, m int, pool ...rat.Rat) *flowcover.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	most, denominators := []int64{1, 3, 6, 30}[seed%4], []int64{1, 1, 3}[seed%3]
	draw := func() rat.Rat {
		if len(pool) > 0 {
			return pool[rng.IntN(len(pool))]
		}
		return rat.Frac(rng.Int64N(most+1), 1+rng.Int64N(denominators))
	}
	m = 1 + rng.IntN(m)
	p := &flowcover.Problem{Demand: make([]rat.Rat, m)}
	for range 1 + rng.IntN(3) {
		var path []int32
		order, shuffled := rng.IntN(3), rng.Perm(m)
		for i := range m {
			if len(path) == 0 || rng.IntN(4) > 0 {
				path = append(path, int32([]int{i, m - 1 - i, shuffled[i]}[order]))
			}
		}
		p.Paths = append(p.Paths, path)
	}
	supply, longest := make([]rat.Rat, m), 1+rng.IntN(m)
	for range n - rng.IntN(n/2+1) {
		path := rng.IntN(len(p.Paths))
		from := rng.IntN(len(p.Paths[path]))
		to := min(from+rng.IntN(longest), len(p.Paths[path])-1)
		p.Items = append(p.Items, flowcover.Item{Path: int32(path), From: int32(from), To: int32(to)})
		p.Cost, p.Weight = append(p.Cost, draw()), append(p.Weight, draw())
		for _, edge := range p.Paths[path][from : to+1] {
			supply[edge] = supply[edge].Add(p.Weight[len(p.Weight)-1])
		}
	}
	common := draw().Add(draw())
	for edge, all := range supply {
		if p.Demand[edge] = all.Mul(rat.Frac(rng.Int64N(7), 6)).Floor(); seed%5 < 2 {
			p.Demand[edge] = rat.Min(all, common)
		}
	}
	if seed%29 == 0 {
		p.Demand[0] = draw()
	}
	return p
}

func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(2500) {
		problemtest.Check(t, random(seed, 7, 5))
	}
}
