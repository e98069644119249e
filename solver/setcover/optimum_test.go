package setcover_test

import (
	"fmt"
	"testing"

	"pdcover/internal/effort"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver/setcover"
)

func TestEveryWorkLimitGivesABracket(t *testing.T) {
	for seed := range uint64(24) {
		family := []string{"cover-sparse", "cover-equal", "cover-dense"}[seed%3]
		p := problemtest.Generate(t, family, "n=30", seed).(*setcover.Problem)
		if seed%4 == 0 {
			p.Cost = problemtest.Awkward(seed, len(p.Cost))
		}
		m, _ := p.Natural()
		problemtest.CheckBrackets(t, p, m)
	}
}

// The bound reaches the LP, also where it is solved on a core of the columns.
func TestBoundIsAtLeastTheLP(t *testing.T) {
	for _, c := range [][2]string{{"cover-sparse", "n=300"}, {"cover-sparse", "n=2000 ground=100"}, {"cover-equal", "n=200"}} {
		p := problemtest.Generate(t, c[0], c[1], 1)
		lp, err := lpbound.Natural(t.Context(), p, lpbound.Options{})
		if low, _ := problemtest.Bracket(t, p, effort.PerSecond/10); err != nil || lp.Status != lpbound.Optimal || low.Less(lp.Value.Ceil()) {
			t.Errorf("%v: the bound is %v, and the LP %v (%s); %v", c, low, lp.Value, lp.Status, err)
		}
	}
}

func TestPublishedOptima(t *testing.T) {
	for name, optimum := range map[string]int64{"orlib-rail/rail516.txt": 182, "pace2025-hs/bremen_subgraph_300.hgr": 84, "orlib-scp/scpb1.txt": 69} {
		if low, high := problemtest.Bracket(t, readFile(t, name), 5*effort.PerSecond); !low.Equal(high) || !high.Equal(rat.Int(optimum)) {
			t.Errorf("%s: the optimum lies in [%v, %v], want %d", name, low, high, optimum)
		}
	}
}

func BenchmarkOptimum(b *testing.B) {
	for _, family := range []string{"cover-sparse", "cover-dense", "vertex-cover"} {
		for _, n := range []int{16, 128, 10_000} {
			p := problemtest.Generate(b, family, fmt.Sprint("n=", n), 1)
			b.Run(fmt.Sprint(family, "/n=", n), func(b *testing.B) {
				for b.Loop() {
					problemtest.Bracket(b, p, effort.PerSecond)
				}
			})
		}
	}
}
