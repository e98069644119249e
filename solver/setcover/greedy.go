package setcover

import (
	"pdcover/internal/arith"
	"pdcover/internal/calendar"
	"pdcover/internal/csr"
	"pdcover/internal/ledger"
	"pdcover/rat"
	"pdcover/solver"
)

// MaxExactEntries is the largest total size of the sets for which [solver.Auto]
// is exact. Each step can divide by the size of a set, so exact numbers may grow
// with the length of the run.
const MaxExactEntries = 20_000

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
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	sets, err := p.distinct()
	if err != nil {
		return nil, err
	}
	exact := mode == solver.Exact || mode == solver.Auto && csr.Entries(sets) <= MaxExactEntries || !arith.FitsFloat(p.Cost)
	if exact {
		a := newAscent[rat.Rat](p, sets)
		// Equal floats may stand for different times.
		a.exact = make([]rat.Rat, len(sets))
		return a.run()
	}
	return newAscent[arith.Float](p, sets).run()
}

// ascent is the state of the dual phase.
type ascent[T arith.Number[T]] struct {
	p       *Problem
	sets    [][]int32
	cost    []T
	exact   []T // each set's time in the queue; nil in floating point
	covered []bool
	price   []T

	order []int32
	steps []step[T] // one for each entry of order
}

// step records when a set was chosen, and how many members it newly covered.
type step[T any] struct {
	time  T
	fresh int32
}

func newAscent[T arith.Number[T]](p *Problem, sets [][]int32) *ascent[T] {
	a := &ascent[T]{p: p, sets: sets, cost: make([]T, len(sets)), covered: make([]bool, p.Elements), price: make([]T, p.Elements)}
	for j, c := range p.Cost {
		a.cost[j] = arith.From[T](c)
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
			q.Push(a.schedule(calendar.Event{ID: int32(j)}, int32(len(set))))
		}
	}
	var now T
	for left := a.p.Elements; left > 0; {
		e, ok := q.Pop()
		if !ok {
			return nil, a.p.coverable()
		}
		switch fresh := uncovered(a.sets[e.ID], a.covered); fresh {
		case 0: // a′ = 0, so the set cannot become tight
		case e.Tag:
			if t := a.tightAt(e.ID, fresh); now.Cmp(t) < 0 {
				now = t
			}
			a.choose(e.ID, step[T]{now, fresh})
			left -= int(fresh)
		default:
			q.Push(a.schedule(e, fresh))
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
	var last T
	left := int64(a.p.Elements)
	for k, s := range a.steps {
		dual.Raise(0, k, s.time.Sub(last), rat.Int(left))
		last, left = s.time, left-int64(s.fresh)
	}
	return dual.Run(a.p.indicator(a.order), a.order, 2*largest(a.sets))
}

func (a *ascent[T]) tightAt(j, fresh int32) T {
	slack := a.cost[j]
	if set := a.sets[j]; int(fresh) < len(set) {
		for _, i := range set {
			slack = slack.Sub(a.price[i]) // 0 while uncovered
		}
	}
	return slack.Quo(arith.From[T](rat.Int(int64(fresh))))
}

// schedule updates the event of a set that has fresh uncovered members.
func (a *ascent[T]) schedule(e calendar.Event, fresh int32) calendar.Event {
	t := a.tightAt(e.ID, fresh)
	if a.exact != nil {
		a.exact[e.ID] = t
	}
	// Rounding must not move an event into the past.
	return calendar.Event{Time: max(e.Time, t.Float64()), ID: e.ID, Tag: fresh}
}

func (a *ascent[T]) refresh(events []calendar.Event) []calendar.Event {
	kept := events[:0]
	for _, e := range events {
		if fresh := uncovered(a.sets[e.ID], a.covered); fresh == e.Tag {
			kept = append(kept, e)
		} else if fresh > 0 {
			kept = append(kept, a.schedule(e, fresh))
		}
	}
	return kept
}

func (a *ascent[T]) choose(j int32, s step[T]) {
	for _, i := range a.sets[j] {
		if !a.covered[i] {
			a.covered[i], a.price[i] = true, s.time
		}
	}
	a.order, a.steps = append(a.order, j), append(a.steps, s)
}

// uncovered counts the members of a set that are not covered.
func uncovered(set []int32, covered []bool) int32 {
	var count int32
	for _, i := range set {
		if !covered[i] {
			count++
		}
	}
	return count
}

// newQueue returns an empty queue for times between cⱼ/|Tⱼ| and cⱼ.
func (p *Problem) newQueue(sets [][]int32) *calendar.Queue {
	span := calendar.SpanOf(p.Cost)
	return calendar.New(len(sets), span.Least/float64(largest(sets)), span.Most)
}
