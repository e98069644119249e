package steiner

import (
	"iter"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// Steps tells a run in O(m log m) operations. A step raises every component that
// separates a pair, each a row of rank 1. The run holds a component's whole moat at the
// step that ends it, so that step's time is the moat's start plus its width.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	g := p.graph()
	history := newMergeHistory(g, run.Order)
	joined := make([]int, len(run.Order)) // the number of pairs that each step joins
	ends := make([]int, g.Len())          // the number of pairs that each vertex separates
	for _, pair := range g.Pairs {
		if pair[0] != pair[1] {
			joined[history.joinedAt(pair[0], pair[1])]++
			ends[pair[0]]++
			ends[pair[1]]++
		}
	}
	return func(yield func(solver.Step) bool) {
		// These two are by component, which is named by its root in the history.
		open := slices.Clone(ends)
		since := make([]rat.Rat, g.Len())
		growing := 0
		for _, pairs := range open {
			growing += min(pairs, 1)
		}
		var now rat.Rat
		t := 0
		for e, raises := range run.Rounds() {
			before := now
			for _, raise := range raises {
				v, _ := g.Vertex(raise.System)
				now = since[history.root(v, t)].Add(raise.Y)
			}
			if !yield(solver.Step{Y: now.Sub(before), Rank: rat.Int(1), Rows: growing, Element: int(e), Copies: run.X[e]}) {
				return
			}
			a, b := history.root(g.Edges[e][0], t), history.root(g.Edges[e][1], t)
			union := history.root(a, t+1)
			growing -= min(open[a], 1) + min(open[b], 1)
			open[union] = open[a] + open[b] - 2*joined[t]
			growing += min(open[union], 1)
			since[union] = now
			t++
		}
	}, nil
}

// mergeHistory is a union-find forest whose links keep the step that made them. The
// smaller tree goes under the larger and no path is shortened, so a climb takes
// O(log n) moves, and the steps rise along it.
type mergeHistory struct {
	parent []int32
	step   []int // past the last one at a root
}

func newMergeHistory(g *graph.Graph, order []int32) mergeHistory {
	h := mergeHistory{graph.Upto(g.Len()), slices.Repeat([]int{len(order)}, g.Len())}
	size := slices.Repeat([]int32{1}, g.Len())
	for t, e := range order {
		large, small := h.root(g.Edges[e][0], t), h.root(g.Edges[e][1], t)
		if size[large] < size[small] {
			large, small = small, large
		}
		h.parent[small] = large
		h.step[small] = t
		size[large] += size[small]
	}
	return h
}

// root names the component of v before step t.
func (h mergeHistory) root(v int32, t int) int32 {
	for h.step[v] < t {
		v = h.parent[v]
	}
	return v
}

// joinedAt returns the step that joins two vertices, which some step must.
func (h mergeHistory) joinedAt(u, v int32) (step int) {
	for u != v {
		if h.step[v] < h.step[u] {
			u, v = v, u
		}
		step = h.step[u]
		u = h.parent[u]
	}
	return step
}
