// Package graph holds what Steiner forest and multicut share: a graph with
// pairs of vertices, its incidence lists, and rooted forests.
package graph

import (
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
)

// None stands for no vertex or edge.
const None = -1

// maxLinks keeps the ends of all edges and pairs countable in an int32.
const maxLinks = 1 << 29

// Validate checks the fields that both problems have.
func Validate(cost []rat.Rat, edges, pairs [][2]int) error {
	if len(cost) != len(edges) {
		return solver.Invalidf("cost", -1, "it has %d entries for %d edges; give one cost for each edge", len(cost), len(edges))
	}
	if len(edges)+len(pairs) > maxLinks {
		return solver.Invalidf("edges", -1, "there are more than %d edges and pairs", maxLinks)
	}
	for i, links := range [][][2]int{edges, pairs} {
		for j, l := range links {
			if v := min(l[0], l[1]); v < 0 {
				return solver.Invalidf([]string{"edges", "pairs"}[i], j, "vertex %d is negative; number the vertices from 0", v)
			}
		}
	}
	return solver.NonNegative("cost", cost)
}

// Graph has the vertices that occur in an edge or a pair, numbered from 0 in
// the order of their labels.
type Graph struct {
	Label        []int // of each vertex, increasing
	Edges, Pairs [][2]int32
}

// New numbers the vertices. Labels must not be negative. Memory does not depend
// on their size.
func New(edges, pairs [][2]int) *Graph {
	largest := 0
	for _, links := range [][][2]int{edges, pairs} {
		for _, l := range links {
			largest = max(largest, l[0], l[1])
		}
	}
	if largest > 4*(len(edges)+len(pairs)) {
		return newSparse(edges, pairs)
	}
	number := make([]int32, largest+1)
	for _, links := range [][][2]int{edges, pairs} {
		for _, l := range links {
			number[l[0]], number[l[1]] = 1, 1
		}
	}
	g := &Graph{Label: make([]int, 0, len(number))}
	for label, used := range number {
		if used == 1 {
			number[label] = int32(len(g.Label))
			g.Label = append(g.Label, label)
		}
	}
	vertex := func(label int) int32 { return number[label] }
	g.Edges, g.Pairs = renumber(edges, vertex), renumber(pairs, vertex)
	return g
}

func newSparse(edges, pairs [][2]int) *Graph {
	number := map[int]int32{}
	g := &Graph{}
	for _, l := range slices.Concat(edges, pairs) {
		number[l[0]], number[l[1]] = 0, 0
	}
	for label := range number {
		g.Label = append(g.Label, label)
	}
	slices.Sort(g.Label)
	for v, label := range g.Label {
		number[label] = int32(v)
	}
	vertex := func(label int) int32 { return number[label] }
	g.Edges, g.Pairs = renumber(edges, vertex), renumber(pairs, vertex)
	return g
}

func renumber(links [][2]int, vertex func(label int) int32) [][2]int32 {
	out := make([][2]int32, len(links))
	for i, l := range links {
		out[i] = [2]int32{vertex(l[0]), vertex(l[1])}
	}
	return out
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.Label) }

// Vertex returns the vertex with the given label, and whether there is one.
func (g *Graph) Vertex(label int) (int32, bool) {
	v, ok := slices.BinarySearch(g.Label, label)
	return int32(v), ok
}

// Components returns the connected components over the edges that keep accepts.
func (g *Graph) Components(keep func(e int) bool) unionfind.Sets {
	sets := unionfind.New(g.Len())
	for e, ends := range g.Edges {
		if keep(e) {
			sets.Union(ends[0], ends[1])
		}
	}
	return sets
}

// Arc is a link, an edge or a pair, as one of its ends sees it.
type Arc struct{ To, Link int32 }

// Incidence lists the links at each vertex, in increasing order, without loops.
type Incidence struct {
	start []int32
	arcs  []Arc
}

// NewIncidence returns the incidence lists of links among n vertices.
func NewIncidence(n int, links [][2]int32) Incidence {
	start := make([]int32, n+2)
	for _, l := range links {
		if l[0] != l[1] {
			start[l[0]+2]++
			start[l[1]+2]++
		}
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	arcs := make([]Arc, start[n+1])
	for i, l := range links {
		if u, v := l[0], l[1]; u != v {
			arcs[start[u+1]], arcs[start[v+1]] = Arc{v, int32(i)}, Arc{u, int32(i)}
			start[u+1]++
			start[v+1]++
		}
	}
	return Incidence{start[:n+1], arcs}
}

// At returns the arcs that leave v.
func (in Incidence) At(v int32) []Arc { return in.arcs[in.start[v]:in.start[v+1]] }

// Upto returns 0, …, n−1.
func Upto(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}
