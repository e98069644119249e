package precedence

import (
	"context"
	"slices"

	"pdcover/solver"
	"pdcover/solver/internal/number"
)

const (
	// maxRemembered bounds the memory of one search.
	maxRemembered = 1 << 17
	// patience is how many nodes a search goes on for better rows once it has one.
	patience = 200
)

// separation looks for a violated row of one demand.
//
// Leaving an element out blocks all that come after it. A row is violated if elements
// with less than 1 of x in all block more weight than the demand can spare. The search
// is depth first over the elements, by x for each unit of blocked weight. It prunes by
// the fractional knapsack in which blocked sets do not overlap, and by states that it
// has reached more cheaply before. It is exponential in the worst case.
type separation[T number.Number[T]] struct {
	*truncation
	ctx       context.Context
	demand    int
	x, weight []T
	limit     T // a row is wanted if its x is below this

	items    []item[T]
	cheapest map[state[T]]T
	nodes    int // since the last row was found
	found    bool
	rows     []solver.Row
}

// item is an element that may be left out.
type item[T any] struct {
	element int
	gain    T          // the weight that it blocks, beyond what is blocked for free
	reach   solver.Set // all that it and the later items can block
}

// state is all that the rest of a search depends on.
type state[T comparable] struct {
	next    int
	blocked solver.Set // within reach
	spare   T
}

// violated returns rows whose x is below limit, and reports whether finding none proves
// that there are none.
func violated[T number.Number[T]](ctx context.Context, t *truncation, x []T, limit T) (rows []solver.Row, complete bool) {
	if t.budget < 0 {
		return nil, false
	}
	var free solver.Set
	for e, v := range x {
		if v.Sign() == 0 {
			free = free.Union(t.blocks[e])
		}
	}
	complete, t.budget = true, t.budget-roundCost
	for d, spare := range t.spare {
		s := &separation[T]{truncation: t, ctx: ctx, demand: d, x: x, limit: limit, cheapest: map[state[T]]T{}, rows: rows}
		for _, w := range t.Weights[d] {
			s.weight = append(s.weight, number.From[T](w))
		}
		s.listItems(free)
		var paid T
		complete = s.branch(0, solver.Set{}, free, paid, number.From[T](spare).Sub(s.weigh(free))) && complete
		rows = s.rows
	}
	return rows, t.charge(ctx) == nil && complete
}

func (s *separation[T]) weigh(set solver.Set) (sum T) {
	for e := range set.All() {
		sum, s.budget = sum.Add(s.weight[e]), s.budget-1
	}
	return sum
}

func (s *separation[T]) listItems(free solver.Set) {
	for e, v := range s.x {
		if v.Cmp(s.limit) < 0 && !free.Has(e) {
			if gain := s.weigh(s.blocks[e].Minus(free)); gain.Sign() > 0 {
				s.items = append(s.items, item[T]{element: e, gain: gain})
			}
		}
	}
	slices.SortStableFunc(s.items, func(a, b item[T]) int { return s.x[a.element].Mul(b.gain).Cmp(s.x[b.element].Mul(a.gain)) })
	var reach solver.Set
	for k := range slices.Backward(s.items) {
		reach = reach.Union(s.blocks[s.items[k].element])
		s.items[k].reach = reach
	}
}

// branch tries each way to leave out more of items[from:]. It returns false if it was
// cut short.
func (s *separation[T]) branch(from int, left, blocked solver.Set, paid, spare T) bool {
	if spare.Sign() < 0 {
		s.rows, s.limit, s.nodes, s.found = appendRow(s.truncation, s.rows, s.demand, blocked, s.x), paid, 0, true
		return true
	}
	if s.nodes++; s.budget < 0 || s.found && s.nodes > patience || s.charge(s.ctx) != nil {
		return false
	}
	for k := from; k < len(s.items); k++ {
		it := s.items[k]
		// An element before one that is left out would make that one needless.
		total := paid.Add(s.x[it.element])
		if blocked.Has(it.element) || total.Cmp(s.limit) >= 0 || s.blocks[it.element].Intersect(left) != (solver.Set{}) {
			continue
		}
		if s.hopeless(k, blocked, paid, spare) || s.beaten(state[T]{k, blocked.Intersect(it.reach), spare}, paid) {
			break
		}
		more := s.blocks[it.element].Minus(blocked)
		if !s.branch(k+1, left.With(it.element), blocked.Union(more), total, spare.Sub(s.weigh(more))) {
			return false
		}
	}
	return true
}

// hopeless reports whether even fractions of items[from:] cannot block more than spare
// for less than the limit.
func (s *separation[T]) hopeless(from int, blocked solver.Set, paid, spare T) bool {
	s.budget -= len(s.x)
	room := s.limit.Sub(paid)
	for _, it := range s.items[from:] {
		if blocked.Has(it.element) {
			continue
		}
		x := s.x[it.element]
		if it.gain.Cmp(spare) > 0 {
			return x.Mul(spare).Cmp(room.Mul(it.gain)) >= 0
		}
		if room, spare = room.Sub(x), spare.Sub(it.gain); room.Sign() <= 0 {
			break
		}
	}
	return true
}

// beaten reports whether the state was reached before for no more, and else notes it.
func (s *separation[T]) beaten(at state[T], paid T) bool {
	before, seen := s.cheapest[at]
	if seen && before.Cmp(paid) <= 0 {
		return true
	}
	if seen || len(s.cheapest) < maxRemembered {
		s.cheapest[at] = paid
	}
	return false
}
