package forest

import (
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/internal/graph"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/tree"
)

// maxMoved is the most groups that one move of regroup takes out.
const maxMoved = 3

// joinAll looks for one tree through all terminals, and prunes it to a forest. Where the
// pairs are far apart, little is better.
func (s *search) joinAll(ctx context.Context) {
	if found := s.bestTree(ctx, s.g.Terminals, network.MaxTotal/s.goal.Step*s.goal.Step); found.Tree != nil {
		s.offer(effort.Of(ctx), found.Tree)
	}
}

// regroup takes a few groups out of the forest, with the edges that only they need, and joins
// them again by shortest paths on which the other edges are free. So a group can leave a tree
// for a path of its own, or join trees. It makes at most one move for each group.
func (s *search) regroup(ctx context.Context) {
	meter := effort.Of(ctx)
	for _, first := range s.rng.Perm(len(s.groups)) {
		if !s.going(ctx) {
			return
		}
		moved := []int{first}
		for range s.rng.IntN(maxMoved) {
			moved = append(moved, s.rng.IntN(len(s.groups)))
		}
		staying := slices.Clone(s.groups)
		for _, i := range moved {
			staying[i] = staying[i][:1] // one terminal makes no pair
		}
		rest := graph.Graph{Label: s.pairs.Label, Edges: s.g.Ends, Pairs: pairsOf(staying)}
		edges := rest.Prune(s.Tree)
		weight := s.g.ArcCosts()
		limit := s.Cost - s.g.Total(edges)
		for _, e := range edges {
			weight[2*e], weight[2*e+1] = 0, 0
		}
		for _, i := range moved {
			if s.paths.From(meter, s.groups[i][:1], weight, limit) != nil {
				return
			}
			if edges = s.connect(edges, s.groups[i], weight); edges == nil {
				break
			}
		}
		if _ = meter.Spend(4 * s.g.Size()); edges != nil {
			s.offer(meter, edges)
		}
	}
}

// connect buys the paths that the last search found to some terminals, and makes their edges
// free. It returns all edges bought, or nil if a terminal was not reached.
func (s *search) connect(edges, terminals []int32, weight []int64) []int32 {
	for _, v := range terminals {
		if s.paths.Dist[v] == network.Far {
			return nil
		}
		for arc := s.paths.Via[v]; arc != network.None; arc = s.paths.Via[v] {
			edges = append(edges, arc>>1)
			weight[arc], weight[arc^1] = 0, 0
			s.paths.Via[v] = network.None
			v = s.g.Tail(arc)
		}
	}
	return edges
}

// retree looks for a better tree in place of each one of the forest, among the vertices that
// are nearer to it than to any other. Each gets a share of the work by the size of that region.
func (s *search) retree(ctx context.Context) {
	meter := effort.Of(ctx)
	inForest := make([]bool, len(s.g.Cost))
	var vertices []int32
	for _, e := range s.Tree {
		inForest[e] = true
		vertices = append(vertices, s.g.Ends[e][:]...)
	}
	slices.Sort(vertices)
	if s.paths.From(meter, slices.Compact(vertices), nil, network.Far) != nil {
		return
	}
	trees := s.pairs.Components(func(e int) bool { return inForest[e] })
	regionOf := func(v int32) int32 { return trees.Find(s.paths.Base[v]) }
	edges, terminals := make([][]int32, s.g.Len()), make([][]int32, s.g.Len()) // by region
	left := 0
	for e, ends := range s.g.Ends {
		if s.paths.Dist[ends[0]] < network.Far && regionOf(ends[0]) == regionOf(ends[1]) {
			edges[regionOf(ends[0])] = append(edges[regionOf(ends[0])], int32(e))
			left++
		}
	}
	for _, t := range s.g.Terminals {
		terminals[regionOf(t)] = append(terminals[regionOf(t)], t)
	}
	var forest []int32
	for r, region := range edges {
		if len(region) == 0 {
			continue
		}
		goal := tree.Goal{Step: s.goal.Step}
		for i, e := range region {
			if inForest[e] {
				goal.Known = append(goal.Known, int32(i))
				goal.Cutoff += s.g.Cost[e]
			}
		}
		best := goal.Known
		if ctx.Err() == nil {
			share, cancel := effort.Share(ctx, float64(len(region))/float64(left))
			best = tree.Solve(share, s.g.Subgraph(region, terminals[r]), goal).Tree
			cancel()
		}
		forest = append(forest, network.Pick(region, best)...)
		left -= len(region)
	}
	s.offer(meter, forest)
}
