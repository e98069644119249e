package steiner

import (
	"fmt"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks the rows "take an edge that leaves this component", which are
// valid if the component separates a pair.
//
// The components of the forests order[:t] nest, and so form a tree with the
// vertices as leaves. A component separates two vertices exactly if the link to
// its parent lies on the path between their leaves.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	if err := dualcheck.InRange(p.Size(), order, raises); err != nil {
		return value, err
	}
	vertex := map[int]int32{}
	for _, ends := range slices.Concat(p.Edges, p.Pairs) {
		for _, v := range ends {
			if _, seen := vertex[v]; !seen {
				vertex[v] = int32(len(vertex))
			}
		}
	}
	// Node 0 is the root, the component made at step t is node steps−t, and the
	// leaves follow. So a parent always comes before its children.
	steps := len(order)
	leaf := func(v int) int { return steps + 1 + int(vertex[v]) }
	parent, y := make([]int, steps+1+len(vertex)), make([]rat.Rat, steps+1+len(vertex))
	sets, node := unionfind.New(len(vertex)), make([]int, len(vertex))
	for v, i := range vertex {
		node[i] = leaf(v)
	}
	raised := make([]int, len(raises))
	for t, i := 0, 0; t <= steps; t++ {
		for ; i < len(raises) && raises[i].Step == t; i++ {
			v, ok := vertex[raises[i].System]
			if !ok {
				return value, fmt.Errorf("y[%d]: there is no vertex %d", i, raises[i].System)
			}
			raised[i] = node[sets.Find(v)]
			y[raised[i]] = y[raised[i]].Add(raises[i].Y)
		}
		if t < steps {
			edge := p.Edges[order[t]]
			root, absorbed := sets.Union(vertex[edge[0]], vertex[edge[1]])
			parent[node[root]], parent[node[absorbed]] = steps-t, steps-t
			node[root] = steps - t
		}
	}
	t := dualcheck.NewTree(parent)
	separated := t.AddAlongPaths(len(p.Pairs), func(k int) (int, int, rat.Rat) {
		return leaf(p.Pairs[k][0]), leaf(p.Pairs[k][1]), rat.Int(1)
	})
	for i, component := range raised {
		if separated[component].IsZero() {
			return value, fmt.Errorf("y[%d]: the row is not valid: its component separates no pair", i)
		}
	}
	length := t.PathLengths(y)
	return rat.Sum(y), dualcheck.AllWithin(p.Cost, func(e int) rat.Rat { return length(leaf(p.Edges[e][0]), leaf(p.Edges[e][1])) })
}
