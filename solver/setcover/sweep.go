package setcover

// Dynamic programming along an order of the columns. A row is open from its first column
// to its last. All that a choice among the first columns means for the later ones is
// which open rows it covers, so only the cheapest choice for each such state is kept.
// The time is linear in the columns and exponential in the number of open rows. That
// suits long, thin instances such as road networks, on which the LP errs a little in
// many places and branch and bound multiplies those errors.

import (
	"math/bits"
	"slices"
)

const (
	// maxOpen is the most open rows. A state has a bit for each.
	maxOpen = 64
	// maxStates bounds the states after all columns together, and maxLayer those after
	// one. The first limits the memory, the second the time between looks at the context.
	maxStates = 1 << 24
	maxLayer  = 1 << 18
	// maxAdjacent bounds the columns of the open rows, among which the next is sought.
	maxAdjacent = 512
	// stateWork is the work of finding a state in a hash table.
	stateWork = 6
)

// A sweep is the best order found for a part, and the work saved up for following it.
type sweep struct {
	order  []int32
	states int64 // a guess at how many the order leads to
	credit int64
	failed int64 // the credit that was last too little
}

// trySweep looks for a better order, and follows the best one if it can afford to. The
// work that it does not use is saved for a later turn.
func (s *search) trySweep(p *part, work int64) {
	const (
		orderingShare = 4  // a quarter of the work goes into orders
		guessedWork   = 50 // for each state of the guess
	)
	w := &p.sweep
	for end := s.Spent + work/orderingShare; s.Spent < end && !s.Stopped; {
		if order, states := s.arrange(p.m); order != nil && (w.order == nil || states < w.states) {
			w.order, w.states = order, states
		} else if w.order == nil || w.states*guessedWork < work {
			break
		}
	}
	if w.credit += work; w.order == nil || w.credit < max(w.states*guessedWork, 2*w.failed) {
		return
	}
	if s.follow(p, w.order, s.Spent+w.credit) {
		p.lower = p.best.cost
	}
	w.credit, w.failed = 0, w.credit
}

// arrange orders the columns greedily from a random one, so that few rows are open at a
// time. It guesses that k open rows make 2^(k/2) states, and returns nil for too many.
func (s *search) arrange(m *matrix) (order []int32, states int64) {
	// A row adds to the scores of its columns: most if they would open it, least if they
	// would close it.
	const opening, closing, noise = 1000, 500, 300
	left, score := make([]int32, m.height()), make([]int32, m.width())
	term := func(i int32) int32 {
		switch int(left[i]) {
		case len(m.rows.At(i)):
			return opening - opening/left[i]
		case 1:
			return -opening - closing
		}
		return -opening / max(left[i], 1)
	}
	for i := range m.height() {
		left[i] = int32(len(m.rows.At(i)))
	}
	s.Spend(m.size() / 4)
	first := s.random.Int32N(m.width())
	adjacent, reached, open := []int32{first}, make([]bool, m.width()), 0
	reached[first] = true
	for len(adjacent) > 0 {
		at := 0
		for k, j := range adjacent {
			if score[j] < score[adjacent[at]] {
				at = k
			}
		}
		next := adjacent[at]
		order, adjacent = append(order, next), slices.Delete(adjacent, at, at+1)
		work, closed := len(adjacent), 0
		for _, i := range m.columns.At(next) {
			for _, j := range m.rows.At(i) {
				if !reached[j] {
					reached[j], adjacent = true, append(adjacent, j)
					score[j] = s.random.Int32N(noise)
					for _, k := range m.columns.At(j) {
						score[j] += term(k)
					}
				}
			}
			if int(left[i]) == len(m.rows.At(i)) {
				open++
			}
			before := term(i)
			if left[i]--; left[i] == 0 {
				closed++
			}
			for _, j := range m.rows.At(i) {
				score[j] += term(i) - before
			}
			work += 2 * len(m.rows.At(i))
			if open > maxOpen || len(adjacent) > maxAdjacent {
				return nil, 0
			}
		}
		open -= closed
		if states += int64(2+open%2) << (open / 2) / 2; !s.Spend(work) || states > maxStates {
			return nil, 0
		}
	}
	return order, states
}

// A state is a choice among the columns so far.
type state struct {
	covered uint64 // of the open rows
	cost    int64
	bound   int64 // the Lagrangian bound on all covers that extend the choice
	origin  int32 // twice the index of the state before, plus 1 if the column is taken
}

// A layer holds the states after one column.
type layer struct {
	states []state
	index  map[uint64]int32
}

func (l *layer) keep(s state) {
	if k, found := l.index[s.covered]; !found {
		l.index[s.covered] = int32(len(l.states))
		l.states = append(l.states, s)
	} else if s.cost < l.states[k].cost {
		l.states[k] = s
	}
}

// undominated appends the states that no other beats with one more covered row, nor with
// one fewer and enough saved to cover it. repair is what that costs for each bit.
func (l *layer) undominated(kept []state, open uint64, repair *[maxOpen]int64) []state {
states:
	for _, s := range l.states {
		for rest := open; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			k, found := l.index[s.covered^(1<<bit)]
			if found && l.states[k].cost+int64(s.covered>>bit&1)*repair[bit] <= s.cost {
				continue states
			}
		}
		kept = append(kept, s)
	}
	return kept
}

// follow makes the part's best cover optimal, or returns false once the search's work
// passes end, or the states are too many.
func (s *search) follow(p *part, order []int32, end int64) bool {
	m, d := p.m, p.lp.dual
	last, slot := make([]int32, m.height()), slices.Repeat([]int8{-1}, int(m.height()))
	for _, j := range order {
		for _, i := range m.columns.At(j) {
			last[i] = j
		}
	}
	var open uint64
	var price, repair [maxOpen]int64
	states, next := []state{{bound: d.bound}}, layer{index: map[uint64]int32{}}
	origins, total := make([][]int32, len(order)), 0
	for step, j := range order {
		var holds, closes uint64
		for _, i := range m.columns.At(j) {
			if slot[i] < 0 {
				slot[i] = int8(bits.TrailingZeros64(^open))
				price[slot[i]], repair[slot[i]] = d.prices[i], m.cost[last[i]]
				open |= 1 << slot[i]
			}
			if holds |= 1 << slot[i]; last[i] == j {
				closes |= 1 << slot[i]
			}
		}
		open &^= closes
		next.states = next.states[:0]
		clear(next.index)
		extend := func(to state) {
			if to.covered&closes == closes && s.slack(to.bound, p.best.cost) >= 0 {
				to.covered &^= closes
				next.keep(to)
			}
		}
		for k, from := range states {
			extend(state{from.covered, from.cost, from.bound - min(d.reduced[j], 0), 2 * int32(k)})
			bound := from.bound + max(d.reduced[j], 0)
			for twice := from.covered & holds; twice != 0; twice &= twice - 1 {
				bound += price[bits.TrailingZeros64(twice)]
			}
			extend(state{from.covered | holds, from.cost + m.cost[j], bound, 2*int32(k) + 1})
		}
		work := stateWork * (2*len(states) + len(next.states)*bits.OnesCount64(open)/2)
		if total += len(next.states); !s.Spend(work) || s.Spent > end || total > maxStates || len(next.states) > maxLayer {
			return false
		}
		if states = next.undominated(states[:0], open, &repair); len(states) == 0 {
			return true
		}
		origins[step] = make([]int32, len(states))
		for k, to := range states {
			origins[step][k] = to.origin
		}
	}
	var best cover
	var k int32
	for step, j := range slices.Backward(order) {
		if origins[step][k]%2 == 1 {
			m.add(&best, j)
		}
		k = origins[step][k] / 2
	}
	p.offer(best)
	return true
}
