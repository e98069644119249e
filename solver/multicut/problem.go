// Package multicut solves minimum multicut on trees: find the cheapest set of
// edges whose removal separates the two vertices of each pair.
//
// As a greedy product system it has one system for the path of each pair. The
// revised greedy is then the algorithm of Garg, Vazirani and Yannakakis, and
// costs at most twice its dual.
package multicut

import (
	"fmt"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// Problem is a multicut instance. Its elements are the edges. A vertex is any
// label from 0 up.
type Problem struct {
	Cost  []rat.Rat // of each edge
	Edges [][2]int  // of one tree, undirected
	Pairs [][2]int  // to be separated
	Root  int       // the vertex from which depths are counted
}

// Kind returns "tree-multicut".
func (p *Problem) Kind() string { return "tree-multicut" }

// Size returns the number of edges.
func (p *Problem) Size() int { return len(p.Cost) }

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Guarantee returns the factor 2.
func (p *Problem) Guarantee() solver.Guarantee {
	return solver.Guarantee{Factor: new(rat.Int(2)), Product: true}
}

// Validate checks that the edges have non-negative costs and form one tree,
// which holds the root and the pairs. Without edges the tree is the root alone.
func (p *Problem) Validate() error {
	if err := graph.Validate(p.Cost, p.Edges, p.Pairs); err != nil {
		return err
	}
	if p.Root < 0 {
		return solver.Invalidf("root", -1, "vertex %d is negative; number the vertices from 0", p.Root)
	}
	g := p.graph()
	sets := unionfind.New(g.Len())
	for e, ends := range g.Edges {
		if root, absorbed := sets.Union(ends[0], ends[1]); root == absorbed {
			return solver.Invalidf("edges", e, "%v closes a cycle, so the edges are not a tree; remove an edge of that cycle", p.Edges[e])
		}
	}
	for e, ends := range g.Edges {
		if !sets.Same(ends[0], g.Edges[0][0]) {
			return solver.Invalidf("edges", e, "no path joins %v to the first edge, so the edges are not a tree; join the parts by edges of cost 0", p.Edges[e])
		}
	}
	root, known := g.Vertex(p.Root)
	if len(p.Edges) > 0 && (!known || sets.Size(root) == 1) {
		return solver.Invalidf("root", -1, "vertex %d is on no edge; number the vertices from 0, or set root to a vertex of the tree, such as %d", p.Root, p.Edges[0][0])
	}
	for i, pair := range g.Pairs {
		for _, v := range pair {
			if g.Label[v] != p.Root && sets.Size(v) == 1 {
				return solver.Invalidf("pairs", i, "vertex %d is not in the tree; pairs and edges must number the vertices alike, both from 0", g.Label[v])
			}
		}
	}
	return nil
}

// Feasible checks that the path of each pair has an edge with x > 0.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.Integral(x, p.Size()); err != nil {
		return err
	}
	g := p.graph()
	parts := g.Components(func(e int) bool { return x[e].IsZero() })
	for i, pair := range g.Pairs {
		if parts.Same(pair[0], pair[1]) {
			return solver.Violationf("pair %d, of vertices %d and %d, is not separated", i, p.Pairs[i][0], p.Pairs[i][1])
		}
	}
	return nil
}

// View returns the product system with a member for each pair. It asks for one
// edge of the pair's path, and its priority is the depth of the path's top.
//
// Read with the maximal tuples raised first, the paper's order would start with
// the shallowest top. That loses the factor 2; its proof needs the deepest.
func (p *Problem) View() (*solver.View, error) {
	if size := max(len(p.Pairs), len(p.Edges)); size > solver.MaxViewSize {
		return nil, fmt.Errorf("%w: the paths among %d edges and %d pairs cannot be listed; the limit is %d of each",
			solver.ErrTooLarge, len(p.Edges), len(p.Pairs), solver.MaxViewSize)
	}
	t := p.tree()
	view := &solver.View{Cost: p.Cost, Product: true}
	for _, route := range t.routes {
		view.Systems = append(view.Systems, solver.Hit(solver.SetOf(t.path(route)...)))
	}
	view.Priority = func(pair int, _ solver.Set) int { return int(t.depth[t.routes[pair].top]) }
	return view, nil
}

func (p *Problem) graph() *graph.Graph { return graph.New(p.Edges, p.Pairs) }

// solvable returns a [*solver.InfeasibleError] for a pair of one vertex.
func (p *Problem) solvable() error {
	for i, pair := range p.Pairs {
		if pair[0] == pair[1] {
			return &solver.InfeasibleError{Cause: "pair %d has vertex %d at both ends, and no cut separates a vertex from itself", Indices: []int{i, pair[0]}}
		}
	}
	return nil
}
