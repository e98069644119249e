package order

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/rat"
)

func TestSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	huge, _ := rat.Parse("1e400")
	for name, draw := range map[string]func() rat.Rat{
		"equal":       func() rat.Rat { return rat.Int(7) },
		"fractions":   func() rat.Rat { return rat.Frac(rng.Int64N(50), 1+rng.Int64N(50)) },
		"round alike": func() rat.Rat { return rat.Int(1<<60 + rng.Int64N(2000)) },
		"overflow":    func() rat.Rat { return huge.Mul(rat.Int(rng.Int64N(9))) },
		"underflow":   func() rat.Rat { return rat.Int(rng.Int64N(9)).Quo(huge) },
	} {
		for _, n := range []int{0, 1, minRadix - 1, 3000} {
			keys, got := make([]rat.Rat, n), make([]int32, n)
			for i := range keys {
				keys[i], got[i] = draw(), int32(i)
			}
			want := slices.Clone(got)
			slices.SortStableFunc(want, func(i, j int32) int { return keys[i].Cmp(keys[j]) })
			if Sort(got, keys); !slices.Equal(got, want) {
				t.Errorf("%s, n = %d: the order differs from a stable sort's", name, n)
			}
		}
	}
}
