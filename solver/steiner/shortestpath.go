package steiner

import (
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

const (
	// smallForest is the most groups times edges for which every search is from one end.
	smallForest = 1 << 26
	// oneSidedPasses bounds those searches in a larger forest, in arcs for each edge.
	oneSidedPasses = 16
)

// ShortestPath returns the answer of the shortest-path heuristic of Takahashi and
// Matsuyama: start at a terminal, and join the nearest other one to the tree until
// none is left. For a tree on t terminals it costs at most (2 − 2/t)·OPT. A forest
// takes its groups of linked terminals in turn, with the edges bought so far free,
// and is pruned at the end.
//
// One search serves a whole group, and corrects its distances as the tree grows.
// That is O(t·m log m) at worst, and usually close to one run of Dijkstra's
// algorithm. Many groups would make it quadratic. So where groups times edges exceed
// 2²⁶, it soon turns to searches from both ends, which cross a tree in one step, for
// each group of at most √m terminals. They find shortest paths too, but may break a
// tie differently.
func (p *Problem) ShortestPath() ([]rat.Rat, error) {
	return p.shortestPath(func(groups int) int {
		if groups <= smallForest/(1+p.Size()) {
			return math.MaxInt
		}
		return oneSidedPasses * p.Size()
	})
}

// Baseline returns the answer of [Problem.ShortestPath].
func (p *Problem) Baseline() (name string, x []rat.Rat, err error) {
	if x, err = p.ShortestPath(); err != nil {
		return "", nil, err
	}
	return "shortest-path", x, nil
}

// shortestPath searches from one end for as many arcs as oneSided gives.
func (p *Problem) shortestPath(oneSided func(groups int) int) ([]rat.Rat, error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, err
	}
	groups := terminalGroups(g)
	var bought []bool
	if units, ok := fixed.Units(p.Cost); ok {
		bought = joinGroups(g, units, groups, oneSided(len(groups)))
	} else {
		bought = joinGroups(g, slices.Clone(p.Cost), groups, oneSided(len(groups)))
	}
	return fixed.Indicator(p.Size(), g.Tidy(func(e int) bool { return bought[e] })), nil
}

// joinGroups marks the edges that the heuristic buys. It changes cost.
func joinGroups[T fixed.Number[T]](g *graph.Graph, cost []T, groups [][]int32, oneSided int) []bool {
	s, trees := newSearch(g, cost), newTrees(g, cost)
	wanted := make([]bool, g.Len())
	for _, group := range groups {
		if oneSided > 0 || len(group)*len(group) > len(cost) {
			oneSided -= joinNearest(s, trees, group, wanted)
			continue
		}
		for range group[1:] {
			trees.joinNearest(group)
		}
	}
	return trees.bought
}

// joinNearest joins a group by one search, and returns the number of arcs scanned. wanted
// is scratch space, all false between calls.
func joinNearest[T fixed.Number[T]](s *search[T], trees *trees[T], group []int32, wanted []bool) (arcs int) {
	var zero T
	for _, v := range group[1:] {
		wanted[v] = true
	}
	s.offer(group[0], zero, graph.None)
	for missing := len(group) - 1; missing > 0; {
		v, _ := s.next()
		if arcs += len(s.edges.At(v)); !wanted[v] {
			continue
		}
		for e := s.via[v]; e != graph.None; e = s.via[v] {
			if wanted[v] {
				wanted[v] = false
				missing--
			}
			trees.buy(e)
			s.offer(v, zero, graph.None)
			v = otherEnd(s.g, e, v)
		}
	}
	s.forget()
	return arcs
}
