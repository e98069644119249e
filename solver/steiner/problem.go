// Package steiner solves the generalized Steiner tree problem, or Steiner
// forest: find the cheapest set of edges that joins the two vertices of each
// pair. A Steiner tree is the case in which the pairs link one set of terminals.
//
// As a greedy product system it has one system for each cut that separates a
// pair. The revised greedy is then the algorithm of Goemans and Williamson, and
// costs at most twice its dual.
package steiner

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// Problem is a Steiner forest instance. Its elements are the edges. A vertex is
// any label from 0 up. Loops, parallel edges, repeated pairs and pairs of one
// vertex are allowed.
type Problem struct {
	Cost  []rat.Rat // of each edge
	Edges [][2]int  // undirected
	Pairs [][2]int  // to be joined
}

// TreePairs returns pairs that ask for one tree through all the terminals.
func TreePairs(terminals []int) [][2]int {
	pairs := make([][2]int, 0, len(terminals))
	for i := 1; i < len(terminals); i++ {
		pairs = append(pairs, [2]int{terminals[0], terminals[i]})
	}
	return pairs
}

// Kind returns "steiner-forest".
func (p *Problem) Kind() string { return "steiner-forest" }

// Size returns the number of edges.
func (p *Problem) Size() int { return len(p.Cost) }

// Validate checks that each edge has a cost, and that no cost or vertex is negative.
func (p *Problem) Validate() error { return graph.Validate(p.Cost, p.Edges, p.Pairs) }

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Guarantee returns the factor 2.
func (p *Problem) Guarantee() solver.Guarantee {
	return solver.Guarantee{Factor: new(rat.Int(2)), Product: true}
}

// Feasible checks that the edges with x > 0 join each pair.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.Integral(x, p.Size()); err != nil {
		return err
	}
	if i := firstApart(p.graph(), func(e int) bool { return !x[e].IsZero() }); i != graph.None {
		return solver.Violationf("pair %d, of vertices %d and %d, is not joined", i, p.Pairs[i][0], p.Pairs[i][1])
	}
	return nil
}

func (p *Problem) graph() *graph.Graph { return graph.New(p.Edges, p.Pairs) }

// firstApart returns the first pair that the kept edges do not join, or None.
func firstApart(g *graph.Graph, keep func(e int) bool) int {
	sets := g.Components(keep)
	for i, pair := range g.Pairs {
		if !sets.Same(pair[0], pair[1]) {
			return i
		}
	}
	return graph.None
}

// solvable returns a [*solver.InfeasibleError] if some pair has no path.
func solvable(g *graph.Graph) error {
	i := firstApart(g, func(int) bool { return true })
	if i == graph.None {
		return nil
	}
	return &solver.InfeasibleError{
		Cause:   "no path joins the pair of vertices %d and %d",
		Indices: []int{g.Label[g.Pairs[i][0]], g.Label[g.Pairs[i][1]]},
	}
}

// terminalGroups returns the sets of two or more vertices that the pairs force
// into one tree, each in increasing order.
func terminalGroups(g *graph.Graph) [][]int32 {
	demands := graph.Graph{Label: g.Label, Edges: g.Pairs}
	sets := demands.Components(func(int) bool { return true })
	var groups [][]int32
	index := map[int32]int{}
	for v := range int32(g.Len()) {
		if sets.Size(v) == 1 {
			continue
		}
		root := sets.Find(v)
		if _, seen := index[root]; !seen {
			index[root], groups = len(groups), append(groups, nil)
		}
		groups[index[root]] = append(groups[index[root]], v)
	}
	return groups
}
