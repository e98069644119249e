package tree

import (
	"math/rand/v2"
	"testing"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/labels"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/reduce"
	"pdcover/solver/steiner/internal/steinertest"
)

const step = 1 << 10

func TestAgainstBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		g := steinertest.Random(seed, 12, 6, true)
		opt := steinertest.Optimum(g)
		r := Solve(t.Context(), g, Goal{Step: 1, Cutoff: opt + int64(seed%2)*(1+opt)})
		if r.Cost != opt || r.Bound != opt || seed%2 == 1 && (g.Total(r.Tree) != opt || !steinertest.Joins(g, r.Tree, g.Terminals)) {
			t.Fatalf("seed %d: %+v, want %d", seed, r, opt)
		}
	}
}

// cover returns a graph like those of set cover, on which the relaxation has a gap.
func cover(seed uint64) *network.Graph {
	const terminals, others = 12, 24
	rng := rand.New(rand.NewPCG(seed, 0))
	terminal := make([]bool, terminals+others)
	var ends [][2]int32
	var cost []int64
	for v := range int32(len(terminal)) {
		if terminal[v] = v < terminals; terminal[v] {
			continue
		}
		for _, u := range append(rng.Perm(terminals)[:4], int(v)%terminals, 0) {
			ends = append(ends, [2]int32{int32(u), v})
			cost = append(cost, step*(100+rng.Int64N(1+int64(seed%3)*5)))
		}
	}
	return network.New(ends, cost, terminal)
}

// Branch and bound alone agrees with the dynamic program.
func TestBranching(t *testing.T) {
	meter, split := effort.Of(t.Context()), 0
	for seed := range uint64(40) {
		g := cover(seed)
		in := reduce.New(meter, g)
		program, err := labels.New(meter, in.Graph, in.Terminals[0])
		if err != nil {
			t.Fatal(err)
		}
		s := newSearch(t.Context(), g, Goal{Step: step, Cutoff: network.MaxTotal})
		s.nested = true
		best, err := program.Run(meter, s.Cost-in.Offset)
		if err != nil {
			t.Fatal(err)
		}
		opt := in.Offset + in.Total(best)
		for s.open(t.Context()) {
			if s.branch(t.Context(), 0); s.Bound > opt {
				t.Fatalf("seed %d: bound %d, optimum %d", seed, s.Bound, opt)
			}
			if len(s.branches.waiting) > 0 {
				split++
			}
		}
		if s.Cost != opt || s.Bound != opt {
			t.Fatalf("seed %d: %+v, want %d", seed, s.Result, opt)
		}
	}
	if split < 10 {
		t.Errorf("only %d steps were below the root", split)
	}
}
