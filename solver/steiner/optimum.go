package steiner

import (
	"context"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/bracket"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/steiner/internal/forest"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/tree"
)

// Optimum searches for an optimal solution, from start or, if that is nil, from the greedy's.
// If the context ends first, it returns the best solution found, and an error with the
// method LowerBound. Under a work limit alone the answer is the same on every machine.
//
// The search computes in 64-bit integers. Costs that have no common unit in that range are
// rounded, so that the bounds stay true. If solutions then differ by too little to tell
// them apart, the error wraps [solver.ErrTooLarge], and branch and cut on [Problem.Integer]
// can decide.
func (p *Problem) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, err
	}
	if start == nil {
		run, err := p.Greedy(solver.Auto)
		if err != nil {
			return nil, err
		}
		start = run.X
	} else if err := p.Feasible(start); err != nil {
		return nil, err
	}
	o := optimizer{Problem: p, g: g, best: g.Tidy(func(e int) bool { return !start[e].IsZero() })}
	o.bracket = bracket.New(ctx, p, fixed.Indicator(p.Size(), o.best))
	// A search in rounded costs is repeated while its better solutions allow a finer unit.
	for before := o.bracket.High().Add(rat.Int(1)); o.bracket.High().Less(before) && !o.bracket.Closed() && ctx.Err() == nil; {
		before = o.bracket.High()
		o.search(ctx)
	}
	return o.bracket.Result()
}

type optimizer struct {
	*Problem
	g       *graph.Graph
	bracket *bracket.Bracket
	best    []int32 // the edges of the bracket's solution
}

// search looks for a better solution once.
//
// Where costs are rounded down, its best solution S need not be the best in the true costs.
// A second search settles that, with the edges of S rounded up: if nothing beats S even then,
// then the edges that any solution adds to S truly cost no less than those that it drops.
func (o *optimizer) search(ctx context.Context) {
	c := o.core()
	if len(c.groups) == 0 {
		o.bracket.Raise(o.bracket.High())
		return
	}
	cost := make([]rat.Rat, len(c.edges))
	for i, e := range c.edges {
		cost[i] = o.Cost[e]
	}
	u := newUnits(cost)
	goal := tree.Goal{
		Step: u.step, Known: c.known,
		Found:  func(edges []int32) { o.offer(slices.Concat(c.bridges, network.Pick(c.edges, edges))) },
		Proved: func(bound int64) { o.bracket.Raise(c.offset.Add(u.value(bound))) },
	}
	before := o.bracket.High()
	c.solve(ctx, u.cost, goal)
	if o.bracket.Closed() || o.bracket.High().Less(before) || ctx.Err() != nil {
		return
	}
	for _, e := range c.known {
		if u.value(u.cost[e]).Less(cost[e]) {
			u.cost[e] += u.step
		}
	}
	if goal.Proved = nil; c.solve(ctx, u.cost, goal) {
		o.bracket.Raise(before)
	}
}

func (o *optimizer) offer(edges []int32) {
	taken := make([]bool, o.Size())
	for _, e := range edges {
		taken[e] = true
	}
	edges = o.g.Tidy(func(e int) bool { return taken[e] })
	before := o.bracket.High()
	if o.bracket.Offer(fixed.Indicator(o.Size(), edges)); o.bracket.High().Less(before) {
		o.best = edges
	}
}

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

func (o *optimizer) core() *core {
	g, high := o.g, o.bracket.High()
	usable := func(e int) bool { return !high.Less(o.Cost[e]) }
	// An edge of a spanning forest is a bridge unless it is on the path of some other edge.
	spanning := g.Spanning(usable)
	onCycle := make([]bool, o.Size())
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

	c, inBest := &core{size: g.Len()}, make([]bool, o.Size())
	for _, e := range o.best {
		if inBest[e] = true; !onCycle[e] {
			c.bridges = append(c.bridges, e)
			c.offset = c.offset.Add(o.Cost[e])
		}
	}
	merged := g.Components(func(e int) bool { return inBest[e] && !onCycle[e] })
	move := func(link [2]int32) [2]int32 { return [2]int32{merged.Find(link[0]), merged.Find(link[1])} }
	for e, ends := range g.Edges {
		if !onCycle[e] {
			continue
		}
		if inBest[e] {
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
