package reduce

import (
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

const (
	// editWork is the work of copying and rebuilding a graph, for each vertex and arc.
	editWork = 12
	// maxRescans bounds how often the degree tests look at each arc, on average. A
	// terminal that swallows its neighbours one by one would make them quadratic.
	maxRescans = 12
)

// editor is an instance while it changes. Vertices and edges keep their numbers.
type editor struct {
	meter effort.Meter

	ends      [][2]int32
	cost      []int64
	origin    []*trail
	gone      []bool
	at        [][]int32 // the edges of each vertex, and some that are gone
	degree    []int32
	terminal  []bool
	terminals int
	offset    int64
	bought    *trail

	pending []int32 // the vertices whose edges have changed
	queued  []bool
	edgeTo  []int32 // scratch space of distinct; all None between calls
}

func (in *Instance) edit(meter effort.Meter) *editor {
	n := in.Len()
	ed := &editor{
		meter: meter,
		ends:  slices.Clone(in.Ends), cost: slices.Clone(in.Cost), origin: slices.Clone(in.origin),
		gone: make([]bool, len(in.Cost)), at: make([][]int32, n), degree: make([]int32, n),
		terminal: slices.Clone(in.Terminal), terminals: len(in.Terminals),
		offset: in.Offset, bought: in.bought,
		queued: make([]bool, n), edgeTo: network.Nones(n),
	}
	all := make([]int32, 0, 2*len(in.Cost))
	for v := range int32(n) {
		first := len(all)
		for _, a := range in.At(v) {
			all = append(all, a.Edge())
		}
		ed.at[v] = slices.Clip(all[first:])
		ed.degree[v] = int32(len(all) - first)
	}
	_ = meter.Spend(editWork * in.Size()) // an edit is always completed
	return ed
}

func (ed *editor) other(e, v int32) int32 { return ed.ends[e][0] ^ ed.ends[e][1] ^ v }

func (ed *editor) enqueue(v int32) {
	if !ed.queued[v] {
		ed.queued[v] = true
		ed.pending = append(ed.pending, v)
	}
}

// require makes v a terminal.
func (ed *editor) require(v int32) {
	if !ed.terminal[v] {
		ed.terminal[v] = true
		ed.terminals++
		ed.enqueue(v)
	}
}

func (ed *editor) remove(e int32) {
	if ed.gone[e] {
		return
	}
	ed.gone[e] = true
	for _, v := range ed.ends[e] {
		ed.degree[v]--
		ed.enqueue(v)
	}
}

// contract buys an edge, and returns the vertex that its ends become.
func (ed *editor) contract(e int32) int32 {
	ed.offset += ed.cost[e]
	ed.bought = join(ed.bought, ed.origin[e])
	kept, lost := ed.ends[e][0], ed.ends[e][1]
	if len(ed.at[kept]) < len(ed.at[lost]) {
		kept, lost = lost, kept
	}
	for _, f := range ed.at[lost] {
		switch w := ed.other(f, lost); {
		case ed.gone[f]:
		case w == kept:
			ed.remove(f)
		default:
			ed.ends[f] = [2]int32{kept, w}
			ed.at[kept] = append(ed.at[kept], f)
			ed.degree[kept]++
			ed.enqueue(w)
		}
	}
	ed.at[lost] = nil
	ed.degree[lost] = 0
	if ed.terminal[lost] {
		ed.terminal[lost] = false
		ed.terminals--
		ed.require(kept)
	}
	return kept
}

// bypass adds an edge that stands for the edges e and f of v, whose other ends differ.
func (ed *editor) bypass(v, e, f int32) {
	ends := [2]int32{ed.other(e, v), ed.other(f, v)}
	for _, w := range ends {
		ed.at[w] = append(ed.at[w], int32(len(ed.ends)))
		ed.degree[w]++
	}
	ed.ends = append(ed.ends, ends)
	ed.cost = append(ed.cost, ed.cost[e]+ed.cost[f])
	ed.origin = append(ed.origin, join(ed.origin[e], ed.origin[f]))
	ed.gone = append(ed.gone, false)
}

// distinct keeps only the cheapest edge from v to each neighbour, and returns these.
func (ed *editor) distinct(v int32) []int32 {
	edges := ed.at[v][:0]
	for _, e := range ed.at[v] {
		if ed.gone[e] {
			continue
		}
		switch slot := &ed.edgeTo[ed.other(e, v)]; {
		case *slot == network.None:
			*slot = int32(len(edges))
			edges = append(edges, e)
		case ed.cost[e] < ed.cost[edges[*slot]]:
			ed.remove(edges[*slot])
			edges[*slot] = e
		default:
			ed.remove(e)
		}
	}
	for _, e := range edges {
		ed.edgeTo[ed.other(e, v)] = network.None
	}
	ed.at[v] = edges
	return edges
}

// testDegree applies the tests that look only at the edges of v. A terminal buys its only
// edge, or a cheapest one that leads to a terminal. Any other vertex is dropped if it has
// one edge, and bypassed if it has two.
func (ed *editor) testDegree(v int32) {
	switch edges := ed.distinct(v); {
	case len(edges) == 0:
	case ed.terminal[v]:
		best := edges[0]
		for _, e := range edges {
			if ed.cost[e] < ed.cost[best] || ed.cost[e] == ed.cost[best] && ed.terminal[ed.other(e, v)] {
				best = e
			}
		}
		if len(edges) == 1 || ed.terminal[ed.other(best, v)] {
			ed.contract(best)
		}
	case len(edges) == 1:
		ed.remove(edges[0])
	case len(edges) == 2:
		ed.bypass(v, edges[0], edges[1])
		ed.remove(edges[0])
		ed.remove(edges[1])
	}
}

// finish applies the degree tests where something has changed, and returns the result.
func (ed *editor) finish() *Instance {
	scans := maxRescans * 2 * len(ed.ends)
	for i := 0; i < len(ed.pending) && ed.terminals > 1; i++ {
		v := ed.pending[i]
		ed.queued[v] = false
		if scans > 0 || ed.degree[v] <= 2 {
			scans -= len(ed.at[v])
			ed.testDegree(v)
		}
	}
	in := &Instance{Offset: ed.offset, bought: ed.bought}
	if ed.terminals <= 1 {
		in.Graph = network.New(nil, nil, nil)
		return in
	}

	// The new numbers follow a breadth-first search, which keeps neighbours near in memory.
	number := network.Nones(len(ed.at))
	order := []int32{int32(slices.Index(ed.terminal, true))}
	number[order[0]] = 0
	var ends [][2]int32
	var cost []int64
	var terminal []bool
	for i := int32(0); int(i) < len(order); i++ {
		v := order[i]
		terminal = append(terminal, ed.terminal[v])
		for _, e := range ed.distinct(v) {
			w := ed.other(e, v)
			if number[w] == network.None {
				number[w] = int32(len(order))
				order = append(order, w)
			}
			if number[w] > i {
				ends = append(ends, [2]int32{i, number[w]})
				cost = append(cost, ed.cost[e])
				in.origin = append(in.origin, ed.origin[e])
			}
		}
	}
	if in.Graph = network.New(ends, cost, terminal); len(in.Terminals) < ed.terminals {
		return nil
	}
	return in
}
