package multicut

import "pdcover/solver/internal/fixed"

// slacks holds the unpaid cost of the edge above each vertex. It finds the
// smallest on a path, and lowers all on a path, in O(log² n) time, with a segment
// tree for each heavy chain.
type slacks[T fixed.Number[T]] struct {
	*tree
	end []int32 // at the head of a chain, where the chain ends
	// The segments of the chain with head h start at 2h, each before its halves.
	segments []segment[T]
}

// segment has the smallest slack in a range, and the lowest edge that has it.
// Except for a whole chain, slack is the excess over that of the enclosing segment.
type segment[T fixed.Number[T]] struct {
	slack T
	edge  int32
}

// span names the segment at a place in the list, which covers [lo, hi).
type span struct{ at, lo, hi int32 }

func (s span) halves() (left, right span) {
	mid := (s.lo + s.hi) / 2
	return span{s.at + 1, s.lo, mid}, span{s.at + 2*(mid-s.lo), mid, s.hi}
}

func newSlacks[T fixed.Number[T]](t *tree, cost []T) *slacks[T] {
	n := int32(len(t.head))
	s := &slacks[T]{tree: t, end: make([]int32, n), segments: make([]segment[T], 2*n)}
	for v, head := range t.head {
		s.end[head] = int32(v + 1)
	}
	for head := int32(0); head < n; head = s.end[head] {
		s.build(s.chain(head), cost)
	}
	return s
}

func (s *slacks[T]) chain(v int32) span {
	head := s.head[v]
	return span{2 * head, head, s.end[head]}
}

func (s *slacks[T]) build(whole span, cost []T) {
	if whole.hi-whole.lo > 1 {
		left, right := whole.halves()
		s.build(left, cost)
		s.build(right, cost)
		s.combine(whole.at, left.at, right.at)
	} else if whole.lo > 0 { // the root has no edge, and is on no path
		s.segments[whole.at] = segment[T]{cost[s.Edge[whole.lo]], s.Edge[whole.lo]}
	}
}

// combine moves the smaller slack of two halves up into the whole.
func (s *slacks[T]) combine(whole, left, right int32) {
	l, r := &s.segments[left], &s.segments[right]
	least := lesser(*l, *r)
	l.slack, r.slack = l.slack.Sub(least.slack), r.slack.Sub(least.slack)
	s.segments[whole] = segment[T]{s.segments[whole].slack.Add(least.slack), least.edge}
}

func lesser[T fixed.Number[T]](a, b segment[T]) segment[T] {
	if c := a.slack.Cmp(b.slack); c < 0 || c == 0 && a.edge < b.edge {
		return a
	}
	return b
}

// least returns the tightest edge between v and its proper ancestor top.
func (s *slacks[T]) least(v, top int32) (best segment[T]) {
	for lo, hi := range s.stretches(v, top) {
		if found := s.leastIn(s.chain(lo), lo, hi); hi == v+1 {
			best = found
		} else {
			best = lesser(best, found)
		}
	}
	return best
}

func (s *slacks[T]) leastIn(whole span, lo, hi int32) (best segment[T]) {
	if lo <= whole.lo && whole.hi <= hi {
		return s.segments[whole.at]
	}
	switch left, right := whole.halves(); {
	case hi <= left.hi:
		best = s.leastIn(left, lo, hi)
	case lo >= right.lo:
		best = s.leastIn(right, lo, hi)
	default:
		best = lesser(s.leastIn(left, lo, hi), s.leastIn(right, lo, hi))
	}
	best.slack = best.slack.Add(s.segments[whole.at].slack)
	return best
}

// pay lowers the slacks between v and its ancestor top.
func (s *slacks[T]) pay(v, top int32, amount T) {
	for lo, hi := range s.stretches(v, top) {
		s.payIn(s.chain(lo), lo, hi, amount)
	}
}

func (s *slacks[T]) payIn(whole span, lo, hi int32, amount T) {
	if lo <= whole.lo && whole.hi <= hi {
		s.segments[whole.at].slack = s.segments[whole.at].slack.Sub(amount)
		return
	}
	left, right := whole.halves()
	if lo < left.hi {
		s.payIn(left, lo, hi, amount)
	}
	if hi > right.lo {
		s.payIn(right, lo, hi, amount)
	}
	s.combine(whole.at, left.at, right.at)
}
