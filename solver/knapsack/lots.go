package knapsack

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/knapcover"
	"pdcover/solver/internal/order"
)

// lots is a problem without marginals: each lot is a number of identical copies.
// A plain item is one lot, and so is each copy of an item with marginals.
//
// The lots of an item need no constraint that they be taken in order. An earlier
// one costs no more and weighs no less, so only their number matters.
type lots struct {
	knapcover.Constraint
	cost  []rat.Rat
	items []int32 // the item of each lot; nil if they are numbered alike
}

func (p *Problem) lots() lots {
	l := lots{Constraint: knapcover.Constraint{Weight: p.Weight, Copies: p.Copies, Demand: p.Demand}, cost: p.Cost}
	if len(p.Marginals) == 0 {
		return l
	}
	n := len(p.Cost)
	for _, m := range p.Marginals {
		n += len(m.Cost) - 1
	}
	l.cost = make([]rat.Rat, 0, n)
	l.Weight = make([]rat.Rat, 0, n)
	l.items = make([]int32, 0, n)
	if p.Copies != nil {
		l.Copies = make([]rat.Rat, 0, n)
	}
	for e := range p.Cost {
		m, listed := p.Marginals[e]
		copies := one
		if !listed {
			m, copies = Marginals{p.Cost[e : e+1], p.Weight[e : e+1]}, p.copies(e)
		}
		l.cost = append(l.cost, m.Cost...)
		l.Weight = append(l.Weight, m.Weight...)
		for range m.Cost {
			l.items = append(l.items, int32(e))
			if p.Copies != nil {
				l.Copies = append(l.Copies, copies)
			}
		}
	}
	return l
}

func (l *lots) item(lot int32) int32 {
	if l.items == nil {
		return lot
	}
	return l.items[lot]
}

// needed returns how many copies of a lot go toward the residual demand. The paper
// prints this without the ceiling.
func (l *lots) needed(lot int32, residual rat.Rat) rat.Rat {
	copies := l.Count(int(lot))
	if copies.Equal(one) || !residual.Less(l.Weight[lot].Mul(copies)) {
		return copies
	}
	return residual.Quo(l.Weight[lot]).Ceil()
}

// byDensity returns the lots that have any weight, by increasing cost/weight and
// then by index, and that ratio for each lot.
func (l *lots) byDensity() (sorted []int32, ratio []rat.Rat) {
	sorted, ratio = make([]int32, 0, len(l.cost)), make([]rat.Rat, len(l.cost))
	for i, u := range l.Weight {
		if !u.IsZero() && !l.Count(i).IsZero() {
			sorted = append(sorted, int32(i))
			ratio[i] = l.cost[i].Quo(u)
		}
	}
	order.Sort(sorted, ratio)
	return sorted, ratio
}

// gather returns a function that adds up counts by their owner among n items.
func gather(n int, owner []int32) func([]rat.Rat) []rat.Rat {
	if owner == nil {
		return nil
	}
	return func(counts []rat.Rat) []rat.Rat {
		x := make([]rat.Rat, n)
		for i, e := range owner {
			x[e] = x[e].Add(counts[i])
		}
		return x
	}
}

// view has one element for each copy in each lot, of a problem with n items.
func (l lots) view(n int) (*solver.View, error) {
	size := rat.Int(int64(len(l.cost)))
	if l.Copies != nil {
		size = rat.Sum(l.Copies)
	}
	if rat.Int(int64(n + solver.MaxViewSize)).Less(size) {
		return nil, fmt.Errorf("%w: the system has an element for each of %v copies, and the limit is %d more than the items",
			solver.ErrTooLarge, size, solver.MaxViewSize)
	}
	var cost, weight []rat.Rat
	var support []int
	owner := []int32{}
	for i, u := range l.Weight {
		copies, _ := l.Count(i).Int64()
		for range copies {
			if !u.IsZero() {
				support = append(support, len(cost))
			}
			cost = append(cost, l.cost[i])
			weight = append(weight, u)
			owner = append(owner, l.item(int32(i)))
		}
	}
	v := &solver.View{Cost: cost, Systems: []solver.System{knapcover.System(support, weight, l.Demand)}}
	if l.Copies != nil || l.items != nil {
		v.Decode = gather(n, owner)
	}
	return v, nil
}
