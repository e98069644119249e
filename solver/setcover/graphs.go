package setcover

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// HittingSet returns the problem of choosing vertices that meet every hyperedge.
// cost has one entry for each vertex. Set v of the result is vertex v, and its
// members are the hyperedges that hold v, so the factor is the largest degree.
func HittingSet(cost []rat.Rat, hyperedges [][]int32) (*Problem, error) {
	if err := checkVertices("hyperedges", hyperedges, len(cost)); err != nil {
		return nil, err
	}
	return &Problem{Cost: cost, Sets: csr.Transpose(hyperedges, len(cost)).Slices(), Elements: len(hyperedges)}, nil
}

// VertexCover returns the problem of choosing vertices that touch every edge. It
// is [HittingSet] with hyperedges of two vertices.
func VertexCover(cost []rat.Rat, edges [][2]int32) (*Problem, error) {
	lists := asLists(edges)
	if err := checkVertices("edges", lists, len(cost)); err != nil {
		return nil, err
	}
	return HittingSet(cost, lists)
}

// DominatingSet returns the problem of choosing vertices so that each vertex is
// chosen or has a chosen neighbour. Set v of the result is v with its neighbours.
func DominatingSet(cost []rat.Rat, edges [][2]int32) (*Problem, error) {
	if err := checkVertices("edges", asLists(edges), len(cost)); err != nil {
		return nil, err
	}
	neighbourhoods := csr.Group(len(cost), func(add func(key, item int32)) {
		for v := range int32(len(cost)) {
			add(v, v)
		}
		for _, edge := range edges {
			add(edge[0], edge[1])
			add(edge[1], edge[0])
		}
	})
	return &Problem{Cost: cost, Sets: neighbourhoods.Slices(), Elements: len(cost)}, nil
}

func asLists(edges [][2]int32) [][]int32 {
	lists := make([][]int32, len(edges))
	for k := range edges {
		lists[k] = edges[k][:]
	}
	return lists
}

func checkVertices(field string, lists [][]int32, n int) error {
	if k, v, found := csr.OutOfRange(lists, n); found {
		return solver.Invalidf(field, k, "%s", csr.RangeCause("vertex", v, n))
	}
	return nil
}
