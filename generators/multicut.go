package generators

import (
	"cmp"
	"math/bits"
	"math/rand/v2"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/multicut"
)

var multicutParams = []Param{edgeCount, intParam("pairs", 0, 0, maxElements, "pairs; 0 is as many as edges")}

var multicutFamilies = []Family{
	{
		Name: "multicut-deep", Application: "tree-multicut", Origin: Random,
		Summary: "a tree of depth about 2n/5, with pairs at all distances",
		Params:  multicutParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			const reach = 4 // a parent is among this many vertices before its child
			return withPairs(a, rng, func(v int) int { return v - 1 - rng.IntN(min(v, reach)) }), nil
		},
	},
	{
		Name: "multicut-bushy", Application: "tree-multicut", Origin: Random,
		Summary: "a tree with 4 children to an inner vertex on average, with pairs at all distances",
		Params:  multicutParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			const children = 4
			parent := 0
			return withPairs(a, rng, func(v int) int {
				if v > 1 && rng.IntN(children) == 0 {
					parent++
				}
				return parent
			}), nil
		},
	},
	{
		Name: "multicut-path", Application: "tree-multicut", Origin: Stress,
		Summary: "a path rooted in the middle, whose pairs all cross the root and stop a few at a time",
		Params:  multicutParams,
		build:   multicutPath,
	},
	{
		Name: "multicut-star", Application: "tree-multicut", Origin: Stress,
		Summary: "a star with random pairs, which is vertex cover",
		Params:  multicutParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			return withPairs(a, rng, func(int) int { return 0 }), nil
		},
	},
	{
		Name: "tight-multicut", Application: "tree-multicut", Origin: Tight,
		Summary: "three edges and three pairs; cost/OPT near 2",
		Params:  []Param{intParam("big", 100, 1, maxBig, "the cost of the two lower edges")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			return &multicut.Problem{
				Cost:  []rat.Rat{rat.Int(1), a["big"], a["big"]},
				Edges: [][2]int{{0, 1}, {1, 2}, {1, 3}},
				Pairs: [][2]int{{2, 3}, {0, 2}, {0, 3}},
			}, nil
		},
	},
}

// withPairs returns a tree with random costs and pairs. The numbers of a pair's
// vertices differ by at most a random power of two, so that short paths are as
// common as long ones.
func withPairs(a args, rng *rand.Rand, parent func(v int) int) *multicut.Problem {
	n := a.int("n")
	p := &multicut.Problem{Edges: treeEdges(n, parent), Cost: uniform(rng, n, 1, maxEdgeCost)}
	p.Pairs = make([][2]int, cmp.Or(a.int("pairs"), n))
	for i := range p.Pairs {
		gap := 1 + rng.IntN(min(n, 4<<rng.IntN(bits.Len(uint(n)))))
		s := rng.IntN(n + 1 - gap)
		p.Pairs[i] = [2]int{s, s + gap}
	}
	return p
}

// multicutPath has costs that grow with the square of the distance from the
// nearer end, faster than the number of paths, so the cuts move inwards.
func multicutPath(a args, rng *rand.Rand) (solver.Problem, error) {
	n := a.int("n")
	p := &multicut.Problem{Edges: pathEdges(n), Root: n / 2, Cost: make([]rat.Rat, n)}
	for e := range p.Cost {
		inward := int64(min(e+1, n-e))
		p.Cost[e] = rat.Int(inward*inward + rng.Int64N(inward))
	}
	p.Pairs = make([][2]int, cmp.Or(a.int("pairs"), n))
	for i := range p.Pairs {
		p.Pairs[i] = [2]int{rng.IntN(p.Root + 1), p.Root + 1 + rng.IntN(n-p.Root)}
	}
	return p, nil
}
