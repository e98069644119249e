package setcover

import (
	"cmp"
	"math"
	"slices"

	"pdcover/solver/internal/csr"
)

// Rounds of subgradient ascent. A node starts from its parent's multipliers.
const (
	rootRounds = 1500
	nodeRounds = 30
)

// ascend sets the first multipliers: it raises each member in turn as far as no
// reduced cost turns negative, those with the fewest sets first.
func (s *subproblem) ascend() {
	lists, slack := make([][]int32, len(s.columns)), make([]int64, len(s.columns))
	for k, c := range s.columns {
		lists[k], slack[k] = c.members, c.cost
	}
	owners, order := csr.Transpose(lists, len(s.u)), slices.Clone(s.open)
	slices.SortStableFunc(order, func(i, k int32) int { return cmp.Compare(len(owners.At(i)), len(owners.At(k))) })
	for _, i := range order {
		s.u[i] = math.MaxInt64
		for _, k := range owners.At(i) {
			s.u[i] = min(s.u[i], slack[k])
		}
		for _, k := range owners.At(i) {
			slack[k] -= s.u[i]
		}
	}
}

// price sets the reduced costs for s.u, and returns the Lagrangian bound. It leaves in
// count how often the columns of negative reduced cost hold each open member.
func (t *tree) price(s *subproblem) int64 {
	bound := s.paid
	for _, i := range s.open {
		bound, t.count[i] = bound+s.u[i], 0
	}
	for k := range s.columns {
		c := &s.columns[k]
		reduced := c.cost
		for _, i := range c.members {
			reduced -= s.u[i]
		}
		if c.reduced = reduced; reduced < 0 {
			bound += reduced
			for _, i := range c.members {
				t.count[i]++
			}
		}
		t.budget -= len(c.members) + 1
	}
	return bound
}

// tighten improves the multipliers by subgradient steps, and tries the covers that
// they suggest. It returns how much the bound could still rise before the subproblem
// holds no better cover, which is negative if it holds none.
func (t *tree) tighten(s *subproblem, rounds int) (gap int64) {
	const roundsPerCover = 50
	patience, pace := 2+rounds/50, 1.0
	best, bestU, idle := int64(math.MinInt64), slices.Clone(s.u), 0
	for round := range rounds {
		bound := t.price(s)
		if idle++; bound > best {
			best, idle = bound, 0
			copy(bestU, s.u)
		} else if idle >= patience {
			pace, idle = pace/2, 0
		}
		if round == 0 && rounds == rootRounds || round%roundsPerCover == roundsPerCover-1 {
			t.complete(s)
			t.price(s)
		}
		if best > t.upper-t.grain {
			return -1
		}
		if t.budget < 0 || t.ctx.Err() != nil || !t.step(s, pace*(float64(t.upper)-float64(bound))) {
			break
		}
	}
	if len(t.path) == 0 {
		t.lower = max(best, 0)
	}
	s.u = bestU
	t.price(s)
	t.complete(s)
	return t.upper - t.grain - best
}

// step moves the multipliers along the subgradient, so far that a linear bound would
// rise by the given amount (Polyak). It returns false if they do not move.
func (t *tree) step(s *subproblem, rise float64) (moved bool) {
	var norm int64
	for _, i := range s.open {
		if slope := int64(1 - t.count[i]); slope > 0 || s.u[i] > 0 {
			norm += slope * slope
		}
	}
	length := int64(min(rise/float64(max(norm, 1)), float64(t.dearest)))
	for _, i := range s.open {
		u := min(max(s.u[i]+length*int64(1-t.count[i]), 0), t.dearest)
		s.u[i], moved = u, moved || u != s.u[i]
	}
	return moved
}

// complete offers a cover: it takes each column that covers something new, by reduced
// cost, and then drops the needless ones, the dearest first.
func (t *tree) complete(s *subproblem) {
	cover := slices.Clone(s.columns)
	slices.SortStableFunc(cover, func(a, b column) int { return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.cost, b.cost)) })
	held := func(c column, count int32) bool {
		return slices.ContainsFunc(c.members, func(i int32) bool { return t.count[i] == count })
	}
	add := func(c column, change int32) {
		for _, i := range c.members {
			t.count[i] += change
		}
	}
	t.tally(s.open, nil)
	cover = slices.DeleteFunc(cover, func(c column) bool {
		useful := held(c, 0)
		if useful {
			add(c, 1)
		}
		return !useful
	})
	slices.SortStableFunc(cover, func(a, b column) int { return cmp.Compare(b.cost, a.cost) })
	t.offer(s.paid, slices.DeleteFunc(cover, func(c column) bool {
		needed := held(c, 1)
		if !needed {
			add(c, -1)
		}
		return !needed
	}))
}
