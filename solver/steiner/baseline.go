package steiner

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// Baseline returns the answer of the shortest-path heuristic of Takahashi and
// Matsuyama: start at a terminal, and join the nearest other one to the tree until
// none is left. A forest takes its groups of linked terminals in turn, with the
// edges bought so far free, and is pruned at the end.
//
// One search serves a whole group, and corrects its distances as the tree grows.
// That is O(k·m log m) for k terminals at worst, and for a tree usually close to
// one run of Dijkstra's algorithm.
func (p *Problem) Baseline() (name string, x []rat.Rat, err error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return "", nil, err
	}
	var bought []bool
	if units, ok := fixed.Units(p.Cost); ok {
		bought = joinNearest(g, units)
	} else {
		bought = joinNearest(g, slices.Clone(p.Cost))
	}
	return "shortest-path", fixed.Indicator(p.Size(), tidy(g, func(e int) bool { return bought[e] })), nil
}

// joinNearest marks the edges that the heuristic buys. It changes cost.
func joinNearest[T fixed.Number[T]](g *graph.Graph, cost []T) []bool {
	var zero T
	bought, wanted := make([]bool, len(cost)), make([]bool, g.Len())
	s := newSearch(g, cost)
	s.distance, s.via = s.unreached(), make([]int32, g.Len())
	for _, group := range terminalGroups(g) {
		for _, v := range group[1:] {
			wanted[v] = true
		}
		s.offer(group[0], zero, graph.None)
		for missing := len(group) - 1; missing > 0; {
			v, _ := s.next()
			if !wanted[v] {
				continue
			}
			for e := s.via[v]; e != graph.None; e = s.via[v] {
				if wanted[v] {
					wanted[v] = false
					missing--
				}
				bought[e], cost[e] = true, zero
				s.offer(v, zero, graph.None)
				v = otherEnd(g, e, v)
			}
		}
		s.forget()
	}
	return bought
}
