package fixed

import (
	"math/rand/v2"
	"testing"

	"pdcover/rat"
)

func TestScaleRoundsDown(t *testing.T) {
	exactScales := 0
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		cost := make([]rat.Rat, 1+rng.IntN(5))
		for e := range cost {
			draw := func() rat.Rat {
				return rat.Frac(rng.Int64N(2<<rng.IntN(62)), 1+rng.Int64N(1<<rng.IntN(1+int(seed%62))))
			}
			if cost[e] = draw(); seed%5 == 0 {
				cost[e] = cost[e].Mul(draw())
			}
		}
		s := newScale(cost, Total.of(cost))
		exact, total := true, Int(0)
		for e, c := range cost {
			if c.Less(s.value(s.cost[e])) || !c.Less(s.value(s.cost[e]+1)) {
				t.Fatalf("seed %d: %v became %v", seed, c, s.value(s.cost[e]))
			}
			exact, total = exact && c.Equal(s.value(s.cost[e])), total+s.cost[e]
		}
		if exact != s.exact || total > 1<<spanBits+1<<10 || total < 1<<(spanBits-2) && rat.Sum(cost).Sign() > 0 {
			t.Fatalf("seed %d: Exact = %v, want %v; %d units in all", seed, s.exact, exact, total)
		}
		if exact {
			exactScales++
		}
	}
	if exactScales < 100 || exactScales > 1900 {
		t.Errorf("%d of 2000 scales were exact", exactScales)
	}
}
