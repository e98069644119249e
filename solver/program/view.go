package program

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
)

// View returns one system for each row, on the elements that supply it. a_{S,e} is the
// weight, and r(S) is the demand less the weight of all copies of the elements outside
// S. So the copies of an element stay one element, however many they are, and the
// paper's step 2(d) says how many to take.
//
// A system does not bound x. But if x meets its rows, so does x cut down to the copies
// that exist: take for S the elements that x does not use up.
func (p *Problem) View() (*solver.View, error) {
	if len(p.Rows) > solver.MaxViewSize {
		return nil, fmt.Errorf("%w: the product has a system for each of %d rows, and the limit is %d",
			solver.ErrTooLarge, len(p.Rows), solver.MaxViewSize)
	}
	v := &solver.View{Cost: p.Cost, Product: true}
	for _, r := range p.Rows {
		v.Systems = append(v.Systems, p.system(r))
	}
	return v, nil
}

func (p *Problem) system(r Row) solver.System {
	var elements []int32
	weight := map[int]rat.Rat{}
	for e, u := range p.suppliers(r) {
		elements = append(elements, e)
		weight[int(e)] = u
	}
	support := solver.SetOf(elements...)
	return solver.Boolean{
		Support: support,
		A:       func(_ solver.Set, e int) rat.Rat { return weight[e] },
		R: func(s solver.Set) rat.Rat {
			rank := r.Demand
			for e := range support.Minus(s).All() {
				rank = rank.Sub(weight[e].Mul(p.copies(int32(e))))
			}
			return rank
		},
	}
}

// Guarantee returns the factor min(F, min(m, f)·(ρ+1)). There are m rows with a demand.
// None has more than f elements, or more than F copies of them in all, and no weight of
// an element is more than ρ times another of its weights. So the factor is at most f
// without copies, and at most 2 for one row. docs/applications/program.md has the proof.
func (p *Problem) Guarantee() solver.Guarantee {
	var rows, longest int64
	var mostCopies rat.Rat
	for _, r := range p.Rows {
		var length int64
		var copies rat.Rat
		for e := range p.suppliers(r) {
			length++
			copies = copies.Add(p.copies(e))
		}
		rows += int64(r.Demand.Sign())
		longest = max(longest, length)
		mostCopies = rat.Max(mostCopies, copies)
	}
	factor := rat.Max(mostCopies, one)
	// As ρ ≥ 1, the second term is at least twice the witnesses.
	if witnesses := rat.Int(max(min(rows, longest), 1)); witnesses.Add(witnesses).Less(factor) {
		factor = rat.Min(factor, witnesses.Mul(p.spread().Add(one)))
	}
	return solver.Guarantee{Factor: &factor, Product: true, Note: "the paper gives no factor for covering programs; this one is proved in the manual"}
}

// spread returns ρ, the largest quotient of two weights of one element.
func (p *Problem) spread() rat.Rat {
	weights := make([]struct{ least, largest rat.Rat }, p.Size())
	for _, r := range p.Rows {
		for e, u := range p.suppliers(r) {
			w := &weights[e]
			if w.least.IsZero() || u.Less(w.least) {
				w.least = u
			}
			w.largest = rat.Max(w.largest, u)
		}
	}
	spread := one
	for _, w := range weights {
		if spread.Mul(w.least).Less(w.largest) {
			spread = w.largest.Quo(w.least)
		}
	}
	return spread
}
