package tree

import (
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/dual"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/reduce"
)

const (
	// maxAscents is the most dual ascents, from different roots, between two reductions.
	maxAscents = 4
	// An instance has shrunk if it has lost one in shrinkage of its edges.
	shrinkage = 10
	// A step of the relaxation has roundsPerStep rounds, and gives a bound. Every buildEvery-th
	// gives a tree. Its edges are searched after firstSearch steps, and whenever these double.
	roundsPerStep, buildEvery, firstSearch = 4, 3, 8
	// It has stalled if the last fifth of its steps gained less than the gap over stalling.
	stalling = 20
	// support is the value from which an arc counts as used by the relaxation.
	support = 0.05
)

// node is a part of the search: an instance, and what is known about it.
type node struct {
	*reduce.Instance
	isRoot   bool
	bound    int64 // with the offset, on its trees that are cheaper than the best
	ascended int64 // the best bound of its own dual ascents
	tight    bool  // tighten has done with the instance
	relax    bool  // the relaxation is thought to be worth its work
	paid     bool  // it was, so it is for the children too
	vertex   int32 // on which to branch, or None

	relaxation *dual.Relaxation
	useless    []bool  // the edges that it has ruled out
	history    []int64 // its best bound after each step
}

// closed reports whether a node has no tree of interest left.
func (s *search) closed(n *node) bool { return n.Instance == nil || n.bound > s.Cost-s.goal.Step }

// replace gives a node a smaller instance.
func (s *search) replace(n *node, in *reduce.Instance) {
	if in != nil && in.Solved() {
		s.offer(in.Lift(nil))
		in = nil
	}
	if n.Instance = in; in == nil {
		return
	}
	if n.isRoot {
		s.root = in
	}
	s.raise(n, in.Offset)
}

func (s *search) raise(n *node, bound int64) {
	if n.bound = max(n.bound, bound); n.isRoot {
		s.prove(bound)
	}
}

// tighten alternates between dual ascents and reductions while the instance shrinks.
func (s *search) tighten(ctx context.Context, n *node) {
	meter := effort.Of(ctx)
	for ascents := 1; !s.closed(n) && ctx.Err() == nil; ascents = min(2*ascents, maxAscents) {
		in := n.Instance
		useless := s.ascend(meter, n, ascents)
		if s.closed(n) || ctx.Err() != nil {
			return
		}
		s.replace(n, in.Without(meter, useless).Shrink(meter))
		if !s.closed(n) && !shrunk(in, n.Instance) && (ascents > 1 || !n.isRoot) {
			n.tight = ctx.Err() == nil
			n.vertex = network.None
			return
		}
	}
}

func shrunk(before, after *reduce.Instance) bool {
	return len(before.Cost)-len(after.Cost) > len(before.Cost)/shrinkage
}

// ascend bounds a node from some roots, builds trees, and marks the edges that are useless.
func (s *search) ascend(meter effort.Meter, n *node, roots int) []bool {
	var duals []*dual.Solution
	for i := range roots {
		d := dual.Ascend(meter, n.Graph, s.anyTerminal(n.Instance), nil)
		n.ascended = max(n.ascended, n.Offset+d.Bound)
		if s.raise(n, n.Offset+d.Bound); s.closed(n) || meter.Spend(0) != nil {
			return nil
		}
		if n.isRoot || i == 0 {
			s.build(meter, n.Instance, d.Root, paidArcs(n.Instance, d))
		}
		duals = append(duals, d)
	}
	useless := make([]bool, len(n.Cost))
	for _, d := range duals {
		if arcs, err := d.Useless(meter, n.Graph, s.target(n.Instance)); err == nil {
			markEdges(useless, arcs)
		}
	}
	return useless
}

// markEdges marks the edges of which both arcs are marked, and returns their number.
func markEdges(edges, arcs []bool) (count int) {
	for e := range edges {
		if arcs[2*e] && arcs[2*e+1] {
			edges[e] = true
			count++
		}
	}
	return count
}

// pursue works on the relaxation of a node for a few rounds. It reports whether that is over,
// because it has stalled or has ruled out half of the edges.
func (s *search) pursue(ctx context.Context, n *node) bool {
	meter := effort.Of(ctx)
	if n.relaxation == nil {
		if n.relaxation = dual.NewRelaxation(meter, n.Graph, s.anyTerminal(n.Instance), s.rng); n.relaxation == nil {
			n.relax = false
			return false
		}
		n.useless, n.history = make([]bool, len(n.Cost)), nil
	}
	r := n.relaxation
	for range roundsPerStep {
		if r.Round(meter) != nil {
			return false
		}
	}
	steps := len(n.history) + 1
	if steps%buildEvery == 0 {
		s.buildOnRelaxed(ctx, n)
	}
	d := r.Solution(meter)
	best := n.Offset + d.Bound
	if steps > 1 {
		best = max(best, n.history[steps-2])
	}
	n.history = append(n.history, best)
	s.raise(n, best)
	stalled := steps > buildEvery && r.Fine() && best-n.history[steps-2-steps/5] <= (s.Cost-best)/stalling
	if stalled || steps >= firstSearch && steps&(steps-1) == 0 {
		s.searchRelaxed(ctx, n)
	}
	arcs, err := d.Useless(meter, n.Graph, s.target(n.Instance))
	return err == nil && 2*markEdges(n.useless, r.Exclude(arcs)) > len(n.useless) || stalled
}

// buildOnRelaxed builds a tree with each arc cheaper by the share that the relaxation buys.
func (s *search) buildOnRelaxed(ctx context.Context, n *node) {
	weight, x := n.ArcCosts(), n.relaxation.X
	for arc, cost := range weight {
		weight[arc] = int64(float64(cost) * max(support, 1-x[arc]-x[arc^1]))
	}
	s.build(effort.Of(ctx), n.Instance, s.anyTerminal(n.Instance), weight)
}

// searchRelaxed searches the edges that the root's relaxation or the best tree uses.
func (s *search) searchRelaxed(ctx context.Context, n *node) {
	if s.nested || !n.isRoot {
		return
	}
	var used []int32
	for e := range int32(len(n.Cost)) {
		if n.relaxation.X[2*e]+n.relaxation.X[2*e+1] >= support {
			used = append(used, e)
		}
	}
	s.searchWithin(ctx, slices.Concat(n.Lift(used), s.Tree))
}

// fractional returns the vertex that the relaxation leaves most in doubt, or None. The flow
// out of a vertex counts too, since the tree's shape depends on those where it branches.
func (n *node) fractional() int32 {
	best, most := int32(network.None), 0.0
	for v := range int32(n.Len()) {
		var in, out float64
		for _, a := range n.At(v) {
			in += n.relaxation.X[a.ID^1]
			out += n.relaxation.X[a.ID]
		}
		if doubt := (1 - in) * out; !n.Terminal[v] && doubt > most {
			best, most = v, doubt
		}
	}
	return best
}
