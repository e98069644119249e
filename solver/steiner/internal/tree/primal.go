package tree

import (
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/dual"
	"pdcover/solver/steiner/internal/improve"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/reduce"
)

const (
	// maxElite is the number of good trees kept for recombination, and maxParents the
	// most that take part in one.
	maxElite, maxParents = 12, 6
	// subgraphWork is the work of a search in a subgraph, for each of its edges.
	subgraphWork = 3000
	// A stroll has strollSteps steps, each of which disturbs the costs by up to 1, 1/2, 1/4, …,
	// with noiseLevels choices.
	strollSteps, noiseLevels = 8, 3
)

// candidate is a tree of the original graph.
type candidate struct {
	tree []int32
	cost int64
}

// offer takes edges of the original graph that join the terminals.
func (s *search) offer(edges []int32) {
	tree := s.g.Span(edges)
	cost := s.g.Total(tree)
	if cost < s.Cost {
		s.Tree, s.Cost = tree, cost
		if s.goal.Found != nil {
			s.goal.Found(tree)
		}
	}
	// Among trees of one cost the newest comes first, so that the search drifts on a plateau.
	at, _ := slices.BinarySearchFunc(s.elite, cost, func(c candidate, cost int64) int { return int(min(max(c.cost-cost, -1), 1)) })
	if !slices.ContainsFunc(s.elite[at:], func(c candidate) bool { return slices.Equal(c.tree, tree) }) {
		s.elite = slices.Insert(s.elite, at, candidate{tree, cost})
		s.elite = s.elite[:min(len(s.elite), maxElite)]
	}
}

// build constructs a tree under the given weights of the arcs, polishes it, and returns it,
// or nil. It is offered if it is the best so far, or if it belongs to the root.
func (s *search) build(meter effort.Meter, in *reduce.Instance, root int32, weight []int64) []int32 {
	tree := improve.Construct(meter, in.Graph, root, weight)
	if tree == nil {
		return nil
	}
	tree = improve.Polish(meter, in.Graph, tree)
	if in == s.root {
		s.visit(tree)
	}
	if in == s.root || in.Total(tree) <= s.target(in) {
		_ = meter.Spend(s.g.Len() + network.SortWork*len(s.Tree)) // the callers look at the meter
		s.offer(in.Lift(tree))
	}
	return tree
}

// paidArcs returns weights that admit only the arcs that a dual ascent has paid for in full.
func paidArcs(in *reduce.Instance, d *dual.Solution) []int64 {
	weight := in.ArcCosts()
	for arc, reduced := range d.Reduced {
		if reduced > 0 {
			weight[arc] = network.Far
		}
	}
	return weight
}

// diversify builds a tree, from a dual ascent, from random costs or from the walk. It recombines
// that with the best one and some other good ones. Their union is sparse, so that the reductions
// leave little of it.
func (s *search) diversify(ctx context.Context) {
	meter := effort.Of(ctx)
	in := s.root
	root := s.anyTerminal(in)
	var fresh []int32
	switch kind := s.rng.IntN(4); {
	case kind == 0:
		d := dual.Ascend(meter, in.Graph, root, nil)
		s.prove(in.Offset + d.Bound)
		fresh = s.build(meter, in, root, paidArcs(in, d))
	case kind == 1 || s.walkOn != in:
		fresh = s.build(meter, in, root, s.disturbed(meter, 1).ArcCosts())
	default:
		fresh = s.stroll(meter)
	}
	if fresh == nil || s.nested {
		return
	}
	edges := slices.Concat(in.Lift(fresh), s.Tree)
	for range s.rng.IntN(maxParents - 1) {
		edges = append(edges, s.elite[s.rng.IntN(len(s.elite))].tree...)
	}
	s.searchWithin(ctx, edges)
}

// stroll is iterated local search: it polishes the walk's tree in disturbed costs and then in
// the true ones, a few times. That crosses the plateaus of graphs with nearly equal costs.
func (s *search) stroll(meter effort.Meter) []int32 {
	in := s.root
	for i := 0; i < strollSteps && meter.Spend(0) == nil; i++ {
		tree := improve.Polish(meter, s.disturbed(meter, 1<<s.rng.IntN(noiseLevels)), s.walk)
		s.visit(improve.Polish(meter, in.Graph, tree))
	}
	s.offer(in.Lift(s.walk))
	return s.walk
}

// visit moves the walk to a tree of the root, unless that is dearer.
func (s *search) visit(tree []int32) {
	if s.walkOn != s.root || s.root.Total(tree) <= s.root.Total(s.walk) {
		s.walk, s.walkOn = tree, s.root
	}
}

// disturbed returns the root with each cost raised by at most one part in parts. Each end of
// an edge has a random say in that, so that some vertices become dear.
func (s *search) disturbed(meter effort.Meter, parts int64) *network.Graph {
	const grades = 32
	in := s.root
	grade := make([]int64, in.Len())
	for v := range grade {
		grade[v] = s.rng.Int64N(grades)
	}
	cost := make([]int64, len(in.Cost))
	for e, c := range in.Cost {
		cost[e] = c + c/(2*grades*parts)*(grade[in.Ends[e][0]]+grade[in.Ends[e][1]])
	}
	_ = meter.Spend(2 * in.Size()) // the callers look at the meter
	return network.New(in.Ends, cost, in.Terminal)
}

// searchWithin looks for a better tree among some edges of the original graph.
func (s *search) searchWithin(ctx context.Context, edges []int32) {
	slices.Sort(edges)
	edges = slices.Compact(edges)
	ctx, cancel := effort.Limit(ctx, subgraphWork*int64(len(edges)))
	defer cancel()
	_ = effort.Of(ctx).Spend(2 * network.SortWork * len(edges)) // the search looks at the context
	// Trees of the same cost are welcome too: they renew the elite.
	goal := Goal{Step: s.goal.Step, Cutoff: s.Cost + s.goal.Step}
	inner := newSearch(ctx, s.g.Subgraph(edges, s.g.Terminals), goal)
	inner.nested = true
	if found := inner.run(ctx); found.Tree != nil {
		s.offer(network.Pick(edges, found.Tree))
	}
}
