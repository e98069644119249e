// Package network holds the graph on which the search for an optimal Steiner tree or
// forest works, and the path and tree computations that its parts share.
//
// Costs are integers, so every comparison is exact. A function that takes an
// [effort.Meter] returns the meter's error if it was stopped.
package network

import (
	"slices"

	"pdcover/solver/internal/graph"
)

const (
	// None stands for no vertex, edge or arc.
	None = graph.None
	// MaxTotal bounds the sum of a graph's costs.
	MaxTotal = 1 << 58
	// Far is the distance where there is no path. A sum of seven does not overflow.
	Far = 1 << 60
)

// Graph is an undirected graph with costs and terminals. It is never modified. Edge e
// is also two arcs: 2e leads from its first end to its second, and 2e+1 back.
type Graph struct {
	Ends      [][2]int32
	Cost      []int64 // not negative
	Terminal  []bool  // of each vertex
	Terminals []int32 // in increasing order

	start []int32
	arcs  []Arc
}

// Arc is an edge as one of its ends sees it.
type Arc struct {
	To, ID int32
	Cost   int64
}

// Edge returns the arc's edge.
func (a Arc) Edge() int32 { return a.ID >> 1 }

// New returns the graph with a vertex for each entry of terminal. Loops get no arcs.
func New(ends [][2]int32, cost []int64, terminal []bool) *Graph {
	g := &Graph{Ends: ends, Cost: cost, Terminal: terminal, start: make([]int32, len(terminal)+2)}
	for _, pair := range ends {
		if pair[0] != pair[1] {
			g.start[pair[0]+2]++
			g.start[pair[1]+2]++
		}
	}
	for v, isTerminal := range terminal {
		g.start[v+2] += g.start[v+1]
		if isTerminal {
			g.Terminals = append(g.Terminals, int32(v))
		}
	}
	g.arcs = make([]Arc, g.start[len(terminal)+1])
	for e, pair := range ends {
		for side, v := range pair {
			if pair[0] != pair[1] {
				g.arcs[g.start[v+1]] = Arc{pair[1-side], int32(2*e + side), cost[e]}
				g.start[v+1]++
			}
		}
	}
	return g
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.Terminal) }

// Size returns the number of vertices and arcs, which is the work of one pass.
func (g *Graph) Size() int { return g.Len() + len(g.arcs) }

// At returns the arcs that leave v.
func (g *Graph) At(v int32) []Arc { return g.arcs[g.start[v]:g.start[v+1]] }

// Tail returns the vertex that an arc leaves.
func (g *Graph) Tail(arc int32) int32 { return g.Ends[arc>>1][arc&1] }

// Head returns the vertex that an arc enters.
func (g *Graph) Head(arc int32) int32 { return g.Tail(arc ^ 1) }

// ArcCosts returns a new list of the cost of each arc.
func (g *Graph) ArcCosts() []int64 {
	cost := make([]int64, 2*len(g.Cost))
	for arc := range cost {
		cost[arc] = g.Cost[arc>>1]
	}
	return cost
}

// Total returns the cost of some edges.
func (g *Graph) Total(edges []int32) (sum int64) {
	for _, e := range edges {
		sum += g.Cost[e]
	}
	return sum
}

// Subgraph returns the graph whose edge i is edges[i], with the given terminals. It
// has only the vertices that these touch, and its time does not depend on the others.
func (g *Graph) Subgraph(edges, terminals []int32) *Graph {
	number := make(map[int32]int32, len(edges))
	vertex := func(v int32) int32 {
		i, known := number[v]
		if !known {
			i = int32(len(number))
			number[v] = i
		}
		return i
	}
	for _, t := range terminals {
		vertex(t)
	}
	terminal := slices.Repeat([]bool{true}, len(number))
	ends, cost := make([][2]int32, len(edges)), make([]int64, len(edges))
	for i, e := range edges {
		ends[i] = [2]int32{vertex(g.Ends[e][0]), vertex(g.Ends[e][1])}
		cost[i] = g.Cost[e]
	}
	return New(ends, cost, append(terminal, make([]bool, len(number)-len(terminal))...))
}

// Pick returns list[i] for each index i. It takes edges of a subgraph to the graph.
func Pick(list, indices []int32) []int32 {
	picked := make([]int32, len(indices))
	for k, i := range indices {
		picked[k] = list[i]
	}
	return picked
}

// Nones returns n entries of [None].
func Nones(n int) []int32 { return slices.Repeat([]int32{None}, n) }
