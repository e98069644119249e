// Package narrow finds an optimal Steiner tree in a graph of small treewidth, by dynamic
// programming along an elimination order. For a width of w it takes 2^O(w)·n time.
package narrow

import (
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// maxWidth is the most neighbours that a vertex may have when it is eliminated. Beyond that
// the tables are too long.
const maxWidth = 11

// Order eliminates the vertices one by one, each time joining the neighbours of the vertex
// to each other. It is a tree decomposition, with a bag for each vertex and its neighbours.
type Order struct {
	// Work is a rough estimate of the work of [Order.Solve].
	Work int64

	g        *network.Graph
	vertices []int32
	later    [][]int32 // the neighbours of each vertex when it is eliminated
}

// NewOrder always takes a vertex whose neighbours lack the fewest edges. The graph has no
// parallel edges. It returns nil if the order gets too wide, or if the meter stops it.
func NewOrder(meter effort.Meter, g *network.Graph) *Order {
	o := &Order{g: g, later: make([][]int32, g.Len())}
	for v := range int32(g.Len()) {
		for _, a := range g.At(v) {
			o.later[v] = append(o.later[v], a.To)
		}
		slices.Sort(o.later[v])
	}
	var queue network.Queue
	key := make([]int64, g.Len()) // −1 if the vertex is not in the queue
	rate := func(v int32) error {
		around := o.later[v]
		if key[v] = -1; len(around) > maxWidth {
			return nil
		}
		key[v] = int64(len(around))
		for i, u := range around {
			for _, w := range around[:i] {
				if _, joined := slices.BinarySearch(o.later[u], w); !joined {
					key[v] += maxWidth
				}
			}
		}
		queue.Push(key[v], v)
		return meter.Spend(20 + 2*len(around)*len(around))
	}
	for v := range int32(g.Len()) {
		if rate(v) != nil {
			return nil
		}
	}
	for len(queue) > 0 {
		item := queue.Pop()
		v := item.Index
		if item.Key != key[v] {
			continue
		}
		key[v] = -1
		o.vertices = append(o.vertices, v)
		o.Work += entryWork / 2 << (2 * len(o.later[v]))
		for _, u := range o.later[v] {
			for _, w := range o.later[v] {
				if at, joined := slices.BinarySearch(o.later[u], w); !joined && w != u {
					o.later[u] = slices.Insert(o.later[u], at, w)
				}
			}
			at, _ := slices.BinarySearch(o.later[u], v)
			o.later[u] = slices.Delete(o.later[u], at, at+1)
			if meter.Spend(len(o.later[u])) != nil {
				return nil
			}
		}
		for _, u := range o.later[v] {
			if rate(u) != nil {
				return nil
			}
		}
	}
	if len(o.vertices) < g.Len() {
		return nil
	}
	return o
}
