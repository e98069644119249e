package simplex

// The order of the phases, and what the dual and the primal method share: computing a
// basis afresh, and exchanging two of its variables.

import (
	"context"
	"errors"
	"math"
	"slices"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lu"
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
	// perturbation is the relative size of the shifts that end a stall: far above the
	// tolerances, and below the reduced costs and slacks of ordinary data.
	perturbation = 5e-7
	// stallPivots is the surplus of degenerate pivots that counts as a stall.
	stallPivots = 10
	// maxEtas bounds the pivots, and so the rounding errors, between factorisations.
	maxEtas = 1000
	// maxPasses is how often the two methods may undo each other's perturbations.
	maxPasses = 8
	// minWeight keeps rounding from making a steepest-edge weight vanish.
	minWeight = 1e-4
	// pivotOverhead is the time of a pivot on the smallest program, in entries.
	pivotOverhead = 600
)

// Outcome says why a run ended. None of them is proved.
type Outcome int

// The outcomes of a run.
const (
	Optimal    Outcome = iota
	Infeasible         // the dual is unbounded
	CutOff             // the objective passed the cutoff
	Stopped            // by the context, the pivot limit or numerical trouble
	TooDense           // the factors would take too much memory

	pivoted // a step has been made
	drifted // a step needs fresh factors
)

// Run pivots until the basis is optimal or its objective exceeds cutoff.
func (s *Solver) Run(ctx context.Context, cutoff float64) Outcome {
	s.meter = effort.Of(ctx)
	for range maxPasses {
		s.restoreBounds()
		outcome := s.iterate(s.placeForDual, func() Outcome { return s.dualStep(cutoff) })
		if outcome == Infeasible && s.core.partial {
			s.dropCore()
			continue
		}
		if outcome != Optimal || !s.shifted && !s.core.partial {
			return outcome
		}
		s.restoreCosts()
		s.computeReducedCosts()
		clear(s.edge)
		if s.growCore(); s.chooseImproving() < 0 {
			s.computeObjective()
			break
		}
		for grown := true; grown; grown = s.growCore() {
			if outcome := s.iterate(s.computeValues, s.primalStep); outcome != Optimal {
				return outcome
			}
		}
	}
	return Optimal
}

// iterate repeats a step for as long as it pivots. It calls place at the start, and
// after each factorisation.
func (s *Solver) iterate(place func(), step func() Outcome) Outcome {
	for pivots := range s.p.PivotLimit() {
		// The average cost of a pivot is least if the factors are renewed once the
		// elementary matrices have cost as much as that will.
		if !s.factored || s.etaWork > s.factorWork || len(s.inverse.etas) >= maxEtas {
			if err := s.refactor(); errors.Is(err, lu.ErrFill) {
				return TooDense
			} else if err != nil {
				return Stopped
			}
			place()
		} else if pivots == 0 {
			place()
		}
		outcome := step()
		s.etaWork += 2 * (len(s.inverse.entries.Index) + 4*len(s.inverse.etas))
		stop := s.spend(pivotOverhead) != nil
		switch {
		case outcome != pivoted && outcome != drifted:
			return outcome
		case stop || outcome == drifted && len(s.inverse.etas) == 0:
			return Stopped
		case outcome == drifted:
			s.factored = false
		}
	}
	return Stopped
}

// Probe estimates the objective with new bounds on a basic column, by at most
// the given number of pivots, and then returns to the optimal basis. The
// estimate is cutoff if the program looks infeasible.
func (s *Solver) Probe(ctx context.Context, col int, lower, upper, cutoff float64, pivots int) float64 {
	s.meter = effort.Of(ctx)
	s.saved.copyFrom(&s.state)
	s.unspent += 2 * len(s.x)
	etas := len(s.inverse.etas)
	oldLower, oldUpper := s.lower[col], s.upper[col]
	s.lower[col], s.upper[col] = lower, upper
	if position := slices.Index(s.head, int32(col)); position >= 0 {
		s.rank(int32(position))
	}
	outcome := pivoted
	for ; outcome == pivoted && pivots > 0 && s.spend(pivotOverhead) == nil; pivots-- {
		outcome = s.dualStep(cutoff)
	}
	estimate := min(s.objective, cutoff)
	if outcome == Infeasible {
		estimate = cutoff
	}
	s.lower[col], s.upper[col] = oldLower, oldUpper
	s.inverse.rewind(etas)
	s.state, s.saved = s.saved, s.state
	return estimate
}

// refactor factorises the basis, with slacks in place of dependent columns, and
// computes the reduced costs afresh.
func (s *Solver) refactor() error {
	f := &s.inverse.factors
	before := s.total + s.unspent
	for s.factored = false; !s.factored; s.factored = len(f.Dependent) == 0 {
		s.basic = s.basic[:0]
		for _, j := range s.head {
			s.basic = append(s.basic, s.columns.line(int(j)))
		}
		if err := f.Factor(floats{}, s.basic, s.spend); err != nil {
			return err
		}
		for _, position := range f.Dependent {
			s.side[s.head[position]] = atLower
		}
		for k, position := range f.Dependent {
			slack := int32(s.n) + f.Unused[k]
			s.head[position], s.side[slack], s.weight[slack] = slack, basic, 1
		}
	}
	s.saved.head = append(s.saved.head[:0], s.head...)
	for position := range s.head {
		_, col, _ := f.Pivot(position)
		s.head[position] = s.saved.head[col]
	}
	s.inverse.adopt(s.m)
	s.unspent += 6*f.Len() + 30*s.m
	s.computeReducedCosts()
	s.factorWork = s.total + s.unspent - before + s.placeWork()
	s.etaWork = 0
	if s.core.wanted {
		s.chooseCore()
	}
	return nil
}

// computeReducedCosts leaves the multipliers in rho. Outside the core it sets 0.
func (s *Solver) computeReducedCosts() {
	s.rho.clear()
	for position, j := range s.head {
		if s.cost[j] != 0 {
			s.rho.add(int32(position), s.cost[j])
		}
	}
	s.unspent += s.inverse.solveTransposed(&s.rho) + len(s.d)
	s.priceRow()
	for j, side := range s.side {
		if s.d[j] = s.cost[j] - s.alpha.value[j]; side == basic || !s.inCore(int32(j)) {
			s.d[j] = 0
		}
	}
}

// computeValues sets x from the sides of the variables.
func (s *Solver) computeValues() {
	s.column.clear()
	for i, position := range s.inverse.position {
		s.column.add(position, s.p.Rows[i].RHS)
	}
	for j := range int32(len(s.side)) {
		if s.side[j] != basic {
			if s.x[j] = s.bound(j); s.x[j] != 0 {
				s.addColumn(&s.column, -s.x[j], j)
			}
		}
	}
	s.unspent += s.inverse.solve(&s.column) + s.placeWork()
	s.merits.reset(s.m)
	for position, j := range s.head {
		s.x[j] = s.column.value[position]
		s.rank(int32(position))
	}
	s.computeObjective()
}

// placeWork is the time of the passes over the variables that placing them takes.
func (s *Solver) placeWork() int { return 6*len(s.x) + 4*s.m }

func (s *Solver) computeObjective() {
	s.objective = 0
	for j, c := range s.cost {
		s.objective += float64(c * s.x[j])
	}
}

// addColumn adds f times the column of a variable to v.
func (s *Solver) addColumn(v *vector, f float64, j int32) {
	column := s.columns.line(int(j))
	for k, i := range column.Index {
		v.add(s.inverse.position[i], float64(f*column.Value[k]))
	}
	s.unspent += 2 * len(column.Index)
}

// solveColumn sets column to the rates at which the basic values fall as j rises.
func (s *Solver) solveColumn(j int32) {
	s.column.clear()
	s.addColumn(&s.column, 1, j)
	s.unspent += s.inverse.solve(&s.column)
}

// solveRow sets rho to a row of the inverse, and corrects the weight of its variable.
func (s *Solver) solveRow(position int32) {
	s.rho.clear()
	s.rho.add(position, 1)
	s.unspent += s.inverse.solveTransposed(&s.rho)
	s.weight[s.head[position]] = max(s.rho.squaredNorm(), minWeight)
}

// priceRow sets alpha to rho times the matrix of the core.
func (s *Solver) priceRow() {
	s.alpha.clear()
	for _, t := range s.rho.index {
		i, r := s.inverse.row[t], s.rho.value[t]
		s.alpha.subtract(-r, s.coreRow(int(i)))
		s.alpha.add(int32(s.n)+i, -r)
	}
	s.unspent += s.alpha.collect() + 3*len(s.alpha.index) + 4*len(s.rho.index)
}

// accurate reports whether column and alpha agree on the pivot.
func (s *Solver) accurate(position, entering int32) bool {
	byColumn, byRow := s.column.value[position], s.alpha.value[entering]
	if len(s.inverse.etas) == 0 { // nothing better is to be had
		return byColumn*byRow > 0
	}
	return math.Abs(byColumn-byRow) <= driftTolerance*math.Abs(byColumn)
}

// move changes a non-basic variable, given its column's solve.
func (s *Solver) move(j int32, by float64) {
	s.x[j] += float64(by)
	s.objective += float64(by * s.d[j])
	for _, position := range s.column.index {
		s.x[s.head[position]] -= float64(by * s.column.value[position])
	}
}

// exchange puts a variable in a position of the basis, and the one that was there on
// the given side. It needs rho, alpha and column.
func (s *Solver) exchange(position, entering int32, to side) {
	leaving := s.head[position]
	s.side[entering], s.side[leaving] = basic, to
	s.move(entering, (s.x[leaving]-s.bound(leaving))/s.column.value[position])
	s.x[leaving] = s.bound(leaving)

	step := s.d[entering] / s.alpha.value[entering]
	if step != 0 {
		d, side, alpha := s.d, s.side, s.alpha.value
		for _, j := range s.alpha.index {
			d[j] -= float64(step * alpha[j] * float64(side[j]*side[j])) // a basic one stays 0
		}
	}
	s.d[entering], s.d[leaving] = 0, -step
	s.head[position] = entering
	s.updateWeights(position, s.weight[leaving])
	s.inverse.update(position, &s.column)
}

// updateWeights applies the recurrence of Forrest and Goldfarb (1992), given the
// squared norm of rho.
func (s *Solver) updateWeights(position int32, norm float64) {
	s.tau.clear()
	for _, t := range s.rho.index {
		s.tau.add(t, s.rho.value[t])
	}
	s.unspent += s.inverse.solve(&s.tau) + 8*len(s.column.index)
	scale := 1 / s.column.value[position]
	for _, t := range s.column.index {
		a := s.column.value[t] * scale
		w := &s.weight[s.head[t]]
		if t == position {
			*w = max(norm*scale*scale, minWeight)
		} else {
			*w = max(*w+float64(a*(float64(a*norm)-s.tau.value[t]-s.tau.value[t])), minWeight)
		}
		s.rank(t)
	}
}

// stall counts a pivot, and reports whether it is time to perturb. That is so once more
// than two in three have been degenerate for a while.
func (s *Solver) stall(degenerate bool) bool {
	if !degenerate {
		s.stalled = max(s.stalled-2, 0)
		return false
	}
	s.stalled = (s.stalled + 1) % stallPivots
	return s.stalled == 0
}

// spread returns the perturbation of a variable, which differs from its neighbours'.
func spread(j int32) float64 {
	_, part := math.Modf(float64(float64(j+1) * math.Phi))
	return float64(perturbation * (1 + part))
}
