package steiner

import (
	"context"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/bracket"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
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
	for improved := true; improved && !o.bracket.Closed() && ctx.Err() == nil; {
		before := o.bracket.High()
		o.search(ctx)
		improved = o.bracket.High().Less(before)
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
	c := newCore(o.g, o.Cost, o.best, o.bracket.High())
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
