package narrow_test

import (
	"testing"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/narrow"
	"pdcover/solver/steiner/internal/steinertest"
)

func TestAgainstBruteForce(t *testing.T) {
	meter := effort.Of(t.Context())
	for seed := range uint64(1500) {
		g := steinertest.Random(seed, 7, 6, false)
		opt := steinertest.Optimum(g)
		target := []int64{opt - 1, opt, 2 * opt}[seed%3]
		tree, err := narrow.NewOrder(meter, g).Solve(meter, target)
		if err != nil || (tree == nil) != (target < opt) || tree != nil && (g.Total(tree) != opt || !steinertest.Joins(g, tree, g.Terminals)) {
			t.Fatalf("seed %d, target %d: %v of cost %d (%v), optimum %d", seed, target, tree, g.Total(tree), err, opt)
		}
	}
}
