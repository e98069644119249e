package certificate

import (
	"fmt"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver/multicut"
	"pdcover/solver/steiner"
)

// multicut checks the rows "cut an edge on the path of this pair".
func (d *dual) multicut(p *multicut.Problem) (value rat.Rat, err error) {
	all, err := d.bySystem(len(p.Pairs))
	if err != nil || len(p.Edges) == 0 {
		return value, err // x is feasible, so a tree without edges has no pairs
	}
	around := map[int][]int{}
	for _, edge := range p.Edges {
		around[edge[0]], around[edge[1]] = append(around[edge[0]], edge[1]), append(around[edge[1]], edge[0])
	}
	queue, parent := []int{p.Edges[0][0]}, []int{0}
	node := map[int]int{queue[0]: 0}
	for i := 0; i < len(queue); i++ {
		for _, v := range around[queue[i]] {
			if _, seen := node[v]; !seen {
				node[v], queue, parent = len(queue), append(queue, v), append(parent, i)
			}
		}
	}
	t := newTree(parent)
	load := t.addAlongPaths(len(p.Pairs), func(k int) (int, int, rat.Rat) {
		y := all[k].until(len(d.order))
		value = value.Add(y)
		return node[p.Pairs[k][0]], node[p.Pairs[k][1]], y
	})
	return value, allWithin(p.Cost, func(e int) rat.Rat { return load[max(node[p.Edges[e][0]], node[p.Edges[e][1]])] })
}

// steiner checks the rows "take an edge that leaves this component", which are
// valid if the component separates a pair.
//
// The components of the forests order[:t] nest, and so form a tree with the
// vertices as leaves. A component separates two vertices exactly if the link to
// its parent lies on the path between their leaves.
func (d *dual) steiner(p *steiner.Problem) (value rat.Rat, err error) {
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
	steps := len(d.order)
	leaf := func(v int) int { return steps + 1 + int(vertex[v]) }
	parent, y := make([]int, steps+1+len(vertex)), make([]rat.Rat, steps+1+len(vertex))
	sets, node := unionfind.New(len(vertex)), make([]int, len(vertex))
	for v, i := range vertex {
		node[i] = leaf(v)
	}
	raised := make([]int, len(d.raises))
	for t, i := 0, 0; t <= steps; t++ {
		for ; i < len(d.raises) && d.raises[i].Step == t; i++ {
			v, ok := vertex[d.raises[i].System]
			if !ok {
				return value, fmt.Errorf("y[%d]: there is no vertex %d", i, d.raises[i].System)
			}
			raised[i] = node[sets.Find(v)]
			y[raised[i]] = y[raised[i]].Add(d.raises[i].Y)
		}
		if t < steps {
			edge := p.Edges[d.order[t]]
			root, absorbed := sets.Union(vertex[edge[0]], vertex[edge[1]])
			parent[node[root]], parent[node[absorbed]] = steps-t, steps-t
			node[root] = steps - t
		}
	}
	t := newTree(parent)
	separated := t.addAlongPaths(len(p.Pairs), func(k int) (int, int, rat.Rat) {
		return leaf(p.Pairs[k][0]), leaf(p.Pairs[k][1]), rat.Int(1)
	})
	for i, component := range raised {
		if separated[component].IsZero() {
			return value, fmt.Errorf("y[%d]: the row is not valid: its component separates no pair", i)
		}
	}
	length := t.pathLengths(y)
	return rat.Sum(y), allWithin(p.Cost, func(e int) rat.Rat { return length(leaf(p.Edges[e][0]), leaf(p.Edges[e][1])) })
}
