// Package forest searches for an optimal Steiner forest, with a solution and a proved bound
// at every moment.
//
// A group is a set of terminals that the pairs link. A forest divides the groups into parts,
// each with a tree of its own. So this package searches the divisions, by local search
// (improve.go) and by branch and bound (this file, with the bound of bound.go), and leaves
// each part's tree to package tree.
package forest

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/internal/graph"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/tree"
)

const (
	// A first turn of each method has firstTurn units of work for each vertex and arc, and
	// at least leastTurn. Each later turn has twice as much.
	firstTurn, leastTurn = 1000, 100_000
	// rankingWork bounds the search for the length of a group, in passes over the graph
	// for all groups together.
	rankingWork = 3000
	// Of a limit, at most these shares go to that search and to the first bound.
	rankingShare, boundShare = 0.1, 0.5
	// With more than maxSorted open divisions, the search goes depth first.
	maxSorted = 1 << 16
)

type search struct {
	tree.Result
	g      *network.Graph
	groups [][]int32 // the longest first
	goal   tree.Goal
	rng    *rand.Rand
	paths  *network.Paths

	pairs *graph.Graph // g, with a pair from each group's first terminal to each other one
	// open has the divisions of some first groups that may still lead to a better forest, by
	// falling bound, but for a dive at the end.
	open  []*division
	trees map[string]tree.Result // of the parts that have been searched to the end
}

// division puts the first groups into parts. The rest are undecided.
type division struct {
	parent  *division // which decided all but the last of them
	decided int
	part    int32 // of the last; parts are numbered in the order of their first groups
	parts   int32
	bound   int64
}

// Solve searches until it is complete or the context ends. The groups are disjoint, hold the
// graph's terminals, and each lies in one component of it. goal.Known must not be nil.
func Solve(ctx context.Context, g *network.Graph, groups [][]int32, goal tree.Goal) tree.Result {
	s := newSearch(g, groups, goal)
	s.groups = s.longestFirst(ctx, groups)
	first, cancel := effort.Share(ctx, boundShare)
	s.branchOnce(first)
	cancel()
	s.prove()
	for turn := max(leastTurn, firstTurn*int64(g.Size())); s.going(ctx); turn *= 2 {
		for _, method := range []func(context.Context){s.joinAll, s.regroup, s.retree, s.branch} {
			if s.going(ctx) {
				ctx, cancel := effort.Limit(ctx, turn)
				method(ctx)
				cancel()
			}
		}
	}
	return s.Result
}

func newSearch(g *network.Graph, groups [][]int32, goal tree.Goal) *search {
	return &search{
		Result: tree.Result{Tree: goal.Known, Cost: goal.Cutoff},
		g:      g,
		groups: groups,
		goal:   goal,
		rng:    rand.New(rand.NewPCG(uint64(g.Size()), 0)),
		paths:  network.NewPaths(g),
		pairs:  &graph.Graph{Label: make([]int, g.Len()), Edges: g.Ends, Pairs: pairsOf(groups)},
		open:   []*division{{decided: 1, parts: 1}},
		trees:  map[string]tree.Result{},
	}
}

func (s *search) going(ctx context.Context) bool { return s.Bound < s.Cost && ctx.Err() == nil }

func pairsOf(groups [][]int32) (pairs [][2]int32) {
	for _, group := range groups {
		for _, t := range group[1:] {
			pairs = append(pairs, [2]int32{group[0], t})
		}
	}
	return pairs
}

// longestFirst orders the groups by how far apart their terminals are, as far as a limited
// search tells. Any order is correct; this one makes the bound strong.
func (s *search) longestFirst(ctx context.Context, groups [][]int32) [][]int32 {
	ctx, cancel := effort.Share(ctx, rankingShare)
	defer cancel()
	meter := effort.Of(ctx)
	share := rankingWork * s.g.Size() / len(groups)
	length := make(map[int32]int64, len(groups))
	for _, group := range groups {
		s.paths.Reset()
		s.paths.Start(group[0])
		work, missing := 0, len(group)
		for v := s.paths.Next(); v != network.None && missing > 0 && work < share; v = s.paths.Next() {
			if _, member := slices.BinarySearch(group, v); member {
				missing--
			}
			length[group[0]] = s.paths.Dist[v]
			work += s.paths.Scan(v, nil, network.Far)
		}
		if missing > 0 {
			length[group[0]] = network.Far
		}
		if meter.Spend(work) != nil {
			break
		}
	}
	return slices.SortedStableFunc(slices.Values(groups), func(a, b []int32) int { return cmp.Compare(length[b[0]], length[a[0]]) })
}

// offer takes edges that join each group. It keeps a forest that is as cheap as the best too,
// so that local search drifts on a plateau.
func (s *search) offer(meter effort.Meter, edges []int32) {
	_ = meter.Spend(4*s.g.Size() + network.SortWork*len(edges)) // the callers look at the meter
	forest := s.pairs.Prune(s.g.Span(edges))
	if cost := s.g.Total(forest); cost <= s.Cost {
		if cost < s.Cost && s.goal.Found != nil {
			s.goal.Found(forest)
		}
		s.Tree, s.Cost = forest, cost
	}
}

// branch goes on with the search of the divisions.
func (s *search) branch(ctx context.Context) {
	for len(s.open) > 0 && ctx.Err() == nil {
		s.branchOnce(ctx)
	}
	s.prove()
}

// branchOnce replaces the last open division by those that decide one more group, or finds
// its trees if it is complete. If the context ends, the division stays open.
func (s *search) branchOnce(ctx context.Context) {
	d := s.open[len(s.open)-1]
	var children []*division
	if d.bound < s.Cost {
		parts := s.parts(d)
		b := s.estimate(effort.Of(ctx), parts, s.groups[d.decided:])
		d.bound = max(d.bound, s.goal.RoundUp(b.total))
		switch {
		case d.bound >= s.Cost || ctx.Err() != nil:
		case d.decided == len(s.groups):
			s.complete(ctx, d, parts)
		default:
			children = s.children(d, b)
		}
	}
	if ctx.Err() != nil {
		return
	}
	s.open = s.open[:len(s.open)-1]
	for _, child := range children {
		at := len(s.open)
		if at < maxSorted {
			at, _ = slices.BinarySearchFunc(s.open, child.bound-1, func(d *division, bound int64) int { return cmp.Compare(bound, d.bound) })
		}
		if child.bound < s.Cost {
			s.open = slices.Insert(s.open, at, child)
		}
	}
}

// prove records the least bound of the open divisions.
func (s *search) prove() {
	bound := s.Cost
	for _, d := range s.open {
		bound = min(bound, d.bound)
	}
	if bound > s.Bound {
		if s.Bound = bound; s.goal.Proved != nil {
			s.goal.Proved(bound)
		}
	}
}

// parts returns the terminals of each part of a division.
func (s *search) parts(d *division) [][]int32 {
	parts := make([][]int32, d.parts)
	for ; d != nil; d = d.parent {
		parts[d.part] = append(parts[d.part], s.groups[d.decided-1]...)
	}
	return parts
}

// children returns the ways to place the next group, the first part last. While there is one
// part, the groups that cannot start another join it at once.
func (s *search) children(d *division, b estimate) (children []*division) {
	place := func(part int32, bound int64) *division {
		return &division{d, d.decided + 1, part, max(d.parts, part+1), max(d.bound, bound)}
	}
	alone := func(i int) int64 { return s.goal.RoundUp(b.total + b.alone[i]) }
	if d.parts == 1 && alone(0) >= s.Cost {
		for i := 0; i < len(b.alone) && alone(i) >= s.Cost; i++ {
			d = place(0, 0)
		}
		return []*division{d}
	}
	children = append(children, place(d.parts, alone(0)))
	for part := d.parts - 1; part >= 0; part-- {
		children = append(children, place(part, 0))
	}
	return children
}

// complete finds the best tree for each part of a division of all groups. Only the trees
// that are proved best add up to a bound, so it ends at the first search that is stopped.
func (s *search) complete(ctx context.Context, d *division, parts [][]int32) {
	var edges []int32
	var sum int64
	for i := len(parts) - 1; i >= 0 && sum < s.Cost; i-- {
		best := s.bestTree(ctx, parts[i], s.Cost-sum)
		if d.bound = max(d.bound, sum+best.Bound); best.Tree == nil || best.Bound < best.Cost {
			return
		}
		edges = append(edges, best.Tree...)
		sum += best.Cost
		if i == 0 {
			s.offer(effort.Of(ctx), edges)
		}
	}
}

// maxRemembered bounds the trees in memory, times the vertices of the graph.
const maxRemembered = 1 << 24

// bestTree searches for a tree on some terminals that costs less than cutoff.
func (s *search) bestTree(ctx context.Context, terminals []int32, cutoff int64) tree.Result {
	terminal := make([]bool, s.g.Len())
	key := make([]byte, s.g.Len()/8+1)
	for _, t := range terminals {
		terminal[t] = true
		key[t/8] |= 1 << (t % 8)
	}
	if known, ok := s.trees[string(key)]; ok && (known.Tree != nil || known.Bound >= cutoff) {
		return known
	}
	found := tree.Solve(ctx, network.New(s.g.Ends, s.g.Cost, terminal), tree.Goal{Step: s.goal.Step, Cutoff: cutoff})
	if found.Bound == found.Cost && len(s.trees)*s.g.Len() < maxRemembered {
		s.trees[string(key)] = found
	}
	return found
}
