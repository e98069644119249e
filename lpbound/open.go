package lpbound

// The open nodes of branch and cut: the order in which they are taken, how the search
// moves from one to another, and the bound that they leave.

import (
	"container/heap"
	"math"

	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
)

const (
	// maxQueued bounds the memory of the search, in entries of the bases that queued
	// nodes hold. Past it the search goes depth first.
	maxQueued = 1 << 24
	// changeSize is what a node's changes add to that, with those of its ancestors.
	changeSize = 24
)

// node is a subproblem: its parent's, with some bounds tightened.
type node struct {
	parent  *node
	changes []change
	depth   int
	bound   float64 // safe and scaled
	// basis is the parent's, with its rows as pool indices.
	basis lp.Basis
	// origin is the branching that made the node, for the pseudocosts.
	origin origin
}

// change is a new lower or upper bound on a column.
type change struct {
	col   int32
	upper bool
	value rat.Rat
}

// queue is a heap of nodes: the least bound first, and then the deepest.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }

func (q queue) Less(i, j int) bool {
	return q[i].bound < q[j].bound || q[i].bound == q[j].bound && q[i].depth > q[j].depth
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}

// remember stores the present basis in a node, and returns its size.
func (s *search) remember(n *node) int {
	b := s.basis
	if s.loaded >= 0 {
		b = s.simplex.Basis()
	}
	n.basis = lp.Basis{Columns: b.Columns, Rows: s.poolIndices(b.Rows), Upper: b.Upper}
	return 2*len(b.Rows) + len(b.Upper)
}

// advance makes the first child the current node, or else the best open one.
func (s *search) advance(children []*node) {
	if len(children) > 0 {
		sibling := children[1]
		if size := spareRows + s.remember(sibling) + changeSize*s.fixed/s.nodes; len(s.queue)*size < maxQueued {
			heap.Push(&s.queue, sibling)
		} else {
			s.stack = append(s.stack, sibling)
		}
		s.current = children[0]
		s.apply(s.current.changes[0])
		return
	}
	for s.current = nil; s.current == nil && len(s.stack)+len(s.queue) > 0; {
		var next *node
		if last := len(s.stack) - 1; last >= 0 {
			next, s.stack = s.stack[last], s.stack[:last]
		} else {
			next = heap.Pop(&s.queue).(*node)
		}
		if next.bound <= s.best.target && s.enter(next) {
			s.current = next
		}
	}
}

// enter sets the bounds and the basis of a node. It returns false if the bounds
// leave a column no value.
func (s *search) enter(n *node) bool {
	for _, j := range s.touched {
		s.setBounds(int(j), s.lower[j], s.upper[j])
	}
	s.touched = s.touched[:0]
	if s.refix {
		s.fixAtRoot()
	}
	for a := n; a != nil; a = a.parent {
		for _, c := range a.changes {
			if !s.apply(c) {
				return false
			}
		}
	}
	s.basis = lp.Basis{Columns: n.basis.Columns, Rows: s.slots(n.basis.Rows), Upper: n.basis.Upper}
	n.basis = lp.Basis{}
	if s.loaded == len(s.active) {
		s.simplex.Restart(s.basis)
	} else {
		s.loaded = -1
	}
	return true
}

// apply tightens a bound, unless that leaves the column no value.
func (s *search) apply(c change) bool {
	lower, upper := s.exact.Lower[c.col], s.exact.Upper[c.col]
	if !c.upper {
		lower = rat.Max(lower, c.value)
	} else if upper.Sign() < 0 || c.value.Less(upper) {
		upper = c.value
	}
	if upper.Sign() >= 0 && upper.Less(lower) {
		return false
	}
	s.setBounds(int(c.col), lower, upper)
	s.touched = append(s.touched, c.col)
	return true
}

// openBound returns the least cost that the incumbent or a solution in an open node
// can have.
func (s *search) openBound() rat.Rat {
	least := s.current.bound
	for _, n := range append(s.stack, s.queue[:min(1, len(s.queue))]...) {
		least = math.Min(least, n.bound)
	}
	bound := s.best.roundUp(rat.Max(s.floor, s.unscale(least)))
	if s.best.known {
		return rat.Min(bound, s.best.value)
	}
	return bound
}
