package simplex

// The dual simplex method, after Koberstein, "The dual simplex method,
// techniques for a fast and stable implementation" (2005): steepest-edge
// pricing, a ratio test that flips bounds and allows Harris's tolerance, and
// cost shifting. A pivot takes time linear in the variables and in the factors.
//
// It departs from the source in having no first phase, since the slack basis is
// dual feasible, and no primal method to remove the shifts: the exact method
// does that, and a safe bound does not need it.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// primalTolerance is the violation of a bound that is left alone: well above
	// the rounding errors of scaled rows, well below what row generation adds.
	primalTolerance = 1e-9
	// dualTolerance is how far a reduced cost may have the wrong sign, in return
	// for a larger pivot. Costs are scaled so that their median is near 1.
	dualTolerance = 1e-10
	// pivotTolerance is the least pivot; smaller ones are likely to be noise.
	pivotTolerance = 1e-8
	// driftTolerance is the relative difference between the pivot as computed by
	// row and by column at which the factors are no longer trusted.
	driftTolerance = 1e-7
	// perturbation is the relative size of the shifts that end a stall: above
	// dualTolerance, and below the reduced costs of ordinary data.
	perturbation = 1e-8
	// stallPivots is the run of degenerate pivots that counts as a stall.
	stallPivots = 30
	// refactorPivots balances the cost of factorising against longer solves.
	refactorPivots = 50
	// minWeight keeps rounding from making a steepest-edge weight vanish.
	minWeight = 1e-4
)

// Outcome says why a run ended. None of them is proved.
type Outcome int

// The outcomes of a run.
const (
	Optimal    Outcome = iota
	Infeasible         // the dual is unbounded
	CutOff             // the objective passed the cutoff
	Stopped            // by the context, the pivot limit or numerical trouble
)

// Run pivots until the basis is optimal or its objective exceeds cutoff.
func (s *Solver) Run(ctx context.Context, cutoff float64) Outcome {
	copy(s.lower, s.p.Lower)
	copy(s.upper, s.p.Upper)
	stale := !s.factored
	for range 1 + s.p.PivotLimit()/refactorPivots {
		if (stale || len(s.inverse.etas) >= refactorPivots) && !s.refactor(ctx) {
			break
		}
		s.place()
		if outcome := s.iterate(ctx, cutoff, refactorPivots-len(s.inverse.etas)); outcome != Stopped {
			return outcome
		}
		if stale = true; ctx.Err() != nil {
			break
		}
	}
	return Stopped
}

// Probe estimates the objective with new bounds on a basic column, by at most
// the given number of pivots, and then returns to the optimal basis. The
// estimate is cutoff if the program looks infeasible.
func (s *Solver) Probe(ctx context.Context, col int, lower, upper, cutoff float64, pivots int) float64 {
	s.saved.copyFrom(&s.state)
	etas := len(s.inverse.etas)
	s.lower[col], s.upper[col] = lower, upper
	estimate := cutoff
	if outcome := s.iterate(ctx, cutoff, pivots); outcome == Optimal || outcome == Stopped {
		estimate = s.Objective()
	}
	s.lower[col], s.upper[col] = s.p.Lower[col], s.p.Upper[col]
	s.inverse.rewind(etas)
	s.state, s.saved = s.saved, s.state
	return estimate
}

// iterate makes at most the given number of pivots on the present factors.
func (s *Solver) iterate(ctx context.Context, cutoff float64, pivots int) Outcome {
	stalled := 0
	for range pivots {
		position, excess := s.chooseLeaving()
		switch {
		case position < 0:
			return Optimal
		case !math.IsInf(cutoff, 1) && s.Objective() > cutoff:
			return CutOff
		case ctx.Err() != nil:
			return Stopped
		}
		clear(s.rhs)
		s.rhs[position] = 1
		s.inverse.solveTransposed(s.rho, s.rhs)
		s.priceRow()
		sign := math.Copysign(1, excess)
		entering, flips := s.chooseEntering(sign, math.Abs(excess))
		if entering < 0 {
			return Infeasible
		}
		if math.Abs(s.d[entering]) > dualTolerance {
			stalled = 0
		}
		if !s.pivot(position, entering, sign, flips) {
			return Stopped
		}
		if stalled++; stalled == stallPivots {
			s.perturb()
		}
	}
	return Stopped
}

// chooseLeaving returns the position with the steepest edge, or −1, and how far
// its variable lies above its upper bound or (negative) below its lower one.
func (s *Solver) chooseLeaving() (position int, excess float64) {
	position = -1
	best := 0.0
	for i, j := range s.head {
		v := s.x[j] - s.lower[j]
		if v >= -primalTolerance {
			if v = s.x[j] - s.upper[j]; v <= primalTolerance {
				continue
			}
		}
		if v*v > best*s.weight[i] {
			position, excess, best = i, v, v*v/s.weight[i]
		}
	}
	return position, excess
}

// candidate is a variable whose reduced cost reaches 0 at the dual step ratio.
type candidate struct {
	variable     int32
	ratio, pivot float64
}

// chooseEntering is the ratio test. It passes breakpoints, whose variables are
// to be flipped, for as long as the dual objective keeps a positive slope.
func (s *Solver) chooseEntering(sign, slope float64) (entering int, flips []candidate) {
	list, limit := s.candidates[:0], math.Inf(1)
	for j, a := range s.alpha {
		if a == 0 {
			continue
		}
		side := float64(s.side[j])
		if a *= sign * side; a <= pivotTolerance || s.lower[j] == s.upper[j] {
			continue
		}
		if d := side * s.d[j]; d <= limit*a {
			list = append(list, candidate{int32(j), d / a, a})
			if a*(s.upper[j]-s.lower[j]) >= slope {
				limit = min(limit, (max(d, 0)+dualTolerance)/a)
			}
		}
	}
	s.candidates = list
	list = slices.DeleteFunc(list, func(c candidate) bool { return c.ratio > limit })
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(a.ratio, b.ratio) })
	passed := 0
	for ; passed < len(list); passed++ {
		c := list[passed]
		drop := c.pivot * (s.upper[c.variable] - s.lower[c.variable])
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
	return int(best.variable), list[:passed]
}

// pivot exchanges the variables. It returns false, with nothing changed, if the
// factors have become inaccurate.
func (s *Solver) pivot(position, entering int, sign float64, flips []candidate) bool {
	clear(s.rhs)
	floats{}.Scatter(s.rhs, -1, s.variable(int32(entering)))
	s.inverse.solve(s.column, s.rhs)
	pivot := s.column[position]
	drifted := !(math.Abs(pivot-s.alpha[entering]) <= driftTolerance*math.Abs(pivot))
	if drifted && (len(s.inverse.etas) > 0 || !(pivot*s.alpha[entering] > 0)) {
		return false
	}

	if float64(s.side[entering])*s.d[entering] < 0 {
		s.shift(entering, -s.d[entering])
	}
	leaving := int(s.head[position])
	step := s.d[entering] / s.alpha[entering]
	if step != 0 {
		d := s.d[:len(s.alpha)]
		for j, a := range s.alpha {
			d[j] -= step * a
		}
		for _, j := range s.head {
			d[j] = 0
		}
	}
	s.d[entering], s.d[leaving] = 0, -step

	s.flip(flips)
	s.side[entering], s.side[leaving] = basic, side(-sign)
	move := (s.x[leaving] - s.bound(leaving)) / pivot
	for i, j := range s.head {
		s.x[j] -= move * s.column[i]
	}
	s.x[entering] += move
	s.x[leaving] = s.bound(leaving)

	s.updateWeights(position)
	s.head[position] = int32(entering)
	s.inverse.update(position, s.column)
	return true
}

// flip moves variables to their other bound.
func (s *Solver) flip(flips []candidate) {
	if len(flips) == 0 {
		return
	}
	clear(s.rhs)
	for _, c := range flips {
		j := int(c.variable)
		s.side[j] = -s.side[j]
		floats{}.Scatter(s.rhs, s.bound(j)-s.x[j], s.variable(c.variable))
		s.x[j] = s.bound(j)
	}
	s.inverse.solve(s.tau, s.rhs)
	for i, j := range s.head {
		s.x[j] += s.tau[i]
	}
}

// updateWeights applies the recurrence of Forrest and Goldfarb (1992).
func (s *Solver) updateWeights(position int) {
	var norm float64
	for _, r := range s.rho {
		norm += r * r
	}
	s.inverse.solve(s.tau, s.rho)
	scale := 1 / s.column[position]
	for i, a := range s.column {
		if a != 0 {
			a *= scale
			s.weight[i] = max(s.weight[i]+a*(a*norm-2*s.tau[i]), minWeight)
		}
	}
	s.weight[position] = max(norm*scale*scale, minWeight)
}

// perturb moves the reduced costs that are 0 away from it, each by another amount.
func (s *Solver) perturb() {
	for j, side := range s.side {
		if side != basic && math.Abs(s.d[j]) < perturbation {
			_, spread := math.Modf(float64(j+1) * math.Phi)
			s.shift(j, float64(side)*perturbation*(1+spread))
		}
	}
}
