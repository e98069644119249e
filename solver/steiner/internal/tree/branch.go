package tree

import (
	"cmp"
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/dual"
	"pdcover/solver/steiner/internal/improve"
	"pdcover/solver/steiner/internal/network"
	"pdcover/solver/steiner/internal/reduce"
)

const (
	// maxWaiting bounds the vertices and arcs of the waiting nodes, at about 100 bytes each.
	// From half of it on the search goes depth first.
	maxWaiting = 1 << 21
	// A graph too large even for that gains room for one more with this much work. So it is
	// solved in the end, but does not fill the memory within hours.
	workPerWaiting = 1 << 17
)

// frontier holds the nodes that are still open.
type frontier struct {
	current *node
	waiting []*node // the last is next; by falling bound, but for a dive at the end
	size    int     // of the waiting nodes
}

func (f *frontier) push(n *node) {
	at := len(f.waiting)
	if f.size < maxWaiting/2 {
		at, _ = slices.BinarySearchFunc(f.waiting, n.bound-1, func(w *node, bound int64) int { return cmp.Compare(bound, w.bound) })
	}
	f.waiting = slices.Insert(f.waiting, at, n)
	f.size += n.Size()
}

// next makes a waiting node the current one, if there is any.
func (f *frontier) next() {
	f.current = nil
	if last := len(f.waiting) - 1; last >= 0 {
		f.current = f.waiting[last]
		f.waiting = slices.Delete(f.waiting, last, last+1)
		f.size -= f.current.Size()
	}
}

func (f *frontier) bound() int64 {
	least := int64(network.Far)
	if f.current != nil {
		least = f.current.bound
	}
	for _, n := range f.waiting {
		least = min(least, n.bound)
	}
	return least
}

// branch takes one step of branch and bound, which has had the given work so far.
func (s *search) branch(ctx context.Context, work int64) {
	f := &s.branches
	switch n := f.current; {
	case s.closed(n):
		f.next()
		s.prove(f.bound())
		_ = effort.Of(ctx).Spend(len(f.waiting)) // the caller looks at the context
	case !n.tight:
		if s.tighten(ctx, n); !n.isRoot && !s.closed(n) {
			order := decompose(effort.Of(ctx), n.Instance)
			if order != nil && order.Work <= cheapTables*int64(n.Size()) && s.tabulate(ctx, n.Instance, order) {
				n.Instance = nil
			}
		}
	case n.relax && n.Size() < hugeSize:
		if s.pursue(ctx, n) {
			s.conclude(ctx, n)
		}
	case int64(f.size+2*n.Size()) > maxWaiting+work/workPerWaiting:
		s.diversify(ctx)
	default:
		s.split(ctx, n)
		s.prove(f.bound())
	}
}

// conclude ends a node's relaxation. If that has shrunk the instance, the node starts again.
// Else it is split, and its children are relaxed only if that closed much of its own gap.
func (s *search) conclude(ctx context.Context, n *node) {
	meter := effort.Of(ctx)
	before := n.Instance
	smaller := before.Without(meter, n.useless)
	if smaller == nil || shrunk(before, smaller) {
		s.replace(n, smaller)
		n.tight = false
	} else {
		n.vertex = n.fractional()
		n.relax = false
		best := n.history[len(n.history)-1]
		n.paid = best-n.ascended >= (s.Cost-best)/2
	}
	n.relaxation, n.useless = nil, nil
}

// split replaces a node by one in which a vertex is a terminal, and one without that vertex.
func (s *search) split(ctx context.Context, n *node) {
	meter := effort.Of(ctx)
	if n.vertex == network.None {
		n.vertex = s.busiest(meter, n)
	}
	if n.vertex == network.None {
		n.tight = false // with only terminals, each round of reductions buys edges
		return
	}
	with, without := n.Branch(meter, n.vertex)
	for _, in := range [2]*reduce.Instance{without, with} {
		child := &node{bound: n.bound, relax: n.paid}
		if s.replace(child, in); !s.closed(child) {
			s.branches.push(child)
		}
	}
	s.branches.next()
}

// busiest returns the vertex that is no terminal and has the most edges in a good tree, and
// then the most arcs that a dual ascent pays for; or None.
func (s *search) busiest(meter effort.Meter, n *node) int32 {
	d := dual.Ascend(meter, n.Graph, s.anyTerminal(n.Instance), nil)
	score := make([]int, n.Len())
	for _, e := range improve.Construct(meter, n.Graph, d.Root, paidArcs(n.Instance, d)) {
		for _, v := range n.Ends[e] {
			score[v] += n.Size()
		}
	}
	for arc, reduced := range d.Reduced {
		if reduced == 0 {
			score[n.Tail(int32(arc))]++
		}
	}
	best := int32(network.None)
	for v := range int32(n.Len()) {
		if !n.Terminal[v] && (best == network.None || score[v] > score[best]) {
			best = v
		}
	}
	return best
}
