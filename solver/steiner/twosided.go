package steiner

import (
	"pdcover/internal/unionfind"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// trees keeps the components of the bought edges, and finds shortest paths between them by
// Dijkstra's algorithm from both ends. A component is one vertex, named by its root. The side
// with less to do goes next, so a large tree that both sides reach is never scanned.
type trees[T fixed.Number[T]] struct {
	g      *graph.Graph
	cost   []T
	bought []bool
	parts  unionfind.Sets
	next   []int32       // in the circular list of each component's vertices
	sides  [2]*search[T] // made on first use
}

func newTrees[T fixed.Number[T]](g *graph.Graph, cost []T) *trees[T] {
	return &trees[T]{g: g, cost: cost, bought: make([]bool, len(cost)), parts: unionfind.New(g.Len()), next: graph.Upto(g.Len())}
}

// buy takes an edge, and makes it free.
func (t *trees[T]) buy(e int32) {
	var zero T
	t.bought[e], t.cost[e] = true, zero
	if root, absorbed := t.parts.Union(t.g.Edges[e][0], t.g.Edges[e][1]); root != absorbed {
		t.next[root], t.next[absorbed] = t.next[absorbed], t.next[root]
	}
}

// joinNearest buys a shortest path from the tree of a group's first terminal to one of its
// terminals outside that tree, if there is one.
func (t *trees[T]) joinNearest(group []int32) {
	if t.sides[0] == nil {
		t.sides = [2]*search[T]{newSearch(t.g, t.cost), newSearch(t.g, t.cost)}
	}
	var zero T
	defer t.sides[0].forget()
	defer t.sides[1].forget()
	t.sides[0].offer(t.parts.Find(group[0]), zero, graph.None)
	for _, v := range group {
		if v = t.parts.Find(v); !t.sides[0].reached[v] && !t.sides[1].reached[v] {
			t.sides[1].offer(v, zero, graph.None)
		}
	}
	middle := t.meet()
	if middle == graph.None {
		return
	}
	var path []int32
	for _, s := range t.sides {
		for v := middle; s.via[v] != graph.None; {
			path = append(path, s.via[v])
			ends := t.g.Edges[s.via[v]]
			v ^= t.parts.Find(ends[0]) ^ t.parts.Find(ends[1])
		}
	}
	for _, e := range path {
		t.buy(e)
	}
}

// meet runs both searches, and returns a component on a shortest path, or None.
func (t *trees[T]) meet() int32 {
	middle := int32(graph.None)
	length := func(v int32) T { return t.sides[0].distance[v].Add(t.sides[1].distance[v]) }
	var scanned [2]int
	var front [2]int32 // the next component of each side
	for i, s := range t.sides {
		front[i], _ = s.pop()
	}
	for front[0] != graph.None && front[1] != graph.None {
		if middle != graph.None && length(middle).Cmp(t.sides[0].distance[front[0]].Add(t.sides[1].distance[front[1]])) <= 0 {
			break
		}
		i := 0
		if scanned[1]+t.parts.Size(front[1]) < scanned[0]+t.parts.Size(front[0]) {
			i = 1
		}
		s, from := t.sides[i], front[i]
		scanned[i] += t.parts.Size(from)
		for v, left := from, t.parts.Size(from); left > 0; v, left = t.next[v], left-1 {
			for _, arc := range s.edges.At(v) {
				to, d := t.parts.Find(arc.To), s.distance[from].Add(t.cost[arc.Link])
				if s.reached[to] && d.Cmp(s.distance[to]) >= 0 {
					continue
				}
				s.offer(to, d, arc.Link)
				if t.sides[1-i].reached[to] && (middle == graph.None || length(to).Cmp(length(middle)) < 0) {
					middle = to
				}
			}
		}
		front[i], _ = s.pop()
	}
	return middle
}
