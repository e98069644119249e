package steiner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pdcover/internal/effort"
	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// TreeTerminals returns the number of vertices that a pair joins to another vertex, and
// whether the pairs link them all, so that the instance asks for one tree.
func (p *Problem) TreeTerminals() (t int, tree bool) {
	groups := terminalGroups(p.graph())
	return len(slices.Concat(groups...)), len(groups) <= 1
}

// DistanceNetwork returns the answer of the heuristic of Kou, Markowsky and Berman: the paths
// of a minimum spanning tree of the terminals' distances. For t terminals it costs at most
// (2 − 2/t)·OPT. In Mehlhorn's form it takes O(m log m) time, and the paths already form a
// tree whose leaves are terminals. If the pairs do not ask for one tree, the error wraps
// [errors.ErrUnsupported].
func (p *Problem) DistanceNetwork() ([]rat.Rat, error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, err
	}
	groups := terminalGroups(g)
	if len(groups) > 1 {
		return nil, fmt.Errorf("%w: the distance network heuristic builds one tree, and the pairs form %d groups",
			errors.ErrUnsupported, len(groups))
	}
	if units, ok := fixed.Units(p.Cost); ok {
		return distanceNetwork(g, units, slices.Concat(groups...))
	}
	return distanceNetwork(g, p.Cost, slices.Concat(groups...))
}

func distanceNetwork[T fixed.Number[T]](g *graph.Graph, cost []T, terminals []int32) ([]rat.Rat, error) {
	regions, err := newVoronoi(effort.Of(context.Background()), g, cost, terminals)
	if err != nil {
		return nil, err
	}
	var tree []int32
	parts := unionfind.New(len(terminals))
	for _, c := range regions.passages {
		ends := regions.between(c)
		if root, absorbed := parts.Union(ends[0], ends[1]); root == absorbed {
			continue
		}
		tree = append(tree, c.edge)
		for _, v := range g.Edges[c.edge] {
			for e := regions.via[v]; e != graph.None; e = regions.via[v] {
				tree = append(tree, e)
				regions.via[v] = graph.None // a later path ends here
				v = otherEnd(g, e, v)
			}
		}
	}
	return fixed.Indicator(len(cost), tree), nil
}
