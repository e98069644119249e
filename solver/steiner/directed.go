package steiner

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// maxDirectedGroups bounds the groups of terminals in the directed model, which
// has a column for each two of them.
const maxDirectedGroups = 64

// Integer returns the directed cut model, whose relaxation is much closer to the
// optimum than the undirected one. Each edge is two arcs, and each tree of the
// forest points away from the first terminal of its first group, where a group is
// a set of terminals that the pairs link.
//
// A further vertex stands for all the roots. Group l has a free arc from it to the
// first terminal of each group k ≤ l, takes one of these, and needs a path from
// there to each of its terminals. With more than 64 groups, Integer returns the
// undirected model.
func (p *Problem) Integer() (*solver.Model, error) {
	g := p.graph()
	groups := terminalGroups(g)
	if len(groups) > maxDirectedGroups {
		return p.Natural()
	}
	if err := solvable(g); err != nil {
		return nil, err
	}
	source := int32(g.Len())
	net := cutNetwork{vertices: g.Len() + 1}
	var cost []rat.Rat
	for e, ends := range g.Edges {
		net.links = append(net.links, link{ends, [2]int32{int32(2 * e), int32(2*e + 1)}})
		cost = append(cost, p.Cost[e], p.Cost[e])
	}
	for l, group := range groups {
		d := demand{source: source, sinks: group}
		for _, earlier := range groups[:l+1] {
			d.links = append(d.links, link{[2]int32{source, earlier[0]}, [2]int32{int32(len(cost)), graph.None}})
			cost = append(cost, rat.Rat{})
		}
		net.demands = append(net.demands, d)
	}
	model := net.model(cost)
	model.Upper = slices.Repeat(rat.Ints(1), len(cost))
	model.Rows = shapeRows(g, net.demands)
	model.Decode = func(x []rat.Rat) []rat.Rat {
		return fixed.Indicator(p.Size(), g.Tidy(func(e int) bool { return !x[2*e].IsZero() || !x[2*e+1].IsZero() }))
	}
	return model, nil
}

// shapeRows returns what holds in a forest without needless edges, once it is
// directed. Only the first kind of row is needed; the others tighten the relaxation.
func shapeRows(g *graph.Graph, demands []demand) []solver.Row {
	var rows []solver.Row
	// atMost adds the row Σ small ≤ Σ large + slack.
	atMost := func(small, large []int32, slack int64) {
		coefs := slices.Concat(slices.Repeat(rat.Ints(-1), len(small)), slices.Repeat(rat.Ints(1), len(large)))
		rows = append(rows, solver.Row{Cols: slices.Concat(small, large), Coefs: coefs, RHS: rat.Int(-slack)})
	}
	into, outOf := make([][]int32, g.Len()), make([][]int32, g.Len())
	for e, ends := range g.Edges {
		for side, v := range ends {
			if arc := int32(2*e + side); ends[0] != ends[1] {
				outOf[v], into[ends[1-side]] = append(outOf[v], arc), append(into[ends[1-side]], arc)
			}
		}
	}
	terminal := make([]bool, g.Len())
	isRoot := func(group int) int32 { return demands[group].links[group].cols[0] }
	for l, d := range demands {
		var choices []int32
		for k, choice := range d.links {
			choices = append(choices, choice.cols[0])
			if k < l {
				atMost(choices[k:], []int32{isRoot(k)}, 0) // only a root serves other groups
			}
		}
		atMost(choices, nil, 1) // a group has one root
		into[d.sinks[0]] = append(into[d.sinks[0]], isRoot(l))
		for _, v := range d.sinks {
			terminal[v] = true
		}
	}
	for v := range g.Len() {
		if len(into[v]) == 0 {
			continue
		}
		if terminal[v] {
			atMost(into[v], nil, 1) // one arc enters a terminal, or it is a root
			atMost(nil, into[v], -1)
		} else {
			atMost(into[v], outOf[v], 0) // no other vertex is a leaf
		}
	}
	return rows
}
