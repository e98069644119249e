package generators

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

// gapFamilies have unit costs and a large integrality gap OPT/LP of the truncation.
// No algorithm can prove a smaller factor than that gap against the same LP.
var gapFamilies = []Family{
	{
		Name: "gap-knapsack", Application: "knapsack-cover", Origin: Gap,
		Summary: "n items of weight n−1 and the demand n: OPT/LP tends to 2",
		Params:  []Param{intParam("n", 10, 2, maxElements, "items")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			n := a.int("n")
			return &knapsack.Problem{Cost: ones(n), Weight: slices.Repeat(rat.Ints(int64(n-1)), n), Demand: a["n"]}, nil
		},
	},
	{
		Name: "gap-vertex-cover", Application: "set-cover", Origin: Gap,
		Summary: "vertex cover of the complete graph: OPT/LP tends to 2",
		Params:  []Param{intParam("n", 10, 2, maxPaired, "vertices")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			return setcover.VertexCover(ones(a.int("n")), allPairs[int32](0, a.int("n")))
		},
	},
	{
		Name: "gap-cover", Application: "set-cover", Origin: Gap,
		Summary: "the non-zero vectors of GF(2)^q, where v covers u if u·v = 1: OPT/LP is above q/2",
		Params:  []Param{intParam("q", 4, 1, 12, "the dimension")},
		build:   gapCover,
	},
	{
		Name: "gap-steiner", Application: "steiner-forest", Origin: Gap,
		Summary: "a cycle of n terminals: OPT/LP tends to 2",
		Params:  []Param{intParam("n", 10, 3, maxElements, "terminals")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			n := a.int("n")
			return &steiner.Problem{Cost: ones(n), Edges: append(pathEdges(n-1), [2]int{n - 1, 0}), Pairs: starEdges(n - 1)}, nil
		},
	},
	{
		Name: "gap-multicut", Application: "tree-multicut", Origin: Gap,
		Summary: "a star with every pair of its n leaves: OPT/LP tends to 2",
		Params:  []Param{intParam("n", 10, 2, maxPaired, "leaves")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			n := a.int("n")
			return &multicut.Problem{Cost: ones(n), Edges: starEdges(n), Pairs: allPairs[int](1, n+1)}, nil
		},
	},
}

// maxPaired is the most vertices whose pairs are all listed: about two million pairs.
const maxPaired = 2000

// allPairs returns the pairs of different vertices in [first, end).
func allPairs[T int | int32](first, end int) [][2]T {
	var pairs [][2]T
	for u := first; u < end; u++ {
		for v := u + 1; v < end; v++ {
			pairs = append(pairs, [2]T{T(u), T(v)})
		}
	}
	return pairs
}

// gapCover numbers a vector, as a set and as a member, by its bits less 1. Every member
// lies in just over half the sets, yet fewer than q vectors are all orthogonal to one.
func gapCover(a args, _ *rand.Rand) (solver.Problem, error) {
	n := 1<<a.int("q") - 1
	p := &setcover.Problem{Cost: ones(n), Sets: make([][]int32, n), Elements: n}
	for v := 1; v <= n; v++ {
		for u := 1; u <= n; u++ {
			if bits.OnesCount(uint(u&v))%2 == 1 {
				p.Sets[v-1] = append(p.Sets[v-1], int32(u-1))
			}
		}
	}
	return p, nil
}
