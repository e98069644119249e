package precedence

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// Greedy runs the paper's revised greedy (Figure 1) on the view, without the clean-up.
//
// Idea. The chosen elements always form an ideal A. Its front P(A) is the other elements
// whose predecessors are all in A. The smallest ideal whose front has no chosen element
// is A itself, so the one row that is raised is P(A), and an element becomes tight when
// it has been in the front for as long as it costs. The dual value is the time at which
// the last demand is met.
//
// Invariant. The queue holds the front, each element at the time at which it is tight.
//
// The paper's steps:
//
//	2(a), (b)  the row P(A), while some demand is not met
//	2(c)       take the first element of the queue
//	2(d), (e)  add it to A, and queue the successors that it brings into the front
//	3          [Problem.Cleanup]
//
// Complexity. It takes O(arcs + n log n + n·demands) operations. Times are sums of costs,
// and nothing is divided, so exact numbers stay as small as the cost of the solution.
// The run is exact at every size and in every mode.
func (p *Problem) Greedy(solver.Arithmetic) (*solver.Run, error) {
	next := p.successors()
	waiting := p.inDegrees() // the predecessors of each element that are not chosen
	var front calendar.Queue[rat.Rat]
	span := calendar.SpanOf(p.Cost)
	front.Reset(len(p.Cost), span.Least, span.Total)
	for _, e := range sources(waiting) {
		front.Push(heap.Item[rat.Rat]{Key: p.Cost[e], Index: e})
	}
	residual := slices.Clone(p.Demands)
	var unmet []int
	for d, demand := range residual {
		if demand.Sign() > 0 {
			unmet = append(unmet, d)
		}
	}
	var dual ledger.Ledger[rat.Rat]
	dual.Reserve(len(p.Cost))
	var now rat.Rat
	order := make([]int32, 0, len(p.Cost))
	for len(unmet) > 0 {
		tight, ok := front.Pop()
		if !ok {
			_, err := p.spare()
			return nil, err
		}
		dual.Raise(0, len(order), tight.Key.Sub(now), rat.Int(1))
		now = tight.Key
		e := tight.Index
		order = append(order, e)
		for _, f := range next.At(e) {
			if waiting[f]--; waiting[f] == 0 {
				front.Push(heap.Item[rat.Rat]{Key: now.Add(p.Cost[f]), Index: f})
			}
		}
		unmet = slices.DeleteFunc(unmet, func(d int) bool {
			residual[d] = residual[d].Sub(p.Weights[d][e])
			return residual[d].Sign() <= 0
		})
	}
	return ledger.Run(&dual, number.Indicator(len(p.Cost), order), order, 0), nil
}

// Cleanup drops each chosen element, last first, that no remaining element needs as
// a predecessor and no demand needs as weight. The result is an ideal.
//
// That is the view's own clean-up. The view would let an element go together with
// its successors, but those came later, and each that stayed is needed.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	taken := make([]bool, len(p.Cost))
	for _, e := range run.Order {
		taken[e] = true
	}
	surplus := make([]rat.Rat, len(p.Demands))
	for d, demand := range p.Demands {
		surplus[d] = weigh(p.Weights[d], taken).Sub(demand)
	}
	next := p.successors()
candidates:
	for _, e := range slices.Backward(run.Order) {
		for d, room := range surplus {
			if room.Less(p.Weights[d][e]) {
				continue candidates
			}
		}
		if slices.ContainsFunc(next.At(e), func(f int32) bool { return taken[f] }) {
			continue
		}
		x[e], taken[e] = rat.Rat{}, false
		for d, room := range surplus {
			surplus[d] = room.Sub(p.Weights[d][e])
		}
	}
	return x
}
