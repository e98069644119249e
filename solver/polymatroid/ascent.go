package polymatroid

import (
	"cmp"
	"encoding/binary"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// roundingsPerTerm bounds the roundings in an element's load, for each of its terms.
//
// No queue's time passes that of its first element, so a load is off only by the errors
// in tightAt and in the wait until then. Both are the cost less products of a rate and a
// clock, at most one for each term, and every product is part of the load. A product
// takes three roundings: of the rate, of itself and of the subtraction. That is six for
// each term, and one more in the queue's speed. The cost, the two divisions, the scale,
// the clock's advance and the y taken from it add six for the whole element.
const roundingsPerTerm = 16

// ascent is the paper's revised greedy (Figure 1) on sums of non-negative terms.
//
// Idea. A term is live until one of its elements is chosen, and a function's rank is
// the value of its live terms. Each function has a clock, the sum of its dual variables.
// While it runs, it loads element e at the rate a′, the value of e's live terms in that
// function, capped at 1. Elements whose rates are proportional keep their order whichever
// clocks run, so they share one queue. Rates only fall, so an element is queued anew only
// when it would be the next to be tight.
//
// Invariant. Each element with a live term is in one queue, no later than it is tight,
// and at just that time if it has lost no term since.
//
// The paper's steps:
//
//	2(a), (b)  run the clocks of the functions of largest rank, if that is positive
//	2(c)       take the first element of the queue that reaches it soonest
//	2(d), (e)  its live terms die, and x is the most that a rank drops, rounded up
//	3          [Problem.Cleanup]
//
// Complexity. A step takes O(p + queues) operations. Integer ranks give at most 2ᵖ queues,
// and one function gives one, so for fixed p the run takes O(entries + n log n). Many
// functions, or several with many distinct values below 1, can make it quadratic.
type ascent[T number.Number[T]] struct {
	*network
	cost  []rat.Rat
	span  calendar.Span
	clock []T // of each function
	// diedAt is 0 for a live term, else the number of elements chosen with its first.
	// diedClock is its function's clock then.
	diedAt    []int32
	diedClock []T
	tightAt   []T // each element's place in its queue

	queues []*queue[T]
	named  map[string]*queue[T]
	dual   ledger.Ledger[T]

	name  []byte // scratch space
	rates []rate[rat.Rat]
	dead  []int32
}

// rate is the speed at which one function's clock loads an element.
type rate[T any] struct {
	system int32
	value  T
}

// queue holds the elements whose rates are a multiple of direction. Its time is the
// product of direction with the clocks.
// An event's Tag is the number of live terms that its element had when it was queued.
type queue[T number.Number[T]] struct {
	calendar.Queue[T]
	direction []rate[T]
	speed     T // of its time, in the current step
}

func ascend[T number.Number[T]](p *Problem, g *network) *solver.Run {
	a := &ascent[T]{
		network:   g,
		cost:      p.Cost,
		span:      calendar.SpanOf(p.Cost),
		clock:     make([]T, len(p.Ranks)),
		diedAt:    make([]int32, len(g.value)),
		diedClock: make([]T, len(g.value)),
		tightAt:   make([]T, len(p.Cost)),
		named:     map[string]*queue[T]{},
	}
	rank := make([]rat.Rat, len(p.Ranks))
	raised := make([]bool, len(p.Ranks))
	for k, r := range p.Ranks {
		for _, t := range r.(Terms) {
			rank[k] = rank[k].Add(t.Value)
		}
	}
	degree := 0
	for e := range int32(len(p.Cost)) {
		a.enqueue(e)
		degree = max(degree, len(a.termsOf(e)))
	}
	x := make([]rat.Rat, len(p.Cost))
	order := make([]int32, 0, len(p.Cost))
	for len(rank) > 0 {
		top := slices.MaxFunc(rank, rat.Rat.Cmp)
		if top.IsZero() {
			break
		}
		for k := range rank {
			raised[k] = rank[k].Equal(top)
		}
		e, y := a.nextTight(raised)
		for k, before := range a.clock {
			if raised[k] {
				a.clock[k] = before.Add(y)
				// The difference, not y: rounding in the clocks then cannot pile up.
				a.dual.Raise(k, len(order), a.clock[k].Sub(before), number.From[T](top))
			}
		}
		order = append(order, e)
		for v := a.first[e]; v < a.first[e+1]; v++ {
			k := a.system[v]
			var drop rat.Rat
			for _, t := range a.terms.At(v) {
				if a.diedAt[t] == 0 {
					a.diedAt[t] = int32(len(order))
					a.diedClock[t] = a.clock[k]
					drop = drop.Add(a.value[t])
				}
			}
			x[e] = rat.Max(x[e], drop.Ceil())
			rank[k] = rank[k].Sub(drop)
		}
	}
	return ledger.Run(&a.dual, x, order, roundingsPerTerm*degree)
}

func (g *network) termsOf(e int32) []int32 {
	return g.terms.Items[g.terms.Start[g.first[e]]:g.terms.Start[g.first[e+1]]]
}

// nextTight removes the element that is tight first if the raised clocks run, the
// lowest among equals, and returns how long they run until then.
func (a *ascent[T]) nextTight(raised []bool) (int32, T) {
	var zero T
	for timed := 0; ; {
		for ; timed < len(a.queues); timed++ {
			q := a.queues[timed]
			q.speed = zero
			for _, r := range q.direction {
				if raised[r.system] {
					q.speed = q.speed.Add(r.value)
				}
			}
		}
		var best *queue[T]
		var first heap.Item[T]
		var wait T
		for _, q := range a.queues {
			if q.speed.Sign() == 0 {
				continue
			}
			event, ok := q.Peek()
			if !ok {
				continue
			}
			left := a.tightAt[event.Index]
			for _, r := range q.direction {
				left = left.Sub(r.value.Mul(a.clock[r.system]))
			}
			left = number.Pos(left.Quo(q.speed))
			if best == nil || cmp.Or(left.Cmp(wait), cmp.Compare(event.Index, first.Index)) < 0 {
				best, first, wait = q, event, left
			}
		}
		// A raised function has a live term, whose elements are all in running queues.
		best.Pop()
		if a.live(a.termsOf(first.Index)) == first.Tag {
			return first.Index, wait
		}
		a.enqueue(first.Index)
	}
}

func (a *ascent[T]) live(terms []int32) (count int32) {
	for _, t := range terms {
		if a.diedAt[t] == 0 {
			count++
		}
	}
	return count
}

// dropSpent drops the elements that have no live term, before a queue sorts them.
func (a *ascent[T]) dropSpent(events []heap.Item[T]) []heap.Item[T] {
	return slices.DeleteFunc(events, func(e heap.Item[T]) bool { return a.live(a.termsOf(e.Index)) == 0 })
}

// enqueue puts an element in the queue of its present rates, unless they are all 0.
func (a *ascent[T]) enqueue(e int32) {
	live := a.live(a.termsOf(e))
	if live == 0 {
		return
	}
	slack := number.From[T](a.cost[e])
	a.rates = a.rates[:0]
	for v := a.first[e]; v < a.first[e+1]; v++ {
		var sum rat.Rat
		a.dead = a.dead[:0]
		for _, t := range a.terms.At(v) {
			if a.diedAt[t] > 0 {
				a.dead = append(a.dead, t)
			} else if sum.Less(one) {
				sum = rat.Min(one, sum.Add(a.value[t]))
			}
		}
		if !sum.IsZero() {
			a.rates = append(a.rates, rate[rat.Rat]{a.system[v], sum})
		}
		// Going back in time, each dead term adds to the rate up to the cap.
		slices.SortFunc(a.dead, func(s, t int32) int { return cmp.Compare(a.diedAt[t], a.diedAt[s]) })
		for i := 0; i < len(a.dead) && sum.Less(one); i++ {
			more := rat.Min(one.Sub(sum), a.value[a.dead[i]])
			sum = sum.Add(more)
			slack = slack.Sub(number.From[T](more).Mul(a.diedClock[a.dead[i]]))
		}
	}
	scale := a.rates[0].value
	a.tightAt[e] = slack.Quo(number.From[T](scale))
	a.queueFor(a.rates, scale).Push(heap.Item[T]{Key: number.Pos(a.tightAt[e]), Index: e, Tag: live})
}

// queueFor returns the queue whose direction is rates/scale.
func (a *ascent[T]) queueFor(rates []rate[rat.Rat], scale rat.Rat) *queue[T] {
	a.name = a.name[:0]
	for _, r := range rates {
		a.name = binary.BigEndian.AppendUint32(a.name, uint32(r.system))
		if !r.value.Equal(scale) {
			a.name, _ = r.value.Quo(scale).AppendText(a.name)
		}
		a.name = append(a.name, ' ')
	}
	if q := a.named[string(a.name)]; q != nil {
		return q
	}
	// The more queues there are, the fewer elements a new one is likely to get.
	q := &queue[T]{}
	q.Reset(len(a.cost)/(len(a.queues)+1), a.span.Least, a.span.Most)
	q.Refresh = a.dropSpent
	for _, r := range rates {
		q.direction = append(q.direction, rate[T]{r.system, number.From[T](r.value.Quo(scale))})
	}
	a.named[string(a.name)] = q
	a.queues = append(a.queues, q)
	return q
}
