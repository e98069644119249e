package reduce

import (
	"testing"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/steinertest"
)

// optimum solves an instance by brute force, and checks the tree that it gives the original.
func optimum(t *testing.T, g *network.Graph, in *Instance) int64 {
	t.Helper()
	if in == nil {
		return network.Far
	}
	var best []int32
	steinertest.Trees(in.Graph, func(tree []int32) {
		if best == nil || in.Total(tree) < in.Total(best) {
			best = tree
		}
	})
	cost, lifted := in.Offset+in.Total(best), in.Lift(best)
	if !steinertest.Joins(g, lifted, g.Terminals) || g.Total(g.Span(lifted)) > cost {
		t.Fatalf("the tree %v of cost %d becomes %v in %+v", best, cost, lifted, g)
	}
	return cost
}

func TestEachTestKeepsTheOptimum(t *testing.T) {
	meter := effort.Of(t.Context())
	tests := map[string]func(*Instance, effort.Meter) (*Instance, error){
		"exclude": (*Instance).exclude,
		"include": (*Instance).include,
		"all":     func(in *Instance, meter effort.Meter) (*Instance, error) { return in.Shrink(meter), nil },
	}
	gains := map[string]int{}
	for seed := range uint64(3000) {
		g := steinertest.Random(seed, 7, 6, seed%2 == 0)
		want, in := steinertest.Optimum(g), New(meter, g)
		if got := optimum(t, g, in); got != want {
			t.Fatalf("seed %d: the degree tests give %d, want %d", seed, got, want)
		}
		if in.Solved() {
			continue
		}
		for name, test := range tests {
			smaller, err := test(in, meter)
			if got := optimum(t, g, smaller); err != nil || got != want {
				t.Fatalf("seed %d: %s gives %d (%v), want %d", seed, name, got, err, want)
			}
			if smaller.Size() < in.Size() {
				gains[name]++
			}
		}
		for v := range int32(in.Len()) {
			if !in.Terminal[v] {
				with, without := in.Branch(meter, v)
				if got := min(optimum(t, g, with), optimum(t, g, without)); got != want {
					t.Fatalf("seed %d: the branches give %d, want %d", seed, got, want)
				}
				break
			}
		}
	}
	for name := range tests {
		if gains[name] < 300 {
			t.Errorf("%s shrank only %d instances", name, gains[name])
		}
	}
}
