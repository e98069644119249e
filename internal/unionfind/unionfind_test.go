package unionfind

import (
	"math/rand/v2"
	"testing"
)

func TestAgainstRelabelling(t *testing.T) {
	const n = 30
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		sets := New(n)
		var label [n]int
		for v := range label {
			label[v] = v
		}
		for range n {
			u, v := rng.Int32N(n), rng.Int32N(n)
			from, to := label[u], label[v]
			if root, absorbed := sets.Union(u, v); (root == absorbed) != (from == to) || sets.Find(absorbed) != root {
				t.Fatalf("seed %d: Union(%d, %d) = %d, %d", seed, u, v, root, absorbed)
			}
			size := 0
			for w := range int32(n) {
				if label[w] == from || label[w] == to {
					label[w] = to
					size++
				}
				if sets.Same(u, w) != (label[w] == to) {
					t.Fatalf("seed %d: Same(%d, %d) is wrong", seed, u, w)
				}
			}
			if sets.Size(u) != size {
				t.Fatalf("seed %d: Size = %d, want %d", seed, sets.Size(u), size)
			}
		}
	}
}
