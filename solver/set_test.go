package solver_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/solver"
)

func TestSetAgreesWithMaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() (solver.Set, map[int]bool) {
		m, width := map[int]bool{}, []int{5, 66, 200}[rng.IntN(3)]
		for range rng.IntN(8) {
			m[width-1-rng.IntN(min(width, 12))] = true
		}
		return solver.SetOf(slices.Collect(maps.Keys(m))...), m
	}
	for range 2000 {
		s, inS := draw()
		u, inU := draw()
		e := rng.IntN(200)
		for name, c := range map[string]struct {
			got  solver.Set
			want func(int) bool
		}{
			"union":     {s.Union(u), func(i int) bool { return inS[i] || inU[i] }},
			"intersect": {s.Intersect(u), func(i int) bool { return inS[i] && inU[i] }},
			"minus":     {s.Minus(u), func(i int) bool { return inS[i] && !inU[i] }},
			"with":      {s.With(e), func(i int) bool { return inS[i] || i == e }},
			"without":   {s.Without(e), func(i int) bool { return inS[i] && i != e }},
			"full":      {solver.FullSet(e), func(i int) bool { return i < e }},
		} {
			var want []int
			for i := range 210 {
				if c.want(i) {
					want = append(want, i)
				}
				if c.got.Has(i) != c.want(i) {
					t.Fatalf("%s of %v, %v, %d: Has(%d) is wrong", name, s, u, e, i)
				}
			}
			if c.got != solver.SetOf(want...) || c.got.Len() != len(want) || !slices.Equal(slices.Collect(c.got.All()), want) {
				t.Fatalf("%s of %v, %v, %d = %v, want %v", name, s, u, e, c.got, want)
			}
		}
		if s.SubsetOf(u) != (s.Minus(u).Len() == 0) {
			t.Fatalf("SubsetOf(%v, %v) is wrong", s, u)
		}
	}
}
