package setcover

import (
	"cmp"
	"context"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

const (
	// seeds is the number of members from which the local search starts.
	seeds = 16
	// rowsWanted ends the exhaustive search: more rows save few rounds.
	rowsWanted = 8
)

// search looks for a violated row of the truncation.
//
// A member's surplus is its cover by x, less 1. The row of an uncovered set U is
// violated if U has a negative surplus in all. Every set is chosen unless it is barred,
// so the task is to bar sets so that the members left uncovered have the least surplus.
// That includes maximum coverage, and the search is exponential in the worst case.
type search struct {
	*truncation
	ctx     context.Context
	surplus []int64
	exact   []rat.Rat // the surplus before rounding, or nil to trust it
	below   int64     // a row is wanted if its surplus is below this
	short   []int32   // the members of negative surplus, the worst first

	barred []bool
	trail  []int32 // the barred sets, in order
	covers []int32 // for each member, its sets that are not barred
	value  int64   // the surplus of the uncovered members
	nodes  int
	rows   []solver.Row
}

func (t *truncation) newSearch(ctx context.Context, surplus []int64, exact []rat.Rat) *search {
	s := &search{truncation: t, ctx: ctx, surplus: surplus, exact: exact, barred: make([]bool, len(t.sets)), covers: make([]int32, len(surplus))}
	for i := range int32(len(surplus)) {
		if s.covers[i] = int32(len(t.owners.At(i))); surplus[i] < 0 {
			s.short = append(s.short, i)
		}
	}
	slices.SortStableFunc(s.short, func(i, k int32) int { return cmp.Compare(surplus[i], surplus[k]) })
	return s
}

// explore collects rows, and reports whether finding none proves that there are none.
func (s *search) explore() (complete bool) {
	if len(s.short) == 0 {
		return true
	}
	for _, i := range s.short[:min(len(s.short), seeds)] {
		if s.stopped() {
			return false
		}
		s.expose(i)
		s.improve()
		s.record()
		s.undo(0)
	}
	return len(s.rows) == 0 && s.branch(0, nil)
}

func (s *search) stopped() bool {
	const nodesPerPoll = 1 << 8
	s.nodes++
	return s.budget < 0 || (s.nodes < seeds || s.nodes%nodesPerPoll == 0) && s.ctx.Err() != nil
}

// flip bars a chosen set, or chooses a barred one.
func (s *search) flip(j int32) {
	s.barred[j], s.budget = !s.barred[j], s.budget-len(s.sets[j])
	if s.barred[j] {
		for _, i := range s.sets[j] {
			if s.covers[i]--; s.covers[i] == 0 {
				s.value += s.surplus[i]
			}
		}
		return
	}
	for _, i := range s.sets[j] {
		if s.covers[i]++; s.covers[i] == 1 {
			s.value -= s.surplus[i]
		}
	}
}

// expose bars all the sets of a member.
func (s *search) expose(i int32) {
	s.budget -= len(s.owners.At(i))
	for _, j := range s.owners.At(i) {
		if !s.barred[j] {
			s.flip(j)
			s.trail = append(s.trail, j)
		}
	}
}

// undo chooses again all but the first keep of the barred sets.
func (s *search) undo(keep int) {
	for _, j := range s.trail[keep:] {
		s.flip(j)
	}
	s.trail = s.trail[:keep]
}

// improve exposes a member or chooses a set for as long as that lowers the value.
func (s *search) improve() {
	for before := s.value + 1; s.value < before && s.budget >= 0; {
		before = s.value
		for _, i := range s.short {
			value, keep := s.value, len(s.trail)
			if s.expose(i); s.value >= value {
				s.undo(keep)
			}
			if s.budget < 0 {
				return
			}
		}
		s.trail = slices.DeleteFunc(s.trail, func(j int32) bool {
			value := s.value
			if s.flip(j); s.value >= value {
				s.flip(j)
			}
			return !s.barred[j]
		})
	}
}

// record keeps the row of the uncovered members if it is violated.
func (s *search) record() {
	if s.value >= s.below {
		return
	}
	s.budget -= len(s.owners.Items)
	var sum rat.Rat
	for i, surplus := range s.exact {
		if s.covers[i] == 0 {
			sum = sum.Add(surplus)
		}
	}
	if s.exact == nil || sum.Sign() < 0 {
		s.rows = s.appendRow(s.rows, func(i int32) bool { return s.covers[i] == 0 })
	}
}

// branch tries each way to expose more of short[from:], while the spared members stay
// covered. Some best U is the least one with its members of negative surplus, and each
// such U is met once. It returns false if it was cut short.
func (s *search) branch(from int, spared []int32) bool {
	if s.record(); s.stopped() || len(s.rows) >= rowsWanted {
		return false
	}
	var hope int64 // what the members that are still open could take off
	for _, i := range s.short[from:] {
		if s.covers[i] > 0 {
			hope += s.surplus[i]
		}
	}
	s.budget -= len(s.short)
	for k := from; k < len(s.short) && s.value+hope < s.below; k++ {
		i, keep := s.short[k], len(s.trail)
		if s.covers[i] == 0 {
			continue
		}
		s.expose(i)
		if !slices.ContainsFunc(spared, func(i int32) bool { return s.covers[i] == 0 }) && !s.branch(k+1, spared) {
			return false
		}
		s.undo(keep)
		hope, spared = hope-s.surplus[i], append(spared, i)
	}
	return true
}
