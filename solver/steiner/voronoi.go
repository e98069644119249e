package steiner

import (
	"cmp"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// voronoi gives each vertex to its nearest terminal. As Mehlhorn showed, the paths that cross
// from one region to the next hold a minimum spanning tree of the terminals' distances.
type voronoi[T fixed.Number[T]] struct {
	*search[T]
	base     []int32      // of each vertex, its terminal's place in the list; or None
	passages []passage[T] // the shortest first
}

// passage is the path between two terminals through an edge whose ends are in their regions.
type passage[T any] struct {
	length T
	edge   int32
}

// newVoronoi takes O(m log m) time. The error is the meter's.
func newVoronoi[T fixed.Number[T]](meter effort.Meter, g *graph.Graph, cost []T, terminals []int32) (*voronoi[T], error) {
	d := &voronoi[T]{search: newSearch(g, cost), base: slices.Repeat([]int32{graph.None}, g.Len())}
	var zero T
	for i, t := range terminals {
		d.offer(t, zero, graph.None)
		d.base[t] = int32(i)
	}
	for v, more := d.next(); more; v, more = d.next() {
		if e := d.via[v]; e != graph.None {
			d.base[v] = d.base[otherEnd(g, e, v)]
		}
		if err := meter.Spend(d.scanWork(v)); err != nil {
			return nil, err
		}
	}
	for e, ends := range g.Edges {
		if u, v := ends[0], ends[1]; d.base[u] != d.base[v] {
			d.passages = append(d.passages, passage[T]{d.distance[u].Add(cost[e]).Add(d.distance[v]), int32(e)})
		}
	}
	slices.SortFunc(d.passages, func(a, b passage[T]) int { return cmp.Or(a.length.Cmp(b.length), int(a.edge-b.edge)) })
	return d, meter.Spend(rationalSortWork * len(d.passages))
}

// rationalSortWork is the work of sorting rationals, for each one.
const rationalSortWork = 100

// between returns the places of the two terminals of a passage.
func (d *voronoi[T]) between(c passage[T]) [2]int32 {
	ends := d.g.Edges[c.edge]
	return [2]int32{d.base[ends[0]], d.base[ends[1]]}
}
