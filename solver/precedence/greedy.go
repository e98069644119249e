package precedence

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
)

// Greedy is the revised primal-dual greedy on the view, in
// O(arcs + n log n + n·demands) operations.
//
// The chosen elements always form an ideal A, and the smallest ideal whose front
// has no chosen element is A itself. So the one row that is raised is P(A), and an
// element becomes tight when it has been in the front for as long as it costs. The
// dual value is the time at which the last demand is met.
//
// Times are sums of costs, and nothing is divided, so exact numbers stay as small
// as the cost of the solution. The run is exact at every size and in every mode.
func (p *Problem) Greedy(solver.Arithmetic) (*solver.Run, error) {
	next, waiting := p.successors(), p.inDegrees()
	tightAt := make([]rat.Rat, len(p.Cost))
	q := p.newQueue(tightAt)
	var now rat.Rat
	enter := func(e int32) {
		tightAt[e] = now.Add(p.Cost[e])
		q.Push(calendar.Event{Time: tightAt[e].Float64(), ID: e})
	}
	for _, e := range sources(waiting) {
		enter(e)
	}
	residual := slices.Clone(p.Demands)
	var unmet []int
	for d, demand := range residual {
		if demand.Sign() > 0 {
			unmet = append(unmet, d)
		}
	}
	order, raises := make([]int32, 0, len(p.Cost)), 0
	for len(unmet) > 0 {
		event, ok := q.Pop()
		if !ok {
			_, err := p.spare()
			return nil, err
		}
		e := event.ID
		if !tightAt[e].Equal(now) {
			now, raises = tightAt[e], raises+1
		}
		order = append(order, e)
		for _, f := range next.At(e) {
			if waiting[f]--; waiting[f] == 0 {
				enter(f)
			}
		}
		unmet = slices.DeleteFunc(unmet, func(d int) bool {
			residual[d] = residual[d].Sub(p.Weights[d][e])
			return residual[d].Sign() <= 0
		})
	}
	run := &solver.Run{X: make([]rat.Rat, len(p.Cost)), Order: order, Raises: make([]solver.Raise, 0, raises), Exact: true}
	for step, e := range order {
		if run.X[e] = rat.Int(1); !tightAt[e].Equal(run.Dual) {
			run.Raises = append(run.Raises, solver.Raise{Step: step, Y: tightAt[e].Sub(run.Dual)})
			run.Dual = tightAt[e]
		}
	}
	return run, nil
}

// newQueue returns an empty queue for the times in tightAt.
func (p *Problem) newQueue(tightAt []rat.Rat) *calendar.Queue {
	span := calendar.SpanOf(p.Cost)
	q := calendar.New(len(p.Cost), span.Least, span.Total)
	if !span.Whole {
		q.Tie = func(e, f int32) int { return tightAt[e].Cmp(tightAt[f]) }
	}
	return q
}

// Cleanup drops each chosen element, last first, that no remaining element needs as
// a predecessor and no demand needs as weight. The result is an ideal.
//
// That is the view's own clean-up. The view would let an element go together with
// its successors, but those came later, and each that stayed is needed.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x, taken := slices.Clone(run.X), make([]bool, len(p.Cost))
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
