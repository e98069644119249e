package polymatroid

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// maxExactEntries is the largest total size of the terms for which [solver.Auto] is
// exact on an intersection, or on fractional ranks. There each step can divide, so
// exact numbers may grow with the length of the run.
const maxExactEntries = 10_000

// Greedy runs the primal-dual greedy on the truncation of the view.
//
// One sum of integer [Terms] takes one pass and one sort, and is exact in every mode.
// Other Terms take near-linear time if the functions are few and the values integers,
// and quadratic time at worst; above 10,000 entries of the terms in all, [solver.Auto]
// keeps their dual in float64. If any rank is a Go function or has a negative term, the
// general algorithm runs, exactly, with O(p·n²) calls to Value.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if !p.allPlain() {
		v, _ := p.View()
		return solver.Greedy(v)
	}
	if len(p.Ranks) == 1 && p.integerTyped() {
		return edmonds(p.Cost, p.Ranks[0].(Terms)), nil
	}
	g := newNetwork(len(p.Cost), p.Ranks)
	if mode == solver.Exact || mode == solver.Auto && len(g.terms.Items) <= maxExactEntries || !number.FitsFloat(p.Cost, g.value) {
		return ascend[rat.Rat](p, g), nil
	}
	return ascend[number.Float](p, g), nil
}

// edmonds is the greedy on one sum of integer terms, which is Edmonds' (1970). Every
// truncated coefficient is 0 or 1, so an element is tight at the time of its cost,
// and takes the terms of which it is the cheapest member. It takes one pass over the
// terms and one sort.
func edmonds(cost []rat.Rat, terms Terms) *solver.Run {
	rough, q := newQueue(cost)
	x := make([]rat.Rat, len(cost))
	var rank rat.Rat
	for _, t := range terms {
		if t.Value.IsZero() {
			continue
		}
		first := t.Set[0]
		for _, e := range t.Set[1:] {
			if q.Before(calendar.Event{Time: rough[e], ID: e}, calendar.Event{Time: rough[first], ID: first}) {
				first = e
			}
		}
		x[first], rank = x[first].Add(t.Value), rank.Add(t.Value)
	}
	chosen := 0
	for e, copies := range x {
		if !copies.IsZero() {
			chosen++
			q.Push(calendar.Event{Time: rough[e], ID: int32(e)})
		}
	}
	var (
		dual ledger.Ledger[rat.Rat]
		now  rat.Rat
	)
	order := make([]int32, 0, chosen)
	for event, ok := q.Pop(); ok; event, ok = q.Pop() {
		e := event.ID
		dual.Raise(0, len(order), cost[e].Sub(now), rank)
		now, rank, order = cost[e], rank.Sub(x[e]), append(order, e)
	}
	return ledger.Run(&dual, x, order, 0)
}

// newQueue returns the rounded costs, and an empty queue that orders by exact cost.
func newQueue(cost []rat.Rat) ([]float64, *calendar.Queue) {
	rough, span := make([]float64, len(cost)), calendar.SpanOf(cost)
	for e, c := range cost {
		rough[e] = c.Float64()
	}
	q := calendar.New(len(cost), span.Least, span.Most)
	if !span.Whole {
		q.Tie = func(e, f int32) int { return cost[e].Cmp(cost[f]) }
	}
	return rough, q
}
