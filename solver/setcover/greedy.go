package setcover

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// maxExactEntries is the largest total size of the sets for which [solver.Auto]
// is exact. Each step can divide by the size of a set, so exact numbers may grow
// with the length of the run.
const maxExactEntries = 20_000

// Greedy runs the paper's greedy for a single system on the truncation of the view,
// where a′_{S,j} is the number of uncovered members of set j. Above 20,000 entries of
// the sets in all, [solver.Auto] computes in float64.
//
// Idea. Let time be the sum of the dual variables so far, and a member's price the time
// at which it is covered. The load on set j is then the sum of its members' prices,
// with the present time for those uncovered. So j becomes tight at time
//
//	(cⱼ − prices of its covered members) / (number of its uncovered members).
//
// Covering a member can only postpone that time, so it is computed again only when the
// set nears the head of a queue.
//
// Invariant. Each set with an uncovered member is in the queue, no later than the time
// at which it is tight, and at just that time if it has lost no member since.
//
// The paper's steps. The rank r(S) is the number of uncovered members. Raising y_S until
// a set is tight is taking the first set of the queue that has lost no member, and y_S
// is the time since the last. The set is taken once, and covering its members is φ.
//
// Complexity. A set's times are the steps of Newton's method on a concave function: each
// divides slack × uncovered members by 4 or more. A set Tⱼ is therefore read and queued
// at most |Tⱼ| times, a few dozen times at most in floating point, and typically twice.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	sets, err := p.distinct()
	if err != nil {
		return nil, err
	}
	if mode == solver.Exact || mode == solver.Auto && csr.Entries(sets) <= maxExactEntries || !number.FitsFloat(p.Cost) {
		return ascend[rat.Rat](p, sets)
	}
	return ascend[number.Float](p, sets)
}

// ascent is the state of the dual phase.
type ascent[T number.Number[T]] struct {
	*setQueue[T]
	cost  []T
	price []T // of each covered member
}

func ascend[T number.Number[T]](p *Problem, sets [][]int32) (*solver.Run, error) {
	a := &ascent[T]{cost: number.Convert[T](p.Cost), price: make([]T, p.Elements)}
	a.setQueue = newSetQueue(p, sets, a.cost, a.postpone)
	var dual ledger.Ledger[T]
	var now T
	order := make([]int32, 0, min(len(sets), p.Elements))
	dual.Reserve(cap(order))
	for rank := int32(p.Elements); rank > 0; {
		tight, ok := a.next()
		if !ok {
			return nil, p.coverable()
		}
		dual.Raise(0, len(order), tight.Key.Sub(now), number.Count[T](rank))
		now = tight.Key
		order = append(order, tight.Index)
		rank -= tight.Tag
		for _, i := range sets[tight.Index] {
			if !a.covered(i) {
				a.cover(i)
				a.price[i] = now
			}
		}
	}
	// No member of a set is covered after the set's time in the queue, so that time
	// bounds its load. It is a cost less at most |Tⱼ| prices, over a count, and each price
	// is a sum of y's that were rounded once. Two roundings a member cover both.
	return ledger.Run(&dual, number.Indicator(len(sets), order), order, 2*largest(sets)), nil
}

// postpone gives sets that have lost members the times at which they are now tight.
func (a *ascent[T]) postpone(events []heap.Item[T], covered []int32) {
	if len(events) > 1 {
		prefetchNumbers(a.cost, events, a.price, covered)
	}
	for k, e := range events {
		slack := a.cost[e.Index]
		count := len(a.sets[e.Index]) - int(e.Tag)
		for _, i := range covered[:count] {
			slack = slack.Sub(a.price[i])
		}
		covered = covered[count:]
		// Rounding must not move a set into the past.
		events[k].Key = number.Max(e.Key, slack.Quo(number.Count[T](e.Tag)))
	}
}
