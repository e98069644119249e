package simplex

// The primal simplex method, with Devex pricing and the ratio test of Harris ("Pivot
// selection methods of the Devex LP code", 1973). It starts from a feasible basis. It
// widens the bounds that are in its way or that make it stall, and leaves it to the
// dual method to restore them. A pivot takes time linear in the core.

import (
	"math"
	"math/bits"

	"pdcover/lpbound/internal/lu"
)

// improvingCost is the reduced cost that is worth a pivot: above what the dual
// method's tolerance leaves behind.
const improvingCost = 10 * dualTolerance

// placeForPrimal computes the basic values, and starts a new frame of reference.
func (s *Solver) placeForPrimal() {
	s.computeValues()
	s.reference = lu.Zeroed(s.reference, len(s.x))
}

// chooseImproving returns the variable with the steepest edge, or −1.
func (s *Solver) chooseImproving() int32 {
	if len(s.reference) != len(s.x) {
		s.reference = lu.Zeroed(s.reference, len(s.x))
	}
	best, steepest := -1, 0.0
	for w, core := range s.alpha.domain {
		for ; core != 0; core &= core - 1 {
			j := w*word + bits.TrailingZeros64(core)
			if d := float64(s.side[j]) * s.d[j]; d < -improvingCost && s.lower[j] < s.upper[j] {
				if steepness := d * d / max(s.reference[j], 1); best < 0 || steepness > steepest {
					best, steepest = j, steepness
				}
			}
		}
	}
	s.unspent += 2 * s.alpha.size
	return int32(best)
}

// primalStep moves a variable off its bound, if that lowers the objective.
func (s *Solver) primalStep() Outcome {
	entering := s.chooseImproving()
	if entering < 0 {
		return Optimal
	}
	s.solveColumn(entering)
	direction, span := float64(s.side[entering]), s.upper[entering]-s.lower[entering]
	position, length := s.chooseBlocking(direction)
	if span <= length {
		if math.IsInf(span, 1) { // no cost is negative, so this is rounding
			return drifted
		}
		s.move(entering, direction*span)
		s.side[entering] = -s.side[entering]
		s.x[entering] = s.bound(entering)
		return pivoted
	}
	s.solveRow(position)
	if s.priceRow(); !s.accurate(position, entering) {
		return drifted
	}
	leaving, pivot := s.head[position], s.column.value[position]
	scale := max(s.reference[entering], 1) / (pivot * pivot)
	for _, j := range s.alpha.index {
		if w := s.alpha.value[j] * s.alpha.value[j] * scale; w > s.reference[j] {
			s.reference[j] = w
		}
	}
	s.reference[leaving] = scale
	s.lower[leaving], s.upper[leaving] = min(s.lower[leaving], s.x[leaving]), max(s.upper[leaving], s.x[leaving])
	s.exchange(position, entering, side(math.Copysign(1, direction*pivot)))
	if s.stalled++; length > primalTolerance {
		s.stalled = 0
	}
	if s.stalled >= stallPivots {
		s.perturbBounds()
	}
	return pivoted
}

// chooseBlocking returns the position whose variable meets a bound first, or nearly
// first and with a larger pivot, and the length of that step.
func (s *Solver) chooseBlocking(direction float64) (position int32, length float64) {
	room := func(t int32) float64 {
		j := s.head[t]
		if direction*s.column.value[t] > 0 {
			return max(s.x[j]-s.lower[j], 0)
		}
		return max(s.upper[j]-s.x[j], 0)
	}
	limit := math.Inf(1)
	for _, t := range s.column.index {
		if rate := math.Abs(s.column.value[t]); rate > pivotTolerance {
			limit = min(limit, (room(t)+primalTolerance/2)/rate)
		}
	}
	position, length = -1, math.Inf(1)
	largest := pivotTolerance
	for _, t := range s.column.index {
		if rate := math.Abs(s.column.value[t]); rate > largest && room(t) <= limit*rate {
			position, length, largest = t, room(t)/rate, rate
		}
	}
	s.unspent += 8 * len(s.column.index)
	return position, length
}

// perturbBounds moves bounds away from the basic variables that lie on them, each by
// another amount.
func (s *Solver) perturbBounds() {
	for _, j := range s.head {
		if s.x[j]-s.lower[j] < perturbation {
			s.lower[j] -= spread(j)
		}
		if s.upper[j]-s.x[j] < perturbation {
			s.upper[j] += spread(j)
		}
	}
	s.unspent += 4 * s.m
	s.stalled = 0
}
