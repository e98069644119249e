package polymatroid

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
	"pdcover/solver/internal/order"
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
	x := make([]rat.Rat, len(cost))
	var rank rat.Rat
	for _, t := range terms {
		if t.Value.IsZero() {
			continue
		}
		first := t.Set[0]
		for _, e := range t.Set[1:] {
			if by := cost[e].Cmp(cost[first]); by < 0 || by == 0 && e < first {
				first = e
			}
		}
		x[first] = x[first].Add(t.Value)
		rank = rank.Add(t.Value)
	}
	chosen := make([]int32, 0, len(x))
	for e, copies := range x {
		if !copies.IsZero() {
			chosen = append(chosen, int32(e))
		}
	}
	order.Sort(chosen, cost)
	var dual ledger.Ledger[rat.Rat]
	var now rat.Rat
	for step, e := range chosen {
		dual.Raise(0, step, cost[e].Sub(now), rank)
		now = cost[e]
		rank = rank.Sub(x[e])
	}
	return ledger.Run(&dual, x, chosen, 0)
}
