package simplex

// The primal simplex method, with steepest-edge pricing (Goldfarb and Reid, 1977) and
// the ratio test of Harris (1973). It starts from a feasible basis. It widens the bounds
// that are in its way or that make it stall, and leaves it to the dual method to restore
// them. A pivot takes time linear in the entries of the core.
//
// The source starts from exact weights. Here each is computed when its variable first
// comes up, so a few pivots cost a few solves.

import (
	"math"
	"math/bits"
)

// improvingCost is the reduced cost that is worth a pivot: above what the dual
// method's tolerance leaves behind.
const improvingCost = 10 * dualTolerance

// chooseImproving returns the variable with the steepest edge, or −1.
func (s *Solver) chooseImproving() int32 {
	best, steepest := -1, 0.0
	for w, core := range s.alpha.domain {
		for ; core != 0; core &= core - 1 {
			j := w*word + bits.TrailingZeros64(core)
			if d := float64(s.side[j]) * s.d[j]; d < -improvingCost && s.lower[j] < s.upper[j] {
				if steepness := d * d / max(s.edge[j], 1); best < 0 || steepness > steepest {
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
	believed := max(s.edge[entering], 1)
	if s.edge[entering] = 1 + s.column.squaredNorm(); s.edge[entering] > staleWeight*believed {
		return pivoted
	}
	direction := float64(s.side[entering])
	span := s.upper[entering] - s.lower[entering]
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
	s.updateEdges(entering, leaving, pivot)
	s.lower[leaving] = min(s.lower[leaving], s.x[leaving])
	s.upper[leaving] = max(s.upper[leaving], s.x[leaving])
	s.exchange(position, entering, side(math.Copysign(1, direction*pivot)))
	if s.stall(length <= primalTolerance) {
		s.perturbBounds()
	}
	return pivoted
}

// updateEdges updates the squared lengths of the edges that are known.
func (s *Solver) updateEdges(entering, leaving int32, pivot float64) {
	s.tau.clear()
	for _, t := range s.column.index {
		s.tau.add(t, s.column.value[t])
	}
	s.unspent += s.inverse.solveTransposed(&s.tau)
	byRow := s.byRow
	for i, position := range s.inverse.position {
		byRow[i] = s.tau.value[position]
	}
	for _, j := range s.alpha.index {
		if s.side[j] != basic && j != entering && s.edge[j] > 0 {
			column := s.columns.line(int(j))
			ratio := s.alpha.value[j] / pivot
			product := floats{}.Gather(0, column, byRow) // negated
			s.edge[j] = max(s.edge[j]+float64(ratio*(product+product+float64(ratio*s.edge[entering]))), 1+float64(ratio*ratio))
			s.unspent += 4 + len(column.Index)
		}
	}
	s.edge[leaving] = s.edge[entering] / (pivot * pivot)
	s.unspent += s.m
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
	position = -1
	length = math.Inf(1)
	largest := pivotTolerance
	for _, t := range s.column.index {
		if rate := math.Abs(s.column.value[t]); rate > largest && room(t) <= limit*rate {
			position = t
			length = room(t) / rate
			largest = rate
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
}
