// Package tree searches for an optimal Steiner tree, with a solution and a proved bound at
// every moment.
//
// Three methods take turns, by the work that each has had:
//
//   - branch and bound, whose nodes are reduced, bounded by dual solutions, and reduced
//     again by their reduced costs (branch.go, bound.go);
//   - local search from many starts, and the recombination of its trees (primal.go);
//   - dynamic programs, for few terminals and for small treewidth (programs.go).
//
// All look only for trees that are cheaper than the best one known. Nothing depends on the
// clock, so a search with more time or work goes the same way, and further.
package tree

import (
	"context"
	"math/rand/v2"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/reduce"
)

const (
	// minorShare divides the work of branch and bound, for a method that is unlikely to help.
	minorShare = 8
	// A gap is wide if it exceeds the cost over wideGap.
	wideGap = 100
	// A graph with largeSize vertices and arcs gets a tree before its first dual ascent,
	// which may take long.
	largeSize = 1 << 17
	// From hugeSize on it gets no relaxation and no tree decomposition.
	// They would take much memory, and hardly get anywhere.
	hugeSize = 1 << 20
)

// Goal says what a search is after.
type Goal struct {
	// Step is positive, and divides each cost.
	Step int64
	// Cutoff is a multiple of Step, of at most [network.MaxTotal]. Only trees that cost
	// less are of interest.
	Cutoff int64
	// Known, if not nil, is a tree that costs Cutoff.
	Known []int32
	// Found and Proved, if not nil, hear of each better tree and each better bound.
	Found  func(tree []int32)
	Proved func(bound int64)
}

// RoundUp returns the least cost that a solution can have, given a bound.
func (g Goal) RoundUp(bound int64) int64 { return (max(bound, 0) + g.Step - 1) / g.Step * g.Step }

// Result is what a search knows at its end. It is complete if Bound equals Cost.
type Result struct {
	Tree  []int32 // the best one, or Goal.Known if none was found below the cutoff
	Cost  int64   // of that tree, or the cutoff
	Bound int64   // no tree costs less
}

type search struct {
	Result
	g      *network.Graph
	goal   Goal
	rng    *rand.Rand
	nested bool // it serves another search as a heuristic

	root     *reduce.Instance // has an optimal tree, if that is cheaper than Cost
	branches frontier
	elite    []candidate
	walk     []int32          // the tree from which local search goes on
	walkOn   *reduce.Instance // the root that it belongs to

	programs programs
}

// Solve searches until it is complete or the context ends.
func Solve(ctx context.Context, g *network.Graph, goal Goal) Result {
	return newSearch(ctx, g, goal).run(ctx)
}

// newSearch reduces and bounds the root, which is all that most small graphs need.
func newSearch(ctx context.Context, g *network.Graph, goal Goal) *search {
	s := &search{
		Result: Result{Tree: goal.Known, Cost: goal.Cutoff},
		g:      g, goal: goal, rng: rand.New(rand.NewPCG(uint64(g.Size()), 0)),
	}
	if goal.Known != nil {
		s.elite = []candidate{{goal.Known, goal.Cutoff}}
	}
	if ctx.Err() != nil {
		return s
	}
	first := &node{Instance: reduce.New(effort.Of(ctx), g), isRoot: true, relax: true}
	s.branches.current = first
	if s.replace(first, first.Instance); !s.closed(first) && first.Size() >= largeSize {
		s.build(effort.Of(ctx), s.root, s.anyTerminal(s.root), nil)
	}
	if s.tighten(ctx, first); s.closed(first) {
		s.prove(s.Cost)
	}
	return s
}

// run lets local search have its share, or twice the work that it took to its last success,
// but no more than branch and bound has had.
func (s *search) run(ctx context.Context) Result {
	branching, branched := effort.Count(ctx)
	improving, improved := effort.Count(ctx)
	programming, programmed := effort.Count(ctx)
	var success, waived int64
	for s.open(ctx) {
		switch work, before := branched(), s.Cost; {
		case programmed()+waived <= work/s.programShare():
			s.program(programming, work)
			waived += int64(s.root.Size()) // in case there was nothing to do
		case improved() < min(work, max(work/s.primalShare(), 2*success)):
			if s.diversify(improving); s.Cost < before {
				success = improved()
			}
		default:
			s.branch(branching, work)
		}
	}
	return s.Result
}

// primalShare gives local search as much work as branch and bound where a proof is out of sight.
func (s *search) primalShare() int64 {
	if s.Cost-s.Bound > s.Cost/wideGap && len(s.root.Terminals) > fewTerminals && len(s.branches.waiting) > 0 {
		return 1
	}
	return minorShare
}

func (s *search) open(ctx context.Context) bool { return s.Bound < s.Cost && ctx.Err() == nil }

// target returns the most that a tree of an instance may cost to be of interest.
func (s *search) target(in *reduce.Instance) int64 { return s.Cost - s.goal.Step - in.Offset }

// prove records a bound on the trees that are cheaper than the best.
func (s *search) prove(bound int64) {
	if bound = min(s.Cost, s.goal.RoundUp(bound)); bound > s.Bound {
		s.Bound = bound
		if s.goal.Proved != nil {
			s.goal.Proved(bound)
		}
	}
}

func (s *search) anyTerminal(in *reduce.Instance) int32 {
	return in.Terminals[s.rng.IntN(len(in.Terminals))]
}
