package steiner

import (
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// search is Dijkstra's algorithm from any number of sources, which may be added
// while it runs. Of two vertices at one distance it takes the lower first.
type search[T fixed.Number[T]] struct {
	g     *graph.Graph
	edges graph.Incidence
	cost  []T

	reached  []bool
	distance []T     // of each reached vertex
	via      []int32 // the last edge of its path; None at a source
	queue    heap.Queue[T]
	touched  []int32 // the reached vertices
}

func newSearch[T fixed.Number[T]](g *graph.Graph, cost []T) *search[T] {
	n := g.Len()
	return &search[T]{
		g: g, edges: graph.NewIncidence(n, g.Edges), cost: cost,
		reached: make([]bool, n), distance: make([]T, n), via: make([]int32, n),
	}
}

// offer sets the distance of v and queues it.
func (s *search[T]) offer(v int32, distance T, via int32) {
	if !s.reached[v] {
		s.reached[v] = true
		s.touched = append(s.touched, v)
	}
	s.distance[v], s.via[v] = distance, via
	s.queue.Push(heap.Item[T]{Key: distance, Index: v})
}

// pop removes the nearest queued vertex and returns it, or false if there is none.
func (s *search[T]) pop() (int32, bool) {
	for len(s.queue) > 0 {
		if item := s.queue.Pop(); item.Key.Cmp(s.distance[item.Index]) == 0 {
			return item.Index, true
		}
	}
	return graph.None, false
}

// scan offers the neighbours of v their paths through it.
func (s *search[T]) scan(v int32) {
	for _, arc := range s.edges.At(v) {
		if d := s.distance[v].Add(s.cost[arc.Link]); !s.reached[arc.To] || d.Cmp(s.distance[arc.To]) < 0 {
			s.offer(arc.To, d, arc.Link)
		}
	}
}

// scanWork returns the work of popping and scanning v.
func (s *search[T]) scanWork(v int32) int { return 40 + 5*len(s.edges.At(v)) }

// next pops a vertex and scans it.
func (s *search[T]) next() (int32, bool) {
	v, more := s.pop()
	if more {
		s.scan(v)
	}
	return v, more
}

// trace appends the edges of the path to v.
func (s *search[T]) trace(edges []int32, v int32) []int32 {
	for e := s.via[v]; e != graph.None; e = s.via[v] {
		edges = append(edges, e)
		v = otherEnd(s.g, e, v)
	}
	return edges
}

// forget undoes all offers, in time proportional to their number.
func (s *search[T]) forget() {
	for _, v := range s.touched {
		s.reached[v] = false
	}
	s.touched, s.queue = s.touched[:0], s.queue[:0]
}

func otherEnd(g *graph.Graph, e, v int32) int32 { return g.Edges[e][0] ^ g.Edges[e][1] ^ v }
