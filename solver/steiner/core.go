package steiner

import (
	"context"
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/graph"
	"pdcover/solver/steiner/internal/forest"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/tree"
)

// core is an instance without its bridges, and without the edges that alone cost more than
// a known solution. A bridge that a pair needs is bought, and its ends are one vertex.
type core struct {
	bridges []int32
	offset  rat.Rat // their cost
	edges   []int32 // of the instance, for each edge of the core
	ends    [][2]int32
	known   []int32 // the edges of the known solution
	groups  [][]int32
	size    int // the number of vertices
}

// newCore returns the core for a known solution, which has no needless edge and costs high.
func newCore(g *graph.Graph, cost []rat.Rat, known []int32, high rat.Rat) *core {
	onCycle := cycleEdges(g, func(e int) bool { return !high.Less(cost[e]) })
	c := &core{size: g.Len()}
	inKnown := make([]bool, len(cost))
	for _, e := range known {
		if inKnown[e] = true; !onCycle[e] {
			c.bridges = append(c.bridges, e)
			c.offset = c.offset.Add(cost[e])
		}
	}
	merged := g.Components(func(e int) bool { return inKnown[e] && !onCycle[e] })
	move := func(link [2]int32) [2]int32 { return [2]int32{merged.Find(link[0]), merged.Find(link[1])} }
	for e, ends := range g.Edges {
		if !onCycle[e] {
			continue
		}
		if inKnown[e] {
			c.known = append(c.known, int32(len(c.edges)))
		}
		c.edges = append(c.edges, int32(e))
		c.ends = append(c.ends, move(ends))
	}
	demands := graph.Graph{Label: g.Label}
	for _, pair := range g.Pairs {
		demands.Pairs = append(demands.Pairs, move(pair))
	}
	c.groups = terminalGroups(&demands)
	return c
}

// cycleEdges marks the usable edges that lie on a cycle of such edges. Those are the chords of
// a spanning forest, and the edges on the paths between their ends.
func cycleEdges(g *graph.Graph, usable func(e int) bool) []bool {
	spanning := g.Spanning(usable)
	onCycle := make([]bool, len(g.Edges))
	for e := range onCycle {
		onCycle[e] = usable(e)
	}
	for _, e := range spanning {
		onCycle[e] = false
	}
	chords := graph.Graph{Label: g.Label, Edges: g.Edges}
	for e, chord := range onCycle {
		if chord {
			chords.Pairs = append(chords.Pairs, g.Edges[e])
		}
	}
	for _, e := range chords.Prune(spanning) {
		onCycle[e] = true
	}
	return onCycle
}

// solve searches the core at the given costs, and reports whether it proved that nothing is
// cheaper than the known solution.
func (c *core) solve(ctx context.Context, cost []int64, goal tree.Goal) bool {
	terminal := make([]bool, c.size)
	for _, t := range slices.Concat(c.groups...) {
		terminal[t] = true
	}
	g := network.New(c.ends, cost, terminal)
	goal.Cutoff = g.Total(c.known)
	if len(c.groups) == 1 {
		return tree.Solve(ctx, g, goal).Bound == goal.Cutoff
	}
	return forest.Solve(ctx, g, c.groups, goal).Bound == goal.Cutoff
}
