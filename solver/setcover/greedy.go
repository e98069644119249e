package setcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// maxExactEntries is the largest total size of the sets for which [solver.Auto]
// is exact. Each step can divide by the size of a set, so exact numbers may grow
// with the length of the run.
const maxExactEntries = 20_000

// Greedy is the primal-dual greedy on the truncation of the view, where a′_{S,j}
// is the number of uncovered members of set j.
//
// Let time be the sum of the dual variables so far, and a member's price the time
// at which it is covered. The load on set j is then the sum of its members' prices,
// with the present time for those uncovered. So j becomes tight at time
//
//	(cⱼ − prices of its covered members) / (number of its uncovered members),
//
// and the dual value is the sum of all prices. Covering a member can only postpone
// that time, so it is computed again only when the set reaches the head of the
// queue. These are the steps of Newton's method on a concave function: each divides
// slack × uncovered members by 4 or more. A set is therefore read at most |Tⱼ| times,
// a few dozen times at most in floating point, and typically twice.
//
// Above 20,000 entries of the sets in all, [solver.Auto] computes in float64.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	sets, err := p.distinct()
	if err != nil {
		return nil, err
	}
	exact := mode == solver.Exact || mode == solver.Auto && csr.Entries(sets) <= maxExactEntries || !number.FitsFloat(p.Cost)
	if exact {
		a := newAscent[rat.Rat](p, sets)
		// Equal floats may stand for different times.
		a.exact = make([]rat.Rat, len(sets))
		return a.run()
	}
	return newAscent[number.Float](p, sets).run()
}

// ascent is the state of the dual phase.
type ascent[T number.Number[T]] struct {
	*coverage
	p     *Problem
	cost  []T
	price []T // 0 while uncovered
	exact []T // each set's time in the queue; nil in floating point

	order []int32
	steps []step[T] // one for each entry of order
	terms []T       // scratch space
}

// step records when a set was chosen, and how many members it newly covered.
type step[T any] struct {
	time  T
	fresh int32
}

func newAscent[T number.Number[T]](p *Problem, sets [][]int32) *ascent[T] {
	most := min(len(sets), p.Elements)
	a := &ascent[T]{
		coverage: newCoverage(sets, p.Elements), p: p, cost: make([]T, len(sets)), price: make([]T, p.Elements),
		order: make([]int32, 0, most), steps: make([]step[T], 0, most),
	}
	for j, c := range p.Cost {
		a.cost[j] = number.From[T](c)
	}
	return a
}

func (a *ascent[T]) run() (*solver.Run, error) {
	q := a.p.newQueue(a.sets)
	q.Refresh = a.refresh
	if a.exact != nil {
		q.Tie = func(j, k int32) int { return a.exact[j].Cmp(a.exact[k]) }
	}
	for j, set := range a.sets {
		if len(set) > 0 {
			q.Push(a.schedule(calendar.Event{ID: int32(j), Tag: int32(len(set))}, a.cost[j]))
		}
	}
	for left := a.p.Elements; left > 0; {
		e, ok := q.Pop()
		if !ok {
			return nil, a.p.coverable()
		}
		switch fresh := a.uncovered(a.sets[e.ID]); fresh {
		case 0: // a′ = 0, so the set cannot become tight
		case e.Tag:
			a.choose(e)
			left -= int(fresh)
		default:
			e.Tag = fresh
			q.Push(a.schedule(e, a.slack(e.ID)))
		}
	}
	return a.result(), nil
}

// result turns the times of the steps into dual variables.
//
// In floating point no load needs to be added up again. No member of a set is
// covered after the set's time in the queue, and that time is off by no more than
// one rounding for each member.
func (a *ascent[T]) result() *solver.Run {
	var dual ledger.Ledger[T]
	dual.Reserve(len(a.steps))
	var last T
	left := int64(a.p.Elements)
	for k, s := range a.steps {
		dual.Raise(0, k, s.time.Sub(last), number.From[T](rat.Int(left)))
		last, left = s.time, left-int64(s.fresh)
	}
	return ledger.Run(&dual, a.p.indicator(a.order), a.order, 2*largest(a.sets))
}

// slack returns a set's cost, less the prices of its covered members.
func (a *ascent[T]) slack(j int32) T {
	slack := a.cost[j]
	for _, i := range a.sets[j] {
		if a.covered(i) {
			slack = slack.Sub(a.price[i])
		}
	}
	return slack
}

// schedule sets the time of an event whose Tag counts the uncovered members.
func (a *ascent[T]) schedule(e calendar.Event, slack T) calendar.Event {
	t := slack.Quo(number.From[T](rat.Int(int64(e.Tag))))
	if a.exact != nil {
		a.exact[e.ID] = t
	}
	e.Time = max(e.Time, t.Float64()) // rounding must not move it into the past
	return e
}

// refresh schedules a batch of sets anew. It fetches all their costs and prices before
// it computes with any, so that the processor can wait for many at once.
func (a *ascent[T]) refresh(events []calendar.Event) []calendar.Event {
	kept, changed := a.recount(events)
	a.terms = slices.Grow(a.terms[:0], len(changed)+len(a.lost))[:len(changed)+len(a.lost)]
	costs, prices := a.terms[:len(changed)], a.terms[len(changed):]
	for k, e := range changed {
		costs[k] = a.cost[e.ID]
	}
	for k, i := range a.lost {
		prices[k] = a.price[i]
	}
	for k, e := range changed {
		slack, count := costs[k], len(a.sets[e.ID])-int(e.Tag)
		for _, price := range prices[:count] {
			slack = slack.Sub(price)
		}
		kept, prices = append(kept, a.schedule(e, slack)), prices[count:]
	}
	return kept
}

// choose takes the set of an event that is up to date.
func (a *ascent[T]) choose(e calendar.Event) {
	var now T
	if a.exact != nil {
		now = a.exact[e.ID]
	} else {
		now = any(number.Float(e.Time)).(T)
	}
	for _, i := range a.sets[e.ID] {
		if !a.covered(i) {
			a.cover(i)
			a.price[i] = now
		}
	}
	a.order, a.steps = append(a.order, e.ID), append(a.steps, step[T]{now, e.Tag})
}

// newQueue returns an empty queue for times between cⱼ/|Tⱼ| and cⱼ.
func (p *Problem) newQueue(sets [][]int32) *calendar.Queue {
	span := calendar.SpanOf(p.Cost)
	return calendar.New(len(sets), span.Least/float64(largest(sets)), span.Most)
}
