package labels_test

import (
	"testing"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/labels"
	"pdcover/solver/steiner/internal/steinertest"
)

// The program is stopped and resumed all the time, with a target at, below or far above the optimum.
func TestAgainstBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		g := steinertest.Random(seed, 10, 6, false)
		opt := steinertest.Optimum(g)
		target := []int64{opt - 1, opt, 2 * opt}[seed%3]
		p, err := labels.New(effort.Of(t.Context()), g, g.Terminals[int(seed)%len(g.Terminals)])
		if err != nil {
			t.Fatal(err)
		}
		var tree []int32
		for stopped := true; stopped; {
			ctx, cancel := effort.Limit(t.Context(), 2000)
			tree, err = p.Run(effort.Of(ctx), target)
			stopped = err != nil && ctx.Err() != nil
			cancel()
		}
		if err != nil || (tree == nil) != (target < opt) || tree != nil && (g.Total(tree) != opt || !steinertest.Joins(g, tree, g.Terminals)) {
			t.Fatalf("seed %d, target %d: %v of cost %d (%v), optimum %d", seed, target, tree, g.Total(tree), err, opt)
		}
	}
}
