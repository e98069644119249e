package steiner

import (
	"slices"

	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// search is Dijkstra's algorithm from any number of sources, which may be added
// while it runs. The caller provides distance and via.
type search[T fixed.Number[T]] struct {
	edges    graph.Incidence
	cost     []T
	infinity T // more than all edges cost

	distance []T
	via      []int32 // the last edge of each vertex's path; negative at a source
	queue    heap.Queue[T]
	touched  []int32 // the vertices that were at infinity before their last offer
}

func newSearch[T fixed.Number[T]](g *graph.Graph, cost []T) *search[T] {
	s := &search[T]{edges: graph.NewIncidence(g.Len(), g.Edges), cost: cost, infinity: fixed.Count[T](1)}
	for _, c := range cost {
		s.infinity = s.infinity.Add(c)
	}
	return s
}

// unreached returns a distance of infinity for each vertex.
func (s *search[T]) unreached() []T { return slices.Repeat([]T{s.infinity}, s.edges.Len()) }

// offer sets the distance of v and queues it.
func (s *search[T]) offer(v int32, distance T, via int32) {
	if s.distance[v].Cmp(s.infinity) == 0 {
		s.touched = append(s.touched, v)
	}
	s.distance[v], s.via[v] = distance, via
	s.queue.Push(heap.Item[T]{Key: distance, Index: v})
}

// next scans the nearest queued vertex and returns it, or false if there is none.
func (s *search[T]) next() (int32, bool) {
	for len(s.queue) > 0 {
		item := s.queue.Pop()
		if item.Key.Cmp(s.distance[item.Index]) != 0 {
			continue
		}
		for _, arc := range s.edges.At(item.Index) {
			if d := item.Key.Add(s.cost[arc.Link]); d.Cmp(s.distance[arc.To]) < 0 {
				s.offer(arc.To, d, arc.Link)
			}
		}
		return item.Index, true
	}
	return graph.None, false
}

// forget undoes all offers, in time proportional to their number.
func (s *search[T]) forget() {
	for _, v := range s.touched {
		s.distance[v] = s.infinity
	}
	s.touched, s.queue = s.touched[:0], s.queue[:0]
}

func otherEnd(g *graph.Graph, e, v int32) int32 { return g.Edges[e][0] ^ g.Edges[e][1] ^ v }
