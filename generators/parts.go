package generators

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// This file has what the families of several applications are built from.

// maxListEntries limits the total length of the lists in an instance.
const maxListEntries = 64_000_000

// checkListEntries refuses an instance with n lists of the given length that is too large.
func checkListEntries(n, length int) error {
	if n*length > maxListEntries {
		return fmt.Errorf("%w: the instance would have %d entries, and the limit is %d", solver.ErrTooLarge, n*length, maxListEntries)
	}
	return nil
}

func ones(n int) []rat.Rat { return slices.Repeat(rat.Ints(1), n) }

// uniform returns n integers drawn uniformly from [lo, hi].
func uniform(rng *rand.Rand, n int, lo, hi int64) []rat.Rat {
	out := make([]rat.Rat, n)
	for i := range out {
		out[i] = rat.Int(lo + rng.Int64N(hi-lo+1))
	}
	return out
}

// fillDistinct adds random indices below n to set until it has size distinct ones,
// and sorts it.
func fillDistinct(set []int32, size, n int, rng *rand.Rand) []int32 {
	slices.Sort(set)
	for len(set) < size {
		i := int32(rng.IntN(n))
		if at, found := slices.BinarySearch(set, i); !found {
			set = slices.Insert(set, at, i)
		}
	}
	return set
}

// maxEdgeCost is the largest random cost of an edge; the smallest is 1.
const maxEdgeCost = 1000

var edgeCount = intParam("n", 40, 1, maxElements, "edges, about")

// pathEdges returns the path 0, 1, …, n.
func pathEdges(n int) [][2]int { return treeEdges(n, func(v int) int { return v - 1 }) }

// starEdges returns the star with hub 0 and leaves 1 to n.
func starEdges(n int) [][2]int { return treeEdges(n, func(int) int { return 0 }) }

// treeEdges returns an edge from each of the vertices 1 to n to its parent.
func treeEdges(n int, parent func(v int) int) [][2]int {
	edges := make([][2]int, n)
	for v := 1; v <= n; v++ {
		edges[v-1] = [2]int{parent(v), v}
	}
	return edges
}
