package steiner

import (
	"fmt"
	"math/bits"

	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// View returns the product system with a member δ(W) for each connected vertex
// set W that separates a pair. It asks for one edge of that cut, and has the
// higher priority while W is a component of the chosen edges. The graph may have
// at most 12 vertices.
//
// It departs from the paper in two ways. The paper raises a component only if it
// holds no complete pair, which loses the factor 2. It also lists the sets that
// are not connected, whose rows the others imply.
func (p *Problem) View() (*solver.View, error) {
	g := p.graph()
	if limit := bits.Len(solver.MaxViewSize) - 1; g.Len() > limit {
		return nil, fmt.Errorf("%w: the cuts of %d vertices cannot be listed; the limit is %d", solver.ErrTooLarge, g.Len(), limit)
	}
	view := &solver.View{Cost: p.Cost, Product: true}
	var sides []vertexSet
	for w := range vertexSet(1) << g.Len() {
		if len(w.cut(g.Pairs)) > 0 && w.connected(g, solver.Set{}) {
			sides = append(sides, w)
			view.Systems = append(view.Systems, solver.Hit(solver.SetOf(w.cut(g.Edges)...)))
		}
	}
	view.Priority = func(system int, unchosen solver.Set) int {
		if sides[system].connected(g, unchosen) {
			return 1
		}
		return 0
	}
	return view, nil
}

// vertexSet has a bit for each vertex.
type vertexSet uint32

func (w vertexSet) has(v int32) bool { return w>>v&1 != 0 }

func (w vertexSet) cut(links [][2]int32) []int32 { return crossing(links, w.has) }

// connected reports whether the edges inside w, less the excluded, connect it.
func (w vertexSet) connected(g *graph.Graph, excluded solver.Set) bool {
	for reached, before := w&-w, vertexSet(0); reached != w; {
		if reached == before {
			return false
		}
		before = reached
		for e, ends := range g.Edges {
			if both := vertexSet(1)<<ends[0] | 1<<ends[1]; both&^w == 0 && both&reached != 0 && !excluded.Has(e) {
				reached |= both
			}
		}
	}
	return true
}

// crossing returns the links with exactly one end inside.
func crossing(links [][2]int32, inside func(v int32) bool) []int32 {
	var cut []int32
	for i, ends := range links {
		if inside(ends[0]) != inside(ends[1]) {
			cut = append(cut, int32(i))
		}
	}
	return cut
}
