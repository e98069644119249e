// Package improve builds Steiner trees and improves them by local search. A tree is a
// list of edges. The graph must be connected, with two or more terminals.
package improve

import (
	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// Construct is the shortest-path heuristic of Takahashi and Matsuyama: it starts at a
// terminal, and joins the nearest other one until none is left. weight has the length of
// each arc away from the tree, which may be Far, or is nil for the costs. It returns nil if
// some terminal cannot be reached, or if the meter stops it.
func Construct(meter effort.Meter, g *network.Graph, root int32, weight []int64) []int32 {
	paths := network.NewPaths(g)
	paths.Start(root)
	var tree []int32
	for missing := len(g.Terminals) - 1; missing > 0; {
		v := paths.Next()
		if v == network.None {
			return nil
		}
		if !g.Terminal[v] || paths.Via[v] == network.None {
			if meter.Spend(paths.Scan(v, weight, network.Far)) != nil {
				return nil
			}
			continue
		}
		for arc := paths.Via[v]; arc != network.None; arc = paths.Via[v] {
			if g.Terminal[v] {
				missing--
			}
			tree = append(tree, arc>>1)
			paths.Start(v)
			v = g.Tail(arc)
		}
	}
	return tree
}

// Polish applies the three local searches of Uchoa and Werneck, which insert a vertex,
// exchange a key path or eliminate a key vertex, until none gains or the meter stops them.
func Polish(meter effort.Meter, g *network.Graph, tree []int32) []int32 {
	tree = respan(meter, g, tree)
	regions, repaired := network.NewPaths(g), network.NewPaths(g)
	for pass := 0; meter.Spend(0) == nil; pass++ {
		before := g.Total(tree)
		root := g.Terminals[pass%len(g.Terminals)]
		if changed := insertVertices(meter, hang(g, tree, root)); changed != nil {
			tree = respan(meter, g, changed)
		}
		if changed := replaceKeyPaths(meter, hang(g, tree, root), regions, repaired); changed != nil {
			tree = respan(meter, g, changed)
		}
		if g.Total(tree) >= before {
			break
		}
	}
	return tree
}

// respan returns a minimum spanning tree on the vertices of some edges, pruned.
func respan(meter effort.Meter, g *network.Graph, edges []int32) []int32 {
	inside := make([]bool, g.Len())
	for _, e := range edges {
		inside[g.Ends[e][0]], inside[g.Ends[e][1]] = true, true
	}
	var induced []int32
	for e, ends := range g.Ends {
		if inside[ends[0]] && inside[ends[1]] {
			induced = append(induced, int32(e))
		}
	}
	_ = meter.Spend(g.Size() + network.SortWork*len(induced)) // the callers look at the meter
	return g.Span(induced)
}

// rooted is a tree that hangs from a terminal.
type rooted struct {
	*network.Graph
	order []int32 // the vertices in preorder
	// For each vertex of the graph: its place in order or None, the arc to its parent or
	// None, and the number of vertices in its subtree.
	place, up, size []int32
}

func hang(g *network.Graph, tree []int32, root int32) *rooted {
	t := &rooted{Graph: g, place: network.Nones(g.Len()), up: network.Nones(g.Len()), size: make([]int32, g.Len())}
	taken := make([]bool, len(g.Cost))
	for _, e := range tree {
		taken[e] = true
	}
	for stack := []int32{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		t.place[v] = int32(len(t.order))
		t.order = append(t.order, v)
		for _, a := range g.At(v) {
			if taken[a.Edge()] && a.ID != t.up[v] {
				t.up[a.To] = a.ID ^ 1
				stack = append(stack, a.To)
			}
		}
	}
	for i := len(t.order) - 1; i >= 0; i-- {
		v := t.order[i]
		if t.size[v]++; i > 0 {
			t.size[t.parent(v)] += t.size[v]
		}
	}
	return t
}

func (t *rooted) parent(v int32) int32 { return t.Head(t.up[v]) }

// below reports whether the tree's vertex v is in the subtree of top.
func (t *rooted) below(v, top int32) bool {
	return uint32(t.place[v]-t.place[top]) < uint32(t.size[top])
}
