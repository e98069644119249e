package simplex

// The dual simplex method, after Koberstein, "The dual simplex method,
// techniques for a fast and stable implementation" (2005): steepest-edge
// pricing, a ratio test that flips bounds and allows Harris's tolerance, and
// cost shifting. A pivot takes time linear in the entries that it changes or reads
// in the factors, and in a 64th of the variables.
//
// It departs from the source in having no first phase: the slack basis is dual
// feasible, and shifts make any other so.

import (
	"cmp"
	"math"
	"slices"

	"pdcover/lpbound/internal/lu"
)

// staleWeight is the factor by which a weight may prove too small, and its row still
// leave. Weights start at 1 in any basis, and are corrected as their rows come up.
const staleWeight = 3

// placeForDual puts each non-basic variable on the bound that suits its reduced cost,
// shifts the cost where there is none, and computes the basic values.
func (s *Solver) placeForDual() {
	for j := range int32(len(s.side)) {
		switch {
		case s.side[j] == basic:
		case math.IsInf(s.upper[j], 1):
			s.side[j] = atLower
			if s.d[j] < 0 {
				s.shift(j, -s.d[j])
			}
		case float64(s.side[j])*s.d[j] < -dualTolerance:
			s.side[j] = -s.side[j]
		}
	}
	s.computeValues()
}

func (s *Solver) shift(j int32, by float64) {
	s.cost[j] += by
	s.d[j] += by
	s.objective += float64(by * s.x[j])
	s.shifted = s.shifted || math.Abs(by) > improvingCost
}

// dualStep takes a variable that violates a bound out of the basis.
func (s *Solver) dualStep(cutoff float64) Outcome {
	position := s.merits.top()
	s.unspent += 2 * len(s.merits.best)
	switch {
	case position < 0:
		return Optimal
	case s.objective > cutoff:
		return CutOff
	}
	leaving := s.head[position]
	believed := s.weight[leaving]
	if s.solveRow(position); s.weight[leaving] > staleWeight*believed {
		if s.rank(position); s.merits.top() != position {
			return pivoted
		}
	}
	s.priceRow()
	excess := s.excess(leaving)
	sign := math.Copysign(1, excess)
	entering, flips := s.chooseEntering(sign, math.Abs(excess))
	if entering < 0 {
		return Infeasible
	}
	if s.solveColumn(entering); !s.accurate(position, entering) {
		return drifted
	}
	stalled := s.stall(math.Abs(s.d[entering]) <= dualTolerance)
	if float64(s.side[entering])*s.d[entering] < 0 {
		s.shift(entering, -s.d[entering])
	}
	s.flip(flips)
	s.exchange(position, entering, side(-sign))
	if stalled {
		s.perturbCosts()
	}
	return pivoted
}

// excess returns how far a variable lies above its upper bound or (negative) below
// its lower one, or 0 if that is within the tolerance.
func (s *Solver) excess(j int32) float64 {
	if v := s.x[j] - s.lower[j]; v < -primalTolerance {
		return v
	}
	if v := s.x[j] - s.upper[j]; v > primalTolerance {
		return v
	}
	return 0
}

// rank records the steepness of a position's edge.
func (s *Solver) rank(position int32) {
	j := s.head[position]
	if v := s.excess(j); v != 0 {
		s.merits.set(position, v*v/s.weight[j])
	} else if s.merits.merit[position] != 0 {
		s.merits.set(position, 0)
	}
}

// ranking finds the position with the greatest merit. It remembers the best of each
// block of positions, or −1 once that one has changed.
type ranking struct {
	merit []float64
	best  []int32
}

const block = 64

func (r *ranking) reset(m int) {
	r.merit = lu.Zeroed(r.merit, m)
	r.best = lu.Zeroed(r.best, (m+block-1)/block)
	for b := range r.best {
		r.best[b] = -1
	}
}

func (r *ranking) set(position int32, merit float64) {
	r.merit[position] = merit
	if best := &r.best[position/block]; *best == position {
		*best = -1
	} else if *best >= 0 && merit > r.merit[*best] {
		*best = position
	}
}

// top returns −1 if no merit is positive.
func (r *ranking) top() int32 {
	top := int32(-1)
	most := 0.0
	for b, best := range r.best {
		if best < 0 {
			best = int32(b * block)
			for i := best + 1; int(i) < min((b+1)*block, len(r.merit)); i++ {
				if r.merit[i] > r.merit[best] {
					best = i
				}
			}
			r.best[b] = best
		}
		if r.merit[best] > most {
			top, most = best, r.merit[best]
		}
	}
	return top
}

// candidate is a variable whose reduced cost reaches 0 at the dual step ratio.
type candidate struct {
	variable     int32
	ratio, pivot float64
}

// chooseEntering is the ratio test. It passes breakpoints, whose variables are
// to be flipped, for as long as the dual objective keeps a positive slope.
func (s *Solver) chooseEntering(sign, slope float64) (entering int32, flips []candidate) {
	list, limit := s.breakpoints(sign, slope)
	passed := 0
	for ; passed < len(list); passed++ {
		c := list[passed]
		drop := float64(c.pivot * (s.upper[c.variable] - s.lower[c.variable]))
		if slope-drop <= primalTolerance {
			break
		}
		slope -= drop
	}
	if passed == len(list) {
		s.raySign, s.rayGain = sign, slope
		return -1, nil
	}
	// Ties with the last breakpoint need no flip, and offer more pivots.
	for passed > 0 && (list[passed].ratio-list[passed-1].ratio)*list[passed-1].pivot <= dualTolerance {
		passed--
	}
	best := list[passed]
	for _, c := range list[passed:] {
		if c.ratio > limit {
			break
		}
		limit = min(limit, max(c.ratio, 0)+dualTolerance/c.pivot)
		if c.pivot > best.pivot {
			best = c
		}
	}
	return best.variable, list[:passed]
}

// breakpoints returns, in order, those up to a limit that the step cannot pass.
func (s *Solver) breakpoints(sign, slope float64) (list []candidate, limit float64) {
	list = s.candidates[:0]
	limit = math.Inf(1)
	alpha, sides, reduced := s.alpha.value, s.side, s.d
	for _, j := range s.alpha.index {
		side := float64(sides[j])
		a, d := alpha[j]*sign*side, side*reduced[j]
		if d > limit*a || a <= pivotTolerance || s.lower[j] == s.upper[j] {
			continue
		}
		list = append(list, candidate{j, d / a, a})
		if a*(s.upper[j]-s.lower[j]) >= slope {
			limit = min(limit, (max(d, 0)+dualTolerance)/a)
		}
	}
	s.candidates = list
	list = slices.DeleteFunc(list, func(c candidate) bool { return c.ratio > limit })
	slices.SortFunc(list, func(a, b candidate) int {
		if a.ratio != b.ratio {
			return cmp.Compare(a.ratio, b.ratio)
		}
		return int(a.variable - b.variable)
	})
	const comparisons = 40 // the time to sort one candidate, in entries
	s.unspent += comparisons * len(list)
	return list, limit
}

// flip moves variables to their other bound.
func (s *Solver) flip(flips []candidate) {
	if len(flips) == 0 {
		return
	}
	s.tau.clear()
	for _, c := range flips {
		j := c.variable
		s.side[j] = -s.side[j]
		by := s.bound(j) - s.x[j]
		s.addColumn(&s.tau, by, j)
		s.objective += float64(by * s.d[j])
		s.x[j] = s.bound(j)
	}
	s.unspent += s.inverse.solve(&s.tau)
	for _, position := range s.tau.index {
		s.x[s.head[position]] -= s.tau.value[position]
		s.rank(position)
	}
}

// perturbCosts moves the reduced costs that are 0 away from it, each by another amount.
func (s *Solver) perturbCosts() {
	for j := range int32(len(s.side)) {
		if s.side[j] != basic && math.Abs(s.d[j]) < perturbation && s.inCore(j) {
			s.shift(j, float64(float64(s.side[j])*spread(j)))
		}
	}
	s.unspent += 3 * len(s.side)
}
