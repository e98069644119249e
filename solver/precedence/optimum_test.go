package precedence_test

import (
	"fmt"
	"testing"

	"pdcover/internal/effort"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver/precedence"
)

func TestEveryWorkLimitGivesABracket(t *testing.T) {
	for seed := range uint64(48) {
		params := fmt.Sprintf("n=30 w=%d demands=%d", 2+3*(seed%4), 1+seed%3)
		p := problemtest.Generate(t, "precedence-layered", params, seed).(*precedence.Problem)
		switch seed % 7 {
		case 0:
			p.Cost = problemtest.Awkward(seed, len(p.Cost))
		case 1:
			p.Weights[0] = problemtest.Awkward(seed, len(p.Cost))
			p.Demands[0] = rat.Sum(p.Weights[0][:12])
		}
		m, _ := p.Natural()
		problemtest.CheckBrackets(t, p, m)
	}
}

// With one demand, the first bound that the search reports is the textbook LP or more.
func TestFirstBoundIsTheLP(t *testing.T) {
	for seed := range uint64(30) {
		p := problemtest.Generate(t, "precedence-layered", fmt.Sprint("n=60 w=", 1+seed), seed).(*precedence.Problem)
		lp, err := lpbound.Natural(t.Context(), p, lpbound.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var first rat.Rat
		ctx := effort.Watch(t.Context(), func(low, _ rat.Rat) {
			if first.IsZero() {
				first = low
			}
		})
		if _, err := p.Optimum(ctx, nil); err != nil || !first.Equal(lp.Value.Ceil()) {
			t.Errorf("seed %d: the first bound is %v, and the LP %v; %v", seed, first, lp.Value, err)
		}
	}
}

func TestLargeOrdersAreProved(t *testing.T) {
	for _, w := range []int{1, 100, 10_000} {
		p := problemtest.Generate(t, "precedence-layered", fmt.Sprint("n=10000 w=", w), 1)
		if low, high := problemtest.Bracket(t, p, effort.PerSecond); !low.Equal(high) {
			t.Errorf("width %d: the optimum lies in [%v, %v]", w, low, high)
		}
	}
}

func BenchmarkOptimum(b *testing.B) {
	for _, params := range []string{"n=16", "n=128 demands=3", "n=1e4 w=100", "n=1e5 w=300"} {
		p := problemtest.Generate(b, "precedence-layered", params, 1)
		b.Run(params, func(b *testing.B) {
			for b.Loop() {
				problemtest.Bracket(b, p, effort.PerSecond)
			}
		})
	}
}
