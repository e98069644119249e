package problemtest

import (
	"math/rand/v2"
	"strings"
	"testing"

	"pdcover/generators"
	"pdcover/rat"
	"pdcover/solver"
)

// Generate builds an instance of a family, or fails the test.
func Generate(t T, family, params string, seed uint64) solver.Problem {
	t.Helper()
	p, err := generators.Generate(family, params, seed)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return p
}

// Solve returns the greedy's checked answer, or fails the test.
func Solve(t T, p solver.Problem, o solver.Options) *solver.Solution {
	t.Helper()
	s, err := solver.Solve(p, o)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return s
}

// Awkward returns n seeded numbers of the kinds that float64 and int64 get wrong.
func Awkward(seed uint64, n int) []rat.Rat {
	kinds := []rat.Rat{
		{}, rat.Int(1), rat.Frac(1, 10), rat.Frac(7, 10), rat.Frac(8, 10), rat.Frac(1, 3),
		rat.Frac(1, 1e9), rat.Int(1e8), rat.Int(1e12), rat.Int(1 << 53), rat.Int(1<<53 + 1),
		rat.Int(1<<63 - 1), rat.Int(1 << 62).Mul(rat.Int(5)),
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	out := make([]rat.Rat, n)
	for i := range out {
		out[i] = kinds[rng.IntN(len(kinds))]
	}
	return out
}

// Benchmark times the greedy, clean-up and check at 10⁵ and 10⁶ elements. Each
// case is the name of a family, which parameters may follow.
func Benchmark(b *testing.B, cases ...string) {
	for _, c := range cases {
		family, params, _ := strings.Cut(c, " ")
		for _, size := range []string{"n=1e5", "n=1e6"} {
			b.Run(c+"/"+size, func(b *testing.B) {
				p := Generate(b, family, params+" "+size, 1)
				b.ReportAllocs()
				for b.Loop() {
					Solve(b, p, solver.Options{Cleanup: solver.CleanupOn})
				}
			})
		}
	}
}
