package precedence

// The closure relaxation. Pay a price λ for each unit of weight, and let the demand go.
// No solution then costs less than λ times the demand, less the greatest profit of an
// ideal. The best ideals grow with λ. At the best λ there are two, one inside the other,
// of which one misses the demand and one meets it, and the bound is the value of the
// textbook LP. Newton's method finds that λ in a few minimum cuts.
//
// Several demands are added up to one, in shares that move towards those that the LP's
// solution misses. Any shares give a bound, though perhaps less than the LP.
//
// Floating point proposes λ and the shares. Profits are rounded up to integers and the
// demand's worth down, so the bound is safe. Each product is converted to float64 before
// it is added, which forbids a fused multiply-add, so all machines agree.

import (
	"math"
	"slices"
)

const (
	// totalProfit bounds the worth of all weight, and so every flow and balance.
	totalProfit = 1 << 60
	// roundoff is twice the relative error of one operation. An element's worth takes one
	// for each demand, and fewer than ownRoundings more.
	roundoff     = 0x1p-52
	ownRoundings = 8
	// leastShare keeps every demand in the sum, as a fraction of the largest share.
	leastShare = 1e-6
)

// A relaxation is a bound on a poset, with what led to it.
type relaxation struct {
	bound   int64
	balance []int64   // of the flow that proves the bound: see [closure]
	weight  []float64 // in the sum of the demands
	// The LP's solution is inner, and the given fraction of the rest of outer.
	inner, outer []bool
	fraction     float64
}

// relax bounds a poset with an unmet demand. It tries up to the given number of shares,
// and leaves the best in the poset. It ends early once the bound is above enough.
func (s *search) relax(q *poset, tries int, enough int64) relaxation {
	best := s.parametric(q, enough)
	if len(q.demands) == 1 {
		return best
	}
	last, shares, stride := best, slices.Clone(q.demands), 0.5
	for ; tries > 1 && best.bound <= enough && !s.Stopped; tries-- {
		q.shiftShares(last, stride)
		if last = s.parametric(q, enough); last.bound > best.bound {
			best = last
			copy(shares, q.demands)
		} else {
			stride *= 0.7
		}
	}
	q.demands = shares
	return best
}

// shiftShares raises the shares of the demands that a relaxation misses, and lowers the
// others, none by more than the given fraction.
func (q *poset) shiftShares(r relaxation, stride float64) {
	missed := make([]float64, len(q.demands))
	var most, largest float64
	for k, d := range q.demands {
		inner, outer := float64(total(d.weight, r.inner)), float64(total(d.weight, r.outer))
		missed[k] = 1 - (inner+float64(r.fraction*(outer-inner)))/float64(d.need)
		most = max(most, missed[k])
	}
	if most == 0 {
		return
	}
	for k := range q.demands {
		q.demands[k].share *= 1 + float64(stride*math.Max(missed[k]/most, -1))
		largest = max(largest, q.demands[k].share)
	}
	for k := range q.demands {
		q.demands[k].share = max(q.demands[k].share/largest, leastShare)
	}
}

// parametric solves the relaxation for the poset's shares.
func (s *search) parametric(q *poset, enough int64) relaxation {
	n := int(q.len())
	r := relaxation{balance: make([]int64, n), weight: make([]float64, n), inner: make([]bool, n), outer: slices.Repeat([]bool{true}, n)}
	var need float64
	for _, d := range q.demands {
		need += d.share
		unit := d.share / float64(d.need)
		for e, w := range d.weight {
			r.weight[e] += float64(unit * float64(w))
		}
	}
	margin := float64(float64(len(q.demands)+ownRoundings) * roundoff)
	var innerCost int64
	var innerWeight float64
	outerCost, outerWeight := total(q.cost, r.outer), total(r.weight, r.outer)
	highest, c := totalProfit/outerWeight, newClosure(q)
	for r.bound <= enough && s.Spend(q.size()) {
		price := min(float64(max(outerCost-innerCost, 0))/(outerWeight-innerWeight), highest)
		for e, w := range r.weight {
			c.setProfit(int32(e), int64(price*w*(1+margin))+1-q.cost[e])
		}
		ideal := c.solve(&s.Counter)
		if bound := int64(price*need*(1-margin)) - c.bound(); bound > r.bound {
			r.bound = bound
			copy(r.balance, c.balance)
		}
		weight := total(r.weight, ideal)
		if weight <= innerWeight || weight >= outerWeight {
			break
		}
		if weight < need {
			r.inner, innerCost, innerWeight = ideal, total(q.cost, ideal), weight
		} else {
			r.outer, outerCost, outerWeight = ideal, total(q.cost, ideal), weight
		}
	}
	r.fraction = (need - innerWeight) / (outerWeight - innerWeight)
	return r
}
